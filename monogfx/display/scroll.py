"""Notices that a picture is the one in RAM, moved up or down.

It runs on every large change, so it looks at eight columns only. Their pixels make one byte a
RAM line, and a move is then a matter of finding one short string in another.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from monogfx.hal.controllers import LINES

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Shares of the width: uneven, so that no font's pitch hides from them all, denser where lines
# begin, and clear of a scrollbar.
_PROBES = (0.03, 0.11, 0.2, 0.3, 0.42, 0.55, 0.7, 0.86)
_NEEDLE = 8
_NEEDLES = 5
# Blank space, rules and the strokes of a chart have fewer kinds of row, and match anywhere.
_VARIETY = 4
# Fewer rows than this gained are chance, or not worth a second plan.
_MIN_GAIN = 5
# The swaps of 1, 2 and 4 bits that transpose a matrix of 8 x 8, for eight of them at once.
_SWAPS = tuple(
    (distance, int.from_bytes(mask.to_bytes(8) * 8))
    for distance, mask in ((7, 0x00AA00AA00AA00AA), (14, 0x0000CCCC0000CCCC), (28, 0xF0F0F0F0))
)


class ScrollFinder:
    """Guesses a better scroll: the RAM line that should hold the picture's top row."""

    def __init__(self, width: int, stride: int, visible: int) -> None:
        columns = [int(width * share) for share in _PROBES]
        self._probes = np.array([page * stride + x for page in range(8) for x in columns])
        self._height = height = visible.bit_length()
        step = max((height - _NEEDLE - 2) // (_NEEDLES - 1), 1)
        self._tops = range(1, height - _NEEDLE + 1, step)
        # This frame's new RAM is mostly the next frame's old one.
        self._last: tuple[NDArray[np.uint8] | None, bytes] = None, b""

    def guess(self, old: NDArray[np.uint8], new: NDArray[np.uint8], scroll: int) -> int:
        """`old` and `new` are RAM, page after page, at `scroll`. That is the answer if none is."""
        ring = self._last[1] if self._last[0] is old else self._ring(old)
        rows = self._ring(new)
        self._last = new, rows
        guesses = []
        for y in self._tops:
            needle = rows[scroll + y : scroll + y + _NEEDLE]
            if (found := ring.find(needle)) >= 0:
                line = (found - y) % LINES
                if line != scroll and line not in guesses and len(set(needle)) >= _VARIETY:
                    guesses.append(line)
        if guesses:
            wanted = int.from_bytes(rows[scroll : scroll + self._height])
            best = self._equal_rows(wanted, ring, scroll) + _MIN_GAIN - 1
            for line in guesses:
                if (equal := self._equal_rows(wanted, ring, line)) > best:
                    scroll, best = line, equal
        return scroll

    def _equal_rows(self, wanted: int, ring: bytes, top: int) -> int:
        held = int.from_bytes(ring[top : top + self._height])
        return (wanted ^ held).to_bytes(self._height).count(0)

    def _ring(self, ram: NDArray[np.uint8]) -> bytes:
        """A byte for each line of RAM, and all again, since scrolling wraps."""
        bits = int.from_bytes(ram[self._probes].tobytes(), "little")
        for distance, mask in _SWAPS:
            swapped = (bits ^ bits >> distance) & mask
            bits ^= swapped | swapped << distance
        return bits.to_bytes(LINES, "little") * 2
