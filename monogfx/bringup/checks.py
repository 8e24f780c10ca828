"""The checks of `monogfx doctor`, from the configuration down to the controller's answer."""

import sys
from collections.abc import Callable, Iterator
from enum import Enum
from functools import partial
from typing import NamedTuple

from monogfx.bringup.drive import summary
from monogfx.config.devices import DeviceSpec, make_transport
from monogfx.config.file import Config
from monogfx.errors import ConfigError, DeviceError, MonogfxError
from monogfx.hal.bus import Backlight, Data, Input, Reader, Transport, Wait
from monogfx.hal.clock import USUAL_SPI_HZ, choose_hz
from monogfx.hal.families import family_of
from monogfx.hal.family import Family
from monogfx.hal.ftdi import link
from monogfx.hal.i2c import I2cFraming, Scanner
from monogfx.hal.interface import Interface
from monogfx.hal.linux import checks as linux
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import DEFAULT_PANEL, load_panel
from monogfx.hal.wiring import wires_of

_PATTERN = b"\x55\xaa"


class Verdict(Enum):
    """Whether a finding is good, only worth knowing, or stands in the way."""

    OK = "ok"
    NOTE = "note"
    FAIL = "FAIL"


class Diagnosis(NamedTuple):
    """One line of the report. One that fails gives the cause and the cure."""

    verdict: Verdict
    text: str


def examine(config: Config) -> Iterator[Diagnosis]:
    """Check all that `config` names. The panel is neither reset nor drawn on."""
    device = config.device
    if config.path is not None:
        yield Diagnosis(Verdict.OK, f"{config.path} is read")
    if device is None or device.emulated:
        cure = "for a real panel give --device, or run `monogfx setup`"
        yield Diagnosis(
            Verdict.NOTE, f"the device is {device or 'not set'}, so it is emulated; {cure}"
        )
        yield from survey()
        return
    panel = config.panel or load_panel(DEFAULT_PANEL)
    try:
        transport = make_transport(device, panel)
    except ConfigError as error:
        yield Diagnosis(Verdict.FAIL, str(error))
        return
    yield Diagnosis(Verdict.OK, f"device {device}: {_bus(device, family_of(panel).interface)}")
    parts = [transport, *config.inputs, config.backlight]
    for part in parts:
        if pins := _pins(part):
            yield Diagnosis(Verdict.NOTE, f"check the wiring: {pins}")
    yield from _panel(config.panel, config.contrast, device)
    findings = [Diagnosis(_verdict(ok), text) for ok, text in linux.check(*parts)]
    yield from findings
    if any(finding.verdict is Verdict.FAIL for finding in findings):
        return
    reached = _attempt(partial(_reach, transport, config.panel))
    yield reached
    if isinstance(transport, Scanner):
        answered = config.panel is not None and reached.verdict is Verdict.OK
        yield from _addresses(transport, device, family_of(panel).interface, answered)
    if reached.verdict is Verdict.FAIL:
        if device.kind == "ftdi":
            yield from (found for found in _adapters() if found.text not in reached.text)
        return
    for source in config.inputs:
        yield _attempt(partial(_try_input, source))
    if config.backlight is not None:
        yield _attempt(partial(_try_backlight, config.backlight))


def survey() -> Iterator[Diagnosis]:
    """What this computer has that a panel could be connected to."""
    if sys.platform == "linux":
        for ok, text in linux.survey():
            yield Diagnosis(Verdict.OK if ok else Verdict.NOTE, text)
    yield from _adapters()


def _adapters() -> Iterator[Diagnosis]:
    try:
        adapters = link.plugged_in()
    except MonogfxError as error:
        yield Diagnosis(Verdict.NOTE, str(error).removeprefix("FTDI: "))
        return
    if not adapters:
        yield Diagnosis(Verdict.NOTE, "pyftdi and libusb work, and see no FTDI adapter")
    for url, model in adapters:
        if model.ports:
            yield Diagnosis(Verdict.OK, f"an {model.name} is plugged in, as {url}")
        else:
            yield Diagnosis(Verdict.NOTE, f"the {model.name} at {url} has no MPSSE; use an FT232H")


def _bus(device: DeviceSpec, interface: Interface) -> str:
    places = {"i2c": f"/dev/i2c-{device.target}", "spidev": f"/dev/spidev{device.target}"}
    place = (places | {"gpio": "GPIO lines", "ftdi": "an FTDI adapter"})[device.kind]
    if device.bus == "i2c":
        return f"I2C on {place}, address 0x{_address(device, interface):02X}"
    if device.bus == "spi":
        hz = choose_hz(device.parameters.get("hz"), usual=USUAL_SPI_HZ, limit=interface.max_spi_hz)
        return f"SPI on {place}, at up to {hz / 1e6:g} MHz"
    return f"the {device.bus} bus, on {place}"


def _address(device: DeviceSpec, interface: Interface) -> int:
    return I2cFraming(interface, device.parameters.get("address")).address


