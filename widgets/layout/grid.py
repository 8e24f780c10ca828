"""Widgets in rows and columns of equal cells."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, Unpack

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.container import (
    Container,
    Padding,
    focus_stops,
    next_stop,
    pixels,
    wanted_size,
)
from monogfx.widgets.layout.scrolling import NOWHERE, ScrollingNode
from monogfx.widgets.style.attributes import Checked, optional, whole_number


class _Cells(NamedTuple):
    """The children row by row. `height` is what the highest cell needs."""

    rows: list[list[Node]]
    columns: int
    height: int


class GridNode(ScrollingNode):
    widget: Grid
    _rows: Iterable[list[Node]] = ()

    def shown(self) -> list[Node]:
        children = super().shown()
        self.pads_children = True
        return children

    def wanted(self, room: Size) -> Size:
        inside, gap = self.inside(room), self._gap()
        cells = self._cells(inside.size)
        return Size(room.width, len(cells.rows) * (cells.height + gap) - gap + 2 * inside.y)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        box, gap = self.inside(size), self._gap()
        cells, room = self._cells(box.size), box.height + gap
        tops: Iterable[int | None]
        if len(cells.rows) > 1 and len(cells.rows) * (cells.height + gap) > room > gap:
            box = box._replace(width=max(min(box.right, size.width - self.bar_width()) - box.x, 0))
            cells = self._cells(box.size)
            pitch = room // max(room // max(cells.height + gap, 1), 1)
            tops = self.scroll(cells.rows, [pitch] * len(cells.rows), room)
        else:
            self.stop_scrolling()
            pitch = room // max(len(cells.rows), 1)
            tops = [n * pitch + room % max(len(cells.rows), 1) // 2 for n in range(len(cells.rows))]
        self._rows = cells.rows
        step, spare = divmod(box.width + gap, cells.columns)
        for row, y in zip(cells.rows, tops, strict=True):
            for column, child in enumerate(row):
                if y is None:
                    yield child, NOWHERE
                    continue
                x, width = box.x + spare // 2 + column * step, max(step - gap, 0)
                yield child, Rect(x, box.y + y, width, max(pitch - gap, 0))

    def moves_for(self, child: Node, old: Size, new: Size) -> bool:
        return old.height != new.height or self.widget.columns is None

    def take_key(self, event: KeyEvent) -> bool:
        """Up and down go through one column after another. The screen does the other moves."""
        screen, stops = self.open_screen, focus_stops(self)
        by_column = event.key in (Key.UP, Key.DOWN) and screen.focus in stops
        order = sorted(stops, key=self._column_of) if by_column else stops
        target = next_stop(order, screen.focus, event.move)
        if by_column and target is None:
            # The last column may end above the last row, so the way out is that of the last cell.
            edge = stops[-1 if event.move > 0 else 0]
            if screen.focus is edge and self.scroll_by_key(event, None):
                return True
            target = next_stop(screen.focus_stops(), edge, event.move, wrap=True)
            if target in stops:
                target = order[0 if event.move > 0 else -1]
        elif self.scroll_by_key(event, target):
            return True
        if not by_column:
            return False
        screen.set_focus(target)
        return True

    def _column_of(self, node: Node) -> int:
        places = (place for row in self._rows for place in enumerate(row))
        return next((column for column, child in places if node.is_inside(child)), 0)

    def _gap(self) -> int:
        gap = self.widget.gap
        return max(self.host.theme.padding // 2, 1) if gap is None else gap

    def _cells(self, room: Size) -> _Cells:
        children, gap = self.shown(), self._gap()
        if (columns := self.widget.columns) is None:
            widest = max((wanted_size(child, room).width for child in children), default=1)
            columns = max(min((room.width + gap) // max(widest + gap, 1), len(children)), 1)
            # The same number of rows, filled evenly.
            columns = -(-len(children) // -(-len(children) // columns)) if children else 1
        cell = Size(max((room.width + gap) // columns - gap, 0), room.height)
        heights = (self._least_height(child, cell) for child in children)
        rows = [children[n : n + columns] for n in range(0, len(children), columns)]
        return _Cells(rows, columns, max(heights, default=0))

    def _least_height(self, child: Node, cell: Size) -> int:
        if child.widget.size is not None:
            return child.widget.size
        height = wanted_size(child, cell).height
        # One that takes whatever it gets, such as a gauge, must not push the other rows out.
        return height if height < cell.height else min(2 * self.host.theme.row_height, height)


class Grid(Container, node=GridNode):
    """`children` in equal cells, row by row. When the rows do not fit, it scrolls.

    `columns` is the number of cells in a row; with None, there are as many as fit. `gap` is the
    space between cells in pixels, and `padding` is as for a `Row`. A `Button` fills its cell, with
    its icon above its label.

    The arrows move the focus in two dimensions. Down goes on from the bottom of a column to the
    top of the next, and a knob goes row by row, so both reach every cell.
    """

    flex = 1
    columns = Checked(optional(whole_number(1, 64)))
    gap = Checked(optional(pixels))

    def __init__(
        self,
        children: Iterable[Widget] = (),
        *,
        columns: int | None = None,
        gap: int | None = None,
        padding: Padding = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(children, padding, "stretch", **options)
        self.columns = columns
        self.gap = gap

    def measure(self, room: Size) -> Size:
        """The whole width, and the height of its rows."""
        return GridNode.of(self).wanted(room)

    def draw(self, canvas: Canvas) -> None:
        """Draw the scrollbar, if there is more than fits."""
        GridNode.of(self).draw_bar(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Move the focus up or down, or scroll."""
        return GridNode.of(self).take_key(event)
