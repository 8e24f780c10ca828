"""Text that stands still."""

from typing import Unpack

from monogfx.fonts import Font
from monogfx.fonts.layout import Align, VerticalAlign
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.text_lines import draw_lines, fit_lines
from monogfx.widgets.style.attributes import Checked, Live, as_text, one_of
from monogfx.widgets.style.lettering import font_choice, line_font, resolve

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
        font, margins = resolve(self.font, self.theme), 2 * _INVERTED_MARGIN * bool(self.invert)
        # One line more than fits tells the container that there is more.
        box = room.width - margins, room.height + font.height
        width = height = 0
        for line in fit_lines(font, self.text, *box, wrap=self.wrap, ellipsis=False):
            width, height = max(width, line.width), height + line.height
        return Size(width + margins, height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the text. It clears its own ground, and so can be read over a picture."""
        theme, margin = self.theme, _INVERTED_MARGIN * bool(self.invert)
        font = line_font(resolve(self.font, theme), theme, canvas.height)
        box = max(canvas.width - 2 * margin, 0), canvas.height
        lines = fit_lines(font, self.text, *box, wrap=self.wrap, ellipsis=self.ellipsis)
        if margin:
            canvas.clear()
        draw_lines(canvas, font, lines, self.align, self.valign, margin)
        if margin:
            canvas.rect(canvas.bounds, fill=True, radius=1, ink=Ink.XOR)
