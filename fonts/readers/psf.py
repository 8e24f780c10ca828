"""The Linux console's PSF format, versions 1 and 2."""

import struct
import unicodedata
from collections.abc import Iterator

from monogfx.bitmap import Bitmap
from monogfx.errors import FontError
from monogfx.fonts.limits import MAX_GLYPH
from monogfx.fonts.readers.cells import CellFace, unpack_rows
from monogfx.fonts.readers.charsets import UNICODE, Charset, named_charset

_HEADER_2 = struct.Struct("<8x6I")
_MAX_GLYPHS = 0x110000


def read_psf(content: bytes, name: str, charset: Charset | None) -> CellFace:
    """Read the header and the Unicode table. Without a table the charset is the PC's, cp437."""
    first_version = content[0] == 0x36
    if len(content) < (4 if first_version else _HEADER_2.size):
        raise _truncated("header")
    if first_version:
        mode, height = content[2:4]
        start, has_table, count, stride, width = 4, mode & 6, 512 if mode & 1 else 256, height, 8
    else:
        start, flags, count, stride, height, width = _HEADER_2.unpack_from(content)
        has_table = flags & 1
    if max(width, height) > MAX_GLYPH:
        raise FontError(
            f"its glyphs of {width} x {height} are past the limit of {MAX_GLYPH} pixels"
        )
    used = (width + 7) // 8 * height
    if not (0 < used <= stride and 0 < count <= _MAX_GLYPHS):
        raise FontError(
            f"the PSF header is damaged ({count} glyphs of {width} x {height} in {stride} bytes "
            "each); fetch the file again"
        )
    end = start + count * stride
    if end > len(content):
        raise _truncated("glyphs")
    positions: dict[int, int] = {}
    if has_table and charset is None:
        entries = _entries_1(content[end:]) if first_version else _entries_2(content[end:])
        for position in range(count):
            entry = next(entries, None)
            if entry is None:
                raise _truncated("Unicode table")
            # An entry is single characters, then sequences such as a letter with its accent.
            composed = (unicodedata.normalize("NFC", sequence[:8]) for sequence in entry[1:])
            for character in (*entry[0], *(text for text in composed if len(text) == 1)):
                positions.setdefault(ord(character), position)
        charset = UNICODE
    else:
        positions = {position: position for position in range(count)}

    def cell(code: int) -> Bitmap:
        offset = start + positions[code] * stride
        return unpack_rows(content[offset : offset + used], width, height)

    return CellFace(name, height, positions, cell, charset or named_charset("cp437"))


def _entries_1(table: bytes) -> Iterator[list[str]]:
    text = table[: len(table) & ~1].decode("utf-16-le", "ignore")
    return (entry.split("\ufffe") for entry in text.split("\uffff", 512)[:-1])


def _entries_2(table: bytes) -> Iterator[list[str]]:
    for entry in table.split(b"\xff", _MAX_GLYPHS)[:-1]:
        yield [part.decode("utf-8", "ignore") for part in entry.split(b"\xfe")]


def _truncated(part: str) -> FontError:
    return FontError(f"is truncated in its PSF {part}; fetch the file again")
