"""SPI and parallel buses on an FTDI adapter. A list of operations is one USB write."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Chip, Command, Data, Operation, Reset, Supply, Traits, Wait
from monogfx.hal.ftdi import mpsse
from monogfx.hal.ftdi.adapter import Adapter, PinShare
from monogfx.hal.ftdi.mpsse import Script
from monogfx.hal.ftdi.pins import (
    CLOCK,
    DATA_BUS,
    DATA_OUT,
    RESTING_HIGH,
    Use,
    mask,
    pin_name,
    pin_number,
)
from monogfx.hal.parallel import ParallelBus, idle
from monogfx.hal.wiring import Wire

Pin = int | str

HIGHEST_HZ = 20_000_000
_HIGH = -1
# How long the controller takes to wake once RST is high.
_RESET_RECOVERY = Wait(1000)
# The adapter stalls when its replies, of which the smallest chip holds 384 bytes, are not read.
_READ_BATCH = 256


class _FtdiTransport(ABC):
    """What the buses have in common: A0, RST, the chip selects and the outside supply."""

    def __init__(
        self,
        url: str,
        bus: Iterable[Use],
        *,
        a0: Pin,
        reset: Pin | None,
        cs: Pin,
        second_cs: Pin | None,
        supply: Pin | None,
    ) -> None:
        given = {"a0": a0, "reset": reset, "cs": cs, "second_cs": second_cs, "supply": supply}
        self._pins = {job: pin_number(pin) for job, pin in given.items() if pin is not None}
        if (pin := self._pins.get("supply")) in RESTING_HIGH:
            raise ArgumentError(
                f"supply cannot be on pin {pin_name(pin)}, which is {RESTING_HIGH[pin]} and rests "
                "high whenever the adapter is plugged in or opened; use D5 to D7, or a C pin"
            )
        own = [Use(pin, job, int(job not in ("a0", "supply"))) for job, pin in self._pins.items()]
        self._share = PinShare(url, [*bus, *own])
        self._selects = mask(self._pins[job] for job in ("cs", "second_cs") if job in self._pins)
        self._has_reset = reset is not None
        self._chip = "cs"
        self._in_reset = False

    def wires(self) -> list[Wire]:
        """The pins that `open` takes."""
        return self._share.wires()

    def open(self) -> None:
        """Claim the pins. A reset pin that another display's picture depends on is left alone."""
        self._share.open()
        self._chip, self._in_reset = "cs", False
        reset = self._pins.get("reset")
        try:
            self._has_reset = reset is not None and not self._share.others_show(reset)
        except DeviceError:
            self._share.close(hold=False)
            raise

    def write(self, operations: Sequence[Operation], /) -> None:
        """Send the operations in one USB write, or one for each stretch between waits."""
        pending = list(reversed(operations))
        while pending:
            with self._share.turn() as adapter:
                wait = self._send_until_wait(adapter, pending)
                # In reset the other displays on the pin hear nothing, so they must wait too.
                while wait and self._in_reset and self._reset_is_low(adapter):
                    time.sleep(wait / 1e6)
                    wait = self._send_until_wait(adapter, pending) if pending else 0
            if wait:
                time.sleep(wait / 1e6)

    def close(self, *, hold: bool) -> None:
        """Release the pins, or with `hold` freeze them. An outside supply is never let float."""
        self._share.close(hold=hold)

    def _send_until_wait(self, adapter: Adapter, pending: list[Operation]) -> int:
        """Take operations off the end of `pending`, and return the microseconds then to wait."""
        script = Script(adapter.levels, adapter.outputs)
        self._begin(script)
        if not self._in_reset and self._reset_is_low(adapter):
            # A display that shares the pin was shut down and left it low.
            pending += [_RESET_RECOVERY, Reset(1)]
        wait = 0
        while pending and not wait:
            match pending.pop():
                case Command(payload):
                    self._put(script, 0, payload)
                case Data(payload):
                    self._put(script, _HIGH, payload)
                case Chip(index):
                    self._chip = "second_cs" if index else "cs"
                case Reset(level):
                    self._reset(script, level)
                # Without its pin, the outside supply is switched by other means.
                case Supply(on) if "supply" in self._pins:
                    script.drive(self._pin("supply"), _HIGH if on else 0)
                case Wait(microseconds):
                    wait = microseconds
        script.drive(self._selects, _HIGH)
        if wait:
            # USB returns while the adapter is still at work. Its answer proves that it is done.
            script.sample()
        adapter.run(script)
        return wait

    def _put(self, script: Script, a0: int, payload: bytes) -> None:
        self._address(script, a0)
        self._send(script, payload)
        self._share.showing = not self._in_reset

    def _address(self, script: Script, a0: int) -> None:
        # Two steps, so that A0 is steady and the other chip deaf before this one listens.
        select = self._pin(self._chip)
        script.drive(self._pin("a0") | self._selects & ~select, a0 | self._selects)
        script.drive(select, 0)

    def _reset(self, script: Script, level: int) -> None:
        pin = self._pin("reset")
        # Where another display got there first, its pulse has reset this controller as well.
        if level or not self._share.others_show(self._pins["reset"]):
            script.drive(pin, _HIGH if level else 0)
        self._in_reset = not level
        self._share.showing = bool(level)

    def _reset_is_low(self, adapter: Adapter) -> bool:
        return "reset" in self._pins and not adapter.levels & self._pin("reset")

    def _pin(self, job: str) -> int:
        if job not in self._pins:
            raise DeviceError(f"{self._share.url}: the panel needs a {job} pin; add {job}=PIN")
        return 1 << self._pins[job]

    @abstractmethod
    def _begin(self, script: Script) -> None:
        """Set up the bus, which another display may have used in another way."""

    @abstractmethod
    def _send(self, script: Script, payload: bytes) -> None:
        """Put bytes on the bus."""


