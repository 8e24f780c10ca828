"""A canvas's storage, its views, and the operations that move whole columns at a time."""

from __future__ import annotations

from functools import lru_cache
from typing import Self

import numpy as np

from monogfx.bitmap import BAND, WORD, Bitmap, blank_words, wrap_words
from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.graphics.coordinates import Box, Point, whole_box, whole_point
from monogfx.graphics.ink import Ink, Pattern, pattern_words
from monogfx.graphics.words import SHIFTS, Words, keep_rows, shifted

# Looking a member up on its enum would be a tenth of the cost of a blit.
SET, CLEAR, XOR = Ink.SET, Ink.CLEAR, Ink.XOR
# Called with an output, these are a fifth faster than `|=` and its kin.
_or, _and, _xor = np.bitwise_or, np.bitwise_and, np.bitwise_xor
_new_tuple = tuple.__new__
# Of a wider bitmap that is clipped, only the columns in sight are shifted.
_PLACED_WIDTH = 1024


@lru_cache(maxsize=1024)
def _rows(top: int, bottom: int) -> Words:
    return np.array((1 << bottom) - (1 << top), WORD)


@lru_cache(maxsize=1024)
def _other_rows(top: int, bottom: int) -> Words:
    return np.array((1 << BAND) - 1 - (1 << bottom) + (1 << top), WORD)


def _apply(target: Words, cover: Words, ink: Ink) -> None:
    if ink is SET:
        _or(target, cover, target)
    elif ink is XOR:
        _xor(target, cover, target)
    elif ink is CLEAR:
        _and(target, ~cover, target)
    else:
        raise ArgumentError(f"ink is Ink.SET, Ink.CLEAR or Ink.XOR, not {ink!r}")


