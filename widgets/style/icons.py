"""The built-in icons at any size."""

from functools import lru_cache

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font, icon, icon_names

# The heights in pixels at which the built-in icons are drawn.
SMALL, LARGE = 7, 14


def scale_beside(font: Font) -> int:
    """The scale of the icons, lines and corners that go with text in this font."""
    return max((font.cap_height + 3) // SMALL, 1)


def icon_beside(choice: str | Bitmap, font: Font) -> Bitmap:
    """An icon to stand beside text. A program's own bitmap keeps its size."""
    return scaled_icon(choice, scale_beside(font)) if isinstance(choice, str) else choice


@lru_cache(maxsize=128)
def scaled_icon(choice: str | Bitmap, scale: int) -> Bitmap:
    """An icon at `scale` times its height. A built-in one has no enlarged pixels."""
    if isinstance(choice, Bitmap):
        return choice.scaled(scale)
    if scale <= 2:
        return icon(choice, scale * SMALL)
    return resized(icon(choice, LARGE), scale * SMALL / LARGE)


@lru_cache(maxsize=128)
def name_or_bitmap(bitmap: Bitmap) -> str | Bitmap:
    """The name of a small built-in icon, so that it can be had larger. Any other is itself."""
    names = icon_names() if bitmap.height == SMALL else ()
    return next((name for name in names if icon(name) == bitmap), bitmap)


def resized(bitmap: Bitmap, factor: float) -> Bitmap:
    """Blends neighbouring pixels and keeps what is about half ink, which turns steps to slopes."""
    down, across = (
        np.maximum(
            1 - abs((np.arange(round(n * factor))[:, None] + 0.5) / factor - 0.5 - range(n)), 0
        )
        for n in (bitmap.height, bitmap.width)
    )
    return Bitmap.from_array(down @ bitmap.to_array() @ across.T > 0.45)
