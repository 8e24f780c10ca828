"""Long text that scrolls, and what it shares with the other scrolling views."""

from __future__ import annotations

from itertools import islice
from typing import Unpack

from monogfx.fonts import Font
from monogfx.fonts.breaking import wrap_lines
from monogfx.fonts.escapes import without_codes
from monogfx.fonts.font import typesetter_of
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.keys import KeyEvent, Stroke
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import Check, Checked, Live, as_text, one_of, whole_number
from monogfx.widgets.style.decorations import draw_scrollbar, scrollbar_width
from monogfx.widgets.style.lettering import HALVES, baseline, font_choice, resolve, write

position: Check[int] = whole_number(0, 2**62)


def draw_position(view: Widget, canvas: Canvas, top: int, *, at: int, span: int, of: int) -> None:
    """A scrollbar, whose thumb is thin while the keys go to another widget."""
    height = canvas.height - top
    draw_scrollbar(canvas, top, height, at=at, span=span, of=of)
    if not view.focused:
        track = canvas.width - scrollbar_width(canvas.width) // 2
        for x in (track - 1, track + 1):
            canvas.rect((x, top, 1, height), fill=True, ink=Ink.CLEAR)


def is_undecided(view: Widget) -> bool:
    """Whether to offer it the focus although it may have nothing to scroll.

    Out of sight it has no size to judge by, and once it has the focus it must not bounce it back.
    """
    return view.focused or not Node.of(view).rect.height


def is_held(event: KeyEvent) -> bool:
    """Whether it is a scrolling key that is held, which stops at the end and does not leave."""
    return bool(event.move) and event.stroke is Stroke.REPEAT


class _TextNode(Node):
    widget: TextView
    _wrapped: tuple[object, list[str]] | None = None

    def assigned(self, name: str) -> None:
        # Whether it scrolls decides whether it takes the focus.
        if name in ("text", "font"):
            self.relayout()
        super().assigned(name)

    def takes_focus(self) -> bool:
        view = self.widget
        return view.focusable and (is_undecided(view) or len(self.lines()) > self.rows()[1])

    def rows(self) -> tuple[int, int]:
        """The pitch of the lines, and how many are in sight."""
        font = resolve(self.widget.font, self.host.theme)
        # Accents and tails seldom meet, so lines may share a row.
        pitch = min(font.height, max(font.cap_height + font.descent + 2, font.height - 1))
        return pitch, max(self.rect.height // pitch, 1)

    def columns(self, *, scrolls: bool) -> tuple[int, int]:
        """Where lines start, and how wide they may be."""
        left = self.host.theme.padding if self.rect.x == 0 else 0
        width = self.rect.width
        return left, max(width - left - (scrollbar_width(width) - 1 if scrolls else left), 1)

    def lines(self) -> list[str]:
        font, count = resolve(self.widget.font, self.host.theme), self.rows()[1]
        wide, narrow = (self.columns(scrolls=scrolls)[1] for scrolls in (False, True))
        key = self.widget.text, font, Size(wide, count), narrow
        if self._wrapped is None or key != self._wrapped[0]:
            text = without_codes(self.widget.text).expandtabs(4)
            lines = list(islice(wrap_lines(text, wide, typesetter_of(font).fit), count + 1))
            self._wrapped = key, font.wrap(text, narrow) if len(lines) > count else lines
        return self._wrapped[1]


class TextView(Widget, node=_TextNode):
    """Wrapped text that scrolls a line at a key. `top` is the first line in sight, from 0."""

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
        node = _TextNode.of(self)
        font, lines = resolve(self.font, self.theme), node.lines()
        pitch, count = node.rows()
        top = max(min(self.top, len(lines) - count), 0)
        left, width = node.columns(scrolls=len(lines) > count)
        base = baseline(font, min(pitch, canvas.height))
        for n, line in enumerate(lines[top : top + count]):
            x = left + (width - font.measure(line)) * HALVES[self.align] // 2
            write(canvas, x, base + n * pitch, line, font)
        if len(lines) > count:
            draw_position(self, canvas, 0, at=top, span=count, of=len(lines))

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll. At either end the key goes on to move the focus."""
        node = _TextNode.of(self)
        last = max(len(node.lines()) - node.rows()[1], 0)
        before = min(self.top, last)
        self.top = max(min(before + event.move * event.speed, last), 0)
        return self.top != before or is_held(event)
