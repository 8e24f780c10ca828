"""SPI and parallel buses on an FTDI adapter. A list of operations is one USB write."""

from abc import abstractmethod
from collections.abc import Iterable

from monogfx.errors import ArgumentError
from monogfx.hal.bus import Traits
from monogfx.hal.clock import USUAL_SPI_HZ, choose_hz
from monogfx.hal.ftdi import mpsse
from monogfx.hal.ftdi.control import FtdiTransport
from monogfx.hal.ftdi.mpsse import HIGH, Batch
from monogfx.hal.ftdi.pins import CLOCK, DATA_BUS, DATA_OUT, Pin, Use, mask, pin_number
from monogfx.hal.interface import DEFAULT_INTERFACE, Interface
from monogfx.hal.parallel import ParallelBus, idle

# The adapter stalls when its replies, of which the smallest chip holds 384 bytes, are not read.
_LONGEST_READ = 256


class _SelectingTransport(FtdiTransport):
    """A bus with A0 and a chip select for each controller."""

    def __init__(self, url: str, bus: Iterable[Use], **pins: Pin | None) -> None:
        super().__init__(url, bus, pins)
        self._selects = mask(self.pins[job] for job in ("cs", "second_cs") if job in self.pins)

    def put(self, batch: Batch, data: bool, payload: bytes) -> None:
        """Select the chip, set A0 and send the bytes."""
        self._address(batch, data)
        self._send(batch, payload)

    def end(self, batch: Batch) -> None:
        """Select no chip."""
        batch.drive(self._selects, HIGH)

    def _address(self, batch: Batch, data: bool) -> None:
        # Two steps, so that A0 is steady and the other chip deaf before this one listens.
        select = self.mask_of("second_cs" if self.chip else "cs")
        batch.drive(self.mask_of("a0") | self._selects & ~select, HIGH if data else self._selects)
        batch.drive(select, 0)

    @abstractmethod
    def _send(self, batch: Batch, payload: bytes) -> None:
        """Put bytes on the bus."""


class FtdiSpi(_SelectingTransport):
    """4-wire SPI with the clock on pin 0 (D0) and the data on pin 1 (D1).

    `url` is as pyftdi takes it, such as `ftdi://ftdi:232h/1`. The other pins can be any free
    ones. `second_cs` selects a second controller, and `supply` switches an outside drive voltage.
    The clock is the fastest that the adapter can make without going above `hz`. That is 4 MHz
    unless given, and never above the limit in the controller's `interface`.
    """

    def __init__(
        self,
        url: str,
        *,
        a0: Pin,
        reset: Pin | None = None,
        cs: Pin = 3,
        second_cs: Pin | None = None,
        supply: Pin | None = None,
        hz: int | None = None,
        interface: Interface | None = None,
    ) -> None:
        limit = (interface or DEFAULT_INTERFACE).max_spi_hz
        self._hz = choose_hz(hz, usual=USUAL_SPI_HZ, limit=limit)
        bus = [Use(CLOCK, "the SPI clock", 0), Use(DATA_OUT, "the SPI data", 0)]
        super().__init__(url, bus, a0=a0, reset=reset, cs=cs, second_cs=second_cs, supply=supply)

    @property
    def traits(self) -> Traits:
        """A change of A0 is only two more commands in the same USB write."""
        top_hz = self.share.model.top_hz
        return Traits(
            byte_us=8e6 * mpsse.divider(self._hz, top_hz) / top_hz,
            switch_us=2 * mpsse.PIN_COMMAND_US,
            has_reset=self.has_reset,
        )

    def begin(self, batch: Batch) -> None:
        """Set the clock."""
        batch.set_clock(self._hz, self.share.model.top_hz)

    def _send(self, batch: Batch, payload: bytes) -> None:
        batch.shift(payload)


class FtdiParallel(_SelectingTransport):
    """An 8080 or 6800 bus on an FT232H or FT2232H, with D0 to D7 on pins 8 to 15 (C0 to C7).

    `wr` is /WR or R/W, and `rd` is /RD or E. Turn `read` off where a one-way level shifter
    keeps the controller from answering. The rest is as for `FtdiSpi`.
    """

    def __init__(
        self,
        url: str,
        *,
        bus: str = "8080",
        a0: Pin,
        reset: Pin | None = None,
        cs: Pin = 3,
        second_cs: Pin | None = None,
        supply: Pin | None = None,
        wr: Pin = 0,
        rd: Pin = 1,
        read: bool = True,
    ) -> None:
        if str(bus) not in tuple(ParallelBus):
            raise ArgumentError(f"a parallel bus is '8080' or '6800', not {bus!r}")
        self._bus = ParallelBus(str(bus))
        self._wr, self._rd, self._read = pin_number(wr), pin_number(rd), read
        rest = idle(self._bus)
        lines = [Use(pin, "the data bus", 0) for pin in DATA_BUS]
        lines += [Use(self._wr, "wr", rest.wr), Use(self._rd, "rd", rest.rd)]
        super().__init__(url, lines, a0=a0, reset=reset, cs=cs, second_cs=second_cs, supply=supply)

    @property
    def traits(self) -> Traits:
        """A byte takes three commands that set pins, and a change of A0 one."""
        return Traits(
            byte_us=3 * mpsse.PIN_COMMAND_US,
            switch_us=mpsse.PIN_COMMAND_US,
            has_reset=self.has_reset,
            readable=self._read,
        )

    def read_status(self) -> int:
        """Read one byte with A0 low."""
        return self._fetch(False, 1)[0]

    def read_ram(self, count: int, /) -> bytes:
        """Read `count` bytes with A0 high."""
        sizes = (min(_LONGEST_READ, count - done) for done in range(0, count, _LONGEST_READ))
        return b"".join(self._fetch(True, size) for size in sizes)

    def _fetch(self, data: bool, count: int) -> bytes:
        with self.share.turn() as adapter:
            batch = Batch(adapter.levels, adapter.outputs)
            self.begin(batch)
            self._address(batch, data)
            batch.read_cycles(self._bus, self._wr, self._rd, count)
            self.end(batch)
            # The controller's inputs must not be left floating.
            batch.drive(mask(DATA_BUS), 0)
            return adapter.run(batch)

    def begin(self, batch: Batch) -> None:
        """Put the strobes at rest."""
        rest = idle(self._bus)
        batch.drive(mask((self._wr, self._rd)), rest.wr << self._wr | rest.rd << self._rd)

    def _send(self, batch: Batch, payload: bytes) -> None:
        batch.write_cycles(self._bus, self._wr, self._rd, payload)
