"""A fallback chain: which glyph stands for each character."""

import unicodedata
from collections.abc import Sequence
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts.cache import Cache
from monogfx.fonts.characters import BLANKS, is_invisible, is_mark
from monogfx.fonts.face import Face, Glyph
from monogfx.fonts.line import Shape

DIGITS = "0123456789"
_USED_IN_TEXT = BLANKS + "\x1b\xad"
_GLYPH_BUDGET = 4 * 2**20

# Stand-ins for what no face has: each pair is the character, then what is drawn for it.
_STAND_INS = {
    pair[0]: pair[1]
    for pairs in (
        # A font may have the ohm sign, say, and lack the letter that it is normalized to.
        "\u03a9\u2126 \u00c5\u212b \u3008\u2329 \u3009\u232a \u03bc\u00b5 \u00b5\u03bc",
        "\u2010- \u2011- \u2212- \u2013- ‘' ’' “\" ”\" '’ `‘",
        # Windows types these where the Japanese standard maps others.
        "\uff5e\u301c \uff0d\u2212 \u2014\u2015 \u2225\u2016",
        "\u0300` \u0301´ \u0302^ \u0303~ \u0304¯ \u0306˘ \u0307˙ \u0308¨ \u030a˚ \u030b˝ \u030cˇ",
        "\u0323. \u0327¸ \u0328˛",
    )
    for pair in pairs.split()
}


class Role(Enum):
    """How a character takes part in a line."""

    SPACING = "spacing"
    MARK = "mark"
    INVISIBLE = "invisible"
    PARTS = "drawn as a letter and its marks"


class Source(NamedTuple):
    """A face, and the options that it was loaded with."""

    face: Face
    kerning: bool = True
    tabular_digits: bool = False

    def fitted_to(self, main: Face) -> "Source":
        """As a fallback of `main`. A face of pictures that `adapts` takes its height."""
        face: Any = self.face
        if not getattr(face, "adapts", False):
            return self
        return self._replace(face=face.fitted(main.ascent, main.descent))


class Chain:
    """Faces in order of preference, on one baseline. Every character gets a shape."""

    def __init__(self, sources: Sequence[Source]) -> None:
        self.sources = tuple(sources)
        self.ascent = max(source.face.ascent for source in sources)
        self.descent = max(source.face.descent for source in sources)
        # Faces that can kern have `kerns` and `kerning(left, right)` beside the Face protocol.
        self.kerned = [s.face for s in sources if s.kerning and getattr(s.face, "kerns", False)]
        self.tabular = [source.face for source in sources if source.tabular_digits]
        self.shapes: Cache[object, Shape] = Cache(_GLYPH_BUDGET)
        # For shaping: HarfBuzz's view of each face, and whether the extra proved to be missing.
        self.shapers: dict[Face, Any] = {}
        self.cannot_shape = False
        self._entries: Cache[str, tuple[Role, Shape]] = Cache(_GLYPH_BUDGET)

    def entry(self, character: str) -> tuple[Role, Shape]:
        """The role and shape of a character. One that no face has is a box."""
        entry = self._entries.get(character)
        if entry is None:
            entry = self._choose(character)
            self._entries.keep(character, entry, entry[1].pixels.size)
        return entry

    def has(self, character: str) -> bool:
        """Whether a face has the character, or a stand-in for it."""
        return self.entry(character)[1].face is not None

    def lacks(self, character: str) -> bool:
        """Whether the character is drawn as a box."""
        shape = self.entry(character)[1]
        return shape.face is None and shape.width > 0

    def cap_height(self) -> int:
        """The height of the first face's capitals, or of what it has in their place."""
        face = self.sources[0].face
        for character in "H0中":
            glyph = face.glyph(character)
            if glyph and (top := Shape(glyph).top) > 0:
                return top
            if declared := getattr(face, "cap_height", 0):
                return int(declared)
        return max(face.ascent * 3 // 4, 1)

    def _choose(self, character: str) -> tuple[Role, Shape]:
        if is_invisible(character) and (icon := self._icon_at_control_code(character)):
            return Role.SPACING, icon
        if character in BLANKS:
            return self.entry(" ")
        if is_invisible(character):
            return Role.INVISIBLE, _blank(0)
        shape = self._find(character)
        if shape is None and character in _STAND_INS:
            shape = self._find(_STAND_INS[character])
        if shape is not None:
            return Role.MARK if is_mark(character) else Role.SPACING, shape
        if character == " ":
            return Role.SPACING, _blank(max(self.cap_height() // 2, 2))
        if unicodedata.category(character) == "Zs":
            return self.entry(" ")
        parts = unicodedata.normalize("NFD", character)
        if len(parts) > 1 and all(map(is_mark, parts[1:])) and all(map(self.has, parts)):
            return Role.PARTS, _blank(0)
        return Role.SPACING, self._box()

    def _find(self, character: str) -> Shape | None:
        if "\ud800" <= character <= "\udfff":
            return None
        for source in self.sources:
            glyph = source.face.glyph(character)
            if glyph is None:
                continue
            if source.tabular_digits and character in DIGITS:
                widest = max(digit.advance for digit in map(source.face.glyph, DIGITS) if digit)
                left = glyph.left + (widest - glyph.advance) // 2
                glyph = glyph._replace(left=left, advance=widest)
            return Shape(glyph, source.face)
        return None

    def _icon_at_control_code(self, character: str) -> Shape | None:
        """Icon fonts number their pictures straight through the control codes."""
        if character > "\xad":
            return None
        # Beside a text font, the codes that text itself uses keep their meaning.
        for source in self.sources[: 1 if character in _USED_IN_TEXT else None]:
            glyph = source.face.glyph(character)
            if glyph and _has_icon_at(source.face, character):
                return Shape(glyph, source.face)
        return None

    def _box(self) -> Shape:
        box = self.shapes.get("box")
        if box is None:
            face = self.sources[0].face
            height = max(self.cap_height(), 3)
            # As wide as a digit, it keeps the columns of a monospaced face.
            digit = face.glyph("0")
            advance = max(digit.advance if digit else height * 3 // 4 + 1, 4)
            pixels = np.ones((height, advance - 1), np.bool_)
            pixels[1:-1, 1:-1] = False
            box = Shape(Glyph(Bitmap.from_array(pixels), 0, height, advance))
            self.shapes.keep("box", box, pixels.size)
        return box


def _has_icon_at(face: Face, control: str) -> bool:
    space = face.glyph(" ")
    if space is None or Shape(space).width:
        return True  # a text font has a space, and it is blank
    # A text font has nothing at U+0081, or else has a picture of every control code.
    probe = control >= "\x7f" and face.glyph("\x1b") is None and face.glyph("\x81")
    return bool(probe and Shape(probe).width)


def _blank(advance: int) -> Shape:
    return Shape(Glyph(Bitmap(0, 0), 0, 0, advance))
