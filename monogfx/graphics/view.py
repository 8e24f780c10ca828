"""The part of `Canvas` that has a size, makes views, and clears, copies and moves pixels."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Self

from monogfx.bitmap import Bitmap, words_of, wrap_words
from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.graphics.coordinates import Box, Point, whole_box, whole_point
from monogfx.graphics.ink import Ink, Pattern
from monogfx.graphics.raster import CLEAR, SET, Raster
from monogfx.graphics.words import Area

# The inside of a canvas, for monogfx's own modules.
raster_of: Callable[[View], Raster] = attrgetter("_raster")


class View:
    """A rectangle of pixels with its own origin, which may be a part of a larger one."""

    __slots__ = ("_raster", "height", "negative", "width")

    def __init__(self, width: int, height: int, *, negative: bool = False) -> None:
        self._raster = Raster.blank(width, height)
        self.width = int(width)
        self.height = int(height)
        self.negative = negative

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.width} x {self.height}>"

    @property
    def size(self) -> Size:
        """The width and height, in pixels."""
        return Size(self.width, self.height)

    @property
    def bounds(self) -> Rect:
        """The box at (0, 0) of this canvas's size."""
        return Rect(0, 0, self.width, self.height)

    def view(self, rect: Box) -> Self:
        """A canvas for `rect` alone, with (0, 0) at its corner. It shares this one's pixels."""
        x, y, width, height = whole_box(rect)
        view = object.__new__(type(self))
        view._raster = self._raster.part(x, y, width, height)
        view.width = width if width > 0 else 0
        view.height = height if height > 0 else 0
        view.negative = self.negative
        return view

    def clipped(self, rect: Box) -> Self:
        """A view with the same size and coordinates that changes nothing outside `rect`."""
        view = self.view(rect)
        view._raster.x, view._raster.y = self._raster.x, self._raster.y
        view.width, view.height = self.width, self.height
        return view

    def translated(self, dx: float, dy: float) -> Self:
        """A view of the same pixels on which everything lands `dx` pixels right and `dy` down."""
        view = self.view((dx, dy, self.width, self.height))
        view._raster.clip = self._raster.clip
        return view

    def clear(self, rect: Box | None = None) -> None:
        """Clear `rect`, or all that this canvas can reach."""
        raster = self._raster
        raster.clear(raster.clip if rect is None else raster.cut(*whole_box(rect)))

    def fill(self, *, ink: Ink = SET, pattern: Pattern | None = None) -> None:
        """Ink all that this canvas can reach, or only the pixels of `pattern` there."""
        self._raster.fill(self._raster.clip, ink, pattern)

    def blit(
        self, xy: Point, bitmap: Bitmap, *, ink: Ink = SET, mask: Bitmap | None = None
    ) -> None:
        """Ink the bitmap's set pixels, with its top left corner at `xy`.

        A `mask` of the same size makes a sprite: inside it the bitmap's clear pixels get the
        opposite ink (XOR leaves them alone), and outside it nothing changes.
        Raises `ArgumentError` for a mask of another size.
        """
        x, y = whole_point(xy)
        if not isinstance(bitmap, Bitmap):
            raise ArgumentError(f"blit takes a Bitmap, not {bitmap!r:.60}; pictures go to image()")
        if mask is not None:
            if not isinstance(mask, Bitmap) or mask.size != bitmap.size:
                raise ArgumentError(f"the mask of {bitmap!r} is a Bitmap of its size, not {mask!r}")
            if ink is SET or ink is CLEAR:
                self._raster.stamp(x, y, mask, CLEAR if ink is SET else SET)
            bitmap = wrap_words(words_of(bitmap) & words_of(mask), bitmap.height)
        self._raster.stamp(x, y, bitmap, ink)

    def scroll(self, dx: float, dy: float) -> None:
        """Move all that this canvas can reach `dx` pixels right and `dy` down; clear the rest."""
        dx, dy = whole_point((dx, dy))
        raster = self._raster
        left, top, right, bottom = area = raster.clip
        content, texts = raster.grab(area), list(raster.texts or ())
        raster.clear(area)
        raster.stamp(left - raster.x + dx, top - raster.y + dy, content)

        def moved(x0: int, y0: int, x1: int, y1: int) -> Area:
            return raster.cut(x0 + dx - raster.x, y0 + dy - raster.y, x1 - x0, y1 - y0)

        if raster.texts is not None:
            raster.texts += [
                (x + dx, y + dy, text, moved(*box))
                for x, y, text, box in texts
                if left <= min(x, x + dx) <= max(x, x + dx) < right
                and top <= min(y, y + dy) <= max(y, y + dy) < bottom
            ]

    def to_bitmap(self) -> Bitmap:
        """A copy of the pixels in `bounds`. Any that this canvas cannot reach come out clear."""
        raster = self._raster
        x, y, area = raster.x, raster.y, raster.clip
        part = raster.grab(area)
        if area == (x, y, x + self.width, y + self.height):
            return part
        copy = Raster.blank(self.width, self.height)
        copy.stamp(area[0] - x, area[1] - y, part)
        return wrap_words(copy.words, self.height)
