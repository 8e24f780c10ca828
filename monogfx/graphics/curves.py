"""Boxes, rounded boxes, ellipses and their sectors.

Each function gives the columns of the part of its shape inside `area`, for `Raster.paint_columns`.
The work depends on the area alone, however large the shape.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import pairwise
from math import isqrt
from operator import xor

from monogfx.bitmap import BAND
from monogfx.graphics.words import Area, from_bytes

# Directions are integer vectors of this length, so that no side of an edge is left to rounding.
_UNIT = 2**20
# Corners and sectors up to this size are kept, which takes 2 MB at most.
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


def frame(area: Area, box: tuple[int, int, int, int], width: int) -> bytes:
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
        return solid * (right - left)
    hollow = (side - (1 << lower - origin) + (1 << upper - origin)).to_bytes(8 * bands, "little")
    return solid * (start - left) + hollow * (stop - start) + solid * (right - stop)


def rounded(
    area: Area, box: tuple[int, int, int, int], corner: tuple[int, int], width: int | None
) -> bytes:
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
    return b"".join([*before, between, *after])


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
    upper, lower, top, bottom = rows
    if upper != top or lower != bottom:
        columns = map(xor, _clipped(cuts[1:], rows), [0] * solid + _clipped(holes, rows))
        return [column.to_bytes(size, "little") for column in columns]
    start, end, half = 1 << top, 1 << bottom, (bottom - top + 1) // 2
    result, last_cut, last_hole = [], -1, -1
    for cut, hole in zip(cuts[1:], [half] * solid + holes, strict=True):
        # Where the curve is flat, neighbours are alike.
        if cut != last_cut or hole != last_hole:
            last_cut, last_hole = cut, hole
            inside = (end >> hole) - (start << hole) if hole < half else 0
            column = ((end >> cut) - (start << cut) - inside).to_bytes(size, "little")
        result.append(column)
    return result


# The same corner comes back in a bar that grows, in a moving selection and in every arc of a dial.
_kept_columns = lru_cache(maxsize=64)(_columns)


def _clipped(cuts: Sequence[int], rows: Area) -> list[int]:
    """The rows in sight that are left when each cut is taken from the top and the bottom."""
    upper, lower, top, bottom = rows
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
) -> bytes:
    """`sweep` degrees of an ellipse, clockwise from `start`: an arc, or with `radii` a pie."""
    left, top, right, bottom = area
    is_kept = (right - left) * ((bottom - top) // BAND + 2) <= _KEPT_WORDS
    return (_kept_sector if is_kept else _sector)(area, box, start, sweep, width, radii)


def _sector(
    area: Area,
    box: tuple[int, int, int, int],
    start: float,
    sweep: float,
    width: int | None,
    radii: bool,
) -> bytes:
    first, last = math.radians(start), math.radians(start + sweep)
    cos0, sin0 = round(math.cos(first) * _UNIT), round(math.sin(first) * _UNIT)
    cos1, sin1 = round(math.cos(last) * _UNIT), round(math.sin(last) * _UNIT)
    after, before = _half_plane(area, box, -sin0, cos0, 0), _half_plane(area, box, sin1, -cos1, 0)
    inside = after & before if sweep < 180 else after | before
    if sweep < 1 or 179 < sweep < 180:
        # Where the radii are nearly in line, a sliver would show on the far side of the centre too.
        inside &= _half_plane(area, box, cos0 + cos1, sin0 + sin1, 0)
    columns = rounded(area, box, box[2:], width)
    cover = from_bytes(columns, "little") & inside
    if radii:
        edges = _radius(area, box, cos0, sin0, 1, width or 1, inside)
        edges |= _radius(area, box, cos1, sin1, -1, width or 1, inside)
        disc = columns if width is None else rounded(area, box, box[2:], None)
        cover |= from_bytes(disc, "little") & edges
    return cover.to_bytes(len(columns), "little")


# A dial comes back to the same angles.
_kept_sector = lru_cache(maxsize=256)(_sector)


def _radius(
    area: Area,
    box: tuple[int, int, int, int],
    cos: int,
    sin: int,
    side: int,
    width: int,
    inside: int,
) -> int:
    """A radius as a thin line, thickened to `width` on the `side` where the sector's `inside` is.

    Distances along it and inward from it are in half pixels times `_UNIT`.
    """
    along = partial(_half_plane, area, box, cos, sin)
    inward = partial(_half_plane, area, box, -sin * side, cos * side)
    half, more = max(abs(cos), abs(sin)), 2 * _UNIT * (width - 1)
    edge = along(0) & ~inward(half + 1)
    if more:
        edge |= inside & along(-more) & ~inward(half + more + 1)
    return edge & inward(1 - half)


def _half_plane(
    area: Area, box: tuple[int, int, int, int], per_x: int, per_y: int, least: int
) -> int:
    """Where `per_x * x + per_y * y >= least`, in half pixels from the centre of `box`.

    The result has the bits of all the area's columns, the left one lowest.
    """
    left, top, right, bottom = area
    x, y, wide, high = box
    origin = top - top % BAND
    size = 8 * ((bottom - origin + BAND - 1) // BAND)
    spare = per_x * (2 * (left - x) + 1 - wide) + per_y * (2 * (origin - y) + 1 - high) - least
    if not per_y:
        # Stretched so that each column's edge is above or below all of its rows.
        return _above((spare + 1) * 8 * size, per_x * 16 * size, 1, right - left, size)
    unit = 2 * abs(per_y)
    if per_y < 0:
        return _above(spare + unit, 2 * per_x, unit, right - left, size)
    return ~_above(unit - 1 - spare, -2 * per_x, unit, right - left, size)


def _above(first: int, step: int, unit: int, count: int, size: int) -> int:
    """`count` columns of `size` bytes. The nth is set above row `(first + n * step) // unit`."""
    if not step:
        row = min(max(first // unit, 0), 8 * size)
        return from_bytes(((1 << row) - 1).to_bytes(size, "little") * count, "little")
    edges = range(first, first + step * count, step)[:: 1 if step > 0 else -1]
    # Only the columns in which the edge is in sight need working out.
    start, stop = bisect_left(edges, unit), bisect_left(edges, 8 * size * unit)
    crossed = [((1 << edge // unit) - 1).to_bytes(size, "little") for edge in edges[start:stop]]
    columns = [bytes(size * start), *crossed, b"\xff" * (size * (count - stop))]
    return from_bytes(b"".join(columns if step > 0 else columns[::-1]), "little")
