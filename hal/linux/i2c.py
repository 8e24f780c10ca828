"""I2C through the kernel's i2c-dev: any device on it, and panels."""

import contextlib
import dataclasses
import errno
import os
import struct
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from monogfx.errors import DeviceError
from monogfx.hal import i2c
from monogfx.hal.bus import Traits
from monogfx.hal.interface import DEFAULT_INTERFACE, Interface
from monogfx.hal.linux import nodes, pi
from monogfx.hal.linux.control import LinuxTransport
from monogfx.hal.linux.gpio import GpioChip, Line, Place

_I2C_SLAVE, _I2C_FUNCS = 0x0703, 0x0705
_I2C_FUNC_PROTOCOL_MANGLING, _I2C_M_IGNORE_NAK = 0x4, 0x1000
# Adapters disagree on the code for a missing acknowledge. Only Linux has EREMOTEIO.
_NO_ANSWER = (getattr(errno, "EREMOTEIO", errno.EIO), errno.ENXIO, errno.EIO)
_USUAL_HZ = 100_000
_CALL_US = 60.0  # an estimate for a small board


class I2cDevice:
    """One address on `/dev/i2c-{bus}`. `cure` is what to try when nothing answers there.

    Without `acknowledges`, a write goes on unanswered, if the computer's adapter can do that.
    """

    def __init__(self, bus: int, address: int, *, cure: str, acknowledges: bool = True) -> None:
        self.bus = nodes.whole_number("the I2C bus", bus, 0, 32767)
        self.address = i2c.check_address(address)
        self._cure = cure
        self._acknowledges = acknowledges
        self._flags = 0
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
            if not self._acknowledges and _can_ignore_silence(self._i2c.fd):
                self._flags = _I2C_M_IGNORE_NAK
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
        self._transfer([self._i2c.Message(payload, flags=self._flags)])

    def read(self, register: int) -> int:
        """The value of a one-byte register."""
        reply = self._i2c.Message(b"\x00", read=True)
        self._transfer([self._i2c.Message(bytes([register])), reply])
        return int(reply.data[0])

    def close(self) -> None:
        """Let go, if open."""
        node, self._i2c = self._i2c, None
        if node is not None:
            node.close()

    def _transfer(self, messages: list[Any]) -> None:
        try:
            self._i2c.transfer(self.address, messages)
        except OSError as error:
            if error.errno in _NO_ANSWER:
                raise DeviceError(f"nothing answers at {self}; {self._cure}") from error
            raise nodes.explain(self.path, "i2c", error) from error

    def __str__(self) -> str:
        return f"address 0x{self.address:02X} of {self.path}"


class I2cTransport(LinuxTransport):
    """A panel on `/dev/i2c-{bus}`, at a 7-bit `address`, by default the usual one in `interface`.

    Boards with four pins have no RST. For one that has, or has an outside supply, `reset`,
    `supply` and `gpiochip` are as in `SpidevTransport`. The kernel sets the bus's speed.
    """

    def __init__(
        self,
        bus: int = 1,
        *,
        address: int | None = None,
        reset: Line | None = None,
        supply: Line | None = None,
        gpiochip: GpioChip = None,
        interface: Interface | None = None,
    ) -> None:
        self._framing = framing = i2c.I2cFraming(interface or DEFAULT_INTERFACE, address)
        cure = (
            "check power, SDA, SCL and the address "
            f"(`monogfx doctor` and `i2cdetect -y {bus}` list those that answer)"
        )
        self._devices = {
            address: I2cDevice(bus, address, cure=cure, acknowledges=framing.acknowledges)
            for address in framing.addresses
        }
        self._device = self._devices[framing.address]
        super().__init__({"reset": reset, "supply": supply}, gpiochip, Traits())
        self._set_costs(_USUAL_HZ)

    def check(self) -> list[str]:
        """See that the addresses are free to use. Nothing is sent."""
        return [line for device in self._devices.values() for line in device.check()]

    def scan(self) -> list[int]:
        """The addresses that answer or have a kernel driver. No byte is written to any."""
        self.check_bus()
        try:
            bus = nodes.library("periphery", "I2C").I2C(str(self._device.path))
            with contextlib.closing(bus):
                return [address for address in i2c.ADDRESSES if _answers(bus, address)]
        except OSError as error:
            raise self.explain(error) from error

    def check_bus(self) -> None:
        nodes.library("periphery", "I2C")
        pi.check_node(self._device.path)
        nodes.check_access(self._device.path, "i2c")

    def open_bus(self, held: contextlib.ExitStack, places: Mapping[str, Place]) -> str:
        for device in self._devices.values():
            device.open()
            held.callback(device.close)
        if "reset" not in places:  # or else the chip may be held in reset, and deaf
            self._device.write(self._framing.greeting)
        clock = nodes.SYS / f"bus/i2c/devices/i2c-{self._device.bus}/of_node/clock-frequency"
        with contextlib.suppress(OSError):
            self._set_costs(int.from_bytes(clock.read_bytes()) or _USUAL_HZ)
        return str(self._device)

    def send(self, data: bool, payload: bytes) -> None:
        for address, message in self._framing.messages(data, payload):
            self._devices[address].write(message)

    def check_chip(self, index: int) -> None:
        if index:
            raise DeviceError("I2C cannot drive a panel with two chips; use SPI or a parallel bus")

    def explain(self, error: OSError) -> DeviceError:
        return nodes.explain(self._device.path, "i2c", error)

    def _set_costs(self, hz: int) -> None:
        byte_us, switch_us = self._framing.costs(hz)
        self.costs = dataclasses.replace(
            self.costs, byte_us=byte_us, switch_us=switch_us + _CALL_US
        )


def _answers(bus: Any, address: int) -> bool:
    import fcntl

    empty, read = bus.Message(b""), bus.Message(b"\x00", read=True)
    for message in (read,) if i2c.is_read_to_scan(address) else (empty, read):
        try:
            fcntl.ioctl(bus.fd, _I2C_SLAVE, address)
            bus.transfer(address, [message])
        except OSError as error:
            # Some adapters, such as the Raspberry Pi 5's, cannot send an empty message.
            if error.errno in (errno.EOPNOTSUPP, errno.EINVAL):
                continue
            if error.errno not in (*_NO_ANSWER, errno.EBUSY):
                raise
            return error.errno == errno.EBUSY
        return True
    return False


def _can_ignore_silence(descriptor: int) -> bool:
    import fcntl

    abilities = bytearray(struct.calcsize("L"))
    fcntl.ioctl(descriptor, _I2C_FUNCS, abilities)
    return bool(struct.unpack("L", abilities)[0] & _I2C_FUNC_PROTOCOL_MANGLING)
