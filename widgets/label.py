"""Text that stands still."""

from typing import Unpack

from monogfx.fonts import Font
from monogfx.fonts.layout import Align, PlacedLine, VerticalAlign, layout
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.graphics.surface import SET
from monogfx.widgets.attributes import Checked, as_text, one_of
from monogfx.widgets.lettering import HALVES, baseline, font_choice, line_font, resolve
from monogfx.widgets.widget import Widget, WidgetOptions

_INVERTED_MARGIN = 2


class Label(Widget):
    """`text` in a `font`: a role of the theme such as "title", a built-in face or a `Font`.

    With `wrap` it breaks between words. What does not fit ends in an ellipsis, or without
    `ellipsis` is cut off. `invert` puts it on a filled box.
    """

    text = Checked(as_text)
    font = Checked(font_choice)
    align = Checked(one_of("left", "center", "right"))
    valign = Checked(one_of("top", "middle", "bottom"))
    _keeps_margin = True

    def __init__(
        self,
        text: object = "",
        *,
        font: Font | str = "body",
        align: Align = "left",
        valign: VerticalAlign = "middle",
        wrap: bool = False,
        ellipsis: bool = True,
        invert: bool = False,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        # The font and baseline of the last draw, if it was of one plain line.
        self._plain: tuple[Font, int] | None = None
        self.text = text
        self.font = font
        self.align = align
        self.valign = valign
        self.wrap = wrap
        self.ellipsis = ellipsis
        self.invert = invert

    def measure(self, room: Size) -> Size:
        """Its lines, as they wrap in the room."""
        font, margin = resolve(self.font, self.theme), 2 * _INVERTED_MARGIN * bool(self.invert)
        if not self.wrap and self.text.isprintable():
            return Size(font.measure(self.text) + margin, font.height)
        box = room.width - margin, room.height + font.height
        lines = layout(font, self.text, *box, wrap=self.wrap, ellipsis=False)
        width = max(font.measure(line.text) for line in lines)
        return Size(width + margin, len(lines) * font.height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the text. It clears its own ground, and so can be read over a picture."""
        font = line_font(resolve(self.font, self.theme), self.theme, canvas.height)
        margin = _INVERTED_MARGIN * bool(self.invert)
        lines = self._lines(font, canvas.width - 2 * margin, canvas.height)
        self._plain = (font, lines[0].baseline) if len(lines) == 1 and not margin else None
        if margin:
            canvas.clear()
        for text, x, base in lines:
            if text:
                canvas.clear((x - 1, base - font.ascent, font.measure(text) + 2, font.height))
        for text, x, base in lines:
            canvas.text((margin + x, base), text, font=font, anchor="baseline-left")
        if margin:
            canvas.rect(canvas.bounds, fill=True, radius=1, ink=Ink.XOR)

    def _update(self, canvas: Canvas) -> None:
        canvas.clear()
        text = self.text
        if self._plain is not None and text.isprintable() and not self.wrap:
            font, base = self._plain
            bitmap, left, top, advance = font.render(text)
            if advance <= canvas.width:
                x = (canvas.width - advance) * HALVES[self.align] // 2
                canvas._stamp(x + left, base - top, bitmap, SET)
                return
        self.draw(canvas)

    def _assigned(self, name: str) -> None:
        if name != "text":
            self._plain = None
            super()._assigned(name)
        elif self._parent is not None:
            self._parent._child_changed(self)

    def _lines(self, font: Font, width: int, height: int) -> list[PlacedLine]:
        lines = layout(
            font,
            self.text,
            max(width, 0),
            height,
            align=self.align,
            valign=self.valign,
            wrap=self.wrap,
            ellipsis=self.ellipsis,
        )
        if len(lines) == 1 and (self.valign == "middle" or height < font.height):
            return [lines[0]._replace(baseline=baseline(font, height))]
        return lines
