"""Maps between Unicode and the codes by which a font numbers its glyphs."""

import codecs
import contextlib
import re
from typing import Protocol

from monogfx.errors import ArgumentError, FontError


class Charset(Protocol):
    """A numbering of characters."""

    def code(self, character: str) -> int | None:
        """The character's number, or None where it has none."""

    def character(self, code: int) -> str | None:
        """The character with that number, or None."""


class Unicode:
    """Codes are code points. Fonts with a private numbering are addressed this way too."""

    def code(self, character: str) -> int | None:
        """The code point."""
        return ord(character)

    def character(self, code: int) -> str | None:
        """The character at a code point."""
        return chr(code) if 0 <= code < 0xD800 or 0xE000 <= code <= 0x10FFFF else None


class Table:
    """A charset of single bytes. Glyphs that a font adds above 255 are taken as Unicode."""

    def __init__(self, characters: dict[int, str]) -> None:
        self._characters = characters
        self._codes = {character: code for code, character in characters.items()}

    def code(self, character: str) -> int | None:
        """The character's byte."""
        return self._codes.get(character, ord(character) if character > "\xff" else None)

    def character(self, code: int) -> str | None:
        """The character of a byte."""
        return self._characters.get(code) if code < 256 else UNICODE.character(code)


class MultiByte:
    """A charset whose code is a codec's bytes read as one number, such as Big5."""

    def __init__(self, codec: str) -> None:
        self._codec = codec

    def code(self, character: str) -> int | None:
        """The character's bytes as a number."""
        encoded = character.encode(self._codec, "ignore")
        return int.from_bytes(encoded) if 1 <= len(encoded) <= 2 else None

    def character(self, code: int) -> str | None:
        """The character that those bytes spell."""
        if not 0 <= code <= 0xFFFF:
            return None
        return _decode(code.to_bytes(1 if code < 256 else 2), self._codec)


class Grid:
    """A set of 94 rows of 94 cells, such as JIS X 0208, by way of its EUC codec."""

    def __init__(self, codec: str, *, prefix: bytes = b"", high: bool = False) -> None:
        self._codec = codec
        self._prefix = prefix
        self._high_bits = 0x8080 if high else 0

    def code(self, character: str) -> int | None:
        """The character's row and cell."""
        encoded = character.encode(self._codec, "ignore")
        pair = encoded.removeprefix(self._prefix)
        if len(encoded) != len(self._prefix) + 2 or len(pair) != 2 or pair[0] < 0xA1:
            return None
        return int.from_bytes(pair) & 0x7F7F | self._high_bits

    def character(self, code: int) -> str | None:
        """The character in a row and cell."""
        if not 0x2121 <= code <= 0xFFFF or code & 0x8080 != self._high_bits:
            return None
        return _decode(self._prefix + (code | 0x8080).to_bytes(2), self._codec)


UNICODE = Unicode()

# X11 charset names, in lower case without punctuation, by how they start.
_GRIDS = {
    "jisx0208": ("euc_jp", b""),
    "jisc6226": ("euc_jp", b""),
    "jisx0212": ("euc_jp", b"\x8f"),
    "jisx0213": ("euc_jis_2004", b""),
    "gb2312": ("gb2312", b""),
    "ksc5601": ("euc_kr", b""),
    "ksx1001": ("euc_kr", b""),
}
_CODECS = {
    "ksc560119923": "johab",
    "big5hkscs": "big5hkscs",
    "big5": "cp950",
    "gbk": "gbk",
    "gb18030": "gbk",
    "koi8ru": "koi8_u",
    "koi8u": "koi8_u",
    "koi8": "koi8_r",
    "tis620": "tis_620",
    "appleroman": "mac_roman",
    "applecyrillic": "mac_cyrillic",
    "applecenteuro": "mac_latin2",
    "paratypept154": "ptcp154",
    # The name that Cronyx's fonts, and so u8g2's, give to the Russian Windows code page.
    "rawin": "cp1251",
    "microsoftansi": "cp1252",
    "microsoftwin31": "cp1252",
    "microsoftoem": "cp437",
    "microsoftrussian": "cp1251",
    "windowsansi": "cp1252",
    "windowsoem": "cp437",
    "windowsrussian": "cp1251",
    "windowscyrillic": "cp1251",
}
_CODE_PAGE = re.compile(
    r"(?:microsoft|ibm|windows|msdos|dos|misc|ansi|oem)?(?:cp|win|codepage)?(12\d\d|\d{3,4}?)[01]?"
)
_NO_CODEC = ("cns11643", "gb12345")
_MULTI_BYTE = ("johab", "big5", "cp932", "cp949", "cp950", "gb", "euc", "shift_jis")


def declared_charset(name: str) -> Charset:
    """The charset that a font names, as `registry-encoding`. An unknown one counts as Unicode."""
    if _plain(name).startswith(_NO_CODEC):
        raise FontError(
            f"its charset {name} has no Unicode mapping here; "
            "use a Unicode font, or the charset 'unicode' to reach the glyphs by their codes"
        )
    return _find(name) or UNICODE


def named_charset(name: str) -> Charset:
    """The charset that a user asks for, by its X11 name or that of a Python codec."""
    charset = _find(name) if isinstance(name, str) else None
    if charset is None:
        raise ArgumentError(
            f"unknown charset {name!r}; use a name such as unicode, cp437, koi8-r or jisx0208"
        )
    return charset


def _find(name: str) -> Charset | None:
    plain = _plain(name)
    if plain.startswith(("iso10646", "unicode", "utf")) or plain in ("iso88591", "latin1", "ascii"):
        return UNICODE
    if plain.startswith("jisx0201"):
        return Table(_bytes_of("shift_jis") | {0x5C: "¥", 0x7E: "‾"})
    if plain == "adobestandard":
        return _adobe_standard()
    for start, codec in _CODECS.items():
        if plain.startswith(start):
            return _of_codec(codec)
    for start, (codec, prefix) in _GRIDS.items():
        if plain.startswith(start):
            if start == "jisx0213":
                return Grid(codec, prefix=b"\x8f" if name.endswith("-2") else b"")
            return Grid(codec, prefix=prefix, high=name.endswith("-1"))
    if page := _CODE_PAGE.fullmatch(plain):
        return _of_codec(f"cp{page[1]}")
    # X11 names always have a second part, even where it says nothing: "KOI8-T" but "cp1125-0".
    return _of_codec(name) or _of_codec(re.sub(r"-[01]?$", "", name))


def _of_codec(codec: str) -> Charset | None:
    # Some codecs turn bytes into bytes, or refuse to skip what they cannot encode.
    with contextlib.suppress(LookupError, ValueError):
        codec = codecs.lookup(codec).name
        if "\\u" not in "\u0100".encode(codec, "ignore").decode("latin-1"):
            return MultiByte(codec) if codec.startswith(_MULTI_BYTE) else Table(_bytes_of(codec))
    return None


def _adobe_standard() -> Charset:
    from fontTools.agl import toUnicode
    from fontTools.encodings.StandardEncoding import StandardEncoding

    named = {code: toUnicode(glyph) for code, glyph in enumerate(StandardEncoding)}
    return Table({code: character for code, character in named.items() if len(character) == 1})


def _bytes_of(codec: str) -> dict[int, str]:
    decoded = {code: _decode(bytes([code]), codec) for code in range(256)}
    return {code: character for code, character in decoded.items() if character}


def _decode(encoded: bytes, codec: str) -> str | None:
    try:
        text = encoded.decode(codec)
    except UnicodeError:
        return None
    return text if len(text) == 1 else None


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))
