"""The SSD1306, SSD1309, SH1106 and SH1107."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np

from monogfx.hal.emulator.chip import FLAG, EmulatedChip, Numbers
from monogfx.hal.emulator.rules import Rule

# Commands whose argument goes to a register as it is.
_RAW = {0x81: "contrast", 0xD5: "clock", 0xD9: "precharge", 0xDB: "vcomh"}
_SHARED = dict.fromkeys((*_RAW, 0xA8, 0xD3), 1)
_HORIZONTAL, _VERTICAL, _PAGE = "horizontal", "vertical", "page"
_PUMP_VOLTS = (6.4, 7.4, 8.0, 9.0)


class _OledModel(EmulatedChip):
    """`duty` is the number of rows scanned, and `addressing` the way that the address advances."""

    pages, lines = 8, 64
    drain_us = 100_000
    essential = EmulatedChip.essential | {"duty", "offset"}
    least_rows: ClassVar[int] = 1
    arguments: ClassVar[Mapping[int, int]]

    def hard_reset(self) -> None:
        super().hard_reset()
        self.contrast, self.duty, self.offset = 127, self.lines, 0
        self.clock, self.precharge, self.vcomh = 0x80, 0x22, 0x20
        self.com_interleaved, self.banks_swapped, self.charge_pump = True, False, False
        self.addressing = _PAGE

    def register_values(self) -> dict[str, Sequence[Any]]:
        return {
            **super().register_values(),
            **dict.fromkeys(_RAW.values(), range(256)),
            "pending": [None, *self.arguments],
            "duty": range(self.least_rows, self.lines + 1),
            "offset": range(self.lines),
        }

    @property
    def powered(self) -> bool:
        return self.charge_pump or not self.panel.charge_pump

    def power_problem(self) -> str:
        return "" if self.powered else "while the charge pump is off"

    def along_coms(self, coms: Numbers) -> Numbers:
        """What these places in the scan show of RAM."""
        rows = self.duty - 1 - coms if self.com_reversed else coms
        return self.scanned((rows + self.offset) % self.lines, self.duty)

    def shown_lines(self) -> Numbers:
        # The glass is wired to the pins in one order, and the chip may scan them in another.
        pins = self.com_pins()
        if self.panel.com_interleaved:
            pins = pins // 2 + pins % 2 * 32
        if self.banks_swapped:
            pins = pins ^ 32
        return self.along_coms(pins % 32 * 2 + pins // 32 if self.com_interleaved else pins)

    def argument_counts(self) -> Mapping[int, int]:
        return self.arguments

    def execute(self, opcode: int, arguments: bytes) -> None:
        if opcode in _RAW:
            self.set(_RAW[opcode], arguments[0])
        elif opcode == 0xA8:
            rows = range(self.least_rows - 1, self.lines)
            self.set("duty", self.limited(opcode, arguments[0], rows) + 1)
        elif opcode == 0xD3:
            self.set("offset", self.limited(opcode, arguments[0], range(self.lines)))
        elif opcode == 0xDA and arguments:
            self.com_interleaved = bool(arguments[0] & 0x10)
            self.banks_swapped = bool(arguments[0] & 0x20) and isinstance(self, Ssd1306Model)
        elif 0x40 <= opcode < 0x80 and 0xDC not in self.arguments:
            self.set("start_line", opcode & 63)
        elif opcode >> 4 == 0xC:
            self.set("com_reversed", bool(opcode & 8))
        else:
            self.execute_own(opcode, arguments)

    @abstractmethod
    def execute_own(self, opcode: int, arguments: bytes) -> None:
        """Obey a command that not all four chips have."""


class Ssd1306Model(_OledModel, controllers=("SSD1306",)):
    columns = 128
    reset_us, recovery_us = 3, 3
    least_rows = 16
    arguments: ClassVar[Mapping[int, int]] = {
        **_SHARED,
        0x20: 1,
        0x21: 2,
        0x22: 2,
        0x8D: 1,
        0xAD: 1,
        0xDA: 1,
        0x26: 6,
        0x27: 6,
        0x29: 5,
        0x2A: 5,
        0xA3: 2,
    }

    def hard_reset(self) -> None:
        super().hard_reset()
        self.columns_set, self.pages_set, self.scrolling = (0, 127), (0, 7), False

    def register_values(self) -> dict[str, Sequence[Any]]:
        flags = ["com_interleaved", "banks_swapped", "scrolling"]
        flags.append("charge_pump" if 0x8D in self.arguments else "locked")
        return {
            **super().register_values(),
            **dict.fromkeys(flags, FLAG),
            "addressing": (_HORIZONTAL, _VERTICAL, _PAGE),
            "columns_set": ((0, 127), (9, 70)),
            "pages_set": ((0, 7), (2, 3)),
        }

    def shown_columns(self) -> Numbers:
        # The emulator has no frame clock, so the picture stands at one step of its way.
        return (super().shown_columns() + 8 * self.scrolling) % self.columns

    def set_address(self, byte: int) -> None:
        if byte >= 0xB8:
            self.execute_common(byte)
        else:
            super().set_address(byte)

    def execute_own(self, opcode: int, arguments: bytes) -> None:
        if opcode == 0x20:
            mode = self.limited(opcode, arguments[0], range(3))
            self.addressing = (_HORIZONTAL, _VERTICAL, _PAGE)[mode]
        elif opcode == 0x21 and self.addressing != _PAGE:
            self.columns_set, self.column = (
                (arguments[0] & 127, arguments[1] & 127),
                arguments[0] & 127,
            )
        elif opcode == 0x22 and self.addressing != _PAGE:
            self.pages_set, self.page = (arguments[0] & 7, arguments[1] & 7), arguments[0] & 7
        elif opcode == 0x8D and arguments:
            self.charge_pump = bool(arguments[0] & 4)
        elif opcode in (0x2E, 0x2F):
            if self.scrolling and opcode == 0x2E:
                # Scrolling has moved the bytes in RAM.
                self.ram[:] = np.roll(self.ram, -8, axis=1)
            self.scrolling = opcode == 0x2F
        elif not arguments:
            self.execute_common(opcode)

    def write(self, pixels: bytes) -> None:
        if self.addressing == _PAGE:
            self.write_in_window(pixels, (0, 127), (self.page, self.page), False)
        else:
            vertical = self.addressing == _VERTICAL
            self.write_in_window(pixels, self.columns_set, self.pages_set, vertical)


class Ssd1309Model(Ssd1306Model, controllers=("SSD1309",)):
    """While it is `locked`, it obeys only FD."""

    arguments: ClassVar[Mapping[int, int]] = {
        **_SHARED,
        0x20: 1,
        0x21: 2,
        0x22: 2,
        0xA3: 2,
        0xDA: 1,
        0xFD: 1,
        **dict.fromkeys((0x26, 0x27, 0x29, 0x2A, 0x2C, 0x2D), 7),
    }

    def hard_reset(self) -> None:
        super().hard_reset()
        self.locked = False

    @property
    def takes_addresses(self) -> bool:
        return not self.locked

    def argument_counts(self) -> Mapping[int, int]:
        return {0xFD: 1} if self.locked else self.arguments

    def execute(self, opcode: int, arguments: bytes) -> None:
        if opcode == 0xFD:
            self.locked = bool(arguments[0] & 4)
        elif not self.locked:
            super().execute(opcode, arguments)

    def write(self, pixels: bytes) -> None:
        if not self.locked:
            super().write(pixels)


class Sh1106Model(_OledModel, controllers=("SH1106",)):
    """`modify_from` is the column at which read-modify-write began, or None."""

    columns = 132
    reset_us, recovery_us = 10, 2
    arguments: ClassVar[Mapping[int, int]] = {**_SHARED, 0xAD: 1, 0xDA: 1}

    def hard_reset(self) -> None:
        super().hard_reset()
        self.charge_pump, self.pump_volts = True, 8.0
        self.modify_from: int | None = None

    def register_values(self) -> dict[str, Sequence[Any]]:
        values = super().register_values()
        values |= {"charge_pump": FLAG, "modify_from": (None, *range(self.columns))}
        if self.panel.transposed:
            return values | {"addressing": (_PAGE, _VERTICAL)}
        return values | {"com_interleaved": FLAG, "pump_volts": _PUMP_VOLTS}

    @property
    def needs_waking(self) -> bool:
        return self.charge_pump != self.panel.charge_pump

    def execute_own(self, opcode: int, arguments: bytes) -> None:
        if opcode == 0xAD:
            if self.display_on:
                self.report(Rule.POWER_CIRCUITS, "ad is allowed only while the display is off")
            self.charge_pump = bool(arguments[0] & 1)
        elif opcode & 0xFC == 0x30 and not self.panel.transposed:
            self.pump_volts = _PUMP_VOLTS[opcode & 3]
        elif opcode == 0xE0:
            self.modify_from = self.column
        elif opcode == 0xEE:
            self.column = self.column if self.modify_from is None else self.modify_from
            self.modify_from = None
        else:
            self.execute_common(opcode)

    def write(self, pixels: bytes) -> None:
        self.write_until_end(pixels)


class Sh1107Model(Sh1106Model, controllers=("SH1107",)):
    """Its columns drive the COM pins and the bits of its pages the SEG pins."""

    columns, pages, lines = 128, 16, 128
    arguments: ClassVar[Mapping[int, int]] = {**_SHARED, 0xAD: 1, 0xDC: 1}

    def shown_columns(self) -> Numbers:
        return self.along_coms(self.com_pins())

    def shown_lines(self) -> Numbers:
        return 127 - self.seg_pins() if self.seg_reversed else self.seg_pins()

    def execute_own(self, opcode: int, arguments: bytes) -> None:
        if opcode == 0xDC:
            self.set("start_line", self.limited(opcode, arguments[0], range(128)))
        elif opcode in (0x20, 0x21):
            self.addressing = _PAGE if opcode == 0x20 else _VERTICAL
        else:
            super().execute_own(opcode, arguments)

    def write(self, pixels: bytes) -> None:
        # Either address wraps, and never carries into the other.
        if self.addressing == _PAGE:
            self.write_in_window(pixels, (0, 127), (self.page, self.page), False)
        else:
            self.write_in_window(pixels, (self.column, self.column), (0, 15), True)
