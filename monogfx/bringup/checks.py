"""The checks of `monogfx doctor`, from the configuration down to the controller's answer."""

import sys
from collections.abc import Callable, Iterator
from enum import Enum
from functools import partial
from typing import NamedTuple

from monogfx.config.devices import DeviceSpec, hardware_transport, make_transport
from monogfx.config.file import Config
from monogfx.errors import DeviceError, MonogfxError
from monogfx.hal.bus import Backlight, Command, Data, Input, Reader, Transport, Wait
from monogfx.hal.families import family_of
from monogfx.hal.ftdi import link
from monogfx.hal.linux import checks as linux
from monogfx.hal.panel import Panel
from monogfx.hal.wiring import wires_of

_PATTERN = b"\x55\xaa"


class Verdict(Enum):
    """Whether a finding is good, only worth knowing, or stands in the way."""

    OK = "ok"
    NOTE = "note"
    FAIL = "FAIL"


class Finding(NamedTuple):
    """One line of the report. One that fails gives the cause and the cure."""

    verdict: Verdict
    text: str


def examine(config: Config) -> Iterator[Finding]:
    """Check all that `config` names. The panel is neither reset nor drawn on."""
    device = config.device
    if config.path is not None:
        yield Finding(Verdict.OK, f"{config.path} is read")
    if device is None or device.emulated:
        cure = "for a real panel give --device, or run `monogfx setup`"
        yield Finding(
            Verdict.NOTE, f"the device is {device or 'not set'}, so it is emulated; {cure}"
        )
        yield from survey()
        return
    yield Finding(Verdict.OK, f"device {device}: {_bus(device)}")
    transport = hardware_transport(device)
    parts = [transport, *config.inputs, config.backlight]
    for part in parts:
        if pins := _pins(part):
            yield Finding(Verdict.NOTE, f"check the wiring: {pins}")
    yield from _panel(config.panel, config.contrast, device)
    findings = [Finding(_verdict(ok), text) for ok, text in linux.check(*parts)]
    yield from findings
    if any(finding.verdict is Verdict.FAIL for finding in findings):
        return
    reached = _attempt(partial(_reach, transport, device))
    yield reached
    if reached.verdict is Verdict.FAIL:
        if device.kind == "ftdi":
            yield from (found for found in _adapters() if found.text not in reached.text)
        return
    for source in config.inputs:
        yield _attempt(partial(_try_input, source))
    if config.backlight is not None:
        yield _attempt(partial(_try_backlight, config.backlight))


def survey() -> Iterator[Finding]:
    """What this computer has that a panel could be connected to."""
    if sys.platform == "linux":
        for ok, text in linux.survey():
            yield Finding(Verdict.OK if ok else Verdict.NOTE, text)
    yield from _adapters()


def _adapters() -> Iterator[Finding]:
    try:
        adapters = link.plugged_in()
    except MonogfxError as error:
        yield Finding(Verdict.NOTE, str(error).removeprefix("FTDI: "))
        return
    if not adapters:
        yield Finding(Verdict.NOTE, "pyftdi and libusb work, and see no FTDI adapter")
    for url, model in adapters:
        if model.ports:
            yield Finding(Verdict.OK, f"an {model.name} is plugged in, as {url}")
        else:
            yield Finding(Verdict.NOTE, f"the {model.name} at {url} has no MPSSE; use an FT232H")


def _bus(device: DeviceSpec) -> str:
    given = device.parameters
    if device.kind == "i2c":
        return f"I2C on /dev/i2c-{device.target}, address 0x{given.get('address', 0x3F):02X}"
    bus = given.get("bus", "8080" if device.kind == "gpio" else "spi")
    if bus != "spi":
        return f"the {bus} bus, on {'GPIO lines' if device.kind == 'gpio' else 'an FTDI adapter'}"
    place = f"/dev/spidev{device.target}" if device.kind == "spidev" else "an FTDI adapter"
    return f"SPI on {place}, at up to {given.get('hz', 4e6) / 1e6:g} MHz"


def _pins(part: object) -> str:
    jobs: dict[str, list[str]] = {}
    for wire in wires_of(part):
        jobs.setdefault(wire.job, []).append(wire.pin)
    return ", ".join(
        f"{job} on {pins[0]}" + (f" to {pins[-1]}" if pins[1:] else "")
        for job, pins in jobs.items()
    )


def _panel(panel: Panel | None, contrast: int | None, device: DeviceSpec) -> Iterator[Finding]:
    if panel is None:
        cure = "give --panel NAME (see `monogfx panels`), or run `monogfx setup`"
        yield Finding(Verdict.FAIL, f"no panel is named; {cure}")
        return

    def fits() -> str:
        make_transport(device, panel)
        family_of(panel).check_contrast(panel.contrast if contrast is None else contrast)
        return (
            f"panel {panel.name}: {panel.controller}, {panel.width} x {panel.height}, "
            f"driven at {panel.voltage(contrast):.2f} V (max_voltage {panel.max_voltage:.4g})"
        )

    yield _attempt(fits)
    if panel.doubt:
        yield Finding(Verdict.NOTE, f"this preset is in doubt: {panel.doubt}")
    if panel.negative:
        yield Finding(Verdict.NOTE, "this glass is negative, and shows nothing without its light")
    if "reset" not in device.parameters and device.kind != "i2c":
        yield Finding(Verdict.NOTE, "no reset pin is given, so the board itself has to pulse RST")


def _reach(transport: Transport, device: DeviceSpec) -> Finding:
    transport.open()
    try:
        # If the controller is waiting for an argument, 00 is the one that does no harm.
        transport.write([Wait(1000), Command(b"\x00\xe3")])
        if transport.traits.readable and isinstance(transport, Reader):
            _read_back(transport, transport)
            return Finding(Verdict.OK, "the controller answers: it read back what was written")
    finally:
        transport.close(hold=True)
    if device.kind == "i2c":
        return Finding(Verdict.OK, "something acknowledges at that address")
    return Finding(
        Verdict.NOTE,
        "the bus opens, but it is write-only, so nothing here can tell whether a panel is on it; "
        "watch the glass during `monogfx doctor --all-on --sweep`",
    )


def _read_back(transport: Transport, reader: Reader) -> None:
    """Write two bytes of RAM, read them, and put back what they held."""
    seek = Command(b"\xee\xb0\x10\x00")

    def read() -> bytes:
        transport.write([seek])
        return reader.read_ram(1 + len(_PATTERN))[1:]

    before = read()
    transport.write([seek, Data(_PATTERN)])
    answer = read()
    transport.write([seek, Data(before)])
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


def _attempt(step: Callable[[], Finding | str]) -> Finding:
    try:
        result = step()
    except (MonogfxError, OSError) as error:
        return Finding(Verdict.FAIL, str(error))
    return Finding(Verdict.OK, result) if isinstance(result, str) else result


def _verdict(ok: bool) -> Verdict:
    return Verdict.OK if ok else Verdict.FAIL
