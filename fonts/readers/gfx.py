"""Adafruit GFX fonts: C source with an array of bits, an array of glyphs, and a `GFXfont`."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.errors import FontError
from monogfx.fonts.face import Glyph
from monogfx.fonts.limits import MAX_GLYPH, glyph_fits
from monogfx.fonts.readers.charsets import UNICODE, Charset

_CHARACTER = r"'(?:\\.|[^\\\n])'"
_COMMENT = re.compile(rf"({_CHARACTER})|//.*|/\*(?s:.*?)(?:\*/|\Z)|\\\n")
_DIRECTIVE = re.compile(r"[ \t]*#[ \t]*(\w+)(.*)")
_FONT = re.compile(rf"\bGFXfont\b[^;={{}}]{{0,200}}=\s*\{{((?:{_CHARACTER}|[^{{}}]){{0,1000}})\}}")
_FIELD = re.compile(rf"(?:{_CHARACTER}|[^,])+")
_NUMBER = re.compile(r"([-+]?)\s*(0x[0-9a-f]{1,8}|0?b[01]{1,32}|\d{1,10})[ul]*", re.IGNORECASE)
_CUT = "copy the whole font again"


class GfxFace:
    """One font of a C file. `index` counts the file's fonts from 0."""

    def __init__(self, text: str, name: str, index: int, charset: Charset | None) -> None:
        self.name = name
        self._charset = charset or UNICODE
        source = _preprocessed(text)
        fonts = _FONT.findall(source)
        if not fonts:
            raise FontError(
                f"has no whole `GFXfont NAME = {{...}}`, so it may be truncated; {_CUT}"
            )
        if index >= len(fonts):
            raise FontError(f"has no font at index {index}; choose from 0 to {len(fonts) - 1}")
        fields = [field.strip() for field in _FIELD.findall(fonts[index]) if field.strip()]
        if len(fields) != 5:
            raise FontError(
                f"its GFXfont has {len(fields)} fields where Adafruit's has 5, so it is for "
                "another library; load the TTF or BDF that it was made from"
            )
        first, last, line_height = map(_number, fields[2:])
        self._bits = bytes(number & 0xFF for number in _array(source, fields[0]))
        numbers = _array(source, fields[1])
        if not numbers or len(numbers) % 6:
            raise FontError(f"its glyphs do not have 6 numbers each; {_CUT}")
        # Some converters promise one glyph more than they write.
        entries = (numbers[start : start + 6] for start in range(0, len(numbers), 6))
        self._glyphs = dict(zip(range(first, last + 1), entries, strict=False))
        self._check()
        inked = [(y, y + high) for _, wide, high, _, _, y in self._glyphs.values() if wide and high]
        # Adafruit's converter puts a letter's last row on the cursor's y, and others just above it.
        bottoms = Counter(bottom for _, bottom in inked)
        self._baseline = int(bottoms[1] > bottoms[0])
        ascent = max([1, *(self._baseline - top for top, _ in inked)])
        descent = max([0, *(bottom - self._baseline for _, bottom in inked)])
        spare = max(line_height - ascent - descent, 0)
        self.ascent, self.descent = ascent + spare - spare // 2, descent + spare // 2
        if not glyph_fits(self.ascent + self.descent):
            raise FontError(f"its lines are higher than the limit of {MAX_GLYPH} pixels")

    def glyph(self, character: str) -> Glyph | None:
        """Decode one character, or give None where the face lacks it."""
        code = self._charset.code(character)
        return None if code is None else self.find(code)

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        return filter(None, map(self._charset.character, filter(self._has, self._glyphs)))

    def names(self) -> Iterable[str]:
        """The format has no names."""
        return ()

    def find(self, key: str | int) -> Glyph | None:
        """The glyph with this code, or None."""
        if not (isinstance(key, int) and self._has(key)):
            return None
        start, width, height, advance, left, y = self._glyphs[key]
        # Rows follow each other with no padding.
        packed = np.frombuffer(self._bits[start : start + (width * height + 7) // 8], np.uint8)
        pixels = np.unpackbits(packed)[: width * height].reshape(height, width)
        return Glyph(Bitmap.from_array(pixels), left, self._baseline - y, advance)

    def _has(self, code: int) -> bool:
        # The codes have no gaps, so a missing character is an entry with no size and no advance.
        return code in self._glyphs and any(self._glyphs[code][1:4])

    def _check(self) -> None:
        if not self._glyphs:
            raise FontError("its last character comes before its first; correct the GFXfont")
        for code, entry in self._glyphs.items():
            start, width, height = entry[:3]
            if min(entry[:4]) < 0 or not glyph_fits(*entry[1:]):
                raise FontError(f"glyph {code:#x} has a size outside 0 to {MAX_GLYPH}; correct it")
            if width * height and start * 8 + width * height > len(self._bits) * 8:
                raise FontError(f"its bitmap array ends before glyph {code:#x}; {_CUT}")


def _preprocessed(text: str) -> str:
    """`text` without comments and directives, and without what a plain `#if` switches off."""
    lines = _COMMENT.sub(lambda match: match[1] or " ", text).split("\n")
    defined: dict[str, str] = {}
    active: list[bool] = []
    kept = []
    for line in lines:
        directive = _DIRECTIVE.match(line)
        if directive is None:
            kept.append(line if all(active) else "")
            continue
        word, (subject, *value) = directive[1], re.findall(r"\w+", directive[2]) or [""]
        if word == "define":
            defined[subject] = "".join(value)
        elif word.startswith("if"):
            # A condition that the file does not settle counts as true.
            active.append(word != "if" or "!" in line or defined.get(subject, subject) != "0")
        elif word == "else" and active:
            active[-1] = not active[-1]
        elif word == "endif" and active:
            active.pop()
    return "\n".join(kept)


def _array(source: str, field: str) -> list[int]:
    """The numbers of the array that a field such as `(uint8_t *)NameBitmaps` points to."""
    name = (re.findall(r"\b[A-Za-z_]\w*", field) or [field])[-1]
    array = re.search(rf"\b{re.escape(name)}\s*\[[^;=]{{0,200}}=\s*\{{([^;]*)\}}\s*;", source)
    if array is None:
        raise FontError(f"has no whole array {name[:60]}; {_CUT}")
    items = re.sub("[{}]", " ", array[1]).split(",")
    return [_number(item) for item in map(str.strip, items) if item]


def _number(text: str) -> int:
    if re.fullmatch(_CHARACTER, text):
        return ord(text[-2])
    match = _NUMBER.fullmatch(text)
    if match is None:
        raise FontError(f"has {' '.join(text[:30].split())!r} where a number belongs; correct it")
    sign, digits = match[1], match[2].lower()
    if digits.isdigit():
        return int(sign + digits)
    # Arduino writes binary numbers as B0101.
    return int(sign + "0" * (digits[0] == "b") + digits, 0)
