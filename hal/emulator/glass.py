"""The glass: what each pixel shows of the chips' RAM."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.hal.emulator.chip import DARK

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import NDArray

    from monogfx.hal.emulator.chip import EmulatedChip, Numbers


def window(chip: EmulatedChip) -> tuple[Numbers, Numbers]:
    """The RAM column behind each column of a chip's glass, and the RAM line behind each row."""
    lines = chip.shown_lines()
    if chip.panel.icon_row and chip.icon_page is not None:
        lines = np.append(lines, 8 * chip.icon_page)
    return chip.shown_columns(), lines


def sample(ram: NDArray[np.uint8], columns: Numbers, lines: Numbers) -> NDArray[np.uint8]:
    """The bits of `ram` in these columns and lines, indexed `[x, y]`."""
    bits = np.unpackbits(ram.T.take(columns, axis=0), bitorder="little")
    return bits.reshape(len(columns), 8 * len(ram)).take(lines, axis=1)


def show(chips: Sequence[EmulatedChip]) -> Bitmap:
    """The driven pixels, given that the master drives the glass at all."""
    parts = []
    for chip in chips:
        columns, lines = window(chip)
        pixels = sample(chip.ram, columns, lines)
        if not chip.display_on or chip.test_mode:
            pixels[:] = 0
        elif chip.all_on:
            pixels[:] = 1
        elif chip.inverse:
            pixels ^= 1
        pixels[columns == DARK] = pixels[:, lines == DARK] = 0
        parts.append(pixels)
    return Bitmap.from_array(np.concatenate(parts).T)


def is_stale(chip: EmulatedChip) -> bool:
    """Whether the glass shows bytes that were written before the SEG direction last changed."""
    fresh = np.frombuffer(chip.fresh, np.uint8).reshape(chip.ram.shape) * np.uint8(255)
    columns, lines = window(chip)
    return not sample(fresh, columns[columns != DARK], lines[lines != DARK]).all()
