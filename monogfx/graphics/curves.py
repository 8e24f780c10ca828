"""Rounded boxes, ellipses and their sectors.

Each function gives the part of its shape inside `window`, which is counted from the shape's
top left corner. The work depends on the window alone, however large the shape.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from monogfx.bitmap import Bitmap, wrap_words
from monogfx.geometry import Rect
from monogfx.graphics.coordinates import Integers, moved
from monogfx.graphics.words import between

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Directions are integer vectors of this length, so that no side of an edge is left to rounding.
_UNIT = 2**20


def corner_cuts(depths: Integers, corner: tuple[int, int]) -> Integers:
    """The rows that a corner takes from each column, `depths` columns in from the nearer side.

    The corners are the quarters of an ellipse of size `corner`, which has the pixels whose
    centres lie in it, and always its middle rows and columns.
    """
    wide, high = corner
    huge = max(corner) > 2**12 or depths.dtype == object
    # Counted in half pixels from the ellipse's centre.
    across = np.maximum(wide - 1 - 2 * np.maximum(depths.astype(object) if huge else depths, 0), 0)
    square = high * high * (wide * wide - across * across)
    root = np.frompyfunc(math.isqrt, 1, 1)(square) if huge else np.sqrt(square).astype(np.int64)
    cuts = (high - root // wide) // 2
    if corner == (3, 3):
        # All nine centres are inside, and a square does not pass for a circle.
        cuts += 1
    result: Integers = np.where(across > 1, np.minimum(cuts, (high - 1) // 2), 0 * cuts)
    return result


def rounded(
    window: Rect, size: tuple[int, int], corner: tuple[int, int], width: int | None
) -> Bitmap:
    """A box with elliptic corners: filled if `width` is None, else outlined inward."""
    wide, high = size
    columns = moved(np.arange(-1, window.width + 1), window.x)
    if max(size) > 2**28:
        columns = columns.astype(object)
    depths = np.minimum(columns, wide - 1 - columns)
    beside = corner_cuts(depths, corner)
    cuts, depths = beside[1:-1], depths[1:-1]
    words = between(cuts - window.y, high - window.y - cuts, window.height)
    if width is not None and 2 * width < min(size):
        # Keeping every pixel that touches the outside closes the outline, with no doubled steps.
        hole = np.maximum(cuts + 1, np.maximum(beside[:-2], beside[2:]))
        if width > 1:
            inner = max(corner[0] - 2 * width, 1), max(corner[1] - 2 * width, 1)
            hole = np.maximum(hole, width + corner_cuts(depths - width, inner))
        hollow = between(hole - window.y, high - window.y - hole, window.height)
        words ^= hollow * (depths >= width)
    return wrap_words(words, window.height)


def sector(
    window: Rect, size: tuple[int, int], start: float, sweep: float, width: int | None, radii: bool
) -> Bitmap:
    """`sweep` degrees of an ellipse, clockwise from `start`: an arc, or with `radii` a pie."""
    first, last = _Ray(window, size, start, 1), _Ray(window, size, start + sweep, -1)
    if sweep < 180:
        # Without the last term, a sliver would show on the far side of the centre too.
        inside = (first.inward >= 0) & (last.inward >= 0) & (first.along + last.along >= 0)
    else:
        inside = (first.inward >= 0) | (last.inward >= 0)
    pixels = rounded(window, size, size, width).to_array() & inside
    if radii:
        edges = first.edge(width or 1, inside) | last.edge(width or 1, inside)
        pixels |= edges & rounded(window, size, size, None).to_array()
    return Bitmap.from_array(pixels)


class _Ray:
    """Each pixel's distance along a radius and inward from it, in half pixels times `_UNIT`."""

    def __init__(self, window: Rect, size: tuple[int, int], degrees: float, side: int) -> None:
        cos = round(math.cos(math.radians(degrees)) * _UNIT)
        sin = round(math.sin(math.radians(degrees)) * _UNIT)
        self.half_pixel = max(abs(cos), abs(sin))
        self.along = _ramp(window, size, cos, sin)
        self.inward = _ramp(window, size, -sin * side, cos * side)

    def edge(self, width: int, inside: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """The radius as a thin line, thickened to `width` on the sector's side."""
        half, more = self.half_pixel, min(2 * _UNIT * (width - 1), 2**60)
        near = (self.inward > -half) & (self.inward <= half + more)
        thin = (self.inward <= half) & (self.along >= 0)
        return near & (thin | inside & (self.along >= -more))


def _ramp(window: Rect, size: tuple[int, int], per_x: int, per_y: int) -> NDArray[np.int64]:
    corner = per_x * (2 * window.x + 1 - size[0]) + per_y * (2 * window.y + 1 - size[1])
    # So far from zero, only the sign matters.
    corner = max(-(2**61), min(corner, 2**61))
    rows = np.arange(window.height, dtype=np.int64)[:, None] * (2 * per_y) + corner
    return rows + np.arange(window.width, dtype=np.int64) * (2 * per_x)
