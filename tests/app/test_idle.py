import pytest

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


async def test_waking_leaves_a_level_that_the_program_set_while_dim():
    light, app = Light(), App(Probe(), dim_after=5)
    async with drive(app, backlight=light) as ui:
        await ui.wait(6)
        app.display.backlight = 0.6
        await ui.press("ok")
        assert light.levels[-1] == 0.6


async def test_an_oled_is_dimmed_by_its_contrast():
    probe = Probe()
    app = App(probe, dim_after=5, dim_level=0.25, home_after=8)
    async with drive(app, panel="ssd1306-128x64", contrast=200) as ui:
        await ui.wait(10)
        assert app.display.contrast == 50
        await ui.press("ok")
        assert (app.display.contrast, probe.keys) == (200, [])


async def test_the_screensaver_covers_everything_and_its_key_only_ends_it():
    probe = Probe("inner")
    app = App(Probe("home"), screensaver=Probe("clock"), screensaver_after=10)
    async with drive(app) as ui:
        app.push(probe)
        for _ in range(2):
            await ui.wait(10)
            assert (ui.text(), app.top.body.keys) == ("clock", [])
            await ui.press("hold:down")
            assert (ui.text(), probe.keys) == ("inner", [])
        await ui.wait(10)
        app.push(Probe("alarm"))
        await ui.wait(9)
        assert ui.text() == "alarm"


async def test_going_home_beneath_the_screensaver_leaves_it_on():
    app = App(Probe("home"), screensaver=Probe("clock"), screensaver_after=5, home_after=10)
    async with drive(app) as ui:
        app.push(Probe("inner"))
        await ui.wait(20)
        assert ui.text() == "clock"
        await ui.press("ok")
        assert ui.text() == "home"


async def test_the_times_can_be_read_and_assigned():
    app = App(Probe(), sleep_after=600)
    async with drive(app) as ui:
        app.sleep_after = 10
        await ui.wait(11)
        assert (app.sleep_after, app.dim_after, app.display.asleep) == (10, None, True)
        await ui.press("ok")
        app.sleep_after = None
        await ui.wait(1000)
        assert not app.display.asleep


@pytest.mark.parametrize("end", ["dismiss", "assign"])
async def test_a_screen_keeps_the_display_awake_and_the_count_starts_when_it_goes(end):
    job = Screen(Probe("job"), keep_awake=True)
    app = App(Probe("home"), sleep_after=10, screensaver=Probe("clock"), screensaver_after=10)
    async with drive(app) as ui:
        await ui.wait(20)
        app.push(job)
        await ui.wait(100)
        assert ui.text() == "job"
        job.dismiss() if end == "dismiss" else setattr(job, "keep_awake", False)
        await ui.wait(9)
        assert not app.display.asleep
        await ui.wait(2)
        assert app.display.asleep
