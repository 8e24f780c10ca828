"""The shapes that a canvas draws. Each is made as one bitmap, so XOR touches no pixel twice."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from functools import lru_cache

import numpy as np

from monogfx.bitmap import BAND, Bitmap
from monogfx.errors import ArgumentError
from monogfx.geometry import Rect
from monogfx.graphics import curves, lines
from monogfx.graphics.coordinates import (
    SAFE,
    Box,
    Integers,
    Point,
    Points,
    moved,
    not_negative,
    whole,
    whole_box,
    whole_point,
    whole_points,
)
from monogfx.graphics.ink import Ink, Pattern
from monogfx.graphics.surface import CLEAR, SET, Surface

# Shapes up to this size are made whole and kept: at most 2 MiB in each cache.
_KEPT_WIDTH, _KEPT_HEIGHT, _KEPT_CORNERS = 256, 256, 8


@lru_cache(maxsize=256)
def _kept(make: Callable[..., Bitmap], wide: int, high: int, *details: Hashable) -> Bitmap:
    return make(Rect(0, 0, wide, high), (wide, high), *details)


@lru_cache(maxsize=256)
def _kept_box(wide: int, high: int, radius: int, width: int | None) -> Bitmap:
    corner = min(2 * radius + 1, wide, high)
    return curves.rounded(Rect(0, 0, wide, high), (wide, high), (corner, corner), width)


def _path(size: tuple[int, int], xs: Integers, ys: Integers, pen: int | None) -> Bitmap:
    return lines.filled(size, xs, ys) if pen is None else lines.stroke(size, xs, ys, pen)


def _short_path(
    window: Rect, size: tuple[int, int], xs: tuple[int, ...], ys: tuple[int, ...], pen: int | None
) -> Bitmap:
    return _path(size, np.array(xs), np.array(ys), pen)


@lru_cache(maxsize=16)
def _counting(first: int, count: int) -> bytes:
    return np.arange(first, first + count, dtype=np.intc).tobytes()


def _pen(width: float) -> int:
    pen = not_negative(width, "width")
    if pen > lines.MAX_PEN:
        raise ArgumentError(f"a line is at most {lines.MAX_PEN} wide, not {pen}; fill a polygon")
    return pen


class Shapes(Surface):
    """The part of `Canvas` that draws geometry."""

    __slots__ = ()

    def pixel(self, xy: Point, *, ink: Ink = SET) -> None:
        """Ink one pixel."""
        x, y = whole_point(xy)
        self._fill(self._cut(x, y, 1, 1), ink, None)

    def points(self, points: Points, *, ink: Ink = SET, pattern: Pattern | None = None) -> None:
        """Ink many pixels, given as pairs or as an array of shape (n, 2)."""
        xs, ys = whole_points(points)
        x, y, wide, high = self._reach()
        self._stamp(x, y, lines.dots((wide, high), moved(xs, -x), moved(ys, -y)), ink, pattern)

    def line(
        self,
        a: Point,
        b: Point,
        *,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A line that includes both ends, drawn with a round pen `width` pixels wide."""
        (x0, y0), (x1, y1) = whole_point(a), whole_point(b)
        if width == 1 and (x0 == x1 or y0 == y1):
            if x1 < x0 or y1 < y0:
                x0, y0, x1, y1 = x1, y1, x0, y0
            self._fill(self._cut(x0, y0, x1 - x0 + 1, y1 - y0 + 1), ink, pattern)
        else:
            self._path(*whole_points(((x0, y0), (x1, y1))), _pen(width), ink, pattern)

    def polyline(
        self, points: Points, *, width: float = 1, ink: Ink = SET, pattern: Pattern | None = None
    ) -> None:
        """Lines from each point to the next. One point a column, left to right, is fastest."""
        xs, ys = whole_points(points)
        if width == 1 and self._band is not None and 1 < len(xs) <= 4096 and not xs.dtype.hasobject:
            x = xs.item(0)
            if max(abs(x), abs(self._y)) < SAFE and xs.tobytes() == _counting(x, len(xs)):
                self._stamp(x, -self._y, lines.chart(ys, self._y), ink, pattern)
                return
        self._path(xs, ys, _pen(width), ink, pattern)

    def polygon(
        self,
        points: Points,
        *,
        fill: bool = False,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A closed polyline. Filled, it has its thin outline and, by even-odd, its inside."""
        xs, ys = whole_points(points)
        xs, ys = np.concatenate((xs, xs[:1])), np.concatenate((ys, ys[:1]))
        self._path(xs, ys, None if fill else _pen(width), ink, pattern)

    def triangle(
        self,
        a: Point,
        b: Point,
        c: Point,
        *,
        fill: bool = False,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A polygon of three corners."""
        self.polygon((a, b, c), fill=fill, width=width, ink=ink, pattern=pattern)

    def rect(
        self,
        box: Box,
        *,
        fill: bool = False,
        width: float = 1,
        radius: float = 0,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A box, filled or with an outline `width` pixels inward, its corners of `radius`."""
        x, y, wide, high = whole_box(box)
        if self._texts and fill and ink is CLEAR and pattern is None:
            self._forget(self._cut(x, y, wide, high))
        if fill and not radius:
            self._fill(self._cut(x, y, wide, high), ink, pattern)
            return
        if type(radius) is not int or radius < 0:
            radius = not_negative(radius, "radius")
        thickness = None if fill else not_negative(width, "width")
        if thickness == 0:
            return
        if 0 < wide <= _KEPT_WIDTH and 0 < high <= _KEPT_HEIGHT:
            self._stamp(x, y, _kept_box(wide, high, radius, thickness), ink, pattern)
        else:
            corner = (min(2 * radius + 1, wide, high),) * 2
            self._shape((x, y, wide, high), ink, pattern, curves.rounded, corner, thickness)

    def circle(
        self,
        center: Point,
        radius: float,
        *,
        fill: bool = False,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A circle `2 * radius + 1` pixels across. For an even size, use `ellipse`."""
        (x, y), r = whole_point(center), not_negative(radius, "radius")
        box = (x - r, y - r, 2 * r + 1, 2 * r + 1)
        self.ellipse(box, fill=fill, width=width, ink=ink, pattern=pattern)

    def ellipse(
        self,
        box: Box,
        *,
        fill: bool = False,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """The ellipse that touches the sides of `box`, filled or outlined `width` inward."""
        box = whole_box(box)
        thickness = None if fill else not_negative(width, "width")
        if thickness != 0:
            self._shape(box, ink, pattern, curves.rounded, box[2:], thickness)

    def arc(
        self,
        box: Box,
        start: float,
        end: float,
        *,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """Part of an ellipse's outline, clockwise from `start` to `end`; 0 degrees is right."""
        self._sector(box, start, end, not_negative(width, "width"), False, ink, pattern)

    def pie(
        self,
        box: Box,
        start: float,
        end: float,
        *,
        fill: bool = False,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """An arc with both ends joined to the centre, filled or outlined `width` inward."""
        thickness = None if fill else not_negative(width, "width")
        self._sector(box, start, end, thickness, True, ink, pattern)

    def _reach(self) -> Rect:
        left, top, right, bottom = self._clip
        return Rect(left - self._x, top - self._y, right - left, bottom - top)

    def _shape(
        self,
        box: tuple[int, int, int, int],
        ink: Ink,
        pattern: Pattern | None,
        make: Callable[..., Bitmap],
        *details: Hashable,
    ) -> None:
        x, y, wide, high = box
        if 0 < wide <= _KEPT_WIDTH and 0 < high <= _KEPT_HEIGHT:
            self._stamp(x, y, _kept(make, wide, high, *details), ink, pattern)
        elif window := self._window(x, y, wide, high):
            bitmap = make(window, (wide, high), *details)
            self._stamp(x + window.x, y + window.y, bitmap, ink, pattern)

    def _sector(
        self,
        box: Box,
        start: float,
        end: float,
        width: int | None,
        radii: bool,
        ink: Ink,
        pattern: Pattern | None,
    ) -> None:
        box = whole_box(box)
        # Only to refuse what is not a finite number: angles keep their fractions.
        whole(start), whole(end)
        first, sweep = float(start % 360), float(end % 360 - start % 360) % 360
        if width == 0 or start == end:
            return
        # Rounding can leave `start + 360` a hair short of a full turn, or over it.
        if end - start > 360 - 1e-9 or sweep == 0:
            self._shape(box, ink, pattern, curves.rounded, box[2:], width)
        else:
            self._shape(box, ink, pattern, curves.sector, first, sweep, width, radii)

    def _path(
        self, xs: Integers, ys: Integers, pen: int | None, ink: Ink, pattern: Pattern | None
    ) -> None:
        if pen == 0 or not len(xs):
            return
        across, down, nib = xs.tolist(), ys.tolist(), pen or 1
        x, y = min(across) - (nib - 1) // 2, min(down) - (nib - 1) // 2
        wide, high = max(across) + nib // 2 + 1 - x, max(down) + nib // 2 + 1 - y
        if len(xs) <= _KEPT_CORNERS and wide <= _KEPT_WIDTH and high <= BAND:
            corners = tuple([n - x for n in across]), tuple([n - y for n in down])
            self._stamp(x, y, _kept(_short_path, wide, high, *corners, pen), ink, pattern)
        elif window := self._window(x, y, wide, high):
            x, y = x + window.x, y + window.y
            self._stamp(x, y, _path(window.size, moved(xs, -x), moved(ys, -y), pen), ink, pattern)
