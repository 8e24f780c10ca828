"""Puts glyphs in their places on a line: kerning, and marks on their letters."""

import unicodedata
from typing import TYPE_CHECKING, cast

from monogfx.fonts.chain import DIGITS, Chain, Role
from monogfx.fonts.limits import MAX_LINE_WIDTH, MAX_MARKS
from monogfx.fonts.line import Placed, Shape

if TYPE_CHECKING:
    from monogfx.fonts.readers.outlines import OutlineFace

# Canonical combining classes.
_ABOVE, _BELOW, _ATTACHED_BELOW = 230, 220, 202


class Pen:
    """Moves from left to right along one line, and notes where the ink goes."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self.x = 0
        self.placed: list[Placed] = []
        self._letter = ""
        self._base: Shape | None = None
        self._marks: list[Placed] = []

    def write(self, text: str) -> None:
        """Place normalized characters that are in the order in which they are seen."""
        entry, kerned = self.chain.entry, self.chain.kerned
        for character in text:
            role, shape = entry(character)
            if role is Role.SPACING:
                if kerned and self._base and self._base.face is shape.face and shape.face in kerned:
                    self.x += self._kerning(cast("OutlineFace", shape.face), character)
                self.put(shape, self.x + shape.left, shape.top)
                self.x += shape.advance
                self._letter, self._base = character, shape
                if self._marks:
                    self._marks = []
            elif role is Role.MARK:
                self._attach(character, shape)
            elif role is Role.PARTS:
                parts = unicodedata.normalize("NFD", character)
                if parts[0] == "i" and unicodedata.combining(parts[1]) == _ABOVE:
                    parts = ("ı" if self.chain.has("ı") else "i") + parts[1:]
                self.write(parts)

    def put(self, shape: Shape, x: int, y: int) -> None:
        """Note ink with its left edge at `x` and its top `y` above the baseline."""
        if shape.width and -MAX_LINE_WIDTH < x < MAX_LINE_WIDTH:
            self.placed.append((shape, x, y))

    def move(self, advance: int) -> None:
        """Step past something that was placed from outside. What follows starts afresh."""
        self.x += advance
        self._base, self._marks = None, []

    def _kerning(self, face: "OutlineFace", character: str) -> int:
        digits = (self._letter in DIGITS) + (character in DIGITS)
        # Kerned digits would make a changing number jitter.
        if digits == 2 or (digits and face in self.chain.tabular):
            return 0
        return face.kerning(self._letter, character)

    def _attach(self, character: str, mark: Shape) -> None:
        base = self._base
        if base is None:
            # With nothing to sit on, a mark takes room of its own.
            self.put(mark, self.x, mark.top)
            self.x += max(mark.advance, mark.width + 1)
            return
        if len(self._marks) >= MAX_MARKS:
            return
        origin = self.x - base.advance
        kind = unicodedata.combining(character)
        if base.width and kind in (_ABOVE, _BELOW, _ATTACHED_BELOW) and character < "\u0370":
            x = origin + base.left + (base.width - mark.width + 1) // 2
            pile = [(base, 0, base.top), *self._marks]
            gap = 0 if kind == _ATTACHED_BELOW else 1 + self.chain.ascent // 32
            if kind == _ABOVE:
                y = max(top for _, _, top in pile) + gap + mark.height
            else:
                y = min(top - shape.height for shape, _, top in pile) - gap
        elif mark.advance:
            # Character-cell fonts draw a mark in a cell that is struck over the letter's.
            x, y = origin + (base.advance - mark.advance) // 2 + mark.left, mark.top
        else:
            # A mark that reaches back is drawn for a pen that has passed the letter.
            x, y = (self.x if mark.left < 0 else origin) + mark.left, mark.top
        self._marks.append((mark, x, y))
        self.put(mark, x, y)
