"""The ST7525 and ST7539."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from monogfx.hal.emulator.chip import DARK, FLAG, EmulatedChip, Numbers
from monogfx.hal.emulator.rules import Rule

_FRAME_RATES = (76, 95, 132, 168)
_ARGUMENTS = dict.fromkeys((0x81, 0xF1, 0xF2, 0xF3), 1)
_SELECT_TABLE = {"ST7525": 0xF0, "ST7539": 0xFF}
_WRAP, _PAGES_FIRST, _BACKWARDS = 1, 2, 4


class St7525Model(EmulatedChip, controllers=("ST7525", "ST7539")):
    """`duty` includes the icon row, and `advance` is the low three bits of the command 88."""

    columns, pages, lines, icon_page = 192, 9, 64, 8
    reset_us, recovery_us, drain_us = 1_000, 1_000, 250_000
    max_voltage = 11.5
    essential = EmulatedChip.essential | {"bias", "duty"}

    def hard_reset(self) -> None:
        super().hard_reset()
        self.bias, self.contrast, self.duty, self.frame_rate = 9, 73, 65, 95
        self.partial, self.partial_first, self.partial_last = False, 0, 63

    def soft_reset(self) -> None:
        super().soft_reset()
        self.advance = _WRAP

    def register_values(self) -> dict[str, Sequence[Any]]:
        return super().register_values() | {
            "test_mode": FLAG,
            "contrast": range(256),
            "bias": range(6, 10),
            "duty": range(2, 66),
            "frame_rate": _FRAME_RATES,
            "advance": range(8),
            "partial": FLAG,
            "partial_first": range(64),
            "partial_last": range(64),
        }

    @property
    def voltage(self) -> float:
        return self.bias * (0.8 + 0.00204 * self.contrast)

    @property
    def powered(self) -> bool:
        # Display on starts the power circuits.
        return True

    @property
    def takes_addresses(self) -> bool:
        return not self.test_mode

    def shown_lines(self) -> Numbers:
        count, coms = self.duty - 1, self.com_pins()
        rows = count - 1 - coms if self.com_reversed else coms
        if self.partial:
            rows = np.where((self.partial_first <= rows) & (rows <= self.partial_last), rows, DARK)
        return self.scanned(rows, count)

    def argument_counts(self) -> Mapping[int, int]:
        return {_SELECT_TABLE[self.panel.controller]: 1, **({} if self.test_mode else _ARGUMENTS)}

    def execute(self, opcode: int, arguments: bytes) -> None:
        if opcode == _SELECT_TABLE[self.panel.controller]:
            self.test_mode = arguments[0] != 0
            if self.test_mode:
                self.report(Rule.TEST_MODE, f"{opcode:02x} selects the maker's test commands")
        elif self.test_mode:
            return
        elif opcode == 0x81:
            self.set("contrast", arguments[0])
        elif arguments:
            value = self.limited(opcode, arguments[0], range(64))
            register = {0xF1: "duty", 0xF2: "partial_first", 0xF3: "partial_last"}[opcode]
            self.set(register, value + 2 if opcode == 0xF1 else value)
        elif 0x40 <= opcode < 0x80:
            self.set("start_line", opcode & 63)
        elif opcode & 0xFE == 0x84:
            self.partial = bool(opcode & 1)
        elif opcode & 0xF8 == 0x88:
            self.advance = opcode & 7
        elif opcode & 0xFC == 0xA0:
            self.frame_rate = _FRAME_RATES[opcode & 3]
        elif opcode & 0xF8 == 0xC0:
            self.set("seg_reversed", bool(opcode & 2))
            self.set("com_reversed", bool(opcode & 4))
        elif opcode & 0xFC == 0xE8:
            self.set("bias", 6 + (opcode & 3))
        elif opcode == 0xE2:
            self.soft_reset()
        else:
            self.execute_common(opcode)

    def write(self, pixels: bytes) -> None:
        if self.advance == _WRAP:
            self.write_in_window(pixels, (0, 191), (0, 8), False)
        elif not self.advance & (_WRAP | _PAGES_FIRST):
            self.write_until_end(pixels)
        else:
            for byte in pixels:
                self.store(self.page, self.column, bytes((byte,)))
                self._step()

    def _step(self) -> None:
        """Advance the address in the rarer modes."""
        page = self.page + (-1 if self.advance & _BACKWARDS else 1)
        if not self.advance & _PAGES_FIRST:
            self.column = (self.column + 1) % self.columns
            self.page = self.page if self.column else page % self.pages
        elif 0 <= page < self.pages:
            self.page = page
        elif self.advance & _WRAP:
            self.page, self.column = page % self.pages, (self.column + 1) % self.columns
