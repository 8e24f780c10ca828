"""Grey pictures to one bit: fitting, then dithering."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, get_args

import numpy as np
from PIL import Image

from monogfx.bitmap import BAND, WORD, Bitmap, words_of, wrap_words
from monogfx.errors import ArgumentError, suggest
from monogfx.geometry import Rect
from monogfx.graphics.coordinates import whole_point
from monogfx.graphics.decoding import frames, is_ink, source_name, still
from monogfx.graphics.ground import Ground, on_ground
from monogfx.graphics.image_types import Dither, Fit, ImageSource
from monogfx.graphics.ink import TILE, bayer
from monogfx.graphics.qr_grid import qr_cells
from monogfx.graphics.refusals import out_of_memory
from monogfx.graphics.view import View

if TYPE_CHECKING:
    from numpy.typing import NDArray

FITS: tuple[Fit, ...] = get_args(Fit)
DITHERS: tuple[Dither, ...] = get_args(Dither)
# A box up to this many pixels is dithered whole, so that a clip cannot change its grain.
_WHOLE = 2**18
_new_tuple = tuple.__new__
_GREYS = slice(48, 208)
# Areas of grey over more than this share of a picture are shading, and have to be dithered.
_SHADED = 0.02


class Piece(NamedTuple):
    """A picture's pixels, their place in its box, and which are opaque (None: all)."""

    x: int
    y: int
    bitmap: Bitmap
    mask: Bitmap | None


def convert(
    source: ImageSource,
    size: tuple[int, int],
    window: Rect | None,
    fit: Fit,
    dither: Dither,
    negative: bool,
) -> Piece | None:
    """At least the part in `window` of a picture fitted to a box of `size`."""
    _check_names(fit, dither)
    picture = still(source, size if fit != "none" else None)
    negative = negative and not is_ink(picture)
    if picture.size == size and picture.mode == "L" and dither != "auto" and window:
        return _new_tuple(Piece, (0, 0, _dithered(picture, dither, negative), None))
    try:
        return _piece(picture, size, window, fit, dither, negative) if window else None
    except MemoryError:
        raise out_of_memory(source_name(source)) from None


def flat_frames(
    source: ImageSource,
    size: tuple[int, int] | None,
    fit: Fit,
    dither: Dither,
    negative: bool,
    *,
    animated: bool,
) -> list[tuple[Bitmap, float]]:
    """Bitmaps of the whole box on one ground, with their seconds. Only one unless `animated`."""
    _check_names(fit, dither)
    wanted = size if fit != "none" else None
    ground = Ground(negative)

    def flat(picture: Image.Image, level: int) -> Bitmap:
        return _flattened(on_ground(picture, level), size, fit, dither, negative)

    try:
        if not animated:
            picture = still(source, wanted)
            if picture.mode == "LA":
                ground.add(picture)
            return [(flat(picture, ground.level()), 0)]
        # The ground is known only after the last frame. Keeping all frames would take too much
        # memory, so the usual ground is tried first, and the file is read again if that was wrong.
        result, transparent = [], False
        for picture, seconds in frames(source, wanted):
            ground.add(picture)
            transparent |= picture.mode == "LA"
            result.append((flat(picture, ground.clear_level), seconds))
        if transparent and (level := ground.level()) != ground.clear_level:
            return [(flat(picture, level), seconds) for picture, seconds in frames(source, wanted)]
        return result
    except MemoryError:
        raise out_of_memory(source_name(source)) from None


def _flattened(
    picture: Image.Image, size: tuple[int, int] | None, fit: Fit, dither: Dither, negative: bool
) -> Bitmap:
    negative = negative and not is_ink(picture)
    width, height = size = picture.size if size is None else whole_point(size)
    page = View(width, height)
    if piece := _piece(picture, size, Rect(0, 0, width, height), fit, dither, negative):
        page.blit((piece.x, piece.y), piece.bitmap)
    return page.to_bitmap()


def _check_names(fit: Fit, dither: Dither) -> None:
    if fit not in FITS:
        raise ArgumentError(f"unknown fit {fit!r}; {suggest(str(fit), FITS)}")
    if dither not in DITHERS:
        raise ArgumentError(f"unknown dither {dither!r}; {suggest(str(dither), DITHERS)}")


def _piece(
    picture: Image.Image,
    size: tuple[int, int],
    window: Rect,
    fit: Fit,
    dither: Dither,
    negative: bool,
) -> Piece | None:
    if 0 in picture.size or 0 in size:
        return None
    x = y = 0
    original = picture
    if picture.size != size:
        picture, place, blocky = _placed(picture, size, fit)
        area = Rect(0, 0, *size) if size[0] * size[1] <= _WHOLE else window
        x, y = max(place.x, area.x), max(place.y, area.y)
        right, bottom = min(place.right, area.right), min(place.bottom, area.bottom)
        if x >= right or y >= bottom:
            return None
        part = Rect(x - place.x, y - place.y, right - x, bottom - y)
        picture = _resized(picture, place.size, part, blocky)
    mask = None
    if picture.mode == "LA":
        picture, alpha = picture.split()
        mask = _dithered(alpha, "threshold", True)
        # What is transparent has any colour, and its error must not spread.
        picture.paste(255, mask=mask.inverted().to_image())
    if dither == "auto":
        dither = "threshold" if _is_art(original, picture) else "floyd-steinberg"
    bitmap = _dithered(picture, dither, negative)
    if mask is not None:
        bitmap = wrap_words(words_of(bitmap) & words_of(mask), bitmap.height)
    return Piece(x, y, bitmap, mask)


