"""Unifont's hex format: a line for each glyph, with its code point and its rows."""

import binascii
import re
from collections import Counter

from monogfx.bitmap import Bitmap
from monogfx.errors import FontError
from monogfx.fonts.limits import MAX_GLYPH
from monogfx.fonts.readers.cells import CellFace, unpack_rows
from monogfx.fonts.readers.charsets import UNICODE, Charset

_LINE = re.compile(
    rb"^[ \t]*(?:([0-9A-Fa-f]{1,8}):([0-9A-Fa-f]++)[ \t]*+(?:#.*)?$|(?![#%;])(\S))", re.MULTILINE
)


def read_hex(text: bytes, name: str, charset: Charset | None) -> CellFace:
    """Index the lines; a glyph's digits are decoded when it is first drawn."""
    glyphs: dict[int, bytes] = {}
    for match in _LINE.finditer(text):
        code, digits, stray = match.groups()
        if stray:
            raise FontError(
                f"line {_line_number(text, match.start())} is not CODE:BITMAP in hexadecimal; "
                "the file is truncated or damaged"
            )
        glyphs[int(code, 16)] = digits
    lengths = Counter(map(len, glyphs.values()))
    height = _height(lengths)
    for length in lengths:
        if length * 4 // height > MAX_GLYPH or height > MAX_GLYPH:
            raise FontError(f"has a glyph larger than the limit of {MAX_GLYPH} pixels")
        if length % (2 * height):
            line = next(m for m in _LINE.finditer(text) if len(m[2]) == length)
            raise FontError(
                f"line {_line_number(text, line.start())} has {length} digits, which do not make "
                f"{height} rows; the file is truncated or damaged"
            )

    def cell(code: int) -> Bitmap:
        return unpack_rows(binascii.a2b_hex(glyphs[code]), len(glyphs[code]) * 4 // height, height)

    return CellFace(name, height, glyphs, cell, charset or UNICODE)


def _height(lengths: Counter[int]) -> int:
    """The format means 16 rows, but is also used for other heights, which only lengths betray."""
    if not lengths:
        raise FontError("has no glyphs; fetch the font again")
    if 256 in lengths and min(lengths) >= 128:
        return 32
    usual = lengths.most_common(1)[0][0]
    return 16 if usual % 32 == 0 else max(usual // 2, 1)


def _line_number(text: bytes, offset: int) -> int:
    return text.count(b"\n", 0, offset) + 1
