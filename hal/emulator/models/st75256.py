"""The ST75256. Of a grey level, RAM keeps the high bit: dark grey shows as black.

`ram` is in the order of the pins, with D0 on top. The mirrors and the bit order act on writing.
"""

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from monogfx.hal.emulator.chip import DARK, FLAG, EmulatedChip, Numbers
from monogfx.hal.emulator.rules import Rule

_SETS = {0x30: 1, 0x31: 2, 0x38: 3, 0x39: 4}
_ARGUMENTS: dict[int, dict[int, int]] = {
    1: {0x15: 2, 0x75: 2, 0x20: 1, 0x81: 2, 0xA8: 2, 0xAA: 4, 0xAB: 1, 0xBC: 1, 0xCA: 3, 0xF0: 1},
    2: {0x20: 16, 0x32: 3, 0x51: 1, 0xD7: 1, 0xE0: 1, 0xF0: 4},
    3: {},
    4: {},
}
# Commands of set 1 that give one register a fixed value.
_FIXED: dict[int, tuple[str, bool]] = {
    0x08: ("d7_on_top", True),
    0x0C: ("d7_on_top", False),
    0x6E: ("master", True),
    0x6F: ("master", False),
    0x76: ("icons", False),
    0x77: ("icons", True),
    0x94: ("asleep", False),
    0x95: ("asleep", True),
    0xD1: ("oscillator", True),
    0xD2: ("oscillator", False),
}
_ALL_LINES = (0, 161)
_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
# The high bits of a byte's four grey pixels, starting from D0.
_HIGH_BITS = bytes(sum((byte >> 2 * n + 1 & 1) << n for n in range(4)) for byte in range(256))


