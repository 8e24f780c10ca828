"""The lines that a log keeps, as several threads write them."""

import threading
from collections import deque

from monogfx.fonts.escapes import without_codes

# A longer line is cut, so that the number of lines bounds the memory too.
MAX_LINE = 1024
# The most threads whose unfinished lines are kept apart.
_WRITERS = 8


class LogLines:
    """The last `history` lines, and after them those that threads have not finished.

    Lines are numbered since the log began. Hold `lock` round several calls that must agree.
    """

    def __init__(self, history: int) -> None:
        self.lock = threading.RLock()
        self._history = history
        self._lines: deque[str] = deque(maxlen=history)
        self._unfinished: dict[int, str] = {}
        self._total = 0

    def numbers(self) -> range:
        """The numbers of the lines that are kept."""
        return range(self._total - len(self._lines), self._total + len(self._unfinished))

    def line(self, number: int) -> str:
        if number < self._total:
            return self._lines[number - self._total]
        return _clean(list(self._unfinished.values())[number - self._total])

    def all(self) -> tuple[str, ...]:
        with self.lock:
            return (*self._lines, *map(_clean, self._unfinished.values()))

    def is_inside_line(self) -> bool:
        """Whether this thread has begun a line."""
        return threading.get_ident() in self._unfinished

    def write(self, text: str) -> None:
        writer = threading.get_ident()
        with self.lock:
            *lines, rest = (self._unfinished.pop(writer, "") + text).split("\n")
            if rest:
                start = rest.rstrip("\r").rfind("\r") + 1
                self._unfinished[writer] = rest[start:][: 4 * MAX_LINE]
            if len(self._unfinished) > _WRITERS:
                lines.append(self._unfinished.pop(next(iter(self._unfinished))))
            self._lines.extend(map(_clean, lines[-self._history :]))
            self._total += len(lines)

    def clear(self) -> None:
        with self.lock:
            self._lines.clear()
            self._unfinished.clear()


def _clean(line: str) -> str:
    line = line.rstrip("\r").rpartition("\r")[2][: 4 * MAX_LINE]
    return without_codes(line).expandtabs(4)[:MAX_LINE]
