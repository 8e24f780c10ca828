"""Places and paints one screen's widgets, and redraws only those that changed."""

from collections.abc import Callable

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.graphics.view import raster_of
from monogfx.widgets.core.node import Node


class Scene:
    """The nodes on show under a root, back to front, and which of them need paint."""

    def __init__(self, root: Node) -> None:
        self.nodes: list[Node] = []
        # Changed nodes, each with whether its size may have changed. Any thread adds to `marked`.
        # `update` moves them to `due`, so that a later change brings a frame of its own.
        self.marked: dict[Node, bool] = {}
        self.due: dict[Node, bool] = {}
        self._root = root
        self._needs_full_redraw: set[Node] = set()
        # Each repainted node's part of the canvas, and the function that clears it.
        self._views: dict[Node, tuple[Canvas, Callable[[], object]]] = {}

    def update(self) -> None:
        """Have the changed nodes take their changes in."""
        marked, due = self.marked, self.due
        for _ in range(len(marked)):
            node, resized = marked.popitem()
            if resized or node not in due:
                due[node] = resized
        for node in [*due]:
            if node.placed_on is self._root.placed_on:
                node.update()

    def lay_out(self, size: Size) -> None:
        """Place every widget."""
        for node in self.nodes:
            node.sizes = None
        self.nodes, self._needs_full_redraw, self._views = [], set(), {}
        self._place(self._root, Rect(0, 0, *size), overlapped=False)

    def _place(self, node: Node, rect: Rect, *, overlapped: bool) -> None:
        node.rect, node.placed_on = rect, self._root.placed_on
        self.nodes.append(node)
        try:
            children = list(node.arrange(rect.size))
        except Exception as error:
            node.host.runner.report(error, node.widget)
            children = []
        if children or overlapped:
            self._needs_full_redraw.add(node)
        for child, (x, y, width, height) in children:
            child.parent = node
            width, height = min(width, rect.width - x), min(height, rect.height - y)
            inside = Rect(rect.x + x, rect.y + y, max(width, 0), max(height, 0))
            self._place(child, inside, overlapped=overlapped or node.overlaps)

    def draw(self, canvas: Canvas) -> None:
        """Draw everything over what lies beneath."""
        for node in self.nodes:
            paint(node, canvas.view(node.rect))

    def repaint(self, canvas: Canvas) -> bool:
        """Repaint the changed widgets in place. False means that everything must be drawn."""
        due, screen = self.due, self._root.placed_on
        while due:
            node, resized = due.popitem()
            if node.placed_on is not screen:
                continue
            if node in self._needs_full_redraw or (resized and node.sizes and _has_moved(node)):
                return False
            if node not in self._views:
                raster = raster_of(view := canvas.view(node.rect))
                self._views[node] = view, raster.eraser(raster.clip)
            view, erase = self._views[node]
            erase()
            paint(node, view)
        return True


def _has_moved(node: Node) -> bool:
    """Measure a node again, for each room that it was offered. True if the layout may change."""
    for room, old in [*node.sizes.items()] if node.sizes else ():
        new = node.fit(room)
        if new != old and (node.parent is None or node.parent.moves_for(node, old, new)):
            return True
    return False


def paint(node: Node, canvas: Canvas) -> None:
    """Paint a node. If that fails, report it and show a crossed box."""
    if canvas.width and canvas.height:
        try:
            node.paint(canvas)
        except (Exception, SystemExit) as error:
            node.host.runner.report(error, node.widget)
            canvas.clear()
            canvas.rect(canvas.bounds)
            canvas.line((0, 0), (canvas.width - 1, canvas.height - 1))