class St75256Model(EmulatedChip, controllers=("ST75256",)):
    """`columns_set`, `pages_set`, `scroll_area` and `partial` are each a first and a last."""

    columns, pages, lines = 256, 21, 162
    reset_us, recovery_us, drain_us = 1_000, 1_000, 320_000
    max_voltage = 18.0
    arguments_are_data = True
    switches: ClassVar[Mapping[int, str]] = {0xA6: "inverse", 0xAE: "display_on"}
    essential = EmulatedChip.essential | {"bias", "duty", "grey", "power"}

    def hard_reset(self) -> None:
        super().hard_reset()
        self.command_set, self.bias, self.booster, self.contrast, self.duty = 1, 12, 10, 280, 1
        self.power = 0
        self.asleep = self.oscillator = self.master = self.d7_on_top = self.own_supply = True
        self.grey = self.icons = self.all_off = self.pages_first = self.writing = False
        self.columns_set, self.pages_set, self.scroll_area = (0, 255), (0, 20), _ALL_LINES
        self.partial: tuple[int, int] | None = None

    def register_values(self) -> dict[str, Sequence[Any]]:
        flags = {register for register, _ in _FIXED.values()}
        flags |= {"own_supply", "grey", "all_off", "pages_first", "writing"}
        return {
            **super().register_values(),
            **dict.fromkeys(sorted(flags), FLAG),
            "pending": [None, *_ARGUMENTS[1]],
            "command_set": range(1, 5),
            "contrast": range(512),
            "bias": range(9, 15),
            "booster": (8, 10),
            "duty": range(1, 163),
            "power": range(16),
            "columns_set": ((0, 255), (7, 90), (200, 3)),
            "pages_set": ((0, 20), (3, 5), (30, 2)),
            "scroll_area": (_ALL_LINES, (8, 63), (40, 120)),
            "partial": (None, (0, 15), (50, 100)),
        }

    @property
    def voltage(self) -> float:
        return round(3.6 + 0.04 * self.contrast, 2)

    @property
    def powered(self) -> bool:
        running = self.oscillator and self.master and self.own_supply and not self.asleep
        return self.power & 0x0B == 0x0B and running

    @property
    def charging(self) -> bool:
        return self.power != 0 and not self.asleep

    @property
    def needs_waking(self) -> bool:
        return self.scroll_area != _ALL_LINES and self.start_line != 0

    def steady_limits(self) -> tuple[float, float, str]:
        return max(7.0, 0.9 * self.bias), self.max_voltage, "the controller"

    def shown_columns(self) -> Numbers:
        return self.seg_pins()

    def shown_lines(self) -> Numbers:
        coms, (top, bottom) = self.com_pins(), self.scroll_area
        turned = top + (coms - top + self.start_line) % (bottom + 1 - top)
        lines = np.where((top <= coms) & (coms <= bottom), turned, coms)
        first, last = self.partial or _ALL_LINES
        shown = (first <= coms) & (coms <= last) & (coms < self.duty) & (not self.all_off)
        return np.where(shown, lines, DARK)

    def argument_counts(self) -> Mapping[int, int]:
        return _ARGUMENTS[self.command_set]

    def take_commands(self, payload: bytes) -> None:
        self.writing = self.writing and not payload
        super().take_commands(payload)

    def execute(self, opcode: int, arguments: bytes) -> None:
        self.writing = False
        if opcode in _SETS:
            self.command_set = _SETS[opcode]
        elif self.command_set == 2:
            self._execute_set_2(opcode, arguments)
        elif self.command_set != 1:
            self._unknown(opcode)
        elif arguments:
            self._take_setting(opcode, arguments)
        elif opcode == 0x5C:
            self.writing, self.page, self.column = True, self.pages_set[0], self.columns_set[0]
        elif opcode in _FIXED:
            self.set(*_FIXED[opcode])
        elif opcode in (0x22, 0x23, 0xA9):
            self.all_off, self.all_on = opcode == 0x22, opcode == 0x23
            self.partial = None if opcode == 0xA9 else self.partial
        elif opcode in (0xD6, 0xD7):
            self.contrast = (self.contrast + (1 if opcode == 0xD6 else -1)) % 512
        elif opcode & 0xFE in self.switches:
            self.execute_common(opcode)
        elif opcode not in (0x25, 0xE0, 0xEE):
            self._unknown(opcode)

    def _take_setting(self, opcode: int, arguments: bytes) -> None:
        first, second = arguments[0], arguments[1 % len(arguments)]
        if opcode == 0x15:
            self.columns_set = first, second
        elif opcode == 0x75:
            self.pages_set = first, second
        elif opcode == 0x20:
            self.set("power", first & 15)
        elif opcode == 0x81:
            low, high = (
                self.limited(opcode, first, range(64)),
                self.limited(opcode, second, range(8)),
            )
            self.set("contrast", high << 6 | low)
        elif opcode == 0xA8:
            self.partial = first, second
        elif opcode == 0xAA:
            top = self.limited(opcode, first, range(self.lines))
            self.scroll_area = top, self.limited(opcode, second, range(top, self.lines))
            # The sheet does not say what becomes of the start line. This is the worse case.
            self.start_line = 0
        elif opcode == 0xAB:
            self.set("start_line", self.limited(opcode, first, range(self.lines)))
        elif opcode == 0xBC:
            self.com_reversed, self.seg_reversed = bool(first & 1), bool(first & 2)
            self.pages_first = bool(first & 4)
            self.given |= {"com_reversed", "seg_reversed"}
        elif opcode == 0xCA:
            self.set("duty", self.limited(opcode, second, range(self.lines)) + 1)
        else:
            self.set("grey", self.limited(opcode, first, range(0x10, 0x12)) == 0x11)

    def _execute_set_2(self, opcode: int, arguments: bytes) -> None:
        if opcode == 0x32:
            self.set("bias", 14 - self.limited(opcode, arguments[2], range(6)))
        elif opcode == 0x51:
            self.booster = 10 if self.limited(opcode, arguments[0], range(0xFA, 0xFC)) & 1 else 8
        elif opcode in (0x40, 0x41):
            self.own_supply = opcode == 0x40
        elif opcode == 0xE2:
            self.report(Rule.TRIM, "e2 in set 2 programs the trim, which cannot be undone")
        elif opcode in (0xE0, 0xE3):
            self.need_wait(10_000 if opcode == 0xE0 else 20_000, f"{opcode:02x}")
        elif not arguments and opcode != 0xE1:
            self._unknown(opcode)

    def _unknown(self, opcode: int) -> None:
        message = f"the ST75256 has no command {opcode:02x} in set {self.command_set}"
        self.report(Rule.UNKNOWN_COMMAND, message)

    def write(self, pixels: bytes) -> None:
        if not self.writing:
            self.report(Rule.STRAY_DATA, "data came that no command had asked for")
        elif not self.icons:
            self.write_in_window(pixels, self.columns_set, self.pages_set, self.pages_first)

    def store(self, page: int, column: int, run: bytes) -> None:
        last = 40 if self.grey else 20
        if page > last:
            self.in_ram(page, column)
            return
        page, run = last - page if self.com_reversed else page, run[: self.columns - column]
        if self.seg_reversed:
            column, run = self.columns - column - len(run), run[::-1]
        if self.grey:
            # Such a page has four rows, and is half of one of ours.
            page, half = divmod(page, 2)
            rows = run.translate(_HIGH_BITS)
            if self.d7_on_top:
                rows = bytes(byte >> 4 for byte in rows.translate(_REVERSED))
            kept = self.ram[page, column : column + len(run)] & (0x0F if half else 0xF0)
            run = (kept | np.frombuffer(rows, np.uint8) << 4 * half).tobytes()
        elif self.d7_on_top:
            run = run.translate(_REVERSED)
        super().store(page, column, run)
