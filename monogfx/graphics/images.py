"""Pictures as bitmaps. Pillow is loaded only when one is used."""

from __future__ import annotations

from typing import NamedTuple

from monogfx.bitmap import Bitmap, check_size
from monogfx.errors import ArgumentError
from monogfx.graphics.image_types import Dither as Dither
from monogfx.graphics.image_types import Fit as Fit
from monogfx.graphics.image_types import ImageSource as ImageSource


class Frame(NamedTuple):
    """One picture of an animation, and the seconds for which it shows."""

    bitmap: Bitmap
    duration: float


def load_image(
    source: ImageSource,
    size: tuple[int, int] | None = None,
    *,
    fit: Fit = "contain",
    dither: Dither = "auto",
    negative: bool = False,
) -> Bitmap:
    """A picture, from a file, a file's bytes or Pillow, as a bitmap of `size` or of its own size.

    `size` is (width, height) in pixels. Dark pixels are set, or with `negative` bright ones. In an
    XBM file or a C array, a set bit is always a set pixel. `fit` keeps all of the picture
    ("contain"), fills the size and crops ("cover"), distorts ("stretch") or only centres ("none").
    `dither` "auto" takes "threshold" for black-and-white art, else "floyd-steinberg".

    Raises `ImageError` if the picture cannot be read, and `ArgumentError` for a wrong argument.
    """
    from monogfx.graphics.conversion import flat_frames

    _check(size)
    return flat_frames(source, size, fit, dither, negative, animated=False)[0][0]


def load_animation(
    source: ImageSource,
    size: tuple[int, int] | None = None,
    *,
    fit: Fit = "contain",
    dither: Dither = "auto",
    negative: bool = False,
) -> list[Frame]:
    """Every frame of an animated GIF, PNG or WebP, as by `load_image`. A still has one, of 0 s."""
    from monogfx.graphics.conversion import flat_frames

    _check(size)
    found = flat_frames(source, size, fit, dither, negative, animated=True)
    return [Frame(bitmap, seconds) for bitmap, seconds in found]


def _check(size: tuple[int, int] | None) -> None:
    if size is not None:
        if not isinstance(size, tuple | list) or len(size) != 2:
            raise ArgumentError(f"a size is (width, height), not {size!r:.60}")
        check_size(*size)
