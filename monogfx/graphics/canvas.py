"""The canvas that users draw on: shapes, and here text and pictures."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from monogfx.errors import ArgumentError, suggest
from monogfx.fonts import Font, load_font
from monogfx.fonts.builtin import FACE_NAMES
from monogfx.fonts.layout import Align, VerticalAlign, layout
from monogfx.geometry import Rect
from monogfx.graphics.coordinates import Box, Point, whole_box, whole_point
from monogfx.graphics.images import Dither, Fit, ImageSource
from monogfx.graphics.ink import Ink
from monogfx.graphics.raster import SET
from monogfx.graphics.shapes import Shapes
from monogfx.graphics.view import raster_of

if TYPE_CHECKING:
    from monogfx.graphics.conversion import Piece

# Each anchor's level, and how many halves of the text's width lie left of it.
_ANCHORS = {
    f"{level}-{side}": (level, halves)
    for level in ("top", "middle", "baseline", "bottom")
    for halves, side in enumerate(("left", "center", "right"))
} | {"center": ("middle", 1)}


class Canvas(Shapes):
    """A 1-bit picture to draw on. It starts clear, and keeps no colour or font between calls.

    `width` and `height` are in pixels. `negative` says that set pixels look bright, so that `image`
    can show pictures the right way round.

    Points are `(x, y)` and boxes `(x, y, width, height)`, in pixels from the top left corner.
    Fractions go to the nearest pixel, and what falls outside is clipped. In every method, `ink`
    says whether pixels are set, cleared or flipped, and `pattern` limits that to its own pixels.
    `fill=True` fills a closed shape, and `width` is the thickness of its outline in pixels.

    Raises `ArgumentError` for a size past 2**28 pixels. Its methods raise it for a coordinate that
    is not a finite number, a negative `width` or `radius`, and an argument of the wrong kind.
    """

    __slots__ = ()

    def text(
        self,
        xy: Point,
        text: str,
        *,
        font: Font | str | None = None,
        anchor: str = "top-left",
        ink: Ink = SET,
    ) -> int:
        """Draw `text` with its `anchor` at `xy`, and give the advance of its widest line.

        An anchor joins top, middle (of the capitals), baseline or bottom to left, center or
        right, as in "baseline-right". `font` is a `Font` or a built-in one's name.
        The advance is in pixels. Raises `ArgumentError` for an unknown anchor or font.
        """
        x, y = whole_point(xy)
        if not isinstance(font, Font):
            font = _named_font(font)
        try:
            level, halves = _ANCHORS[anchor]
        except (KeyError, TypeError):
            cure = suggest(str(anchor), _ANCHORS)
            raise ArgumentError(f"unknown anchor {anchor!r}; {cure}") from None
        if level == "top":
            y += font.ascent
        elif level == "middle":
            y += (font.cap_height + 1) // 2
        elif level == "bottom":
            y -= font.descent
        if isinstance(text, str) and ("\n" in text or "\r" in text):
            return self._lines(x, y, text, font, level, halves, ink)
        bitmap, left, top, advance = font.render(text)
        if halves:
            x -= advance * halves // 2
        raster = raster_of(self)
        raster.stamp(x + left, y - top, bitmap, ink)
        if raster.texts is not None:
            raster.record(x, y, text, (x + left, y - top, bitmap.width, bitmap.height))
        return advance

    def paragraph(
        self,
        box: Box,
        text: str,
        *,
        font: Font | str | None = None,
        align: Align = "left",
        valign: VerticalAlign = "top",
        spacing: int = 0,
        wrap: bool = True,
        ellipsis: bool = True,
        ink: Ink = SET,
    ) -> int:
        """Draw the lines of `text` that fit in `box`, and give the height that they take.

        `align` (left, center or right) and `valign` (top, middle or bottom) place them in the box.
        `spacing` is extra pixels between lines. Without `wrap`, only line ends start a line.
        With `ellipsis`, one shows wherever text was left out.
        """
        view = self.view(box)
        if not isinstance(font, Font):
            font = _named_font(font)
        lines = layout(
            font,
            text,
            view.width,
            view.height,
            align=align,
            valign=valign,
            spacing=spacing,
            wrap=wrap,
            ellipsis=ellipsis,
        )
        for line, x, baseline in lines:
            if _near(view, baseline, font):
                view.text((x, baseline), line, font=font, anchor="baseline-left", ink=ink)
        return max(len(lines) * (font.height + spacing) - spacing, 0)

    def image(
        self,
        source: ImageSource,
        box: Box | None = None,
        *,
        fit: Fit = "contain",
        dither: Dither = "auto",
    ) -> None:
        """Draw a picture, from a file, a file's bytes or Pillow, in `box` or the whole canvas.

        Dark looks dark whatever `negative` is. The picture replaces what is under it, except
        where it is transparent. `fit` and `dither` are as for `load_image`.
        Raises `ImageError` for a picture that cannot be read.
        """
        x, y, width, height = (0, 0, self.width, self.height) if box is None else whole_box(box)
        raster = raster_of(self)
        left, top, right, bottom = raster.cut(x, y, width, height)
        window = None
        if left < right:
            window = Rect(left - raster.x - x, top - raster.y - y, right - left, bottom - top)
        piece = _converter()(source, (width, height), window, fit, dither, self.negative)
        if piece is None:
            return
        left, top, bitmap, mask = piece
        if mask is None:
            raster.replace(x + left, y + top, bitmap)
        else:
            self.blit((x + left, y + top), bitmap, mask=mask)

    def _lines(
        self, x: int, baseline: int, text: str, font: Font, level: str, halves: int, ink: Ink
    ) -> int:
        lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        baseline -= (len(lines) - 1) * font.height * {"middle": 1, "bottom": 2}.get(level, 0) // 2
        widest = 0
        for line in lines:
            advance = font.measure(line)
            widest = max(widest, advance)
            if _near(self, baseline, font):
                pen = (x - advance * halves // 2, baseline)
                self.text(pen, line, font=font, anchor="baseline-left", ink=ink)
            baseline += font.height
        return widest


def _near(canvas: Canvas, baseline: int, font: Font) -> bool:
    """Whether a line could show, allowing for ink well outside the font's own height."""
    raster, reach = raster_of(canvas), 3 * font.height
    return raster.clip[1] - reach < baseline + raster.y < raster.clip[3] + reach


@cache
def _converter() -> Callable[..., Piece | None]:
    """Pillow loads with the first picture. An import at each call would tax every video frame."""
    from monogfx.graphics.conversion import convert

    return convert


def _named_font(name: str | None) -> Font:
    if name is None or name in FACE_NAMES:
        return _builtin_font(name or "regular")
    # A path would work too, but would read the file again for every string.
    cure = suggest(str(name), FACE_NAMES)
    raise ArgumentError(f"{name!r:.60} is no built-in font, and files need load_font(); {cure}")


_builtin_font = cache(load_font)
