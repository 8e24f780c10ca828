"""Many upright spans in one go, for charts. Rows are counted down from the top of the canvas.

They use Python's integers. After a sleep, that is faster than the dozens of numpy calls.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from operator import add, itemgetter
from typing import NamedTuple

from monogfx.bitmap import BAND
from monogfx.graphics.ink import Ink, Pattern
from monogfx.graphics.raster import SET
from monogfx.graphics.view import View, raster_of
from monogfx.graphics.words import from_bytes

# In place of a row, it leaves a column empty.
GAP = -1


def draw_bars(
    canvas: View, x: int, bars: Sequence[tuple[int, int]], width: int, gap: int, ink: Ink = SET
) -> None:
    """Bars `width` wide and `gap` apart from `x` on, each from its top up to its bottom."""
    raster = raster_of(canvas)
    left, top, right, bottom = area = raster.cut(x, 0, len(bars) * (width + gap), canvas.height)
    if left == right:
        return
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    down, size = raster.y - origin, 8 * bands
    top, bottom = top - raster.y, bottom - raster.y
    columns = []
    for start, end in bars:
        start, end = start if start > top else top, end if end < bottom else bottom
        column = (1 << end + down) - (1 << start + down) if start < end else 0
        columns.append(column.to_bytes(size, "little") * width)
    skipped = left - x - raster.x
    joined = bytes(size * gap).join([*columns, b""])
    raster.paint_columns(area, joined[size * skipped :][: size * (right - left)], ink)


class Trace(NamedTuple):
    """For each column of a line: its first, top, bottom and last row. All are `GAP` at a gap."""

    firsts: Sequence[int]
    tops: Sequence[int]
    bottoms: Sequence[int]
    lasts: Sequence[int]


def draw_trace(canvas: View, x: int, trace: Trace, floor: int = 0) -> None:
    """A thin line from `x` on, and light shade from there down to row `floor`.

    Its rows lie on the canvas. With one row a column, it has the pixels of a `polyline`.
    """
    raster, count = raster_of(canvas), len(trace.tops)
    left, top, right, bottom = area = raster.cut(x, 0, count, canvas.height)
    if left == right:
        return
    origin = top - top % BAND
    tables = _tables(raster.y - origin, canvas.height, top - origin, bottom - origin)
    above, through, halfway, full = tables
    size = len(above[0])
    # Each of these integers holds all columns, as the pixels above some row in each.
    at_tops = itemgetter(*trace.tops, GAP)
    at_bottoms = at_tops if trace.bottoms is trace.tops else itemgetter(*trace.bottoms, GAP)
    upper = from_bytes(b"".join(at_tops(above)), "little")
    lower = from_bytes(b"".join(at_bottoms(through)), "little")
    shown = from_bytes(b"".join(at_tops(full)), "little")
    # Two neighbours share the rows between them, and the upper one has the middle row.
    middles = itemgetter(*map(add, trace.lasts, trace.firsts[1:]), GAP, GAP)(halfway)
    linked = shown & shown >> 8 * size
    meet = from_bytes(b"".join(middles), "little") & linked
    lower |= meet | meet << 8 * size
    beyond = linked ^ meet
    upper ^= upper & (beyond | beyond << 8 * size)
    seen = slice(size * (left - x - raster.x), size * (right - x - raster.x))
    if floor:
        shade = from_bytes(through[floor - 1] * count, "little") & shown & ~lower
        raster.paint_columns(area, shade.to_bytes(size * count, "little")[seen], SET, Pattern.LIGHT)
    raster.paint_columns(area, (lower ^ upper).to_bytes(size * count, "little")[seen], SET)


@lru_cache(maxsize=8)
def _tables(down: int, height: int, top: int, bottom: int) -> tuple[list[bytes], ...]:
    """Columns by row: the pixels above it, those and the row, the same by twice the row, and all.

    Row 0 is pixel `down`, and only those from `top` up to `bottom` are set. `GAP` has none.
    """
    size = 8 * -(-bottom // BAND)
    ends = (min(max(down + row, top), bottom) for row in range(height + 1))
    above = [((1 << end) - (1 << top)).to_bytes(size, "little") for end in ends]
    through = above[1:]
    tables = above[:-1], through, [through[n // 2] for n in range(2 * height)], above[-1:] * height
    return tuple([*table, above[0]] for table in tables)
