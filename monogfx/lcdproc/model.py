"""What the server keeps for a client: its screens, their widgets, its keys and its replies."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import NamedTuple

from monogfx.lcdproc import limits
from monogfx.lcdproc.parser import CommandError, LineReader

TICK_SECONDS = 1 / 8
# Clients are told that a cell has this many pixels, and give the lengths of bars in them.
CELL_WIDTH, CELL_HEIGHT = 5, 8


class Cells(NamedTuple):
    """The size of the display, as clients are told it."""

    columns: int
    rows: int


class Priority(IntEnum):
    """Only screens of the highest class present are shown."""

    HIDDEN = 0
    BACKGROUND = 1
    INFO = 2
    FOREGROUND = 3
    ALERT = 4
    INPUT = 5


@dataclass(eq=False, slots=True)
class ClientWidget:
    """A widget of any kind. Cells count from 1, and 0 means that it has no place yet."""

    id: str
    kind: str
    frame: "ClientWidget | None" = None
    x: int = 0
    y: int = 0
    right: int = 0
    bottom: int = 0
    # The text, or an icon's name.
    text: str = ""
    # A bar's length, a big digit, or the height of a frame's content.
    number: int = 0
    direction: str = ""
    speed: int = 0
    children: list["ClientWidget"] = field(default_factory=list)

    def family(self) -> list["ClientWidget"]:
        """This widget and all that are inside it."""
        return [self, *(widget for child in self.children for widget in child.family())]


@dataclass(eq=False, slots=True)
class ClientScreen:
    """A screen. `duration` and `timeout` are ticks; a `timeout` of 0 means never."""

    id: str
    client: "Client"
    width: int
    height: int
    priority: Priority = Priority.INFO
    duration: int = 32
    timeout: int = 0
    heartbeat: bool = False
    backlight: str = "open"
    cursor: str = "off"
    cursor_x: int = 1
    cursor_y: int = 1
    widgets: list[ClientWidget] = field(default_factory=list)
    # Widgets inside frames too. An id may be used twice, and then means the first.
    by_id: dict[str, list[ClientWidget]] = field(default_factory=dict)
    # Set by each change, and cleared by whoever draws the screen.
    changed: bool = True


class Client:
    """One connection. Once `closed`, it only remains to send the `outbox` and hang up."""

    def __init__(self) -> None:
        self.reader = LineReader()
        self.outbox = bytearray()
        self.greeted = False
        self.closed = False
        # Why the server has closed it, if it was for breaking a limit.
        self.fault = ""
        self.name: str | None = None
        self.backlight = "open"
        self.screens: dict[str, ClientScreen] = {}
        self.widget_count = 0
        # For each reserved key, whether it is exclusive.
        self.keys: dict[str, bool] = {}
        self._sizes: dict[object, int] = {}
        self._stored = 0

    def send(self, line: str) -> None:
        """Queue one line for the client."""
        if self.closed:
            return
        self.outbox += line.replace("\n", " ").replace("\r", " ").encode("latin-1") + b"\n"
        if len(self.outbox) > limits.UNREAD_BYTES:
            self.drop("it does not read its replies")

    def refuse(self, message: object) -> None:
        """Queue an error."""
        self.send(f"huh? {message}")

    def drop(self, reason: str) -> None:
        """Close the connection, with a last line that says why."""
        if not self.closed:
            self.outbox += f"huh? closing this connection: {reason}\n".encode()
            self.closed, self.fault = True, reason

    def store(self, owner: object, *texts: str) -> None:
        """Count `texts` as all that `owner` now holds, or refuse them if there is no room."""
        size = sum(map(len, texts))
        stored = self._stored - self._sizes.get(owner, 0) + size
        if stored > limits.STORED_BYTES:
            raise CommandError(f"a client holds at most {limits.STORED_BYTES} bytes of text")
        self._sizes[owner], self._stored = size, stored

    def release(self, owner: object) -> None:
        """Stop counting the text of something that has been deleted."""
        self._stored -= self._sizes.pop(owner, 0)

    def screen(self, screen_id: str) -> ClientScreen:
        """The screen that a command names."""
        if screen_id not in self.screens:
            raise CommandError("there is no such screen; add it with screen_add")
        return self.screens[screen_id]
