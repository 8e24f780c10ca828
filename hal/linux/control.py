"""What the Linux transports share: the order of operations, RST and the outside supply."""

import contextlib
import dataclasses
import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence

from monogfx.errors import DeviceError
from monogfx.hal.bus import Chip, Command, Data, Operation, Reset, Supply, Traits, Wait
from monogfx.hal.linux import claims, gpio
from monogfx.hal.linux.gpio import GpioChip, Line, Place
from monogfx.hal.wiring import Wire

_RESET_RECOVERY = 0.001
# The panels that each RST line would blank. A picture that was kept at exit stays listed.
_pictures: dict[Place, set[str]] = {}


class _ResetLine:
    """One panel's share of an RST line, which goes low only while no other panel is in use.

    A panel is in use from its first write, not from its opening, or else two panels that open
    together would never get the reset that a chip needs after power-on.
    """

    def __init__(self, place: Place, panel: str) -> None:
        self.claim = claims.claim_output("reset", place, True, shared=True)
        self._panels = _pictures.setdefault(place, set())
        self._panel = panel

    @property
    def alone(self) -> bool:
        return self._panels <= {self._panel}

    def join(self) -> None:
        with self.claim.lock:
            if not self.claim.level and not self.alone:
                # The panel before this one went out with RST low.
                self.claim.set(True)
                time.sleep(_RESET_RECOVERY)
            self._panels.add(self._panel)

    def set(self, level: bool) -> None:
        if level or self.alone:
            self.claim.set(level)

    def leave(self, *, keep: bool) -> None:
        with self.claim.lock:
            if not keep:
                self._panels.discard(self._panel)
            if not self.claim.level and self.claim.users > 1:
                with contextlib.suppress(OSError):
                    self.claim.set(True)
                    time.sleep(_RESET_RECOVERY)
        self.claim.release(pull=True)


class LinuxTransport(ABC):
    """A `Transport` with optional `reset` and `supply` among its GPIO `lines`."""

    def __init__(self, lines: Mapping[str, Line | None], gpiochip: GpioChip, costs: Traits) -> None:
        self._lines = gpio.check_lines(lines)
        self._gpiochip = gpiochip
        self.costs = costs
        self._held: contextlib.ExitStack | None = None
        self._reset: _ResetLine | None = None
        self._supply: claims.HeldLines | None = None
        self.chip = 0
        self._joined = self._keep = self.failed = False

    @property
    def traits(self) -> Traits:
        """Abilities and costs. There is no reset while it would blank another panel."""
        reset = self._reset
        has_reset = reset.alone if reset else "reset" in self._lines
        if has_reset != self.costs.has_reset:
            self.costs = dataclasses.replace(self.costs, has_reset=has_reset)
        return self.costs

    def wires(self) -> list[Wire]:
        """The pins that `open` takes."""
        return gpio.wires(self._lines, self._gpiochip)

    def open(self) -> None:
        """Claim the bus and the lines, with RST high. A failure leaves nothing claimed."""
        self.close(hold=True)
        self.check_bus()
        places = gpio.locate(self._lines, self._gpiochip)
        claims.check_available(places)
        self.chip = 0
        self._joined = self.failed = False
        self._keep = True
        with contextlib.ExitStack() as held:
            panel = self.open_bus(held, places)
            if "supply" in places:
                self._supply = claims.claim_output("supply", places["supply"], False)
                held.callback(self._supply.release, pull=True)
            if "reset" in places:
                self._reset = _ResetLine(places["reset"], panel)
                held.callback(self._leave_reset, self._reset)
            self._held = held.pop_all()

    def write(self, operations: Sequence[Operation], /) -> None:
        """Carry out the operations in order."""
        self.check_open()
        reset = self._reset
        try:
            if reset and (not self._joined or any(type(op) is Reset for op in operations)):
                # No other panel may start between the look at who is there and the pulse's end.
                with reset.claim.lock:
                    reset.join()
                    self._joined = True
                    self._carry_out(operations)
            else:
                self._carry_out(operations)
        except OSError as error:
            self.failed = True
            raise self.explain(error) from error

    def close(self, *, hold: bool) -> None:
        """Let go. Linux cannot hold a released line, so RST is left with a pull-up at best."""
        held, self._held = self._held, None
        if held is None:
            return
        self._keep = hold and not self.failed
        with contextlib.suppress(OSError), held:
            if self._supply and not hold:
                self._supply.set(False)

    def _leave_reset(self, reset: _ResetLine) -> None:
        self._reset = None
        reset.leave(keep=self._keep)

    def check_open(self) -> None:
        if self._held is None:
            raise DeviceError("the transport is closed; open it first")

    def _carry_out(self, operations: Sequence[Operation]) -> None:
        for operation in operations:
            match operation:
                case Data(payload):
                    self.send(True, payload)
                case Command(payload):
                    self.send(False, payload)
                case Wait(microseconds):
                    time.sleep(microseconds / 1e6)
                case Reset(level) if self._reset:
                    self._reset.set(bool(level))
                case Supply(on) if self._supply:
                    self._supply.set(on)
                case Chip(index):
                    self.check_chip(index)
                    self.chip = index

    @abstractmethod
    def check_bus(self) -> None:
        """Raise if the bus is missing or forbidden, without opening it."""

    @abstractmethod
    def open_bus(self, held: contextlib.ExitStack, places: Mapping[str, Place]) -> str:
        """Claim the bus, with its undoing on `held`. Returns what tells this panel from others."""

    @abstractmethod
    def send(self, data: bool, payload: bytes) -> None:
        """Send bytes to the selected chip, with A0 high for `data`."""

    @abstractmethod
    def check_chip(self, index: int) -> None:
        """Raise if there is no chip select for that chip."""

    @abstractmethod
    def explain(self, error: OSError) -> DeviceError:
        """The cause and cure of a failed transfer."""
