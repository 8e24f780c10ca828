"""Takes over a POSIX terminal, and gives it back as it was."""

import contextlib
import io
import os
import sys
from collections import deque
from collections.abc import Callable
from typing import Any, TextIO

_ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l"
_LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l"
_KEPT_LINES = 500
_LONGEST_LINE = 4096


def is_interactive() -> bool:
    """Whether there is a terminal to draw on and to read keys from."""
    streams = sys.stdin, sys.stdout
    capable = os.name == "posix" and os.environ.get("TERM") != "dumb"
    return capable and all(stream and not stream.closed and stream.isatty() for stream in streams)


class _Capture(io.TextIOBase):
    """Stands in for a standard stream. Whoever keeps it afterwards writes to the real one."""

    def __init__(self, console: "Console", real: TextIO) -> None:
        self._console = console
        self._real = real

    def write(self, text: str) -> int:
        if not self._console.active:
            return self._real.write(text)
        self._console.keep(text)
        return len(text)

    def fileno(self) -> int:
        return self._real.fileno()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)


class Console:
    """While active, what the program prints is kept in `lines`, and printed for good on leaving."""

    def __init__(self, on_output: Callable[[], None]) -> None:
        self.lines: deque[str] = deque([""], maxlen=_KEPT_LINES)
        self.active = False
        self.input = sys.stdin.fileno()
        self.output = sys.stdout
        self._on_output = on_output
        self._undo = contextlib.ExitStack()

    def enter(self) -> None:
        import termios

        saved = termios.tcgetattr(self.input)
        mode = termios.tcgetattr(self.input)
        mode[0] &= ~termios.IXON  # Ctrl-S would stall the event loop in a write
        mode[3] &= ~(termios.ECHO | termios.ICANON)
        mode[6][termios.VMIN], mode[6][termios.VTIME] = 1, 0
        mode[6][termios.VQUIT] = b"\0"  # Ctrl-\ would end the process with no clean-up

        def restore() -> None:
            self.active = False
            self.write(_LEAVE + "\n".join(self.lines))
            self.lines = deque([""], maxlen=_KEPT_LINES)
            with contextlib.suppress(termios.error):
                termios.tcsetattr(self.input, termios.TCSAFLUSH, saved)

        self._undo.callback(restore)
        termios.tcsetattr(self.input, termios.TCSANOW, mode)
        self.write(_ENTER)
        self.active = True
        self._undo.enter_context(contextlib.redirect_stdout(self._capture(sys.stdout)))
        if sys.stderr.isatty():
            self._undo.enter_context(contextlib.redirect_stderr(self._capture(sys.stderr)))

    def leave(self) -> None:
        self._undo.close()

    def write(self, text: str) -> None:
        # A terminal that has hung up must not stand in the way of the shutdown.
        with contextlib.suppress(OSError):
            self.output.flush()
            self.output.buffer.write(text.encode(errors="replace"))
            self.output.flush()

    def keep(self, text: str) -> None:
        first, *more = text.split("\n")
        self.lines[-1] = (self.lines[-1] + first)[-_LONGEST_LINE:]
        self.lines.extend(more)
        self._on_output()

    def _capture(self, real: TextIO) -> Any:
        return _Capture(self, real)
