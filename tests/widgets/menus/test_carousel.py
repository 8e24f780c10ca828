"""A menu as a line of large icons."""

import pytest

from monogfx import ArgumentError, Bitmap, icon
from monogfx.widgets import Action, Button, Column, Heading, Menu, Number, Toggle
from monogfx.widgets.menus.entries import MadeRows
from tests.widgets.looking import ALL_PANELS, holds, showing
from tests.widgets.menu_bench import lines, shown

NAMES = ["music", "clock", "mail", "bell"]


def launcher(started=None, **options):
    rows = [Action(name, lambda name=name: started.append(name), icon=name) for name in NAMES]
    return Menu("Apps", rows, style="carousel", **options)


@pytest.mark.parametrize("panel", ALL_PANELS)
@pytest.mark.parametrize(("forth", "back"), [("down", "up"), ("right", "left"), ("cw", "ccw")])
async def test_any_pair_of_keys_reaches_every_item(panel, forth, back):
    started = []
    async with showing(launcher(started), panel=panel) as ui:
        await ui.press(f"{back} ok {forth} ok {forth} {forth} {forth} ok {back} ok")
        assert [name for name in NAMES if name in ui.text()] == ["mail"]
    assert started == ["music", "clock", "bell", "mail"]


@pytest.mark.parametrize("panel", ["ea-dogm132", "cfao4265a-tfk", "ssd1306-64x48"])
async def test_the_focused_icon_is_large_and_its_neighbours_are_in_sight(panel):
    async with showing(launcher(), panel=panel) as ui:
        await ui.press("right")
        assert holds(ui, icon("clock", 14).inverted())
        assert holds(ui, icon("music"))
        assert holds(ui, icon("mail"))


@pytest.mark.parametrize("wrap", [False, True])
async def test_with_wrap_the_last_item_is_the_neighbour_of_the_first(wrap):
    menu = launcher(wrap=wrap)
    async with showing(menu) as ui:
        assert holds(ui, icon("bell", 14)) == wrap
        await ui.press("left")
        assert menu.index == (3 if wrap else 0)


async def test_values_are_edited_in_the_caption_and_keep_the_arrow_keys_meanwhile():
    number, toggle = Number("Level", 5, icon="sun"), Toggle("Lamp")
    async with shown(Menu("", [number, toggle], style="carousel")) as ui:
        await ui.press("ok right right")
        assert lines(ui) == ["Level 7"]
        await ui.press("ok right ok")
    assert (number.value, toggle.value) == (7, True)


async def test_the_focus_passes_over_any_number_of_rows_that_cannot_take_it():
    between = [Heading("H"), *(Action("Off", enabled=False) for _ in range(70))]
    menu = Menu("Apps", [Action("A"), *between, Action("B")], style="carousel")
    async with shown(menu) as ui:
        await ui.press("right")
        assert lines(ui) == ["Apps", "B"]
        assert holds(ui, icon("lock", 14))


async def test_a_picture_of_the_program_keeps_its_size():
    art = Bitmap.from_text("####.# #....# #.##.# ######")
    async with shown(Menu("", [Action("A"), Action("B", icon=art)], style="carousel")) as ui:
        assert holds(ui, art)


async def test_a_lazy_sequence_is_asked_only_for_the_neighbours():
    asked = set()
    rows = MadeRows(range(100_000), lambda number: asked.add(number) or Action(str(number)))
    async with shown(Menu("", rows, style="carousel", wrap=True)) as ui:
        await ui.press("left")
        assert lines(ui) == ["99999"]
        assert len(asked) < 30


async def test_the_style_can_change_and_the_focus_stays_and_goes_on_to_other_widgets():
    menu, button = launcher(), Button("More")
    async with shown(Column([menu, button])) as ui:
        await ui.press("right right")
        menu.style = "list"
        await ui.settle()
        assert menu.index == 2
        assert "mail" in ui.text()
        menu.style = "carousel"
        await ui.press("cw cw")
        assert button.focused


def test_an_unknown_style_is_refused():
    with pytest.raises(ArgumentError, match="'list' or 'carousel', not 'wheel'"):
        Menu("", style="wheel")
