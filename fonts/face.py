"""What every source of glyphs gives to text layout."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from monogfx.bitmap import Bitmap


class Glyph(NamedTuple):
    """A character's ink: its left edge is `left` past the pen, its top `top` above the baseline."""

    bitmap: Bitmap
    left: int
    top: int
    advance: int


class Face(Protocol):
    """One typeface at one size, before any layout."""

    name: str
    ascent: int
    descent: int

    def glyph(self, character: str) -> Glyph | None:
        """Decode one character, or give None where the face lacks it. The caller caches."""

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""

    def names(self) -> Iterable[str]:
        """The name of each glyph, where the format has names."""

    def find(self, key: str | int) -> Glyph | None:
        """The glyph with exactly this name, or this code in the font's own charset, or None."""
