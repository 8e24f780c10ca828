"""Only the user or the program replaces a saved value, and what they set is saved in time."""

import os
import tomllib
from types import SimpleNamespace

import pytest

from monogfx import App, ConfigError
from monogfx.testing import drive
from monogfx.widgets import Choice, DisplayMenu, Menu, Number, Submenu, TextField, Time, Toggle


@pytest.fixture
def path(tmp_path):
    return tmp_path / "settings.toml"


@pytest.fixture
def writes(monkeypatch):
    made, replace = [], os.replace
    monkeypatch.setattr(os, "replace", lambda *names: made.append(1) or replace(*names))
    return made


def saved(path):
    return {name: v for name, v in tomllib.loads(path.read_text()).items() if name != "format"}


async def test_a_saved_choice_waits_for_its_option_each_time_that_it_goes(path):
    path.write_text('out = "usb"')
    row = Choice("Output", ["none"], save_as="out")
    async with drive(App(row, settings=path)) as ui:
        for options, value in [(["hdmi"], "hdmi"), (["hdmi", "usb"], "usb")] * 2 + [(["a"], "a")]:
            row.options = options
            assert row.value == value
            await ui.wait(100)
    assert saved(path) == {"out": "usb"}


async def test_a_saved_number_waits_for_its_limits(path):
    path.write_text("heat = 250")
    row = Number("Heat", 20, max=100, save_as="heat")
    async with drive(App(row, settings=path)):
        row.max = 300
        assert row.value == 250
        row.max = 200
        assert row.value == 200
    assert saved(path) == {"heat": 250}


@pytest.mark.parametrize("who", ["user", "program"])
async def test_a_value_that_is_set_replaces_the_one_that_waits(path, who):
    path.write_text('out = "usb"')
    row = Choice("Output", ["hdmi"], save_as="out")
    async with drive(App(row, settings=path)) as ui:
        await ui.press("ok ok") if who == "user" else setattr(row, "value", "hdmi")
        row.options = ["hdmi", "usb"]
    assert (row.value, saved(path)) == ("hdmi", {"out": "hdmi"})


async def test_a_value_that_changes_all_the_time_is_written_about_once_a_minute(path, writes):
    row = Number("Hours", 0, save_as="hours")
    async with drive(App(row, settings=path), reinit_every=0) as ui:
        for second in range(1, 301):
            row.value = second
            await ui.wait(1)
            assert second - (saved(path)["hours"] if writes else 0) < 60
        assert 5 <= len(writes) <= 6
    assert saved(path) == {"hours": 300}


async def test_nothing_is_written_for_a_value_that_is_as_it_was(path, writes):
    path.write_text("a = 5")
    first, second = Number("A", save_as="a"), Number("B", 1, save_as="b")
    async with drive(App(Menu("", [first, second]), settings=path)) as ui:
        first.value, first.value, second.value = 6, 5, 1
        await ui.wait(120)
    assert writes == []


async def test_a_live_edit_is_written_once_at_its_end(path, writes):
    async with drive(App(Number("Z", live=True, save_as="z"), settings=path)) as ui:
        await ui.press("ok cw cw cw back")
        assert (saved(path), writes) == ({"z": 3}, [1])


async def test_a_row_made_anew_has_the_value_that_is_yet_to_be_written(path):
    made = []
    menu = Menu("", lambda: [made.append(Number("N", save_as="n")) or made[-1]])
    async with drive(App(menu, settings=path)) as ui:
        made[0].value = 7
        menu.reload()
        await ui.settle()
        assert made[1].value == 7


async def test_a_restored_value_reaches_what_the_row_is_bound_to(path):
    path.write_text("fan = 40")
    machine = SimpleNamespace(fan=0)
    async with drive(App(Number("Fan", bind=(machine, "fan"), save_as="fan"), settings=path)) as ui:
        assert machine.fan == 40
        machine.fan = 50
        await ui.wait(60)
        assert saved(path) == {"fan": 50}


async def test_save_writes_now_and_a_failure_is_raised_and_tried_again(path, monkeypatch):
    def refuse(*names):
        raise OSError(28, "No space left on device")

    row = Number("N", save_as="n")
    app = App(row, settings=path)
    async with drive(app) as ui:
        row.value = 1
        await app.save()
        assert saved(path) == {"n": 1}
        row.value = 2
        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", refuse)
            with pytest.raises(ConfigError, match="No space"):
                await app.save()
            await ui.wait(200)
        await ui.wait(60)
        assert saved(path) == {"n": 2}


@pytest.mark.parametrize("awaited", [False, True])
async def test_a_reset_brings_the_defaults_back_and_keeps_other_apps_values(path, awaited):
    path.write_text("n = 9\nlate = true\ndisplay_invert = true\nother = 1")
    told, late = [], Toggle("Late", save_as="late")
    row = Number("N", 5, save_as="n", on_change=told.append)
    app = App(Menu("", [Submenu("More", lambda: late), row, DisplayMenu()]), settings=path)
    async with drive(app) as ui:
        assert app.display.invert
        reset = app.reset_settings()
        await (reset if awaited else ui.settle())
        assert (row.value, told, app.display.invert) == (5, [], False)
        assert saved(path) == {"late": True, "other": 1}
        await ui.press("ok")
        assert (late.value, saved(path)) == (False, {"other": 1})


async def test_save_reads_a_bound_row_that_is_not_on_show(path):
    machine = SimpleNamespace(fan=5)
    row = Number("Fan", bind=(machine, "fan"), save_as="fan")
    app = App(Menu("", [Submenu("More", Menu("", [row]))]), settings=path)
    async with drive(app):
        machine.fan = 9
        await app.save()
        assert saved(path) == {"fan": 9}
        machine.fan = 0
    assert saved(path) == {"fan": 9}


async def test_save_does_not_disturb_the_edit_of_a_bound_row(path):
    machine = SimpleNamespace(fan=5)
    app = App(Number("Fan", bind=(machine, "fan"), save_as="fan"), settings=path)
    async with drive(app) as ui:
        await ui.press("ok up")
        machine.fan = 9
        await app.save()
        assert not path.exists()
        await ui.press("ok")
    assert saved(path) == {"fan": 6}


TYPED = {
    Toggle: {"True# on": "True"},
    Time: {"7 pm": "19:00:00", "12am": "00:00:00", "1730": "17:30:00"},
    lambda label, **more: Number(label, step=0.5, unit="°C", **more): {
        "21,5 °C": "21.5",
        "21°C": "21.0",
        "21.": "21.0",
        "21,5#warm": "21.5",
        "\N{EN DASH}2.5": "-2.5",
        "+1_000": "1000.0",
        '"1_000"': "1000.0",
        "70 °F": "0.0",
    },
    TextField: {
        "+4930123": "+4930123",
        "0x1F": "0x1F",
        "12_34": "12_34",
        "true": "true",
        "2024-12-24": "2024-12-24",
        "“Room #1” # upstairs": "Room #1",
        "“Bob’s”": "Bob’s",
        "0042#": "0042#",
    },
}


@pytest.mark.parametrize(
    ("kind", "typed", "value"), [(kind, *pair) for kind in TYPED for pair in TYPED[kind].items()]
)
async def test_a_typed_value_means_the_same_before_and_after_a_save(path, kind, typed, value):
    path.write_text(f"x = {typed}\n", "utf-8")
    for _ in range(2):
        row = kind("X", save_as="x")
        async with drive(App(Menu("", [Toggle("", save_as="other"), row]), settings=path)) as ui:
            await ui.press("ok")
        assert str(row.value) == value
