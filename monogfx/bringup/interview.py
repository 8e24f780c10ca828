"""Works out an unknown panel from what a person sees on it.

The controller is driven as if every SEG and COM pin had glass. The real glass is a window on
that whole picture, and the test pictures tell where the window is.
"""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import replace

from monogfx.bitmap import Bitmap
from monogfx.bringup import oleds, pictures
from monogfx.bringup.bench import Bench
from monogfx.bringup.drive import Appearance, DriveSearch, at_strength, strength
from monogfx.bringup.pictures import CELL, COLUMN_MARKS, ROW_MARKS
from monogfx.bringup.questions import Person, choose, confirm
from monogfx.errors import ArgumentError, DeviceError
from monogfx.geometry import Size
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.panel_keys import glass_rows
from monogfx.hal.tuning import placed, whole_glass

# A mark that has lost this many pixels may still be taken for whole.
_DOUBT = 2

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
_DIGIT = "Which digit is in the top row? Pass over one that is cut off"
_LETTER = "Which letter is furthest left? Pass over one that is cut off"
_TOP_DASHES = "How many dashes are at the top? Ignore any at the bottom"
_LEFT_DASHES = "How many dashes are at the left?"
_CARD = "Is there a thin frame along all four edges, and Hello in the middle?"


class _NoPictureError(DeviceError):
    """No drive within the panel's limits gives a picture."""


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
        if model.is_oled:
            model = oleds.identify(self._person, self._bench, model)
            return self._find_wiring(model, whole_glass(model))
        whole = self._find_scan(model)
        found = self._find_wiring(model, whole)
        if found.duty != whole.duty:
            self._person.say("It now scans only the rows that it has, so the contrast is new.")
            found = self._find_drive(found)
        question = "Are the driven pixels darker or lighter than the glass around them? (d/l)"
        self._bench.show(found, pictures.card(found.size))
        shades = {"d": False, "darker": False, "l": True, "lighter": True}
        negative = choose(self._person, question, shades)
        if negative == found.negative:
            return found
        return replace(found, negative=negative, background="", foreground="")

    def _find_scan(self, model: Panel) -> Panel:
        """A panel that shows clearly, and whose picture has the real glass somewhere in it."""
        whole = whole_glass(model)
        if whole.duty == model.duty:
            return self._find_drive(whole)
        # Scanning every COM pin takes a higher voltage, and most glass is on the first ones.
        wanted = strength(model)
        if model.first_com == 0:
            with contextlib.suppress(_NoPictureError):
                first_rows = self._find_drive(replace(model, width=whole.width, first_seg=0))
                if confirm(self._person, "Do the squares reach from the top edge to the bottom?"):
                    return first_rows
                wanted = strength(first_rows)
            self._person.say("The glass may be wired to other rows, so all of them are now driven.")
        return self._find_drive(at_strength(whole, wanted))

    def _find_drive(self, panel: Panel) -> Panel:
        answers = {str(number): seen for number, seen in enumerate(Appearance, 1)}
        search, last = DriveSearch(panel), None
        while True:
            shown = search.panel
            self._bench.show(shown, pictures.squares(panel.size))
            question = _CONTRAST if last is None else f"And now, at {shown.voltage():.1f} V? (1-4)"
            last = choose(self._person, question, answers)
            if last is Appearance.CLEAR:
                return shown
            if family_of(panel).sets_voltage and search.step(last):
                continue
            if last is Appearance.FAINT:
                self._person.say("That is as strong as this panel's max_voltage and supply allow.")
                return shown
            raise _NoPictureError(
                "no picture up to this panel's max_voltage; check power, backlight, A0, RST and "
                "chip select against docs/troubleshooting.md, and run `monogfx doctor`"
                if last is Appearance.NOTHING
                else "the picture is too strong at the lowest drive; see docs/troubleshooting.md"
            )

    def _find_wiring(self, model: Panel, whole: Panel) -> Panel:
        while True:
            whole = self._find_mirroring(whole, model.size)
            if found := _cut_down(model, whole, *self._find_window(whole, model)):
                self._bench.show(found, pictures.card(found.size))
                if confirm(self._person, _CARD):
                    return found
            self._person.say("Then once more. If it stays wrong, check the size, and the duty.")

    def _find_mirroring(self, whole: Panel, glass: Size) -> Panel:
        self._bench.show(whole, pictures.letters_f(whole.size, small=glass.height < 32))
        flips = {"1": (False, False), "2": (True, False), "3": (False, True), "4": (True, True)}
        across, down = choose(self._person, _MIRRORING, flips)
        segs, coms = (down, across) if whole.transposed else (across, down)
        return replace(
            whole, seg_reversed=whole.seg_reversed != segs, com_reversed=whole.com_reversed != coms
        )

    def _find_window(self, whole: Panel, model: Panel) -> tuple[int, int]:
        """The pixel of `whole` in the glass's top left corner: roughly by marks, then exactly."""
        size, rows = whole.size, glass_rows(model)
        tops, lefts = range(size.height - rows + 1), range(size.width - model.width + 1)
        # On some chips the glass may start at any row, and go on at the top of the picture.
        if size.height == family_of(whole).com_count and _cut_down(
            model, whole, 0, size.height - 1
        ):
            start = self._first_band(whole, pictures.numbered_rows, _DIGIT, ROW_MARKS, size.height)
            # Before the first band come the rows that were too few for a last one.
            unmarked = 0 if start else size.height % CELL
            tops = range(start - CELL + 1 - unmarked, start + _DOUBT + 1)
        elif len(tops) > CELL + _DOUBT:
            reach = len(tops) + 2 * CELL - 2
            start = self._first_band(whole, pictures.numbered_rows, _DIGIT, ROW_MARKS, reach)
            tops = _near(tops, start)
        if len(lefts) > CELL + _DOUBT:
            reach = len(lefts) + 2 * CELL - 2
            start = self._first_band(whole, pictures.lettered_columns, _LETTER, COLUMN_MARKS, reach)
            lefts = _near(lefts, start)
        columns = range(lefts[-1], lefts[0] + model.width)
        top = self._first_line(whole, pictures.dashes_on_rows, _TOP_DASHES, tops, columns)
        visible = range(top, top + rows)
        return self._first_line(
            whole, pictures.dashes_on_columns, _LEFT_DASHES, lefts, visible
        ), top

    def _first_band(
        self,
        whole: Panel,
        draw: Callable[[Size, Sequence[str]], Bitmap],
        question: str,
        marks: str,
        reach: int,
    ) -> int:
        """Where the first whole band on the glass starts, among the bands in `reach` pixels.

        Where there are more bands than marks, a second picture tells which round of them it is.
        """
        bands: Sequence[int] = range(reach // CELL)
        every = range(max(whole.size) // CELL)
        for run in (1, len(marks)):
            if len(bands) > 1:
                labels = [marks[band // run % len(marks)] for band in every]
                answers: dict[str, list[int]] = {}
                for band in bands:
                    answers.setdefault(labels[band].lower(), []).append(band)
                self._bench.show(whole, draw(whole.size, labels))
                bands = choose(self._person, question, answers)
        return CELL * bands[0]

    def _first_line(
        self,
        whole: Panel,
        draw: Callable[[Size, range, range], Bitmap],
        question: str,
        lines: range,
        room: range,
    ) -> int:
        """The first of `lines` that is on the glass, from how many of their dashes show."""
        while len(lines) > 1:
            # Where the `room` is too small for a dash on every line, it takes two pictures.
            step = -(-len(lines) // (len(room) // 2))
            shown = lines[::-step][::-1]
            self._bench.show(whole, draw(whole.size, shown, room))
            counts = {str(count): shown[-count] for count in range(1, len(shown) + 1)}
            first = choose(self._person, question, counts)
            lines = range(max(first - step + 1, lines[0]), first + 1)
        return lines[0]


def _near(places: range, band: int) -> range:
    """The places from which the band that starts at pixel `band` is the first whole one."""
    return places[max(band - CELL + 1, 0) : band + _DOUBT + 1]


def _cut_down(model: Panel, whole: Panel, left: int, top: int) -> Panel | None:
    """The panel whose glass has this corner, or None if the controller allows no such glass."""
    with contextlib.suppress(ArgumentError):
        found = placed(model, whole, left, top)
        if found.is_oled or family_of(found).duty_is_strapped:
            return found
        # Rows that are scanned in vain cost contrast. A duty of 0 is the least that fits.
        for duty in (model.duty, 0):
            with contextlib.suppress(ArgumentError):
                tight = replace(found, duty=duty)
                if tight.duty == found.duty:
                    return found
                return at_strength(tight, strength(found), model.bias)
    return None
