"""A whole module: its pins, its one or two chips and its glass, behind the transport protocol."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Chip, Command, Data, Operation, Reset, Supply, Traits, Wait
from monogfx.hal.emulator.chip import NEEDED_CIRCUITS, EmulatedChip
from monogfx.hal.emulator.faults import Faults
from monogfx.hal.emulator.glass import Glass
from monogfx.hal.emulator.rules import Log, Rule, Violation
from monogfx.hal.emulator.state import CELLS
from monogfx.hal.panel_files import DEFAULT_PANEL, load_panel

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from monogfx.files import PathLike
    from monogfx.hal.panel import Panel

BUSES = ("spi", "8080", "6800")
_RESET_US = 5
_DRAIN_US = 250_000


class Emulator:
    """A transport with an emulated module at its far end, which sees only bytes and pins.

    RAM starts as noise drawn from `seed`. Only a parallel `bus` can be read. `violations` lists
    the datasheet rules broken so far. Each of `observers` is given the operations after every
    write, and none after a fault. `microseconds` is its own time, which only `Wait` advances.
    """

    def __init__(
        self,
        panel: Panel | PathLike = DEFAULT_PANEL,
        *,
        seed: int = 0,
        bus: str = "spi",
        traits: Traits | None = None,
    ) -> None:
        if bus not in BUSES:
            raise ArgumentError(f"unknown bus {bus!r}; choose from {', '.join(map(repr, BUSES))}")
        self.panel = load_panel(panel)
        self.traits = replace(traits or Traits(blocking=False), readable=bus != "spi")
        self._log = Log()
        random = Random(seed)
        self.chips = tuple(
            EmulatedChip(self.panel, random.randbytes(CELLS), self._log, master=index == 0)
            for index in range(self.panel.chips)
        )
        self.faults = Faults(self.panel, self.chips, random, self._notify)
        self.observers: list[Callable[[Sequence[Operation]], None]] = []
        self.bytes_written = 0
        self.microseconds = 0
        self.in_reset = False
        self.supply_on = False
        self._selected: EmulatedChip | None = self.chips[0]
        self._reset_changed = -_RESET_US
        self._drained = 0
        self._failed = False

    @property
    def violations(self) -> list[Violation]:
        """The first 1,000 breaches of the datasheets' rules. Clear the list to start again."""
        return self._log.violations

    def open(self) -> None:
        """Take hold of the pins, with RST high."""
        self._check_connected()
        self._set_reset(1)

    def write(self, operations: Sequence[Operation], /) -> None:
        """Carry out the operations."""
        self._check_connected()
        arrived, self._failed = operations, False
        if self.faults._armed:
            arrived, self._failed = self.faults._corrupt(operations)
        for operation in arrived:
            if isinstance(operation, Data):
                if chip := self._receiver(len(operation.payload)):
                    chip._data(bytes(operation.payload))
            elif isinstance(operation, Command):
                if chip := self._receiver(len(operation.payload)):
                    chip._commands(operation.payload)
                    if self._charging():
                        self._drained = self.microseconds + _DRAIN_US
            else:
                self._control(operation)
        self._notify(arrived if self._failed else operations)
        if self._failed:
            raise DeviceError("the emulated write failed, as faults.fail_write() asked")

    def close(self, *, hold: bool) -> None:
        """Let go of the pins. Without `hold` power may go next, so the glass must be drained."""
        if self._failed or self.faults.disconnected:
            return
        self._check_finished()
        if not hold and (self._charging() or self.microseconds < self._drained):
            self._log.report(Rule.POWER_OFF, "released without 250 ms of power save before it")

    def read_status(self) -> int:
        """Read one byte with A0 low."""
        return self._sender()._status(in_reset=self.in_reset)

    def read_ram(self, count: int, /) -> bytes:
        """Read bytes with A0 high. After an address or a write, the first is a dummy."""
        chip = self._sender()
        return bytes(count if self.in_reset else (chip._read()[0] for _ in range(count)))

    def glass(self) -> Bitmap:
        """The driven pixels, as the module is built."""
        master, needed = self.chips[0], NEEDED_CIRCUITS[self.panel.supply]
        supplied = self.supply_on or self.panel.supply == "internal"
        # What test mode shows is not documented. Blank makes sure that nobody relies on it.
        scanning = master.display_on and not master.test_mode
        if scanning and supplied and master.power & needed == needed:
            return self._glass.show(self.chips)
        return Bitmap(self.panel.width, self.panel.height)

    @cached_property
    def _glass(self) -> Glass:
        return Glass(self.panel)

    def _notify(self, operations: Sequence[Operation] = ()) -> None:
        for observer in tuple(self.observers):
            observer(operations)

    def _check_connected(self) -> None:
        if self.faults.disconnected:
            self._failed = True
            raise DeviceError("the emulated module is disconnected; call faults.reconnect()")

    def _charging(self) -> bool:
        master = self.chips[0]
        return self.supply_on or (master.power != 0 and not master.power_save)

    def _receiver(self, count: int) -> EmulatedChip | None:
        self.bytes_written += count
        if self.in_reset:
            self._log.report(Rule.WRITE_IN_RESET, "bytes sent while RST is low are lost")
            return None
        if (since := self.microseconds - self._reset_changed) < _RESET_US:
            self._log.report(Rule.RESET_RECOVERY, f"a byte {since} µs after RST rose; wait 5 µs")
            self._reset_changed -= _RESET_US
        return self._selected

    def _sender(self) -> EmulatedChip:
        self._check_connected()
        if not self.traits.readable:
            raise DeviceError('SPI cannot be read; make the emulator with bus="8080"')
        if self._selected is None:
            raise DeviceError("the selected chip does not exist; select chip 0")
        return self._selected

    def _control(self, operation: Operation) -> None:
        report = self._log.report
        match operation:
            case Wait(microseconds):
                self.microseconds += microseconds
                if self._charging():
                    self._drained = self.microseconds + _DRAIN_US
            case Chip(index):
                self._selected = self.chips[index] if 0 <= index < len(self.chips) else None
                if self._selected is None:
                    report(Rule.NOT_WIRED, f"this panel has no chip {index}")
            case Reset() if not self.traits.has_reset:
                report(Rule.NOT_WIRED, "this board has no RST line")
            case Reset(level):
                self._set_reset(level)
            case Supply() if self.panel.supply == "internal":
                report(Rule.NOT_WIRED, "this panel has no outside supply")
            case Supply(on):
                self.supply_on = on
                self._check_short()
            case _:
                raise ArgumentError(f"{operation!r} is not a bus operation")

    def _set_reset(self, level: int) -> None:
        if self.in_reset == (not level):
            return
        low_for = self.microseconds - self._reset_changed
        self.in_reset, self._reset_changed = not level, self.microseconds
        if self.in_reset:
            self._check_short()
        elif low_for < _RESET_US:
            self._log.report(Rule.RESET_PULSE, f"RST was low for {low_for} µs; it needs 5 µs")
        for chip in self.chips:
            chip._hard_reset()
            chip._was_reset = True

    def _check_short(self) -> None:
        if self.in_reset and self.supply_on:
            self._log.report(Rule.SUPPLY_SHORTED, "RST low shorts the outside supply, which is on")

    def _check_finished(self) -> None:
        """The rules that only the end of the traffic can show to be broken."""
        for index, chip in enumerate(self.chips):
            if chip.pending is not None:
                self._log.report(Rule.MISSING_ARGUMENT, f"{chip.pending:02x} got no argument")
            fresh = np.frombuffer(chip._fresh, np.uint8).reshape(chip.ram.shape) * np.uint8(255)
            if chip.display_on and not self._glass.sample(index, chip, fresh).all():
                self._log.report(
                    Rule.RAM_NOT_REWRITTEN, "RAM was not rewritten after the SEG direction changed"
                )
