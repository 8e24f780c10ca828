"""Points, lines and polygons, worked out as one run of rows for each column.

A line has the pixel nearest to it at each step along its longer axis, and a tie goes toward
its upper end, so it is the same drawn from either end and in a mirror. Coordinates are counted
from the corner of the bitmap that is made, and only its columns cost any work.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from monogfx.bitmap import BAND, WORD, Bitmap, blank_words, wrap_words
from monogfx.graphics.coordinates import Integers
from monogfx.graphics.curves import corner_cuts
from monogfx.graphics.words import ABOVE, Words, above, between

MAX_PEN = 255
# Segments are taken in batches of about this many words, which bounds the memory.
_BATCH = 2**18
# Row n is at n + 1, so that clipping an index gives a clear column above and below the band.
_ROW = np.array([0, *(2**n for n in range(BAND)), 0], WORD)
_ABOVE_ROW = np.concatenate((ABOVE[:1], ABOVE))
_ABOVE_MIDDLE = ABOVE.repeat(2)


def dots(size: tuple[int, int], xs: Integers, ys: Integers) -> Bitmap:
    """Single pixels."""
    words = blank_words(*size)
    inside = (xs >= 0) & (xs < size[0]) & (ys >= 0) & (ys < size[1])
    xs, ys = xs[inside].astype(np.intp), ys[inside].astype(np.intp)
    np.bitwise_or.at(words, (ys // BAND, xs), _ROW[ys % BAND + 1])
    return wrap_words(words, size[1])


def chart(ys: Integers, down: int) -> Bitmap:
    """The thin line through one point a column, moved `down`, cut to one band."""
    rows = np.add(ys, down + 1, dtype=np.int64)
    words = _ROW.take(rows, mode="clip")
    ends = _ABOVE_ROW.take(rows, mode="clip")
    middles = _ABOVE_MIDDLE.take(rows[:-1] + rows[1:], mode="clip")
    before, after = words[:-1], words[1:]
    before |= ends[:-1] ^ middles
    after |= ends[1:] ^ middles
    return wrap_words(words[None], BAND)


def chart_column(y: int, neighbour: int) -> int:
    """A point's column in `chart`, with its half of the way to the point on one side."""
    return 1 << y | ((1 << y) - 1) ^ ((2 << (y + neighbour) // 2) - 1)


def stroke(size: tuple[int, int], xs: Integers, ys: Integers, pen: int) -> Bitmap:
    """The line through the points, drawn with a round pen `pen` pixels wide."""
    wide, high = size
    words = blank_words(wide, high)
    before, after = (pen - 1) // 2, pen // 2
    nibs = np.arange(pen)
    cuts = corner_cuts(np.minimum(nibs, nibs[::-1]), (pen, pen)).tolist() if pen > 1 else [0]
    for x0, y0, x1, y1 in _segments(xs, ys, (wide + pen) * len(words)):
        segment, x = _columns(np.minimum(x0, x1), np.maximum(x0, x1) + 1, -after, wide + before)
        run, fall = abs(x1 - x0)[segment], (y1 - y0)[segment]
        # In units of 1 / (2 * run), how far the line has fallen at this column's centre.
        fallen, unit = 2 * fall * abs(x - x0[segment]), np.maximum(2 * run, 1)
        steep, level = fall >= run, (fallen + run - 1) // unit
        tops = y0[segment] + np.where(steep, np.maximum((fallen - fall) // unit + 1, 0), level)
        tops = np.where(run == 0, y0[segment], tops)
        bottoms = y0[segment] + np.where(steep, np.minimum((fallen + fall) // unit, fall), level)
        for nib, cut in enumerate(cuts, -before):
            seen = (x >= -nib) & (x < wide - nib) if pen > 1 else slice(None)
            cover = between(tops[seen] + (cut - before), bottoms[seen] + (after + 1 - cut), high)
            _gather(np.bitwise_or, words, x[seen] + nib, cover)
    return wrap_words(words, high)


def filled(size: tuple[int, int], xs: Integers, ys: Integers) -> Bitmap:
    """A closed path's thin outline, and what is inside it by the even-odd rule."""
    wide, high = size
    words = blank_words(wide, high)
    for x0, y0, x1, y1 in _segments(xs, ys, wide * len(words)):
        segment, x = _columns(np.minimum(x0, x1), np.maximum(x0, x1), 0, wide)
        crossings = y0[segment] + (x - x0[segment]) * (y1 - y0)[segment] // (x1 - x0)[segment]
        _gather(np.bitwise_xor, words, x, above(crossings + 1, high))
    return wrap_words(words | stroke(size, xs, ys, 1)._words, high)


def _segments(xs: Integers, ys: Integers, cost: int) -> Iterator[tuple[Integers, ...]]:
    """Batches of x0, y0, x1, y1, with the upper end first. A lone point is a segment too."""
    if xs.dtype != ys.dtype:
        xs, ys = xs.astype(object), ys.astype(object)
    starts = np.arange(max(len(xs) - 1, 1))
    step = max(_BATCH // cost, 1)
    for first in range(0, len(starts), step):
        a = starts[first : first + step]
        b = np.minimum(a + 1, len(xs) - 1)
        rising = ys[b] < ys[a]
        upper, lower = np.where(rising, b, a), np.where(rising, a, b)
        yield xs[upper], ys[upper], xs[lower], ys[lower]


def _columns(starts: Integers, stops: Integers, left: int, right: int) -> tuple[Integers, Integers]:
    """Every column of every range that lies from `left` up to `right`, and the range it is of."""
    starts = np.minimum(np.maximum(starts, left), right).astype(np.intp)
    counts = np.minimum(np.maximum(stops, left), right).astype(np.intp) - starts
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(len(owner)) + (starts + counts - counts.cumsum())[owner]


def _gather(combine: np.ufunc, words: Words, columns: Integers, cover: Words) -> None:
    for band, part in zip(words, cover, strict=True):
        combine.at(band, columns, part)
