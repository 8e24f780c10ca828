"""Device specs such as `spidev:0.0?a0=24&reset=25`, and the transports that they name."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from monogfx.config.boards import BOARDS
from monogfx.config.parameters import FTDI_PARAMETERS, OTHER_NAMES, PARAMETERS, REQUIRED
from monogfx.errors import ArgumentError, ConfigError, printable, suggest
from monogfx.hal.families import family_of

if TYPE_CHECKING:
    from monogfx.hal.bus import Transport
    from monogfx.hal.interface import Interface
    from monogfx.hal.panel import Panel

_EMULATED = ("emulator", "terminal", "web")
_LONGEST = 1000
_EXAMPLES = {
    "spidev": "spidev:0.0?a0=24&reset=25",
    "i2c": "i2c:1?address=0x3c",
    "ftdi": "ftdi://ftdi:232h/1?a0=4&reset=5",
    "gpio": "gpio?bus=8080&data=4,5,6,12,13,16,19,20&a0=24&reset=25&cs=8&wr=22&rd=23",
}
# What may stand between the kind and the question mark.
_TARGETS = {
    "spidev": r"[0-9]{1,5}\.[0-9]{1,3}",
    "i2c": r"[0-9]{1,5}",
    "ftdi": r"//[^/#?\[\]\s]*/[1-4]",
}


class DeviceSpec(NamedTuple):
    """A checked device spec. `text` is how it was written.

    `kind` is emulator, terminal, web, spidev, i2c, ftdi or gpio, and `target` is what follows
    its colon. `parameters` has only those that were given, as numbers where they are numbers.

    A ready board such as `gfx-hat` has its name in `board`, and the other fields describe
    its bus. Its panel, inputs and backlight come from `load_config(path, device=spec)`.
    """

    text: str
    kind: str
    target: str
    parameters: Mapping[str, Any]
    board: str | None = None

    @property
    def emulated(self) -> bool:
        """Whether this is the emulator, with or without a view of it."""
        return self.kind in _EMULATED

    @property
    def bus(self) -> str:
        """How the controller is connected: spi, i2c, 8080 or 6800."""
        usual = {"i2c": "i2c", "gpio": "8080"}.get(self.kind, "spi")
        return str(self.parameters.get("bus", usual))

    @property
    def url(self) -> str:
        """The spec without its parameters, which for an FTDI adapter is pyftdi's URL."""
        return f"{self.kind}:{self.target}" if self.target else self.kind

    def __str__(self) -> str:
        return self.text


def parse_device(spec: str | DeviceSpec) -> DeviceSpec:
    """Check a device spec, without touching the device. A wrong one raises `ConfigError`."""
    if isinstance(spec, DeviceSpec):
        return spec
    if not isinstance(spec, str):
        raise ArgumentError(f"a device is a string such as 'emulator', not {spec!r}")
    if len(spec) > _LONGEST:
        raise ConfigError(f"a device spec has at most {_LONGEST} characters, not {len(spec)}")
    text = spec.strip()
    try:
        device = _parse(text)
        if not device.emulated:
            # Building a transport touches no hardware, and finds pins that clash.
            hardware_transport(device)
    except ArgumentError as error:
        raise ConfigError(printable(f"device {text!r}: {error}")) from None
    return device


def make_transport(spec: str | DeviceSpec, panel: Panel) -> Transport:
    """The unopened transport for `panel` on a device. For the emulated kinds it is an `Emulator`.

    This raises `ConfigError` for a bus, clock rate or address that the controller does not have.
    """
    device = parse_device(spec)
    if device.emulated:
        from monogfx.hal.emulator import Emulator

        options = {k: v for k, v in device.parameters.items() if k in PARAMETERS["emulator"]}
        return Emulator(panel, **options)
    interface = family_of(panel).interface
    try:
        _check_panel_fits(panel, interface, device)
        return hardware_transport(device, interface)
    except ArgumentError as error:
        raise ConfigError(f"device {device.text!r} with the {panel.controller}: {error}") from None


def check_ftdi_url(url: str) -> str:
    """An adapter's URL without parameters, or an `ArgumentError`."""
    if not re.fullmatch(f"ftdi:{_TARGETS['ftdi']}", url.strip()) or not url.isprintable():
        raise ArgumentError(f"{url!r} is not an adapter; write it like ftdi://ftdi:232h/1")
    return url.strip()


