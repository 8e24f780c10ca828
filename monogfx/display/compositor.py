"""Works out where each row of a picture belongs in RAM, for a panel's wiring and a rotation."""

from typing import NamedTuple

import numpy as np

from monogfx.bitmap import BAND, WORD
from monogfx.geometry import Size
from monogfx.graphics.words import Words
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.panel_keys import glass_rows
from monogfx.hal.ram import Placement


class Rows(NamedTuple):
    """`height` rows of the picture from `first` on, which begin `line` lines below its top."""

    first: int
    height: int
    line: int


class Layout(NamedTuple):
    """A picture of this `size` has these `rows`, and one more for the icon page unless None."""

    size: Size
    rows: tuple[Rows, ...]
    icon_row: int | None
    placement: Placement


def logical_size(panel: Panel, rotation: int) -> Size:
    """The size of a picture that fills the glass once it is turned."""
    return Size(panel.height, panel.width) if rotation % 180 else Size(panel.width, panel.height)


def lay_out(panel: Panel, rotation: int = 0, mirror: bool = False) -> Layout:
    """The layout for pictures that are mirrored, if asked, and then turned clockwise.

    At 90 and 270 degrees, `transpose` the picture first. What is left are flips, which the chip
    does with its SEG and COM directions.
    """
    transposed = rotation % 180 != 0
    flip_x = (rotation in (90, 180)) != (mirror and not transposed)
    flip_y = (rotation in (180, 270)) != (mirror and transposed)
    placement, count = family_of(panel).place(flip_x, flip_y), glass_rows(panel)
    # The icon row stays at the glass's bottom, which a flip makes the picture's top.
    icon_row = (0 if flip_y else count) if panel.icon_row else None
    first = int(icon_row == 0)
    upper = placement.rows_before_gap if placement.gap else count
    rows = Rows(first, upper, 0), Rows(first + upper, count - upper, upper + placement.gap)
    return Layout(panel.size, tuple(part for part in rows if part.height), icon_row, placement)


def transpose(words: Words, height: int) -> Words:
    """A picture that is `height` high, with its rows and columns swapped."""
    width = words.shape[1]
    columns = np.ascontiguousarray(words.T).view(np.uint8)
    bits = np.unpackbits(columns, bitorder="little").reshape(width, -1)
    rows = np.zeros((height, -(-width // BAND) * BAND), np.uint8)
    rows[:, :width] = bits[:, :height].T
    return np.packbits(rows, bitorder="little").view(WORD).reshape(height, -1).T
