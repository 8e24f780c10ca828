"""Boxes, rounded boxes, ellipses and their sectors.

Each function gives the words of the part of its shape inside `area`, ready for `Raster.paint`.
The work depends on the area alone, however large the shape.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import isqrt
from operator import xor

import numpy as np

from monogfx.bitmap import BAND
from monogfx.graphics.words import FAR, Area, Words, from_columns, ramp, rows_above

# Directions are integer vectors of this length, so that no side of an edge is left to rounding.
_UNIT = 2**20
# Corners up to this size are kept, which takes 1 MB at most.
_KEPT_WORDS = 320


def corner_cuts(first: int, stop: int, wide: int, high: int) -> list[int]:
    """The rows that a corner takes from the columns `first` up to `stop` in from the side.

    The corners are the quarters of an ellipse `wide` by `high`, which has the pixels whose
    centres lie in it, and always its middle rows and columns.
    """
    if wide == high == 3:
        # All nine centres are inside, and a square does not pass for a circle.
        return [int(depth == 0) for depth in range(first, stop)]
    square, scale, middle = (wide * high) ** 2, high * high, 2 - high % 2
    # `across` and the root are counted in half pixels from the ellipse's centre.
    cuts = [
        (high - ((isqrt(square - scale * across * across) // wide) or middle - 1)) // 2
        for across in range(wide - 1 - 2 * first, max(wide - 1 - 2 * stop, 1), -2)
    ]
    return cuts + [0] * (stop - first - len(cuts))


def frame(area: Area, box: tuple[int, int, int, int], width: int) -> Words:
    """The outline of a box with square corners, `width` pixels inward."""
    left, top, right, bottom = area
    x, y, wide, high = box
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    side = (1 << bottom - origin) - (1 << top - origin)
    # The hole's edges. min() and max() would double the cost.
    upper = y + width if y + width > top else top
    lower = y + high - width if y + high - width < bottom else bottom
    start = x + width if x + width > left else left
    stop = x + wide - width if x + wide - width < right else right
    solid = side.to_bytes(8 * bands, "little")
    if upper >= lower or start >= stop:
        return from_columns(solid * (right - left), bands)
    hollow = (side - (1 << lower - origin) + (1 << upper - origin)).to_bytes(8 * bands, "little")
    columns = solid * (start - left) + hollow * (stop - start) + solid * (right - stop)
    return from_columns(columns, bands)


def rounded(
    area: Area, box: tuple[int, int, int, int], corner: tuple[int, int], width: int | None
) -> Words:
    """A box with elliptic corners: filled if `width` is None, else outlined inward.

    Only the columns of one corner are worked out, as Python's integers. The rest are copies.
    """
    left, top, right, bottom = area
    x, y, wide, high = box
    if width is None or 2 * width >= wide or 2 * width >= high:
        width = 0
    # The columns in sight, counted from the left side and from the right side.
    start, stop, back = left - x, right - x, x + wide - right
    # Columns further in than this are all the same.
    flat = (corner[0] + 1) // 2 if corner[0] > 2 * width else width
    first = start if start < back else back
    last = first + right - left
    if last > flat:
        last = flat + 1
        if first > flat:
            first = flat
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    rows = (y - origin, y + high - origin, top - origin, bottom - origin)
    make = _kept_columns if (last - first) * bands <= _KEPT_WORDS else _columns
    columns = make(first, last, corner, width, rows, 8 * bands)
    # The left half has the middle column, if there is one.
    half = (wide + 1) // 2
    if half > flat:
        half, other = flat, flat
    else:
        other = wide - half
    before = columns[start - first : min(stop, half) - first] if start < half else []
    after = columns[back - first : min(wide - start, other) - first] if back < other else []
    after.reverse()
    between = columns[-1] * (right - left - len(before) - len(after))
    return from_columns(b"".join([*before, between, *after]), bands)


def _columns(
    first: int, last: int, corner: tuple[int, int], width: int, rows: Area, size: int
) -> list[bytes]:
    """The columns from `first` up to `last` in from the side. A `width` of 0 fills them."""
    # The cut of the column before each one is needed too.
    cuts = corner_cuts(first - 1, last, *corner) if first else corner_cuts(0, last, *corner)
    if not first:
        cuts.insert(0, cuts[0])
    solid = last - first if not width or last < width else width - first if width > first else 0
    # Keeping every pixel that touches the outside closes the outline, with no doubled steps.
    holes = [a if a > b else b + 1 for a, b in pairwise(cuts[solid:])]
    if width > 1 and holes:
        inner = max(corner[0] - 2 * width, 1), max(corner[1] - 2 * width, 1)
        more = corner_cuts(first + solid - width, last - width, *inner)
        holes = [max(hole, width + cut) for hole, cut in zip(holes, more, strict=True)]
    columns = map(xor, _spans(cuts[1:], rows), [0] * solid + _spans(holes, rows))
    return [column.to_bytes(size, "little") for column in columns]


# The same corner comes back in a bar that grows, in a moving selection and in every arc of a dial.
_kept_columns = lru_cache(maxsize=64)(_columns)


def _spans(cuts: Sequence[int], rows: Area) -> list[int]:
    """The rows in sight that are left when each cut is taken from the top and the bottom."""
    upper, lower, top, bottom = rows
    if upper == top and lower == bottom:
        # With all rows in sight, nothing needs clipping.
        start, end, half = 1 << top, 1 << bottom, (bottom - top + 1) // 2
        return [(end >> cut) - (start << cut) if cut < half else 0 for cut in cuts]
    return [
        (1 << end) - (1 << start)
        if (start := upper + cut if upper + cut > top else top)
        < (end := lower - cut if lower - cut < bottom else bottom)
        else 0
        for cut in cuts
    ]


def sector(
    area: Area,
    box: tuple[int, int, int, int],
    start: float,
    sweep: float,
    width: int | None,
    radii: bool,
) -> Words:
    """`sweep` degrees of an ellipse, clockwise from `start`: an arc, or with `radii` a pie."""
    first, last = _Ray(area, box, start, 1), _Ray(area, box, start + sweep, -1)
    inside: Words = (np.bitwise_and if sweep < 180 else np.bitwise_or)(
        first.inward(0), last.inward(0)
    )
    if sweep < 1 or 179 < sweep < 180:
        # Where the radii are nearly in line, a sliver would show on the far side of the centre too.
        inside &= _half_plane(area, box, first.cos + last.cos, first.sin + last.sin, 0)
    outline = rounded(area, box, box[2:], width)
    if not radii:
        return outline & inside
    edges = first.edge(width or 1, inside) | last.edge(width or 1, inside)
    disc = outline if width is None else rounded(area, box, box[2:], None)
    cover: Words = outline & inside | edges & disc
    return cover


class _Ray:
    """A radius. Distances along it and inward from it are in half pixels times `_UNIT`."""

    def __init__(
        self, area: Area, box: tuple[int, int, int, int], degrees: float, side: int
    ) -> None:
        self.area, self.box, self.side = area, box, side
        self.cos = round(math.cos(math.radians(degrees)) * _UNIT)
        self.sin = round(math.sin(math.radians(degrees)) * _UNIT)

    def inward(self, least: int) -> Words:
        """The pixels at least this far from the radius, on the sector's side."""
        return _half_plane(self.area, self.box, -self.sin * self.side, self.cos * self.side, least)

    def along(self, least: int) -> Words:
        """The pixels at least this far from the centre, in the direction of the radius."""
        return _half_plane(self.area, self.box, self.cos, self.sin, least)

    def edge(self, width: int, inside: Words) -> Words:
        """The radius as a thin line, thickened to `width` on the sector's side."""
        half, more = max(abs(self.cos), abs(self.sin)), 2 * _UNIT * (width - 1)
        edge = self.along(0) & ~self.inward(half + 1)
        if more:
            edge |= inside & self.along(-more) & ~self.inward(half + more + 1)
        return edge & self.inward(1 - half)


def _half_plane(
    area: Area, box: tuple[int, int, int, int], per_x: int, per_y: int, least: int
) -> Words:
    """Where `per_x * x + per_y * y >= least`, in half pixels from the centre of `box`."""
    left, top, right, bottom = area
    x, y, wide, high = box
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    spare = per_x * (2 * (left - x) + 1 - wide) + per_y * (2 * (origin - y) + 1 - high) - least
    if not per_y:
        side = ramp(spare, 2 * per_x, 1, right - left) >= 0
        return rows_above(side * np.intp(FAR), bands)
    unit = 2 * abs(per_y)
    if per_y < 0:
        return rows_above(ramp(spare + unit, 2 * per_x, unit, right - left), bands)
    return ~rows_above(ramp(unit - 1 - spare, -2 * per_x, unit, right - left), bands)
