"""Checks that each pin in a configuration has only one job."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from monogfx.errors import ConfigError, MonogfxError, printable
from monogfx.hal.linux.gpio import BusPinError, GpioWire
from monogfx.hal.wiring import Wire, wires_of


class Part(NamedTuple):
    """A transport, input or backlight, and where it was configured."""

    thing: object
    where: str


def check_clashes(parts: Iterable[Part]) -> None:
    """Raise `ConfigError` if a pin has two jobs, or belongs to a bus of this computer."""
    taken: dict[Hashable, Wire] = {}
    for thing, where in parts:
        for wire in wires_of(thing):
            if problem := _clash(taken.get(wire.identity), wire) or _bus_pin(wire):
                raise ConfigError(printable(f"{where}: {problem}"))
            taken[wire.identity] = wire


def _clash(first: Wire | None, second: Wire) -> str | None:
    if first is None:
        return None
    return (
        f"{second.pin} is wanted for both {first.job} and {second.job}; "
        "move one of them to a free pin"
    )


def _bus_pin(wire: Wire) -> str | None:
    # Each part would refuse it too when it opens, but by then others have claimed their lines.
    try:
        if isinstance(wire, GpioWire):
            wire.locate()
    except BusPinError as error:
        return str(error)
    except MonogfxError:
        pass  # This may not be the computer that the file is for. Opening reports the rest.
    return None
