"""What FreeType does not tell about a PCF file: whether it is whole, and its glyphs' names."""

import struct
from collections.abc import Iterator

from monogfx.errors import FontError

MARK = b"\1fcp"
_GLYPH_NAMES = 1 << 7
_BIG_ENDIAN = 1 << 2


def check_whole(content: bytes) -> None:
    """FreeType's word for a PCF that was cut short is "unknown file format"."""
    if any(start >= len(content) for _, start in _tables(content)):
        raise FontError("is truncated; fetch the file again")


def glyph_names(content: bytes) -> list[str]:
    """The names in the order of the file's glyphs; none where that table is absent or damaged."""
    start = dict(_tables(content)).get(_GLYPH_NAMES)
    if start is None:
        return []
    order = ">" if content[start] & _BIG_ENDIAN else "<"
    try:
        (count,) = struct.unpack_from(f"{order}I", content, start + 4)
        offsets = struct.unpack_from(f"{order}{count}I", content, start + 8)
    except struct.error:
        return []
    strings = start + 12 + 4 * count
    names = (content[strings + at : strings + at + 256].partition(b"\0")[0] for at in offsets)
    return [name.decode("latin-1") for name in names]


def _tables(content: bytes) -> Iterator[tuple[int, int]]:
    """Each table's type and start."""
    count = min(int.from_bytes(content[4:8], "little"), 64)
    directory = content[8 : 8 + 16 * count]
    if len(directory) != 16 * count:
        raise FontError("is truncated; fetch the file again")
    return struct.iter_unpack("<I8xI", directory)
