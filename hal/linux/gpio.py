"""Finding and requesting GPIO lines.

A line is given as a number on the header's chip (`24`), by its name (`"GPIO24"`), or as
`"CHIP:NUMBER"`. A chip is given by its number, name, path or label.
"""

import errno
import os
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from monogfx.errors import ArgumentError, DeviceError, printable, suggest
from monogfx.hal.linux import nodes, pi
from monogfx.hal.wiring import Wire

Line = int | str
GpioChip = int | str | None

_CONSUMER = "monogfx"
_NUMBER = re.compile(r"[0-9]{1,5}")


class Place(NamedTuple):
    """A line that exists."""

    chip: Path
    offset: int
    name: str

    def __str__(self) -> str:
        name = f" ({printable(self.name)})" if self.name else ""
        return f"line {self.offset}{name} of {self.chip.name}"


class GpioWire(NamedTuple):
    """A line as the user gave it, and its job."""

    job: str
    line: Line
    chip: GpioChip

    @property
    def pin(self) -> str:
        """The line as messages name it."""
        return f"GPIO line {self.line}"

    @property
    def identity(self) -> tuple[str, str]:
        """The chip and the line, in one spelling."""
        # On a Raspberry Pi the line named GPIO24 is line 24. Other pairs of a name and a number
        # that mean one line are found once the chip can be asked, still before a pin moves.
        line = str(self.line).lower()
        return str(self.chip), re.sub("^gpio(?=[0-9]+$)", "", line) if self.chip is None else line

    def locate(self) -> Place:
        """Find the line on this computer, as the module's `locate` does."""
        return locate({self.job: self.line}, self.chip)[self.job]


class BusPinError(DeviceError):
    """A line belongs to an SPI or I2C bus that is switched on."""


class _Chip(NamedTuple):
    path: Path
    label: str
    names: list[str]


def gpiod() -> Any:
    """The gpiod package."""
    return nodes.library("gpiod", "GPIO")


def check_lines(lines: Mapping[str, Line | None]) -> dict[str, Line]:
    """The lines that are given, by their use, once it is clear that they are lines and differ."""
    given: dict[str, Line] = {}
    for use, line in lines.items():
        if line is None:
            continue
        if isinstance(line, str):
            line = line.strip()
            line = int(line) if _NUMBER.fullmatch(line) else line
        if not ((type(line) is int and line >= 0) or (isinstance(line, str) and line)):
            raise ArgumentError(f"{use} is {line!r}; give a GPIO line's number or name")
        for other, taken in given.items():
            if str(taken).lower() == str(line).lower():
                raise ArgumentError(clash(other, use, f"line {line!r}"))
        given[use] = line
    return given


def wires(lines: Mapping[str, Line], chip: GpioChip) -> list[Wire]:
    """The wires of a part that takes these lines, given by their use."""
    return [GpioWire(use, line, chip) for use, line in lines.items()]


def clash(first: str, second: str, line: object) -> str:
    """The message for one line with two uses."""
    return f"{first} and {second} are both on {line}; give each a line of its own"


def locate(lines: Mapping[str, Line], chip: GpioChip = None) -> dict[str, Place]:
    """Find the lines, by their use, and refuse those of a bus. No pin moves."""
    if not lines:
        return {}
    survey = _Survey()
    places: dict[str, Place] = {}
    for use, line in lines.items():
        place = survey.find(use, line, chip)
        survey.refuse_bus_pin(use, place)
        for other, taken in places.items():
            if taken == place:
                raise DeviceError(clash(other, use, place))
        places[use] = place
    return places


def check_free(use: str, place: Place) -> None:
    """Raise if a program or driver holds the line."""
    try:
        with gpiod().Chip(str(place.chip)) as chip:
            info = chip.get_line_info(place.offset)
    except OSError as error:
        raise nodes.explain(place.chip, "gpio", error) from error
    if not info.used:
        return
    holder = info.consumer or ""
    if re.fullmatch(r"spi\d+ CS\d+", holder):
        cure = "the kernel drives chip select by itself, so choose another line"
    elif holder:
        cure = "stop that program or driver, or choose another line"
    else:
        cure = "switch off the interface that has the pin, or choose another line"
    held_by = repr(holder) if holder else "the kernel"
    raise DeviceError(f"{use}: {place} is busy, held by {held_by}; {cure}")


