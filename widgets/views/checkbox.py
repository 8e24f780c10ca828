"""A box to tick."""

from typing import Unpack

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.widget import Flag, Text, WidgetOptions
from monogfx.widgets.editors.value import Bind, SwitchNode, Valued
from monogfx.widgets.style.attributes import Live, as_text
from monogfx.widgets.style.decorations import draw_selection
from monogfx.widgets.style.lettering import baseline, fit_line, line_font, write
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import one_line


class Checkbox(Valued[bool], node=SwitchNode):
    """A box that ok ticks and clears. `on_change` gets the new value, and `save_as` keeps it."""

    focusable = True
    label = Live(as_text)

    def __init__(
        self,
        label: Text,
        value: Flag = False,
        *,
        on_change: Callback | None = None,
        save_as: str | None = None,
        bind: Bind | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.label = label
        node = SwitchNode.of(self)
        node.set_up(on_change, None, save_as, bind)
        node.start_with(value, False)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.label!r}>"

    def measure(self, room: Size) -> Size:
        """The box and its label, as high as a menu's row."""
        theme = self.theme
        width = self.__side() + theme.font().measure(self.label) + 3 * theme.padding
        return Size(width, self.__height())

    def draw(self, canvas: Canvas) -> None:
        """The box, dotted while disabled, and the label."""
        theme, height = self.theme, min(self.__height(), canvas.height)
        view = canvas.view((0, (canvas.height - height) // 2, canvas.width, height))
        font, side = line_font(theme.font(), theme, height), self.__side()
        base = baseline(font, height, one_line(self.label))
        box = Rect(theme.padding, base - (font.cap_height + side) // 2, side, side)
        usable = Node.of(self).is_usable
        if self.value and side < 9 and usable:
            # A box this small has room for only a dot, which would pass for a radio button.
            sign = mark("done", font)
            view.blit((box.x + (side - sign.width) // 2, box.bottom - sign.height), sign)
        else:
            self.__draw_box(view, box, usable)
        x = box.right + min(theme.padding + 1, max(side // 2, 4))
        write(view, x, base, font.ellipsize(one_line(self.label), view.width - x), font)
        if Node.of(self).selected:
            draw_selection(view, view.bounds, theme)

    def __draw_box(self, view: Canvas, box: Rect, usable: bool) -> None:
        side = box.width
        view.rect(box, radius=int(side > 7), pattern=None if usable else Pattern.GREY)
        if self.value and side >= 9:
            inside = box.inset(side // 4)
            x, y, stroke = box.x + side // 2 - 1, inside.bottom - 1, 2 + side // 14
            tick = (inside.x, y - x + inside.x), (x, y), (inside.right - 1, inside.y + stroke - 1)
            for lift in range(stroke):
                view.polyline([(across, down - lift) for across, down in tick])
        elif self.value:
            view.rect(box.inset(2), fill=True)

    def on_key(self, event: KeyEvent) -> bool:
        """Ok ticks or clears it."""
        if event.key is Key.OK:
            node = SwitchNode.of(self)
            node.commit(node.host, not self.value)
        return event.key is Key.OK

    def __height(self) -> int:
        return fit_line(self.theme.font(), one_line(self.label), self.theme.row_height).height

    def __side(self) -> int:
        return self.theme.font().cap_height + (0 if self.theme.compact else 2)
