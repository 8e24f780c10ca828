"""The ST7571. Of a grey level, RAM keeps the high bit: dark grey shows as black."""

from collections.abc import Mapping, Sequence
from typing import Any

from monogfx.hal.emulator.chip import FLAG, EmulatedChip, Numbers
from monogfx.hal.emulator.rules import Rule

_RATIOS = tuple(round(2.3 + 0.7 * step, 1) for step in range(8))
# The commands with an argument: the register, and the values that it takes.
_REGISTERS = {
    0x38: ("mode", range(256)),
    0x40: ("start_line", range(128)),
    0x44: ("first_com", range(128)),
    0x48: ("duty", range(16, 129)),
    0x4C: ("line_inversion", range(32)),
    0x81: ("contrast", range(64)),
}
_ARGUMENTS = dict.fromkeys(_REGISTERS, 1)
_TRIM_SET, _EEPROM_SET, _GREY_SET = 0xFD, 0xD1, 0x7B
_ICON_PAGE = 16
_POWER_WAITS_US = {4: 200_000, 6: 200_000, 7: 10_000}


class St7571Model(EmulatedChip, controllers=("ST7571",)):
    """`command_set` is 0, or the command that entered another set."""

    columns, pages, lines = 128, 16, 128
    reset_us, recovery_us, drain_us = 2, 120_000, 250_000
    max_voltage = 15.0
    essential = EmulatedChip.essential | {"bias", "ratio", "duty", "first_com", "power"}

    def hard_reset(self) -> None:
        super().hard_reset()
        self.bias, self.duty, self.first_com, self.mode, self.line_inversion = 9, 128, 0, 0, 0
        self.power = self.command_set = 0
        self.oscillator = self.asleep = False
        self.grey = True

    def soft_reset(self) -> None:
        super().soft_reset()
        self.start_line, self.ratio, self.contrast = 0, _RATIOS[0], 32
        self._low_plane_next = False

    def register_values(self) -> dict[str, Sequence[Any]]:
        return {
            **super().register_values(),
            **dict(_REGISTERS.values()),
            **dict.fromkeys(("oscillator", "asleep", "grey"), FLAG),
            "pending": [None, *_ARGUMENTS],
            "bias": range(5, 13),
            "ratio": _RATIOS,
            "power": range(8),
            "command_set": (0, _TRIM_SET, _EEPROM_SET, _GREY_SET),
        }

    @property
    def voltage(self) -> float:
        return self.ratio * (147 + self.contrast) / 100

    @property
    def powered(self) -> bool:
        return self.power == 7 and self.oscillator and not self.asleep

    @property
    def charging(self) -> bool:
        return self.power != 0 and not self.asleep

    @property
    def takes_addresses(self) -> bool:
        return not self.command_set

    def shown_lines(self) -> Numbers:
        coms = 127 - self.com_pins() if self.com_reversed else self.com_pins()
        return self.scanned((coms - self.first_com) % 128, self.duty)

    def argument_counts(self) -> Mapping[int, int]:
        return {} if self.command_set else _ARGUMENTS

    def set_address(self, byte: int) -> None:
        super().set_address(byte)
        self._low_plane_next = False

    def execute(self, opcode: int, arguments: bytes) -> None:
        if self.command_set:
            if self.command_set == _GREY_SET and opcode in (0x10, 0x11):
                self.grey = opcode == 0x10
            self.command_set = self.command_set if opcode else 0
        elif arguments:
            register, allowed = _REGISTERS[opcode]
            self.set(register, self.limited(opcode, arguments[0], allowed))
        elif opcode in (_TRIM_SET, _EEPROM_SET, _GREY_SET):
            self.command_set = opcode
            if opcode != _GREY_SET:
                self.report(
                    Rule.TRIM, f"{opcode:02x} opens the commands for the trim and the EEPROM"
                )
        elif opcode & 0xF8 == 0x20:
            self.set("ratio", _RATIOS[opcode & 7])
        elif opcode & 0xF8 == 0x28:
            if self.power != opcode & 7 and opcode & 7 in _POWER_WAITS_US:
                self.need_wait(_POWER_WAITS_US[opcode & 7], f"{opcode:02x}")
            self.set("power", opcode & 7)
        elif opcode & 0xF8 == 0x50:
            self.set("bias", 5 + (opcode & 7))
        elif opcode >> 4 == 0xC:
            self.set("com_reversed", bool(opcode & 8))
        elif opcode in (0xA8, 0xA9, 0xE1):
            self.asleep = opcode == 0xA9
        elif opcode == 0xAB:
            self.oscillator = True
        elif opcode == 0xA3:
            self.page = _ICON_PAGE
        elif opcode == 0xE2:
            self.soft_reset()
        elif opcode == 0xE4:
            self.line_inversion = 0
        elif opcode not in (0xA2, 0xE0, 0xEE):
            self.execute_common(opcode)

    def write(self, pixels: bytes) -> None:
        if self.grey:
            high_planes = pixels[self._low_plane_next :: 2]
            self._low_plane_next ^= bool(len(pixels) % 2)
            pixels = high_planes
        # No panel has glass on the icon row.
        if self.page != _ICON_PAGE:
            self.write_in_window(pixels, (0, 127), (self.page, self.page), False)