def _addresses(
    bus: Scanner, device: DeviceSpec, interface: Interface, answered: bool
) -> Iterator[Diagnosis]:
    own = _address(device, interface)
    try:
        # Some adapters can scan only by reading, and some controllers answer only to a write.
        answering = sorted({*bus.scan(), *[own] * answered})
    except MonogfxError:
        return  # Opening the bus has failed for the same reason, and said so.
    if not answering:
        yield Diagnosis(Verdict.NOTE, "no I2C address answers; SDA and SCL may be swapped")
        return
    text = f"these I2C addresses answer: {', '.join(f'0x{found:02X}' for found in answering)}"
    likely = [found for found in interface.i2c_addresses if found in answering]
    if likely and own not in answering:
        text += f"; try address=0x{likely[0]:02X}"
    yield Diagnosis(Verdict.NOTE, text)


def _pins(part: object) -> str:
    jobs: dict[str, list[str]] = {}
    for wire in wires_of(part):
        jobs.setdefault(wire.job, []).append(wire.pin)
    return ", ".join(
        f"{job} on " + (f"{pins[0]} to {pins[-1]}" if len(pins) > 2 else " and ".join(pins))
        for job, pins in jobs.items()
    )


def _panel(panel: Panel | None, contrast: int | None, device: DeviceSpec) -> Iterator[Diagnosis]:
    if panel is None:
        cure = "give --panel NAME (see `monogfx panels`), or run `monogfx setup`"
        yield Diagnosis(Verdict.FAIL, f"no panel is named; {cure}")
        return

    def fits() -> str:
        family_of(panel).check_contrast(panel.contrast if contrast is None else contrast)
        limit = "" if panel.is_oled else f" (max_voltage {panel.max_voltage:.4g})"
        return f"panel {panel.name}: {summary(panel, contrast)}{limit}"

    yield _attempt(fits)
    if panel.doubt:
        yield Diagnosis(Verdict.NOTE, f"this preset is in doubt: {panel.doubt}")
    if others := " or ".join(family_of(panel).look_alikes):
        text = f"modules that are sold as {panel.controller} may have an {others}"
        yield Diagnosis(Verdict.NOTE, f"{text}; `monogfx setup` tells them apart")
    if panel.negative and not panel.is_oled:
        yield Diagnosis(Verdict.NOTE, "this glass is negative, and shows nothing without its light")
    if "reset" not in device.parameters and device.bus != "i2c":
        yield Diagnosis(Verdict.NOTE, "no reset pin is given, so the board itself has to pulse RST")


def _reach(transport: Transport, panel: Panel | None) -> Diagnosis:
    transport.open()
    try:
        if panel is None:  # no command is harmless to every controller
            return Diagnosis(Verdict.OK, "the bus opens")
        family = family_of(panel)
        # RST has just gone high.
        transport.write([Wait(max(family.after_reset_us, 1000)), *family.probe()])
        if transport.traits.readable and isinstance(transport, Reader):
            _read_back(transport, transport, family)
            return Diagnosis(Verdict.OK, "the controller answers: it read back what was written")
    finally:
        transport.close(hold=True)
    if isinstance(transport, Scanner) and family.interface.i2c_acknowledges:
        return Diagnosis(Verdict.OK, "something acknowledges at that address")
    return Diagnosis(
        Verdict.NOTE,
        "the bus opens, but it is write-only, so nothing here can tell whether a panel is on it; "
        "watch the glass during `monogfx doctor --all-on --sweep`",
    )


def _read_back(transport: Transport, reader: Reader, family: Family) -> None:
    """Write two bytes of RAM, read them, and put back what they held."""
    seek = family.seek(0, 0)

    def read() -> bytes:
        transport.write(seek)
        return reader.read_ram(1 + len(_PATTERN))[1:]  # the first byte is a dummy

    before = read()
    transport.write([*seek, Data(_PATTERN)])
    answer = read()
    transport.write([*seek, Data(before)])
    if answer != _PATTERN:
        raise DeviceError(
            f"the controller does not answer: {_PATTERN.hex(' ')} was written and "
            f"{answer.hex(' ')} read; check power, D0 to D7, wr, rd, and the pins P/S and C86"
        )


def _try_input(source: Input) -> str:
    source.open()
    source.close()
    return f"{getattr(source, 'name', 'an input')} can be read"


def _try_backlight(backlight: Backlight) -> str:
    backlight.open()
    try:
        backlight.set_level(1)
    finally:
        backlight.close(hold=True)
    return "the backlight is switched on; if it is dark, try active_low = true"


def _attempt(step: Callable[[], Diagnosis | str]) -> Diagnosis:
    try:
        result = step()
    except (MonogfxError, OSError) as error:
        return Diagnosis(Verdict.FAIL, str(error))
    return Diagnosis(Verdict.OK, result) if isinstance(result, str) else result


def _verdict(ok: bool) -> Verdict:
    return Verdict.OK if ok else Verdict.FAIL
