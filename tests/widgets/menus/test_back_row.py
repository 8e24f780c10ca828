"""The row that leaves a menu."""

import pytest

from monogfx import App
from monogfx.widgets import Action, FilePicker, Heading, Label, Menu, Screen, Submenu
from monogfx.widgets.menus.entries import MadeRows
from tests.widgets.menu_bench import GLASSES, glass_id, lines, numbered, shown


def lazy(count):
    return MadeRows(range(count), lambda number: Action(f"Row {number}"))


@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
@pytest.mark.parametrize("make", [numbered, lazy])
async def test_a_knob_leaves_by_it_and_comes_back_to_the_first_item(make, glass):
    inner = Menu("Sub", make(20), back_row=True)
    app = App(Menu("Home", [inner]))
    async with shown(app, glass=glass) as ui:
        await ui.press("ok")
        assert "Back" in ui.text()
        assert inner.index == 0
        first = ui.glass()
        await ui.press("ccw")
        assert inner.index is None
        assert inner.current is None
        await ui.press("ok")
        assert app.top.body is not inner
        await ui.press("ok")
        assert ui.glass() == first


@pytest.mark.parametrize("make", [numbered, lazy])
async def test_it_is_no_item_and_moves_no_index(make):
    inner = Menu("Sub", make(20), back_row=True)
    inner.index = 7
    async with shown([inner]) as ui:
        await ui.press("ok")
        assert (inner.index, inner.current.label, len(inner.items)) == (7, "Row 7", 20)
        inner.index = -1
        await ui.press("up")
        assert (inner.index, inner.current.label) == (18, "Row 18")


async def test_the_home_screen_has_none_but_passes_it_on_to_its_submenus():
    deep = Menu("Deep", numbered(1))
    rows = [Menu("A", [Submenu("B", lambda: deep)]), Menu("C", numbered(1), back_row=False)]
    async with shown(Menu("Home", rows, back_row=True)) as ui:
        assert lines(ui) == ["Home", "A", "C"]
        await ui.press("ok ok")
        assert lines(ui) == ["Deep", "Back", "Row 0"]
        await ui.press("up ok up ok down ok")
        assert lines(ui) == ["C", "Row 0"]


async def test_a_modal_screen_has_one_only_if_it_binds_the_back_key():
    calls = []
    app = App(Label("Home"))
    async with shown(app) as ui:
        app.push(Screen(Menu("", numbered(1), back_row=True), modal=True))
        await ui.settle()
        assert lines(ui) == ["Row 0"]
        keys = {"back": lambda: calls.append("back")}
        bound = Screen(Menu("", numbered(1), back_row=True), modal=True, keys=keys)
        app.push(bound)
        await ui.settle()
        await ui.press("up ok")
        assert calls == ["back"]
        assert app.top is bound


async def test_in_a_file_picker_it_goes_up_one_folder(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder" / "song").touch()
    async with shown(Menu("Home", [FilePicker("Files", tmp_path, print)], back_row=True)) as ui:
        await ui.press("ok ok")
        assert lines(ui) == ["folder", "Back", "song"]
        await ui.press("up ok")
        assert lines(ui) == ["Files", "Back", "folder"]
        await ui.press("up ok")
        assert lines(ui)[0] == "Home"


@pytest.mark.parametrize("rows", [[], [Heading("Only")], [Action("Off", enabled=False)]])
async def test_a_menu_with_nothing_to_focus_can_be_left(rows):
    async with shown([Menu("Sub", rows, back_row=True)]) as ui:
        await ui.press("ok")
        assert "Back" in ui.text()
        await ui.press("ok")
        assert lines(ui) == ["Test", "Sub"]


@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
async def test_a_menu_that_failed_to_fill_offers_retry_and_back(glass):
    tries = []

    def fail():
        tries.append(1)
        raise OSError("Gone")

    inner = Menu("Sub", fail, back_row=True)
    app = App(Menu("", [inner]))
    async with shown(app, glass=glass, errors=1) as ui:
        await ui.press("ok ok cw")
        assert len(tries) == 2
        assert "Back" in ui.text()
        await ui.press("ok")
        assert app.top.body is not inner


async def test_it_is_translated_and_can_be_turned_on_while_the_menu_is_open():
    inner = Menu("Sub", numbered(2))
    async with shown([inner], language="de") as ui:
        await ui.press("ok down")
        inner.back_row = True
        await ui.settle()
        assert lines(ui) == ["Sub", "Zurück", "Row 0", "Row 1"]
        assert inner.index == 1
