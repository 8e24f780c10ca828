"""A menu as a line of large icons, with the focused row as the caption of the middle one."""

from __future__ import annotations

from functools import lru_cache

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font, load_font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.widgets.menus.item import ItemNode
from monogfx.widgets.menus.row_layout import metrics_for
from monogfx.widgets.menus.row_list import RowList
from monogfx.widgets.style.decorations import draw_selection, draw_title, title_line
from monogfx.widgets.style.icons import LARGE, SMALL, name_or_bitmap, resized, scaled_icon
from monogfx.widgets.style.theme import Theme

# The smallest tile that holds a large icon, and the largest scale of an icon.
_SMALLEST_TILE = LARGE + 4
_LARGEST_SCALE = 9
# How many rows to each side are searched for one that has a tile.
_REACH = 8


class CarouselView:
    """Has the members of `MenuView`. Only the row in the middle counts as being in sight."""

    def __init__(self, rows: RowList, theme: Theme, size: Size, title: str, *, wrap: bool) -> None:
        self.rows, self.theme, self.title, self._wrap = rows, theme, title, wrap
        rows.first, rows.top, rows.follows = 0, max(rows.index, 0), True
        rows.end = min(rows.top + 1, rows.count)
        width, height = self._size = size
        font = theme.font().main
        line = min(max(font.height + 2 * (not theme.compact), font.cap_height + 2), height)
        # On the lowest glass the caption stands beside its icon.
        self._beside = height < _SMALLEST_TILE + line
        self._side = min(height, width // 6) if self._beside else 0
        caption = max(width - 3 * self._side, 1)
        self._metrics = metrics_for(
            theme, caption, height if self._beside else line, room=height, caption=True
        )
        head = title_line(theme, title).height if title else 0
        # The title and the track show only where the tiles can spare their room.
        spare = height - _SMALLEST_TILE - line - 2
        self._track = 3 * self._metrics.scale if spare >= 6 else 0
        self.title_box = Rect(0, 0, width, head if spare - self._track >= head + 2 else 0)

    def paint(self, canvas: Canvas, *, selected: bool, spare: int = 0) -> Rect | None:
        """Draw on a clear canvas, and give the box of the focused tile and its caption."""
        rows, metrics, (width, height) = self.rows, self._metrics, self._size
        row, top = rows.rows[rows.top], self.title_box.height
        row.parent = rows.menu
        if top:
            draw_title(canvas, self.theme, self.title, spare=spare)
        if self._beside:
            side = self._side
            tile = Rect(side, (height - side) // 2, side, side)
            row.show_in_menu(canvas, 2 * side, 0, metrics)
            box = Rect(side, 0, width - 2 * side, height)
        else:
            caption = row.height(metrics)
            room = height - top - caption - self._track
            side = max(min(room - room // 8, (width - 2) // 2, width // 4 + 12), 1)
            tile = Rect((width - side) // 2, top + (room - side + 1) // 2, side, side)
            y = min(tile.bottom + min((room - side) // 4, metrics.gap), height - caption)
            row.show_in_menu(canvas, 0, y, metrics)
            box = Rect(0, tile.y, width, y + caption - tile.y)
        self._draw_tile(canvas, row, tile, max(side * 3 // 4, min(side - 2, LARGE)))
        if selected and row is rows.focus and not row.editing:
            draw_selection(canvas, tile, self.theme)
        elif not self._beside:
            canvas.rect(tile, radius=2 * metrics.scale)
        self._draw_neighbours(canvas, tile)
        if self._track and rows.count > 1:
            self._draw_track(canvas)
        return box if row is rows.focus else None

    def _draw_neighbours(self, canvas: Canvas, middle: Rect) -> None:
        width = self._size.width
        room = self._side if self._beside else middle.x
        # As many to each side as have room, and one at least.
        count = max(room // (middle.width + 2), 1)
        pitch = room // count
        high = SMALL if self._beside else max(min(middle.height // 2, pitch * 2 // 3), SMALL)
        for step in (-1, 1):
            for place, row in enumerate(self._neighbours(step)[:count]):
                x = room - (place + 1) * pitch if step < 0 else width - room + place * pitch
                self._draw_tile(canvas, row, Rect(x, middle.y, pitch, middle.height), high)

    def _neighbours(self, step: int) -> list[ItemNode]:
        rows = self.rows
        # Going round, the two sides share the other rows, but a single one stands on both.
        reach = (
            min(max((rows.count - (step < 0)) // 2, 1), rows.count - 1) if self._wrap else _REACH
        )
        places = (rows.top + step * distance for distance in range(1, min(reach, _REACH) + 1))
        near = [rows.rows[n % rows.count] for n in places if self._wrap or 0 <= n < rows.count]
        return [row for row in near if row.widget.focusable and row.widget.visible]

    def _draw_tile(self, canvas: Canvas, row: ItemNode, box: Rect, high: int) -> None:
        widget = row.widget
        icon = row.tile_icon() if widget.enabled else "lock"
        room = Size(max(box.width - 2 - box.width // 24 * 2, 1), max(box.height - 2, 1))
        if icon is None:
            label = self.rows.menu.host.language.label(widget.label)
            picture = _initial(label.strip()[:1].upper(), self.theme.font("title"), high)
        else:
            picture = _picture(icon, room, high)
        x, y = box.x + (box.width - picture.width) // 2, box.y + (box.height - picture.height) // 2
        canvas.clipped(box).blit((x, y), picture)

    def _draw_track(self, canvas: Canvas) -> None:
        """A scrollbar on its side."""
        rows, (width, height), thick = self.rows, self._size, self._track
        span = width // 2
        left, thumb = (width - span) // 2, max(span // rows.count, thick + 1)
        canvas.rect((left, height - 1 - thick // 2, span, 1), fill=True, pattern=Pattern.GREY)
        x = left + (span - thumb) * rows.top // (rows.count - 1)
        canvas.rect((x, height - thick, thumb, thick), fill=True, radius=int(thick > 3))


@lru_cache(maxsize=64)
def _picture(icon: str | Bitmap, room: Size, high: int) -> Bitmap:
    """A built-in icon at most `high`. A program's own keeps its size, if that fits in the room."""
    choice = icon if isinstance(icon, str) else name_or_bitmap(icon)
    if isinstance(choice, Bitmap):
        factor = min(room.width / max(choice.width, 1), room.height / max(choice.height, 1))
        return choice if factor >= 1 else resized(choice, factor)
    for scale in range(min(high // SMALL, _LARGEST_SCALE), 1, -1):
        if (picture := scaled_icon(choice, scale)).width <= room.width:
            return picture
    return scaled_icon(choice, 1)


@lru_cache(maxsize=64)
def _initial(letter: str, font: Font, high: int) -> Bitmap:
    """What stands for a row that has no icon."""
    # The built-in faces have the letters up to Cyrillic.
    if high >= LARGE and letter < "\u0500":
        font = load_font("sans-bold", min(high, SMALL * _LARGEST_SCALE) * 5 // 4)
    line, (above, below) = font.render(letter), font.reach(letter)
    return line.bitmap.cropped((0, line.top - above, line.bitmap.width, above + below))
