"""Layout and painting of one screen's widgets, redrawing only those that changed."""

from collections.abc import Callable

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.widget import Widget


class Scene:
    """The widgets on show under a root, back to front, and which of them need paint."""

    def __init__(self, root: Widget, report: Callable[[Exception], None]) -> None:
        self.widgets: list[Widget] = []
        # A dict, because other threads may add to it while it is emptied.
        self.dirty: dict[Widget, None] = {}
        self._root = root
        self._report = report
        self._entangled: set[Widget] = set()

    def lay_out(self, size: Size) -> None:
        """Place every widget."""
        for widget in self.widgets:
            widget._measured = None
        self.widgets = []
        self._entangled = set()
        self._place(self._root, Rect(0, 0, *size), overlapped=False)

    def _place(self, widget: Widget, rect: Rect, *, overlapped: bool) -> None:
        widget._rect = rect
        widget._view = None
        widget._screen = self._root._screen
        self.widgets.append(widget)
        try:
            children = list(widget._arrange(rect.size))
        except Exception as error:
            self._report(error)
            children = []
        if children or overlapped:
            self._entangled.add(widget)
        for child, (x, y, width, height) in children:
            child._parent = widget
            width, height = min(width, rect.width - x), min(height, rect.height - y)
            inside = Rect(rect.x + x, rect.y + y, max(width, 0), max(height, 0))
            self._place(child, inside, overlapped=overlapped or widget._overlaps)

    def draw(self, canvas: Canvas) -> None:
        """Draw everything over what lies beneath."""
        for widget in self.widgets:
            view = canvas.view(widget._rect)
            try:
                if view.width and view.height:
                    widget.draw(view)
            except Exception as error:
                self._show_broken(view, error)

    def update(self, canvas: Canvas) -> bool:
        """Repaint the changed widgets in place. False means that everything must be drawn."""
        dirty = self.dirty
        for _ in range(len(dirty)):
            widget, _ = dirty.popitem()
            if widget._screen is not self._root:
                continue
            if widget in self._entangled:
                return False
            view = widget._view
            if view is None:
                view = widget._view = canvas.view(widget._rect)
            try:
                if widget._measured:
                    for room, size in list(widget._measured.items()):
                        if widget._fit(room) != size:
                            return False
                if view.width and view.height:
                    widget._update(view)
            except Exception:
                # The full draw meets the same error, and deals with it.
                return False
        return True

    def _show_broken(self, view: Canvas, error: Exception) -> None:
        self._report(error)
        view.clear()
        view.rect(view.bounds)
        view.line((0, 0), (view.width - 1, view.height - 1))
