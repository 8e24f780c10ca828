"""Points, lines and polygons, worked out as one run of rows for each column.

A line has the pixel nearest to it at each step along its longer axis, and a tie goes toward
its upper end, so it is the same drawn from either end and in a mirror.

Each function gives the words of the part of its shape in the columns and bands of `area`.
Coordinates are counted on the whole picture, and only the area's columns cost any work.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from monogfx.bitmap import BAND, WORD, Bitmap, wrap_words
from monogfx.graphics.coordinates import SAFE, Integers
from monogfx.graphics.curves import corner_cuts
from monogfx.graphics.words import Area, Rows, Words, ramp, rows_above, within_reach

MAX_PEN = 255
# Up to this many segments are cheaper one by one than as a batch.
_FEW = 6
# A batch has about this many words, which bounds the memory.
_BATCH = 2**18
_ONE = np.array(1, np.intp)


class _Runs(NamedTuple):
    """For each of some columns, the rows from a top up to a bottom."""

    columns: slice | Rows
    tops: Rows
    bottoms: Rows
    # Picks the runs that are the right end of a segment.
    ends: Any


def dots(area: Area, xs: Integers, ys: Integers) -> Words:
    """Single pixels."""
    left, top, right, bottom = area
    words = np.zeros(((bottom - 1) // BAND - top // BAND + 1, right - left), WORD)
    inside = (xs >= left) & (xs < right) & (ys >= top) & (ys < bottom)
    xs, ys = xs[inside].astype(np.intp), ys[inside].astype(np.intp)
    bits = np.left_shift(np.ones(1, WORD), (ys % BAND).astype(WORD))
    np.bitwise_or.at(words, (ys // BAND - top // BAND, xs - left), bits)
    return words


def line(area: Area, x0: int, y0: int, x1: int, y1: int) -> Words:
    """A thin line."""
    left, top, right, bottom = area
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    tops, bottoms = _segment(x0, y0 - origin, x1, y1 - origin, left, right)
    return rows_above(tops, bands) ^ rows_above(bottoms, bands)


def path(
    area: Area, xs: Sequence[int], ys: Sequence[int], pen: int | None, zero: tuple[int, int]
) -> Words:
    """The line through points that are counted from `zero`, with a round pen `pen` pixels wide.

    If `pen` is None, the path is closed: its thin outline, and its inside by the even-odd rule.
    """
    left, top, right, bottom = area
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    left, right, origin = left - zero[0], right - zero[0], origin - zero[1]
    if pen is None or pen == 1:
        words = np.zeros((bands, right - left), WORD)
        inside = words.copy()
        for columns, tops, bottoms, ends in _runs(xs, ys, left, right, origin, bands):
            upper = rows_above(tops, bands)
            _gather(np.bitwise_or, words, columns, upper ^ rows_above(bottoms, bands))
            if pen is None:
                # Each edge flips all that is above it. Two edges share a corner's column.
                upper[:, ends] = 0
                _gather(np.bitwise_xor, inside, columns, upper)
        return words | inside if pen is None else words
    before, after = (pen - 1) // 2, pen // 2
    cuts = corner_cuts(0, before + 1, pen, pen)
    # With a margin at both sides, the pen never leaves the words.
    words = np.zeros((bands, right - left + 2 * (pen - 1)), WORD)
    for columns, tops, bottoms, _ in _runs(xs, ys, left - after, right + before, origin, bands):
        for depth, cut in enumerate(cuts):
            if not depth or cut != cuts[depth - 1]:
                cover = rows_above(tops + (cut - before), bands)
                cover ^= rows_above(bottoms + (after - cut), bands)
            for shift in {depth, pen - 1 - depth}:
                _gather(np.bitwise_or, words[:, shift:], columns, cover)
    return words[:, pen - 1 : 1 - pen]


def _slope(run: Any, fall: Any) -> tuple[Any, Any, Any]:
    """The rule for a line's pixels, for numbers or for arrays: `offset`, `length` and `unit`.

    `n` columns from its upper end, a line's run starts `(2 * fall * n + offset) // unit` rows
    below that end, and stops where `length` more would start it. The ends cut the runs short.
    """
    upright = run == 0
    longer = run + (fall - run) * (fall > run) + upright
    return 2 * run - longer - (fall < run), 2 * longer, 2 * run + upright


def _segment(x0: int, y0: int, x1: int, y1: int, left: int, right: int) -> tuple[Rows, Rows]:
    """The tops and bottoms of a segment's columns from `left` up to `right`."""
    if y1 < y0:
        x0, y0, x1, y1 = x1, y1, x0, y0
    run, fall = abs(x1 - x0), y1 - y0
    offset, length, unit = _slope(run, fall)
    offset += y0 * unit
    if fall < run:
        step = 2 * fall if x0 < x1 else -2 * fall
        tops = ramp(offset + step * (left - x0), step, unit, right - left)
        return tops, tops + _ONE
    # Each run of a steep line starts where the one before it stops.
    skipped = left - x0 if x0 < x1 else x0 - right + 1
    rows = ramp(offset + length * skipped, length, unit, right - left + 1)
    if not skipped:
        rows[0] = within_reach(y0)
    if left <= x1 < right:
        rows[-1] = within_reach(y1 + 1)
    return (rows[:-1], rows[1:]) if x0 < x1 else (rows[-2::-1], rows[:0:-1])


