"""The shapes that a canvas draws. Each is painted in one go, so XOR touches no pixel twice."""

from __future__ import annotations

from collections.abc import Sequence

from monogfx.bitmap import BAND
from monogfx.errors import ArgumentError
from monogfx.graphics import curves, lines
from monogfx.graphics.coordinates import (
    Box,
    Point,
    Points,
    moved,
    not_negative,
    whole,
    whole_box,
    whole_lists,
    whole_point,
    whole_points,
)
from monogfx.graphics.ink import Ink, Pattern
from monogfx.graphics.raster import CLEAR, SET, is_small
from monogfx.graphics.view import View, raster_of
from monogfx.graphics.words import row_mask


def _pen(width: float) -> int:
    pen = not_negative(width, "width")
    if pen > lines.MAX_PEN:
        raise ArgumentError(f"a line is at most {lines.MAX_PEN} wide, not {pen}; fill a polygon")
    return pen


class Shapes(View):
    """The part of `Canvas` that draws geometry."""

    __slots__ = ()

    def pixel(self, xy: Point, *, ink: Ink = SET) -> None:
        """Ink one pixel."""
        x, y = whole_point(xy)
        raster_of(self).dot(x, y, ink)

    def points(self, points: Points, *, ink: Ink = SET, pattern: Pattern | None = None) -> None:
        """Ink many pixels, given as pairs or as an array of shape (n, 2)."""
        xs, ys = whole_points(points)
        raster = raster_of(self)
        left, top, right, bottom = area = raster.clip
        if left < right and top < bottom:
            cover = lines.dots(area, moved(xs, raster.x), moved(ys, raster.y))
            raster.paint(area, cover, ink, pattern)

    def line(
        self,
        a: Point,
        b: Point,
        *,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A line from `a` to `b`, both included, with a round pen `width` pixels wide (to 255)."""
        (x0, y0), (x1, y1) = whole_point(a), whole_point(b)
        if width != 1:
            self._path((x0, x1), (y0, y1), _pen(width), ink, pattern)
            return
        if y1 < y0:
            x0, y0, x1, y1 = x1, y1, x0, y0
        x, wide = (x0, x1 - x0 + 1) if x0 < x1 else (x1, x0 - x1 + 1)
        raster, high = raster_of(self), y1 - y0 + 1
        left, top, right, bottom = area = raster.cut(x, y0, wide, high)
        is_whole = bottom - top == high and right - left == wide
        if is_whole and wide <= lines.SHORT and top % BAND + high <= BAND and pattern is None:
            raster.ink_columns(area, lines.short_line(x1 - x0, y1 - y0) << top % BAND, ink)
        elif wide == 1 or high == 1 or left == right:
            raster.fill(area, ink, pattern)
        else:
            cover = lines.line(area, x0 + raster.x, y0 + raster.y, x1 + raster.x, y1 + raster.y)
            if bottom - top < high:
                cover &= row_mask(top, bottom)
            raster.paint(area, cover, ink, pattern)

    def polyline(
        self, points: Points, *, width: float = 1, ink: Ink = SET, pattern: Pattern | None = None
    ) -> None:
        """Lines from each point to the next, drawn with a round pen `width` pixels wide."""
        self._path(*whole_lists(points), _pen(width), ink, pattern)

    def polygon(
        self,
        points: Points,
        *,
        fill: bool = False,
        width: float = 1,
        ink: Ink = SET,
        pattern: Pattern | None = None,
    ) -> None:
        """A closed polyline. `fill` draws its thin outline and its inside, by the even-odd rule."""
        xs, ys = whole_lists(points)
        self._path(xs + xs[:1], ys + ys[:1], None if fill else _pen(width), ink, pattern)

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
        """A polygon with the corners `a`, `b` and `c`."""
        (x0, y0), (x1, y1), (x2, y2) = whole_point(a), whole_point(b), whole_point(c)
        self._path((x0, x1, x2, x0), (y0, y1, y2, y0), None if fill else _pen(width), ink, pattern)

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
        """A box, filled or outlined `width` pixels inward. `radius` (pixels) rounds its corners."""
        x, y, wide, high = whole_box(box)
        raster = raster_of(self)
        area = raster.cut(x, y, wide, high)
        if raster.texts and fill and ink is CLEAR and pattern is None:
            raster.forget(area)
        box = (x + raster.x, y + raster.y, wide, high)
        if radius:
            corner = min(2 * not_negative(radius, "radius") + 1, wide, high)
            thickness = None if fill else not_negative(width, "width")
            if thickness != 0 and area[2]:
                cover = curves.rounded(area, box, (corner, corner), thickness)
                raster.paint_columns(area, cover, ink, pattern)
        elif fill:
            raster.fill(area, ink, pattern)
        elif (thickness := not_negative(width, "width")) and area[2]:
            raster.paint_columns(area, curves.frame(area, box, thickness), ink, pattern)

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
        """The ellipse that touches the sides of `box`, filled or outlined `width` pixels inward."""
        thickness = None if fill else not_negative(width, "width")
        x, y, wide, high = whole_box(box)
        raster = raster_of(self)
        area = raster.cut(x, y, wide, high)
        if thickness != 0 and area[2]:
            box = (x + raster.x, y + raster.y, wide, high)
            cover = curves.rounded(area, box, (wide, high), thickness)
            raster.paint_columns(area, cover, ink, pattern)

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
        """Part of the outline of the ellipse in `box`, `width` pixels inward.

        It runs clockwise from `start` to `end`, in degrees; 0 is to the right of the centre.
        """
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
        """An `arc` with its ends joined to the centre, filled or outlined `width` pixels inward."""
        thickness = None if fill else not_negative(width, "width")
        self._sector(box, start, end, thickness, True, ink, pattern)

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
        x, y, wide, high = whole_box(box)
        # Only to refuse what is not a finite number: angles keep their fractions.
        whole(start), whole(end)
        raster = raster_of(self)
        area = raster.cut(x, y, wide, high)
        if width == 0 or start == end or not area[2]:
            return
        box = (x + raster.x, y + raster.y, wide, high)
        first, sweep = float(start % 360), float(end % 360 - start % 360) % 360
        # Rounding can leave `start + 360` a hair short of a full turn, or over it.
        if end - start > 360 - 1e-9 or sweep == 0:
            cover = curves.rounded(area, box, (wide, high), width)
        else:
            cover = curves.sector(area, box, first, sweep, width, radii)
        raster.paint_columns(area, cover, ink, pattern)

    def _path(
        self,
        xs: Sequence[int],
        ys: Sequence[int],
        pen: int | None,
        ink: Ink,
        pattern: Pattern | None,
    ) -> None:
        if pen == 0 or not xs:
            return
        raster, nib = raster_of(self), pen or 1
        x, y = min(xs) - (nib - 1) // 2, min(ys) - (nib - 1) // 2
        wide, high = max(xs) + nib // 2 + 1 - x, max(ys) + nib // 2 + 1 - y
        left, top, right, bottom = area = raster.cut(x, y, wide, high)
        is_whole = bottom - top == high and right - left == wide
        if (
            pen == 1
            and is_whole
            and len(xs) <= lines.FEW_POINTS
            and pattern is None
            and is_small(area)
        ):
            raster.ink_columns(area, lines.short_path(xs, ys, x, y - top % BAND), ink)
        elif left < right:
            cover = lines.path(area, xs, ys, pen, (raster.x, raster.y))
            if bottom - top < high:
                cover &= row_mask(top, bottom)
            raster.paint(area, cover, ink, pattern)
