"""The ST7565P, ST7565R, ST7565S, ST7567 and UC1701."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from monogfx.hal.emulator.chip import FLAG, EmulatedChip, Numbers
from monogfx.hal.emulator.rules import Rule

# By duty, the biases that A2 and A3 select.
_BIASES = {65: (9, 7), 55: (8, 6), 53: (8, 6), 49: (8, 6), 33: (6, 5)}
# By the panel's supply: which of booster, regulator and follower have to run.
_NEEDED_CIRCUITS = {"internal": 0b111, "vout": 0b011, "v0": 0b001, "all": 0b000}
# The voltage has to stay below what is made from the 3.3 V supply.
_UNDER_SUPPLY = 3.3 - 1e-7


class _Quirks(NamedTuple):
    """What differs between the five. The status bit D7 is None where there is no BUSY flag."""

    with_arguments: bytes = b"\x81\xf8\xad"
    test_commands: bytes = bytes(range(0xF0, 0xF8)) + bytes(range(0xF9, 0x100))
    booster_levels: tuple[int, ...] = (0, 1, 3)
    column_wraps: bool = False
    always_has_indicator: bool = False
    d6_when_normal: bool = False
    d7_when_ready: bool | None = None


_QUIRKS = {
    "ST7565P": _Quirks(d6_when_normal=True, d7_when_ready=False),
    # Its AC and AD take two bytes each, and only select the kind of power save.
    "ST7565R": _Quirks(
        b"\x81\xf8\xac\xad", column_wraps=True, always_has_indicator=True, d7_when_ready=True
    ),
    "ST7565S": _Quirks(always_has_indicator=True, d6_when_normal=True, d7_when_ready=False),
    "ST7567": _Quirks(b"\x81\xf8", b"\xfe\xff", (0, 1)),
    # Modelled on what other drivers send it: a single AC, and FA 90.
    "UC1701": _Quirks(b"\x81\xf8\xfa\xad", b"\xfe\xff"),
}


class St7565Model(EmulatedChip, controllers=tuple(_QUIRKS)):
    """`ratio` is the ratio itself and `bias` the divisor; `booster` and `power` are as sent.

    `modify_from` is the column at which read-modify-write began, or None. A slave's own power
    circuits have no effect.
    """

    columns, pages, lines, icon_page = 132, 9, 64, 8
    reset_us, recovery_us, drain_us = 5, 5, 250_000
    max_voltage = 12.0
    essential = EmulatedChip.essential | {"all_on", "bias", "power", "ratio"}
    # The byte that the next read hands out.
    _holder = 0

    @cached_property
    def _quirks(self) -> _Quirks:
        return _QUIRKS[self.panel.controller]

    @cached_property
    def _counts(self) -> Mapping[int, int]:
        return dict.fromkeys(self._quirks.with_arguments, 1)

    def hard_reset(self) -> None:
        super().hard_reset()
        self.bias = _BIASES[self.panel.duty][0]
        self.booster = self.power = 0

    def soft_reset(self) -> None:
        super().soft_reset()
        self.start_line, self.ratio, self.contrast = 0, 5.0, 32
        self.com_reversed = self.test_mode = self.indicator_on = self._holder_known = False
        self.indicator_mode = 0
        self.modify_from: int | None = None

    def register_values(self) -> dict[str, Sequence[Any]]:
        values = super().register_values() | {
            "test_mode": FLAG,
            "page": range(16),
            "column": range(256),
            "bias": _BIASES[self.panel.duty],
            "ratio": [3.0 + step / 2 for step in range(8)],
            "contrast": range(64),
            "booster": range(max(self._quirks.booster_levels) + 1),
            "power": range(8),
            "modify_from": (None, *range(132)),
        }
        if self._quirks.always_has_indicator or self.panel.static_indicator != "absent":
            return values | {"indicator_on": FLAG}
        return values | {"pending": [opcode for opcode in values["pending"] if opcode != 0xAD]}

    @property
    def power_save(self) -> bool:
        """Whether it is in sleep or standby."""
        return self.all_on and not self.display_on

    @property
    def standby(self) -> bool:
        """Whether it is in the kind of power save that keeps the oscillator running."""
        return self.power_save and self.indicator_on

    @property
    def voltage(self) -> float:
        return (self.panel.fixed_ratio or self.ratio) * (99 + self.contrast) / 162 * 2.1

    @property
    def powered(self) -> bool:
        needed = _NEEDED_CIRCUITS[self.panel.supply]
        return self.power & needed == needed

    @property
    def charging(self) -> bool:
        return self.power != 0 and not self.power_save

    @property
    def regulating(self) -> bool:
        return bool(self.power & 2) and not self.power_save

    def steady_limits(self) -> tuple[float, float, str]:
        limits = [(self.max_voltage, "the controller")]
        if self.panel.controller == "ST7567":
            limits.append((_UNDER_SUPPLY * self.bias / 2, f"the ST7567 at bias 1/{self.bias}"))
        if self.power & 4:
            limits.append((_UNDER_SUPPLY * self.panel.booster, f"booster x{self.panel.booster}"))
        return 0.0, *min(limits)

    def shown_lines(self) -> Numbers:
        rows = self.panel.duty - 1
        coms = self.com_pins() % rows
        return ((rows - 1 - coms if self.com_reversed else coms) + self.start_line) & 63

    def argument_counts(self) -> Mapping[int, int]:
        return self._counts

    def set_address(self, byte: int) -> None:
        super().set_address(byte)
        self._holder_known = False

    def execute(self, opcode: int, arguments: bytes) -> None:
        if arguments:
            self._take_argument(opcode, arguments[0])
        elif opcode < 0x28:
            self.set("ratio", 3.0 + (opcode & 7) / 2)
        elif opcode < 0x30:
            self.set("power", opcode & 7)
        elif 0x40 <= opcode < 0x80:
            self.set("start_line", opcode & 63)
        elif opcode & 0xFE == 0xA2:
            self.set("bias", _BIASES[self.panel.duty][opcode & 1])
        elif opcode >> 4 == 0xC:
            self.set("com_reversed", bool(opcode & 8))
        elif opcode == 0xAC and 0xAD in self._counts:
            self.indicator_on = False
        elif opcode == 0xE0:
            self.modify_from = self.column
        elif opcode == 0xEE:
            if self.modify_from is not None:
                self.set_address(0x10 | self.modify_from >> 4)
                self.set_address(self.modify_from & 15)
                self.modify_from = None
        elif opcode == 0xE2:
            self.soft_reset()
            self.given |= {"start_line", "com_reversed", "ratio", "contrast"}
        elif opcode == 0xE3:
            self.test_mode = False
        elif opcode in self._quirks.test_commands:
            self.test_mode = True
            self.report(Rule.TEST_MODE, f"{opcode:02x} enters the maker's test mode; e3 leaves it")
        else:
            self.execute_common(opcode)

    def _take_argument(self, opcode: int, value: int) -> None:
        if opcode == 0x81:
            self.set("contrast", self.limited(opcode, value, range(64)))
        elif opcode == 0xF8:
            levels = self._quirks.booster_levels
            self.booster = value & max(levels)
            if value not in levels:
                self.report(Rule.BAD_ARGUMENT, f"{value:02x} is out of range after f8")
        elif opcode in (0xAC, 0xAD):
            self.indicator_on = opcode == 0xAD
            self.indicator_mode = self.limited(
                opcode, value, range(1 if 0xAC in self._counts else 4)
            )

    def check_display_on(self) -> None:
        super().check_display_on()
        if self.all_on:
            self.report(Rule.POWER_SAVE_EXIT, "display on during power save; a4 has to come first")

    def power_problem(self) -> str:
        needed = _NEEDED_CIRCUITS[self.panel.supply]
        if self.power == needed:
            return ""
        sent, wanted = 0x28 + self.power, 0x28 + needed
        return f"with power control {sent:02x}, where this panel needs {wanted:02x}"

    def write(self, pixels: bytes) -> None:
        self._holder, self._holder_known = pixels[-1], False
        if not self._quirks.column_wraps:
            self.write_until_end(pixels)
        elif self.in_ram(self.page, self.column):
            self.write_in_window(pixels, (0, 131), (self.page, self.page), False)

    def read(self) -> tuple[int, bool]:
        # It hands out the bus holder and then refills it, which makes the first read a dummy.
        result = self._holder, self._holder_known
        self._holder_known = False
        if self.pending is not None:
            self.report(
                Rule.MISSING_ARGUMENT, f"a read came for the argument of {self.pending:02x}"
            )
        if self.in_ram(self.page, self.column):
            cell = self.page * self.columns + self.column
            self._holder, self._holder_known = self.memory[cell], bool(self.written[cell])
            if self.modify_from is None:
                after_last = 0 if self._quirks.column_wraps else 131
                self.column = self.column + 1 if self.column < 131 else after_last
        return result

    def status(self, *, in_reset: bool) -> int:
        d6 = self.seg_reversed != self._quirks.d6_when_normal
        ready = self._quirks.d7_when_ready
        d7 = ready is not None and ready != in_reset
        return d7 << 7 | d6 << 6 | (not self.display_on) << 5 | in_reset << 4
