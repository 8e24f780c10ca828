"""From a picture to the contents of display RAM. Only this knows how the glass is wired."""

from typing import NamedTuple

import numpy as np

from monogfx.bitmap import WORD
from monogfx.geometry import Size
from monogfx.graphics.words import SHIFTS, Words
from monogfx.hal.controllers import COLUMNS, LINES
from monogfx.hal.panel import Panel


class Strip(NamedTuple):
    """The picture's columns from `left` up to `right` lie in one chip, from `column` on."""

    left: int
    right: int
    column: int


class Layout(NamedTuple):
    """Where a picture lies in RAM before any scrolling.

    There is a strip for each chip. `visible` has a bit for each RAM line that reaches the glass
    while the start line is `start_line`. The picture's top row is always line 0.
    """

    width: int
    strips: tuple[Strip, ...]
    visible: int
    start_line: int
    icon_row: bool


def logical_size(panel: Panel, rotation: int) -> Size:
    """The size of a picture that fills the glass once it is turned."""
    return Size(panel.height, panel.width) if rotation % 180 else Size(panel.width, panel.height)


class Compositor:
    """Shows pictures mirrored, if asked, and then turned clockwise.

    Every such turn is a transposition or none, and then flips. The flips are left to the chip's
    SEG and COM directions and the glass's offset to its start line, so most pictures go into
    RAM as they are.
    """

    def __init__(self, panel: Panel, rotation: int = 0, mirror: bool = False) -> None:
        self.size = logical_size(panel, rotation)
        self._transposed = rotation % 180 != 0
        flip_x = (rotation in (90, 180)) != (mirror and not self._transposed)
        flip_y = (rotation in (180, 270)) != (mirror and self._transposed)
        self.seg_reversed = panel.seg_reversed != flip_x
        self.com_reversed = panel.com_reversed != flip_y

        scanned, rows = panel.duty - 1, panel._rows
        first = (-panel.first_com - rows) % scanned if self.com_reversed else panel.first_com
        # Rows that wrap past the duty's last COM skip the lines that the scan leaves out.
        before = min(rows, scanned - first) if scanned < LINES else rows
        self._gap = LINES - scanned if before < rows else 0
        upper = (1 << before) - 1
        lower = (1 << rows) - 1 - upper
        self._upper, self._lower = np.array(upper, WORD), np.array(lower, WORD)
        # The icon row stays at the glass's bottom, which a flip makes the picture's top.
        self._icons = (0 if flip_y else rows) if panel.icon_row else None
        self.layout = Layout(
            width=panel.width,
            strips=_strips(panel, flip_x),
            visible=upper | lower << self._gap,
            start_line=-first % LINES,
            icon_row=panel.icon_row,
        )

    def compose(self, words: Words) -> tuple[Words, bytes]:
        """The 64 lines of each column, which may share memory with `words`, and the icon page."""
        if self._transposed:
            words = _transpose(words, self.size.height)
        lines, icons = words[0], b""
        if self._icons is not None:
            band, bit = divmod(self._icons, LINES)
            icons = (words[band] >> SHIFTS[bit] & 1).astype(np.uint8).tobytes()
            if self._icons == 0:
                lines = lines >> SHIFTS[1]
                if len(words) > 1:
                    lines |= words[1] << SHIFTS[LINES - 1]
            elif band == 0:
                lines = lines & (self._upper | self._lower)
        if self._gap:
            lines = lines & self._upper | (lines & self._lower) << SHIFTS[self._gap]
        return lines, icons


def _strips(panel: Panel, flip_x: bool) -> tuple[Strip, ...]:
    strips = []
    for x, width, first_seg in panel._spans:
        left = panel.width - x - width if flip_x else x
        column = COLUMNS - first_seg - width if panel.seg_reversed != flip_x else first_seg
        strips.append(Strip(left, left + width, column))
    return tuple(strips)


def _transpose(words: Words, height: int) -> Words:
    width = words.shape[1]
    columns = np.ascontiguousarray(words.T).view(np.uint8)
    bits = np.unpackbits(columns, bitorder="little").reshape(width, -1)
    rows = np.zeros((height, -(-width // LINES) * LINES), np.uint8)
    rows[:, :width] = bits[:, :height].T
    return np.packbits(rows, bitorder="little").view(WORD).reshape(height, -1).T