def _parse(text: str) -> DeviceSpec:
    if not text.isprintable():
        raise ArgumentError("it holds a control character; remove it")
    head, _, query = text.partition("?")
    name, _, target = head.partition(":")
    kind, target, board = name.strip().lower(), target.strip(), None
    inherited: Mapping[str, Any] = {}
    if kind in BOARDS and not target:
        base = _parse(BOARDS[kind]().device)
        kind, target, board, inherited = base.kind, base.target, kind, base.parameters
    if kind not in PARAMETERS:
        raise ArgumentError(f"unknown kind {name!r}; {_suggest_kind(name)}")
    if not re.fullmatch(_TARGETS.get(kind, ""), target):
        raise ArgumentError(f"write it like {_EXAMPLES.get(kind, kind)}")
    parameters = {**inherited, **_read_query(kind, query)}
    for key in REQUIRED.get(kind, ()):
        if key not in parameters and parameters.get("bus") != "i2c":
            if "address" in parameters:
                raise ArgumentError("address is for I2C; add bus=i2c")
            raise ArgumentError(f"{key} is missing; write it in quotes, like '{_EXAMPLES[kind]}'")
    return DeviceSpec(text, kind, target, parameters, board)


def _suggest_kind(name: str) -> str:
    if node := re.fullmatch(r"/dev/(spidev|i2c)-?([0-9.]+)", name):
        return f"write it as {node[1]}:{node[2]}"
    return suggest(name, [*PARAMETERS, *BOARDS])


def _read_query(kind: str, query: str) -> dict[str, Any]:
    parsers = PARAMETERS[kind]
    parameters = {}
    for pair in filter(str.strip, query.split("&")):
        key, _, value = (part.strip() for part in pair.partition("="))
        key = key.lower()
        if key not in parsers:
            if (kind, key) == ("spidev", "cs"):
                raise ArgumentError("the kernel drives cs; choose it as spidev:0.0 or spidev:0.1")
            meant = OTHER_NAMES.get(key, key)
            cure = f"did you mean {meant!r}?" if meant in parsers else suggest(key, parsers)
            raise ArgumentError(f"{kind} has no parameter {key!r}; {cure}")
        if key in parameters:
            raise ArgumentError(f"{key} is given twice; remove one")
        if not value:
            raise ArgumentError(f"{key} has no value; write {key}=VALUE")
        if "?" in value or "=" in value:
            raise ArgumentError(f"{key} cannot be {value!r}; put & between parameters")
        try:
            parameters[key] = parsers[key](value)
        except ArgumentError as error:
            raise ArgumentError(f"{key} cannot be {value!r}; {error}") from None
    return parameters


def _check_panel_fits(panel: Panel, interface: Interface, device: DeviceSpec) -> None:
    if device.bus not in interface.buses:
        buses = " or ".join(interface.buses).upper()
        raise ArgumentError(f"it has no {device.bus.upper()} bus; use {buses}")
    if panel.chips == 2 and "second_cs" not in device.parameters:
        cure = "use another bus" if device.bus == "i2c" else "add second_cs for the right-hand one"
        raise ArgumentError(f"the panel has two controllers; {cure}")


def hardware_transport(device: DeviceSpec, interface: Interface | None = None) -> Transport:
    """The unopened transport of a real device, for a controller with this `interface`."""
    options = dict(device.parameters)
    if device.bus in ("spi", "i2c"):
        options["interface"] = interface
    elif interface and not interface.readable:
        options["read"] = False
    if device.kind == "ftdi":
        return _ftdi(device, options)
    if device.kind == "spidev":
        from monogfx.hal.linux.spidev import SpidevTransport

        bus, select = map(int, device.target.split("."))
        second = options.pop("second_cs", None)
        return SpidevTransport(bus, select, second_device=second, **options)
    if device.kind == "i2c":
        from monogfx.hal.linux.i2c import I2cTransport

        return I2cTransport(int(device.target), **options)
    from monogfx.hal.linux.parallel import GpioTransport

    return GpioTransport(**options)


def _ftdi(device: DeviceSpec, options: dict[str, Any]) -> Transport:
    from monogfx.hal.ftdi.i2c import FtdiI2c
    from monogfx.hal.ftdi.transports import FtdiParallel, FtdiSpi

    for key in device.parameters:
        if key not in FTDI_PARAMETERS[device.bus]:
            raise ArgumentError(f"{key} has no use with bus={device.bus}; remove it, or change bus")
    options.pop("bus", None)
    if device.bus == "spi":
        return FtdiSpi(device.url, **options)
    if device.bus == "i2c":
        return FtdiI2c(device.url, **options)
    return FtdiParallel(device.url, bus=device.bus, **options)