class Surface:
    """The part of `Canvas` that knows where its pixels are kept."""

    __slots__ = ("_band", "_clip", "_texts", "_words", "_x", "_y", "height", "negative", "width")

    def __init__(self, width: int, height: int, *, negative: bool = False) -> None:
        self._words = blank_words(width, height)
        self.width = int(width)
        self.height = int(height)
        self.negative = negative
        # A canvas of one band, as nearly all glass is, takes the short way everywhere.
        self._band: Words | None = self._words[0] if len(self._words) == 1 else None
        # This view's origin, and its left, top, right and bottom, on the whole canvas.
        self._x = self._y = 0
        self._clip = (0, 0, self.width, self.height)
        # If a list, the strings on show. Each is at the left end of the row on its baseline,
        # or at the nearest point to that inside the clip, on the whole canvas.
        self._texts: list[tuple[int, int, str]] | None = None

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.width} x {self.height}>"

    @property
    def size(self) -> Size:
        """The width and height."""
        return Size(self.width, self.height)

    @property
    def bounds(self) -> Rect:
        """The box at (0, 0) of this canvas's size."""
        return Rect(0, 0, self.width, self.height)

    def view(self, rect: Box) -> Self:
        """A canvas for `rect` alone, with (0, 0) at its corner. It shares this one's pixels."""
        x, y, width, height = whole_box(rect)
        view = object.__new__(type(self))
        view._words = self._words
        view._band = self._band
        view._texts = self._texts
        view.negative = self.negative
        view.width = width if width > 0 else 0
        view.height = height if height > 0 else 0
        view._x = self._x + x
        view._y = self._y + y
        view._clip = self._cut(x, y, width, height)
        return view

    def clipped(self, rect: Box) -> Self:
        """A view with the same size and coordinates that changes nothing outside `rect`."""
        view = self.view(rect)
        view._x, view._y, view.width, view.height = self._x, self._y, self.width, self.height
        return view

    def translated(self, dx: float, dy: float) -> Self:
        """A view of the same pixels on which everything lands `dx` right and `dy` down."""
        view = self.view((dx, dy, self.width, self.height))
        view._clip = self._clip
        return view

    def clear(self, rect: Box | None = None) -> None:
        """Clear `rect`, or all that this canvas can reach."""
        if rect is None:
            left, top, right, bottom = area = self._clip
        else:
            x, y, width, height = whole_box(rect)
            left, top, right, bottom = area = self._cut(x, y, width, height)
        if self._texts:
            self._forget(area)
        band = self._band
        if band is None:
            self._fill(area, CLEAR, None)
        elif bottom - top == BAND:
            band[left:right].fill(0)
        else:
            columns = band[left:right]
            _and(columns, _other_rows(top, bottom), columns)

    def fill(self, *, ink: Ink = SET, pattern: Pattern | None = None) -> None:
        """Ink all that this canvas can reach."""
        self._fill(self._clip, ink, pattern)

    def blit(
        self, xy: Point, bitmap: Bitmap, *, ink: Ink = SET, mask: Bitmap | None = None
    ) -> None:
        """Ink the bitmap's set pixels, with its top left corner at `xy`.

        A `mask` of the same size makes a sprite: inside it the bitmap's clear pixels get the
        opposite ink (XOR leaves them alone), and outside it nothing changes.
        """
        x, y = whole_point(xy)
        if not isinstance(bitmap, Bitmap):
            raise ArgumentError(f"blit takes a Bitmap, not {bitmap!r:.60}; pictures go to image()")
        if mask is not None:
            if not isinstance(mask, Bitmap) or mask.size != bitmap.size:
                raise ArgumentError(f"the mask of {bitmap!r} is a Bitmap of its size, not {mask!r}")
            if ink is SET or ink is CLEAR:
                self._stamp(x, y, mask, CLEAR if ink is SET else SET)
            bitmap = wrap_words(bitmap._words & mask._words, bitmap.height)
        self._stamp(x, y, bitmap, ink)

    def scroll(self, dx: float, dy: float) -> None:
        """Move all that this canvas can reach, and clear what that uncovers."""
        dx, dy = whole_point((dx, dy))
        left, top, right, bottom = self._clip
        content, texts = self._grab(self._clip), list(self._texts or ())
        self.clear()
        self._stamp(left - self._x + dx, top - self._y + dy, content, SET)
        if self._texts is not None:
            self._texts += [
                (x + dx, y + dy, text)
                for x, y, text in texts
                if left <= min(x, x + dx) <= max(x, x + dx) < right
                and top <= min(y, y + dy) <= max(y, y + dy) < bottom
            ]

    def to_bitmap(self) -> Bitmap:
        """A copy of the pixels in `bounds`. Any that this canvas cannot reach come out clear."""
        x, y, words = self._x, self._y, self._words
        if self._clip == (x, y, x + self.width, y + self.height):
            if y == 0 and words.shape == (self.height / BAND, self.width):
                return wrap_words(words.copy(), self.height)
            return self._grab(self._clip)
        copy = Surface(self.width, self.height)
        copy._stamp(self._clip[0] - x, self._clip[1] - y, self._grab(self._clip), SET)
        return wrap_words(copy._words, self.height)

    def _cut(self, x: int, y: int, width: int, height: int) -> tuple[int, int, int, int]:
        """The edges, on the whole canvas, of the part of a box in reach. All 0 if none is."""
        left, top, right, bottom = self._clip
        x += self._x
        y += self._y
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

    def _window(self, x: int, y: int, width: int, height: int) -> Rect | None:
        """The part of a box in reach, counted from the box's own corner."""
        left, top, right, bottom = self._cut(x, y, width, height)
        if left == right:
            return None
        return _new_tuple(Rect, (left - self._x - x, top - self._y - y, right - left, bottom - top))

    def _fill(self, area: tuple[int, int, int, int], ink: Ink, pattern: Pattern | None) -> None:
        left, top, right, bottom = area
        if self._band is not None:
            target, cover = self._band[left:right], _rows(top, bottom)
        elif top < bottom:
            target = self._words[top // BAND : -(-bottom // BAND), left:right]
            cover = np.full((len(target), 1), 2**BAND - 1, WORD)
            keep_rows(cover, top % BAND, bottom)
        else:
            return
        if pattern is not None:
            cover = cover & pattern_words(pattern, left, right)
        _apply(target, cover, ink)

    def _stamp(
        self, x: int, y: int, bitmap: Bitmap, ink: Ink, pattern: Pattern | None = None
    ) -> None:
        band = self._band
        left, top, right, bottom = self._clip
        width, height = bitmap.width, bitmap.height
        at, down = x + self._x, y + self._y
        if (
            band is not None
            and left <= at <= right - width
            and top <= down < down + height <= bottom
        ):
            left, right = at, at + width
            placed = bitmap._placed
            if placed is None or placed[0] != down:
                cover = bitmap._words[0]
                placed = bitmap._placed = down, cover << SHIFTS[down] if down else cover
            target, cover = band[left:right], placed[1]
        else:
            left, top, right, bottom = self._cut(x, y, width, height)
            if left == right:
                return
            if band is not None and height <= BAND and width <= _PLACED_WIDTH:
                placed, rows = bitmap._placed, (down, top, bottom)
                if placed is None or placed[0] != rows:
                    cover = bitmap._words[0]
                    cover = cover << SHIFTS[down] if down >= 0 else cover >> SHIFTS[-down]
                    placed = bitmap._placed = rows, _and(cover, _rows(top, bottom), cover)
                target, cover = band[left:right], placed[1]
                if right - left < width:
                    cover = cover[left - at : right - at]
            else:
                target = self._words[top // BAND : -(-bottom // BAND), left:right]
                source = bitmap._words[:, left - at : right - at]
                cover = shifted(source, down - top // BAND * BAND, len(target))
                keep_rows(cover, top % BAND, bottom)
        if pattern is not None:
            cover = cover & pattern_words(pattern, left, right)
        if ink is SET:
            _or(target, cover, target)
        else:
            _apply(target, cover, ink)

    def _replace(self, x: int, y: int, bitmap: Bitmap) -> None:
        """Draw the bitmap's clear pixels as well as its set ones."""
        area = (0, 0, bitmap.width, bitmap.height)
        whole = bitmap.height == BAND * len(self._words) and bitmap.width == self._words.shape[1]
        if whole and self._clip == area and x == -self._x and y == -self._y and not self._texts:
            self._words[...] = bitmap._words
        else:
            self.clear((x, y, bitmap.width, bitmap.height))
            self._stamp(x, y, bitmap, SET)

    def _grab(self, area: tuple[int, int, int, int]) -> Bitmap:
        left, top, right, bottom = area
        if self._band is not None and top < bottom:
            words = self._words[:, left:right] & _rows(top, bottom)
            if top:
                words >>= SHIFTS[top]
        else:
            words = shifted(self._words[:, left:right], -top, -((top - bottom) // BAND))
            keep_rows(words, 0, bottom - top)
        return wrap_words(words, bottom - top)

    def _forget(self, area: tuple[int, int, int, int]) -> None:
        left, top, right, bottom = area
        if texts := self._texts:
            texts[:] = [t for t in texts if not (left <= t[0] < right and top <= t[1] < bottom)]
