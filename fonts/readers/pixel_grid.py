"""Finds the pixels in a font whose outlines are drawn as squares."""

import io
import math
from collections.abc import Iterable
from typing import NamedTuple

from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont

_SIZES = range(4, 65)


class PixelGrid(NamedTuple):
    """The size at which a square is a pixel, and how many pixels the squares lie off the grid."""

    size: float
    x: float
    y: float


def find_grid(content: bytes, index: int, glyphs: Iterable[int]) -> PixelGrid | None:
    """The grid on which the corners of these glyphs lie, if there is one."""
    font = TTFont(io.BytesIO(content), fontNumber=index, lazy=True)
    outlines = font.getGlyphSet()
    pen = DecomposingRecordingPen(outlines)
    for glyph in glyphs:
        outlines[font.getGlyphName(glyph)].draw(pen)
    corners = [point for _, points in pen.value for point in points if point]
    xs, ys = sorted({x for x, _ in corners}), sorted({y for _, y in corners})
    if len(xs) < 3 or len(ys) < 3:
        return None
    em = font["head"].unitsPerEm
    sizes: list[float] = list(_SIZES)
    # Some fonts have an em that is not a whole number of their squares.
    steps = [round(value - values[0]) for values in (xs, ys) for value in values]
    if (square := math.gcd(*steps)) and _SIZES[0] <= em / square <= _SIZES[-1]:
        sizes.insert(0, em / square)
    for size in sizes:
        x, y = _offset(xs, em / size), _offset(ys, em / size)
        if x is not None and y is not None:
            whole = abs(size - round(size)) < 0.1
            return PixelGrid(round(size) if whole else size, x, y)
    return None


def _offset(values: list[float], square: float) -> float | None:
    """How far off the grid the values all lie, in pixels, or None where they disagree."""
    first = values[0] / square
    # Corners are rounded to font units, so two can be a unit further apart than they should.
    tolerance = min(max(1.01 / square, 0.03), 0.1)
    if any(abs(math.remainder(value / square - first, 1)) > tolerance for value in values):
        return None
    offset = first - math.ceil(first - 0.5 - tolerance)
    return offset if abs(offset) > tolerance else 0.0
