"""Where the parts of a row stand, read from the glass."""

import numpy as np
import pytest

from monogfx import Bitmap, icon, load_font
from monogfx.widgets import Action, Choice, Item, Menu, Number, Readout, Toggle
from monogfx.widgets.menus.entries import MadeRows
from tests.widgets.looking import ALL_PANELS, holds, showing
from tests.widgets.menu_bench import lines, selected_rows


def places(ui, bitmap):
    """The corner of each place where the bitmap's ink is on the glass, from the top."""
    wanted = bitmap.to_array()
    ys, xs = np.nonzero(wanted)
    wanted = wanted[ys.min() : ys.max() + 1, xs.min() : xs.max() + 1]
    windows = np.lib.stride_tricks.sliding_window_view(ui.bitmap().to_array(), wanted.shape)
    return [(int(x), int(y)) for y, x in np.argwhere((windows == wanted).all(axis=(2, 3)))]


def label_starts(ui, menu):
    return [x for x, _ in places(ui, menu.theme.font().render("Hk").bitmap)]


def frame(width, height):
    pixels = np.ones((height, width), bool)
    pixels[1:-1, 1:-1] = False
    return Bitmap.from_array(pixels)


@pytest.mark.parametrize("panel", ["st7567-128x64", "st75256-jlx256128", "st75320-jlx320240"])
@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize(
    "options",
    [{"icon": "bell"}, {"icon": "battery-2"}, {"icon": frame(20, 9)}, {"enabled": False}],
)
async def test_labels_line_up_whatever_one_row_has_before_it(options, lazy, panel):
    rows = [Action("First"), Action("Hk"), Action("Hk", **options), Toggle("Hk")]
    menu = Menu("", MadeRows(rows, lambda row: row) if lazy else rows)
    async with showing(menu, panel=panel) as ui:
        starts = label_starts(ui, menu)
        assert starts == [starts[0]] * 3


async def test_labels_make_room_for_an_icon_that_is_assigned_later():
    menu = Menu("", [Action("First"), Action("Hk"), Action("Hk")])
    async with showing(menu) as ui:
        assert label_starts(ui, menu) == [4, 4]
        menu.items[1].icon = "bell"
        await ui.settle()
        assert label_starts(ui, menu) == [17, 17]


@pytest.mark.parametrize("panel", ["st7567-128x64", "ea-dogm132"])
@pytest.mark.parametrize("height", [10, 15, 16, 17, 22])
async def test_a_tall_icon_is_whole(height, panel):
    art = frame(12, height)
    async with showing(Menu("", [Action("A", icon=art)]), panel=panel) as ui:
        assert holds(ui, art.inverted())
        assert len(selected_rows(ui)) >= height - 2


async def test_an_icon_that_is_higher_than_the_glass_is_made_smaller():
    solid = Bitmap(48, 48).inverted()
    async with showing(Menu("", [Item("A", icon=solid, enabled=True)]), panel="ea-dogm132") as ui:
        assert not ui.bitmap().to_array()[:, 2:34].any()
        assert ui.bitmap()[35, 0]


async def test_icons_grow_with_the_type():
    menu = Menu("", [Action("A"), Action("B", icon="home")])
    async with showing(menu, panel="st75320-jlx320240") as ui:
        assert holds(ui, icon("home", 14))


async def test_a_rule_parts_a_value_on_its_own_line_from_the_next_label():
    menu = Menu("", [Action("First"), Choice("Hk", ["HHHHHH"]), Action("Hk")])
    async with showing(menu, panel="cfao4265a-tfk") as ui:
        font = menu.theme.font()
        (_, label), (_, next_label) = places(ui, font.render("Hk").bitmap)
        [(_, value)] = places(ui, font.render("HHHHHH").bitmap)
        assert value - label < next_label - value
        between = ui.bitmap().to_array()[value + font.cap_height : next_label].sum(axis=1)
        assert sorted(between)[-2:] == [0, 20]


@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_only_the_digit_under_edit_is_inverted_and_it_touches_no_neighbour(panel):
    row = Number("V", 47.5, min=0, max=99, step=0.1, digits="inline")
    async with showing(Menu("", [row]), panel=panel) as ui:
        await ui.press("ok right")
        font = row.theme.font()
        four, five = (places(ui, font.render(digit).bitmap) for digit in "45")
        assert len(four) == len(five) == 1
        assert not holds(ui, font.render("7").bitmap)
        assert "47.5" in ui.text()
        (x, y), glass = four[0], ui.bitmap().to_array()
        columns = glass[y : y + font.cap_height, x : five[0][0]]
        solid = np.flatnonzero(columns.all(axis=0))
        gaps = np.flatnonzero(~columns.any(axis=0))
        assert solid[-1] + 1 in gaps
        assert gaps[0] + 1 < solid[-1]
        assert (solid[solid > gaps[0]][0] - 1) in gaps


async def test_a_row_of_the_programs_own_has_its_height_its_keys_and_the_selection():
    class Stars(Item):
        count = 1

        def measure(self, room):
            return room._replace(height=24)

        def draw(self, canvas):
            super().draw(canvas)
            canvas.text((60, 1), "*" * self.count, font=load_font("bold"))

        def on_key(self, event):
            self.count += event.change
            return bool(event.change)

    async with showing(Menu("", [Stars("Rating"), Readout("Next", 1)])) as ui:
        await ui.press("right right")
        assert lines(ui) == ["Rating ***", "Next 1"]
        assert selected_rows(ui) == set(range(24))
