"""What all emulated controllers share: registers, the decoding of arguments, and common rules.

The models spell out their opcodes again on purpose, so that the emulator cannot share a mistake
with the driver that it checks.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

import numpy as np

from monogfx.hal.emulator.memory import DisplayRam
from monogfx.hal.emulator.rules import Rule, RuleLog
from monogfx.hal.panel_keys import chip_shares, glass_rows

if TYPE_CHECKING:
    from collections.abc import Mapping, Sequence

    from numpy.typing import NDArray

    from monogfx.hal.panel import Panel

# For each row or column of the glass, a pin's number or a place in RAM. `DARK` is not scanned.
Numbers: TypeAlias = "NDArray[np.intp]"
DARK = -1
FLAG = (False, True)
# Every model that has been defined, by the names of its controllers.
MODELS: dict[str, type[EmulatedChip]] = {}


class EmulatedChip(DisplayRam, ABC):
    """One controller: its registers as attributes, and its `ram`, indexed `[page, column]`.

    `class Mine(EmulatedChip, controllers=("XY1234",))` makes the emulator use it. `pending` is
    the command whose arguments come next.
    """

    lines: ClassVar[int]
    # Microseconds: RST low, the wait after it, and the time without drive before power may go.
    reset_us: ClassVar[int]
    recovery_us: ClassVar[int]
    drain_us: ClassVar[int]
    max_voltage: ClassVar[float] = 0.0
    # Such a chip takes pixels only after its write command, and has no one-byte addresses.
    arguments_are_data: ClassVar[bool] = False
    # A command that is one switch: its opcode without D0, and the register that D0 goes to.
    switches: ClassVar[Mapping[int, str]] = {
        0xA0: "seg_reversed",
        0xA4: "all_on",
        0xA6: "inverse",
        0xAE: "display_on",
    }
    # The registers that a driver must set where no reset has.
    essential: ClassVar[frozenset[str]] = frozenset(
        ("com_reversed", "contrast", "inverse", "seg_reversed", "start_line")
    )
    bias, ratio = 0, 0.0

    def __init_subclass__(cls, controllers: tuple[str, ...] = ()) -> None:
        MODELS.update(dict.fromkeys(map(str.upper, controllers), cls))

    def __init__(self, panel: Panel, index: int, log: RuleLog) -> None:
        super().__init__(log)
        self.panel, self.is_master = panel, index == 0
        self.need_wait, self._note_byte = log.need_wait, log.note_byte
        _, self._width, self._first_seg = chip_shares(panel)[index]

    # State

    def power_up(self, noise: bytes) -> None:
        super().power_up(noise)
        self.was_reset = False
        self.given: set[str] = set()
        self.hard_reset()

    def hard_reset(self) -> None:
        """What RST does. A model adds its own registers."""
        self.display_on = self.inverse = self.all_on = False
        self.seg_reversed = self.com_reversed = self.test_mode = False
        self.contrast = self.start_line = 0
        self.pending: int | None = None
        self._arguments = bytearray()
        self.soft_reset()

    def soft_reset(self) -> None:
        """What the reset command does, on a chip that has one."""
        self.reset_address()

    def register_values(self) -> dict[str, Sequence[Any]]:
        """Every register, with all that it can hold. A model adds its own."""
        return {
            **dict.fromkeys(("display_on", "inverse", "all_on"), FLAG),
            **dict.fromkeys(("seg_reversed", "com_reversed"), FLAG),
            "start_line": range(self.lines),
            "page": range(self.pages),
            "column": range(self.columns),
            "pending": [None, *self.argument_counts()],
        }

    @property
    def voltage(self) -> float:
        """The drive voltage that its registers ask for."""
        return 0.0

    @property
    @abstractmethod
    def powered(self) -> bool:
        """Whether its power circuits are as the glass needs them."""

    @property
    def charging(self) -> bool:
        """Whether it has a high voltage, so that power must not be cut."""
        return self.display_on

    @property
    def regulating(self) -> bool:
        """Whether it really makes `voltage`."""
        return self.charging

    @property
    def needs_waking(self) -> bool:
        """Whether it is in a state that can only be mended with a visible change."""
        return False

    def steady_limits(self) -> tuple[float, float, str]:
        """The lowest and highest voltage at which it may stay, and what sets them."""
        return 0.0, self.max_voltage, "the controller"

    # The glass

    def seg_pins(self) -> Numbers:
        """The SEG pin of each column of this chip's glass, or of each row if it is transposed."""
        pins = self._first_seg + np.arange(
            self.panel.height if self.panel.transposed else self._width
        )
        return pins[::-1] if self.panel.seg_reversed else pins

    def com_pins(self) -> Numbers:
        """The COM pin of each row of the glass, or of each column if it is transposed."""
        panel = self.panel
        pins = panel.first_com + np.arange(panel.width if panel.transposed else glass_rows(panel))
        return pins[::-1] if panel.com_reversed else pins

    def shown_columns(self) -> Numbers:
        """The RAM column that each column of the glass shows."""
        return self.columns - 1 - self.seg_pins() if self.seg_reversed else self.seg_pins()

    @abstractmethod
    def shown_lines(self) -> Numbers:
        """The RAM line that each row of the glass shows, without the icon row."""

    def scanned(self, rows: Numbers, count: int) -> Numbers:
        """The lines on these rows of a scan that ends after `count` rows."""
        return np.where((rows >= 0) & (rows < count), (rows + self.start_line) % self.lines, DARK)

    # Commands

    @abstractmethod
    def argument_counts(self) -> Mapping[int, int]:
        """The commands that take arguments, and how many."""

    @abstractmethod
    def execute(self, opcode: int, arguments: bytes) -> None:
        """Obey a whole command. A model passes those that it does not know to `execute_common`."""

    @abstractmethod
    def write(self, pixels: bytes) -> None:
        """Put bytes into RAM, and advance the address."""

    @property
    def takes_addresses(self) -> bool:
        """Whether 00 to 1F set the column and B0 to BF the page."""
        return not self.arguments_are_data

    def take_commands(self, payload: bytes) -> None:
        """Receive bytes with A0 low."""
        before = None
        for byte in payload:
            # Addresses are most of the traffic, and do not affect the voltage.
            if (byte < 0x20 or byte >> 4 == 0xB) and self.pending is None and self.takes_addresses:
                self.set_address(byte)
                continue
            before = before or self._drive()
            if self.pending is not None and not self.arguments_are_data:
                self._take_arguments(bytes((byte,)))
                continue
            if self.pending is not None:
                self.report(Rule.MISSING_ARGUMENT, f"{self.pending:02x} lacks an argument")
            self._arguments.clear()
            self.pending = byte if byte in self.argument_counts() else None
            if self.pending is None:
                self._execute(byte, b"")
        if before:
            self._check_steady(before)

    def take_data(self, payload: bytes) -> None:
        """Receive bytes with A0 high."""
        if self.pending is not None and self.arguments_are_data:
            before = self._drive()
            payload = self._take_arguments(payload)
            self._check_steady(before)
        elif self.pending is not None and payload:
            self.report(Rule.MISSING_ARGUMENT, f"data came for the argument of {self.pending:02x}")
        if payload:
            self.write(payload)

    def set(self, register: str, value: object) -> None:
        """Change a register, with the checks that go with it."""
        if register == "display_on" and value and not self.display_on:
            self.check_display_on()
        elif register == "seg_reversed" and value != self.seg_reversed:
            self.make_stale()
        setattr(self, register, value)
        self.given.add(register)

    def limited(self, opcode: int, value: int, allowed: range) -> int:
        """An argument, reported and wrapped into `allowed` if it is out of range."""
        if value not in allowed:
            self.report(Rule.BAD_ARGUMENT, f"{value:02x} is out of range after {opcode:02x}")
        return allowed[(value - allowed[0]) % len(allowed)]

    def execute_common(self, opcode: int) -> None:
        """Obey a switch or E3, and report anything else."""
        if opcode & 0xFE in self.switches:
            self.set(self.switches[opcode & 0xFE], bool(opcode & 1))
        elif opcode != 0xE3:
            name = self.panel.controller
            self.report(Rule.UNKNOWN_COMMAND, f"the {name} has no command {opcode:02x}")

    def check_display_on(self) -> None:
        """The rules for the moment at which the display is turned on."""
        if not self.was_reset and (unset := self.essential - self.given):
            never = ", ".join(sorted(unset))
            self.report(Rule.NO_RESET, f"display on with no reset pulse, and {never} never set")
        if unwritten := self.written.count(0):
            self.report(
                Rule.RAM_NOT_WRITTEN,
                f"display on while {unwritten} of the {self.ram.size} bytes of RAM are undefined",
            )
        if self.is_master and (problem := self.power_problem()):
            self.report(Rule.POWER_CIRCUITS, f"display on {problem}")

    def power_problem(self) -> str:
        """What is wrong with the power circuits for showing a picture, if anything."""
        return "" if self.powered else "while the power circuits are not running"

    def read(self) -> tuple[int, bool]:
        """A read with A0 high, and whether the model knows what it gives."""
        return 0, False

    def status(self, *, in_reset: bool) -> int | None:
        """A read with A0 low, if the model knows what it gives."""
        return None

    def _take_arguments(self, payload: bytes) -> bytes:
        """Returns the bytes that were not needed."""
        assert self.pending is not None
        count = self.argument_counts().get(self.pending, 0)
        missing = max(count - len(self._arguments), 0)
        self._arguments += payload[:missing]
        if len(self._arguments) >= count:
            opcode, arguments, self.pending = self.pending, bytes(self._arguments[:count]), None
            self._arguments.clear()
            if count:
                self._execute(opcode, arguments)
        return payload[missing:]

    def _execute(self, opcode: int, arguments: bytes) -> None:
        # The command before it may have been in the same write, and may need a wait.
        self._note_byte()
        before = self._drive()[0]
        self.execute(opcode, arguments)
        if self._drive()[0] > max(before, self.max_voltage):
            self._report_voltage(self.max_voltage, "the controller")

    def _drive(self) -> tuple[float, int]:
        return self.voltage if self.is_master and self.regulating else 0.0, self.bias

    def _check_steady(self, before: tuple[float, int]) -> None:
        """These limits are about lasting drive, so a value within one write does not break them."""
        if (drive := self._drive()) != before and (volts := drive[0]):
            lowest, highest, cause = self.steady_limits()
            if highest < volts <= self.max_voltage:
                self._report_voltage(highest, cause)
            elif volts < lowest:
                message = f"{volts:.2f} V is below the {lowest:.4g} V that bias 1/{self.bias} needs"
                self.report(Rule.UNDER_VOLTAGE, message)

    def _report_voltage(self, limit: float, cause: str) -> None:
        contrast = f"contrast {self.contrast}"
        subject = f"ratio {self.ratio} and {contrast} give" if self.ratio else f"{contrast} gives"
        self.report(
            Rule.OVER_VOLTAGE,
            f"{subject} {self.voltage:.2f} V, past the {limit:.4g} V limit of {cause}",
        )
