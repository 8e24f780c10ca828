"""Finds the cells of a QR code that has been smoothed, compressed or scaled unevenly."""

import numpy as np
from PIL import Image

_RING = np.maximum(*np.abs(np.mgrid[-3:4, -3:4]))
_FINDER = _RING != 2
_QUIET = 4


def qr_cells(picture: Image.Image, room: int) -> Image.Image | None:
    """A picture of one upright code at one pixel a cell, with as much margin as `room` allows."""
    if picture.mode != "L":
        return None
    ink = picture.point([255] * 128 + [0] * 128)
    box = ink.getbbox()
    if box is None:
        return None
    ink = ink.crop(box)
    if abs(ink.width - ink.height) > ink.width / 21:
        return None
    for count in range(21, min(room, ink.width, 177) + 1, 4):
        dark = np.asarray(ink.resize((count, count), Image.Resampling.NEAREST)) > 0
        corners = dark[:7, :7], dark[:7, -7:], dark[-7:, :7]
        # The dotted line between two corners is what settles the count.
        dotted = dark[6, 7:-7] == np.arange(count - 14) % 2
        if dotted.all() and all(np.array_equal(corner, _FINDER) for corner in corners):
            scale = max(room // (count + 2), 1)
            margin = min((room // scale - count) // 2, _QUIET)
            return Image.fromarray(np.pad(~dark, margin, constant_values=True)).convert("L")
    return None
