from dataclasses import replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from monogfx.bringup.bench import Bench
from monogfx.bringup.interview import Interview, ask_model
from monogfx.errors import DeviceError
from monogfx.hal.bus import Traits
from monogfx.hal.emulator import Emulator
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel, presets
from tests.bringup.observer import Observer, rms

WIRING = (
    *("controller", "width", "height", "duty", "first_seg", "seg_reversed", "first_com"),
    *("com_reversed", "icon_row", "negative"),
)


def wiring(panel):
    return {key: getattr(panel, key) for key in WIRING}


def interview(emulator, person, known=None):
    model = ask_model(person, known)
    with Bench(emulator).opened() as bench:
        return Interview(person, bench).run(model)


@pytest.mark.parametrize("name", list(presets())[:24])
def test_setup_finds_the_wiring_and_drive_of_every_preset(name):
    emulator = Emulator(name)
    person = Observer(emulator)
    found = interview(emulator, person)
    assert wiring(found) == wiring(emulator.panel)
    assert rms(found.voltage(), found.duty, found.bias) == pytest.approx(person.clear_at, rel=0.03)
    assert person.highest_voltage <= 11
    assert len(person.questions) <= 15
    assert emulator.violations == []


@st.composite
def modules(draw):
    duty = draw(st.sampled_from([65, 55, 53, 49, 33]))
    width, height = draw(st.integers(42, 132)), draw(st.integers(32, duty))
    return Panel(
        controller="ST7565R",
        width=width,
        height=height,
        duty=duty,
        icon_row=height == duty,
        first_seg=draw(st.integers(0, 132 - width)),
        first_com=draw(st.integers(0, duty - 2)),
        seg_reversed=draw(st.booleans()),
        com_reversed=draw(st.booleans()),
    )


class WithDatasheet(Observer):
    def ask(self, question, default):
        duty = str(self._emulator.panel.duty)
        return super().ask(question, duty if "Which duty" in question else default)


@settings(max_examples=60)
@given(modules())
@example(Panel(controller="ST7565R", width=115, height=32, first_seg=17))
def test_setup_finds_wiring_that_no_preset_has(panel):
    emulator = Emulator(panel)
    assert wiring(interview(emulator, WithDatasheet(emulator))) == wiring(panel)


def test_a_board_without_a_reset_pin_is_brought_up_too():
    emulator = Emulator("topway-lm6059", traits=Traits(has_reset=False, blocking=False))
    assert wiring(interview(emulator, Observer(emulator))) == wiring(emulator.panel)


@pytest.mark.parametrize("limit", [6.0, 9.0, 11.0])
def test_glass_that_never_shows_is_taken_to_max_voltage_and_no_further(limit):
    known = replace(load_panel("st7565-128x64"), max_voltage=limit)
    emulator = Emulator(known)
    person = Observer(emulator, clear_at=99)
    with pytest.raises(DeviceError, match="no picture up to this panel's max_voltage; check power"):
        interview(emulator, person, known)
    assert limit - 0.1 < person.highest_voltage <= limit
    assert emulator.chips[0].power_save


def test_weak_glass_is_never_driven_much_harder_than_at_the_start():
    emulator = Emulator("jlx12864")
    person = Observer(emulator)
    interview(emulator, person)
    assert person.highest_voltage < 8


def test_slips_and_nonsense_only_cost_another_question():
    class Careless(Observer):
        def ask(self, question, default):
            if "Again" in question:
                return super().ask(self.questions[-1], default)
            answer = super().ask(question, default)
            first_time = self.questions.count(question) == 1
            if first_time and "at the left" in question:
                return "3"
            return "\x1b[2J?" if first_time and "at the" not in question else f" {answer.upper()} "

    emulator = Emulator("ea-dogm128")
    person = Careless(emulator)
    assert wiring(interview(emulator, person)) == wiring(emulator.panel)
    assert any("once more" in text for text in person.told)
