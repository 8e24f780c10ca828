from dataclasses import replace

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from monogfx.bringup.bench import Bench
from monogfx.bringup.interview import Interview
from monogfx.bringup.questions import ask_model
from monogfx.errors import DeviceError
from monogfx.hal.bus import Traits
from monogfx.hal.emulator import Emulator
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel, presets
from tests.bringup.observer import Observer, rms

WIRING = (
    *("controller", "width", "height", "duty", "first_seg", "seg_reversed", "first_com"),
    *("com_reversed", "com_interleaved", "icon_row", "negative"),
)


def wiring(panel):
    return {key: getattr(panel, key) for key in WIRING}


def interview(emulator, person, known=None):
    model = ask_model(person, known)
    with Bench(emulator).opened() as bench:
        return Interview(person, bench).run(model)


@pytest.mark.parametrize("name", presets())
def test_setup_finds_the_wiring_and_drive_of_every_preset(name):
    emulator = Emulator(name)
    person = Observer(emulator)
    found = interview(emulator, person)
    assert wiring(found) | {"duty": 0} == wiring(emulator.panel) | {"duty": 0}
    assert found.duty <= emulator.panel.duty
    if not found.is_oled:
        drive = rms(found.voltage(), found.duty, found.bias)
        assert drive == pytest.approx(person.clear_at, rel=0.03)
        assert person.highest_voltage <= found.max_voltage
    assert len(person.questions) <= 17
    assert emulator.violations == []


@pytest.mark.parametrize("has_reset", [True, False])
@pytest.mark.parametrize("sold_as", ["SSD1306", "ssd1309", "SH1106G"])
@pytest.mark.parametrize("name", ["ssd1306-128x64", "sh1106-128x64"])
def test_an_ssd1306_and_an_sh1106_are_told_apart_whatever_the_seller_said(name, sold_as, has_reset):
    emulator = Emulator(name, traits=Traits(has_reset=has_reset, blocking=False))
    person = Observer(emulator, sold_as=sold_as)
    assert wiring(interview(emulator, person)) == wiring(emulator.panel)
    corrected = any(f"has an {emulator.panel.controller}, not" in text for text in person.told)
    assert corrected == (sold_as.upper()[:6] != name.upper()[:6] or sold_as == "ssd1309")


def test_an_ssd1309_that_is_sold_as_an_sh1106_is_found_out():
    emulator = Emulator("ssd1309-128x64")
    found = interview(emulator, Observer(emulator, sold_as="SH1106"))
    assert wiring(found) == wiring(emulator.panel)


@pytest.mark.parametrize(("height", "interleaved"), [(32, True), (64, False)])
def test_an_oled_whose_rows_are_wired_the_unusual_way_is_found_out(height, interleaved):
    panel = Panel(controller="SSD1306", width=128, height=height, com_interleaved=interleaved)
    emulator = Emulator(panel)
    assert wiring(interview(emulator, Observer(emulator))) == wiring(panel)


def test_an_oled_that_stays_dark_is_tried_as_each_look_alike_and_then_explained():
    person = Observer(Emulator("ssd1306-128x64"))
    with pytest.raises(DeviceError, match="the OLED stays dark; check power"):
        interview(Emulator("ssd1306-128x64"), person)
    assert sum("light up" in question for question in person.questions) == 3


@st.composite
def larger_modules(draw):
    controller, columns, lines, step = draw(
        st.sampled_from(
            [
                ("ST7525", 192, 64, 1),
                ("ST7571", 128, 128, 1),
                ("ST75256", 256, 162, 1),
                ("ST75320", 320, 240, 4),
                ("SH1107", 128, 128, 1),
            ]
        )
    )
    width, height = draw(st.integers(42, columns)), draw(st.integers(16, lines)) // step * step
    corner = draw(st.integers(0, columns - width)), draw(st.integers(0, lines - height))
    first_seg, first_com = corner[::-1] if controller == "SH1107" else corner
    # Glass with few rows has too low a voltage limit for a scan of all COM pins.
    if controller != "SH1107" and height < lines // 2:
        first_com = 0
    return Panel(
        controller=controller,
        width=width,
        height=height,
        first_seg=first_seg,
        first_com=first_com // step * step,
        seg_reversed=draw(st.booleans()),
        com_reversed=draw(st.booleans()),
    )


@settings(max_examples=12)
@given(larger_modules())
@example(Panel(controller="ST75320", width=42, height=16, first_seg=270))
@example(Panel(controller="ST75256", width=256, height=32))
def test_setup_finds_any_window_on_the_larger_chips(panel):
    emulator = Emulator(panel)
    found = interview(emulator, Observer(emulator))
    assert wiring(found) | {"duty": 0} == wiring(panel) | {"duty": 0}


@st.composite
def modules(draw):
    duty = draw(st.sampled_from([65, 55, 53, 49, 33]))
    width, height = draw(st.integers(42, 132)), draw(st.integers(16, duty))
    return Panel(
        controller="ST7565R",
        width=width,
        height=height,
        duty=duty,
        icon_row=height == duty,
        first_seg=draw(st.integers(0, 132 - width)),
        first_com=draw(st.integers(0, duty - 2 if height >= 32 else duty - 1 - height)),
        seg_reversed=draw(st.booleans()),
        com_reversed=draw(st.booleans()),
    )


class WithDatasheet(Observer):
    def ask(self, question, default):
        duty = str(self._emulator.panel.duty)
        return super().ask(question, duty if "Which duty" in question else default)


@settings(max_examples=50)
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
