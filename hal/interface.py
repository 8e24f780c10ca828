"""What a transport needs to know about a controller."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class Interface:
    """How a controller can be connected.

    `i2c_addresses` are the addresses that take commands, with the usual one first. Any other is
    refused, unless `i2c_any_address` is set. With `i2c_control_byte`, 00 goes before commands and
    40 before data. Without it, data goes to the next address. `i2c_acknowledges` is False where
    the acknowledge may be too weak to read. `readable` says whether monogfx can check status and
    RAM over a parallel bus.
    """

    buses: tuple[str, ...] = ("spi", "i2c", "8080", "6800")
    max_spi_hz: int = 20_000_000
    i2c_addresses: tuple[int, ...] = (0x3F, 0x3C, 0x3D, 0x3E)
    i2c_any_address: bool = False
    max_i2c_hz: int = 400_000
    i2c_control_byte: bool = True
    i2c_acknowledges: bool = True
    readable: bool = True


# For a transport that is not told its controller. A translator chip may give it any address.
DEFAULT_INTERFACE = Interface(i2c_any_address=True)
