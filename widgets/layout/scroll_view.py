"""What the views that scroll share: when they take the focus, and their scrollbar."""

from collections.abc import Iterable

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import KeyEvent, Stroke
from monogfx.widgets.core.node import Node
from monogfx.widgets.style.attributes import Check, whole_number
from monogfx.widgets.style.decorations import draw_scrollbar, scrollbar_width

position: Check[int] = whole_number(0, 2**62)


class ScrollViewNode(Node):
    """A view that takes the focus only while it has a use for keys."""

    _needed_keys = False

    def needs_keys(self) -> bool:
        """Whether it has something to scroll or to select."""
        raise NotImplementedError

    def may_need_keys(self) -> bool:
        """Out of sight it has no size to judge by, and with the focus it must not drop it."""
        return self.focused or not self.rect.height

    def takes_focus(self) -> bool:
        return self.widget.focusable and (self._needed_keys or self.may_need_keys())

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        self._needed_keys = self._checked_need()
        return ()

    def update(self) -> None:
        if self._checked_need() != self._needed_keys:
            self.relayout()

    def _checked_need(self) -> bool:
        try:
            return self.needs_keys()
        except Exception as error:
            self.host.runner.report(error, self.widget)
            return False

    def draw_position(self, canvas: Canvas, top: int, *, at: int, span: int, of: int) -> None:
        """A scrollbar, whose thumb is thin while the keys go to another widget."""
        height, theme = canvas.height - top, self.host.theme
        draw_scrollbar(canvas, top, height, at=at, span=span, of=of, theme=theme)
        if not self.focused:
            side = scrollbar_width(canvas.width, theme) // 4
            track = canvas.width - side - 1
            canvas.clear((track - max(side, 1), top, max(side, 1), height))
            canvas.clear((track + 1, top, side, height))


def is_held(event: KeyEvent) -> bool:
    """Whether it is a scrolling key that is held, which stops at the end and does not leave."""
    return bool(event.move) and event.stroke is Stroke.REPEAT


def count_fitting(heights: Iterable[int], room: int) -> int:
    """How many lines of these heights fit in `room` pixels. The first one always counts."""
    count = 0
    for height in heights:
        room -= height
        if room < 0 and count:
            break
        count += 1
    return count
