"""A console that follows its newest line."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, Unpack

from monogfx.errors import ArgumentError
from monogfx.fonts import Font
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.scroll_view import is_held
from monogfx.widgets.style.attributes import Checked, optional
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.lettering import fit_line, font_choice, resolve
from monogfx.widgets.style.theme import NARROW
from monogfx.widgets.views.log_lines import LogLines

_SHORTEST_THUMB = 4

# A line's number, and the number of one of the rows that it wraps to.
_Place = tuple[int, int]


class _Row(NamedTuple):
    text: str
    height: int
    baseline: int


@lru_cache(maxsize=128)
def _wrapped(line: str, font: Font, width: int, wrap: bool) -> list[_Row]:
    """The rows of a line. There is at least one."""
    fits = not wrap or font.measure(line) <= width
    texts = [font.ellipsize(line, width)] if fits else font.wrap(line, width) or [""]
    return [_Row(text, *fit_line(font, text)) for text in texts]


class _LogNode(Node):
    widget: Log
    lines: LogLines
    # The top row while scrolled back.
    top: _Place | None = None

    def draw_log(self, canvas: Canvas) -> None:
        font, left, y = self._font(), self._margin(), 0
        with self.lines.lock:
            last, rows = self._last_page(font)
            if (place := self._held(font, last)) != last:
                rows = self._page(self._rows_from(font, place, 1))[1]
            first = self.lines.numbers().start
        for text, height, base in rows:
            canvas.text((left, y + base), text, font=font, anchor="baseline-left")
            y += height
        # The bar also shows that it has the focus, where something else could have it.
        if place != last or (self.focused and len(self.open_screen.focus_stops()) > 1):
            self._draw_bar(canvas, place[0] - first, last[0] - first, max(len(rows), 1))

    def take_key(self, event: KeyEvent) -> bool:
        font = self._font()
        with self.lines.lock:
            last = self._last_page(font)[0]
            place = before = self._held(font, last)
            if event.key is Key.OK:
                place = last
            elif event.move:
                for passed, _ in islice(self._rows_from(font, before, event.move), event.speed + 1):
                    place = min(passed, last)
            self.top = None if place == last else place
        self.mark()
        return place != before or is_held(event)

    def _font(self) -> Font:
        theme = self.host.theme
        narrow = self.rect.width < NARROW or theme.font().cap_height < 7
        return resolve(self.widget.font or ("small" if narrow else "mono"), theme)

    def _margin(self) -> int:
        """Small glass needs every column for the text."""
        theme = self.host.theme
        return theme.padding if scale_beside(theme.font()) > 1 and self.rect.x == 0 else 0

    def _bar_width(self) -> int:
        """Thinner than other scrollbars, so that 21 characters fit beside it in 128 pixels."""
        return 1 + scale_beside(self.host.theme.font())

    def _rows_from(self, font: Font, start: _Place, step: int) -> Iterator[tuple[_Place, _Row]]:
        """The rows from a place on, forwards or backwards. Past a line's end is its last row."""
        kept, wrap = self.lines.numbers(), bool(self.widget.wrap)
        width, number = max(self.rect.width - self._margin() - self._bar_width(), 1), start[0]
        while number in kept:
            rows = _wrapped(self.lines.line(number), font, width, wrap)
            n = 0 if step > 0 else len(rows) - 1
            if number == start[0]:
                n = min(start[1], len(rows) - 1)
            while 0 <= n < len(rows):
                yield (number, n), rows[n]
                n += step
            number += step

    def _page(self, rows: Iterator[tuple[_Place, _Row]]) -> tuple[_Place, list[_Row]]:
        """As many of the rows as fit, and the place of the last of them."""
        room, end = self.rect.height, (self.lines.numbers().start, 0)
        page: list[_Row] = []
        for place, row in rows:
            room -= row.height
            if room < 0 and page:
                break
            page.append(row)
            end = place
        return end, page

    def _last_page(self, font: Font) -> tuple[_Place, list[_Row]]:
        """The top row and all the rows in sight while it follows the end."""
        top, rows = self._page(self._rows_from(font, (self.lines.numbers().stop - 1, 2**30), -1))
        return top, rows[::-1]

    def _held(self, font: Font, last: _Place) -> _Place:
        """The top row. While scrolled back, its line may have been dropped, or wrapped anew."""
        if self.top is not None:
            for place, _ in self._rows_from(
                font, max(self.top, (self.lines.numbers().start, 0)), 1
            ):
                return min(place, last)
        return last

    def _draw_bar(self, canvas: Canvas, at: int, last: int, count: int) -> None:
        width, height = self._bar_width(), canvas.height
        canvas.rect((canvas.width - 1, 0, 1, height), fill=True, pattern=Pattern.GREY)
        length = max(height * count // (last + count), _SHORTEST_THUMB)
        y = (height - length) * at // max(last, 1)
        canvas.rect((canvas.width - width, y, width, length), fill=True)


class Log(Widget, node=_LogNode):
    """The last `history` lines. It follows the end until scrolled back, and ok returns there.

    It is a file to `print` and `logging.StreamHandler`, safe from any thread. Colour codes and
    control characters are dropped. Without `wrap`, a long line ends in an ellipsis. `font` is as
    for a `Label`; by default it is the theme's fixed-width one.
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
        _LogNode.of(self).lines = LogLines(history)
        self.font = font
        self.wrap = wrap
        self.focusable = True

    @property
    def lines(self) -> tuple[str, ...]:
        """The lines that are kept, oldest first."""
        return _LogNode.of(self).lines.all()

    def append(self, line: object) -> None:
        """Add a line, or several."""
        text = line.decode(errors="replace") if isinstance(line, bytes) else str(line)
        begun = _LogNode.of(self).lines.is_inside_line()
        self.write("\n" * begun + text.removesuffix("\n") + "\n")

    def write(self, text: str) -> int:
        """Add text, as to a file. A carriage return starts its line again."""
        if not isinstance(text, str):
            raise ArgumentError(f"Log: write takes a string, not {text!r:.60}; use append")
        node = _LogNode.of(self)
        node.lines.write(text)
        node.repaint()
        return len(text)

    def flush(self) -> None:
        """Do nothing: what is written shows by itself."""

    def clear(self) -> None:
        """Drop every line."""
        node = _LogNode.of(self)
        node.lines.clear()
        node.top = None
        self.refresh()

    def draw(self, canvas: Canvas) -> None:
        """Draw the rows in sight, and a scrollbar while scrolled back."""
        _LogNode.of(self).draw_log(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll. At either end the key goes on to move the focus."""
        return _LogNode.of(self).take_key(event)
