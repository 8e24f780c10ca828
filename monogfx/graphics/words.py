"""Arithmetic on columns of 64 pixels. See `monogfx.bitmap.blank_words` for the layout.

At the size of a display, the cost is the number of numpy calls and not the number of pixels.
So each function here handles all bands in one call.
"""

from __future__ import annotations

import sys
from functools import lru_cache
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from monogfx.bitmap import BAND, WORD

if TYPE_CHECKING:
    from numpy.typing import NDArray

Words: TypeAlias = "NDArray[np.uint64]"
Rows: TypeAlias = "NDArray[np.intp]"
# The left, top, right and bottom edges of a part of a picture.
Area: TypeAlias = tuple[int, int, int, int]

# No picture has a row this far away, and it fits in 32 bits with room to spare.
FAR = 2**29
# ABOVE[n] has the rows above row n.
ABOVE = np.array([2**n - 1 for n in range(BAND + 1)], WORD)
# The bytes of the same words, and of words with a single row.
ABOVE_BYTES = [(2**n - 1).to_bytes(8, "little") for n in range(BAND + 1)]
ROW_BYTES = [(2**n).to_bytes(8, "little") for n in range(BAND)]
# Looking it up on `int` makes a new bound method each time.
from_bytes = int.from_bytes
# Shift counts as arrays, for the reason that `operand` gives.
SHIFTS = tuple(np.array(n, WORD) for n in range(BAND + 1))
# A table grows with the square of the height, so taller columns are worked out each time.
_TABLE_BANDS = 8
# `arange` counts its items in floating point, and an index has 32 bits on some machines.
_RAMP_LIMIT = min(sys.maxsize // 2, 2**50)


def rows_above(rows: Rows, bands: int) -> Words:
    """For each of `rows`, a column `bands` high with the pixels above that row set."""
    if bands > _TABLE_BANDS:
        return _work_out(rows, bands)
    return _TABLES[bands][0].take(rows, 1, None, "clip")


def runs(tops: Rows | None, bottoms: Rows, bands: int) -> Words:
    """Columns `bands` high, set from each top up to its bottom. With no tops, runs are 1 long."""
    if bands > _TABLE_BANDS:
        return _work_out(bottoms - 1 if tops is None else tops, bands) ^ _work_out(bottoms, bands)
    above, single = _TABLES[bands]
    if tops is None:
        return single.take(bottoms, 1, None, "clip")
    return above.take(tops, 1, None, "clip") ^ above.take(bottoms, 1, None, "clip")


def _work_out(rows: Rows, bands: int) -> Words:
    return ABOVE.take(rows - np.arange(0, bands * BAND, BAND)[:, None], mode="clip")


class _Tables(dict[int, tuple[Words, Words]]):
    """For a number of bands: all the rows above each row, and the one row above it."""

    def __missing__(self, bands: int) -> tuple[Words, Words]:
        rows = np.arange(bands * BAND + 2)
        above = _work_out(rows, bands)
        return self.setdefault(bands, (above, above ^ _work_out(rows - 1, bands)))


_TABLES = _Tables()


def row_mask(top: int, bottom: int) -> Words:
    """One column with the rows from `top` up to `bottom`, in the bands that those rows touch."""
    make = _kept_mask if bottom - top <= _TABLE_BANDS * BAND else _mask
    return make(top % BAND, bottom - top)


def _mask(top: int, height: int) -> Words:
    bands = -(-(top + height) // BAND)
    column = ((1 << height) - 1 << top).to_bytes(8 * bands, "little")
    return np.ndarray(() if bands == 1 else (bands, 1), WORD, column)


_kept_mask = lru_cache(maxsize=1024)(_mask)


def from_columns(columns: bytes, width: int) -> Words:
    """Read-only words from the bytes of `width` columns that follow each other."""
    return np.ndarray((len(columns) // (8 * width), width), WORD, columns, 0, None, "F")


def ramp(first: int, step: int, unit: int, count: int) -> Rows:
    """`(first + n * step) // unit` for `count` values of n. Values past `FAR` may be cut to it."""
    last = first + step * count
    if not step:
        return np.full(count, within_reach(first // unit), np.intp)
    if abs(first) + abs(last) + unit < _RAMP_LIMIT:
        return np.arange(first, last, step, dtype=np.intp) // operand(unit)
    return np.array([within_reach((first + n * step) // unit) for n in range(count)], np.intp)


@lru_cache(maxsize=1024)
def operand(number: int) -> Rows:
    """`number` as an array of no dimensions, which numpy takes twice as fast."""
    return np.array(number, np.intp)


def within_reach(row: int) -> int:
    """`row`, or `FAR` in its direction if it is further away than that."""
    return row if -FAR < row < FAR else FAR if row > 0 else -FAR
