"""What rows, columns and stacks have in common, and the stack itself."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal, Unpack

from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Screen, Widget, WidgetOptions
from monogfx.widgets.style.attributes import (
    Checked,
    Refused,
    not_a_widget,
    one_of,
    optional,
    whole_number,
)
from monogfx.widgets.style.lettering import HALVES

Align = Literal["stretch", "start", "center", "end"]
Padding = int | tuple[int, int] | None

pixels = whole_number(0, 4096)
alignment = one_of("stretch", "start", "center", "end")


def widget_list(value: Any) -> list[Widget]:
    """The check for a container's children."""
    wanted = "a list of widgets"
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused(wanted, "put even a single one in [ ]")
    widgets = list(value)
    for widget in widgets:
        if isinstance(widget, Screen):
            raise Refused(wanted, "a Screen goes to app.push or app.show")
        if not isinstance(widget, Widget):
            raise Refused(wanted, not_a_widget(widget))
    if len(set(map(id, widgets))) < len(widgets):
        raise Refused("a list of different widgets", "one widget cannot be in two places")
    return widgets


def _padding(value: Any) -> tuple[int, int]:
    if isinstance(value, tuple | list) and len(value) == 2:
        return pixels(value[0]), pixels(value[1])
    return pixels(value), pixels(value)


def adopt(parent: Node, children: Iterable[Widget]) -> list[Node]:
    """Make `children` the parent's own, and give those on show, ready to be measured."""
    shown = []
    for child in children:
        node = Node.of(child)
        if parent.is_inside(node):
            raise ArgumentError(f"a {type(child).__name__} cannot contain itself; take it out")
        node.parent = parent
        if child.visible:
            node.placed_on = parent.placed_on
            shown.append(node)
    return shown


def focus_stops(container: Node) -> list[Node]:
    """The nodes in a container that can take the focus, in order."""
    stops = container.open_screen.focus_stops()
    return [node for node in stops if node is not container and node.is_inside(container)]


def next_stop(
    stops: list[Node], focus: Node | None, step: int, *, wrap: bool = False
) -> Node | None:
    """The stop that is `step` places from the focus, if there is one."""
    if not step or focus not in stops:
        return None
    place = stops.index(focus) + step
    return stops[place % len(stops)] if wrap or 0 <= place < len(stops) else None


def wanted_size(child: Node, room: Size) -> Size:
    """What a child asks for, measured once in each layout."""
    return (child.sizes or {}).get(room) or child.fit(room)


def aligned(align: str, wanted: int, room: int) -> tuple[int, int]:
    """The start and length of something placed across its room."""
    return (0, room) if align == "stretch" else ((room - wanted) * HALVES[align] // 2, wanted)


class ContainerNode(Node):
    widget: Container

    def members(self) -> Iterable[Widget]:
        return self.widget.children

    def shown(self) -> list[Node]:
        """The children that are visible."""
        self.pads_children = self.needs_padding or self.widget.padding is not None
        return adopt(self, self.widget.children)

    def passes_on(self, old: Size, new: Size) -> bool:
        """Whether a child's change, which moves nothing in here, may move this container."""
        return bool(self.sizes) and (self.parent is None or self.parent.moves_for(self, old, new))

    def inside(self, size: Size) -> Rect:
        """The room within the padding, which never takes more than half of it."""
        x, y = self.widget.padding or (0, 0)
        return Rect(0, 0, *size).inset(min(x, size.width // 4), min(y, size.height // 4))


class Container(Widget, node=ContainerNode):
    """A widget made of `children`. Assign a new list, or change it in place and `refresh`."""

    children = Checked(widget_list)
    padding = Checked(optional(_padding))
    align = Checked(alignment)

    def __init__(
        self,
        children: Iterable[Widget],
        padding: Padding,
        align: Align,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.children = children
        self.padding = padding
        self.align = align

    def refresh(self) -> None:
        """Lay out and repaint soon. Needed only after changing `children` in place."""
        Node.of(self).relayout()


class _StackNode(ContainerNode):
    widget: Stack
    overlaps = True

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        for child in self.shown():
            box = self.inside(size).inset(child.margin(), 0)
            wanted = box.size if child.widget.flex else wanted_size(child, box.size)
            x, width = aligned(self.widget.align, wanted.width, box.width)
            y, height = aligned(self.widget.valign, wanted.height, box.height)
            yield child, Rect(box.x + x, box.y + y, width, height)


class Stack(Container, node=_StackNode):
    """Children on top of one another, the last in front.

    Each has the whole area, unless `align` (across) or `valign` (down) puts it at its own size.
    `padding` is in pixels: one number, or (sides, top and bottom).
    """

    valign = Checked(alignment)

    def __init__(
        self,
        children: Iterable[Widget] = (),
        *,
        padding: Padding = None,
        align: Align = "stretch",
        valign: Align = "stretch",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(children, padding, align, **options)
        self.valign = valign

    def measure(self, room: Size) -> Size:
        """Enough for the largest child."""
        node = _StackNode.of(self)
        inside = node.inside(room)
        width = height = 0
        for child in node.shown():
            margin = child.margin()
            box = inside.inset(margin, 0)
            wanted = box.size if child.widget.flex else wanted_size(child, box.size)
            width, height = max(width, wanted.width + 2 * margin), max(height, wanted.height)
        return Size(width + 2 * inside.x, height + 2 * inside.y)
