"""Faces that FreeType draws: hinted outlines, and the bitmap formats PCF, OTB and FON."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from monogfx.errors import FontError
from monogfx.fonts.cache import Cache
from monogfx.fonts.face import Glyph
from monogfx.fonts.limits import MAX_GLYPH, glyph_fits
from monogfx.fonts.line import Shape
from monogfx.fonts.readers import pcf
from monogfx.fonts.readers.charsets import Charset
from monogfx.fonts.readers.freetype_file import FreeTypeFile

if TYPE_CHECKING:
    from monogfx.fonts.readers.kerning import Kerning
    from monogfx.fonts.readers.pixel_grid import PixelGrid

DEFAULT_SIZE = 12
# Plain letters and digits: accents and symbols of pixel fonts often stray from the grid.
_GRID_SAMPLE = "HOSMWRaegmos0248"
_PAIR_BUDGET = 4 * 2**20


class FreeTypeFace:
    """A font at one size."""

    def __init__(
        self,
        file: FreeTypeFile,
        name: str,
        charset: Charset,
        size: float,
        hinting: str,
        shift: tuple[float, float] = (0, 0),
    ) -> None:
        self.name = name
        self.pixel_size = size
        self.file = file
        self._charset = charset
        self._hinting = hinting
        self.ascent, self.descent = file.set_size(size, shift)
        if self.ascent <= 0:
            glyphs = map(self.glyph, list(self.characters())[:256])
            inks = [Shape(glyph) for glyph in glyphs if glyph]
            self.ascent = max([1, *(ink.top for ink in inks)])
            self.descent = max([0, *(ink.height - ink.top for ink in inks)])
        if not glyph_fits(self.ascent + self.descent):
            raise FontError(f"its lines are higher than the limit of {MAX_GLYPH} pixels")

    def number(self, character: str) -> int:
        """The number of the character's glyph; 0 where there is none."""
        code = self._charset.code(character)
        return 0 if code is None else self.file.number(code)

    def numbered_glyph(self, number: int) -> Glyph | None:
        """Draw a glyph that need not stand for any one character."""
        return self.file.draw(number, self._hinting)

    def glyph(self, character: str) -> Glyph | None:
        """Draw one character, or give None where the face lacks it."""
        number = self.number(character)
        return self.numbered_glyph(number) if number else None

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        return filter(None, map(self._charset.character, self.file.codes()))

    def names(self) -> Iterable[str]:
        """The name of each glyph, also of one that has no code."""
        return self._named

    def find(self, key: str | int) -> Glyph | None:
        """The glyph with this name or code, or None."""
        if isinstance(key, str):
            number = self._named.get(key, 0)
        else:
            number = self.file.number(key) if 0 <= key <= 0x10FFFF else 0
        return self.numbered_glyph(number) if number else None

    @cached_property
    def _named(self) -> dict[str, int]:
        named: dict[str, int] = {}
        # Glyph 0 is the one for missing characters.
        for number, name in enumerate(self.file.names(), 1):
            if name:
                named.setdefault(name, number)
        return named


class OutlineFace(FreeTypeFace):
    """A TrueType or OpenType font, whose tables can also kern and shape."""

    can_shape = True

    def __init__(
        self,
        file: FreeTypeFile,
        name: str,
        charset: Charset,
        size: float | None,
        hinting: str,
        content: bytes,
        index: int,
    ) -> None:
        self.content = content
        self.index = index
        grid = _pixel_grid(file, charset, content, index)
        size = size or (grid.size if grid else DEFAULT_SIZE)
        shift = (0.0, 0.0)
        if grid and size % grid.size == 0:
            # Squares that fall on pixels are exact, and hinting could only move them.
            hinting, shift = "none", (-grid.x * size / grid.size, -grid.y * size / grid.size)
        super().__init__(file, name, charset, size, hinting, shift)
        self._pairs: Cache[str, int] = Cache(_PAIR_BUDGET)
        # fontTools parses on first use, which two threads must not do at once.
        self._parsing = threading.Lock()

    @property
    def kerns(self) -> bool:
        """Whether the font has any kerning."""
        return self._kerning is not None

    def kerning(self, left: str, right: str) -> int:
        """The pixels to add between two characters."""
        pixels = self._pairs.get(left + right)
        if pixels is None:
            units = 0
            with self._parsing, contextlib.suppress(Exception):
                if self._kerning:
                    units = self._kerning.between(self.number(left), self.number(right))
            pixels = round(units * self.pixel_size / self.file.em)
            pixels = self._pairs.keep(left + right, pixels if glyph_fits(pixels) else 0)
        return pixels

    @cached_property
    def _kerning(self) -> Kerning | None:
        # As a table or as a feature of GPOS, the tag must be there; without it, spare the import.
        if b"kern" not in self.content:
            return None
        from monogfx.fonts.readers.kerning import Kerning

        # fontTools meets damage with any error at all, and text is still legible unkerned.
        with contextlib.suppress(Exception):
            return Kerning(self.content, self.index, self.file.glyphs)
        return None


def read_with_freetype(
    content: bytes,
    name: str,
    size: float | None,
    hinting: str,
    index: int | None,
    charset: Charset | None,
) -> FreeTypeFace:
    """Open a font. Of several bitmap sizes, the nearest to `size` is taken."""
    if content.startswith(pcf.MARK):
        pcf.check_whole(content)
    file = FreeTypeFile(content, 0)
    if index:
        if index >= file.fonts:
            raise FontError(f"has no font at index {index}; choose from 0 to {file.fonts - 1}")
        file = FreeTypeFile(content, index)
    elif index is None and size and not file.scalable:
        # A FON holds each size as a font of its own.
        files = [file, *(FreeTypeFile(content, n) for n in range(1, min(file.fonts, 64)))]
        file = min(files, key=lambda f: min((abs(s - size) for s in f.strikes), default=MAX_GLYPH))
    charset = file.choose_charset(charset)
    if file.scalable and file.is_sfnt:
        face = OutlineFace(file, name, charset, size, hinting, content, index or 0)
        if (smile := face.glyph("\N{GRINNING FACE}")) and not Shape(smile).width:
            raise FontError(
                "draws its emoji as coloured layers (COLR or SVG), which monogfx does not read; "
                "use Noto Emoji, or Noto Color Emoji as bitmaps (Debian: fonts-noto-color-emoji)"
            )
        return face
    wanted = size or DEFAULT_SIZE
    if not file.scalable:
        if not file.strikes:
            raise FontError("has neither outlines nor bitmaps; fetch the file again")
        wanted = min(sorted(file.strikes), key=lambda strike: abs(strike - wanted))
    return FreeTypeFace(file, name, charset, wanted, hinting)


def _pixel_grid(
    file: FreeTypeFile, charset: Charset, content: bytes, index: int
) -> PixelGrid | None:
    codes = [code for code in map(charset.code, _GRID_SAMPLE) if code]
    numbers = [number for number in map(file.number, codes) if number]
    numbers = numbers or [file.number(code) for code in list(file.codes())[:32]]
    if not all(map(file.is_angular, numbers)):
        return None
    from monogfx.fonts.readers.pixel_grid import find_grid

    # A font that fontTools stumbles over is simply drawn as any other outlines.
    with contextlib.suppress(Exception):
        return find_grid(content, index, numbers)
    return None
