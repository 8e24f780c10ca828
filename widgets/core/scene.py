"""Places and paints one screen's widgets, and redraws only those that changed."""

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import Node


class Scene:
    """The nodes on show under a root, back to front, and which of them need paint."""

    def __init__(self, root: Node) -> None:
        self.nodes: list[Node] = []
        # A dict, because other threads may add to it while it is emptied.
        self.dirty: dict[Node, None] = {}
        self._root = root
        self._needs_full_redraw: set[Node] = set()
        self._views: dict[Node, Canvas] = {}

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
        dirty = self.dirty
        for _ in range(len(dirty)):
            node, _ = dirty.popitem()
            if node.placed_on is not self._root.placed_on:
                continue
            if node in self._needs_full_redraw:
                return False
            for room, size in list(node.sizes.items()) if node.sizes else ():
                if node.fit(room) != size:
                    return False
            if (view := self._views.get(node)) is None:
                view = self._views[node] = canvas.view(node.rect)
            view.clear()
            paint(node, view)
        return True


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
