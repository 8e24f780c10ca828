"""Lays a picture out as RAM at any scroll position.

The start line turns RAM like a ring: of lines on most chips, of columns on some. A position is
the place in that ring of the picture's first line or column.

RAM is held as one large integer, page after page with `stride` bytes in each, so that moving the
picture is a shift and a mask. Between paced frames the processor's caches go cold, and these few
integer routines then cost far less than numpy's would.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from monogfx.display.compositor import Layout
from monogfx.hal.ram import Ram

# Where to sample the picture, as shares of its width. They are uneven, so that no font's pitch
# hides from all of them, denser where text begins, and clear of a scrollbar.
_PROBES = (0.03, 0.11, 0.2, 0.3, 0.42, 0.55, 0.7, 0.86)
# On tall glass, text fills little of a line. These are then folded into the same eight bits.
_MORE_PROBES = (0.079, 0.144, 0.216, 0.302, 0.396, 0.504, 0.619, 0.0216)
# The swaps of bits that transpose a matrix of 8 x 8.
_SWAPS = ((7, 0x00AA00AA00AA00AA), (14, 0x0000CCCC0000CCCC), (28, 0xF0F0F0F0))

# The same RAM twice: as an integer, and as its bytes.
Contents = tuple[int, bytes]


class _Block(NamedTuple):
    """These `lines` and `columns` of RAM show the picture, moved `down` and to the `right`."""

    lines: range
    columns: range
    down: int
    right: int = 0


class Ring(ABC):
    """It has `size` positions, and the picture covers `extent` of them, at first from `home`."""

    size: int
    extent: int
    home: int

    def __init__(self, layout: Layout, ram: Ram, stride: int) -> None:
        self._layout, self._ram, self._stride = layout, ram, stride
        self._pages = ram.pages - (ram.icon_page is not None and layout.icon_row is None)
        self.length = self._pages * stride
        # Where each page of the picture is among the bytes of its 64-bit words.
        width, height = layout.size
        bands = (divmod(page, 8) for page in range(-(-height // 8)))
        slices = [slice(8 * width * band + byte, 8 * width * (band + 1), 8) for band, byte in bands]
        self._split, self._gap = itemgetter(*slices, slice(0)), bytes(stride - width)
        self._recipe = lru_cache(64)(self._make_recipe)

    def read(self, pixels: bytes) -> Contents:
        """A picture as pages, from the bytes of its words."""
        pages = self._gap.join(self._split(pixels))
        return int.from_bytes(pages, "little"), pages

    def arrange(self, picture: Contents, position: int, held: int) -> Contents:
        """RAM with the picture at `position`. What the glass does not show stays as in `held`."""
        moves, hidden = self._recipe(position)
        source, ram = picture[0], held & hidden
        for bits, mask in moves:
            ram |= (source << bits if bits >= 0 else source >> -bits) & mask
        if ram == source:
            return ram, picture[1].ljust(self.length, b"\0")
        return ram, ram.to_bytes(self.length, "little")

    def area(self, lines: range, columns: range) -> int:
        """A mask of these pixels of RAM."""
        by_page = ((1 << len(lines)) - 1 << lines.start).to_bytes(self._pages, "little")
        row = (bytes(columns.start) + b"\1" * len(columns)).ljust(self._stride, b"\0")
        pages = {bits: row.replace(b"\1", bytes((bits,))) for bits in set(by_page)}
        return int.from_bytes(b"".join(pages[bits] for bits in by_page), "little")

    @abstractmethod
    def sample(self, ram: bytes) -> bytes:
        """One byte for each position, made of eight of its pixels."""

    @abstractmethod
    def _blocks(self, position: int) -> Iterator[_Block]:
        """The parts of RAM that the glass shows. Some may be empty."""

    def _make_recipe(self, position: int) -> tuple[list[tuple[int, int]], int]:
        """The shifts and masks that take the picture there, and a mask of what is not shown."""
        moves, hidden, page = [], (1 << 8 * self.length) - 1, 8 * self._stride
        for lines, columns, down, right in self._blocks(position):
            if lines and columns:
                area = self.area(lines, columns)
                hidden &= ~area
                pages, bits = divmod(down, 8)
                shift = pages * page + 8 * right + bits
                # A byte's upper bits come from one page, the rest from the page above.
                upper = area & int.from_bytes(bytes((0xFF << bits & 0xFF,)) * self.length)
                moves += [(shift, upper), (shift + page - 8, area ^ upper)]
        return [move for move in moves if move[1]], hidden


class LineRing(Ring):
    """RAM whose lines scroll."""

    def __init__(self, layout: Layout, ram: Ram, stride: int) -> None:
        super().__init__(layout, ram, stride)
        self._first = layout.placement.first_line
        self.size, self.home = ram.lines, layout.placement.top - self._first
        self.extent = layout.rows[-1].line + layout.rows[-1].height
        pages, width = range(self._pages), layout.size.width
        self._probes = [
            itemgetter(*(page * stride + int(width * share) for page in pages for share in shares))
            for shares in ((_PROBES, _MORE_PROBES) if ram.lines > 64 else (_PROBES,))
        ]
        self._swaps = [(by, int.from_bytes(mask.to_bytes(8) * len(pages))) for by, mask in _SWAPS]

    def sample(self, ram: bytes) -> bytes:
        bits = 0
        for probe in self._probes:
            bits ^= int.from_bytes(probe(ram), "little")
        for distance, mask in self._swaps:
            swapped = (bits ^ bits >> distance) & mask
            bits ^= swapped | swapped << distance
        return bits.to_bytes(8 * self._pages, "little")[self._first : self._first + self.size]

    def _blocks(self, position: int) -> Iterator[_Block]:
        columns, end = range(self._layout.size.width), self._first + self.size
        for first, count, line in self._layout.rows:
            # What runs past the end of the ring comes in again at its start.
            for top in (self._first + position + line, self._first + position + line - self.size):
                lines = range(max(top, self._first), min(top + count, end))
                yield _Block(lines, columns, top - first)
        if self._layout.icon_row is not None and self._ram.icon_page is not None:
            line = 8 * self._ram.icon_page
            yield _Block(range(line, line + 1), columns, line - self._layout.icon_row)


class ColumnRing(Ring):
    """RAM whose columns scroll."""

    def __init__(self, layout: Layout, ram: Ram, stride: int) -> None:
        super().__init__(layout, ram, stride)
        self.size, self.extent, self.home = ram.columns, layout.size.width, 0
        rows = [layout.placement.top + int(layout.size.height * share) for share in _PROBES]
        self._probes = [(slice(y // 8 * stride, y // 8 * stride + self.size), y % 8) for y in rows]
        self._lowest_bits = int.from_bytes(b"\1" * self.size)

    def sample(self, ram: bytes) -> bytes:
        bits = 0
        for page, bit in self._probes:
            bits = bits << 1 | int.from_bytes(ram[page]) >> bit & self._lowest_bits
        return bits.to_bytes(self.size)

    def _blocks(self, position: int) -> Iterator[_Block]:
        top = self._layout.placement.top
        for left in (position, position - self.size):
            columns = range(max(left, 0), min(left + self.extent, self.size))
            yield _Block(range(top, top + self._layout.size.height), columns, top, left)
