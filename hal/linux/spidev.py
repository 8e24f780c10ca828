"""4-wire SPI through the kernel's spidev, with A0 and RST on GPIO lines."""

import contextlib
import os
from collections.abc import Mapping
from pathlib import Path

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Traits
from monogfx.hal.clock import USUAL_SPI_HZ, choose_hz
from monogfx.hal.interface import DEFAULT_INTERFACE, Interface
from monogfx.hal.linux import claims, nodes, pi
from monogfx.hal.linux.control import LinuxTransport
from monogfx.hal.linux.gpio import GpioChip, Line, Place

_USUAL_BUFSIZ = 4096
# An estimate for a small board: one call to move A0, and one to start a transfer.
_SWITCH_US = 40.0


class SpidevTransport(LinuxTransport):
    """A panel on `/dev/spidev{bus}.{device}`. The kernel drives chip select.

    `a0`, `reset` and `supply` (high switches an outside drive voltage on) are GPIO lines: a
    number on the header's chip or on `gpiochip`, a name, or `"CHIP:NUMBER"`. Without `reset`
    the board must reset the chip itself. `second_device` is the chip select, on the same bus,
    of a two-chip panel's second chip. `mode` is 0 or 3. `hz` is 4 MHz unless given, and never
    above the limit in the controller's `interface`.

    Displays of one program may share the bus, `a0` and `reset`. A shared `reset` is pulsed only
    while no other panel on it is in use.
    """

    def __init__(
        self,
        bus: int = 0,
        device: int = 0,
        *,
        a0: Line,
        reset: Line | None = None,
        supply: Line | None = None,
        second_device: int | None = None,
        hz: int | None = None,
        mode: int = 0,
        gpiochip: GpioChip = None,
        interface: Interface | None = None,
    ) -> None:
        self._bus = nodes.whole_number("the SPI bus", bus, 0, 32767)
        self._devices = [nodes.whole_number("the SPI device", device, 0, 255)]
        if second_device is not None:
            self._devices.append(nodes.whole_number("the second chip", second_device, 0, 255))
        if second_device == device:
            raise ArgumentError(f"both chips are on chip select {device}; give each its own")
        if mode not in (0, 3):
            raise ArgumentError(f"SPI mode is {mode!r}; the controller takes 0 or 3")
        if a0 is None:
            raise ArgumentError("a0 is missing; give the GPIO line that A0 (DC, RS) is wired to")
        self._mode = int(mode)
        limit = (interface or DEFAULT_INTERFACE).max_spi_hz
        self._hz = choose_hz(hz, usual=USUAL_SPI_HZ, limit=limit)
        self._descriptors: list[int] = []
        self._bufsiz = _USUAL_BUFSIZ
        super().__init__(
            {"a0": a0, "reset": reset, "supply": supply},
            gpiochip,
            Traits(byte_us=8e6 / self._hz, switch_us=_SWITCH_US),
        )

    @property
    def _paths(self) -> list[Path]:
        return [nodes.DEV / f"spidev{self._bus}.{device}" for device in self._devices]

    def check(self) -> list[str]:
        """Look at the library and the nodes, without opening them."""
        self.check_bus()
        for path in self._paths:
            if holder := nodes.locker(path):
                raise _in_use(path, holder)
        return [nodes.installed("spidev"), *(nodes.usable(path, "spi") for path in self._paths)]

    def check_bus(self) -> None:
        nodes.library("periphery", "spidev")
        for path in self._paths:
            pi.check_node(path)
            nodes.check_access(path, "spi")

    def open_bus(self, held: contextlib.ExitStack, places: Mapping[str, Place]) -> str:
        self._descriptors = [self._open_node(held, path) for path in self._paths]
        with contextlib.suppress(OSError, ValueError):
            self._bufsiz = int((nodes.SYS / "module/spidev/parameters/bufsiz").read_text())
        self._a0 = claims.claim_output("a0", places["a0"], False, shared=True)
        held.callback(self._a0.release)
        return str(self._paths[0])

    def _open_node(self, held: contextlib.ExitStack, path: Path) -> int:
        import fcntl

        try:
            # The lock comes first, since setting up would change the holder's mode and speed.
            lock = os.open(path, os.O_RDWR)
            held.callback(os.close, lock)
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            spi = nodes.library("periphery", "spidev").SPI(str(path), self._mode, self._hz)
        except BlockingIOError:
            raise _in_use(path, nodes.locker(path)) from None
        except OSError as error:
            raise nodes.explain(path, "spi", error) from error
        held.callback(spi.close)
        return int(spi.fd)

    def send(self, data: bool, payload: bytes) -> None:
        descriptor, size = self._descriptors[self.chip], self._bufsiz
        with self._a0.lock:
            self._a0.set(data)
            sent = 0
            while sent < len(payload):
                sent += os.write(descriptor, payload[sent : sent + size])

    def check_chip(self, index: int) -> None:
        if index >= len(self._devices):
            raise DeviceError("this panel has two chips; give the second one's chip select")

    def explain(self, error: OSError) -> DeviceError:
        return nodes.explain(self._paths[self.chip], "spi", error)


def _in_use(path: Path, holder: str | None) -> DeviceError:
    """The error for a node that is locked."""
    return DeviceError(
        f"{path} is in use by {holder or 'another program'}; stop it, or use another chip select"
    )
