"""Text that stands still."""

from typing import Unpack

from monogfx.fonts import Font
from monogfx.fonts.layout import Align, PlacedLine, VerticalAlign, layout
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Live, as_text, one_of
from monogfx.widgets.style.lettering import baseline, font_choice, line_font, resolve

_INVERTED_MARGIN = 2


class Label(Widget, node=PaddedNode):
    """`text` in a `font`: a role of the theme such as "title", a built-in face or a `Font`.

    With `wrap` it breaks between words. What does not fit ends in an ellipsis, or without
    `ellipsis` is cut off. `invert` puts it on a filled box.
    """

    text = Live(as_text)
    font = Checked(font_choice)
    align = Checked(one_of("left", "center", "right"))
    valign = Checked(one_of("top", "middle", "bottom"))
    wrap: bool
    ellipsis: bool
    invert: bool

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
        lines = self.__lines(font, canvas.width - 2 * margin, canvas.height)
        if margin:
            canvas.clear()
        for text, x, base in lines:
            if text:
                canvas.clear((x - 1, base - font.ascent, font.measure(text) + 2, font.height))
        for text, x, base in lines:
            canvas.text((margin + x, base), text, font=font, anchor="baseline-left")
        if margin:
            canvas.rect(canvas.bounds, fill=True, radius=1, ink=Ink.XOR)

    def __lines(self, font: Font, width: int, height: int) -> list[PlacedLine]:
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
