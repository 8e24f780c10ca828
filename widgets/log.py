"""A console that follows its newest line."""

import threading
from collections import deque
from typing import NamedTuple, Unpack

from monogfx.bitmap import BAND
from monogfx.errors import ArgumentError
from monogfx.fonts import Font
from monogfx.graphics import Canvas, Pattern
from monogfx.graphics.surface import SET
from monogfx.graphics.words import SHIFTS
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.attributes import Checked, optional
from monogfx.widgets.lettering import font_choice, resolve, without_codes
from monogfx.widgets.text_view import is_held
from monogfx.widgets.theme import NARROW, Role
from monogfx.widgets.widget import Widget, WidgetOptions

# A longer line is cut, so that `history` bounds the memory too.
MAX_LINE = 1024
# The most threads whose unfinished lines are kept apart.
_WRITERS = 8
_BAR_WIDTH = 2
_SHORTEST_THUMB = 4

# A line's number since the log began, and one of the rows that it wraps to.
_Place = tuple[int, int]


class _Painted(NamedTuple):
    """What a full canvas that follows the end was drawn with."""

    font: Font
    rows: int
    width: int


class Log(Widget):
    """The last `history` lines. It follows the end until scrolled back, and ok returns there.

    It is a file to `print` and `logging.StreamHandler`, safe from any thread. Colour codes and
    control characters are dropped. Without `wrap`, a long line ends in an ellipsis.
    """

    flex = 1
    font = Checked(optional(font_choice))

    def __init__(
        self,
        *,
        history: int = 500,
        font: Font | str | None = None,
        wrap: bool = True,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        if not isinstance(history, int) or not 1 <= history <= 1_000_000:
            raise ArgumentError(f"Log: history is from 1 to 1,000,000 lines, not {history!r:.60}")
        self._lock = threading.RLock()
        self._lines: deque[str] = deque(maxlen=history)
        self._unfinished: dict[int, str] = {}
        self._total = self._drawn = 0
        # The top row while scrolled back.
        self._top: _Place | None = None
        self._painted: _Painted | None = None
        self._last_row: tuple[Canvas, Canvas] | None = None
        self.font = font
        self.wrap = wrap
        self.focusable = True

    @property
    def lines(self) -> tuple[str, ...]:
        """The lines that are kept, oldest first."""
        with self._lock:
            return (*self._lines, *map(_clean, self._unfinished.values()))

    def append(self, line: object) -> None:
        """Add a line, or several."""
        if type(line) is str and line.isprintable() and not self._unfinished:
            with self._lock:
                self._lines.append(line[:MAX_LINE])
                self._total += 1
            self.refresh()
            return
        text = line.decode(errors="replace") if isinstance(line, bytes) else str(line)
        with self._lock:
            begun = threading.get_ident() in self._unfinished
            self.write("\n" * begun + text.removesuffix("\n") + "\n")

    def write(self, text: str) -> int:
        """Add text, as to a file. A carriage return starts its line again."""
        if not isinstance(text, str):
            raise ArgumentError(f"Log: write takes a string, not {text!r:.60}; use append")
        writer = threading.get_ident()
        with self._lock:
            *lines, rest = (self._unfinished.pop(writer, "") + text).split("\n")
            if rest:
                start = rest.rstrip("\r").rfind("\r") + 1
                self._unfinished[writer] = rest[start:][: 4 * MAX_LINE]
            if len(self._unfinished) > _WRITERS:
                lines.append(self._unfinished.pop(next(iter(self._unfinished))))
            self._lines.extend(map(_clean, lines[-(self._lines.maxlen or 0) :]))
            self._total += len(lines)
        self.refresh()
        return len(text)

    def flush(self) -> None:
        """Do nothing: what is written shows by itself."""

    def clear(self) -> None:
        """Drop every line."""
        with self._lock:
            self._lines.clear()
            self._unfinished.clear()
            self._top = self._painted = None
        self.refresh()

    def draw(self, canvas: Canvas) -> None:
        """Draw the rows in sight, and a scrollbar while scrolled back."""
        font, count = self._font(), self._count()
        width = canvas.width - _BAR_WIDTH
        with self._lock:
            last = self._last_top()
            place = self._held(last) or last
            rows = self._rows_from(place, count)
            marked = place != last or self._is_marked()
            steady = len(rows) == count and not (marked or self._unfinished or self._top)
            steady = steady and canvas.height >= font.height and len(self._lines) >= count
            self._painted = _Painted(font, count, width) if steady else None
            self._drawn = self._total
            first = self._total - len(self._lines)
        for n, row in enumerate(rows):
            canvas.view((0, n * font.height, width, font.height)).text((0, 0), row, font=font)
        if marked:
            _draw_bar(canvas, place[0] - first, last[0] - first, count)

    def _update(self, canvas: Canvas) -> None:
        """One new line of one row moves the picture up, and is all that is drawn."""
        with self._lock:
            painted, line = self._painted, None
            if painted and self._total == self._drawn + 1 and not self._unfinished:
                line, self._drawn = self._lines[-1], self._total
        if painted is None or line is None:
            return super()._update(canvas)
        font, count, width = painted
        bitmap, left, top, advance = font.render(line)
        if advance > width or self._is_marked():
            return super()._update(canvas)
        if self._last_row is None or self._last_row[0] is not canvas:
            self._last_row = canvas, canvas.view((0, (count - 1) * font.height, width, font.height))
        if canvas._band is not None and canvas._clip == (0, 0, len(canvas._band), BAND):
            canvas._band >>= SHIFTS[font.height]
        else:
            canvas.scroll(0, -font.height)
        self._last_row[1]._stamp(left, font.ascent - top, bitmap, SET)
        return None

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll. At either end the key goes on to move the focus."""
        with self._lock:
            last = self._last_top()
            place = before = self._held(last) or last
            if event.key is Key.OK:
                place = last
            for _ in range(event.speed * abs(event.move)):
                place = min(self._step(place, event.move), last)
            self._top, self._painted = None if place == last else place, None
        self.refresh()
        return place != before or is_held(event)

    def _assigned(self, name: str) -> None:
        self._painted = None
        super()._assigned(name)

    def _is_marked(self) -> bool:
        """Whether it has to show that it has the focus, because something else could."""
        alone = self._parent is self._screen
        return not alone and self.focused and len(self.screen._focusable()) > 1

    def _font(self) -> Font:
        narrow = self._rect.width < NARROW or self.theme.font().cap_height < 7
        usual: Role = "small" if narrow else "mono"
        return resolve(self.font or usual, self.theme)

    def _count(self) -> int:
        return max(self._rect.height // self._font().height, 1)

    def _rows(self, number: int) -> list[str]:
        """A line as it is wrapped. One that is not kept has no rows."""
        back = self._total - number
        if 0 < back <= len(self._lines):
            line = self._lines[-back]
        elif 0 <= -back < len(self._unfinished):
            line = _clean(list(self._unfinished.values())[-back])
        else:
            return []
        font, width = self._font(), max(self._rect.width - _BAR_WIDTH, 1)
        if font.measure(line) <= width:
            return [line]
        return (font.wrap(line, width) or [""]) if self.wrap else [font.ellipsize(line, width)]

    def _rows_from(self, place: _Place, count: int) -> list[str]:
        number, skip = place
        rows = self._rows(number)[skip:]
        while len(rows) < count and (more := self._rows(number := number + 1)):
            rows += more
        return rows[:count]

    def _last_top(self) -> _Place:
        """The top row while following the end."""
        number, missing = self._total + len(self._unfinished), self._count()
        while missing > 0 and (rows := self._rows(number - 1)):
            number, missing = number - 1, missing - len(rows)
        return number, max(-missing, 0)

    def _held(self, last: _Place) -> _Place | None:
        """The top row while scrolled back. Its line may have been dropped, or wrapped anew."""
        if self._top is None:
            return None
        number, row = max(self._top, (self._total - len(self._lines), 0))
        return min((number, min(row, max(len(self._rows(number)) - 1, 0))), last)

    def _step(self, place: _Place, step: int) -> _Place:
        number, row = place
        if 0 <= row + step < len(self._rows(number)):
            return number, row + step
        rows = self._rows(number + step)
        return (number + step, 0 if step > 0 else len(rows) - 1) if rows else place


def _clean(line: str) -> str:
    line = line.rstrip("\r").rpartition("\r")[2][: 4 * MAX_LINE]
    return without_codes(line).expandtabs(4)[:MAX_LINE]


def _draw_bar(canvas: Canvas, at: int, last: int, count: int) -> None:
    """Thinner than other scrollbars, so that 21 characters still fit beside it in 128 pixels."""
    x, height = canvas.width - _BAR_WIDTH, canvas.height
    canvas.rect((x + 1, 0, 1, height), fill=True, pattern=Pattern.GREY)
    length = max(height * count // (last + count), _SHORTEST_THUMB)
    canvas.rect((x, (height - length) * at // max(last, 1), _BAR_WIDTH, length), fill=True)
