"""The ST75320."""

from collections.abc import Mapping, Sequence
from typing import Any

from monogfx.hal.emulator.chip import FLAG, EmulatedChip, Numbers
from monogfx.hal.emulator.rules import Rule

_DUTIES = (32, 64, 96, 120, 128, 160, 192, 240)
_SETTINGS = {0x13: 2, 0x25: 1, 0x6D: 2, 0x81: 2, 0x8A: 1, 0xA2: 1, 0xB1: 1, 0xC4: 1, 0xEA: 1}
# Temperature slopes, frame rates and line inversion do not change the emulated picture.
_TIMING = {0x2B: 1, 0x36: 1, 0x39: 2, 0x4E: 8, 0x5F: 2, 0xE7: 1, 0xEC: 3, 0xED: 2}
_ARGUMENTS = _SETTINGS | _TIMING
_WITHOUT_EFFECT = (0x68, 0x69, 0xE0, 0xE4, 0xE5, 0xEE)
_FULL_POWER, _LAST_DISCHARGE = 0x7F, 0x0F


class St75320Model(EmulatedChip, controllers=("ST75320",)):
    """`power` and `discharge` are the arguments of 25 and EA."""

    columns, pages, lines = 320, 30, 240
    reset_us, recovery_us, drain_us = 1_000, 5_000, 50_000
    max_voltage = 33.0
    arguments_are_data = True
    essential = EmulatedChip.essential | {"bias", "duty", "power"}
    # Whether the capacitors hold a charge. Only the discharge command empties them.
    _charged = False

    def hard_reset(self) -> None:
        super().hard_reset()
        self.bias, self.duty, self.first_com, self.power, self.discharge = 16, 240, 0, 0, 0
        self.asleep = self.interlaced = True
        self.oscillator = self.pages_first = self.writing = False

    def register_values(self) -> dict[str, Sequence[Any]]:
        flags = "test_mode", "asleep", "oscillator", "interlaced", "pages_first", "writing"
        return {
            **super().register_values(),
            **dict.fromkeys(flags, FLAG),
            "start_line": range(0, 240, 4),
            "first_com": range(0, 240, 4),
            "duty": _DUTIES,
            "contrast": range(1024),
            "bias": range(6, 17),
            "power": range(128),
            "discharge": range(16),
        }

    @property
    def voltage(self) -> float:
        return round(10 + 0.04 * self.contrast, 2)

    @property
    def powered(self) -> bool:
        running = self.oscillator and not self.asleep and not self.discharge
        return self.power == _FULL_POWER and running

    @property
    def charging(self) -> bool:
        return self._charged

    @property
    def regulating(self) -> bool:
        return self.power != 0 and not self.asleep

    def steady_limits(self) -> tuple[float, float, str]:
        return self.bias, round(2.35 * self.bias, 2), f"the ST75320 at bias 1/{self.bias}"

    def shown_lines(self) -> Numbers:
        coms = self.com_pins()
        if not self.interlaced:
            coms = coms // 2 + coms % 2 * 120
        coms = 239 - coms if self.com_reversed else coms
        return self.scanned((coms - self.first_com) % 240, self.duty)

    def argument_counts(self) -> Mapping[int, int]:
        return _ARGUMENTS

    def take_commands(self, payload: bytes) -> None:
        self.writing = self.writing and not payload
        super().take_commands(payload)

    def execute(self, opcode: int, arguments: bytes) -> None:
        self.writing = opcode == 0x1D
        if opcode in _SETTINGS:
            self._take_setting(opcode, arguments[0], arguments[-1])
        elif opcode in (0x84, 0x85):
            self.pages_first = opcode == 0x85
        elif opcode in (0xA8, 0xA9):
            self.asleep = opcode == 0xA9
            self.power = 0 if self.asleep else self.power
        elif opcode in (0xAA, 0xAB):
            self.oscillator = opcode == 0xAB
        elif opcode >= 0xFC:
            self.test_mode = opcode != 0xFC
            if self.test_mode:
                self.report(Rule.TEST_MODE, f"{opcode:02x} enters the maker's test mode")
        elif not (self.writing or arguments or opcode in _WITHOUT_EFFECT):
            self.execute_common(opcode)

    def _take_setting(self, opcode: int, first: int, last: int) -> None:
        if opcode == 0x13:
            self.column = first << 8 | last
        elif opcode == 0xB1:
            self.page = first
        elif opcode == 0x25:
            self._set_power(first & _FULL_POWER)
        elif opcode == 0x6D:
            self.set("duty", _DUTIES[self.limited(opcode, first, range(8))])
            self.first_com = 4 * self.limited(opcode, last, range(60))
        elif opcode == 0x81:
            self.set("contrast", self.limited(opcode, last, range(4)) << 8 | first)
        elif opcode == 0x8A:
            self.set("start_line", 4 * self.limited(opcode, first, range(60)))
        elif opcode == 0xA2:
            self.set("bias", 6 + self.limited(opcode, first, range(11)))
        elif opcode == 0xC4:
            self.set("com_reversed", bool(first & 1))
            self.interlaced = bool(first & 2)
        else:
            self.discharge = first & 15
            self._charged = self._charged and self.discharge != _LAST_DISCHARGE

    def _set_power(self, circuits: int) -> None:
        if started := circuits & ~self.power:
            self._charged = True
            self.need_wait(100_000, f"25 [{circuits:02x}]")
            if started.bit_count() > 2:
                message = f"25 [{circuits:02x}] starts too many power circuits at once"
                self.report(Rule.POWER_CIRCUITS, message)
        self.set("power", circuits)

    def write(self, pixels: bytes) -> None:
        if self.writing:
            self.write_in_window(pixels, (0, 319), (0, 29), self.pages_first)
        else:
            self.report(Rule.STRAY_DATA, "data came that no command had asked for")
