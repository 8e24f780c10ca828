"""Lays out and paints a menu's title, rows, selection and scrollbar."""

from __future__ import annotations

from functools import lru_cache

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.graphics.view import raster_of
from monogfx.widgets.menus.row_drawing import metrics_for
from monogfx.widgets.menus.row_list import RowList
from monogfx.widgets.style.decorations import (
    draw_scrollbar,
    draw_selection,
    draw_title,
    scrollbar_width,
)
from monogfx.widgets.style.theme import Theme

_MOST_STRETCH = 2


class MenuLayout:
    """How a menu of one size divides its height."""

    def __init__(self, theme: Theme, size: Size, titled: bool) -> None:
        self.theme = theme
        width, height = size
        self.title_height = theme.title_height if titled else 0
        self.below_title = height - self.title_height
        row = theme.row_height
        # Where a title would leave no room for the focus between its neighbours, it scrolls away.
        lines = 5 if metrics_for(theme, width, row).stacks else 3
        self.pinned = not titled or self.below_title >= lines * row
        self.room = self.below_title if self.pinned else height
        # Compact rows share what is left over. Roomy ones stay on whole pages.
        stretched = min(self.room // max(self.room // row, 1), row + _MOST_STRETCH)
        pitch = max(stretched if theme.compact else min(row, stretched), 1)
        self.full = metrics_for(theme, width, pitch)
        self.beside_bar = metrics_for(theme, max(width - scrollbar_width(width), 0), pitch)


_layout_for = lru_cache(maxsize=32)(MenuLayout)


class MenuView:
    """The rows that are in sight in a menu of one size. Making it scrolls the list as needed."""

    def __init__(self, rows: RowList, theme: Theme, size: Size, title: str) -> None:
        self.rows, self.title = rows, title
        layout = self.layout = _layout_for(theme, size, bool(title))
        self.metrics = layout.full
        rows.first = 0 if layout.pinned else -1
        count, room = rows.count, layout.below_title
        if count * self.metrics.height <= room and sum(map(self._height_of, range(count))) <= room:
            rows.top, rows.end = rows.first, count
        else:
            self.metrics = layout.beside_bar
            rows.place(layout.room, self._height_of)

    def _height_of(self, index: int) -> int:
        return self.layout.title_height if index < 0 else self.rows.rows[index].height(self.metrics)

    def paint(self, canvas: Canvas, *, selected: bool, spare: int = 0) -> None:
        """Draw on a clear canvas. The title leaves `spare` pixels at the right."""
        rows, layout, metrics = self.rows, self.layout, self.metrics
        # A canvas that notes its strings serves tests, which also check the kept pictures by it.
        anew = raster_of(canvas).texts is not None
        y = 0
        if self.title and (layout.pinned or rows.top < 0):
            y = layout.title_height
            head = canvas if layout.pinned else canvas.view((0, 0, metrics.width, y))
            draw_title(head, layout.theme, self.title, spare=spare)
        for index in range(max(rows.top, 0), rows.end):
            row = rows.rows[index]
            if not row.widget.visible:
                continue
            # A row may stand in several menus, and belongs to the one that shows it.
            row.parent = rows.menu
            if anew:
                height = row.height(metrics)
                row.draw_in_menu(canvas.view((0, y, metrics.width, height)), metrics)
            else:
                picture = row.picture(metrics, negative=canvas.negative)
                canvas.blit((0, y), picture)
                height = picture.height
            if selected and row is rows.focus and not row.editing:
                draw_selection(canvas, Rect(0, y, metrics.width, height))
            y += height
            if row.needs_timer:
                row.on_show()
        if metrics is not layout.full:
            top = layout.title_height if layout.pinned else 0
            at, span, of = rows.top - rows.first, rows.end - rows.top, rows.count - rows.first
            draw_scrollbar(canvas, top, layout.room, at=at, span=span, of=of)
