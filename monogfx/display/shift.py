"""Moves the picture by a pixel now and then, so that an OLED's pixels wear more evenly.

The picture keeps its size, so a move by one pixel has to drop one row or column. We drop the one
that is missed least, and only what lies behind it moves. That is a blank line at the edge if
there is one, or else a line that repeats its neighbour. So borders and scrollbars stay whole.
"""

import functools
import itertools
from collections.abc import Callable

import anyio
import numpy as np
from numpy.typing import NDArray

from monogfx.bitmap import Bitmap
from monogfx.display.content import Content

STEP_SECONDS = 60.0
# Pixels right and down. Each place is next to the one before it.
_ORBIT = ((1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (0, 0))


async def keep_shifting(content: Content, request_frame: Callable[[], None]) -> None:
    """Move the picture to its next place once a minute, until cancelled."""
    for right, down in itertools.cycle(_ORBIT):
        await anyio.sleep(STEP_SECONDS)
        if not content.settings.asleep:
            content.shift = functools.partial(shifted, right=right, down=down)
            request_frame()


def shifted(picture: Bitmap, right: int, down: int) -> Bitmap:
    """The picture moved by -1, 0 or 1 pixels each way."""
    return Bitmap.from_array(_move_rows(_move_rows(picture.to_array(), down).T, right).T)


def _move_rows(pixels: NDArray[np.bool_], step: int) -> NDArray[np.bool_]:
    if not step:
        return pixels
    # Turned so that the move is upward. The blank row on top stands for the outside.
    rows = np.zeros((len(pixels) + 2, pixels.shape[1]), bool)
    rows[1:-1] = pixels[::-step]
    inside = rows[1:-1]
    # A row's cost is first the pixels in which it differs from the one above, then having any.
    cost = 2 * (inside != rows[:-2]).sum(axis=1) + inside.any(axis=1)
    # In a picture with no spare row, such as a dithered photo, the edge is missed least.
    dropped = int(cost.argmin()) if cost.min() < 2 else 0
    return np.delete(rows[1:], dropped, axis=0)[::-step]
