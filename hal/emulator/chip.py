"""One controller, as its datasheet describes it: bytes in, registers and RAM changed.

The opcodes are spelled out again here on purpose, so that a mistake in the driver's encoding
cannot be shared by the emulator that checks it.
"""

from monogfx.hal.controllers import BIASES, Indicator
from monogfx.hal.emulator.rules import Log, Rule
from monogfx.hal.emulator.state import CELLS, WIDTH, ChipState
from monogfx.hal.panel import Panel
from monogfx.hal.voltage import MAX_VOLTAGE, voltage_limit

_LAST = WIDTH - 1
_ONES = b"\x01" * WIDTH
_ONLY_D0 = b"\x00\x01" * 128
# By the panel's supply: which of booster, regulator and follower have to run.
NEEDED_CIRCUITS = {"internal": 0b111, "vout": 0b011, "v0": 0b001, "all": 0b000}
# A command that is one switch: its opcode without D0, and the register that D0 goes to.
_SWITCHES = {0xA0: "seg_reversed", 0xA4: "all_on", 0xA6: "inverse", 0xAE: "display_on"}
# What a driver must set where no reset has.
_ESSENTIAL = frozenset(
    "all_on bias com_reversed contrast inverse power ratio seg_reversed start_line".split()  # noqa: SIM905
)


