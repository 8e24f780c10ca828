"""Finds what keeps a Linux device from being used, without moving a pin or sending a byte."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from monogfx.errors import DeviceError, MonogfxError, printable
from monogfx.hal.linux import gpio, nodes, pi
from monogfx.hal.linux.backlights import PwmBacklight
from monogfx.hal.linux.gpio import GpioWire, Place
from monogfx.hal.wiring import Checkable, wires_of

_BUSES = {"spidev*": "spi", "i2c-*": "i2c", "gpiochip*": "gpio"}


class CheckResult(NamedTuple):
    """One line for the user. If it is not `ok`, the text gives the cause and the cure."""

    ok: bool
    text: str


def check(*parts: object) -> list[CheckResult]:
    """Check one display's unopened transport, inputs and backlight, and look for clashes.

    This covers libraries, nodes, permissions, groups, locks and busy lines. Parts that are not
    Linux hardware, and None, are skipped.
    """
    results: list[CheckResult] = []
    taken: dict[Place, str] = {}
    for part in parts:
        if isinstance(part, Checkable):
            results += _attempt(part.check)
        # The kernel's PWM driver holds its own pin.
        for wire in () if isinstance(part, PwmBacklight) else wires_of(part):
            if isinstance(wire, GpioWire):
                results += _attempt(partial(_check_line, wire, taken))
    # A missing library or chip fails every line in the same words.
    return list(dict.fromkeys(results))


def survey() -> Iterator[CheckResult]:
    """The SPI, I2C and GPIO nodes of this computer, and whether a panel can use each."""
    for pattern, subsystem in _BUSES.items():
        paths = sorted(nodes.DEV.glob(pattern))
        offered = [path for path in paths if _attempt(partial(_check_owner, path)) == []]
        if not offered:
            cure = nodes.ENABLE[subsystem]
            yield CheckResult(False, f"there is no {subsystem.upper()} node for a panel; {cure}")
        for path in offered:
            yield from _attempt(partial(_check_access, path, subsystem))


def _attempt(step: Callable[[], Sequence[str]]) -> list[CheckResult]:
    try:
        return [CheckResult(True, printable(text)) for text in step()]
    except MonogfxError as error:
        return [CheckResult(False, str(error))]


def _check_owner(path: Path) -> list[str]:
    pi.check_node(path)
    return []


def _check_access(path: Path, subsystem: str) -> list[str]:
    return [nodes.usable(path, subsystem)]


def _check_line(wire: GpioWire, taken: dict[Place, str]) -> list[str]:
    place = wire.locate()
    if place in taken:
        raise DeviceError(gpio.clash(taken[place], wire.job, place))
    taken[place] = wire.job
    gpio.check_free(wire.job, place)
    return [f"{wire.job}: {place} is free"]
