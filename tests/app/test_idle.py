from monogfx import App, Key
from monogfx.testing import drive
from monogfx.widgets import Menu, Number, Screen
from tests.app.probes import Light, Probe


async def test_the_display_goes_home_then_dims_then_sleeps():
    light = Light()
    app = App(Probe("home"), home_after=10, dim_after=20, dim_level=0.25, sleep_after=30)
    async with drive(app, backlight=light) as ui:
        app.push(Probe("inner"))
        await ui.wait(9)
        await ui.press("down")
        await ui.wait(9)
        assert ui.text() == "inner"
        await ui.wait(1)
        assert (ui.text(), light.levels[-1]) == ("home", 1)
        await ui.wait(10)
        assert light.levels[-1] == 0.25
        await ui.wait(10)
        assert light.levels[-1] == 0
        assert "#" not in ui.glass()


async def test_the_waking_key_does_nothing_else_even_while_it_repeats():
    light, probe = Light(), Probe()
    async with drive(App(probe, dim_after=5, sleep_after=10), backlight=light) as ui:
        awake = ui.bitmap()
        for seconds in (5, 3600):
            await ui.wait(seconds)
            await ui.press("hold:down")
            assert (probe.keys, ui.bitmap(), light.levels[-1]) == ([], awake, 1)
        await ui.press("down")
        assert probe.keys == [Key.DOWN]


async def test_without_a_backlight_dimming_costs_no_key():
    probe = Probe()
    async with drive(App(probe, dim_after=5)) as ui:
        await ui.wait(10)
        await ui.press("up")
        assert probe.keys == [Key.UP]


async def test_the_timeout_cancels_an_edit_on_the_home_screen():
    previews, commits = [], []
    volume = Number("Volume", 5, on_preview=previews.append, on_change=commits.append)
    async with drive(App(Menu("Home", [volume]), home_after=10)) as ui:
        before = ui.bitmap()
        await ui.press("ok", "up")
        await ui.wait(10)
        assert (volume.value, previews, commits) == (5, [6, 5], [])
        assert ui.bitmap() == before


async def test_a_screen_that_is_kept_open_outlasts_the_timeout():
    app = App(Probe("home"), home_after=10)
    async with drive(app) as ui:
        app.push(Screen(Probe("kept"), keep_open=True))
        app.push(Probe("above"))
        await ui.wait(60)
        assert ui.text() == "kept"


async def test_the_program_can_wake_the_display():
    app = App(Probe(), sleep_after=10)
    async with drive(app) as ui:
        await ui.wait(60)
        app.wake()
        await ui.wait(9)
        assert "#" in ui.glass()
        await ui.wait(1)
        assert "#" not in ui.glass()
