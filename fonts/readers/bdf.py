"""Adobe's BDF format, read as leniently as the files in circulation demand."""

import re
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.errors import FontError
from monogfx.files import repair_lines
from monogfx.fonts.face import Glyph
from monogfx.fonts.limits import MAX_GLYPH, glyph_fits
from monogfx.fonts.line import Shape
from monogfx.fonts.readers.charsets import Charset, declared_charset

# Patterns that start with a literal are searched for many times faster than anchored ones.
_FIRST_GLYPH = re.compile(rb"\n[ \t]*STARTCHAR")
_COMMENT = re.compile(rb"\n[ \t]*COMMENT\b.*")
_ENCODING = re.compile(rb"ENCODING[ \t]+(-?\d{1,9})\b(?:[ \t]+(\d{1,9})\b)?")
_NAME = re.compile(rb"STARTCHAR[ \t]+(\S.*)")
_LARGE_BOX = re.compile(rb"BBX[ \t]+(?:\d{1,3}[ \t]+)?(\d{4,9})")
_BITMAP = re.compile(rb"\n[ \t]*BITMAP")
_NUMBER = re.compile(r"[-+]?\d{1,9}(?:\.\d*)?")
_DIGITS = re.compile(rb"[0-9A-Fa-f]*")


class BdfFace:
    """Only the header is parsed at first. A glyph that proves damaged counts as missing."""

    def __init__(self, text: bytes, name: str, charset: Charset | None) -> None:
        self.name = name
        # A comment may stand anywhere, and may hold any keyword.
        self._text = text = _COMMENT.sub(b"", text) if b"COMMENT" in text else text
        first = _FIRST_GLYPH.search(text)
        if first is None:
            raise FontError("has no glyphs, so it is probably truncated; fetch the file again")
        header = _fields(text[: first.start()])
        self._starts = self._index(first.start())
        self._check(header, first.start())
        self._charset = charset or declared_charset(_charset_name(header))
        self._box = _numbers(header, "FONTBOUNDINGBOX", 4)
        self._advance = _numbers(header, "DWIDTH", 1)
        # Greyscale BDF gives the bits of a pixel as a fourth number after SIZE.
        depth = _numbers(header, "SIZE", 4)[3:] or _numbers(header, "BITS_PER_PIXEL", 1)
        self._depth = depth[0] if depth and depth[0] in (2, 4, 8) else 1
        self.pixel_size = max(_numbers(header, "PIXEL_SIZE", 1), default=0)
        self.ascent, self.descent = self._extent(header)
        if not glyph_fits(self.ascent + self.descent):
            raise FontError(f"its lines are higher than the limit of {MAX_GLYPH} pixels")
        self.cap_height = min(max([0, *_numbers(header, "CAP_HEIGHT", 1)]), self.ascent)

    def glyph(self, character: str) -> Glyph | None:
        """Decode one character, or give None where the face lacks it."""
        code = self._charset.code(character)
        return self._decode(self._starts[code]) if code in self._starts else None

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        return filter(None, map(self._charset.character, self._starts))

    def names(self) -> Iterable[str]:
        """The name of each glyph, also of one that has no code."""
        return self._named

    def find(self, key: str | int) -> Glyph | None:
        """The glyph with this name or code, or None."""
        start = self._starts.get(key) if isinstance(key, int) else self._named.get(key)
        return None if start is None else self._decode(start)

    @cached_property
    def _named(self) -> dict[str, int]:
        named: dict[str, int] = {}
        for match in _NAME.finditer(self._text):
            named.setdefault(
                repair_lines(match[1].decode("utf-8", "surrogateescape")).strip(), match.end()
            )
        return named

    def _index(self, first: int) -> dict[int, int]:
        starts: dict[int, int] = {}
        private: dict[int, int] = {}
        for match in _ENCODING.finditer(self._text, first):
            code = int(match[1])
            if code >= 0:
                starts.setdefault(code, match.start())
            elif match[2]:
                private.setdefault(int(match[2]), match.start())
        return starts or private

    def _check(self, header: dict[str, str], first: int) -> None:
        text = self._text
        last = text.rfind(b"ENDCHAR")
        if text.find(b"ENDFONT", max(last, first)) < 0:
            # Many real fonts lack ENDFONT, so only a broken or absent glyph shows a cut.
            rest = text[last + len(b"ENDCHAR") :].split()
            promised = max(_numbers(header, "CHARS", 1), default=0)
            broken = last < 0 or (
                rest and (b"STARTCHAR" in rest or b"STARTCHAR".startswith(rest[0]))
            )
            if broken or text.count(b"ENDCHAR") < promised:
                raise FontError("is truncated before its last glyph ends; fetch the file again")
        if not self._starts:
            raise FontError("gives none of its glyphs an ENCODING; number them in a font editor")
        if any(int(side) > MAX_GLYPH for side in _LARGE_BOX.findall(text, first)):
            raise FontError(f"has a glyph larger than the limit of {MAX_GLYPH} pixels")

    def _extent(self, header: dict[str, str]) -> tuple[int, int]:
        ascent, descent = _numbers(header, "FONT_ASCENT", 1), _numbers(header, "FONT_DESCENT", 1)
        if ascent and descent and ascent[0] > 0:
            return ascent[0], abs(descent[0])
        # Where these are absent or zero, the bounding box is often as careless. Ink is not.
        starts = list(self._starts.values())
        glyphs = map(self._decode, starts[:: len(starts) // 512 + 1])
        inks = [Shape(glyph) for glyph in glyphs if glyph]
        if not inks:
            raise FontError("has no glyph that can be read; fetch the file again")
        return max(1, *(ink.top for ink in inks)), max(0, *(ink.height - ink.top for ink in inks))

    def _decode(self, start: int) -> Glyph | None:
        text = self._text
        end = text.find(b"STARTCHAR", start)
        record = text[max(text.rfind(b"STARTCHAR", 0, start), 0) : end if end > 0 else None]
        head, *body = _BITMAP.split(record.partition(b"ENDCHAR")[0], 1)
        fields = _fields(head)
        box = _numbers(fields, "BBX", 4) if "BBX" in fields else self._box
        if not box:
            return None
        width, height, left, bottom = box
        (advance,) = _numbers(fields, "DWIDTH", 1) or self._advance or [width + max(left, 0)]
        if width < 0 or height < 0 or not glyph_fits(*box, advance):
            return None
        # Rows may be too short, too long or too few.
        digits = (width * self._depth + 7) // 8 * 2
        rows = [_DIGITS.findall(row)[0] for row in b"".join(body).split(None, height)[:height]]
        packed = b"".join(row[:digits].ljust(digits, b"0") for row in rows)
        data = bytes.fromhex(packed.ljust(digits * height, b"0").decode())
        bits = np.unpackbits(np.frombuffer(data, np.uint8).reshape(height, digits // 2), axis=1)
        pixels = bits[:, : width * self._depth : self._depth]
        return Glyph(Bitmap.from_array(pixels), left, bottom + height, max(advance, 0))


def _fields(text: bytes) -> dict[str, str]:
    fields: dict[str, str] = {}
    for line in text.decode("latin-1").split("\n"):
        keyword, *value = line.split(None, 1) or [""]
        fields.setdefault(keyword, "".join(value).strip().strip('"'))
    return fields


def _numbers(fields: dict[str, str], keyword: str, count: int) -> list[int]:
    """The first `count` numbers after a keyword, or none where there are not so many."""
    numbers = [round(float(n)) for n in _NUMBER.findall(fields.get(keyword, ""))[:count]]
    return numbers if len(numbers) == count else []


def _charset_name(header: dict[str, str]) -> str:
    if registry := header.get("CHARSET_REGISTRY"):
        return f"{registry}-{header.get('CHARSET_ENCODING', '')}"
    # An X logical font description ends in the same two fields.
    name = header.get("FONT", "")
    return "-".join(name.split("-")[-2:]) if name.startswith("-") else ""
