"""The pins of an FTDI port, and the jobs that they can be given.

Pins 0 to 7 are marked D0 to D7 on most boards (ADBUS), and 8 to 15 are C0 to C7 (ACBUS).
"""

import re
from collections.abc import Iterable
from typing import NamedTuple

from monogfx.errors import ArgumentError

Pin = int | str

PIN_COUNT = 16
CLOCK = 0
DATA_OUT = 1
DATA_IN = 2
DATA_BUS = range(8, 16)
# Outside MPSSE mode the port is a serial one. It is that after power-up, and at every opening.
RESTING_HIGH = {0: "TxD", 2: "RTS", 4: "DTR"}

# Displays that take turns on one adapter can all be wired to the same pin for these.
_BUS_JOBS = ("the SPI clock", "the SPI data", "I2C's SCL", "I2C's SDA", "the data bus")
_SHAREABLE = frozenset({*_BUS_JOBS, "a0", "reset", "wr", "rd"})
# A released pin is pulled up inside the adapter, which could switch these on.
_SWITCHES = frozenset({"supply", "the backlight"})


class Use(NamedTuple):
    """A pin with its job. `level` is what it rests at, or None for an input."""

    pin: int
    job: str
    level: int | None

    @property
    def is_switch(self) -> bool:
        """Whether the pin switches power, and so has to stay driven when nobody uses it."""
        return self.job in _SWITCHES

    def shares_with(self, other: "Use") -> bool:
        """Whether two displays can have this same job on one pin."""
        return self.job == other.job and self.job in _SHAREABLE


class FtdiWire(NamedTuple):
    """A pin of the adapter at `url`, and its job."""

    job: str
    url: str
    number: int

    @property
    def pin(self) -> str:
        """The pin as messages name it."""
        return f"FTDI pin {pin_name(self.number)}"

    @property
    def identity(self) -> tuple[str, int]:
        """The adapter and the pin."""
        return self.url, self.number


def pin_name(pin: int) -> str:
    """A pin as it is written in messages: its number, and its mark on the board."""
    return f"{pin} ({'DC'[pin // 8]}{pin % 8})"


def pin_number(pin: int | str) -> int:
    """The number of a pin given as 12, "12", "C4", "AC4" or "ACBUS4"."""
    text = str(pin).strip().upper()
    if named := re.fullmatch(r"[AB]?([DC])(?:BUS)?([0-7])", text):
        return "DC".index(named[1]) * 8 + int(named[2])
    if re.fullmatch(r"[0-9]{1,2}", text) and int(text) < PIN_COUNT:
        return int(text)
    raise ArgumentError(f"{pin!r} is not an FTDI pin; use 0 to 15, or D0 to D7 and C0 to C7")


def distinct(uses: Iterable[Use]) -> tuple[Use, ...]:
    """The uses, unless two of them are on one pin."""
    found: dict[int, Use] = {}
    for use in uses:
        if first := found.get(use.pin):
            raise ArgumentError(clash(first, use))
        found[use.pin] = use
    return tuple(found.values())


def clash(first: Use, second: Use) -> str:
    """The message for two jobs on one pin."""
    return (
        f"FTDI pin {pin_name(first.pin)} is wanted for both {first.job} and {second.job}; "
        "move one of them to a free pin"
    )


def mask(pins: Iterable[int]) -> int:
    """A word with the bits of these pins set."""
    return sum(1 << pin for pin in set(pins))