def _placed(
    picture: Image.Image, size: tuple[int, int], fit: Fit
) -> tuple[Image.Image, Rect, bool]:
    """The picture to scale, where all of it goes, and whether its pixels become square blocks."""
    width, height = size
    wide, high = picture.size
    blocky = fit == "none"
    if fit == "stretch":
        blocky = width % wide == 0 and height % high == 0 and _two_tone(picture)
        wide, high = size
    elif not blocky:
        cells = _cells(picture) if fit == "contain" else None
        if fit == "contain" and not (cells and cells.width <= width and cells.height <= height):
            cells = qr_cells(picture, min(size))
        if cells and (scale := min(width // cells.width, height // cells.height)):
            picture, wide, high, blocky = cells, cells.width * scale, cells.height * scale, True
        elif (width * high <= height * wide) == (fit == "contain"):
            wide, high = width, max((2 * high * width + wide) // (2 * wide), 1)
        else:
            wide, high = max((2 * wide * height + high) // (2 * high), 1), height
    return picture, Rect((width - wide) // 2, (height - high) // 2, wide, high), blocky


def _two_tone(picture: Image.Image) -> bool:
    tones = picture.convert("RGBA").getcolors(3) if picture.mode == "LA" else picture.getcolors(2)
    return tones is not None and len(tones) > 1


def _cells(picture: Image.Image) -> Image.Image | None:
    """Two-tone art, such as a QR code, at one pixel a cell: uneven cells would not scan."""
    if not _two_tone(picture):
        return None
    pixels = np.atleast_3d(np.asarray(picture))
    rows = np.flatnonzero((pixels[1:] != pixels[:-1]).any(axis=(1, 2))) + 1
    columns = np.flatnonzero((pixels[:, 1:] != pixels[:, :-1]).any(axis=(0, 2))) + 1
    cell = int(np.gcd.reduce(np.concatenate((rows, columns, picture.size))))
    return picture.resize((picture.width // cell, picture.height // cell), Image.Resampling.NEAREST)


def _resized(picture: Image.Image, size: tuple[int, int], part: Rect, blocky: bool) -> Image.Image:
    """`part` of the picture scaled to `size`, without making the rest."""
    wide, high = picture.size
    if blocky:
        # In integers, since floats would put a block's edge a pixel out.
        rows = (np.arange(part.height).astype(object) + part.y) * high // size[1]
        columns = (np.arange(part.width).astype(object) + part.x) * wide // size[0]
        return Image.fromarray(np.asarray(picture)[rows.astype(int)][:, columns.astype(int)])
    left, right = part.x * wide / size[0], part.right * wide / size[0]
    top, bottom = part.y * high / size[1], part.bottom * high / size[1]
    box = (min(left, wide - 0.01), min(top, high - 0.01), right, bottom)
    return picture.resize(part.size, Image.Resampling.LANCZOS, box, reducing_gap=3)


def _is_art(original: Image.Image, scaled: Image.Image) -> bool:
    """Whether the picture is black and white, with strokes that outlast a threshold when scaled."""
    counts = original.histogram(original.getchannel("A") if original.mode == "LA" else None)[:256]
    greys, total = sum(counts[_GREYS]), sum(counts)
    if greys > 0.15 * total or (greys > _SHADED * total and _shading(original) > _SHADED * total):
        return False
    after, levels = np.array(scaled.histogram()), np.arange(256)
    error = after @ np.minimum(levels, 255 - levels)
    return bool(error <= 0.6 * min(after @ levels, after @ (255 - levels)))


def _shading(picture: Image.Image) -> int:
    """How many grey pixels have grey all round, which those on a smoothed edge do not."""
    pixels = np.atleast_3d(np.asarray(picture))
    grey = (pixels[..., 0] >= _GREYS.start) & (pixels[..., 0] < _GREYS.stop)
    if picture.mode == "LA":
        grey &= pixels[..., 1] > 0
    grey = grey[:-2] & grey[1:-1] & grey[2:]
    return int(np.count_nonzero(grey[:, :-2] & grey[:, 1:-1] & grey[:, 2:]))


def _dithered(picture: Image.Image, dither: Dither, bright: bool) -> Bitmap:
    """With the `bright` pixels set, or else the dark ones."""
    width, height = picture.size
    if dither == "floyd-steinberg":
        picture = picture.convert("1")
    content = picture.tobytes("raw", "L")
    # Turned so that a column is contiguous, as packbits wants it.
    columns = np.ndarray((width, height), np.uint8, content, 0, (1, width)).copy()
    levels: NDArray[np.uint8] | int = 128
    if dither == "ordered":
        levels = (_kept_levels if width * height <= _WHOLE else _levels)(width, height)
    pixels = columns >= levels if bright else columns < levels
    if height == BAND:
        return wrap_words(np.packbits(pixels, bitorder="little").view(WORD)[None], height)
    return Bitmap.from_array(pixels.T)


def _levels(width: int, height: int) -> NDArray[np.uint8]:
    tiles = np.tile(bayer().T * 4 + 2, (-(-width // TILE), -(-height // TILE)))
    return np.ascontiguousarray(tiles[:width, :height], np.uint8)


_kept_levels = lru_cache(maxsize=4)(_levels)
