"""A picture as lines of terminal characters."""

import numpy as np

from monogfx.bitmap import Bitmap

_HALF_BLOCKS = np.array([[1], [2]]), np.array([ord(c) for c in " ▀▄█"])
# Unicode numbers a Braille cell's dots down the left, down the right, then along the bottom.
_BRAILLE = np.array([[1, 8], [2, 16], [4, 32], [64, 128]]), np.arange(0x2800, 0x2900)


def half_blocks(picture: Bitmap) -> list[str]:
    """One pixel across and two down in each character, so that pixels come out square."""
    return _to_lines(picture, *_HALF_BLOCKS)


def braille(picture: Bitmap) -> list[str]:
    """Two pixels across and four down in each character."""
    return _to_lines(picture, *_BRAILLE)


def fit(picture: Bitmap, columns: int, rows: int) -> list[str]:
    """Half blocks where they fit in the window, else Braille."""
    roomy = picture.width <= columns and -(-picture.height // 2) <= rows
    return half_blocks(picture) if roomy else braille(picture)


def _to_lines(picture: Bitmap, weights: np.ndarray, characters: np.ndarray) -> list[str]:
    down, across = weights.shape
    pixels = np.pad(picture.to_array(), ((0, -picture.height % down), (0, -picture.width % across)))
    cells = pixels.reshape(len(pixels) // down, down, -1, across)
    codes = characters[np.einsum("ydxa,da->yx", cells, weights)].astype("<u4")
    return [row.tobytes().decode("utf-32-le") for row in codes]
