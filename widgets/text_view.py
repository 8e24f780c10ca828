"""Long text that scrolls, and what it shares with the other scrolling views."""

from itertools import islice
from typing import Unpack

from monogfx.fonts import Font
from monogfx.fonts.breaking import wrap_lines
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.keys import KeyEvent, Stroke
from monogfx.widgets.attributes import Check, Checked, as_text, one_of, whole_number
from monogfx.widgets.lettering import HALVES, baseline, font_choice, resolve, without_codes, write
from monogfx.widgets.parts import draw_scrollbar, scrollbar_width
from monogfx.widgets.widget import Widget, WidgetOptions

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
    return view.focused or not view._rect.height


def is_held(event: KeyEvent) -> bool:
    """Whether it is a scrolling key that is held, which stops at the end and does not leave."""
    return bool(event.move) and event.stroke is Stroke.REPEAT


class TextView(Widget):
    """Wrapped text that scrolls a line at a key. `top` is the first line in sight, from 0."""

    flex = 1
    text = Checked(as_text)
    font = Checked(font_choice)
    align = Checked(one_of("left", "center", "right"))
    top = Checked(position)

    def __init__(
        self,
        text: str = "",
        *,
        font: Font | str = "body",
        align: str = "left",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self._wrapped: tuple[object, list[str]] = None, []
        self.text = text
        self.font = font
        self.align = align
        self.top = 0
        self.focusable = True

    def draw(self, canvas: Canvas) -> None:
        """Draw the lines in sight, and a scrollbar if there are more."""
        font, lines = resolve(self.font, self.theme), self._lines()
        pitch, count = self._rows()
        top = max(min(self.top, len(lines) - count), 0)
        left, width = self._columns(scrolls=len(lines) > count)
        base = baseline(font, min(pitch, canvas.height))
        for n, line in enumerate(lines[top : top + count]):
            x = left + (width - font.measure(line)) * HALVES[self.align] // 2
            write(canvas, x, base + n * pitch, line, font)
        if len(lines) > count:
            draw_position(self, canvas, 0, at=top, span=count, of=len(lines))

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll. At either end the key goes on to move the focus."""
        last = max(len(self._lines()) - self._rows()[1], 0)
        before = min(self.top, last)
        self.top = max(min(before + event.move * event.speed, last), 0)
        return self.top != before or is_held(event)

    def _assigned(self, name: str) -> None:
        # Whether it scrolls decides whether it takes the focus.
        if name in ("text", "font"):
            self._relayout()
        super()._assigned(name)

    def _takes_focus(self) -> bool:
        return self.focusable and (is_undecided(self) or len(self._lines()) > self._rows()[1])

    def _rows(self) -> tuple[int, int]:
        """The pitch of the lines, and how many are in sight."""
        font = resolve(self.font, self.theme)
        # Accents and tails seldom meet, so lines may share a row.
        pitch = min(font.height, max(font.cap_height + font.descent + 2, font.height - 1))
        return pitch, max(self._rect.height // pitch, 1)

    def _columns(self, *, scrolls: bool) -> tuple[int, int]:
        """Where lines start, and how wide they may be."""
        left = self.theme.padding if self._rect.x == 0 else 0
        width = self._rect.width
        return left, max(width - left - (scrollbar_width(width) - 1 if scrolls else left), 1)

    def _lines(self) -> list[str]:
        font, count = resolve(self.font, self.theme), self._rows()[1]
        wide, narrow = (self._columns(scrolls=scrolls)[1] for scrolls in (False, True))
        key = self.text, font, Size(wide, count), narrow
        if key != self._wrapped[0]:
            text = without_codes(self.text).expandtabs(4)
            lines = list(islice(wrap_lines(text, wide, font._fit), count + 1))
            self._wrapped = key, font.wrap(text, narrow) if len(lines) > count else lines
        return self._wrapped[1]
