import os

import pytest

from monogfx import App
from monogfx.config.options import choose
from monogfx.session.session import Session
from monogfx.testing import drive
from monogfx.widgets import Column, Label, Menu, Readout, Widget
from tests.display.rig import Module

FAULTS = {
    "reset": lambda faults: faults.stray_reset(),
    "noise in RAM": lambda faults: faults.scramble_ram(),
    "a few bytes of RAM": lambda faults: faults.scramble_ram(20),
    "power cut": lambda faults: (faults.disconnect(power_lost=True), faults.reconnect()),
    **{
        name: lambda faults, name=name: faults.flip_register(name)
        for name in ("display_on", "all_on", "inverse", "start_line", "seg_reversed")
    },
}


@pytest.mark.parametrize("fault", FAULTS)
async def test_there_is_no_text_from_a_fault_until_it_is_repaired(fault):
    async with drive(App(Label("hello"))) as ui:
        FAULTS[fault](ui.emulator.faults)
        assert ui.text() == ""
        await ui.wait(8)
        assert ui.text() == "hello"


@pytest.mark.parametrize(
    "options", [{"rotation": 90, "mirror": True}, {"rotation": 180, "invert": True}], ids=str
)
async def test_a_turned_or_inverted_picture_is_no_fault(options):
    async with drive(App(Label("hello")), **options) as ui:
        assert ui.text() == "hello"


async def test_a_change_is_read_back_at_once_but_only_if_it_reached_the_glass():
    label = Label("one")
    async with drive(App(label)) as ui:
        label.text = "two"
        assert (ui.text(), ui.bitmap()) == ("two", ui.redrawn())
        ui.emulator.faults.disconnect()
        label.text = "three"
        assert ui.text() == ""


async def test_the_test_picture_hides_the_text():
    app = App(Label("hello"))
    async with drive(app) as ui:
        app.display.all_on = True
        assert ui.text() == ""


async def test_a_string_whose_repaint_was_missed_is_left_out():
    words = ["old"]

    class Forgetful(Widget):
        def draw(self, canvas):
            canvas.text((0, 0), words[0])

    async with drive(App(Column([Label("title"), Forgetful()]))) as ui:
        assert ui.text() == "title\nold"
        words[0] = "new"
        assert ui.text() == "title"


async def test_real_hardware_has_text_while_it_is_connected():
    class Bus:
        module = Module()
        traits, open, write, close = module.traits, module.open, module.write, module.close

    options = {"panel": Bus.module.panel, "config": os.devnull, "max_fps": 0}
    session = Session(choose(Bus(), options), options)
    session.draw_copy = lambda canvas: canvas.text((0, 0), "hello")
    async with session.running(None):
        with session.keys.sent_to(print, on_quit=print):
            session.display.attach(session.draw_copy)
            assert (session.emulator, session.text()) == (None, "hello")
            Bus.module.faults.disconnect()
            session.display.contrast = 9
            assert session.text() == ""


async def test_colour_codes_are_not_in_the_text():
    async with drive(App(Menu("", [Readout("ssh", "\x1b[1;32mactive\x1b[0m")]))) as ui:
        assert ui.text() == "ssh active"
