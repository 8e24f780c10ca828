"""Turns a picture into the lines of display RAM, for a panel's wiring and a rotation."""

from typing import NamedTuple

import numpy as np

from monogfx.bitmap import BAND, WORD
from monogfx.geometry import Size
from monogfx.graphics.words import SHIFTS, Words
from monogfx.hal.families import family_of
from monogfx.hal.family import Placement
from monogfx.hal.panel import Panel
from monogfx.hal.panel_keys import glass_rows


class Layout(NamedTuple):
    """What the planner needs to know about the lines that it gets.

    They are `width` wide, and `visible` has a bit for each one that the glass shows.
    """

    width: int
    visible: int
    placement: Placement


def logical_size(panel: Panel, rotation: int) -> Size:
    """The size of a picture that fills the glass once it is turned."""
    return Size(panel.height, panel.width) if rotation % 180 else Size(panel.width, panel.height)


class Compositor:
    """Shows pictures mirrored, if asked, and then turned clockwise.

    Each orientation is an optional transposition followed by flips. The chip does the flips with
    its SEG and COM directions, so most pictures go into RAM as they are.
    """

    def __init__(self, panel: Panel, rotation: int = 0, mirror: bool = False) -> None:
        self.size = logical_size(panel, rotation)
        self._transposed = rotation % 180 != 0
        flip_x = (rotation in (90, 180)) != (mirror and not self._transposed)
        flip_y = (rotation in (180, 270)) != (mirror and self._transposed)
        placement, rows = family_of(panel).place(flip_x, flip_y), glass_rows(panel)
        self._gap = placement.gap
        upper = (1 << (placement.rows_before_gap if self._gap else rows)) - 1
        lower = (1 << rows) - 1 - upper
        # Only chips of 64 lines have a gap or an icon row.
        self._upper, self._lower = np.array(upper % 2**BAND, WORD), np.array(lower, WORD)
        # The icon row stays at the glass's bottom, which a flip makes the picture's top.
        self._icons = (0 if flip_y else rows) if panel.icon_row else None
        self.layout = Layout(panel.width, upper | lower << self._gap, placement)

    def compose(self, words: Words) -> tuple[Words, bytes]:
        """The lines, which may share memory with `words`, and the icon page if there is one."""
        if self._transposed:
            words = _transpose(words, self.size.height)
        lines, icons = words, b""
        if self._icons is not None:
            band, bit = divmod(self._icons, BAND)
            lines, icons = words[:1], (words[band] >> SHIFTS[bit] & 1).astype(np.uint8).tobytes()
            if self._icons == 0:
                lines = lines >> SHIFTS[1]
                if len(words) > 1:
                    lines |= words[1] << SHIFTS[BAND - 1]
            elif band == 0:
                lines = lines & (self._upper | self._lower)
        if self._gap:
            lines = lines & self._upper | (lines & self._lower) << SHIFTS[self._gap]
        return lines, icons


def _transpose(words: Words, height: int) -> Words:
    width = words.shape[1]
    columns = np.ascontiguousarray(words.T).view(np.uint8)
    bits = np.unpackbits(columns, bitorder="little").reshape(width, -1)
    rows = np.zeros((height, -(-width // BAND) * BAND), np.uint8)
    rows[:, :width] = bits[:, :height].T
    return np.packbits(rows, bitorder="little").view(WORD).reshape(height, -1).T
