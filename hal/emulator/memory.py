"""The display RAM of an emulated controller, and the address counter that walks through it."""

from typing import ClassVar

import numpy as np

from monogfx.hal.emulator.rules import Rule, RuleLog

_ONLY_D0 = b"\x00\x01" * 128
_ZERO_TO_ONE = b"\x01" + bytes(255)


class DisplayRam:
    """`ram` is indexed `[page, column]`, and `memory` is the same bytes in one row.

    `written` and `fresh` have a flag for each byte: whether it was written since power came, and
    since the SEG direction last changed. If `stores` is a list, each write adds its page, column
    and length.
    """

    columns: ClassVar[int]
    pages: ClassVar[int]
    icon_page: ClassVar[int | None] = None

    def __init__(self, log: RuleLog) -> None:
        self.report = log.report
        self.memory = bytearray(self.pages * self.columns)
        self.ram = np.frombuffer(self.memory, np.uint8).reshape(self.pages, self.columns)
        self.stores: list[tuple[int, int, int]] | None = None

    def power_up(self, noise: bytes) -> None:
        """Forget everything, and fill RAM with `noise`."""
        self.fill(noise)
        self.written = bytearray(len(self.memory))
        self.fresh = bytearray(b"\x01" * len(self.memory))

    def make_stale(self) -> None:
        """Note that all that was written has to be written again."""
        self.fresh[:] = self.written.translate(_ZERO_TO_ONE)

    def reset_address(self) -> None:
        """Go to page 0, column 0."""
        self.page = self.column = 0
        self._at_end = False

    def fill(self, noise: bytes) -> None:
        """Replace all of RAM."""
        self.memory[:] = noise
        if self.icon_page is not None:
            self.ram[self.icon_page] &= 1

    def set_address(self, byte: int) -> None:
        """Obey a one-byte address command."""
        if byte < 0x10:
            self.column = self.column & 0xF0 | byte
        elif byte < 0x20:
            self.column = (byte & 15) << 4 | self.column & 15
        else:
            self.page = byte & 15
        self._at_end = self._at_end and byte >= 0x20

    def in_ram(self, page: int, column: int) -> bool:
        """Whether RAM has this address. If not, that is reported."""
        if page >= self.pages or column >= self.columns:
            self.report(Rule.BAD_ADDRESS, f"RAM has no page {page}, column {column}")
            return False
        return True

    def store(self, page: int, column: int, run: bytes) -> None:
        """Put bytes into one page."""
        if not self.in_ram(page, column):
            return
        run = run[: self.columns - column]
        start = page * self.columns + column
        cells = slice(start, start + len(run))
        self.memory[cells] = run.translate(_ONLY_D0) if page == self.icon_page else run
        self.written[cells] = self.fresh[cells] = b"\x01" * len(run)
        if self.stores is not None:
            self.stores.append((page, column, len(run)))

    def write_until_end(self, pixels: bytes) -> None:
        """`write`, for an address that stops at the last column."""
        if not self.in_ram(self.page, self.column):
            return
        last, room = self.columns - 1, self.columns - self.column
        self.store(self.page, self.column, pixels)
        if len(pixels) > room or (self._at_end and room == 1):
            message = f"data runs past column {last}, where the address stops"
            self.report(Rule.COLUMN_OVERFLOW, message)
            self.store(self.page, last, pixels[-1:])
        self._at_end = len(pixels) >= room
        self.column = min(self.column + len(pixels), last)

    def write_in_window(
        self, pixels: bytes, columns: tuple[int, int], pages: tuple[int, int], pages_first: bool
    ) -> None:
        """`write`, for an address that wraps between a first and a last column and page."""
        done = 0
        while done < len(pixels):
            count = 1 if pages_first else max(columns[1] + 1 - self.column, 1)
            run = pixels[done : done + count]
            self.store(self.page, self.column, run)
            done += count
            next_page = self.page + 1 if self.page < pages[1] else pages[0]
            if pages_first:
                if self.page >= pages[1]:
                    self.column = self.column + 1 if self.column < columns[1] else columns[0]
                self.page = next_page
            elif len(run) == count:
                self.page, self.column = next_page, columns[0]
            else:
                self.column += len(run)
