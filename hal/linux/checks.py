"""What stands between a Linux device and its use, found without moving a pin or sending a byte."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import NamedTuple

from monogfx.errors import MonogfxError, printable
from monogfx.hal.linux import gpio, nodes, spidev
from monogfx.hal.linux.backlights import GpioBacklight, LedBacklight, PwmBacklight
from monogfx.hal.linux.control import LinuxTransport
from monogfx.hal.linux.evdev_input import EvdevInput
from monogfx.hal.linux.gpio import GpioChip, Line, Place
from monogfx.hal.linux.gpio_inputs import GpioButtons, GpioEncoder
from monogfx.hal.linux.i2c import I2cDevice


class Finding(NamedTuple):
    """One line for the user. If it is not `ok`, the text gives the cause and the cure."""

    ok: bool
    text: str


def check(*parts: object) -> list[Finding]:
    """Check one display's unopened transport, inputs and backlight, and for clashes among them.

    It covers libraries, nodes, permissions, groups, locks and busy lines. Parts that are not
    Linux hardware, and None, are passed over.
    """
    findings: list[Finding] = []
    taken: dict[Place, str] = {}
    for part in parts:
        for step in _node_checks(part):
            findings.append(_attempt(step))
        if isinstance(part, LinuxTransport | GpioButtons | GpioEncoder | GpioBacklight):
            findings += _line_checks(part._lines, part._gpiochip, taken)
    # A missing library or chip fails every line in the same words.
    return list(dict.fromkeys(findings))


def survey() -> list[Finding]:
    """The SPI, I2C and GPIO nodes of this computer, and whether this user may use each."""
    patterns = {"spidev*": "spi", "i2c-*": "i2c", "gpiochip*": "gpio"}
    return [
        _attempt(partial(_usable, path, subsystem))
        for pattern, subsystem in patterns.items()
        for path in sorted(nodes.DEV.glob(pattern))
    ]


def _attempt(step: Callable[[], str]) -> Finding:
    try:
        return Finding(True, printable(step()))
    except MonogfxError as error:
        return Finding(False, str(error))


def _node_checks(part: object) -> Iterator[Callable[[], str]]:
    device = getattr(part, "_device", None)
    if isinstance(part, spidev.SpidevTransport):
        yield partial(_installed, "spidev")
        for path in part._paths:
            yield partial(_spi_node, path)
    elif isinstance(device, I2cDevice):
        yield partial(_installed, "I2C")
        yield partial(_i2c_address, device)
    elif isinstance(part, PwmBacklight | LedBacklight):
        yield partial(_light, part)
    elif isinstance(part, EvdevInput):
        yield partial(_input_device, part)


def _installed(purpose: str) -> str:
    return f"python-periphery {nodes.library('periphery', purpose).__version__} is installed"


def _usable(path: Path, subsystem: str, *, write: bool = True) -> str:
    nodes.check_access(path, subsystem, write=write)
    return f"{path} exists and you may use it"


def _spi_node(path: Path) -> str:
    text = _usable(path, "spi")
    if holder := nodes.locker(path):
        raise spidev._in_use(path, holder)
    return text


def _i2c_address(device: I2cDevice) -> str:
    nodes.check_access(device.path, "i2c")
    probe = I2cDevice(device.bus, device.address, cure="")
    probe.open()
    probe.close()
    return f"{device} is free and you may use it"


def _light(light: PwmBacklight | LedBacklight) -> str:
    light.check()
    return f"{light._folder} exists and you may use it"


def _input_device(source: EvdevInput) -> str:
    source._key_codes()
    return ", ".join(_usable(path, "input", write=False) for path in source._find())


def _line_checks(
    lines: Mapping[str, Line], chip: GpioChip, taken: dict[Place, str]
) -> Iterator[Finding]:
    for use, line in lines.items():
        try:
            place = gpio.locate({use: line}, chip)[use]
            if place in taken:
                yield Finding(False, gpio.clash(taken[place], use, place))
                continue
            taken[place] = use
            gpio.check_free(use, place)
            yield Finding(True, f"{use}: {place} is free")
        except MonogfxError as error:
            yield Finding(False, str(error))
