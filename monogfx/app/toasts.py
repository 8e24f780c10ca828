"""Shows one toast at a time, and takes it away when its time is up."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from monogfx.errors import ArgumentError
from monogfx.widgets.core.jobs import ScreenJob, delay
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Screen, Widget

if TYPE_CHECKING:
    from monogfx.app.painter import Painter
    from monogfx.geometry import Rect
    from monogfx.widgets.core.host import Host
    from monogfx.widgets.core.screen import ScreenNode

TOAST_SECONDS = 2.0
_LONGEST_TEXT = 2000


class Toasts:
    """`top` gives the screen that a toast lies over."""

    def __init__(self, host: Host, painter: Painter, top: Callable[[], ScreenNode]) -> None:
        self._host = host
        self._painter = painter
        self._top = top
        self._awake = True
        self._timer: ScreenJob | None = None

    def show(self, content: object, seconds: float) -> None:
        """Replace the toast. A widget that is on show already only stays for longer."""
        from monogfx.widgets.dialogs.toast import Toast, ToastNode

        timer, node = delay(seconds, self.remove), self._painter.toast
        if node is None or node.widget.body is not content:
            if isinstance(content, Widget):
                _check_is_free(content)
            toast = Toast(content if isinstance(content, Widget) else str(content)[:_LONGEST_TEXT])
            self.remove()
            node = self._painter.toast = ToastNode.of(toast)
            node.seconds, node.selection = seconds, self._selection
            node.open(self._host)
            # It counts as the top screen, so that its spinners and marquees move.
            node.is_top = True
            self.set_awake(self._awake)
        elif self._timer is not None:
            self._timer.cancel()
        self._timer = node.jobs.add(timer)

    def set_awake(self, awake: bool) -> None:
        """Live values are read only while the display is awake."""
        self._awake = awake
        if (node := self._painter.toast) is not None:
            node.is_on_show, node.needs_layout = awake, True

    def remove(self) -> None:
        node, self._painter.toast = self._painter.toast, None
        if node is not None:
            node.close()
        self._painter.redraw()

    def _selection(self) -> Rect | None:
        top = self._top()
        node = top.focus or top
        inside: Rect | None = getattr(node, "selected_box", None)
        if inside is None:
            return None if node is top else node.rect
        return inside._replace(x=node.rect.x + inside.x, y=node.rect.y + inside.y)


def _check_is_free(widget: Widget) -> None:
    if isinstance(widget, Screen):
        raise ArgumentError("a toast shows text or a widget, not a Screen; pass its body")
    if Node.of(widget).screen is not None:
        raise ArgumentError(
            f"this {type(widget).__name__} is on an open screen; make another for the toast"
        )
