"""Colour emoji fonts whose glyphs are PNG pictures, in a CBDT or sbix table.

FreeType is of no use here: it cannot scale them, and its wheels are built without PNG.
"""

from __future__ import annotations

import copy
import io
import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image

from monogfx.bitmap import Bitmap
from monogfx.errors import FontError
from monogfx.fonts.face import Glyph
from monogfx.fonts.limits import MAX_GLYPH

if TYPE_CHECKING:
    from numpy.typing import NDArray

_DEFAULT_HEIGHT = 12
# On a scale of 0 to 1: a dark and a light picture, and how far a detail is from the usual shade.
_DARK, _LIGHT, _DETAIL = 0.5, 0.72, 0.17


class EmojiFace:
    """Pictures that fill the line's height, as outlines with their dark parts filled.

    Unless it was given a size, it `adapts`: as a fallback it takes the main face's height.
    """

    def __init__(self, content: bytes, name: str, size: float | None, index: int) -> None:
        self.name = name
        self.adapts = size is None
        height = round(size or _DEFAULT_HEIGHT)
        self.descent = height // 6
        self.ascent = height - self.descent
        # fontTools parses on first use, which two threads must not do at once.
        self._parsing = threading.Lock()
        try:
            font = TTFont(io.BytesIO(content), fontNumber=index, lazy=True)
            self._names: dict[int, str] = dict(font.getBestCmap())
            self._pictures = _largest_strike(font)
        except Exception as cause:  # fontTools meets damage with whatever error comes first
            raise FontError(
                f"its colour pictures cannot be read ({cause}); fetch it again"
            ) from cause

    def fitted(self, ascent: int, descent: int) -> EmojiFace:
        """The same pictures for a line with so many rows above and below the baseline."""
        face = copy.copy(self)
        face.ascent, face.descent = ascent, descent
        return face

    def glyph(self, character: str) -> Glyph | None:
        """Draw one character, or give None where the face lacks it."""
        return self.find(ord(character))

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        return (chr(code) for code, name in self._names.items() if name in self._pictures)

    def names(self) -> Iterable[str]:
        """The name of each glyph."""
        return self._pictures

    def find(self, key: str | int) -> Glyph | None:
        """The glyph with this name or code point, or None."""
        entry = self._pictures.get(self._names.get(key, "") if isinstance(key, int) else key)
        if entry is None:
            return None
        try:
            with self._parsing:
                picture = Image.open(io.BytesIO(entry.imageData))
            if max(picture.size) > MAX_GLYPH:
                return None
            pixels = _line_art(picture.convert("RGBA"), self.ascent + self.descent)
        except Exception:  # like any other damaged glyph, it counts as missing
            return None
        return Glyph(Bitmap.from_array(pixels), 0, self.ascent, pixels.shape[1] + 1)


def _largest_strike(font: TTFont) -> dict[str, Any]:
    """For each glyph's name, an object with its `imageData`."""
    if "sbix" in font:
        strikes = font["sbix"].strikes
        return {name: g for name, g in strikes[max(strikes)].glyphs.items() if g.imageData}
    sizes = [strike.bitmapSizeTable.ppemY for strike in font["CBLC"].strikes]
    return dict(font["CBDT"].strikeData[sizes.index(max(sizes))])


def _line_art(picture: Image.Image, height: int) -> NDArray[np.bool_]:
    # The clear margin would take rows that a small line cannot spare, but a small dot stays small.
    least = 0.85 * picture.height
    picture = picture.crop(picture.getchannel("A").getbbox())
    scale = height / max(picture.height, least)
    size = max(round(picture.width * scale), 1), max(round(picture.height * scale), 1)
    shade, alpha = np.moveaxis(
        np.asarray(picture.convert("LA").resize(size, Image.Resampling.BOX)) / 255, 2, 0
    )
    solid = alpha >= min(0.45, alpha.max())
    around = np.pad(solid, 1)
    inside = solid & around[:-2, 1:-1] & around[2:, 1:-1] & around[1:-1, :-2] & around[1:-1, 2:]
    usual = float(np.median(shade[solid]))
    # A dark picture is filled but for its light details; a light one shows its dark details.
    darker, lighter = shade < usual - _DETAIL, shade > usual + _DETAIL
    # A sign in white on a coloured ground counts as a dark picture.
    sign = usual < _LIGHT and (lighter & inside).sum() > (darker & inside).sum()
    dark = ~lighter if usual < _DARK or sign else darker
    above = (height - size[1]) // 2
    return np.pad(solid & (dark | ~inside), ((above, height - size[1] - above), (0, 0)))
