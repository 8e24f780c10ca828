import tomllib

import pytest

from monogfx import App
from monogfx.hal import Panel
from monogfx.widgets import DisplayMenu, Menu
from tests.app.probes import Light
from tests.widgets.menu_bench import lines, shown

FRAGILE = Panel(controller="ST7567", width=128, height=64, ratio=5.0, contrast=30, max_voltage=9.0)


def settings_of(app):
    display = app.display
    return display.contrast, display.backlight, display.invert, display.rotation


async def test_contrast_reaches_the_chip_at_each_step_and_stops_at_max_voltage():
    app = App(DisplayMenu())
    async with shown(app, glass={"panel": FRAGILE}) as ui:
        await ui.press("ok up")
        assert ui.emulator.chips[0].contrast == 31
        await ui.press("up " * 40, "ok")
        highest = ui.emulator.chips[0].contrast
    assert FRAGILE.voltage(highest) <= 9.0 < FRAGILE.voltage(highest + 1)


@pytest.mark.parametrize("leave", ["back", "hold:ok", "wait:31"])
@pytest.mark.parametrize("row", [0, 1, 3], ids=["contrast", "backlight", "rotation"])
async def test_a_cancelled_edit_puts_the_display_back(row, leave):
    app = App(DisplayMenu(), home_after=30)
    async with shown(app, glass={"backlight": Light(), "rotation": 180}) as ui:
        await ui.press("down " * row)
        before, picture = settings_of(app), ui.bitmap()
        await ui.press("ok down")
        assert settings_of(app) != before
        await ui.press(leave)
        assert (settings_of(app), ui.bitmap()) == (before, picture)


async def test_there_is_no_backlight_row_without_a_backlight():
    async with shown(DisplayMenu()) as ui:
        assert [line.split()[0] for line in lines(ui)] == [
            "Display",
            "Contrast",
            "Invert",
            "Rotation",
        ]


async def test_the_rows_follow_what_the_program_has_set():
    app = App(Menu("Home", [DisplayMenu()]))
    async with shown(app) as ui:
        app.display.contrast = 12
        await ui.press("ok")
        assert "Contrast 12" in lines(ui)


async def test_dimming_is_not_taken_for_the_users_level():
    light = Light()
    app = App(DisplayMenu(), dim_after=10, home_after=20)
    async with shown(app, glass={"backlight": light}) as ui:
        await ui.press("down ok down down wait:21")
        assert light.levels[-1] <= 0.1
        app.toast("Repainted while dim")
        await ui.press("wait:3 ok")
        assert (light.levels[-1], "Backlight 100%" in lines(ui)) == (1, True)


async def test_commits_are_applied_at_the_next_start_without_opening_the_menu(tmp_path):
    def make():
        return App(Menu("Home", [DisplayMenu()]), settings=tmp_path / "s.toml")

    async with shown(make(), glass={"backlight": Light(), "contrast": 20}) as ui:
        await ui.press("ok ok up ok down ok down ok down ok down ok up ok")
    async with shown(app := make(), glass={"backlight": Light()}):
        assert settings_of(app) == (21, 0.95, True, 90)


async def test_only_what_the_user_chose_is_saved(tmp_path):
    path = tmp_path / "s.toml"
    async with shown(DisplayMenu(save_as="lcd"), settings=path) as ui:
        await ui.press("down ok")
    assert [name for name in tomllib.loads(path.read_text()) if "lcd" in name] == ["lcd_invert"]


async def test_a_saved_contrast_above_max_voltage_never_reaches_the_chip(tmp_path):
    path = tmp_path / "s.toml"
    async with shown(DisplayMenu(), settings=path) as ui:
        await ui.press("ok", "up " * 63, "ok")
        assert ui.emulator.chips[0].contrast > FRAGILE.max_contrast
    async with shown(DisplayMenu(), settings=path, glass={"panel": FRAGILE}) as ui:
        assert ui.emulator.chips[0].contrast == 30


@pytest.mark.parametrize(
    "panel", ["st7567-128x64", "st7539-192x64", "st75320-jlx320240", "ssd1306-128x64"]
)
async def test_any_chips_contrast_takes_about_as_many_keys_and_never_goes_dark(panel):
    app = App(DisplayMenu())
    async with shown(app, glass={"panel": panel}) as ui:
        facts, levels = app.display.panel, set()
        await ui.press("ok")
        for key in ["up"] * 55 + ["down"] * 75:
            app.press(key)
            levels.add(app.display.contrast)
        await ui.press("ok")
        assert ui.emulator.chips[0].contrast == min(levels)
    assert max(levels) == facts.max_contrast
    assert min(levels) == (8 if facts.is_oled else facts.min_contrast)
    assert len(levels) >= 48


@pytest.mark.parametrize(("negative", "level"), [(True, 0.2), (False, 0)])
async def test_negative_glass_never_starts_unlit(tmp_path, negative, level):
    (path := tmp_path / "s.toml").write_text("display_backlight = 0\n")
    panel, light = Panel(controller="ST7567", width=128, height=64, negative=negative), Light()
    async with shown(DisplayMenu(), settings=path, glass={"panel": panel, "backlight": light}):
        pass
    assert level in light.levels[-2:]
    assert max(light.levels[-2:]) == level
