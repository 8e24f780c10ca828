"""From wanted RAM contents to bus operations, against a shadow of what the chips hold."""

import numpy as np
from numpy.typing import NDArray

from monogfx.bitmap import WORD
from monogfx.display.compositor import SHIFTS, Layout, Words
from monogfx.display.scroll import ScrollFinder
from monogfx.display.spans import NOWHERE, Address, SpanWriter, address_command, cost
from monogfx.hal import commands
from monogfx.hal.bus import Chip, Command, Data, Operation, Traits
from monogfx.hal.controllers import COLUMNS, ICON_PAGE, LINES, PAGES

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
        width = layout.width
        self._writers = [
            SpanWriter(strip, width, ICON_PAGE + layout.icon_row, traits) for strip in layout.strips
        ]
        self._finder = ScrollFinder(width, layout.visible)
        # Words that go in at one view come out of the other as pages.
        self._columns = np.zeros(width, WORD)
        self._pages = self._columns.view(_BYTE).reshape(width, 8).T
        # The picture's columns of RAM, page after page. All other columns hold 0.
        self._shadow: Bytes | None = None
        # The RAM line that holds the picture's top row.
        self._scroll = 0
        self._chips = len(layout.strips)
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
        ram = self._arrange(lines, icons, self._scroll)
        wanted = np.frombuffer(ram, _BYTE)
        if shadow is None:
            self._shadow = wanted
            pages = range(self._chips * PAGES)
            return [operation for page in pages for operation in self.rewrite(page)]
        changed = wanted != shadow
        count = np.count_nonzero(changed)
        if count >= _WORTH_A_LOOK:
            scroll = self._finder.guess(shadow, wanted, self._scroll)
            if scroll != self._scroll:
                moved = self._arrange(lines, icons, scroll)
                scrolled = np.frombuffer(moved, _BYTE)
                plan = self._write(moved, scrolled != shadow, scroll)
                price = cost(plan[0], self._traits)
                # The changed bytes alone mostly cost more, which saves making the other plan.
                if price < count * self._traits.byte_us or price < cost(
                    self._write(ram, changed)[0], self._traits
                ):
                    self._shadow, self._scroll = scrolled, scroll
                    operations, self._addresses, self._selected = plan
                    return operations
        self._shadow = wanted
        operations, self._addresses, self._selected = self._write(ram, changed)
        return operations

    def contents(self, index: int) -> bytes:
        """All the columns of a page as the shadow has them. Pages count on through both chips."""
        assert self._shadow is not None
        chip, page = divmod(index, PAGES)
        width = self._layout.width
        row = self._shadow[page * width : (page + 1) * width].tobytes()
        left, right, column = self._layout.strips[chip]
        return (bytes(column) + row[left:right]).ljust(COLUMNS, b"\0")

    def seek(self, index: int) -> list[Operation]:
        """Go to the start of a page, trusting nothing, for a read or write of all of it."""
        chip, page = divmod(index, PAGES)
        self._addresses = [NOWHERE] * self._chips
        return [*self.select(chip), address_command(page, 0, 0)]

    def select(self, chip: int) -> list[Operation]:
        """Turn to a chip."""
        self._selected = chip
        return [Chip(chip)] if self._chips > 1 else []

    def rewrite(self, index: int) -> list[Operation]:
        """Write a whole page from the shadow."""
        return [*self.seek(index), Data(self.contents(index))]

    def _arrange(self, lines: Words, icons: bytes, scroll: int) -> bytes:
        """RAM as it must be at this scroll. Lines that nobody sees keep what they hold."""
        columns, visible = self._columns, self._layout.visible
        if scroll:
            np.bitwise_or(lines << SHIFTS[scroll], lines >> SHIFTS[LINES - scroll], columns)
        else:
            columns[:] = lines
        if visible != _ALL_LINES and self._shadow is not None:
            hidden = ~(visible << scroll | visible >> LINES - scroll) & _ALL_LINES
            mask = np.frombuffer(hidden.to_bytes(8, "little"), _BYTE).reshape(8, 1)
            held = self._shadow[: self._pages.size].reshape(8, -1)
            return (held & mask | self._pages).tobytes() + icons
        return self._pages.tobytes() + icons

    def _write(
        self, ram: bytes, changed: NDArray[np.bool_], scroll: int | None = None
    ) -> tuple[list[Operation], list[Address], int | None]:
        """Operations, and the addresses and the selected chip that they would leave."""
        marks = changed.tobytes()
        first: list[Operation] = []
        if scroll is not None:
            first.append(Command(commands.start_line((self._layout.start_line + scroll) % LINES)))
        if self._chips == 1:
            return first, [self._writers[0].write(ram, marks, self._addresses[0], first)], 0
        operations: list[Operation] = []
        addresses, selected = self._addresses.copy(), self._selected
        for chip, writer in enumerate(self._writers):
            part = first.copy()
            addresses[chip] = writer.write(ram, marks, addresses[chip], part)
            if part:
                operations += part if chip == selected else [Chip(chip), *part]
                selected = chip
        return operations, addresses, selected
