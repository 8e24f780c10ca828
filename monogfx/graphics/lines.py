"""Points, lines and polygons, worked out as one run of rows for each column.

A line has the pixel nearest to it at each step along its longer axis, and a tie goes toward
its upper end, so it is the same drawn from either end and in a mirror.

Thin lines in a small area are integers for `Raster.ink_columns`, made from the ones that are kept.
A function that takes an `area` gives words for its columns and bands, which may pass its rows.
Coordinates are counted on the whole picture, and only the area's columns cost any work.
"""

from __future__ import annotations

import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from monogfx.bitmap import BAND, WORD
from monogfx.graphics.coordinates import SAFE, Integers
from monogfx.graphics.curves import corner_cuts
from monogfx.graphics.words import (
    ABOVE_BYTES,
    ROW_BYTES,
    Area,
    Rows,
    Words,
    from_bytes,
    operand,
    ramp,
    rows_above,
    runs,
    within_reach,
)

MAX_PEN = 255
# Up to this many columns, a line is cheaper without numpy. After a sleep it is far cheaper.
SHORT = 40
# The same for the points of a path.
FEW_POINTS = 160
# Up to this many segments are cheaper one by one than as a batch.
_FEW = 6
# A batch has about this many words, which bounds the memory.
_BATCH = 2**18

