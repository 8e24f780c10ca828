"""How `monogfx setup` asks, and the questions that no test picture can answer."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, Protocol, TypeVar

from monogfx.config.devices import DeviceSpec, parse_device
from monogfx.errors import ArgumentError, ConfigError, printable
from monogfx.geometry import Size
from monogfx.hal.families import controller_name, controller_names, family_of
from monogfx.hal.family import Family
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import presets
from monogfx.hal.tuning import at_voltage

T = TypeVar("T")

# Smaller glass has no room for a whole letter, or for the dashes that are counted.
_SMALLEST = Size(42, 16)
# Unknown glass starts below the usual drive, and is raised only as far as it needs.
_GENTLE = 0.9
# These protect the glass or describe the board, so they still hold when the size is corrected.
_BOARD_KEYS = ("max_voltage", "supply", "fixed_ratio", "power_step_ms")
_YES_OR_NO = {"y": True, "yes": True, "n": False, "no": False}

_DEVICE = """How is the panel connected? For example:
  spidev:0.0?a0=24&reset=25          SPI, with A0 (DC) on GPIO 24 and RST on GPIO 25
  i2c:1                              I2C, as on a board with four pins
  ftdi://ftdi:232h/1?a0=4&reset=5    SPI on an FT232H, with A0 on D4 and RST on D5
  ftdi://ftdi:232h/1?bus=i2c         I2C on an FT232H
Device"""


class Person(Protocol):
    """Whoever is looking at the glass."""

    def say(self, text: str) -> None:
        """Tell them something."""

    def ask(self, question: str, default: str | None) -> str:
        """Their answer, or `default` if they give none."""


def ask(person: Person, question: str, read: Callable[[str], T], default: str | None = None) -> T:
    """Ask until `read` takes the answer."""
    answer = person.ask(question, default)
    while True:
        try:
            return read(answer.strip())
        except (ArgumentError, ConfigError) as error:
            answer = person.ask(f"{printable(str(error))}\nAgain", default)


def choose(
    person: Person, question: str, answers: Mapping[str, T], default: str | None = None
) -> T:
    """Ask until the answer is one of `answers`, whose keys are in lower case."""

    def read(answer: str) -> T:
        if answer.lower() not in answers:
            raise ArgumentError(f"Answer with one of {', '.join(answers).upper()}.")
        return answers[answer.lower()]

    return ask(person, question, read, default)


def confirm(person: Person, question: str) -> bool:
    """Ask for yes or no."""
    return choose(person, f"{question} (y/n)", _YES_OR_NO)


def ask_device(person: Person) -> DeviceSpec:
    """The device that the panel is on."""
    return ask(person, _DEVICE, lambda answer: parse_device(answer.strip("'\"")))


def ask_model(person: Person, known: Panel | None) -> Panel:
    """The controller, the size and the duty. `known` gives the defaults."""
    if known is not None and known.chips > 1:
        raise ConfigError("setup handles panels with one controller; write this one's file by hand")
    question = f"Which controller does the panel have? ({', '.join(controller_names())})"
    controller = ask(person, question, _controller, known.controller if known else "ST7565R")
    family = family_of(Panel(controller=controller, width=_SMALLEST.width, height=_SMALLEST.height))
    usual = known.size if known and known.controller == controller else _usual_size(family)
    question = "How many pixels across and down?"
    panel = ask(person, question, lambda text: _sized(family, text), "{}x{}".format(*usual))
    if known and (known.controller, known.size) == (controller, panel.size):
        return known
    duties = [duty for duty in family.duties if duty >= panel.height]
    if family.duty_is_strapped and len(duties) > 1:
        question = "Which duty does it have? Press Enter unless its datasheet gives another"
        choices = {spelling: d for d in duties for spelling in (f"1/{d}", str(d))}
        duty = choose(person, question, choices, f"1/{panel.duty}")
        panel = _plain(family, panel.size, duty)
    volts = panel.voltage() * _GENTLE
    # A limit that was meant for a very different chip would only get in the way.
    if known and family_of(known).keys == family.keys:
        kept = {key: getattr(known, key) for key in _BOARD_KEYS if key in family.keys}
        kept |= {"charge_pump": known.charge_pump} if "charge_pump" in family.keys else {}
        kept |= {"contrast": panel.min_contrast} if family.sets_voltage else {}
        panel = replace(panel, **kept)
    return at_voltage(panel, volts) if family_of(panel).sets_voltage else panel


def _controller(answer: str) -> str:
    # A last letter that we do not know, as in ST7567S or SH1106G, marks a variant.
    name = controller_name(answer) or controller_name(re.sub("(?<=[0-9])[A-Za-z]$", "", answer))
    if name is None:
        raise ArgumentError(f"Answer with one of {', '.join(controller_names())}.")
    return name


def _usual_size(family: Family) -> Size:
    controller = family.panel.controller
    sizes = Counter(panel.size for panel in presets().values() if panel.controller == controller)
    return max(sizes, key=sizes.__getitem__, default=family.max_size)


def _sized(family: Family, answer: str) -> Panel:
    found = re.fullmatch(r"([0-9]{1,4})\s*(?:[x×*, ]|by)\s*([0-9]{1,4})", answer.lower())
    size, most = Size(int(found[1]), int(found[2])) if found else Size(0, 0), family.max_size
    if not all(low <= n <= high for low, n, high in zip(_SMALLEST, size, most, strict=True)):
        raise ArgumentError(
            f"Answer like 128x64: {_SMALLEST.width} to {most.width} across, "
            f"and {_SMALLEST.height} to {most.height} down."
        )
    if family.duty_is_strapped:
        return _plain(family, size, min(duty for duty in family.duties if duty >= size.height))
    return _plain(family, size, 0)


def _plain(family: Family, size: Size, duty: int) -> Panel:
    """A panel of this size with the controller's defaults. A `duty` of 0 is the default one."""
    keys: dict[str, Any] = {"width": size.width, "height": size.height, "duty": duty}
    if family.ram.icon_page is not None:
        keys["icon_row"] = size.height == (duty or family.max_size.height)
    return Panel(controller=family.panel.controller, **keys)