class EmulatedChip(ChipState):
    """A `ChipState` that obeys the bus. A slave's own power circuits count for nothing."""

    def __init__(self, panel: Panel, noise: bytes, log: Log, *, master: bool) -> None:
        super().__init__(panel, noise)
        self._report = log.report
        self._master = master

    def _commands(self, payload: bytes) -> None:
        before = None
        for byte in payload:
            # Addresses are most of the traffic, and have no bearing on the voltage.
            if self.pending is None and (byte < 0x20 or byte >> 4 == 0xB):
                self._address(byte)
                continue
            volts = self._driven_voltage()
            before = before or (volts, self.bias)
            if self.pending is None:
                self._command(byte)
            else:
                self._argument(byte)
            if self._driven_voltage() > max(volts, MAX_VOLTAGE):
                self._over_voltage(MAX_VOLTAGE, "the controller")
        if before and before != (self._driven_voltage(), self.bias):
            # The lower limits are about steady drive, so a passing value does not break them.
            booster = self._panel.booster if self.power & 4 else None
            limit, cause = voltage_limit(self._kind, bias=self.bias, booster=booster)
            if limit < self._driven_voltage() <= MAX_VOLTAGE:
                self._over_voltage(limit, cause)

    def _driven_voltage(self) -> float:
        return self.voltage if self._master and self.power & 2 and not self.power_save else 0.0

    def _over_voltage(self, limit: float, cause: str) -> None:
        self._report(
            Rule.OVER_VOLTAGE,
            f"ratio {self.ratio} and contrast {self.contrast} give {self.voltage:.2f} V, "
            f"past the {limit:.4g} V limit of {cause}",
        )

    def _address(self, byte: int) -> None:
        if byte < 0x10:
            self.column = self.column & 0xF0 | byte
        elif byte < 0x20:
            self.column = (byte & 15) << 4 | self.column & 15
        else:
            self.page = byte & 15
        self._at_end = self._at_end and byte >= 0x20
        self._holder_known = False

    def _set(self, register: str, value: float) -> None:
        setattr(self, register, value)
        self._given.add(register)

    def _command(self, byte: int) -> None:
        if byte < 0x28:
            self._set("ratio", 3.0 + (byte & 7) / 2)
        elif byte < 0x30:
            self._set("power", byte & 7)
        elif 0x40 <= byte < 0x80:
            self._set("start_line", byte & 63)
        elif byte & 0xFE in _SWITCHES:
            self._switch(_SWITCHES[byte & 0xFE], bool(byte & 1))
        elif byte & 0xFE == 0xA2:
            self._set("bias", BIASES[self._panel.duty][byte & 1])
        elif byte >> 4 == 0xC:
            self._set("com_reversed", bool(byte & 8))
        elif byte in (0x81, 0xF8) or byte in self._kind.extra_commands:
            self.pending = byte
        elif byte & 0xFE == 0xAC and self._has_indicator:
            self.indicator_on = byte == 0xAD
            if self.indicator_on or self._kind.indicator is Indicator.SAVE_MODE:
                self.pending = byte
        elif byte == 0xE0:
            self.modify_from = self.column
        elif byte == 0xEE:
            if self.modify_from is not None:
                self.column, self.modify_from = self.modify_from, None
                self._at_end = self._holder_known = False
        elif byte == 0xE2:
            self._soft_reset()
            self._given |= {"start_line", "com_reversed", "ratio", "contrast"}
        elif byte == 0xE3:
            self.test_mode = False
        elif byte in self._kind.test_commands:
            self.test_mode = True
            self._report(Rule.TEST_MODE, f"{byte:02x} enters the maker's test mode; e3 leaves it")
        else:
            self._report(Rule.UNKNOWN_COMMAND, f"the {self._kind.name} has no command {byte:02x}")

    def _argument(self, byte: int) -> None:
        command, self.pending = self.pending, None
        valid = True
        if command == 0x81:
            self._set("contrast", byte & 63)
            valid = byte < 64
        elif command == 0xF8:
            levels = {level for _, level in self._kind.boosters}
            self.booster = byte & max(levels)
            valid = byte in levels
        elif command in (0xAC, 0xAD):
            static = self._kind.indicator is not Indicator.SAVE_MODE
            self.indicator_mode = byte & 3 if static else 0
            valid = byte == self.indicator_mode
        if not valid:
            self._report(Rule.BAD_ARGUMENT, f"{byte:02x} is out of range after {command:02x}")

    def _switch(self, register: str, on: bool) -> None:
        if register == "display_on" and on and not self.display_on:
            self._check_display_on()
        elif register == "seg_reversed" and on != self.seg_reversed:
            self._fresh[:] = self._written.translate(b"\x01" + bytes(255))
        self._set(register, on)

    def _check_display_on(self) -> None:
        if not self._was_reset and (unset := _ESSENTIAL - self._given):
            self._report(
                Rule.NO_RESET,
                f"display on with no reset pulse, and {', '.join(sorted(unset))} never set",
            )
        if unwritten := self._written.count(0):
            self._report(
                Rule.RAM_NOT_WRITTEN,
                f"display on while {unwritten} of the {CELLS} bytes of RAM are undefined",
            )
        needed = NEEDED_CIRCUITS[self._panel.supply]
        if self._master and self.power != needed:
            self._report(
                Rule.POWER_CIRCUITS,
                f"display on with power control {0x28 + self.power:02x}, "
                f"where this panel needs {0x28 + needed:02x}",
            )
        if self.all_on:
            self._report(Rule.POWER_SAVE_EXIT, "display on during power save; a4 has to come first")

    def _in_ram(self) -> bool:
        if self.pending is not None:
            self._report(Rule.MISSING_ARGUMENT, f"data came for the argument of {self.pending:02x}")
        if self.page > 8 or self.column > _LAST:
            self._report(Rule.BAD_ADDRESS, f"RAM has no page {self.page}, column {self.column}")
            return False
        return True

    def _data(self, payload: bytes) -> None:
        if not payload or not self._in_ram():
            return
        self._holder, self._holder_known = payload[-1], False
        if self.page == 8:
            payload = payload.translate(_ONLY_D0)
        start, room = self.column, WIDTH - self.column
        self._store(start, payload[:room])
        if self._kind.column_wraps:
            for offset in range(room, len(payload), WIDTH):
                self._store(0, payload[offset : offset + WIDTH])
            self.column = (start + len(payload)) % WIDTH
            return
        if len(payload) > room or self._at_end:
            self._report(Rule.COLUMN_OVERFLOW, "data runs past column 131, where the address stops")
            self._store(_LAST, payload[-1:])
        self._at_end = len(payload) >= room
        self.column = min(start + len(payload), _LAST)

    def _store(self, column: int, run: bytes) -> None:
        start = self.page * WIDTH + column
        cells = slice(start, start + len(run))
        self._memory[cells] = run
        self._written[cells] = self._fresh[cells] = _ONES[: len(run)]

    def _read(self) -> tuple[int, bool]:
        """A read with A0 high, and whether the sheets say what it gives.

        It hands out the bus holder and then refills it, which makes the first one a dummy.
        """
        result = self._holder, self._holder_known
        self._holder_known = False
        if self._in_ram():
            cell = self.page * WIDTH + self.column
            self._holder, self._holder_known = self._memory[cell], bool(self._written[cell])
            if self.modify_from is None:
                after_last = 0 if self._kind.column_wraps else _LAST
                self.column = self.column + 1 if self.column < _LAST else after_last
        return result

    def _status(self, *, in_reset: bool) -> int:
        d6 = self.seg_reversed != self._kind.status_d6_when_normal
        ready = self._kind.status_d7_when_ready
        d7 = ready is not None and ready != in_reset
        return d7 << 7 | d6 << 6 | (not self.display_on) << 5 | in_reset << 4
