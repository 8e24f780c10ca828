"""A line of text that scrolls when it is too long."""

from typing import Unpack

from monogfx.fonts import Font
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Live, as_text, one_of
from monogfx.widgets.style.lettering import (
    HALVES,
    baseline,
    fit_line,
    font_choice,
    line_font,
    resolve,
)
from monogfx.widgets.style.scrolling import TICK_SECONDS, Scroller, one_line


class _MarqueeNode(PaddedNode):
    scroller: Scroller

    def assigned(self, name: str) -> None:
        if name == "text":
            self.scroller.reset()
        super().assigned(name)

    def advance(self) -> None:
        self.scroller.step()
        self.repaint()


class Marquee(Widget, node=_MarqueeNode):
    """One line of `text`, which scrolls when it is too long. `font` is as for a Label."""

    text = Live(as_text)
    font = Checked(font_choice)
    align = Checked(one_of("left", "center", "right"))

    def __init__(
        self,
        text: Text = "",
        *,
        font: Font | str = "body",
        align: str = "left",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        _MarqueeNode.of(self).scroller = Scroller()
        self.text = text
        self.font = font
        self.align = align

    def measure(self, room: Size) -> Size:
        """The text on one line."""
        font, text = resolve(self.font, self.theme), one_line(self.text)
        return Size(font.measure(text), fit_line(font, text).height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the part that is in sight."""
        font = line_font(resolve(self.font, self.theme), self.theme, canvas.height)
        node, text = _MarqueeNode.of(self), one_line(self.text)
        x = max(canvas.width - font.measure(text), 0) * HALVES[self.align] // 2
        y = baseline(font, canvas.height, text) - font.ascent
        if node.scroller.draw(canvas, (x, y), canvas.width - x, text, font):
            self.animate(TICK_SECONDS, node.advance)
