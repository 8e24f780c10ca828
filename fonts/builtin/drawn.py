"""A face made from labelled pictures: a sheet of text art, or strokes.

A character is its own picture, else that of a look-alike, else a letter with an accent. Besides
characters and accents, a sheet may label `S5` (the S for when an accent leaves it five rows),
`dot-even` (the accent for letters of even width) and `acute-flat` (for letters made short).
"""

import unicodedata
from collections.abc import Collection, Iterable
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from monogfx.bitmap import BAND, WORD, Bitmap, wrap_words
from monogfx.fonts.builtin import accents
from monogfx.fonts.builtin.sheet import Art, Sheet, read_sheet
from monogfx.fonts.cache import Cache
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
_ART_BUDGET = 2**19


class Pictures(Protocol):
    """Where a face gets its pictures."""

    def labels(self) -> Collection[str]:
        """The label of each picture."""

    def art(self, label: str) -> Art | None:
        """One picture, or None where there is no such label."""


class Metrics(NamedTuple):
    """A face's measures in pixels. With a `pitch`, that is every glyph's advance."""

    ascent: int
    descent: int
    space: int
    spacing: int
    pitch: int = 0
    # What a tall letter gives up to an accent. Were it more, a capital would pass for lower case.
    accent_rows: int = 2
    accent_gap: int = 1


class DrawnFace:
    """A `Face` whose ink stays within each glyph's advance, and within ascent and descent."""

    def __init__(self, name: str, metrics: Metrics, pictures: Pictures) -> None:
        self.name = name
        self.ascent, self.descent, self._space, self._spacing, self._pitch = metrics[:5]
        self._metrics = metrics
        self._pictures = pictures
        self._cut: Cache[str, Art] = Cache(_ART_BUDGET)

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
        if "0" <= character <= "9" and not self._pitch:
            advance = self._digit_advance
        indent = max(advance - self._spacing - art.width, 0) // 2
        if len(art.rows) > BAND:
            return Glyph(Bitmap.from_text(" ".join(art.rows)), indent, art.top, advance)
        bits = "".join(reversed(art.rows)).replace("#", "1").replace(".", "0")
        width = art.width
        columns = [int(bits[x::width], 2) for x in range(width)]
        inked = [x for x, column in enumerate(columns) if column]
        words = np.array([columns[inked[0] : inked[-1] + 1]], WORD)
        return Glyph(wrap_words(words, len(art.rows)), indent + inked[0], art.top, advance)

    def characters(self) -> Iterable[str]:
        """Every character that the face has."""
        accented = (chr(code) for block in _ACCENTED for code in block)
        candidates = {*self._pictures.labels(), *_ALIKE, *accented}
        inked = (c for c in candidates if len(c) == 1 and self._art(c))
        return sorted([*_SPACES, *_THIN_SPACES, _FIGURE_SPACE, *inked])

    def names(self) -> Iterable[str]:
        """The glyphs have no names."""
        return ()

    def find(self, key: str | int) -> Glyph | None:
        """The glyph at this code point, or None."""
        return self.glyph(chr(key)) if isinstance(key, int) and 0 <= key <= 0xFFFF else None

    @cached_property
    def _digit_advance(self) -> int:
        zero = self._drawn("0")
        return zero.width + self._spacing if zero else 0

    def _blank(self, character: str) -> int:
        """The advance of a space, and 0 for any other character."""
        if character == _FIGURE_SPACE:
            return self._digit_advance
        if character in _THIN_SPACES:
            return self._space // 2
        return self._space if character in _SPACES else 0

    def _drawn(self, label: str) -> Art | None:
        # A letter is asked for again with each of its accents.
        art = self._cut.get(label)
        if art is None and (whole := self._pictures.art(label)):
            art = whole.trimmed()
            self._cut.keep(label, art, art.width * len(art.rows))
        return art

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
            return accents.before(letter, self._drawn("tonos") or mark, self._metrics.accent_gap)
        room = self.ascent - self._metrics.accent_rows
        if letter.top > room:
            short = self._drawn(f"{_ALIKE.get(base, base)}{room}")
            letter = short or accents.shortened(letter, room)
            mark = self._drawn(f"{label}-flat") or mark
        return accents.above(letter, mark, self.ascent, self._metrics.accent_gap)


def sheet_face(name: str) -> DrawnFace:
    """The face of the sheet `name`."""
    sheet = read_sheet(name)
    numbers = {key: int(sheet.settings[key]) for key in Metrics._fields if key in sheet.settings}
    if "strokes" not in sheet.settings:
        return DrawnFace(name, Metrics(**numbers), sheet)
    return DrawnFace(name, Metrics(**numbers), _CompletedSheet(sheet))


class _CompletedSheet:
    """A sheet whose gaps are filled from strokes.txt, in the `Style` of its `strokes` setting."""

    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet

    @cached_property
    def _stroked(self) -> Pictures:
        from monogfx.fonts.builtin.stroked import StrokedPictures, Style

        cap_height, x_height, descent, stem = map(int, self._sheet.settings["strokes"].split(","))
        return StrokedPictures(Style(cap_height, x_height, descent, stem, stem, 1))

    def labels(self) -> Collection[str]:
        return {*self._sheet.labels(), *self._stroked.labels()}

    def art(self, label: str) -> Art | None:
        if label.removesuffix("-even") in self._sheet.places:
            return self._sheet.art(label)
        return self._stroked.art(label)
