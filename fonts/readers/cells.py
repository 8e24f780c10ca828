"""Faces whose glyphs are whole character cells, as in console fonts and Unifont."""

from collections.abc import Callable, Collection, Iterable

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts.face import Glyph
from monogfx.fonts.line import Shape
from monogfx.fonts.readers.charsets import Charset


def unpack_rows(rows: bytes, width: int, height: int) -> Bitmap:
    """A bitmap from rows of whole bytes, with the leftmost pixel in the highest bit."""
    packed = np.frombuffer(rows, np.uint8).reshape(height, (width + 7) // 8)
    return Bitmap.from_array(np.unpackbits(packed, axis=1, count=width))


class CellFace:
    """Cells of one height. The formats state no baseline, so it is put under the letter H."""

    def __init__(
        self,
        name: str,
        height: int,
        codes: Collection[int],
        cell: Callable[[int], Bitmap],
        charset: Charset,
    ) -> None:
        self.name = name
        self._codes = codes
        self._cell = cell
        self._charset = charset
        self.ascent = height - height // 8
        letter = self.glyph("H")
        if letter and (ink := Shape(letter)).height:
            self.ascent -= ink.top - ink.height
        self.descent = height - self.ascent

    def glyph(self, character: str) -> Glyph | None:
        """Decode one character, or give None where the face lacks it."""
        code = self._charset.code(character)
        return None if code is None else self.find(code)

    def names(self) -> Iterable[str]:
        """The formats have no names."""
        return ()

    def find(self, key: str | int) -> Glyph | None:
        """The glyph with this code, or None."""
        if not isinstance(key, int) or key not in self._codes:
            return None
        cell = self._cell(key)
        return Glyph(cell, 0, self.ascent, cell.width)

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        return filter(None, map(self._charset.character, self._codes))
