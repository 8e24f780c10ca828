"""I2C through the kernel's i2c-dev: any device on it, and the 4-pin ST7567S boards."""

import contextlib
import dataclasses
import errno
import os
import struct
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Traits
from monogfx.hal.linux import nodes, pi
from monogfx.hal.linux.control import LinuxTransport
from monogfx.hal.linux.gpio import GpioChip, Line, Place

_I2C_SLAVE = 0x0703
_COMMANDS, _DATA = b"\x00", b"\x40"
_USUAL_HZ = 100_000
_LONGEST = 132  # a page; some adapters carry little more in one message
_CALL_US = 60.0  # an estimate for a small board


class I2cDevice:
    """One address on `/dev/i2c-{bus}`. `cure` is what to try when nothing answers there."""

    def __init__(self, bus: int, address: int, *, cure: str) -> None:
        self.bus = nodes.whole_number("the I2C bus", bus, 0, 32767)
        if type(address) is int and 0x78 <= address <= 0xEF:
            raise ArgumentError(
                f"I2C address 0x{address:02X} is the 8-bit form, with the read/write bit; "
                f"use 0x{address >> 1:02X}"
            )
        if type(address) is not int or not 0x08 <= address <= 0x77:
            shown = f"{address:#04x}" if type(address) is int else repr(address)
            raise ArgumentError(f"I2C address {shown} does not exist; give 0x08 to 0x77")
        self.address = address
        self._cure = cure
        self._i2c: Any = None

    @property
    def path(self) -> Path:
        """The bus's node."""
        return nodes.DEV / f"i2c-{self.bus}"

    def check(self) -> list[str]:
        """See that the address is free to use. Nothing is sent."""
        library = nodes.installed("I2C")
        trial = I2cDevice(self.bus, self.address, cure="")
        trial.open()
        trial.close()
        return [library, f"{self} is free and you may use it"]

    def open(self) -> None:
        """Claim the address. Nothing is sent."""
        periphery = nodes.library("periphery", "I2C")
        pi.check_node(self.path)
        try:
            self._i2c = periphery.I2C(str(self.path))
            self._reserve(self._i2c.fd)
        except BaseException as error:
            self.close()
            if isinstance(error, OSError):
                raise nodes.explain(self.path, "i2c", error) from error
            raise

    def _reserve(self, descriptor: int) -> None:
        import fcntl

        try:
            fcntl.ioctl(descriptor, _I2C_SLAVE, self.address)
        except OSError as error:
            if error.errno != errno.EBUSY:
                raise
            link = nodes.SYS / f"bus/i2c/devices/{self.bus}-{self.address:04x}/driver"
            raise DeviceError(
                f"{self} is held by the kernel driver {link.resolve().name!r}; remove its overlay"
            ) from None
        # The bus is for sharing, so the lock is on one byte of the node: the address's.
        span = struct.pack("hhqqi4x", fcntl.F_WRLCK, os.SEEK_SET, self.address, 1, 0)
        try:
            fcntl.fcntl(descriptor, fcntl.F_OFD_SETLK, span)
        except BlockingIOError:
            raise DeviceError(
                f"{self} is in use by another display or program; stop it, or use another address"
            ) from None

    def write(self, payload: bytes) -> None:
        """Send one message."""
        self._transfer([self._i2c.Message(payload)])

    def read(self, register: int) -> int:
        """The value of a one-byte register."""
        reply = self._i2c.Message(b"\x00", read=True)
        self._transfer([self._i2c.Message(bytes([register])), reply])
        return int(reply.data[0])

    def close(self) -> None:
        """Let go, if open."""
        i2c, self._i2c = self._i2c, None
        if i2c is not None:
            i2c.close()

    def _transfer(self, messages: list[Any]) -> None:
        try:
            self._i2c.transfer(self.address, messages)
        except OSError as error:
            # Adapters disagree on the code for a missing acknowledge.
            if error.errno in (errno.EREMOTEIO, errno.ENXIO, errno.EIO):
                raise DeviceError(f"nothing answers at {self}; {self._cure}") from error
            raise nodes.explain(self.path, "i2c", error) from error

    def __str__(self) -> str:
        return f"address 0x{self.address:02X} of {self.path}"


class I2cTransport(LinuxTransport):
    """An ST7567S or ST7567A board on `/dev/i2c-{bus}`, at a 7-bit `address` (0x3C to 0x3F).

    The 4-pin boards have no RST. For one that has, or has an outside supply, `reset`, `supply`
    and `gpiochip` are as in `SpidevTransport`. The kernel sets the bus's speed.
    """

    def __init__(
        self,
        bus: int = 1,
        *,
        address: int = 0x3F,
        reset: Line | None = None,
        supply: Line | None = None,
        gpiochip: GpioChip = None,
    ) -> None:
        cure = f"check power, SDA and SCL, and find the address with `i2cdetect -y {bus}`"
        self._device = I2cDevice(bus, address, cure=cure)
        super().__init__(
            {"reset": reset, "supply": supply}, gpiochip, _at_speed(Traits(), _USUAL_HZ)
        )

    def check(self) -> list[str]:
        """See that the address is free to use. Nothing is sent."""
        return self._device.check()

    def _check_bus(self) -> None:
        nodes.library("periphery", "I2C")
        pi.check_node(self._device.path)
        nodes.check_access(self._device.path, "i2c")

    def _open_bus(self, held: contextlib.ExitStack, places: Mapping[str, Place]) -> str:
        self._device.open()
        held.callback(self._device.close)
        if "reset" not in places:  # or else the chip may be held in reset, and deaf
            self._device.write(_COMMANDS)
        clock = nodes.SYS / f"bus/i2c/devices/i2c-{self._device.bus}/of_node/clock-frequency"
        with contextlib.suppress(OSError):
            self._costs = _at_speed(self._costs, int.from_bytes(clock.read_bytes()) or _USUAL_HZ)
        return str(self._device)

    def _send(self, data: bool, payload: bytes) -> None:
        control = _DATA if data else _COMMANDS
        for start in range(0, len(payload), _LONGEST):
            self._device.write(control + payload[start : start + _LONGEST])

    def _check_chip(self, index: int) -> None:
        if index:
            raise DeviceError("I2C cannot drive a panel with two chips; use SPI or a parallel bus")

    def _explain(self, error: OSError) -> DeviceError:
        return nodes.explain(self._device.path, "i2c", error)


def _at_speed(costs: Traits, hz: int) -> Traits:
    # A byte takes 9 clocks; a new message takes start, address, control byte and stop.
    return dataclasses.replace(costs, byte_us=9e6 / hz, switch_us=20e6 / hz + _CALL_US)
