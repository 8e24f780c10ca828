"""Many upright spans in one go, for charts. Rows are counted down from the top of the canvas."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from monogfx.bitmap import BAND
from monogfx.graphics.ink import Ink, Pattern
from monogfx.graphics.raster import SET
from monogfx.graphics.view import View, raster_of
from monogfx.graphics.words import Rows, row_mask, rows_above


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


def draw_spans(
    canvas: View, x: int, tops: Rows, bottoms: Rows, ink: Ink = SET, pattern: Pattern | None = None
) -> None:
    """One span a column from `x` on, from its top up to its bottom. Equal rows draw nothing."""
    raster = raster_of(canvas)
    left, top, right, bottom = area = raster.cut(x, 0, len(tops), canvas.height)
    if left == right:
        return
    origin = top - top % BAND
    bands = (bottom - origin + BAND - 1) // BAND
    seen, down = slice(left - x - raster.x, right - x - raster.x), raster.y - origin
    cover = rows_above(tops[seen] + down, bands) ^ rows_above(bottoms[seen] + down, bands)
    raster.paint(area, cover & row_mask(top, bottom), ink, pattern)


def trace_spans(rows: Rows) -> tuple[Rows, Rows]:
    """The tops and bottoms of the thin line through one row a column, as `polyline` draws it."""
    padded = np.concatenate((rows[:1], rows, rows[-1:]))
    # Two neighbours share the rows between them, and the upper one has the middle row.
    meet = (padded[:-1] + padded[1:] + 2) >> 1
    before, after = meet[:-1], meet[1:]
    tops = np.minimum(np.minimum(before, after), rows)
    return tops, np.maximum(np.maximum(before, after), rows + 1)
