"""What noise, static discharge and loose cables do to a module, on demand."""

from __future__ import annotations

from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

from monogfx.errors import ArgumentError, suggest
from monogfx.hal.bus import Command, Data
from monogfx.hal.controllers import BIASES, Indicator
from monogfx.hal.emulator.state import CELLS
from monogfx.hal.voltage import RATIOS

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from random import Random

    from monogfx.hal.bus import Operation
    from monogfx.hal.emulator.chip import EmulatedChip
    from monogfx.hal.panel import Panel


class _Slip(Enum):
    LOST = auto()
    EXTRA = auto()
    WRONG_A0 = auto()
    FAILED = auto()


class _Armed(NamedTuple):
    at: int
    slip: _Slip
    value: int


def register_values(panel: Panel) -> dict[str, Sequence[Any]]:
    """Every register of this panel's chip, with all that it can hold."""
    chip, flag = panel._chip, (False, True)
    waiting: list[int | None] = [None, 0x81, 0xF8, *chip.extra_commands]
    values: dict[str, Sequence[Any]] = {
        "display_on": flag,
        "inverse": flag,
        "all_on": flag,
        "seg_reversed": flag,
        "com_reversed": flag,
        "test_mode": flag,
        "start_line": range(64),
        "page": range(16),
        "column": range(256),
        "bias": BIASES[panel.duty],
        "ratio": RATIOS,
        "contrast": range(64),
        "booster": range(max(level for _, level in chip.boosters) + 1),
        "power": range(8),
        "pending": waiting,
        "modify_from": (None, *range(132)),
    }
    if chip.indicator in (Indicator.STATIC, Indicator.SAVE_MODE) or (
        panel.static_indicator != "absent"
    ):
        values["indicator_on"] = flag
        waiting += [0xAC, 0xAD] if chip.indicator is Indicator.SAVE_MODE else [0xAD]
    return values


class Faults:
    """One method a fault. Whatever a call leaves open is drawn from the emulator's seed.

    A fault on the wire waits until `after` more bytes have gone by, in however many writes.
    """

    def __init__(
        self,
        panel: Panel,
        chips: Sequence[EmulatedChip],
        random: Random,
        changed: Callable[[], None],
    ) -> None:
        self._panel = panel
        self._chips = chips
        self._random = random
        self._changed = changed
        self._armed: list[_Armed] = []
        self._passed = 0
        self.disconnected = False

    @property
    def armed(self) -> int:
        """How many faults on the wire are still waiting for their byte."""
        return len(self._armed)

    def flip_register(self, name: str | None = None, *, chip: int | None = None) -> str:
        """Give one register another value, and return its name."""
        registers = register_values(self._panel)
        if name is None:
            name = self._random.choice(list(registers))
        elif name not in registers:
            raise ArgumentError(f"unknown register {name!r}; {suggest(name, registers)}")
        target = self._random.choice(self._targets(chip))
        others = [value for value in registers[name] if value != getattr(target, name)]
        setattr(target, name, self._random.choice(others))
        self._changed()
        return name

    def scramble_registers(self, *, chip: int | None = None) -> None:
        """Give every register a random value."""
        for target in self._targets(chip):
            for name, values in register_values(self._panel).items():
                setattr(target, name, self._random.choice(values))
            if self._random.getrandbits(1):
                target.modify_from = None
        self._changed()

    def scramble_ram(self, count: int | None = None, *, chip: int | None = None) -> None:
        """Fill RAM with noise, or change only `count` of its bytes."""
        if count is not None and not 0 <= count <= CELLS:
            raise ArgumentError(f"count must be from 0 to {CELLS}, not {count}")
        for target in self._targets(chip):
            if count is None:
                target._memory[:] = self._random.randbytes(CELLS)
                target.ram[8] &= 1
            for cell in self._random.sample(range(CELLS), count or 0):
                target._memory[cell] ^= self._random.randrange(1, 256) if cell < 8 * 132 else 1
        self._changed()

    def stray_reset(self, *, hard: bool = True) -> None:
        """A spike on RST, or without `hard` a soft reset that nobody sent."""
        for target in self._chips:
            if hard:
                target._hard_reset()
            else:
                target._soft_reset()
        self._changed()

    def lose_byte(self, after: int = 0) -> None:
        """A byte never arrives."""
        self._arm(after, _Slip.LOST)

    def extra_byte(self, after: int = 0, *, value: int | None = None) -> None:
        """A byte that was never sent arrives, with the A0 of the one that follows it."""
        if value is not None and not 0 <= value <= 255:
            raise ArgumentError(f"a byte is from 0 to 255, not {value}")
        self._arm(after, _Slip.EXTRA, self._random.getrandbits(8) if value is None else value)

    def wrong_a0(self, after: int = 0) -> None:
        """A command byte arrives as data, or a data byte as a command."""
        self._arm(after, _Slip.WRONG_A0)

    def fail_write(self, after: int = 0) -> None:
        """A write raises `DeviceError` part of the way through."""
        self._arm(after, _Slip.FAILED)

    def disconnect(self, *, power_lost: bool = False) -> None:
        """Opening, writing and reading fail until `reconnect`. Without power, all is forgotten."""
        self.disconnected = True
        if power_lost:
            for target in self._chips:
                target._power_up(self._random.randbytes(CELLS))
            self._changed()

    def reconnect(self) -> None:
        """Plug the module in again."""
        self.disconnected = False

    def disarm(self) -> None:
        """Call off the faults on the wire that have not happened yet."""
        self._armed.clear()

    def _targets(self, chip: int | None) -> Sequence[EmulatedChip]:
        if chip is None:
            return self._chips
        if not 0 <= chip < len(self._chips):
            raise ArgumentError(f"this panel has no chip {chip}; they count from 0")
        return [self._chips[chip]]

    def _arm(self, after: int, slip: _Slip, value: int = 0) -> None:
        if after < 0:
            raise ArgumentError(f"after counts bytes from 0 up, not {after}")
        self._armed.append(_Armed(self._passed + after, slip, value))
        self._armed.sort(key=lambda armed: armed.at)

    def _corrupt(self, operations: Sequence[Operation]) -> tuple[list[Operation], bool]:
        """The operations as they arrive, and whether the write then fails."""
        arrived: list[Operation] = []
        for operation in operations:
            if not isinstance(operation, Command | Data):
                arrived.append(operation)
                continue
            kind, rest = type(operation), operation.payload
            while rest and self._armed and self._armed[0].at < self._passed + len(rest):
                at, slip, value = self._armed.pop(0)
                clean = max(at - self._passed, 0)
                arrived.append(kind(rest[:clean]))
                if slip is _Slip.FAILED:
                    self._passed += clean
                    return arrived, True
                if slip is _Slip.EXTRA:
                    arrived.append(kind(bytes((value,))))
                elif slip is _Slip.WRONG_A0:
                    arrived.append((Data if kind is Command else Command)(rest[clean : clean + 1]))
                used = clean + (slip is not _Slip.EXTRA)
                rest = rest[used:]
                self._passed += used
            arrived.append(kind(rest))
            self._passed += len(rest)
        return arrived, False
