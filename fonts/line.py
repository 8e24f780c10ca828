"""A drawn line of text, and the glyphs that it is put together from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts.face import Face, Glyph

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Line(NamedTuple):
    """Drawn text. Its bitmap goes at (pen x + `left`, baseline y - `top`)."""

    bitmap: Bitmap
    left: int
    top: int
    advance: int


class Shape:
    """A glyph cropped to its ink and unpacked, with the face that it came from."""

    __slots__ = ("advance", "face", "height", "left", "pixels", "top", "width")

    def __init__(self, glyph: Glyph, face: Face | None = None) -> None:
        pixels = glyph.bitmap.to_array()
        rows, columns = np.flatnonzero(pixels.any(axis=1)), np.flatnonzero(pixels.any(axis=0))
        self.left = self.top = 0
        if len(rows):
            self.left, self.top = glyph.left + int(columns[0]), glyph.top - int(rows[0])
            pixels = pixels[rows[0] : rows[-1] + 1, columns[0] : columns[-1] + 1]
        else:
            pixels = pixels[:0, :0]
        self.pixels: NDArray[np.bool_] = pixels.copy()
        self.height, self.width = pixels.shape
        self.advance = glyph.advance
        self.face = face


# A shape, its left edge past the start of the line, and its top above the baseline.
Placed = tuple[Shape, int, int]


def compose(placed: Sequence[Placed], width: int, ascent: int, descent: int) -> Line:
    """Draw shapes into the line's box, which grows wherever ink stands out of it."""
    left, right, top, bottom = 0, max(width, 0), ascent, -descent
    for shape, x, y in placed:
        if x < left:
            left = x
        if x + shape.width > right:
            right = x + shape.width
        if y > top:
            top = y
        if y - shape.height < bottom:
            bottom = y - shape.height
    pixels = np.zeros((top - bottom, right - left), np.bool_)
    for shape, x, y in placed:
        row, column = top - y, x - left
        area = pixels[row : row + shape.height, column : column + shape.width]
        area |= shape.pixels
    return Line(Bitmap.from_array(pixels), left, top, width)
