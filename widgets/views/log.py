"""A console that follows its newest line."""

import threading
from collections import deque
from typing import Unpack

from monogfx.errors import ArgumentError
from monogfx.fonts import Font
from monogfx.fonts.escapes import without_codes
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, optional
from monogfx.widgets.style.lettering import font_choice, resolve
from monogfx.widgets.style.theme import NARROW, Role
from monogfx.widgets.views.text_view import is_held

# A longer line is cut, so that `history` bounds the memory too.
MAX_LINE = 1024
# The most threads whose unfinished lines are kept apart.
_WRITERS = 8
_BAR_WIDTH = 2
_SHORTEST_THUMB = 4

# A line's number since the log began, and one of the rows that it wraps to.
_Place = tuple[int, int]


class Log(Widget):
    """The last `history` lines. It follows the end until scrolled back, and ok returns there.

    It is a file to `print` and `logging.StreamHandler`, safe from any thread. Colour codes and
    control characters are dropped. Without `wrap`, a long line ends in an ellipsis.
    """

    flex = 1
    font = Checked(optional(font_choice))
    wrap: bool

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
        self.__lock = threading.RLock()
        self.__lines: deque[str] = deque(maxlen=history)
        self.__unfinished: dict[int, str] = {}
        self.__total = 0
        # The top row while scrolled back.
        self.__top: _Place | None = None
        self.font = font
        self.wrap = wrap
        self.focusable = True

    @property
    def lines(self) -> tuple[str, ...]:
        """The lines that are kept, oldest first."""
        with self.__lock:
            return (*self.__lines, *map(_clean, self.__unfinished.values()))

    def append(self, line: object) -> None:
        """Add a line, or several."""
        text = line.decode(errors="replace") if isinstance(line, bytes) else str(line)
        with self.__lock:
            begun = threading.get_ident() in self.__unfinished
            self.write("\n" * begun + text.removesuffix("\n") + "\n")

    def write(self, text: str) -> int:
        """Add text, as to a file. A carriage return starts its line again."""
        if not isinstance(text, str):
            raise ArgumentError(f"Log: write takes a string, not {text!r:.60}; use append")
        writer = threading.get_ident()
        with self.__lock:
            *lines, rest = (self.__unfinished.pop(writer, "") + text).split("\n")
            if rest:
                start = rest.rstrip("\r").rfind("\r") + 1
                self.__unfinished[writer] = rest[start:][: 4 * MAX_LINE]
            if len(self.__unfinished) > _WRITERS:
                lines.append(self.__unfinished.pop(next(iter(self.__unfinished))))
            self.__lines.extend(map(_clean, lines[-(self.__lines.maxlen or 0) :]))
            self.__total += len(lines)
        self.refresh()
        return len(text)

    def flush(self) -> None:
        """Do nothing: what is written shows by itself."""

    def clear(self) -> None:
        """Drop every line."""
        with self.__lock:
            self.__lines.clear()
            self.__unfinished.clear()
            self.__top = None
        self.refresh()

    def draw(self, canvas: Canvas) -> None:
        """Draw the rows in sight, and a scrollbar while scrolled back."""
        font, count = self.__font(), self.__count()
        width = canvas.width - _BAR_WIDTH
        with self.__lock:
            last = self.__last_top()
            place = self.__held(last) or last
            rows = self.__rows_from(place, count)
            marked = place != last or self.__is_marked()
            first = self.__total - len(self.__lines)
        for n, row in enumerate(rows):
            canvas.view((0, n * font.height, width, font.height)).text((0, 0), row, font=font)
        if marked:
            _draw_bar(canvas, place[0] - first, last[0] - first, count)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll. At either end the key goes on to move the focus."""
        with self.__lock:
            last = self.__last_top()
            place = before = self.__held(last) or last
            if event.key is Key.OK:
                place = last
            for _ in range(event.speed * abs(event.move)):
                place = min(self.__step(place, event.move), last)
            self.__top = None if place == last else place
        self.refresh()
        return place != before or is_held(event)

    def __is_marked(self) -> bool:
        """Whether it has to show that it has the focus, because something else could."""
        return self.focused and len(Node.of(self).open_screen.focus_stops()) > 1

    def __font(self) -> Font:
        narrow = Node.of(self).rect.width < NARROW or self.theme.font().cap_height < 7
        usual: Role = "small" if narrow else "mono"
        return resolve(self.font or usual, self.theme)

    def __count(self) -> int:
        return max(Node.of(self).rect.height // self.__font().height, 1)

    def __rows(self, number: int) -> list[str]:
        """A line as it is wrapped. One that is not kept has no rows."""
        back = self.__total - number
        if 0 < back <= len(self.__lines):
            line = self.__lines[-back]
        elif 0 <= -back < len(self.__unfinished):
            line = _clean(list(self.__unfinished.values())[-back])
        else:
            return []
        font, width = self.__font(), max(Node.of(self).rect.width - _BAR_WIDTH, 1)
        if font.measure(line) <= width:
            return [line]
        return (font.wrap(line, width) or [""]) if self.wrap else [font.ellipsize(line, width)]

    def __rows_from(self, place: _Place, count: int) -> list[str]:
        number, skip = place
        rows = self.__rows(number)[skip:]
        while len(rows) < count and (more := self.__rows(number := number + 1)):
            rows += more
        return rows[:count]

    def __last_top(self) -> _Place:
        """The top row while following the end."""
        number, missing = self.__total + len(self.__unfinished), self.__count()
        while missing > 0 and (rows := self.__rows(number - 1)):
            number, missing = number - 1, missing - len(rows)
        return number, max(-missing, 0)

    def __held(self, last: _Place) -> _Place | None:
        """The top row while scrolled back. Its line may have been dropped, or wrapped anew."""
        if self.__top is None:
            return None
        number, row = max(self.__top, (self.__total - len(self.__lines), 0))
        return min((number, min(row, max(len(self.__rows(number)) - 1, 0))), last)

    def __step(self, place: _Place, step: int) -> _Place:
        number, row = place
        if 0 <= row + step < len(self.__rows(number)):
            return number, row + step
        rows = self.__rows(number + step)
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
