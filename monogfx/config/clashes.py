"""Which pins the parts of a configuration take, and that no two take the same."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from monogfx.errors import ConfigError, printable
from monogfx.hal.ftdi.pins import pin_name


class Part(NamedTuple):
    """A transport, input or backlight, and where it was configured."""

    thing: object
    where: str


class Wire(NamedTuple):
    """A pin's job, the pin as messages name it, and what it has in common with itself alone."""

    job: str
    pin: str
    identity: tuple[object, ...]


def wires(thing: object) -> Iterator[Wire]:
    """The GPIO lines and FTDI pins that a transport, input or backlight of ours would claim."""
    if claim := getattr(thing, "_share", None):
        for use in claim.uses:
            yield Wire(use.job, f"FTDI pin {pin_name(use.pin)}", (claim.url, use.pin))
    chip = getattr(thing, "_gpiochip", None)
    for job, line in getattr(thing, "_lines", {}).items():
        # On a Raspberry Pi the line named GPIO24 is line 24. Other pairs of a name and a number
        # that mean one line are found once the chip can be asked, still before a pin moves.
        same = re.sub("^gpio(?=[0-9]+$)", "", str(line).lower()) if chip is None else line
        yield Wire(job, f"GPIO line {line}", (str(chip), str(same).lower()))


def check_clashes(parts: Iterable[Part]) -> None:
    """Raise `ConfigError` if one pin has two jobs."""
    taken: dict[tuple[object, ...], Wire] = {}
    for thing, where in parts:
        for wire in wires(thing):
            first = taken.setdefault(wire.identity, wire)
            if first is not wire:
                raise ConfigError(
                    printable(
                        f"{where}: {wire.pin} is wanted for both {first.job} and {wire.job}; "
                        "move one of them to a free pin"
                    )
                )
