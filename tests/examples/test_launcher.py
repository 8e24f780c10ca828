import re

from monogfx.testing import drive
from tests.examples.controls import on_any_glass, with_any_controls, words


@on_any_glass
@with_any_controls
async def test_the_carousel_opens_an_app(example, panel, keys):
    async with drive(example("launcher").app, panel=panel) as ui:
        await ui.press(keys("next ok wait:2"))
        assert "Attic" in words(ui)


@on_any_glass
@with_any_controls
async def test_every_tool_of_the_grid_is_in_reach(example, panel, keys):
    module, opened = example("launcher"), []
    for tool in module.tools:
        tool.on_press = lambda tool=tool: opened.append(tool.label)
    async with drive(module.app, panel=panel) as ui:
        await ui.press("ok", *[keys("ok next")] * 8)
    assert sorted(opened) == sorted(tool.label for tool in module.tools)


async def test_the_arrows_move_through_the_grid_in_two_dimensions(example):
    async with drive(example("launcher").app) as ui:
        await ui.press("ok ok wait:90.6")
        assert words(ui) == "90 s"
        await ui.press("back right ok")
        assert "Torch on" in words(ui)
        await ui.press("wait:3 left down ok")
        assert "82" in words(ui)


@on_any_glass
@with_any_controls
async def test_only_the_pin_opens_the_lock(example, panel, keys):
    async with drive(example("launcher").app, panel=panel) as ui:
        await ui.press(keys("previous ok back hold:back ok back ok"), keys.pin("1233"))
        assert "Wrong PIN" in words(ui)
        await ui.wait(3)
        assert "Unlock" in words(ui)
        await ui.press("ok", keys.pin("1234"), keys("next ok"))
        assert "Timer" in words(ui)


async def test_it_locks_once_when_left_alone_and_then_goes_on_where_it_was(example):
    async with drive(example("launcher").app, reinit_every=0) as ui:
        await ui.press("ok wait:61")
        assert re.fullmatch(r"\d\d:\d\d", words(ui))
        await ui.press("ok wait:61 ok")
        assert "Locked" in words(ui)
        await ui.press("ok 1 2 3 4")
        assert "Timer" in words(ui)
        await ui.wait(61)
    assert ui.errors == []
