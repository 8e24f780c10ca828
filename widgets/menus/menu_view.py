"""Lays out and paints a menu's title, rows, selection and scrollbar."""

from __future__ import annotations

from functools import lru_cache

from monogfx.bitmap import Bitmap
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.widgets.menus.row_layout import metrics_for
from monogfx.widgets.menus.row_list import RowList
from monogfx.widgets.style.decorations import (
    draw_scrollbar,
    draw_selection,
    draw_title,
    scrollbar_width,
    title_line,
)
from monogfx.widgets.style.theme import Theme

_MOST_STRETCH = 2


class MenuLayout:
    """How a menu of one size divides its height."""

    def __init__(self, theme: Theme, size: Size, title: str, icon: Bitmap | None) -> None:
        width, height = size
        self.title_height = title_height = title_line(theme, title).height if title else 0
        self.below_title = height - title_height
        row = theme.row_height
        # Where a title would leave no room for the focus between its neighbours, it scrolls away.
        lines = 5 if metrics_for(theme, width, row).stacks else 3
        self.pinned = not title_height or self.below_title >= lines * row
        room = self.room = self.below_title if self.pinned else height
        # Compact rows share what is left over. Roomy ones stay on whole pages.
        shared = room // max(room // row, 1)
        stretched = shared if shared == room < 2 * row else min(shared, row + _MOST_STRETCH)
        pitch = max(stretched if theme.compact else min(row, stretched), 1)
        narrower = max(width - scrollbar_width(width, theme), 0)
        self.full = metrics_for(theme, width, pitch, icon, room)
        self.beside_bar = metrics_for(theme, narrower, pitch, icon, room)


_layout_for = lru_cache(maxsize=32)(MenuLayout)


class MenuView:
    """The rows that are in sight in a menu of one size. Making it scrolls the list as needed."""

    def __init__(self, rows: RowList, theme: Theme, size: Size, title: str) -> None:
        self.rows, self.theme, self.title = rows, theme, title
        count = rows.count
        layout = self._layout = _layout_for(theme, size, title, rows.widest_icon)
        metrics, room = layout.full, layout.below_title
        rows.first = 0 if layout.pinned else -1
        if (
            count * metrics.height <= room
            and sum(rows.rows[n].height(metrics) for n in range(count)) <= room
        ):
            rows.top, rows.end = rows.first, count
        else:
            metrics = layout.beside_bar
            rows.place(layout.room, layout.title_height, metrics)
        self._metrics = metrics

    @property
    def title_box(self) -> Rect:
        """Where the title is. Its height is 0 if it is not in sight."""
        layout = self._layout
        if layout.pinned:
            return Rect(0, 0, layout.full.width, layout.title_height)
        return Rect(0, 0, self._metrics.width, layout.title_height if self.rows.top < 0 else 0)

    def paint(self, canvas: Canvas, *, selected: bool, spare: int = 0) -> Rect | None:
        """Draw on a clear canvas, and give the box of the focused row if that is in sight.

        The title leaves `spare` pixels at the right.
        """
        rows, layout, metrics, theme = self.rows, self._layout, self._metrics, self.theme
        head, box = self.title_box, None
        if y := head.height:
            draw_title(
                canvas if layout.pinned else canvas.view(head), theme, self.title, spare=spare
            )
        for index in range(max(rows.top, 0), rows.end):
            row = rows.rows[index]
            if not row.widget.visible:
                continue
            # A row may stand in several menus, and belongs to the one that shows it.
            row.parent = rows.menu
            height = row.show_in_menu(canvas, 0, y, metrics)
            if row is rows.focus:
                box = Rect(0, y, metrics.width, height)
                if selected and not row.editing:
                    draw_selection(canvas, box, theme)
            y += height
            if row.is_stacked and not (selected and row is rows.focus):
                # Or else the value would seem to belong to the label below it.
                rule = metrics.padding, y - 1, metrics.width - 2 * metrics.padding, 1
                canvas.rect(rule, fill=True, pattern=Pattern.GREY)
        if metrics is not layout.full:
            top = layout.title_height if layout.pinned else 0
            at, span, of = rows.top - rows.first, rows.end - rows.top, rows.count - rows.first
            draw_scrollbar(canvas, top, layout.room, at=at, span=span, of=of, theme=theme)
        return box
