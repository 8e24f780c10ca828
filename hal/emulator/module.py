"""A whole module: its pins, its one or two chips and its glass, behind the transport protocol."""

from __future__ import annotations

from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Chip, Command, Data, Operation, Reset, Supply, Traits, Wait
from monogfx.hal.emulator import glass
from monogfx.hal.emulator.cable import Cable
from monogfx.hal.emulator.faults import Faults
from monogfx.hal.emulator.models import model_of
from monogfx.hal.emulator.rules import Rule, RuleLog, Violation
from monogfx.hal.panel_files import DEFAULT_PANEL, load_panel

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from monogfx.files import PathLike
    from monogfx.hal.emulator.chip import EmulatedChip
    from monogfx.hal.panel import Panel

BUSES = ("spi", "8080", "6800")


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
        self._log = RuleLog()
        random, model = Random(seed), model_of(self.panel.controller)
        self.chips = tuple(model(self.panel, index, self._log) for index in range(self.panel.chips))
        for chip in self.chips:
            chip.power_up(random.randbytes(len(chip.memory)))
        self._cable = Cable()
        self.faults = Faults(self.chips, self._cable, random, self._notify)
        self.observers: list[Callable[[Sequence[Operation]], None]] = []
        self.bytes_written = 0
        self.microseconds = 0
        self.in_reset = False
        self.supply_on = False
        self._selected: EmulatedChip | None = self.chips[0]
        self._reset_fell = 0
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
        if self._cable.armed:
            arrived, self._failed = self._cable.corrupt(operations)
        for operation in arrived:
            if isinstance(operation, Data):
                if chip := self._receiver(len(operation.payload)):
                    chip.take_data(bytes(operation.payload))
            elif isinstance(operation, Command):
                if chip := self._receiver(len(operation.payload)):
                    chip.take_commands(operation.payload)
                    if self._charging():
                        self._drained = self.microseconds + self.chips[0].drain_us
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
            wait = self.chips[0].drain_us // 1000
            self._log.report(
                Rule.POWER_OFF, f"released without a power-down and {wait} ms after it"
            )

    def read_status(self) -> int:
        """Read one byte with A0 low."""
        return self._sender().status(in_reset=self.in_reset) or 0

    def read_ram(self, count: int, /) -> bytes:
        """Read bytes with A0 high. After an address or a write, the first is a dummy."""
        chip = self._sender()
        return bytes(count if self.in_reset else (chip.read()[0] for _ in range(count)))

    def glass(self) -> Bitmap:
        """The driven pixels, as the module is built."""
        master = self.chips[0]
        supplied = self.supply_on or self.panel.supply == "internal"
        # What test mode shows is not documented. Blank makes sure that nobody relies on it.
        scanning = master.display_on and not master.test_mode
        if scanning and supplied and master.powered:
            return glass.show(self.chips)
        return Bitmap(self.panel.width, self.panel.height)

    def _notify(self, operations: Sequence[Operation] = ()) -> None:
        for observer in tuple(self.observers):
            observer(operations)

    def _check_connected(self) -> None:
        if self.faults.disconnected:
            self._failed = True
            raise DeviceError("the emulated module is disconnected; call faults.reconnect()")

    def _charging(self) -> bool:
        return self.supply_on or self.chips[0].charging

    def _receiver(self, count: int) -> EmulatedChip | None:
        self.bytes_written += count
        if self.in_reset:
            self._log.report(Rule.WRITE_IN_RESET, "bytes sent while RST is low are lost")
            return None
        self._log.note_byte()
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
                self._log.wait_left -= microseconds
                if self._charging():
                    self._drained = self.microseconds + self.chips[0].drain_us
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
        self.in_reset, master = not level, self.chips[0]
        if self.in_reset:
            self._reset_fell = self.microseconds
            self._check_short()
        else:
            if (low_for := self.microseconds - self._reset_fell) < master.reset_us:
                message = f"RST was low for {low_for} µs; it needs {master.reset_us} µs"
                self._log.report(Rule.RESET_PULSE, message)
            self._log.need_wait(master.recovery_us, "RST rose", Rule.RESET_RECOVERY)
        for chip in self.chips:
            chip.hard_reset()
            chip.was_reset = True

    def _check_short(self) -> None:
        if self.in_reset and self.supply_on:
            self._log.report(Rule.SUPPLY_SHORTED, "RST low shorts the outside supply, which is on")

    def _check_finished(self) -> None:
        """The rules that only the end of the traffic can show to be broken."""
        for chip in self.chips:
            if chip.pending is not None:
                self._log.report(Rule.MISSING_ARGUMENT, f"{chip.pending:02x} got no argument")
            if chip.display_on and glass.is_stale(chip):
                self._log.report(
                    Rule.RAM_NOT_REWRITTEN, "RAM was not rewritten after the SEG direction changed"
                )
