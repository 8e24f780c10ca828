import random

import pytest

from monogfx import App, icon
from monogfx.testing import drive
from monogfx.widgets import Button, Column, Grid, Label
from tests.widgets.looking import ALL_PANELS, holds, showing


def keypad(labels, pressed, **options):
    return Grid([Button(c, lambda c=c: pressed.append(c)) for c in labels], **options)


async def test_arrows_move_in_two_dimensions():
    pressed = []
    async with showing(keypad("123456789", pressed, columns=3)) as ui:
        await ui.press("down ok right ok down ok left ok up ok")
    assert pressed == list("45874")


@pytest.mark.parametrize("panel", ["st7567-128x64", "ea-dogm132", "cfao4265a-tfk"])
@pytest.mark.parametrize("key", ["up", "down", "left", "right", "cw", "ccw"])
async def test_one_key_reaches_every_cell_and_each_is_in_sight(panel, key):
    labels, pressed = "ABCDEFGHJKLMNPQRS", []
    async with showing(keypad(labels, pressed, columns=3), panel=panel) as ui:
        for _ in labels:
            await ui.press(key, "ok")
            assert pressed[-1] in ui.text()
    assert sorted(pressed) == list(labels)


async def test_down_goes_through_the_columns_and_then_leaves():
    pressed = []
    grid = keypad("12345", pressed, columns=3)
    grid.children[1].enabled = False
    async with showing(Column([grid, Button("End", lambda: pressed.append("E"))])) as ui:
        await ui.press("down ok " * 5)
    assert "".join(pressed) == "453E1"


async def test_a_grid_of_labels_scrolls_by_itself():
    async with showing(Grid([Label(f"n{n}") for n in range(30)], columns=3)) as ui:
        assert "n29" not in ui.text()
        await ui.press("down " * 10)
        assert "n29" in ui.text()


async def test_columns_follow_the_width_unless_given():
    async def top_line(panel):
        grid = Grid([Button(name, icon="home") for name in ("Music", "Files", "Clock")])
        async with showing(grid, panel=panel) as ui:
            return ui.text().splitlines()[0].split()

    assert await top_line("st7567-128x64") == ["Music", "Files", "Clock"]
    assert await top_line("cfao4265a-tfk") == ["Music"]


async def test_a_tile_has_the_large_icon():
    grid = Grid([Button("Go", icon="play"), Button("Home", icon="home")], columns=2)
    async with showing(grid) as ui:
        assert holds(ui, icon("home", size=14))


@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_a_launcher_names_the_focused_tile_on_any_glass(panel):
    names = ["Music", "Files", "Clock", "Alarm", "Power"]
    async with showing(Grid([Button(n, icon="bell") for n in names]), panel=panel) as ui:
        for name in names:
            assert name in ui.text()
            await ui.press("cw")


async def test_rows_are_filled_evenly():
    async with showing(Grid([Button(f"Key {n}") for n in range(4)])) as ui:
        assert ui.text().splitlines() == ["Key 0 Key 1", "Key 2 Key 3"]


@pytest.mark.parametrize("seed", range(9))
async def test_ok_presses_only_the_cell_that_was_shown_with_the_focus(seed):
    rng, pressed = random.Random(seed), []
    grid = keypad("ABCDEFGHJKLM", pressed, columns=3)
    cells, app = list(grid.children), App(grid)
    async with drive(app, panel=ALL_PANELS[seed % 3]) as ui:
        for _ in range(50):
            await ui.press(rng.choice(["up", "down", "left", "right", "cw", "ccw"]))
            # The focus may be out of sight while the keys scroll past disabled cells.
            seen = [c.label for c in grid.children if c.focused and c.label in ui.text()]
            cell = rng.choice(cells)
            match rng.randrange(4):
                case 0:
                    grid.children = rng.sample(cells, rng.randrange(len(cells)))
                case 1:
                    grid.columns = rng.choice([None, 1, 2, 3])
                case 2:
                    cell.visible = not cell.visible
                case 3:
                    cell.enabled = not cell.enabled
            app.press("ok")
            await ui.settle()
            assert pressed in ([], seen)
            pressed.clear()
        usable = [cell.label for cell in grid.children if cell.visible and cell.enabled]
        await ui.press(f"{rng.choice(['up', 'down', 'cw'])} ok " * 2 * len(cells))
        assert set(pressed) == set(usable)
    assert ui.errors == []
