"""What rows, columns and stacks have in common, and the stack itself."""

from collections.abc import Iterable
from typing import Any, Literal, Unpack

from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.widgets.attributes import Checked, Refused, one_of, optional, whole_number
from monogfx.widgets.lettering import HALVES
from monogfx.widgets.screen import Screen
from monogfx.widgets.widget import Widget, WidgetOptions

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
            cure = "text goes in a Label" if isinstance(widget, str) else "leave it out"
            raise Refused(wanted, f"{widget!r:.40} is none, so {cure}")
    if len(set(widgets)) < len(widgets):
        raise Refused("a list of different widgets", "one widget cannot be in two places")
    return widgets


def _padding(value: Any) -> tuple[int, int]:
    if isinstance(value, tuple | list) and len(value) == 2:
        return pixels(value[0]), pixels(value[1])
    return pixels(value), pixels(value)


def adopt(parent: Widget, children: Iterable[Widget]) -> list[Widget]:
    """Make `children` the parent's own, and give those on show, ready to be measured."""
    shown = []
    for child in children:
        if is_inside(parent, child):
            raise ArgumentError(f"a {type(child).__name__} cannot contain itself; take it out")
        child._parent = parent
        if child.visible:
            child._screen = parent._screen
            shown.append(child)
    return shown


def is_inside(widget: Widget | None, container: Widget) -> bool:
    """Whether `widget` is the container, or anywhere in it."""
    while widget is not None and widget is not container:
        widget = widget._parent
    return widget is not None


def focus_stops(container: Widget) -> list[Widget]:
    """The widgets in a container that can take the focus, in order."""
    return [w for w in container.screen._focusable() if is_inside(w._parent, container)]


def wanted_size(child: Widget, room: Size) -> Size:
    """What a child asks for. One that cannot say must not take its neighbours down with it."""
    try:
        return (child._measured or {}).get(room) or child._fit(room)
    except Exception as error:
        child._host.report(error)
        return room


def aligned(align: str, wanted: int, room: int) -> tuple[int, int]:
    """The start and length of something placed across its room."""
    return (0, room) if align == "stretch" else ((room - wanted) * HALVES[align] // 2, wanted)


class Container(Widget):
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
        self._relayout()

    def _members(self) -> Iterable[Widget]:
        return self.children

    def _shown(self) -> list[Widget]:
        self._gives_margin = self._keeps_margin or self.padding is not None
        return adopt(self, self.children)

    def _inside(self, size: Size) -> Rect:
        # Padding never takes more than half of the room.
        x, y = self.padding or (0, 0)
        return Rect(0, 0, *size).inset(min(x, size.width // 4), min(y, size.height // 4))


class Stack(Container):
    """Children on top of one another, the last in front.

    Each has the whole area, unless `align` (across) or `valign` (down) puts it at its own size.
    """

    valign = Checked(alignment)
    _overlaps = True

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
        inside = self._inside(room)
        width = height = 0
        for child in self._shown():
            margin = child._margin()
            box = inside.inset(margin, 0)
            wanted = box.size if child.flex else wanted_size(child, box.size)
            width, height = max(width, wanted.width + 2 * margin), max(height, wanted.height)
        return Size(width + 2 * inside.x, height + 2 * inside.y)

    def _arrange(self, size: Size) -> Iterable[tuple[Widget, Rect]]:
        for child in self._shown():
            box = self._inside(size).inset(child._margin(), 0)
            wanted = box.size if child.flex else wanted_size(child, box.size)
            x, width = aligned(self.align, wanted.width, box.width)
            y, height = aligned(self.valign, wanted.height, box.height)
            yield child, Rect(box.x + x, box.y + y, width, height)
