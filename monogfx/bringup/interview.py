"""Works out an unknown panel from what a person sees on it."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Protocol, TypeVar

from monogfx.bringup import pictures
from monogfx.bringup.bench import Bench
from monogfx.bringup.drive import DriveSearch, Look, adjustable
from monogfx.bringup.pictures import CELL, COLUMN_MARKS, ROW_MARKS
from monogfx.config.devices import DeviceSpec, parse_device
from monogfx.errors import ArgumentError, ConfigError, DeviceError, printable
from monogfx.hal.families import controller_names, family_of
from monogfx.hal.panel import Panel
from monogfx.hal.tuning import at_voltage, glass_rows

T = TypeVar("T")
COLUMNS, CONTROLLERS = 132, controller_names()[:5]

# Smaller glass has no room for a whole letter, or for the dashes that are counted.
_WIDTHS, _HEIGHTS = range(42, COLUMNS + 1), range(32, 66)
# Unknown glass starts below the usual drive, and is raised only as far as it needs.
_GENTLE = 0.9
# A mark that has lost this many pixels may still be taken for whole.
_DOUBT = 2

_DEVICE = """How is the panel connected? For example:
  spidev:0.0?a0=24&reset=25          SPI, with A0 (DC) on GPIO 24 and RST on GPIO 25
  i2c:1?address=0x3f                 a board with four pins
  ftdi://ftdi:232h/1?a0=4&reset=5    an FT232H, with A0 on D4 and RST on D5
Device"""
_CONTRAST = """The panel should show a chequerboard. What do you see?
  1  nothing: the glass is as it was before
  2  faint squares
  3  clear squares
  4  too strong: the empty squares are filling in, or the whole glass has changed colour
Answer"""
_MIRRORING = """Which way are the letters F?
  1  ####    2  ####    3  #       4     #
     #             #       ###         ###
     ###         ###       #             #
     #             #       ####       ####
