"""Lays out and paints a menu's title, rows, selection and scrollbar."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from monogfx.bitmap import BAND, WORD, Bitmap, wrap_words
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Ink
from monogfx.graphics.words import ABOVE, SHIFTS
from monogfx.widgets.item import Item
from monogfx.widgets.parts import (
    draw_scrollbar,
    draw_selection,
    draw_title,
    scrollbar_width,
    title_top,
)
from monogfx.widgets.row_list import RowList
from monogfx.widgets.row_look import Look, look_for
from monogfx.widgets.theme import Theme

if TYPE_CHECKING:
    from numpy.typing import NDArray

_SET, _XOR = Ink.SET, Ink.XOR
_MOST_STRETCH = 2


class Frame:
    """How a menu of one size divides its height."""

    def __init__(self, theme: Theme, size: Size, titled: bool) -> None:
        self.theme, self.size, self.titled = theme, size, titled
        width, height = size
        self.title_height = theme.title_height if titled else 0
        self.below_title = height - self.title_height
        row = theme.row_height
        # Where a title would leave no room for the focus between its neighbours, it scrolls away.
        lines = 5 if look_for(theme, width, row).stacks else 3
        self.pinned = not titled or self.below_title >= lines * row
        self.room = self.below_title if self.pinned else height
        # Compact rows share what is left over. Roomy ones stay on whole pages.
        stretched = min(self.room // max(self.room // row, 1), row + _MOST_STRETCH)
        pitch = max(stretched if theme.compact else min(row, stretched), 1)
        self.full = look_for(theme, width, pitch)
        self.beside_bar = look_for(theme, max(width - scrollbar_width(width), 0), pitch)


@lru_cache(maxsize=64)
def _selection(width: int, height: int) -> Bitmap:
    canvas = Canvas(width, height)
    draw_selection(canvas, Rect(0, 0, width, height))
    return canvas.to_bitmap()


@lru_cache(maxsize=64)
def _weights(*places: int) -> NDArray[np.uint64]:
    return np.array([[1 << place for place in places]], WORD)


@lru_cache(maxsize=32)
def _title(theme: Theme, title: str, width: int, spare: int) -> tuple[int, Bitmap]:
    """The title's picture, and its x."""
    height = theme.title_height
    if len(title) <= width and title.isprintable() and not theme._rules_titles:
        # Mostly it is the font's own picture, moved into place, and needs no canvas.
        font = theme.font("title")
        text, left, top, advance = font.render(title)
        y = title_top(theme, title.isascii()) + font.ascent - top
        fits = advance <= width - 2 * theme.padding - spare + 1 and left == 0
        if fits and text.width == advance and len(text._words) == 1 and abs(y) < height <= BAND:
            words = text._words << SHIFTS[y] if y >= 0 else text._words >> SHIFTS[-y]
            if y + text.height > height:
                words &= ABOVE[height]
            return theme.padding, wrap_words(words, height)
    canvas = Canvas(width, height)
    draw_title(canvas, theme, title, spare=spare)
    return 0, wrap_words(canvas._words, height)


class MenuView:
    """What is on the glass, so that a moved selection is all that a key has to paint."""

    __slots__ = ("frame", "list", "look", "painted", "selection", "slots")

    def __init__(self, rows: RowList, frame: Frame) -> None:
        self.list = rows
        self.frame = frame
        self.look = frame.full
        # The y and height of each row on show.
        self.slots: dict[int, tuple[int, int]] = {}
        self.selection: tuple[int, int] | None = None
        self.painted = False

    def place(self) -> None:
        """Decide which rows are on show."""
        rows, frame = self.list, self.frame
        rows.changed = self.painted = False
        rows.first = 0 if frame.pinned else -1
        look = self.look = frame.full
        count = rows.count
        if count * look.height <= frame.below_title and (
            not look.stacks or sum(map(self._height_of, range(count))) <= frame.below_title
        ):
            rows.top, rows.end = rows.first, count
        else:
            look = self.look = frame.beside_bar
            # A list holds no hidden row, so where nothing stacks, all are of one height.
            if frame.pinned and not look.stacks and type(rows.rows) is list:
                rows.place_even(max(frame.room // look.height, 1))
            else:
                rows.place(frame.room, self._height_of)

    def _height_of(self, index: int) -> int:
        if index < 0:
            return self.frame.title_height
        row = self.list.rows[index]
        return row._height(self.look) if row.visible else 0

    def paint(self, canvas: Canvas, title: str, spare: int) -> None:
        """Draw all but the selection, on a clear canvas. The title leaves `spare` pixels."""
        rows, frame, look = self.list, self.frame, self.look
        # Tests list the strings, and check the kept pictures against drawing anew.
        anew = canvas._texts is not None
        y = 0
        if title and (frame.pinned or rows.top < 0):
            y = frame.title_height
            width = canvas.width if frame.pinned else look.width
            if anew:
                draw_title(canvas.view((0, 0, width, y)), frame.theme, title, spare=spare)
            else:
                x, picture = _title(frame.theme, title, width, spare)
                canvas._stamp(x, 0, picture, _SET)
        slots = self.slots = {}
        items, menu = rows.rows, rows.menu
        pictures: list[bytes] = []
        places: list[int] = []
        for index in range(rows.top if rows.top > 0 else 0, rows.end):
            row = items[index]
            if not row.visible:
                continue
            if row._parent is not menu:
                # A row may stand in several menus, and belongs to the one that shows it.
                row._parent = menu
            if anew:
                height = _draw_anew(canvas, y, row, look)
            else:
                columns, top, height = (
                    row._picture if row._picture_for is look else row._render(look)
                )
                pictures.append(columns)
                places.append(y + top)
            slots[index] = y, height
            y += height
            if row._lively:
                row._on_show()
        if pictures and look.width:
            self._stamp_rows(canvas, pictures, places, y)
        if look is not frame.full:
            top = frame.title_height if frame.pinned else 0
            at, span, of = rows.top - rows.first, rows.end - rows.top, rows.count - rows.first
            draw_scrollbar(canvas, top, frame.room, at=at, span=span, of=of)
        self.selection, self.painted = None, True

    def _stamp_rows(
        self, canvas: Canvas, pictures: list[bytes], places: list[int], bottom: int
    ) -> None:
        width = self.look.width
        if bottom <= BAND:
            # Rows do not overlap, so one product with powers of two shifts and merges them all.
            words = np.ndarray((len(pictures), width), WORD, b"".join(pictures))
            canvas._stamp(0, 0, wrap_words(_weights(*places).dot(words), bottom), _SET)
            return
        for columns, place, (y, height) in zip(pictures, places, self.slots.values(), strict=True):
            words = np.frombuffer(columns, WORD).reshape(-1, width)
            canvas._stamp(0, place, wrap_words(words, y + height - place), _SET)

    def select(self, canvas: Canvas, index: int) -> None:
        """Move the selection to a row, or with -1 take it away."""
        old, new = self.selection, self.slots.get(index)
        if old != new:
            self.selection = new
            width = self.look.width
            if old is not None:
                canvas._stamp(0, old[0], _selection(width, old[1]), _XOR)
            if new is not None:
                canvas._stamp(0, new[0], _selection(width, new[1]), _XOR)


def _draw_anew(canvas: Canvas, y: int, row: Item, look: Look) -> int:
    height = row._height(look)
    row._paint(canvas.view((0, y, look.width, height)), look)
    return height
