"""The 8080 and 6800 buses on GPIO lines, with status and RAM read-back."""

import contextlib
import os
import threading
from collections.abc import Iterable, Mapping, Sequence

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal import parallel
from monogfx.hal.bus import Traits
from monogfx.hal.linux import claims, gpio
from monogfx.hal.linux.control import LinuxTransport
from monogfx.hal.linux.gpio import GpioChip, Line, Place
from monogfx.hal.parallel import ParallelBus, Step, Strobes

# Panels may share any of the bus's lines, and Python makes one call at a time in any case.
_bus_lock = threading.Lock()
# An estimate for a small board. A byte takes three calls, and so does a change of A0.
_CALL_US = 10.0


class GpioTransport(LinuxTransport):
    """A panel whose parallel `bus`, "8080" or "6800", is wired to GPIO lines.

    `data` is D0 to D7, all on one GPIO chip. `wr` is /WR (R/W on 6800) and `rd` is /RD (E on
    6800). Leave out the one that is tied for a write-only bus: `rd`, tied high, on 8080, and
    `wr`, tied low, on 6800. Reading needs a panel at the computer's logic voltage. Leave out
    `cs` if it is tied low; `second_cs` selects a two-chip panel's second chip. The lines,
    `reset`, `supply` and `gpiochip` are as in `SpidevTransport`. Turn `read` off for a
    controller that is not to be read.

    Displays of one program may share everything but `cs` and `supply`.
    """

    def __init__(
        self,
        *,
        data: Sequence[Line],
        a0: Line,
        wr: Line | None = None,
        rd: Line | None = None,
        bus: str = "8080",
        cs: Line | None = None,
        second_cs: Line | None = None,
        reset: Line | None = None,
        supply: Line | None = None,
        read: bool = True,
        gpiochip: GpioChip = None,
    ) -> None:
        if str(bus) not in tuple(ParallelBus):
            raise ArgumentError(f"bus is {bus!r}; GPIO lines carry 8080 or 6800")
        self._bus = ParallelBus(str(bus))
        if isinstance(data, str) or len(data) != 8 or None in data:
            raise ArgumentError(f"data is {data!r}; give eight GPIO lines, D0 first")
        latch = {"wr": wr} if self._bus is ParallelBus.INTEL else {"rd": rd}
        for use, line in {"a0": a0, **latch}.items():
            if line is None:
                raise ArgumentError(f"{use} is missing; a {bus} bus needs its GPIO line")
        if second_cs is not None and cs is None:
            raise ArgumentError("second_cs is given without cs; give each chip's line")
        readable = read and wr is not None and rd is not None
        super().__init__(
            {f"d{bit}": line for bit, line in enumerate(data)}
            | {"a0": a0, "wr": wr, "rd": rd, "cs": cs, "second_cs": second_cs}
            | {"reset": reset, "supply": supply},
            gpiochip,
            Traits(byte_us=3 * _CALL_US, switch_us=3 * _CALL_US, readable=readable),
        )

    def read_status(self) -> int:
        """Read one byte with A0 low."""
        return self._read(False, 1)[0]

    def read_ram(self, count: int, /) -> bytes:
        """Read `count` bytes with A0 high, the chip's dummy byte among them."""
        return self._read(True, count)

    def _read(self, data: bool, count: int) -> bytes:
        self.check_open()
        if not self.costs.readable:
            raise DeviceError("this bus is write-only; wire and name both wr and rd to read")
        try:
            return self._run(data, parallel.read_steps(self._bus, count))
        except OSError as error:
            self.failed = True
            raise self.explain(error) from error

    def check_bus(self) -> None:
        gpio.gpiod()

    def open_bus(self, held: contextlib.ExitStack, places: Mapping[str, Place]) -> str:
        data = [places[f"d{bit}"] for bit in range(8)]
        if len({place.chip for place in data}) > 1:
            raise DeviceError("the data lines are on several GPIO chips; put all eight on one")

        def output(use: str, level: int, *, shared: bool, pull: bool = True) -> claims.HeldLines:
            claim = claims.claim_output(use, places[use], bool(level), shared=shared)
            held.callback(claim.release, pull=pull)
            return claim

        # Chip select goes high first, so that the chip ignores the other lines' first moves.
        self._selects = [output(u, 1, shared=False) for u in ("cs", "second_cs") if u in places]
        shared = bool(self._selects)
        idle = parallel.idle(self._bus)
        self._wr = output("wr", idle.wr, shared=shared) if "wr" in places else None
        self._rd = output("rd", idle.rd, shared=shared) if "rd" in places else None
        self._a0 = output("a0", 0, shared=True, pull=False)
        line = gpio.gpiod().line
        self._listening = gpio.gpiod().LineSettings(direction=line.Direction.INPUT)
        self._data = claims.claim("data", data, self._listening, shared=shared)
        held.callback(self._data.release)
        self._offsets = tuple(place.offset for place in data)
        self._high = line.Value.ACTIVE
        levels = (line.Value.INACTIVE, line.Value.ACTIVE)
        self._patterns = [
            {offset: levels[byte >> bit & 1] for bit, offset in enumerate(self._offsets)}
            for byte in range(256)
        ]
        return str(places.get("cs", data[0]))

    def send(self, data: bool, payload: bytes) -> None:
        self._run(data, parallel.write_steps(self._bus, payload))

    def _run(self, a0: bool, steps: Iterable[Step]) -> bytes:
        """Play steps with the chip selected. One call outlasts the slowest cycle's 640 ns."""
        samples = bytearray()
        request = self._data.request
        select = self._selects[self.chip] if self._selects else None
        with _bus_lock, self._a0.lock:
            self._a0.set(a0)
            try:
                # A failed transfer on a shared bus may have left a strobe active.
                self._strobe(parallel.idle(self._bus))
                if select:
                    select.set(False)
                driven = None
                for step in steps:
                    self._turn(driving=step.data is not None)
                    if step.data is not None and step.data != driven:
                        request.set_values(self._patterns[step.data])
                    driven = step.data
                    self._strobe(step.strobes)
                    if step.sample:
                        values = request.get_values(self._offsets)
                        samples.append(sum((v == self._high) << n for n, v in enumerate(values)))
            finally:
                if select:
                    select.set(True)
        return bytes(samples)

    def _turn(self, *, driving: bool) -> None:
        if driving != self._data.driving:
            settings = claims.output(False) if driving else self._listening
            self._data.driving = None
            self._data.request.reconfigure_lines({self._offsets: settings})
            self._data.driving = driving

    def _strobe(self, strobes: Strobes) -> None:
        if self._rd:
            self._rd.set(bool(strobes.rd))
        if self._wr:
            self._wr.set(bool(strobes.wr))

    def check_chip(self, index: int) -> None:
        if index and len(self._selects) < 2:
            raise DeviceError("this panel has two chips; give the second one's chip select")

    def explain(self, error: OSError) -> DeviceError:
        reason = os.strerror(error.errno) if error.errno else error
        return DeviceError(f"the {self._bus} bus's GPIO lines failed: {reason}; see `dmesg`")
