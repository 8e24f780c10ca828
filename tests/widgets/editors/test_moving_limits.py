"""Options and limits that the program changes during an edit."""

import pytest

from monogfx import App
from monogfx.widgets import Choice, Column, Label, Menu, Number
from tests.widgets.editors.bench import listened
from tests.widgets.menu_bench import shown

everywhere = pytest.mark.parametrize(
    "place",
    [lambda row: row, lambda row: Column([Label("x"), row]), lambda row: Menu("", [row])],
    ids=["alone", "column", "menu"],
)


@everywhere
async def test_ok_first_shows_the_option_that_has_replaced_the_draft(place):
    row = Choice("Mode", ["a", "b"])
    app, (_, changes) = App(place(row)), listened(row)
    async with shown(app) as ui:
        await ui.press("ok cw")
        row.options = ["y", "z"]
        app.press("ok")
        await ui.settle()
        assert changes == []
        assert "Mode y" in ui.text()
        await ui.press("ok")
    assert changes == ["y"]


@everywhere
@pytest.mark.parametrize("keys", ["ok cw", "ok 6 0"], ids=["stepped", "typed"])
@pytest.mark.parametrize("digits", [False, True, "inline"])
async def test_ok_first_shows_what_a_lower_limit_has_made_of_the_draft(place, keys, digits):
    row = Number("Flow", 50, min=0, max=99, digits=digits)
    app, (_, changes) = App(place(row)), listened(row)
    async with shown(app) as ui:
        await ui.press(keys)
        row.max = 17
        app.press("ok")
        await ui.settle()
        assert changes == []
        assert "17" in ui.text().replace(" ", "")
        while not changes:
            await ui.press("ok")
    assert changes == [17]


async def test_a_higher_limit_can_be_reached_in_the_open_dialog():
    row = Number("Flow", 50, min=0, max=50, digits=True)
    async with shown([row]) as ui:
        await ui.press("ok")
        row.max = 99
        await ui.press("up ok ok")
    assert row.value == 60


async def test_a_reload_leaves_digits_that_are_on_their_way_past_a_limit():
    changes = []

    def rows():
        return [Number("Flow", 190, min=0, max=250, digits=True, on_change=changes.append)]

    async with shown(menu := Menu("", rows)) as ui:
        await ui.press("ok up")
        menu.reload()
        await ui.press("ok up ok ok")
    assert changes == [200]
