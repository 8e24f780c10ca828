"""Test pictures. All but the card fill the controller's RAM, to show whatever the wiring is."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from monogfx.bitmap import Bitmap
from monogfx.geometry import Size
from monogfx.graphics import Canvas

CELL = 8
ROW_MARKS = "12345678"
# Wide letters that no missing column turns into each other, and none that looks like a digit.
COLUMN_MARKS = "ABDGHKMNPRSTUWXY"
_LONGEST_PITCH = 8
# The rows that a letter F gets, and the top, width and height of each of its strokes.
_LARGE_F = 16, ((0, 2, 12), (0, 9, 2), (5, 6, 2))
_SMALL_F = 8, ((0, 1, 6), (0, 5, 1), (2, 3, 1))


def squares(size: Size) -> Bitmap:
    """A chequerboard, which shows driven and idle pixels side by side."""
    y, x = np.indices((size.height, size.width)) // CELL
    return Bitmap.from_array((x + y) % 2 == 0)


def left_edge(size: Size, width: int) -> Bitmap:
    """Only the first `width` columns lit."""
    return Bitmap.from_array(np.indices((size.height, size.width))[1] < width)


def letters_f(size: Size, *, small: bool) -> Bitmap:
    """Fs all over: a letter that looks different under every mirroring."""
    canvas = Canvas(*size)
    pitch, boxes = _SMALL_F if small else _LARGE_F
    rows = size.height // pitch
    for y in (1 + row * size.height // rows for row in range(rows)):
        for x in range(2, size.width, 14):
            for down, width, height in boxes:
                canvas.rect((x, y + down, width, height), fill=True)
    return canvas.to_bitmap()


def numbered_rows(size: Size, marks: Sequence[str]) -> Bitmap:
    """Every whole band of eight rows filled with its mark."""
    canvas = Canvas(*size)
    for band, mark in enumerate(marks[: size.height // CELL]):
        for x in range(0, size.width, CELL + 2):
            canvas.text((x, band * CELL), mark, font="mono")
    return canvas.to_bitmap()


def lettered_columns(size: Size, marks: Sequence[str]) -> Bitmap:
    """Every band of eight columns filled with its mark."""
    canvas = Canvas(*size)
    for band, mark in enumerate(marks):
        for y in range(0, size.height - 6, CELL + 1):
            canvas.text((band * CELL, y), mark, font="mono")
    return canvas.to_bitmap()


def dashes_on_rows(size: Size, rows: range, visible_columns: range) -> Bitmap:
    """A staircase with a dash on each of `rows`, which may wrap round the top or bottom."""
    return Bitmap.from_array(_staircase((size.height, size.width), rows, visible_columns))


def dashes_on_columns(size: Size, columns: range, visible_rows: range) -> Bitmap:
    """A staircase with an upright dash on each of `columns`."""
    return Bitmap.from_array(_staircase((size.width, size.height), columns, visible_rows).T)


def card(size: Size) -> Bitmap:
    """A frame on the outermost pixels, and a word. Any wrong setting spoils one or the other."""
    canvas = Canvas(*size)
    canvas.rect((0, 0, *size))
    canvas.text((size.width // 2, size.height // 2), "Hello", font="bold", anchor="middle-center")
    return canvas.to_bitmap()


def _staircase(shape: tuple[int, int], lines: range, room: range) -> NDArray[np.bool_]:
    pixels = np.zeros(shape, np.bool_)
    pitch = min(len(room) // len(lines), _LONGEST_PITCH)
    start = room.start + (len(room) - pitch * len(lines)) // 2
    for step, line in enumerate(lines):
        along = start + step * pitch + np.arange(pitch // 2 + (pitch == 3))
        pixels[line % shape[0], along % shape[1]] = True
    return pixels