# Columns, the tops and bottoms of their runs as `words.runs` takes them, and an index of the runs
# that are the right end of a segment.
_Runs: TypeAlias = "tuple[slice | Rows, Rows | None, Rows, Any]"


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
    tops, bottoms = _segment(x0, y0 - origin, x1, y1 - origin, left, right)
    return runs(tops, bottoms, (bottom - origin + BAND - 1) // BAND)


# The marks of a scale come back in every frame, and parallel edges within one.
@lru_cache(maxsize=256)
def short_line(across: int, fall: int) -> int:
    """The cover for `Raster.ink_columns` of a thin line from row 0 down to row `fall`.

    Its lower end is `across` columns right of its upper end.
    """
    run = abs(across)
    if not fall:
        return from_bytes(ROW_BYTES[0] * (run + 1), "little")
    offset, _, unit = _slope(run, fall, run if fall < run else fall)
    step = fall + fall
    stop = offset + step * (run + 1)
    if fall < run:
        columns = [ROW_BYTES[n // unit] for n in range(offset, stop, step)]
    else:
        between = [ABOVE_BYTES[n // unit] for n in range(offset + step, stop, step)]
        columns = [ABOVE_BYTES[0], *between, ABOVE_BYTES[fall + 1]]
    if across < 0:
        columns.reverse()
    bits = from_bytes(b"".join(columns), "little")
    # Each run of a steep line starts where the one before it stops.
    return bits if fall < run else (bits ^ bits >> BAND) & (1 << BAND * (run + 1)) - 1


def short_path(xs: Sequence[int], ys: Sequence[int], left: int, origin: int) -> int:
    """The cover for `Raster.ink_columns` of a thin path, from column `left` and row `origin`."""
    cover, corner = 0, left * BAND + origin
    x0, y0 = xs[0], ys[0]
    # Starting with a segment of no length draws a lone point too.
    for x1, y1 in zip(xs, ys, strict=True):
        place = (x0 if x0 < x1 else x1) * BAND - corner
        if y0 < y1:
            cover |= short_line(x1 - x0, y1 - y0) << place + y0
        else:
            cover |= short_line(x0 - x1, y0 - y1) << place + y1
        x0, y0 = x1, y1
    return cover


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
    if pen is None and len(xs) == 4:
        return runs(*_triangle(xs, ys, left, right, origin), bands)
    if pen is None or pen == 1:
        words = np.zeros((bands, right - left), WORD)
        inside = words.copy()
        for columns, tops, bottoms, ends in _path_runs(xs, ys, left, right, origin, bands):
            _gather(np.bitwise_or, words, columns, runs(tops, bottoms, bands))
            if pen is None:
                # Each edge flips all that is above it. Two edges share a corner's column.
                upper = rows_above(bottoms, bands)
                upper[:, ends] = 0
                _gather(np.bitwise_xor, inside, columns, upper)
        return words | inside if pen is None else words
    before, after = (pen - 1) // 2, pen // 2
    # With a margin at both sides, the pen never leaves the words.
    words = np.zeros((bands, right - left + 2 * (pen - 1)), WORD)
    left, right = left - after, right + before
    for columns, tops, bottoms, _ in _path_runs(xs, ys, left, right, origin, bands):
        # Runs of one pixel have no tops of their own.
        for up, down, shifts in _nib(pen, tops is None):
            cover = runs((bottoms if tops is None else tops) - up, bottoms + down, bands)
            for shift in shifts:
                _gather(np.bitwise_or, words[:, shift:], columns, cover)
    return words[:, pen - 1 : 1 - pen]


@lru_cache(maxsize=16)
def _nib(pen: int, extra: int) -> list[tuple[Rows, Rows, list[int]]]:
    """How far a round pen reaches up, plus `extra`, and down, and in which of its columns."""
    up, down = (pen - 1) // 2, pen // 2
    columns: dict[int, set[int]] = {}
    for depth, cut in enumerate(corner_cuts(0, up + 1, pen, pen)):
        columns.setdefault(cut, set()).update((depth, pen - 1 - depth))
    return [
        (operand(up + extra - cut), operand(down - cut), sorted(shifts))
        for cut, shifts in columns.items()
    ]


def _triangle(
    xs: Sequence[int], ys: Sequence[int], left: int, right: int, origin: int
) -> tuple[Rows, Rows]:
    """A filled triangle has one run in each column, from its highest edge to its lowest."""
    (xa, ya), (xb, yb), (xc, yc) = sorted(zip(xs[:3], ys[:3], strict=True))
    ya, yb, yc, one = ya - origin, yb - origin, yc - origin, operand(1)
    upper, bottoms = _segment(xa, ya, xc, yc, left, right)
    tops = bottoms - one if upper is None else upper.copy()
    for x, y, start, stop in ((xa, ya, left, min(xb + 1, right)), (xc, yc, max(xb, left), right)):
        if start < stop:
            upper, lower = _segment(x, y, xb, yb, start, stop)
            highest, lowest = tops[start - left : stop - left], bottoms[start - left : stop - left]
            np.minimum(highest, lower - one if upper is None else upper, out=highest)
            np.maximum(lowest, lower, out=lowest)
    return tops, bottoms


def _slope(run: Any, fall: Any, longer: Any) -> tuple[Any, Any, Any]:
    """The rule for a line's pixels, for numbers or for arrays: `offset`, `length` and `unit`.

    `n` columns from its upper end, a line's run starts `(2 * fall * n + offset) // unit` rows
    below that end, and stops where `length` more would start it. The ends cut the runs short.
    `longer` is the larger of `run` and `fall`.
    """
    upright, unit = run == 0, run + run
    longer = longer + upright
    return unit - longer - (fall < run), longer + longer, unit + upright


def _segment(x0: int, y0: int, x1: int, y1: int, left: int, right: int) -> tuple[Rows | None, Rows]:
    """The tops and bottoms of a segment's columns from `left` up to `right`."""
    if y1 < y0:
        x0, y0, x1, y1 = x1, y1, x0, y0
    run, fall = x1 - x0 if x0 < x1 else x0 - x1, y1 - y0
    offset, length, unit = _slope(run, fall, run if fall < run else fall)
    offset += y0 * unit
    if fall < run:
        step = 2 * fall if x0 < x1 else -2 * fall
        return None, ramp(offset + length + step * (left - x0), step, unit, right - left)
    # Each run of a steep line starts where the one before it stops.
    if x0 < x1:
        rows = ramp(offset + length * (left - x0), length, unit, right - left + 1)
        first, last, tops, bottoms = 0, -1, rows[:-1], rows[1:]
    else:
        rows = ramp(offset + length * (x0 - left + 1), -length, unit, right - left + 1)
        first, last, tops, bottoms = -1, 0, rows[1:], rows[:-1]
    if left <= x0 < right:
        rows[first] = within_reach(y0)
    if left <= x1 < right:
        rows[last] = within_reach(y1 + 1)
    return tops, bottoms


def _path_runs(
    xs: Sequence[int], ys: Sequence[int], left: int, right: int, origin: int, bands: int
) -> Iterator[_Runs]:
    """The runs of a path, in columns counted from `left` and rows counted from `origin`."""
    if len(xs) > _FEW + 1 and abs(left) + abs(origin) < SAFE:
        # Packing is faster than np.array, and refuses points so far off that a batch may overflow.
        with suppress(struct.error):
            packed = struct.pack(f"{2 * len(xs)}h", *xs, *ys)
            points = np.ndarray((2, len(xs)), np.short, packed).astype(np.int64)
            points[0] -= left
            points[1] -= origin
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
            yield slice(start - left, stop - left), tops, bottoms, ends


def _batch(points: Integers, width: int) -> _Runs:
    """The runs of all segments of a path at once, in the columns from 0 up to `width`."""
    xs, ys, zero, one = points[0], points[1], operand(0), operand(1)
    xa, xb, ya, yb = xs[:-1], xs[1:], ys[:-1], ys[1:]
    x0, y0 = np.where(yb < ya, xb, xa), np.minimum(ya, yb)
    start, end, fall = np.minimum(xa, xb), np.maximum(xa, xb), abs(yb - ya)
    run = end - start
    start = np.maximum(start, zero)
    counts = np.maximum(np.minimum(end + one, operand(width)) - start, zero).astype(np.intp)
    slope = _slope(run, fall, np.maximum(run, fall))
    table = np.array((start + counts - counts.cumsum(), end, x0, y0, fall, *slope))
    x, end, x0, y0, fall, offset, length, unit = table.repeat(counts, 1)
    x += np.arange(len(x))
    offset += (fall + fall) * abs(x - x0)
    tops = y0 + np.maximum(offset // unit, zero)
    bottoms = y0 + np.minimum((offset + length) // unit, fall + one)
    x, tops, bottoms = (each.astype(np.intp, copy=False) for each in (x, tops, bottoms))
    return x, tops, bottoms, x == end


def _gather(combine: np.ufunc, words: Words, columns: slice | Rows, cover: Words) -> None:
    if isinstance(columns, slice):
        target = words[:, columns]
        combine(target, cover, target)
    else:
        for band in range(len(words)):
            combine.at(words[band], columns, cover[band])
