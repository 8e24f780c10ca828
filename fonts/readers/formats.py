"""Tells a font file's format by its content, and hands it to the right reader."""

import codecs
import os
import re
import zlib

from monogfx.errors import FontError, printable
from monogfx.files import decode_text, read_bytes
from monogfx.fonts import limits
from monogfx.fonts.face import Face
from monogfx.fonts.readers.charsets import named_charset

_SFNT = (b"\0\1\0\0", b"OTTO", b"true", b"ttcf", b"wOFF", b"wOF2")
# PCF, FON, a bare FNT of version 2 or 3, and Type 1 as binary or text.
_OTHER_FREETYPE = (b"\1fcp", b"MZ", b"\x80\1", b"%!PS-AdobeFont", b"%!FontType1")
_WIDE_TEXT = re.compile(rb"\xff\xfe|\xfe\xff|\0\0\xfe\xff|\0{0,3}(?:[\t-~]\0(?:\0\0)?){4}")
_BDF = re.compile(rb"^[ \t]*STARTFONT\b", re.MULTILINE)
_HEX = re.compile(rb"^[ \t]*[0-9A-Fa-f]{2,8}:[0-9A-Fa-f]{8}", re.MULTILINE)
_GFX = re.compile(rb"GFX(?:font|glyph)\b")
# A web page or rich text that shows a font's source.
_PAGE = re.compile(rb"\s*<|\{\\rtf")
_LOOK_AHEAD = 2**16


def read_face(
    path: str, *, size: float | None, hinting: str, index: int | None, charset: str | None
) -> Face:
    """The face in a font file. An error names the file and the cause."""
    chosen = None if charset is None else named_charset(charset)
    try:
        content = read_bytes(path, limit=limits.MAX_FILE_BYTES, error=FontError)
    except FontError as error:
        raise FontError(printable(str(error))) from error
    name = os.path.basename(path)
    try:
        if content.startswith(b"\x1f\x8b"):
            content = _gunzip(content)
        if content.startswith(_SFNT + _OTHER_FREETYPE) or _is_windows_fnt(content):
            from monogfx.fonts.readers.sfnt import has_colour_pictures, unwrap_sfnt

            if content.startswith(_SFNT) and has_colour_pictures(content := unwrap_sfnt(content)):
                from monogfx.fonts.readers.emoji import EmojiFace

                return EmojiFace(content, name, size, index or 0)
            from monogfx.fonts.readers.outlines import read_with_freetype

            return read_with_freetype(content, name, size, hinting, index, chosen)
        face: Face
        if content.startswith((b"\x36\x04", b"\x72\xb5\x4a\x86")):
            from monogfx.fonts.readers.psf import read_psf

            face = read_psf(content, name, chosen)
        elif _BDF.search(text := _as_text(content, path), 0, _LOOK_AHEAD):
            from monogfx.fonts.readers.bdf import BdfFace

            face = BdfFace(text, name, chosen)
        elif _HEX.search(text, 0, _LOOK_AHEAD):
            from monogfx.fonts.readers.hex import read_hex

            face = read_hex(text, name, chosen)
        elif _GFX.search(text) and not _PAGE.match(text):
            from monogfx.fonts.readers.gfx import GfxFace

            return GfxFace(text.decode("latin-1"), name, index or 0, chosen)
        else:
            from monogfx.fonts.readers.foreign import why_not_a_font

            raise FontError(why_not_a_font(content, text))
        if index:
            raise FontError(f"holds one font, so it has no index {index}; leave the index out")
    except FontError as error:
        raise FontError(printable(f"{path}: {error}")) from error
    return face


def _gunzip(content: bytes) -> bytes:
    import gzip
    import io

    limit = limits.MAX_UNPACKED_BYTES
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            # Counting first keeps a small file that unpacks to gigabytes out of memory.
            size, first = 0, b""
            while piece := file.read(2**22):
                first = first or piece
                size += len(piece)
                if size > limit:
                    raise FontError(f"unpacks to more than the limit of {limit / 2**20:g} MiB")
            if size == len(first):
                return first
            file.seek(0)
            return file.read(size)
    except EOFError:
        raise FontError("the gzip data is truncated; fetch the file again") from None
    except (OSError, zlib.error) as cause:
        raise FontError(f"the gzip data is damaged ({cause}); fetch the file again") from None


def _is_windows_fnt(content: bytes) -> bool:
    # Its only mark is the version, so the stated length and the type (raster) must be likely too.
    length = int.from_bytes(content[2:6], "little")
    return (
        content.startswith((b"\0\2", b"\0\3"))
        and 118 < length < 2**24
        and content[66:68] == b"\0\0"
    )


def _as_text(content: bytes, path: str) -> bytes:
    """A text format as bytes with plain line ends. Comments may be in any 8-bit encoding."""
    if _WIDE_TEXT.match(content):
        content = decode_text(content, path).encode(errors="replace")
    content = content.removeprefix(codecs.BOM_UTF8).rstrip(b"\x1a")
    if not content.isascii():
        # Text copied from a web page has no-break and zero-width spaces, in UTF-8 or Windows-1252.
        content = re.sub(
            rb"\xc2\xa0|\xe2\x80[\x8b\xaf]|(?<![\x80-\x9f\xa1-\xff])\xa0", b" ", content
        )
    return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