Answer"""


class Person(Protocol):
    """Whoever is looking at the glass."""

    def say(self, text: str) -> None:
        """Tell them something."""

    def ask(self, question: str, default: str | None) -> str:
        """Their answer, or `default` if they give none."""


def ask_device(person: Person) -> DeviceSpec:
    """The device that the panel is on."""
    return _ask(person, _DEVICE, lambda answer: parse_device(answer.strip("'\"")))


def ask_model(person: Person, known: Panel | None) -> Panel:
    """What no picture can tell: the controller, the size and the duty. `known` gives defaults."""
    if known is not None and known.chips > 1:
        raise ConfigError("setup handles panels with one controller; write this one's file by hand")
    names = {name.lower(): name for name in CONTROLLERS}
    question = f"Which controller does the panel have? ({', '.join(CONTROLLERS)})"
    names |= {"st7565": "ST7565R"}
    names |= {"st7567s": "ST7567", "st7567a": "ST7567"}
    controller = _choose(person, question, names, known.controller if known else "ST7565R")
    usual = f"{known.width}x{known.height}" if known else "128x64"
    width, height = _ask(person, "How many pixels across and down?", _size, usual)
    if known and (known.controller, known.width, known.height) == (controller, width, height):
        return known
    family = family_of(Panel(controller=controller, width=1, height=1))
    duties = [duty for duty in family.duties if duty >= height]
    duty = min(duties)
    if len(duties) > 1:
        question = "Which duty does it have? Press Enter unless its datasheet gives another"
        choices = {spelling: d for d in duties for spelling in (f"1/{d}", str(d))}
        duty = _choose(person, question, choices, f"1/{duty}")
    panel = Panel(
        controller=controller, width=width, height=height, duty=duty, icon_row=height == duty
    )
    if known:
        # What protects the glass, and what the board is built for, outlive a corrected size.
        kept = ("max_voltage", "supply", "fixed_ratio", "power_step_ms")
        volts = panel.voltage() * _GENTLE
        panel = replace(panel, contrast=0, **{key: getattr(known, key) for key in kept})
        return at_voltage(panel, volts) if adjustable(panel) else panel
    return at_voltage(panel, panel.voltage() * _GENTLE)


class Interview:
    """Shows pictures on the bench and asks about them, until the panel is known."""

    def __init__(self, person: Person, bench: Bench) -> None:
        self._person = person
        self._bench = bench

    def run(self, model: Panel) -> Panel:
        """`model` with the drive and the wiring that its glass turns out to have."""
        self._person.say(
            f"Hold the panel as you will use it, with {model.width} pixels across "
            f"and {model.height} down."
        )
        # As if every SEG and COM pin had glass: the real glass is a window on this.
        whole = replace(
            model, width=COLUMNS, height=model.duty - 1, first_seg=0, first_com=0, icon_row=False
        )
        whole = self._find_drive(whole)
        while True:
            whole = self._find_mirroring(whole)
            left, top = self._find_window(whole, model)
            found = _wired(model, whole, left, top)
            self._bench.show(found, pictures.card(found.size))
            question = "Is there a thin frame along all four edges, and Hello in the middle? (y/n)"
            if self._choose(question, {"y": True, "yes": True, "n": False, "no": False}):
                break
            self._person.say("Then once more. If it stays wrong, check the size, and the duty.")
        question = "Is the word darker or lighter than the glass around it? (d/l)"
        negative = self._choose(question, {"d": False, "darker": False, "l": True, "lighter": True})
        if negative == found.negative:
            return found
        return replace(found, negative=negative, background="", foreground="")

    def _find_drive(self, whole: Panel) -> Panel:
        looks = {str(number): look for number, look in enumerate(Look, 1)}
        search, last = DriveSearch(whole), None
        while True:
            shown = search.panel
            self._bench.show(shown, pictures.squares(whole.size))
            question = _CONTRAST if last is None else f"And now, at {shown.voltage():.1f} V? (1-4)"
            last = self._choose(question, looks)
            if last is Look.CLEAR:
                return shown
            if adjustable(whole) and search.step(last):
                continue
            if last is Look.FAINT:
                self._person.say("That is as strong as this panel's max_voltage and supply allow.")
                return shown
            raise DeviceError(
                "no picture up to this panel's max_voltage; check power, backlight, A0, RST and "
                "chip select against docs/troubleshooting.md, and run `monogfx doctor`"
                if last is Look.NOTHING
                else "the picture is too strong at the lowest drive; see docs/troubleshooting.md"
            )

    def _find_mirroring(self, whole: Panel) -> Panel:
        self._bench.show(whole, pictures.letters_f(whole.size))
        flips = {"1": (False, False), "2": (True, False), "3": (False, True), "4": (True, True)}
        across, down = self._choose(_MIRRORING, flips)
        return replace(
            whole,
            seg_reversed=whole.seg_reversed != across,
            com_reversed=whole.com_reversed != down,
        )

    def _find_window(self, whole: Panel, model: Panel) -> tuple[int, int]:
        """The pixel of `whole` in the glass's top left corner: roughly by marks, then exactly."""
        size, show = whole.size, self._bench.show
        show(whole, pictures.numbered_rows(size))
        marks = {mark: CELL * n for n, mark in enumerate(ROW_MARKS[: size.height // CELL])}
        mark = self._choose("Which digit is in the top row? Pass over one that is cut off", marks)
        # Before the first band come the rows that were too few for a last one.
        unmarked = 0 if mark else size.height % CELL
        tops = range(mark - CELL + 1 - unmarked, mark + _DOUBT + 1)

        lefts = range(COLUMNS - model.width + 1)
        if len(lefts) > CELL + _DOUBT:
            show(whole, pictures.lettered_columns(size))
            marks = {
                mark.lower(): CELL * n
                for n, mark in enumerate(COLUMN_MARKS)
                if CELL * (n - 1) + 1 < len(lefts)
            }
            question = "Which letter is furthest left? Pass over one that is cut off"
            mark = self._choose(question, marks)
            lefts = lefts[max(mark - CELL + 1, 0) : mark + _DOUBT + 1]

        show(whole, pictures.dashes_on_rows(size, tops, range(lefts[-1], lefts[0] + model.width)))
        top = self._count("How many dashes are at the top? Ignore any at the bottom", tops)
        if len(lefts) == 1:
            return lefts[0], top
        show(whole, pictures.dashes_on_columns(size, lefts, range(top, top + glass_rows(model))))
        return self._count("How many dashes are at the left?", lefts), top

    def _count(self, question: str, lines: range) -> int:
        """The first of `lines` that is on the glass, from how many of their dashes show."""
        return self._choose(question, {str(n): lines[-n] for n in range(1, len(lines) + 1)})

    def _choose(self, question: str, answers: Mapping[str, T]) -> T:
        return _choose(self._person, question, answers)


def _wired(model: Panel, whole: Panel, left: int, top: int) -> Panel:
    return replace(
        whole,
        width=model.width,
        height=model.height,
        icon_row=model.icon_row,
        first_seg=COLUMNS - left - model.width if whole.seg_reversed else left,
        first_com=(-top - glass_rows(model) if whole.com_reversed else top) % whole.height,
    )


def _ask(person: Person, question: str, read: Callable[[str], T], default: str | None = None) -> T:
    answer = person.ask(question, default)
    while True:
        try:
            return read(answer.strip())
        except (ArgumentError, ConfigError) as error:
            answer = person.ask(f"{printable(str(error))}\nAgain", default)


def _choose(
    person: Person, question: str, answers: Mapping[str, T], default: str | None = None
) -> T:
    def read(answer: str) -> T:
        if answer.lower() not in answers:
            raise ArgumentError(f"Answer with one of {', '.join(answers).upper()}.")
        return answers[answer.lower()]

    return _ask(person, question, read, default)


def _size(answer: str) -> tuple[int, int]:
    found = re.fullmatch(r"([0-9]{1,3})\s*(?:[x×*, ]|by)\s*([0-9]{1,3})", answer.lower())
    if not found or int(found[1]) not in _WIDTHS or int(found[2]) not in _HEIGHTS:
        raise ArgumentError(
            f"Answer like 128x64: {_WIDTHS[0]} to {_WIDTHS[-1]} across, "
            f"and {_HEIGHTS[0]} to {_HEIGHTS[-1]} down."
        )
    return int(found[1]), int(found[2])
