"""Long text that scrolls."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple, Unpack

from monogfx.fonts import Font
from monogfx.fonts.breaking import wrap_lines
from monogfx.fonts.escapes import without_codes
from monogfx.fonts.font import typesetter_of
from monogfx.graphics import Canvas
from monogfx.keys import KeyEvent
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.layout.scroll_view import ScrollViewNode, count_fitting, is_held, position
from monogfx.widgets.style.attributes import Checked, Live, as_text, one_of
from monogfx.widgets.style.decorations import scrollbar_width
from monogfx.widgets.style.lettering import (
    HALVES,
    LineBox,
    baseline,
    fit_line,
    font_choice,
    resolve,
    write,
)


class _Wrapped(NamedTuple):
    """The lines, their left edge and room, and the top line when it has scrolled to the end."""

    font: Font
    lines: list[str]
    left: int
    width: int
    last_top: int


class _TextNode(ScrollViewNode):
    widget: TextView
    paint_only = frozenset({"text", "top"})
    _wrapped: tuple[object, _Wrapped] | None = None

    def needs_keys(self) -> bool:
        return self.wrapped().last_top > 0

    def wrapped(self) -> _Wrapped:
        key = self.widget.text, resolve(self.widget.font, self.host.theme), self.rect
        if self._wrapped is None or key != self._wrapped[0]:
            self._wrapped = key, self._wrap(without_codes(key[0]).expandtabs(4), key[1])
        return self._wrapped[1]

    def _wrap(self, text: str, font: Font) -> _Wrapped:
        theme, (x, _, width, height) = self.host.theme, self.rect
        left = theme.padding if x == 0 else 0
        room = max(width - 2 * left, 1)
        lines = list(islice(wrap_lines(text, room, typesetter_of(font).fit), height + 2))
        if self._count(font, lines) < len(lines):
            room = max(width - left - scrollbar_width(width, theme) + 1, 1)
            lines = font.wrap(text, room)
        return _Wrapped(font, lines, left, room, len(lines) - self._count(font, reversed(lines)))

    def _count(self, font: Font, lines: Iterable[str]) -> int:
        return count_fitting((_line_box(font, line).height for line in lines), self.rect.height)

    def draw_text(self, canvas: Canvas) -> None:
        font, lines, left, width, last_top = self.wrapped()
        top, y, halves = min(self.widget.top, last_top), 0, HALVES[self.widget.align]
        count = self._count(font, lines[top : top + canvas.height])
        for line in lines[top : top + count]:
            height, base = _line_box(font, line)
            if height > canvas.height:
                base = baseline(font, canvas.height)
            write(canvas, left + (width - font.measure(line)) * halves // 2, y + base, line, font)
            y += height
        if last_top:
            self.draw_position(canvas, 0, at=top, span=count, of=last_top + count)


def _line_box(font: Font, line: str) -> LineBox:
    # Accents and tails seldom meet, so lines may share a row.
    main = font.main
    pitch = min(main.height, max(main.cap_height + main.descent + 2, main.height - 1))
    return fit_line(font, line, pitch)


class TextView(Widget, node=_TextNode):
    """Wrapped `text` that scrolls a line at a key. `font` and `align` are as for a `Label`.

    `top` is the first line in sight, from 0.
    """

    flex = 1
    text = Live(as_text)
    font = Checked(font_choice)
    align = Checked(one_of("left", "center", "right"))
    top = Checked(position)

    def __init__(
        self,
        text: Text = "",
        *,
        font: Font | str = "body",
        align: str = "left",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.text = text
        self.font = font
        self.align = align
        self.top = 0
        self.focusable = True

    def draw(self, canvas: Canvas) -> None:
        """Draw the lines in sight, and a scrollbar if there are more."""
        _TextNode.of(self).draw_text(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll. At either end the key goes on to move the focus."""
        last = _TextNode.of(self).wrapped().last_top
        before = min(self.top, last)
        self.top = max(min(before + event.move * event.speed, last), 0)
        return self.top != before or is_held(event)