def request(use: str, places: Sequence[Place], settings: Any, *, events: int | None = None) -> Any:
    """A gpiod request for lines of one chip, with room for so many edge `events`."""
    path = places[0].chip
    try:
        with gpiod().Chip(str(path)) as chip:
            return chip.request_lines(
                {tuple(place.offset for place in places): settings},
                consumer=f"{_CONSUMER}[{os.getpid()}] {use}",
                event_buffer_size=events,
            )
    except OSError as error:
        if error.errno == errno.EBUSY:
            for place in places:
                check_free(use, place)
        if error.errno in (errno.ENOENT, errno.EACCES, errno.ENODEV):
            raise nodes.explain(path, "gpio", error) from error
        raise DeviceError(
            f"{use}: {places[0]} cannot be used that way ({error.strerror}); choose another line"
        ) from error


class _Survey:
    """The chips that this user can read."""

    def __init__(self) -> None:
        library = gpiod()
        self.chips: list[_Chip] = []
        self.refusal: DeviceError | None = None
        # Raspberry Pi OS keeps a chip's old number as a link.
        for path in sorted({path.resolve() for path in nodes.DEV.glob("gpiochip*")}):
            try:
                with library.Chip(str(path)) as chip:
                    info = chip.get_info()
                    names = [chip.get_line_info(n).name or "" for n in range(info.num_lines)]
                self.chips.append(_Chip(path, info.label, names))
            except OSError as error:
                self.refusal = self.refusal or nodes.explain(path, "gpio", error)
        if not self.chips:
            absent = OSError(errno.ENOENT, "")
            raise self.refusal or nodes.explain(nodes.DEV / "gpiochip0", "gpio", absent)

    def find(self, use: str, line: Line, wanted: GpioChip) -> Place:
        if isinstance(line, str):
            prefix, _, number = line.rpartition(":")
            if not (prefix and _NUMBER.fullmatch(number)):
                return self._named(use, line, wanted)
            wanted, line = prefix, int(number)
        chip = self._default() if wanted is None else self._chip(wanted)
        if line >= len(chip.names):
            raise DeviceError(
                f"{use}: {chip.path.name} has no line {line}; give 0 to {len(chip.names) - 1}, "
                "the GPIO number and not the pin's place on the header"
            )
        return Place(chip.path, line, chip.names[line])

    def refuse_bus_pin(self, use: str, place: Place) -> None:
        header = self._header()
        if header is None or place.chip != header.path:
            return
        if bus := pi.bus_on(place.offset, place.chip.name):
            raise BusPinError(
                f"{use}: {place} belongs to {bus}, which would stop working until the next boot; "
                "choose another line, or switch that bus off in config.txt if nothing uses it"
            )

    def _named(self, use: str, name: str, wanted: GpioChip) -> Place:
        chips = self.chips if wanted is None else [self._chip(wanted)]
        lines = [Place(c.path, n, label) for c in chips for n, label in enumerate(c.names) if label]
        found = [place for place in lines if place.name.lower() == name.lower()]
        if header := self._header():
            found = [place for place in found if place.chip == header.path] or found
        if len(found) > 1:
            choices = " or ".join(f"{place.chip.name}:{place.offset}" for place in found[:4])
            raise DeviceError(f"{use}: several lines are named {name!r}; say {choices}")
        if not found:
            cure = suggest(name, [p.name.lower() for p in lines]) if lines else "give its number"
            raise self.refusal or DeviceError(f"{use}: no GPIO line is named {name!r}; {cure}")
        return found[0]

    def _header(self) -> _Chip | None:
        # The chip's number differs between kernels, and its label does not.
        return next((c for label in pi.HEADER_LABELS for c in self.chips if c.label == label), None)

    def _default(self) -> _Chip:
        if header := self._header():
            return header
        if self.refusal or len(self.chips) > 1:
            # A guess would drive somebody else's pins.
            raise self.refusal or DeviceError(
                "a line's number does not say which GPIO chip is meant; use line names, "
                f"or set gpiochip to one of {self._listing()}"
            )
        return self.chips[0]

    def _chip(self, wanted: int | str) -> _Chip:
        text = str(wanted).strip()
        path = nodes.DEV / (f"gpiochip{text}" if _NUMBER.fullmatch(text) else text)
        real = os.path.realpath(path) if text.isprintable() else ""
        for chip in self.chips:
            if str(chip.path) == real or text.lower() in (chip.label.lower(), chip.path.name):
                return chip
        raise self.refusal or DeviceError(f"no GPIO chip {text!r}; choose from {self._listing()}")

    def _listing(self) -> str:
        return printable(", ".join(f"{chip.path.name} ({chip.label})" for chip in self.chips))
