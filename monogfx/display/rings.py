"""Lays a picture out as RAM bytes at any scroll position.

The start line turns RAM like a ring: of lines on most chips, of columns on some. A position is
the place in that ring of the picture's first line or column. RAM is a flat array, page after
page, with `stride` bytes in each.
"""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from monogfx.bitmap import BAND, WORD
from monogfx.graphics.words import SHIFTS, Words

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from monogfx.display.compositor import Layout
    from monogfx.hal.family import Ram

Bytes: TypeAlias = "NDArray[np.uint8]"

# Where to sample the picture, as shares of its width. They are uneven, so that no font's pitch
# hides from all of them, denser where text begins, and clear of a scrollbar.
_PROBES = (0.03, 0.11, 0.2, 0.3, 0.42, 0.55, 0.7, 0.86)
# The swaps of bits that transpose a matrix of 8 x 8.
_SWAPS = ((7, 0x00AA00AA00AA00AA), (14, 0x0000CCCC0000CCCC), (28, 0xF0F0F0F0))


class _Shift(NamedTuple):
    """Some bands of the picture, shifted by `bits`, belong in `target`."""

    target: Words
    bands: slice
    direction: np.ufunc
    bits: Words


class LineRing:
    """RAM whose lines scroll. It has `size` positions, and the picture covers `extent` of them."""

    def __init__(self, layout: Layout, ram: Ram, stride: int) -> None:
        self.size, self.extent = ram.lines, layout.visible.bit_length()
        self._visible, self._first, self._stride = (
            layout.visible,
            layout.placement.first_line,
            stride,
        )
        # The position before any scrolling.
        self.home = layout.placement.top - self._first
        self.pages = -(-(self._first + self.size) // 8)
        # Words that are stored through one view come out of the other as pages.
        words = np.zeros((-(-self.pages // 8), stride), WORD)
        self._columns = words[:, : layout.width]
        self._as_pages = words.view(np.uint8).reshape(-1, stride, 8).transpose(0, 2, 1)
        self._length = self.pages * stride
        self._recipe = lru_cache(16)(self._make_recipe)
        columns = [int(layout.width * share) for share in _PROBES]
        self._probes = np.array([page * stride + x for page in range(self.pages) for x in columns])
        self._swaps = [(by, int.from_bytes(mask.to_bytes(8) * self.pages)) for by, mask in _SWAPS]

    def arrange(self, lines: Words, position: int, held: Bytes | None) -> Bytes:
        """RAM with the picture at `position`. Lines that are not shown keep what `held` has."""
        shifts, hidden = self._recipe(position)
        if shifts:
            self._columns.fill(0)
            for target, bands, direction, bits in shifts:
                target |= direction(lines[bands], bits)
        else:
            self._columns[...] = lines
        ram = self._as_pages.flatten()[: self._length]
        if hidden is not None and held is not None:
            ram |= held[: self._length] & hidden
        return ram

    def sample(self, ram: Bytes) -> bytes:
        """One byte for each position, made of eight of its pixels."""
        bits = int.from_bytes(ram[self._probes].tobytes(), "little")
        for distance, mask in self._swaps:
            swapped = (bits ^ bits >> distance) & mask
            bits ^= swapped | swapped << distance
        return bits.to_bytes(8 * self.pages, "little")[self._first : self._first + self.size]

    def _make_recipe(self, position: int) -> tuple[list[_Shift], Bytes | None]:
        """The shifts that move the picture there, or none for a copy, and the hidden bits."""
        top, bands = self._first + position, -(-self.extent // BAND)
        shifts = []
        if top or bands != len(self._columns):
            # What runs past the end of the ring comes in again at its start.
            for down in (top, top - self.size)[: 1 + (position + self.extent > self.size)]:
                skip, bits = divmod(down, BAND)
                halves = (skip, np.left_shift, bits), (skip + 1, np.right_shift, BAND - bits)
                for offset, direction, count in halves:
                    first, last = max(offset, 0), min(offset + bands, len(self._columns))
                    if first < last and count < BAND:
                        source = slice(first - offset, last - offset)
                        shifts.append(
                            _Shift(self._columns[first:last], source, direction, SHIFTS[count])
                        )
        shown = self._visible << position | self._visible >> self.size - position
        hidden = (~shown & (1 << self.size) - 1) << self._first
        if not hidden:
            return shifts, None
        by_page = np.frombuffer(hidden.to_bytes(self.pages, "little"), np.uint8)
        return shifts, by_page.repeat(self._stride)


class ColumnRing:
    """RAM whose columns scroll. It has the members of `LineRing`."""

    def __init__(self, layout: Layout, ram: Ram, stride: int) -> None:
        self._lines = LineRing(layout, ram, stride)
        self.size, self.extent, self.home = ram.columns, layout.width, 0
        self.pages = self._lines.pages
        rows = [layout.placement.top + int(self._lines.extent * share) for share in _PROBES]
        self._probes = np.array([[y // 8 * stride + x for y in rows] for x in range(self.size)])
        self._probe_bits = np.array([1 << y % 8 for y in rows], np.uint8)

    def arrange(self, lines: Words, position: int, held: Bytes | None) -> Bytes:
        """RAM with the picture at `position`. Columns that are not shown keep what `held` has."""
        picture = self._lines.arrange(lines, self._lines.home, None).reshape(self.pages, -1)
        ram = np.zeros_like(picture) if held is None else held.reshape(picture.shape).copy()
        before_end = min(self.extent, self.size - position)
        ram[:, position : position + before_end] = picture[:, :before_end]
        ram[:, : self.extent - before_end] = picture[:, before_end : self.extent]
        return ram.ravel()

    def sample(self, ram: Bytes) -> bytes:
        """One byte for each position, made of eight of its pixels."""
        return np.packbits(ram[self._probes] & self._probe_bits).tobytes()
