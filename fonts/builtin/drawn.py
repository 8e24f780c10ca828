"""A face made from a sheet of text art.

A character is its own picture, else that of a look-alike, else a letter with an accent. Besides
characters and accents, a sheet may label `S5` (the S for when an accent leaves it five rows) and
`dot-even` (the accent for letters of even width).
"""

import unicodedata
from collections.abc import Iterable

import numpy as np

from monogfx.bitmap import WORD, Bitmap, wrap_words
from monogfx.fonts.builtin import accents
from monogfx.fonts.builtin.sheet import Art, Sheet
from monogfx.fonts.face import Glyph

_ALIKE = {
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοκνμ΄", "ABEZHIKMNOPTYXoĸvµ´", strict=True)),
    **dict(zip("АВГЕКМНОПРСТФХЅІЈ", "ABΓEKMHOΠPCTΦXSIJ", strict=True)),
    **dict(zip("аекорсухѕіјћ", "aeĸopcyxsijħ", strict=True)),
    **dict(zip("Đ‐‑‒―∙⋅∆∑∏∕►◄✔✕✘ʼ", "Ð--–—··ΔΣΠ/▶◀✓✗✗’", strict=True)),
    "\N{GREEK QUESTION MARK}": ";",
    "\N{GREEK ANO TELEIA}": "·",
    "\N{OHM SIGN}": "Ω",
    "\N{KELVIN SIGN}": "K",
    "\N{ANGSTROM SIGN}": "Å",
    "\N{SOFT HYPHEN}": "-",
}
_ACCENTED = (range(0xC0, 0x180), range(0x218, 0x21C), range(0x386, 0x3CF), range(0x400, 0x460))
_DOTLESS = {"i": "ı", "і": "ı", "j": "ȷ"}
# Unicode calls their mark a cedilla, but Latvian writes a comma.
_WITH_COMMA = "ĢĶķĻļŅņŖŗ"
_GREEK_CAPITALS = "ΆΈΉΊΌΎΏ"
_SPACES = " \N{NO-BREAK SPACE}"
_THIN_SPACES = "\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}"
_FIGURE_SPACE = "\N{FIGURE SPACE}"


class DrawnFace:
    """A `Face` whose ink stays within each glyph's advance, and within ascent and descent."""

    def __init__(self, name: str, sheet: Sheet) -> None:
        self.name = name
        self.ascent = int(sheet.settings["ascent"])
        self.descent = int(sheet.settings["descent"])
        self._space = int(sheet.settings["space"])
        self._spacing = int(sheet.settings["spacing"])
        self._pitch = int(sheet.settings.get("pitch", 0))
        self._sheet = sheet

    def glyph(self, character: str) -> Glyph | None:
        """Decode one character, or give None where the face lacks it."""
        if len(character) != 1:
            return None
        if advance := self._blank(character):
            return Glyph(Bitmap(0, 0), 0, 0, self._pitch or advance)
        art = self._art(character)
        if art is None:
            return None
        advance = self._pitch or art.width + self._spacing
        indent = max(advance - self._spacing - art.width, 0) // 2
        bits = "".join(reversed(art.rows)).replace("#", "1").replace(".", "0")
        width = art.width
        columns = [int(bits[x::width], 2) for x in range(width)]
        inked = [x for x, column in enumerate(columns) if column]
        words = np.array([columns[inked[0] : inked[-1] + 1]], WORD)
        return Glyph(wrap_words(words, len(art.rows)), indent + inked[0], art.top, advance)

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        accented = (chr(code) for block in _ACCENTED for code in block)
        candidates = {*self._sheet.places, *_ALIKE, *accented}
        inked = (c for c in candidates if len(c) == 1 and self._art(c))
        return sorted([*_SPACES, *_THIN_SPACES, _FIGURE_SPACE, *inked])

    def _blank(self, character: str) -> int:
        """The advance of a space, and 0 for any other character."""
        if character == _FIGURE_SPACE and (zero := self._drawn("0")):
            return zero.width + self._spacing
        if character in _THIN_SPACES:
            return self._space // 2
        return self._space if character in _SPACES else 0

    def _drawn(self, label: str) -> Art | None:
        art = self._sheet.art(label)
        return art.trimmed() if art else None

    def _art(self, character: str) -> Art | None:
        if art := self._drawn(character):
            return art
        if character in _ALIKE:
            return self._art(_ALIKE[character])
        if any(ord(character) in block for block in _ACCENTED):
            return self._composed(character)
        return None

    def _composed(self, character: str) -> Art | None:
        parts = unicodedata.normalize("NFD", character)
        label = "comma" if character in _WITH_COMMA else accents.MARKS.get(parts[1:])
        if label is None:
            return None
        base = parts[0] if label in accents.BELOW else _DOTLESS.get(parts[0], parts[0])
        letter, mark = self._art(base), self._drawn(label)
        if letter is None or mark is None:
            return None
        if letter.width % 2 == 0:
            mark = self._drawn(f"{label}-even") or mark
        if label in accents.BELOW:
            return accents.below(letter, mark, at_right=label == "ogonek")
        if character in _GREEK_CAPITALS and not self._pitch:
            return accents.before(letter, self._drawn("tonos") or mark)
        room = self.ascent - accents.ROWS
        if letter.top > room:
            short = self._drawn(f"{_ALIKE.get(base, base)}{room}")
            letter = short or accents.shortened(letter, room)
        return accents.above(letter, mark, self.ascent)
