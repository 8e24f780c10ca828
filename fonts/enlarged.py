"""A bitmap face at a whole multiple of its size."""

from collections.abc import Iterable

from monogfx.fonts.face import Face, Glyph
from monogfx.fonts.limits import glyph_fits


class EnlargedFace:
    """`face` with every pixel `factor` wide and high."""

    def __init__(self, face: Face, factor: int) -> None:
        self._face = face
        self._factor = factor
        self.name = face.name
        self.ascent = face.ascent * factor
        self.descent = face.descent * factor

    def glyph(self, character: str) -> Glyph | None:
        """The enlarged glyph, or None where the face lacks it."""
        return self._enlarged(self._face.glyph(character))

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        return self._face.characters()

    def names(self) -> Iterable[str]:
        """The name of each glyph."""
        return self._face.names()

    def find(self, key: str | int) -> Glyph | None:
        """The enlarged glyph with this name or code, or None."""
        return self._enlarged(self._face.find(key))

    def _enlarged(self, glyph: Glyph | None) -> Glyph | None:
        if glyph is None:
            return None
        left, top, advance, width, height = (
            measure * self._factor
            for measure in (glyph.left, glyph.top, glyph.advance, *glyph.bitmap.size)
        )
        if not glyph_fits(left, top, advance, width, height):
            return None
        return Glyph(glyph.bitmap.scaled(self._factor), left, top, advance)
