"""How commands and data become I2C messages, on any adapter. No I/O here."""

from collections.abc import Iterator
from typing import Protocol, runtime_checkable

from monogfx.errors import ArgumentError
from monogfx.hal.interface import Interface

ADDRESSES = range(0x08, 0x78)
# A page of the smaller chips. Some adapters carry little more in one message.
LONGEST_PAYLOAD = 132

_COMMANDS, _DATA = b"\x00", b"\x40"


@runtime_checkable
class Scanner(Protocol):
    """A transport on an I2C bus."""

    def scan(self) -> list[int]:
        """The addresses that answer. Call it while the transport is closed."""


class I2cFraming:
    """The messages for a controller at `address`, or at its usual one if that is None."""

    def __init__(self, interface: Interface, address: int | None) -> None:
        own = interface.i2c_addresses
        self.address = own[0] if address is None else check_address(address)
        self.acknowledges = interface.i2c_acknowledges
        self._control_byte = interface.i2c_control_byte
        if self.address not in own and not interface.i2c_any_address:
            choices = " or ".join(f"0x{choice:02X}" for choice in own)
            raise ArgumentError(
                f"this controller takes no commands at address 0x{self.address:02X}; give {choices}"
            )

    @property
    def addresses(self) -> tuple[int, ...]:
        """All the addresses that the controller listens to."""
        return (self.address,) if self._control_byte else (self.address, self.address + 1)

    @property
    def greeting(self) -> bytes:
        """A harmless message to `address`: an empty list of commands, or the command 00."""
        return _COMMANDS

    def costs(self, hz: float) -> tuple[float, float]:
        """The microseconds that a byte takes, and those that a new message takes."""
        # A byte takes 9 clocks. A message adds a start, the address, any control byte and a stop.
        return 9e6 / hz, (11 + 9 * self._control_byte) * 1e6 / hz

    def messages(self, data: bool, payload: bytes) -> Iterator[tuple[int, bytes]]:
        """The address and the bytes of each message that carries commands, or `data`."""
        address = self.addresses[-1] if data else self.address
        prefix = (_DATA if data else _COMMANDS) if self._control_byte else b""
        for start in range(0, len(payload), LONGEST_PAYLOAD):
            yield address, prefix + payload[start : start + LONGEST_PAYLOAD]


def check_address(address: int) -> int:
    """`address`, if it is a 7-bit I2C address. Otherwise this raises `ArgumentError`."""
    if type(address) is int and 0x78 <= address <= 0xEF:
        raise ArgumentError(
            f"I2C address 0x{address:02X} is the 8-bit form, with the read/write bit; "
            f"use 0x{address >> 1:02X}"
        )
    if type(address) is not int or address not in ADDRESSES:
        shown = f"{address:#04x}" if type(address) is int else repr(address)
        raise ArgumentError(f"I2C address {shown} does not exist; give 0x08 to 0x77")
    return address


def is_read_to_scan(address: int) -> bool:
    """Whether a scan has to read at this address, as an empty write upsets some EEPROMs."""
    return 0x30 <= address <= 0x37 or 0x50 <= address <= 0x5F