class FtdiSpi(_FtdiTransport):
    """4-wire SPI with the clock on pin 0 (D0) and the data on pin 1 (D1).

    `url` is as pyftdi takes it, such as `ftdi://ftdi:232h/1`. The other pins can be any free
    ones. `second_cs` selects a second controller, and `supply` switches an outside drive voltage.
    The clock is the fastest that the adapter can make without going above `hz`.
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
        hz: int = 4_000_000,
    ) -> None:
        if not isinstance(hz, int) or not mpsse.LOWEST_HZ <= hz <= HIGHEST_HZ:
            raise ArgumentError(f"hz must be from {mpsse.LOWEST_HZ} to {HIGHEST_HZ}, not {hz!r}")
        bus = [Use(CLOCK, "the SPI clock", 0), Use(DATA_OUT, "the SPI data", 0)]
        super().__init__(url, bus, a0=a0, reset=reset, cs=cs, second_cs=second_cs, supply=supply)
        self._hz = hz

    @property
    def traits(self) -> Traits:
        """A change of A0 is only two more commands in the same USB write."""
        top_hz = self._share.top_hz or mpsse.FAST_HZ
        return Traits(
            byte_us=8e6 * mpsse.divider(self._hz, top_hz) / top_hz,
            switch_us=2 * mpsse.PIN_COMMAND_US,
            has_reset=self._has_reset,
        )

    def _begin(self, script: Script) -> None:
        script.set_clock(self._hz, self._share.top_hz)

    def _send(self, script: Script, payload: bytes) -> None:
        script.shift(payload)


class FtdiParallel(_FtdiTransport):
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
            has_reset=self._has_reset,
            readable=self._read,
        )

    def read_status(self) -> int:
        """Read one byte with A0 low."""
        return self._fetch(0, 1)[0]

    def read_ram(self, count: int, /) -> bytes:
        """Read `count` bytes with A0 high."""
        batches = (min(_READ_BATCH, count - done) for done in range(0, count, _READ_BATCH))
        return b"".join(self._fetch(_HIGH, batch) for batch in batches)

    def _fetch(self, a0: int, count: int) -> bytes:
        with self._share.turn() as adapter:
            script = Script(adapter.levels, adapter.outputs)
            self._begin(script)
            self._address(script, a0)
            script.read_cycles(self._bus, self._wr, self._rd, count)
            script.drive(self._selects, _HIGH)
            # The controller's inputs must not be left floating.
            script.drive(mask(DATA_BUS), 0)
            return adapter.run(script)

    def _begin(self, script: Script) -> None:
        rest = idle(self._bus)
        script.drive(mask((self._wr, self._rd)), rest.wr << self._wr | rest.rd << self._rd)

    def _send(self, script: Script, payload: bytes) -> None:
        script.write_cycles(self._bus, self._wr, self._rd, payload)
