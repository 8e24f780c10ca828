"""Shows the emulated glass in a terminal, and takes its keys."""

import contextlib
import os
import shutil
import signal
import sys
from collections.abc import AsyncIterator, Callable

import anyio
import anyio.lowlevel

from monogfx.bitmap import Bitmap
from monogfx.errors import printable
from monogfx.hal.inputs.sink import ViewerKeys
from monogfx.hal.panel import Panel
from monogfx.tasks import background, can_take_signals, loop_caller
from monogfx.viewers.cells import fit, half_blocks
from monogfx.viewers.console import Console
from monogfx.viewers.keyboard import TerminalKeys, split_keys
from monogfx.viewers.picture import panel_colours

_HELP = "arrows · Enter ok · Esc back · [ ] { } knobs · F1-12 · 0-9 · Tab hold · q quit"
_TYPING_HELP = "type the text · Enter ok · Esc back · PgUp PgDn knob · Tab hold · Ctrl-C quit"
_ESCAPE_SECONDS = 0.05


def print_frame(picture: Bitmap) -> None:
    """Print the picture once, in a frame, as plain text."""
    if sys.stdout is None:
        return
    if sys.stdout.isatty():
        lines = fit(picture, shutil.get_terminal_size().columns - 2, picture.height)
    else:
        lines = half_blocks(picture)
    rule = "─" * len(lines[0])
    frame = "\n".join([f"╭{rule}╮", *(f"│{line}│" for line in lines), f"╰{rule}╯"])
    try:
        frame.encode(getattr(sys.stdout, "encoding", None) or "utf-8")
    except UnicodeEncodeError:
        frame = picture.to_text()
    print(frame, flush=True)


def _paint_code(panel: Panel) -> str:
    if os.environ.get("NO_COLOR"):
        return ""
    true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit")

    def code(rgb: tuple[int, int, int]) -> str:
        if true_colour:
            return "2;{};{};{}".format(*rgb)
        # The 256-colour cube's levels are 0, then 95 and up in steps of 40.
        red, green, blue = (0 if v < 48 else max((v - 35) // 40, 1) for v in rgb)
        return f"5;{16 + 36 * red + 6 * green + blue}"

    ground, driven = panel_colours(panel)
    return f"\x1b[38;{code(driven)};48;{code(ground)}m"


def lay_out(
    picture: Bitmap, paint: str, printed: list[str], columns: int, rows: int, help_line: str = _HELP
) -> list[str]:
    """The window's lines: the glass, a margin where there is room, the keys, the latest output."""
    cells = fit(picture, columns, rows - 1)
    width = len(cells[0])
    cut = width > columns or len(cells) >= rows
    if width + 4 <= columns and len(cells) + 3 <= rows:
        width += 4
        cells = [line.center(width) for line in ["", *cells, ""]]
    lines = [f"{paint}{line[:columns]}\x1b[0m" for line in cells[: rows - 1]]
    note = f"enlarge the window to {width} x {len(cells) + 1}; q quits" if cut else help_line
    lines.append(f"\x1b[2m{note[:columns]}\x1b[0m")
    if (room := rows - len(lines)) > 0:
        lines += [printable(line[:columns])[:columns] for line in printed[-room:]]
    return lines + [""] * (rows - len(lines))


class TerminalViewer:
    """Redraws the lines that changed, whenever `refresh` has been called."""

    def __init__(
        self,
        panel: Panel,
        picture: Callable[[], Bitmap],
        keys: ViewerKeys,
        on_quit: Callable[[], None],
    ) -> None:
        self._picture = picture
        self._keys = keys
        self._keys.any_key = True
        self._keyboard: TerminalKeys | None = None
        self._on_quit = on_quit
        self._paint = _paint_code(panel)
        self._changed = anyio.Event()
        self._shown: dict[int, str] = {}
        self._window: tuple[int, int] | None = None
        call_soon = loop_caller()
        self._console = Console(lambda: call_soon(self.refresh))

    def refresh(self) -> None:
        """The glass or the program's output may have changed."""
        self._changed.set()

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Hold the terminal for the length of the block."""
        try:
            self._console.enter()
            with self._keys.viewer_sink() as sink:
                keyboard = self._keyboard = TerminalKeys(sink)
                async with background() as tasks:
                    tasks.start_soon(self._draw_changes)
                    tasks.start_soon(self._read_keys, keyboard)
                    if can_take_signals():
                        tasks.start_soon(self._follow_signals, keyboard)
                    yield
        finally:
            self._console.leave()

    async def _draw_changes(self) -> None:
        while True:
            self._changed = anyio.Event()
            self._draw()
            await self._changed.wait()

    def _draw(self) -> None:
        try:
            columns, rows = os.get_terminal_size(self._console.output.fileno())
        except OSError:
            return
        window = columns or 80, rows or 24
        parts = []
        if window != self._window:
            self._window, self._shown = window, {}
            parts.append("\x1b[2J")
        printed = [line for line in list(self._console.lines) if line]
        lines = lay_out(self._picture(), self._paint, printed, *window, self._help_line())
        for row, line in enumerate(lines, 1):
            if self._shown.get(row, "") != line:
                self._shown[row] = line
                parts.append(f"\x1b[{row};1H\x1b[2K{line}")
        if parts:
            self._console.write("".join(parts))

    def _help_line(self) -> str:
        if self._keyboard and self._keyboard.down:
            return f"{self._keyboard.down} is down · any key releases it"
        if self._keyboard and self._keyboard.after_tab:
            return "press the key to hold · Tab cancels"
        return _TYPING_HELP if self._keys.typing else _HELP

    async def _read_keys(self, keyboard: TerminalKeys) -> None:
        typed = b""
        while True:
            with anyio.move_on_after(_ESCAPE_SECONDS if typed else None) as wait:
                await anyio.wait_readable(self._console.input)
            if not wait.cancelled_caught:
                more = b""
                with contextlib.suppress(OSError):
                    more = os.read(self._console.input, 1024)
                if not more:
                    return self._on_quit()
                typed += more
            tokens, typed = split_keys(typed, final=wait.cancelled_caught)
            for token in tokens:
                help_line = self._help_line()
                if not keyboard.take(token):
                    return self._on_quit()
                if self._help_line() != help_line:
                    self.refresh()
                # A callback that this key has started may open what the next key is meant for.
                await anyio.lowlevel.checkpoint()

    async def _follow_signals(self, keyboard: TerminalKeys) -> None:
        with anyio.open_signal_receiver(signal.SIGWINCH, signal.SIGTSTP) as signals:
            async for number in signals:
                if number == signal.SIGTSTP:
                    keyboard.release()
                    # The binding of that release runs before the process stops.
                    await anyio.sleep(_ESCAPE_SECONDS)
                    self._console.leave()
                    signal.raise_signal(signal.SIGSTOP)
                    self._console.enter()
                self._window = None
                self.refresh()