def _runs(
    xs: Sequence[int], ys: Sequence[int], left: int, right: int, origin: int, bands: int
) -> Iterator[_Runs]:
    """The runs of a path, in columns counted from `left` and rows counted from `origin`."""
    if len(xs) > _FEW + 1 and max(map(abs, (*xs, *ys, left, origin))) < SAFE:
        points = np.array((xs, ys), np.int64) - ((left,), (origin,))
        step = max(_BATCH // ((right - left) * bands), 1)
        for first in range(0, len(xs) - 1, step):
            yield _batch(points[:, first : first + step + 1], right - left)
        return
    # A lone point is a segment too.
    for x0, y0, x1, y1 in zip(xs, ys, xs[1:] or xs, ys[1:] or ys, strict=False):
        start, end = (x0, x1) if x0 < x1 else (x1, x0)
        start, stop = start if start > left else left, end + 1 if end < right else right
        if start < stop:
            tops, bottoms = _segment(x0, y0 - origin, x1, y1 - origin, start, stop)
            ends = -1 if end < right else slice(0)
            yield _Runs(slice(start - left, stop - left), tops, bottoms, ends)


def _batch(points: Integers, width: int) -> _Runs:
    """The runs of all segments of a path at once, in the columns from 0 up to `width`."""
    a, b = points[:, :-1], points[:, 1:]
    x0, y0 = np.where(b[1] < a[1], b, a)
    run, fall = abs(b - a)
    end = np.maximum(a[0], b[0])
    start = np.maximum(end - run, 0)
    counts = np.maximum(np.minimum(end + 1, width) - start, 0).astype(np.intp, copy=False)
    table = np.array((start + counts - counts.cumsum(), end, x0, y0, fall, *_slope(run, fall)))
    x, end, x0, y0, fall, offset, length, unit = table.repeat(counts, axis=1)
    x += np.arange(len(x))
    offset += 2 * fall * abs(x - x0)
    tops = y0 + np.maximum(offset // unit, 0)
    bottoms = y0 + np.minimum((offset + length) // unit, fall + 1)
    columns, tops, bottoms = np.array((x, tops, bottoms), np.intp)
    return _Runs(columns, tops, bottoms, x == end)


def _gather(combine: np.ufunc, words: Words, columns: slice | Rows, cover: Words) -> None:
    if isinstance(columns, slice):
        target = words[:, columns]
        combine(target, cover, target)
    else:
        for band, part in zip(words, cover, strict=True):
            combine.at(band, columns, part)


def chart(ys: Integers, down: int) -> Bitmap:
    """Until the charts have moved to `plots`."""
    from monogfx.graphics.plots import trace_spans

    tops, bottoms = trace_spans(ys.astype(np.intp) + down)
    return wrap_words(rows_above(tops, 1) ^ rows_above(bottoms, 1), BAND)


def chart_column(y: int, neighbour: int) -> int:
    """Until the charts have moved to `plots`."""
    return 1 << y | ((1 << y) - 1) ^ ((2 << (y + neighbour) // 2) - 1)
