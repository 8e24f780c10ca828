import sys

import anyio
import pytest

from monogfx import App
from monogfx.app.lifetime import Lifetime
from monogfx.cli.loading import MODULE_NAME, load_app
from monogfx.cli.reload.place import note_place, return_to
from monogfx.testing import drive
from monogfx.widgets import Action, Menu, Submenu, Tabs
from tests.app.probes import stage_of


def rows(labels):
    return [Action(label) for label in labels]


async def reload(old, script, new):
    """The new app's text and focused label, and whether the glass is just as it was."""
    first, second = App(old), App(new)
    async with drive(first) as ui:
        await ui.press(script)
        place, before = note_place(stage_of(first), {}), ui.bitmap()
    async with drive(second) as ui:
        await return_to(place, Lifetime.of(second).running, {})
        await ui.settle()
        assert ui.errors == []
        assert ui.bitmap() == ui.redrawn()
        menu = stage_of(second).screens[-1].focus.widget
        row = menu.current
        return menu.title, row and row.label, ui.bitmap() == before


@pytest.mark.parametrize("script", ["down " * 5, "down " * 9 + "up " * 4])
async def test_an_unchanged_menu_comes_back_pixel_for_pixel(script):
    def make():
        return Menu("Top", [*rows("ab"), Menu("Sub", rows("klmnopqrstuv"))])

    assert await reload(make(), f"down down ok {script}", make()) == ("Sub", "p", True)


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        (lambda: [*rows("xya"), Menu("Sub", rows("zkl"))], ("Sub", "l")),
        (lambda: [*rows("a"), Menu("Renamed", rows("kL"))], ("Renamed", "L")),
        (lambda: [*rows("a"), Menu("Sub", rows("k"))], ("Sub", "k")),
        (lambda: [*rows("a"), Menu("Sub")], ("Sub", None)),
        (lambda: [*rows("a"), Menu("Other", rows("kl"))], ("Top", "Other")),
        (lambda: [*rows("a"), Menu("Sub", rows("kl"), enabled=False)], ("Top", "a")),
        (lambda: [*rows("a"), Action("Sub", pytest.fail)], ("Top", "Sub")),
        (list, ("Top", None)),
    ],
    ids=["moved", "renamed", "shorter", "emptied", "gone", "disabled", "now-an-action", "nothing"],
)
async def test_the_place_is_found_as_far_as_it_still_exists(items, expected):
    old = Menu("Top", [*rows("a"), Menu("Sub", rows("kl")), Menu("Other")])
    assert (await reload(old, "down ok down", Menu("Top", items())))[:2] == expected


async def test_tabs_and_menus_that_take_time_are_entered_again():
    async def fill():
        await anyio.sleep(0.02)
        return rows("klm")

    async def make_target():
        await anyio.sleep(0.02)
        return Menu("Slow", fill)

    def make():
        return Tabs({"One": Menu("", rows("a")), "Two": Menu("", [Submenu("Go", make_target)])})

    script = "right down ok wait:1 down down"
    assert await reload(make(), script, make()) == ("Slow", "m", True)


PROGRAM = """
from monogfx import App
from monogfx.widgets import *

erased = []

def make():
    return Menu("Deep", [Action("a"), Action("b"), Action("c")])

kept, shelf = make(), {{"deep": make()}}

def erase_then(screen):
    erased.append(1)
    app.push(screen)

async def ask():
    "Open it."
    await app.show(make())

app = App({}, keys={{"f1": lambda: app.push(make()), "f2": lambda: erase_then(make())}})
"""


@pytest.mark.parametrize(
    ("home", "keys", "returns"),
    [
        ('Menu("", [Action("x"), Action("Go", lambda: app.push(make()))])', "down ok", True),
        ('Button("Go", ask)', "ok", True),
        ('Screen(keys={"hold:ok": lambda: app.show(make())})', "hold:ok", True),
        ("Label()", "f1", True),
        ('Action("Go", lambda: erase_then(kept))', "ok", True),
        ('Action("Go", lambda: erase_then(shelf["deep"]))', "ok", True),
        ('Action("Go", lambda: erase_then(make()))', "ok", False),
        ("Label()", "f2", False),
    ],
)
async def test_a_pushed_screen_comes_back_and_no_action_runs_again(
    home, keys, returns, tmp_path, monkeypatch
):
    monkeypatch.setattr(sys, "argv", [])
    monkeypatch.setattr(sys, "path", [*sys.path])
    (path := tmp_path / "menu.py").write_text(PROGRAM.format(home))

    def load():
        return load_app(path), {"main": vars(sys.modules[MODULE_NAME])}

    app, names = load()
    async with drive(app) as ui:
        await ui.press(keys, "down down")
        place, before = note_place(stage_of(app), names), ui.bitmap()
    app, names = load()
    async with drive(app) as ui:
        await return_to(place, Lifetime.of(app).running, names)
        await ui.settle()
        assert (ui.bitmap() == before, names["main"]["erased"], ui.errors) == (returns, [], [])
