"""What noise, static discharge and loose cables do to a module, on demand."""

from __future__ import annotations

from typing import TYPE_CHECKING

from monogfx.errors import ArgumentError, suggest
from monogfx.hal.emulator.cable import Cable, Slip

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from random import Random

    from monogfx.hal.emulator.chip import EmulatedChip


class Faults:
    """One method a fault. Whatever a call leaves open is drawn from the emulator's seed.

    A fault on the wire waits until `after` more bytes have gone by, in however many writes.
    """

    def __init__(
        self,
        chips: Sequence[EmulatedChip],
        cable: Cable,
        random: Random,
        changed: Callable[[], None],
    ) -> None:
        self._cable = cable
        self._chips = chips
        self._random = random
        self._changed = changed
        self.disconnected = False

    @property
    def armed(self) -> int:
        """How many faults on the wire are still waiting for their byte."""
        return len(self._cable.armed)

    def flip_register(self, name: str | None = None, *, chip: int | None = None) -> str:
        """Give one register another value, and return its name."""
        registers = self._chips[0].register_values()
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
            for name, values in target.register_values().items():
                # A mode that can be off is off half of the time, however many values it has.
                off = values[0] is None and self._random.getrandbits(1)
                setattr(target, name, None if off else self._random.choice(values))
        self._changed()

    def scramble_ram(self, count: int | None = None, *, chip: int | None = None) -> None:
        """Fill RAM with noise, or change only `count` of its bytes."""
        cells = len(self._chips[0].memory)
        if count is not None and not 0 <= count <= cells:
            raise ArgumentError(f"count must be from 0 to {cells}, not {count}")
        for target in self._targets(chip):
            if count is None:
                target.fill(self._random.randbytes(cells))
            for cell in self._random.sample(range(cells), count or 0):
                one_bit = cell // target.columns == target.icon_page
                target.memory[cell] ^= 1 if one_bit else self._random.randrange(1, 256)
        self._changed()

    def stray_reset(self, *, hard: bool = True) -> None:
        """A spike on RST, or without `hard` a soft reset that nobody sent."""
        for target in self._chips:
            if hard:
                target.hard_reset()
            else:
                target.soft_reset()
        self._changed()

    def lose_byte(self, after: int = 0) -> None:
        """A byte never arrives."""
        self._cable.arm(after, Slip.LOST)

    def extra_byte(self, after: int = 0, *, value: int | None = None) -> None:
        """A byte that was never sent arrives, with the A0 of the one that follows it."""
        if value is not None and not 0 <= value <= 255:
            raise ArgumentError(f"a byte is from 0 to 255, not {value}")
        self._cable.arm(after, Slip.EXTRA, self._random.getrandbits(8) if value is None else value)

    def wrong_a0(self, after: int = 0) -> None:
        """A command byte arrives as data, or a data byte as a command."""
        self._cable.arm(after, Slip.WRONG_A0)

    def fail_write(self, after: int = 0) -> None:
        """A write raises `DeviceError` part of the way through."""
        self._cable.arm(after, Slip.FAILED)

    def disconnect(self, *, power_lost: bool = False) -> None:
        """Opening, writing and reading fail until `reconnect`. Without power, all is forgotten."""
        self.disconnected = True
        if power_lost:
            for target in self._chips:
                target.power_up(self._random.randbytes(len(target.memory)))
            self._changed()

    def reconnect(self) -> None:
        """Plug the module in again."""
        self.disconnected = False

    def disarm(self) -> None:
        """Call off the faults on the wire that have not happened yet."""
        self._cable.armed.clear()

    def _targets(self, chip: int | None) -> Sequence[EmulatedChip]:
        if chip is None:
            return self._chips
        if not 0 <= chip < len(self._chips):
            raise ArgumentError(f"this panel has no chip {chip}; they count from 0")
        return [self._chips[chip]]
