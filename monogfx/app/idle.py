"""What happens when nobody presses a key: go home, show the screensaver, dim, sleep."""

import math
from collections.abc import Callable
from collections.abc import Set as AbstractSet
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import anyio

from monogfx.display import Display
from monogfx.display.loop import Loop


@dataclass
class IdlePolicy:
    """Seconds since the last key for each step, or None to leave it out."""

    home_after: float | None = None
    screensaver_after: float | None = None
    dim_after: float | None = None
    sleep_after: float | None = None
    dim_level: float = 0.1


class Screens(Protocol):
    """What the idle steps do to the open screens."""

    @property
    def keeps_awake(self) -> bool: ...
    def go_home(self, *, idle: bool = False) -> None: ...
    def start_screensaver(self) -> None: ...
    def end_screensaver(self) -> bool: ...


class _Dimmed(NamedTuple):
    """A setting of the display, its level before it was dimmed, and its level since."""

    setting: str
    before: float
    level: float


class Idle:
    """Takes the steps as they fall due, with no wake-up in between."""

    def __init__(self, policy: IdlePolicy, display: Display, screens: Screens) -> None:
        self._policy = policy
        self._display = display
        self._screens = screens
        self._steps: dict[str, Callable[[], None]] = {
            "home_after": self._go_home,
            "screensaver_after": screens.start_screensaver,
            "dim_after": self._dim,
            "sleep_after": lambda: setattr(display, "asleep", True),
        }
        self._now = Loop().time
        self._taken: set[str] = set()
        self._last_key = self._now()
        # When the last screen with `keep_awake` went. Infinite while one is on show.
        self._free_since = -math.inf
        self._changed = anyio.Event()
        self._dimmed: _Dimmed | None = None

    def wake(self) -> bool:
        """Start the count anew. True if the display was dim, asleep or showing the screensaver."""
        self._last_key = self._now()
        return self._light_up(self._steps.keys())

    def review(self) -> None:
        """The policy, or the screens on show, have changed."""
        if self._screens.keeps_awake:
            if self._free_since != math.inf:
                self._free_since = math.inf
                self._light_up(self._steps.keys() - {"home_after"})
        elif self._free_since == math.inf:
            self._free_since = self._now()
            self.reschedule()

    def reschedule(self) -> None:
        """Have the steps looked at again. A bare callback of the loop can call this."""
        self._changed.set()

    async def run(self) -> None:
        while True:
            self.review()
            due, name = min((self._due(name), name) for name in self._steps)
            if due <= self._now():
                self._taken.add(name)
                self._steps[name]()
                continue
            with anyio.CancelScope(deadline=due):
                await self._changed.wait()
            self._changed = anyio.Event()

    def _due(self, name: str) -> float:
        seconds: float | None = getattr(self._policy, name)
        if seconds is None or name in self._taken:
            return math.inf
        start = self._last_key if name == "home_after" else max(self._last_key, self._free_since)
        return start + seconds

    def _light_up(self, steps: AbstractSet[str]) -> bool:
        display, dimmed = self._display, self._dimmed
        dozing = display.asleep or dimmed is not None
        if dozing:
            display.asleep, self._dimmed = False, None
            # A level that the program has set meanwhile stands.
            if dimmed and getattr(display, dimmed.setting) == dimmed.level:
                setattr(display, dimmed.setting, dimmed.before)
        if self._taken and self._taken & steps:
            self._taken -= steps
            self.reschedule()
        return self._screens.end_screensaver() or dozing

    def _go_home(self) -> None:
        self._screens.go_home(idle=True)
        if self._dimmed:
            # Cancelling an edit of the backlight has lit it again.
            self._dim()

    def _dim(self) -> None:
        display, share = self._display, self._policy.dim_level
        if display.panel.is_oled:
            # An OLED has no backlight. Its contrast is its brightness.
            dimmed = _Dimmed("contrast", display.contrast, round(display.contrast * share))
            if self._dimmed and display.contrast == self._dimmed.level:
                return
        elif display.has_backlight:
            dimmed = _Dimmed("backlight", display.backlight, share)
        else:
            return
        if dimmed.level < dimmed.before:
            self._dimmed = dimmed
            setattr(display, dimmed.setting, dimmed.level)
