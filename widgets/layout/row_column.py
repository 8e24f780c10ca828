"""Widgets side by side, and one above another."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, Unpack

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import KeyEvent
from monogfx.widgets.core.bindings import SIDEWAYS
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.container import (
    Align,
    Container,
    ContainerNode,
    Padding,
    aligned,
    focus_stops,
    next_stop,
    pixels,
    wanted_size,
)
from monogfx.widgets.layout.flex import Share, divide, starts
from monogfx.widgets.layout.scrolling import NOWHERE, ScrollingNode
from monogfx.widgets.style.attributes import Checked, one_of, optional

Justify = Literal["start", "center", "end", "between"]

# With less than this, a flexible child of a row shows nothing worth seeing.
_LEAST = 7


class _Line(Container):
    gap = Checked(optional(pixels))
    justify = Checked(one_of("start", "center", "end", "between"))

    def __init__(
        self,
        children: Iterable[Widget] = (),
        *,
        gap: int | None = None,
        padding: Padding = None,
        align: Align = "stretch",
        justify: Justify = "start",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(children, padding, align, **options)
        self.gap = gap
        self.justify = justify


def _is_fitted(child: Node) -> bool:
    """Whether its length along the line is what it asks for."""
    return child.widget.size is None and not child.widget.flex


class _RowNode(ContainerNode):
    widget: Row

    def wanted(self, room: Size) -> Size:
        inside = self.inside(room)
        children, widths, gap = self._divide(inside.size)
        heights = [
            wanted_size(child, Size(width, inside.height)).height
            for child, width in zip(children, widths, strict=True)
        ]
        width = sum(widths) + gap * max(len(children) - 1, 0)
        return Size(width + 2 * inside.x, max(heights, default=0) + 2 * inside.y)

    def take_key(self, event: KeyEvent) -> bool:
        screen, step = self.open_screen, SIDEWAYS.get(event.key, 0)
        if (target := next_stop(focus_stops(self), screen.focus, step)) is not None:
            screen.set_focus(target)
        return target is not None

    @property
    def needs_padding(self) -> bool:  # type: ignore[override]
        return self.widget.padding is None

    def moves_for(self, child: Node, old: Size, new: Size) -> bool:
        if old.width != new.width and _is_fitted(child):
            return True
        return old.height != new.height and (self.widget.align != "stretch" or bool(self.sizes))

    def _divide(self, room: Size) -> tuple[list[Node], list[int], int]:
        children = self.shown()
        shares = [self._share(child, room) for child in children]
        gaps = max(len(children) - 1, 1)
        gap = max(self.host.theme.padding, 2) if self.widget.gap is None else self.widget.gap
        # The gaps close before any child gives way.
        spare = room.width - sum(share.length for share in shares)
        gap = min(gap, max(spare // gaps, min(room.width // (8 * gaps), 2)))
        return children, divide(shares, room.width - gap * max(len(children) - 1, 0)), gap

    def _share(self, child: Node, room: Size) -> Share:
        if child.widget.size is not None:
            return Share(child.widget.size, fixed=True)
        if not child.widget.flex and (width := wanted_size(child, room).width) < room.width:
            return Share(width)
        return Share(_LEAST, child.widget.flex or 1)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        box = self.inside(size)
        children, widths, gap = self._divide(box.size)
        places = starts(widths, box.width, gap, self.widget.justify)
        for child, x, width in zip(children, places, widths, strict=True):
            y, height = 0, box.height
            if self.widget.align != "stretch":
                y, height = aligned(
                    self.widget.align, wanted_size(child, Size(width, height))[1], height
                )
            yield child, Rect(box.x + x, box.y + y, width, height)


class Row(_Line, node=_RowNode):
    """Children side by side, `gap` pixels apart. When they do not fit, the widest shrink.

    `align` places each child up or down. `justify` places them all along the row, when none is
    flexible. `padding` is one number or (sides, top and bottom); by default it is the theme's.
    """

    def measure(self, room: Size) -> Size:
        """As wide as the children together, and as high as the highest."""
        return _RowNode.of(self).wanted(room)

    def on_key(self, event: KeyEvent) -> bool:
        """Left and right move the focus along the row."""
        return _RowNode.of(self).take_key(event)


class _ColumnNode(ScrollingNode):
    widget: Column

    def wanted(self, room: Size) -> Size:
        inside = self.inside(room)
        children = self.shown()
        shares = [self._share(child, inside) for child in children]
        height = sum(share.length for share in shares) + (self.widget.gap or 0) * max(
            len(shares) - 1, 0
        )
        if any(share.flex for share in shares):
            height = inside.height
        widths = [self._measure(child, inside).width + 2 * child.margin() for child in children]
        width = max(widths, default=0) + self.bar_width() * (height > inside.height)
        return Size(width + 2 * inside.x, height + 2 * inside.y)

    def take_key(self, event: KeyEvent) -> bool:
        target = next_stop(focus_stops(self), self.open_screen.focus, event.move)
        return self.scroll_by_key(event, target)

    def moves_for(self, child: Node, old: Size, new: Size) -> bool:
        if old.height != new.height and _is_fitted(child):
            return True
        return self.widget.align != "stretch" or self.passes_on(old, new)

    def _measure(self, child: Node, box: Rect) -> Size:
        """With a row more than there is, to tell a child that just fits from one that takes all."""
        return wanted_size(child, Size(max(box.width - 2 * child.margin(), 0), box.height + 1))

    def _share(self, child: Node, box: Rect) -> Share:
        if child.widget.size is not None:
            return Share(child.widget.size, fixed=True)
        if not child.widget.flex:
            height = self._measure(child, box).height
            if height <= box.height:
                return Share(height)
        theme = self.host.theme
        least = theme.font("small").cap_height + (1 if theme.compact else 2)
        if child.widget.focusable:
            least = theme.row_height
        return Share(min(least, box.height), child.widget.flex or 1)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        box = self.inside(size)
        children = self.shown()
        shares = [self._share(child, box) for child in children]
        needed = sum(share.length for share in shares)
        if needed > box.height:
            box = box._replace(y=0, height=size.height)
            shares = [self._share(child, box) for child in children]
            needed = sum(share.length for share in shares)
        if needed > box.height > 0 and len(children) > 1:
            return self._scroll(children, box, size.width - self.bar_width())
        self.stop_scrolling()
        gaps = max(len(children) - 1, 0)
        gap = min(self.widget.gap or 0, max(box.height - needed, 0) // max(gaps, 1))
        heights = divide(shares, box.height - gap * gaps)
        places = starts(heights, box.height, gap, self.widget.justify)
        return [
            (child, self._across(child, Rect(box.x, box.y + y, box.width, height)))
            for child, y, height in zip(children, places, heights, strict=True)
        ]

    def _across(self, child: Node, box: Rect) -> Rect:
        box = box.inset(child.margin(), 0)
        if self.widget.align == "stretch":
            return box
        x, width = aligned(self.widget.align, wanted_size(child, box.size).width, box.width)
        return box._replace(x=box.x + x, width=width)

    def _scroll(self, children: list[Node], box: Rect, right: int) -> list[tuple[Node, Rect]]:
        box = box._replace(width=max(min(box.right, right) - box.x, 0))
        shares = [self._share(child, box) for child in children]
        tall = 2 * self.host.theme.row_height
        heights = [max(share.length, tall) if share.flex else share.length for share in shares]
        tops = self.scroll([[child] for child in children], heights, box.height)
        return [
            (child, NOWHERE if y is None else self._across(child, box._replace(y=y, height=height)))
            for child, y, height in zip(children, tops, heights, strict=True)
        ]


class Column(_Line, node=_ColumnNode):
    """Children from the top down, `gap` pixels apart. When they do not fit, it scrolls.

    `align` places each child left or right. `justify` places them all up or down, when none is
    flexible. `padding` is one number or (sides, top and bottom); by default it is the theme's.
    """

    def measure(self, room: Size) -> Size:
        """As high as the children together, and as wide as the widest."""
        return _ColumnNode.of(self).wanted(room)

    def draw(self, canvas: Canvas) -> None:
        """Draw the scrollbar, if there is more than fits."""
        _ColumnNode.of(self).draw_bar(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll past what cannot take the focus, so that everything can be seen."""
        return _ColumnNode.of(self).take_key(event)
