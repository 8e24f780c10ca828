"""The glass: which RAM bit each pixel shows, by way of its SEG and COM pins."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from monogfx.bitmap import Bitmap

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import NDArray

    from monogfx.hal.emulator.state import ChipState
    from monogfx.hal.panel import Panel


class Glass:
    """A panel's wiring. It knows pins, and nothing of how a driver addresses RAM."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._scan_rows = panel.duty - 1
        coms = (panel.first_com + np.arange(panel._rows)) % self._scan_rows
        self._coms = coms[::-1] if panel.com_reversed else coms
        self._segs = [
            (span.first_seg + np.arange(span.width))[:: -1 if panel.seg_reversed else 1]
            for span in panel._spans
        ]

    def show(self, chips: Sequence[ChipState]) -> Bitmap:
        """The driven pixels, given that the master drives the glass at all."""
        parts = []
        for index, chip in enumerate(chips):
            pixels = self.sample(index, chip, chip.ram)
            if not chip.display_on or chip.test_mode:
                pixels[:] = 0
            elif chip.all_on:
                pixels[:] = 1
            elif chip.inverse:
                pixels ^= 1
            parts.append(pixels)
        return Bitmap.from_array(np.concatenate(parts).T)

    def sample(self, index: int, chip: ChipState, ram: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """The bit of `ram` behind each pixel of one chip's share, indexed `[x, y]`."""
        segs = self._segs[index]
        columns = ram.T.take(131 - segs if chip.seg_reversed else segs, axis=0)
        scan = self._scan_rows - 1 - self._coms if chip.com_reversed else self._coms
        lines = (scan + chip.start_line) & 63
        if self._panel.icon_row:
            lines = np.append(lines, 64)
        bits = np.unpackbits(columns, bitorder="little").reshape(len(segs), 72)
        return bits.take(lines, axis=1)
