"""What all buses on an FTDI adapter share: the order of operations, RST and the outside supply."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Chip, Command, Data, Operation, Reset, Supply, Wait
from monogfx.hal.ftdi.adapter import Adapter, PinShare
from monogfx.hal.ftdi.mpsse import HIGH, Batch
from monogfx.hal.ftdi.pins import RESTING_HIGH, Pin, Use, pin_name, pin_number
from monogfx.hal.wiring import Wire

# How long the controller takes to wake once RST is high.
_RESET_RECOVERY = Wait(1000)
# The adapter stalls when its replies are not read, and those that can do I2C hold 1024.
_REPLIES_IN_ONE_WRITE = 512


class FtdiTransport(ABC):
    """A `Transport` on the pins of a `bus`, with more `pins` by their job.

    `addresses` are those that it takes on an I2C bus.
    """

    def __init__(
        self,
        url: str,
        bus: Iterable[Use],
        pins: Mapping[str, Pin | None],
        addresses: Iterable[int] = (),
    ) -> None:
        self.pins = {job: pin_number(pin) for job, pin in pins.items() if pin is not None}
        if (pin := self.pins.get("supply")) in RESTING_HIGH:
            raise ArgumentError(
                f"supply cannot be on pin {pin_name(pin)}, which is {RESTING_HIGH[pin]} and rests "
                "high whenever the adapter is plugged in or opened; use D5 to D7, or a C pin"
            )
        own = [Use(pin, job, int(job not in ("a0", "supply"))) for job, pin in self.pins.items()]
        self.share = PinShare(url, [*bus, *own], addresses)
        self.has_reset = "reset" in self.pins
        self.chip = 0
        self._in_reset = False

    def wires(self) -> list[Wire]:
        """The pins that `open` takes."""
        return self.share.wires()

    def open(self) -> None:
        """Claim the pins. A reset pin that another display's picture depends on is left alone."""
        self.share.open()
        self.chip, self._in_reset = 0, False
        reset = self.pins.get("reset")
        try:
            self.has_reset = reset is not None and not self.share.others_show(reset)
            self.check_bus()
        except DeviceError:
            self.share.close(hold=False)
            raise

    def write(self, operations: Sequence[Operation], /) -> None:
        """Send the operations in as few USB writes as their waits and replies allow."""
        pending = list(reversed(operations))
        while pending:
            with self.share.turn() as adapter:
                wait = self._send_until_wait(adapter, pending)
                # In reset the other displays on the pin hear nothing, so they must wait too.
                while wait and self._in_reset and self._reset_is_low(adapter):
                    time.sleep(wait / 1e6)
                    wait = self._send_until_wait(adapter, pending) if pending else 0
            if wait:
                time.sleep(wait / 1e6)

    def close(self, *, hold: bool) -> None:
        """Release the pins, or with `hold` freeze them. An outside supply never floats."""
        self.share.close(hold=hold)

    def mask_of(self, job: str) -> int:
        """The bit of the pin that has this job."""
        if job not in self.pins:
            raise DeviceError(f"{self.share.url}: the panel needs a {job} pin; add {job}=PIN")
        return 1 << self.pins[job]

    def _send_until_wait(self, adapter: Adapter, pending: list[Operation]) -> int:
        """Take operations off the end of `pending`, and return the microseconds then to wait."""
        batch = Batch(adapter.levels, adapter.outputs)
        self.begin(batch)
        if not self._in_reset and self._reset_is_low(adapter):
            # A display that shares the pin was shut down and left it low.
            pending += [_RESET_RECOVERY, Reset(1)]
        wait = 0
        while pending and not wait and batch.replies < _REPLIES_IN_ONE_WRITE:
            match operation := pending.pop():
                case Command(payload) | Data(payload):
                    self.put(batch, isinstance(operation, Data), payload)
                    self.share.showing = not self._in_reset
                case Chip(index):
                    self.chip = index
                case Reset(level):
                    self._reset(batch, level)
                # Without its pin, the outside supply is switched by other means.
                case Supply(on) if "supply" in self.pins:
                    batch.drive(self.mask_of("supply"), HIGH if on else 0)
                case Wait(microseconds):
                    wait = microseconds
        self.end(batch)
        if wait:
            # USB returns while the adapter is still at work. Its answer proves that it is done.
            batch.sample()
        self.check_reply(adapter.run(batch))
        return wait

    def _reset(self, batch: Batch, level: int) -> None:
        pin = self.mask_of("reset")
        # Where another display got there first, its pulse has reset this controller as well.
        if level or not self.share.others_show(self.pins["reset"]):
            batch.drive(pin, HIGH if level else 0)
        self._in_reset = not level
        self.share.showing = bool(level)

    def _reset_is_low(self, adapter: Adapter) -> bool:
        return "reset" in self.pins and not adapter.levels & self.mask_of("reset")

    @abstractmethod
    def begin(self, batch: Batch) -> None:
        """Set up the bus, which another display may have used in another way."""

    @abstractmethod
    def put(self, batch: Batch, data: bool, payload: bytes) -> None:
        """Send commands, or `data`, to the selected chip."""

    @abstractmethod
    def end(self, batch: Batch) -> None:
        """Leave the bus at rest."""

    def check_bus(self) -> None:  # noqa: B027
        """Raise if the bus, whose pins have just been claimed, can tell that it is miswired."""

    def check_reply(self, reply: bytes) -> None:  # noqa: B027
        """Raise if what the adapter read during a write shows that the write failed."""
