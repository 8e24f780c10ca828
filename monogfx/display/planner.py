"""Turns wanted RAM contents into bus operations, by comparing them with what the chips hold."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from monogfx.display.rings import Bytes, ColumnRing, LineRing
from monogfx.display.scroll import ScrollFinder
from monogfx.display.spans import NOWHERE, Address, SpanWriter, cost, splitting_gap
from monogfx.hal.bus import Chip, Data, Operation, Traits
from monogfx.hal.family import Family, Strip, script

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from monogfx.display.compositor import Layout
    from monogfx.graphics.words import Words

# A change of fewer bytes than this is sent without looking for a scroll.
_WORTH_A_LOOK = 40


class Planner:
    """Sends only what differs from its shadow copy of RAM. It assumes that every plan is sent.

    The first plan writes all of RAM. When RAM becomes unknown again, as after a failed transfer,
    make a new planner. A page's `index` counts on through both chips of a two-chip panel.
    """

    def __init__(self, family: Family, layout: Layout, traits: Traits) -> None:
        self._family, self._placement, self._traits = family, layout.placement, traits
        ram, gap = family.ram, splitting_gap(family.ram, traits)
        width = ram.columns if ram.scrolls_columns else layout.width
        self._strips = (Strip(0, width, 0),) if ram.scrolls_columns else layout.placement.strips
        self._stride = stride = width + gap
        self._writers = [SpanWriter(family, strip, stride, gap) for strip in self._strips]
        self._ring = ring = (ColumnRing if ram.scrolls_columns else LineRing)(layout, ram, stride)
        scrolls = ram.scroll_step and family.panel.hardware_scroll
        self._finder = ScrollFinder(ring, ram.scroll_step) if scrolls else None
        self._scroll_to = cache(self._make_scroll)
        # The picture's columns and a gap, page after page. All other columns of RAM hold 0.
        self._shadow: Bytes | None = None
        self._position = ring.home
        self._chips = len(self._strips)
        self._addresses = [NOWHERE] * self._chips
        self._selected: int | None = None

    @property
    def start_line(self) -> int:
        """The value that the start line register must have."""
        return self._start_line(self._position)

    def forget_chip(self) -> None:
        """Note that other commands were sent, so that either chip may be the selected one."""
        self._selected = None

    def plan(self, lines: Words, icons: bytes) -> list[Operation]:
        """The cheapest operations found that show the compositor's result."""
        shadow, position = self._shadow, self._position
        wanted = self._arrange(lines, icons, position)
        if shadow is None:
            self._shadow = wanted
            pages = range(self._chips * self._family.ram.pages)
            return [operation for page in pages for operation in self.rewrite(page)]
        changed = wanted != shadow
        count = np.count_nonzero(changed)
        if count >= _WORTH_A_LOOK and self._finder:
            position = self._finder.guess(shadow, wanted, position)
        if position == self._position:
            plan = self._write(wanted, changed, [])
        else:
            moved = self._arrange(lines, icons, position)
            plan = self._write(moved, moved != shadow, self._scroll_to(position))
            price = cost(plan[0], self._traits)
            # The changed bytes alone usually cost more, and then the other plan is not needed.
            if price >= count * self._traits.byte_us:
                in_place = self._write(wanted, changed, [])
                if price >= cost(in_place[0], self._traits):
                    plan, moved, position = in_place, wanted, self._position
            wanted, self._position = moved, position
        self._shadow = wanted
        operations, self._addresses, self._selected = plan
        return operations

    def contents(self, index: int) -> bytes:
        """All the columns of a page, as the shadow has them."""
        assert self._shadow is not None
        chip, page = divmod(index, self._family.ram.pages)
        row = self._shadow[page * self._stride : (page + 1) * self._stride].tobytes()
        left, right, column = self._strips[chip]
        return (bytes(column) + row[left:right]).ljust(self._family.ram.columns, b"\0")

    def seek(self, index: int) -> list[Operation]:
        """Go to the start of a page, whatever the chip's address is, to read or write all of it."""
        chip, page = divmod(index, self._family.ram.pages)
        self._addresses = [NOWHERE] * self._chips
        return [*self.select(chip), *self._family.seek(page, 0)]

    def select(self, chip: int) -> list[Operation]:
        """Select a chip."""
        self._selected = chip
        return [Chip(chip)] if self._chips > 1 else []

    def rewrite(self, index: int) -> list[Operation]:
        """Write a whole page from the shadow."""
        contents, encode = self.contents(index), self._family.encode
        return [*self.seek(index), Data(encode(contents) if encode else contents)]

    def _start_line(self, position: int) -> int:
        return (self._placement.start_line + position - self._ring.home) % self._ring.size

    def _make_scroll(self, position: int) -> list[Operation]:
        line = self._start_line(position)
        return script(self._family.start_line(line, self._placement.com_reversed))

    def _arrange(self, lines: Words, icons: bytes, position: int) -> Bytes:
        ram = self._ring.arrange(lines, position, self._shadow)
        if icons:
            return np.frombuffer(ram.tobytes() + icons.ljust(self._stride, b"\0"), np.uint8)
        return ram

    def _write(
        self, ram: Bytes, changed: NDArray[np.bool_], first: list[Operation]
    ) -> tuple[list[Operation], list[Address], int | None]:
        """Operations that start with `first` on each chip, and the addresses and chip left."""
        operations: list[Operation] = []
        addresses, selected = self._addresses.copy(), self._selected
        for chip, writer in enumerate(self._writers):
            own, part = changed, first.copy()
            if self._chips > 1:
                left, right, _ = self._strips[chip]
                own = changed.reshape(-1, self._stride).copy()
                own[:, :left] = own[:, right:] = False
            addresses[chip] = writer.write(ram.tobytes(), own.tobytes(), addresses[chip], part)
            if part and chip != selected:
                operations += [Chip(chip)] if self._chips > 1 else []
                selected = chip
            operations += part
        return operations, addresses, selected
