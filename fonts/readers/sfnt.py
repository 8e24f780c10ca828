"""The container of TrueType and OpenType: checks that it is whole, and unpacks WOFF and WOFF2."""

import io
import logging
import struct
import zlib

from monogfx.errors import FontError
from monogfx.fonts import limits

# fontTools remarks on harmless oddities, which would otherwise land on standard error.
logging.getLogger("fontTools").addHandler(logging.NullHandler())

_TRUNCATED = "is truncated; fetch the file again"
_MAX_TABLES = 512
_MAX_FONTS = 4096


def unwrap_sfnt(content: bytes) -> bytes:
    """A plain TTF, OTF or TTC whose tables are all there."""
    try:
        if content.startswith(b"wOF"):
            content = _unpack_woff(content)
        _check_whole(content)
    except struct.error:
        raise FontError(_TRUNCATED) from None
    return content


def has_colour_pictures(content: bytes) -> bool:
    """Whether the first font of a plain TTF, OTF or TTC has its glyphs as colour bitmaps."""
    start = int.from_bytes(content[12:16]) if content.startswith(b"ttcf") else 0
    count = min(int.from_bytes(content[start + 4 : start + 6]), _MAX_TABLES)
    tags = {content[at : at + 4] for at in range(start + 12, start + 12 + 16 * count, 16)}
    return b"sbix" in tags or b"CBDT" in tags


def _check_whole(content: bytes) -> None:
    """FreeType passes over tables that were cut off, and then draws nothing."""
    starts: tuple[int, ...] = (0,)
    if content.startswith(b"ttcf"):
        (count,) = struct.unpack_from(">I", content, 8)
        starts = struct.unpack_from(f">{min(count, _MAX_FONTS)}I", content, 12)
    for start in starts:
        (tables,) = struct.unpack_from(">H", content, start + 4)
        for number in range(min(tables, _MAX_TABLES)):
            tag, offset, length = struct.unpack_from(">4s4xII", content, start + 12 + 16 * number)
            # Some writers count padding that they leave out, and a signature is not needed.
            if length and offset + length > len(content) + 3 and tag != b"DSIG":
                table = tag.decode("latin-1").strip()
                raise FontError(f"is truncated in its {table!r} table; fetch the file again")


def _unpack_woff(content: bytes) -> bytes:
    from fontTools.ttLib.sfnt import SFNTReader, SFNTWriter

    flavor, length, tables, unpacked = struct.unpack_from(">4x4sIH2xI", content)
    if length > len(content):
        raise FontError(_TRUNCATED)
    if flavor == b"ttcf":
        raise FontError("is a WOFF2 collection, which is not supported; use the TTC")
    _check_unpacked(unpacked)
    try:
        (_measure_woff if content.startswith(b"wOFF") else _measure_woff2)(content, tables)
        reader = SFNTReader(io.BytesIO(content))
        plain = io.BytesIO()
        tags = list(reader.keys())
        writer = SFNTWriter(plain, len(tags), reader.sfntVersion)
        for tag in tags:
            writer[tag] = reader[tag]
        writer.close()
    except FontError:
        raise
    except Exception as cause:  # fontTools meets damage with whatever error comes first
        raise FontError(f"its WOFF data is damaged ({cause}); fetch the file again") from cause
    return plain.getvalue()


def _measure_woff(content: bytes, tables: int) -> None:
    """Unpack once within the limit, because fontTools does not and a header can lie."""
    total = 0
    for number in range(tables):
        offset, packed, length = struct.unpack_from(">4xIII", content, 44 + 20 * number)
        total += length
        _check_unpacked(total)
        if packed < length:
            stream = content[offset : offset + packed]
            if len(zlib.decompressobj().decompress(stream, length + 1)) != length:
                raise ValueError("a table is not of its stated length")


def _measure_woff2(content: bytes, tables: int) -> None:
    import brotli  # type: ignore[import-untyped]
    from fontTools.ttLib.woff2 import WOFF2DirectoryEntry

    (packed,) = struct.unpack_from(">I", content, 20)
    file = io.BytesIO(content)
    file.seek(48)
    for _ in range(tables):
        WOFF2DirectoryEntry().fromFile(file)
    stream, decompressor, total = file.read(packed), brotli.Decompressor(), 0
    # A few bytes of Brotli can stand for many megabytes, hence the small steps.
    for start in range(0, len(stream), 32):
        total += len(decompressor.process(stream[start : start + 32]))
        _check_unpacked(total)


def _check_unpacked(size: int) -> None:
    if size > (limit := limits.MAX_UNPACKED_BYTES):
        raise FontError(f"unpacks to more than the limit of {limit / 2**20:g} MiB")
