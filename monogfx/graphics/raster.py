"""Where a canvas keeps its pixels, and the operations that change whole columns at a time.

This is the inside of `Canvas`, for monogfx's own use. It takes whole numbers and checks little.
An `Area` is counted on the whole picture, and `x` and `y` from the origin of the view.

A small area in one band is inked as a single Python integer, and any other with numpy. In a tight
loop numpy is a little faster for both. But a frame follows a sleep, when the processor's caches
are cold, and then its first calls of numpy cost as much as twenty integer operations.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from monogfx.bitmap import BAND, Bitmap, bits_of, blank_words, words_of, wrap_words
from monogfx.errors import ArgumentError
from monogfx.graphics.ink import Ink, Pattern, pattern_words
from monogfx.graphics.words import SHIFTS, Area, Words, from_bytes, from_columns, row_mask

# Looking a member up on its enum would be a tenth of the cost of a blit.
SET, CLEAR, XOR = Ink.SET, Ink.CLEAR, Ink.XOR
# Called with an output, these are a fifth faster than `|=` and its kin.
_or, _and, _xor = np.bitwise_or, np.bitwise_and, np.bitwise_xor
# The most columns of a small area.
_SMALL = 160

# A string on show: x, y, the string, and the area that it is drawn in. The point is the left end
# of the row on its baseline, or the nearest point to that inside the area.
Noted: TypeAlias = tuple[int, int, str, Area]


def _bad_ink(ink: object) -> ArgumentError:
    return ArgumentError(f"ink is Ink.SET, Ink.CLEAR or Ink.XOR, not {ink!r}")


def is_small(area: Area) -> bool:
    """Whether `Raster.ink_columns` suits the area."""
    left, top, right, bottom = area
    return top // BAND == (bottom - 1) // BAND and right - left <= _SMALL


def _solid(area: Area) -> int:
    """All of a small area, as a cover for `Raster.ink_columns`."""
    left, top, right, bottom = area
    column = (1 << bottom - top) - 1 << top % BAND
    return from_bytes(column.to_bytes(8, "little") * (right - left), "little")


def _inked(bits: int, cover: int, ink: Ink) -> int:
    if ink is CLEAR:
        return (bits | cover) ^ cover
    if ink is XOR:
        return bits ^ cover
    raise _bad_ink(ink)


class Raster:
    """A picture's words, with the origin and the clip of one view of them.

    If `texts` is a list, it has an entry for each string on show.
    """

    __slots__ = ("clip", "columns", "memory", "texts", "words", "x", "y")

    def __init__(self, words: Words, clip: Area) -> None:
        self.words = words
        # The same memory as plain bytes. For a few words, that is cheaper than any numpy call.
        self.memory = words.view(np.uint8).reshape(-1).data
        self.columns: int = words.shape[1]
        self.x = self.y = 0
        self.clip = clip
        self.texts: list[Noted] | None = None

    @staticmethod
    def blank(width: int, height: int) -> Raster:
        """All of a new, clear picture."""
        return Raster(blank_words(width, height), (0, 0, int(width), int(height)))

    def __reduce__(self) -> tuple[object, ...]:
        # A memoryview cannot be copied or pickled.
        state = {"x": self.x, "y": self.y, "texts": self.texts}
        return Raster, (self.words, self.clip), (None, state)

    def part(self, x: int, y: int, width: int, height: int) -> Raster:
        """The same pixels, with the origin at a box's corner and clipped to that box."""
        part = object.__new__(Raster)
        part.words, part.memory, part.columns = self.words, self.memory, self.columns
        part.texts = self.texts
        part.x, part.y, part.clip = self.x + x, self.y + y, self.cut(x, y, width, height)
        return part

    def cut(self, x: int, y: int, width: int, height: int) -> Area:
        """The part of a box that is inside the clip. All 0 if none is."""
        left, top, right, bottom = self.clip
        x += self.x
        y += self.y
        # min() and max() would treble the cost.
        if x > left:
            left = x
        if y > top:
            top = y
        if x + width < right:
            right = x + width
        if y + height < bottom:
            bottom = y + height
        return (left, top, right, bottom) if left < right and top < bottom else (0, 0, 0, 0)

    def paint(self, area: Area, cover: Words, ink: Ink, pattern: Pattern | None = None) -> None:
        """Ink `cover`: words for the bands and columns of `area`, clear outside its rows."""
        left, top, right, bottom = area
        target = self.words[top // BAND : (bottom + BAND - 1) // BAND, left:right]
        if pattern is not None:
            cover = cover & pattern_words(pattern, left, right)
        if ink is SET:
            _or(target, cover, target)
        elif ink is CLEAR:
            _and(target, ~cover, target)
        elif ink is XOR:
            _xor(target, cover, target)
        else:
            raise _bad_ink(ink)

    def paint_columns(
        self, area: Area, columns: bytes, ink: Ink, pattern: Pattern | None = None
    ) -> None:
        """`paint` for a cover that is given as the bytes of one column after another."""
        if pattern is None and is_small(area):
            self.ink_columns(area, from_bytes(columns, "little"), ink)
        else:
            self.paint(area, from_columns(columns, area[2] - area[0]), ink, pattern)

    def fill(self, area: Area, ink: Ink, pattern: Pattern | None = None) -> None:
        """Ink all of `area`."""
        if pattern is None and is_small(area):
            self.ink_columns(area, _solid(area), ink)
        else:
            self.paint(area, row_mask(area[1], area[3]), ink, pattern)

    def clear(self, area: Area) -> None:
        """Clear `area`, and forget the strings in it."""
        if self.texts:
            self.forget(area)
        self.eraser(area)()

    def eraser(self, area: Area) -> Callable[[], object]:
        """A function that clears the pixels of `area`, as often as it is called."""
        if is_small(area):
            return partial(self.ink_columns, area, _solid(area), CLEAR)
        left, top, right, bottom = area
        target = self.words[top // BAND : (bottom + BAND - 1) // BAND, left:right]
        if top % BAND or bottom % BAND:
            return partial(_and, target, np.asarray(~row_mask(top, bottom)), target)
        return partial(target.fill, 0)

    def ink_columns(self, area: Area, cover: int, ink: Ink) -> None:
        """`paint` for an area in one band. `cover` has 64 bits a column, the left one lowest."""
        left, top, right, _ = area
        start, size = 8 * (top // BAND * self.columns + left), 8 * (right - left)
        target = self.memory[start : start + size]
        bits = from_bytes(target, "little")
        bits = bits | cover if ink is SET else _inked(bits, cover, ink)
        target[:] = bits.to_bytes(size, "little")

    def dot(self, x: int, y: int, ink: Ink) -> None:
        """Ink one pixel."""
        left, top, right, bottom = self.clip
        x += self.x
        y += self.y
        if left <= x < right and top <= y < bottom:
            memory, place = self.memory, 8 * (y // BAND * self.columns + x) + y % BAND // 8
            bits, cover = memory[place], 1 << y % 8
            memory[place] = bits | cover if ink is SET else _inked(bits, cover, ink)

    def stamp(
        self, x: int, y: int, bitmap: Bitmap, ink: Ink = SET, pattern: Pattern | None = None
    ) -> None:
        """Ink the bitmap's set pixels, with its top left corner at `x`, `y`."""
        left, top, right, bottom = area = self.cut(x, y, bitmap.width, bitmap.height)
        if left == right:
            return
        x += self.x
        y += self.y
        if pattern is None and bitmap.height <= BAND and bitmap.width <= _SMALL and is_small(area):
            shift = (x - left) * BAND + y - top + top % BAND
            cover = bits_of(bitmap) << shift if shift >= 0 else bits_of(bitmap) >> -shift
            if bottom - top < bitmap.height or right - left < bitmap.width:
                # This also drops the rows that were shifted into a neighbouring column.
                cover &= _solid(area)
            self.ink_columns(area, cover, ink)
            return
        words = words_of(bitmap)
        if right - left < bitmap.width:
            words = words[:, left - x : right - x]
        if bottom - top < bitmap.height:
            words = _crop(words, top - y, bottom - y)
        if shift := top % BAND:
            # Each word's upper rows stay in its band, and its lower rows spill into the next.
            end = top - shift + len(words) * BAND
            if (spill := (bottom - top + shift - 1) // BAND) > 0:
                lower = (left, top - shift + BAND, right, bottom)
                self.paint(lower, words[:spill] >> SHIFTS[BAND - shift], ink, pattern)
                area = (left, top, right, end)
            words = words << SHIFTS[shift]
        self.paint(area, words, ink, pattern)

    def replace(self, x: int, y: int, bitmap: Bitmap) -> None:
        """Draw the bitmap's clear pixels as well as its set ones."""
        self.clear(self.cut(x, y, bitmap.width, bitmap.height))
        self.stamp(x, y, bitmap)

    def grab(self, area: Area) -> Bitmap:
        """A copy of the pixels in `area`."""
        left, top, right, bottom = area
        return wrap_words(_crop(self.words[:, left:right], top, bottom), bottom - top)

    def record(self, x: int, baseline: int, text: str, box: tuple[int, int, int, int]) -> None:
        """Note a string that starts at `x` and is drawn in `box`, if strings are being noted."""
        left, top, right, bottom = area = self.cut(*box)
        if self.texts is not None and left < right and text.strip():
            x = max(left, min(x + self.x, right - 1))
            entry = x, max(top, min(baseline - 1 + self.y, bottom - 1)), text, area
            if entry not in self.texts:
                self.texts.append(entry)

    def forget(self, area: Area) -> None:
        """Drop the strings that were noted in `area`."""
        left, top, right, bottom = area
        if texts := self.texts:
            texts[:] = [t for t in texts if not (left <= t[0] < right and top <= t[1] < bottom)]


def _crop(words: Words, top: int, bottom: int) -> Words:
    """New words with the rows from `top` up to `bottom`, moved up to row 0."""
    words = words[top // BAND : (bottom + BAND - 1) // BAND] & row_mask(top, bottom)
    if shift := top % BAND:
        lower, words = words[1:], words >> SHIFTS[shift]
        if len(lower):
            words[:-1] |= lower << SHIFTS[BAND - shift]
            words = words[: (bottom - top + BAND - 1) // BAND]
    return words
