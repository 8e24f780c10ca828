"""From wanted RAM contents to bus operations, against a shadow of what the chips hold."""

from __future__ import annotations

import math
from functools import cache
from typing import TYPE_CHECKING

import numpy as np

from monogfx.bitmap import WORD
from monogfx.display.compositor import Layout
from monogfx.display.scroll import ScrollFinder
from monogfx.display.spans import NOWHERE, Address, SpanWriter, cost, splitting_gap, start_of_page
from monogfx.graphics.words import SHIFTS, Words
from monogfx.hal import commands
from monogfx.hal.bus import Chip, Command, Data, Operation, Traits
from monogfx.hal.controllers import COLUMNS, LINES, PAGES

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Bytes = NDArray[np.uint8]

_BYTE = np.dtype(np.uint8)
_ALL_LINES = 2**LINES - 1
# A change smaller than this is sent without a look for scrolling.
_WORTH_A_LOOK = 40


class Planner:
    """Sends only what differs. It takes each plan to have been carried out.

    The shadow is unknown until the first plan, which writes all of RAM. Where it becomes unknown
    again, as after a failed transfer, a new planner takes over.
    """

    def __init__(self, layout: Layout, traits: Traits) -> None:
        self._layout = layout
        self._traits = traits
        gap = splitting_gap(traits)
        self._stride = stride = layout.width + gap
        self._writers = [SpanWriter(strip, stride, gap) for strip in layout.strips]
        self._finder = ScrollFinder(layout.width, stride, layout.visible)
        # Words that go in at one view come out of the other as pages.
        words = np.zeros(stride, WORD)
        self._columns = words[: layout.width]
        self._pages = words.view(_BYTE).reshape(stride, 8).T
        # The picture's columns of RAM and a gap, page after page. All other columns hold 0.
        self._shadow: Bytes | None = None
        # The RAM line that holds the picture's top row.
        self._scroll = 0
        self._chips = len(layout.strips)
        # With more changed bytes than this, no page has a gap in it.
        plain = self._chips == 1 and not layout.icon_row
        self._dense = 8 * layout.width - gap if plain else math.inf
        self._addresses = [NOWHERE] * self._chips
        self._selected: int | None = None

    @property
    def start_line(self) -> int:
        """The value that the start line register must have."""
        return (self._layout.start_line + self._scroll) % LINES

    def forget_chip(self) -> None:
        """Others have sent commands, so either chip may be the selected one."""
        self._selected = None

    def plan(self, lines: Words, icons: bytes) -> list[Operation]:
        """The cheapest operations found that show the compositor's result."""
        shadow = self._shadow
        wanted = self._arrange(lines, icons, self._scroll)
        if shadow is None:
            self._shadow = wanted
            pages = range(self._chips * PAGES)
            return [operation for page in pages for operation in self.rewrite(page)]
        changed = wanted != shadow
        count = int(np.count_nonzero(changed))
        scroll = self._scroll
        if count >= _WORTH_A_LOOK:
            scroll = self._finder.guess(shadow, wanted, scroll)
        if scroll == self._scroll:
            plan = self._write(wanted, changed, [], count > self._dense)
        else:
            moved = self._arrange(lines, icons, scroll)
            plan = self._write(moved, moved != shadow, [self._move_to(scroll)])
            price = cost(plan[0], self._traits)
            # The changed bytes alone mostly cost more, which saves making the other plan.
            if price >= count * self._traits.byte_us:
                in_place = self._write(wanted, changed, [])
                if price >= cost(in_place[0], self._traits):
                    plan, moved, scroll = in_place, wanted, self._scroll
            wanted, self._scroll = moved, scroll
        self._shadow = wanted
        operations, self._addresses, self._selected = plan
        return operations

    def contents(self, index: int) -> bytes:
        """All the columns of a page as the shadow has them. Pages count on through both chips."""
        assert self._shadow is not None
        chip, page = divmod(index, PAGES)
        row = self._shadow[page * self._stride : (page + 1) * self._stride].tobytes()
        left, right, column = self._layout.strips[chip]
        return (bytes(column) + row[left:right]).ljust(COLUMNS, b"\0")

    def seek(self, index: int) -> list[Operation]:
        """Go to the start of a page, trusting nothing, for a read or write of all of it."""
        chip, page = divmod(index, PAGES)
        self._addresses = [NOWHERE] * self._chips
        return [*self.select(chip), start_of_page(page)]

    def select(self, chip: int) -> list[Operation]:
        """Turn to a chip."""
        self._selected = chip
        return [Chip(chip)] if self._chips > 1 else []

    def rewrite(self, index: int) -> list[Operation]:
        """Write a whole page from the shadow."""
        return [*self.seek(index), Data(self.contents(index))]

    def _move_to(self, scroll: int) -> Command:
        return _start_line((self._layout.start_line + scroll) % LINES)

    def _arrange(self, lines: Words, icons: bytes, scroll: int) -> Bytes:
        """RAM as it must be at this scroll. Lines that nobody sees keep what they hold."""
        if scroll:
            np.bitwise_or(lines << SHIFTS[scroll], lines >> SHIFTS[LINES - scroll], self._columns)
        else:
            self._columns[:] = lines
        ram = self._pages.flatten()
        visible = self._layout.visible
        if visible != _ALL_LINES and self._shadow is not None:
            hidden = ~(visible << scroll | visible >> LINES - scroll) & _ALL_LINES
            mask = np.frombuffer(hidden.to_bytes(8, "little"), _BYTE).repeat(self._stride)
            ram |= self._shadow[: len(ram)] & mask
        if icons:
            return np.frombuffer(ram.tobytes() + icons.ljust(self._stride, b"\0"), _BYTE)
        return ram

    def _write(
        self, ram: Bytes, changed: NDArray[np.bool_], first: list[Operation], dense: bool = False
    ) -> tuple[list[Operation], list[Address], int | None]:
        """Operations, with `first` for each chip, and the addresses and chip that they leave."""
        if self._chips == 1:
            write = self._writers[0].write_dense if dense else self._writers[0].write
            return first, [write(ram.tobytes(), changed.tobytes(), self._addresses[0], first)], 0
        operations: list[Operation] = []
        addresses, selected = self._addresses.copy(), self._selected
        for chip, (left, right, _) in enumerate(self._layout.strips):
            own = changed.reshape(-1, self._stride).copy()
            own[:, :left] = own[:, right:] = False
            part, writer = first.copy(), self._writers[chip]
            addresses[chip] = writer.write(ram.tobytes(), own.tobytes(), addresses[chip], part)
            if part:
                operations += part if chip == selected else [Chip(chip), *part]
                selected = chip
        return operations, addresses, selected


@cache
def _start_line(line: int) -> Command:
    return Command(commands.start_line(line))
