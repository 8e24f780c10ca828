"""Widgets that add something to a single child: a frame, or blinking."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Unpack

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Flag, Screen, Text, Widget, WidgetOptions
from monogfx.widgets.layout.container import adopt, wanted_size
from monogfx.widgets.style.attributes import Checked, Live, Refused, as_text, finite, not_a_widget
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.lettering import write
from monogfx.widgets.style.scrolling import one_line

# The glass takes up to 300 ms to respond, and fast blinking can cause seizures.
_SHORTEST_PERIOD = 0.2


def _child(value: object) -> Widget:
    if isinstance(value, Screen):
        raise Refused("a widget", "a Screen goes to app.push or app.show")
    if not isinstance(value, Widget):
        raise Refused("a widget", not_a_widget(value))
    return value


class _WrapperNode(Node):
    widget: Frame | Blink

    def members(self) -> Iterable[Widget]:
        return [self.widget.child]

    def assigned(self, name: str) -> None:
        self.moved()

    def inside(self, size: Size) -> Rect:
        """The child's place."""
        return Rect(0, 0, *size)

    def wanted(self, room: Size) -> Size:
        box = self.inside(room)
        width = height = 0
        for child in adopt(self, self.members()):
            margin = child.margin()
            inner = box.inset(margin, 0).size
            width, height = inner if child.widget.flex else wanted_size(child, inner)
            width += 2 * margin
        return Size(width + room.width - box.width, height + room.height - box.height)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        box = self.inside(size)
        return [(child, box.inset(child.margin(), 0)) for child in adopt(self, self.members())]


class _FrameNode(_WrapperNode):
    widget: Frame
    pads_children = True

    def title_font(self) -> Font:
        theme = self.host.theme
        return theme.font("small" if theme.compact else "body")

    def title(self, height: int) -> str:
        """The title, unless it would leave no room for a line of text in this height."""
        font, title = self.title_font(), one_line(self.widget.title)
        return title if sum(font.reach(title)) + font.cap_height + 3 <= height else ""

    def title_reach(self, height: int) -> tuple[int, int]:
        """The rows that the title takes above and below its baseline."""
        font, title = self.title_font(), self.title(height)
        above, below = font.reach(title)
        return (max(above, font.cap_height), below) if title else (1, 0)

    def inside(self, size: Size) -> Rect:
        side, top = 2 + self.host.theme.padding // 3, sum(self.title_reach(size.height)) + 1
        return Rect(side, top, max(size.width - 2 * side, 0), max(size.height - top - 2, 0))


class Frame(Widget, node=_FrameNode):
    """A rounded outline round `child`, with an optional `title` in its top edge."""

    child = Checked(_child)
    title = Live(as_text)

    def __init__(
        self, child: Widget, *, title: Text = "", **options: Unpack[WidgetOptions]
    ) -> None:
        super().__init__(**options)
        self.child = child
        self.title = title

    def measure(self, room: Size) -> Size:
        """The child and the outline, and at least as wide as the title."""
        node = _FrameNode.of(self)
        width, height = node.wanted(room)
        return Size(max(width, node.title_font().measure(one_line(self.title)) + 9), height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the outline and the title."""
        node = _FrameNode.of(self)
        font, base = node.title_font(), node.title_reach(canvas.height)[0]
        title = font.ellipsize(node.title(canvas.height), canvas.width - 9)
        y = base - (font.cap_height + 1) // 2 if title else 0
        canvas.rect((0, y, canvas.width, canvas.height - y), radius=2 * scale_beside(font))
        if title:
            canvas.clear((3, y, font.measure(title) + 3, 1))
            write(canvas, 5, base, title, font)


class _Cover(Widget):
    """Lies over a blinking child and shows what was behind it.

    The child stays on the screen meanwhile, and so keeps its focus, its keys and its tasks.
    """

    _behind = Bitmap(0, 0)

    def remember(self, canvas: Canvas) -> None:
        self._behind = canvas.to_bitmap()

    def draw(self, canvas: Canvas) -> None:
        canvas.clear()
        canvas.blit((0, 0), self._behind)


class _BlinkNode(_WrapperNode):
    widget: Blink

    def __init__(self, widget: Blink) -> None:
        super().__init__(widget)
        self.cover = _Cover()
        self._is_off = False

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        self._is_off = self.overlaps = self._is_off and self.widget.active
        cover = [(Node.of(self.cover), Rect(0, 0, *size))] if self._is_off else []
        return [*super().arrange(size), *cover]

    def switch(self) -> None:
        self._is_off = not self._is_off
        self.relayout()

    def detach(self) -> None:
        super().detach()
        self._is_off = False


def _period(value: Any) -> float:
    if finite(value) < _SHORTEST_PERIOD:
        raise Refused(f"a number of seconds from {_SHORTEST_PERIOD} up")
    return float(value)


class Blink(Widget, node=_BlinkNode):
    """Shows and hides `child`, once in `period` seconds. The child keeps its room and its keys.

    While `active` is false, the child shows steadily. `active` may be a function.
    """

    child = Checked(_child)
    active = Live(bool, True)
    period = Checked(_period)

    def __init__(
        self,
        child: Widget,
        *,
        active: Flag = True,
        period: float = 1,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.child = child
        self.active = active
        self.period = period

    def measure(self, room: Size) -> Size:
        """The child's size."""
        return _BlinkNode.of(self).wanted(room)

    def draw(self, canvas: Canvas) -> None:
        """Keep the blinking going. The child draws itself."""
        node = _BlinkNode.of(self)
        node.cover.remember(canvas)
        if self.active:
            self.animate(self.period / 2, node.switch)
