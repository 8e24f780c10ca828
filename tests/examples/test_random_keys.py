import os
import random
import re

import pytest

from monogfx import App
from monogfx.demo import make_app
from monogfx.testing import drive
from monogfx.widgets import Action, Label, Menu, Screen, Submenu, Widget
from tests.examples.walk import PANELS, walk
from tests.shared import ROOT

APPS = sorted(
    path.stem
    for path in (ROOT / "examples").glob("*.py")
    if re.search("^app[: ]", path.read_text(), re.MULTILINE)
)
# Raise it for a longer search.
SEEDS = range(int(os.environ.get("MONOGFX_WALKS", "1")))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("panel", PANELS)
async def test_the_demo_takes_any_keys(panel, rotation, seed):
    async with drive(make_app(), panel=panel, rotation=rotation) as ui:
        await walk(ui, f"{panel} {rotation} {seed}", 240, rounds=6)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize("name", APPS)
async def test_an_example_takes_any_keys(example, home, monkeypatch, name, panel, seed):
    (home / "pump.log").write_text("".join(f"pump {n} failed to start\n" for n in range(30)))
    monkeypatch.setattr(random, "choice", random.Random(seed).choice)
    async with drive(example(name).app, panel=panel) as ui:
        await walk(ui, f"{name} {panel} {seed}", 80, unlock="ok 1 2 3 4")


class Stale(Widget):
    focusable = True
    _presses = 0

    def on_key(self, event):
        self._presses += 1

    def draw(self, canvas):
        canvas.text((0, 0), str(self._presses))


def trap():
    return Screen(Label("No way out"), keys={"back": str, "hold:back": str})


@pytest.mark.parametrize(
    ("root", "complaint"),
    [
        (lambda: Menu("", [Action("Fail", lambda: 1 / 0)]), "ZeroDivisionError"),
        (Stale, "missed repaint"),
        (lambda: Menu("", [Submenu("Trap", trap)]), "does not lead home"),
    ],
)
async def test_the_walk_finds_each_kind_of_fault(root, complaint):
    async with drive(App(root())) as ui:
        with pytest.raises(AssertionError, match=complaint):
            await walk(ui, 0)
