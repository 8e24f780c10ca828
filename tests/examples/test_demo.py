import inspect
import subprocess
import sys

import pytest

from monogfx import App, widgets
from monogfx.app.dialogs import Dialogs
from monogfx.demo import make_app
from monogfx.testing import drive
from monogfx.widgets import Menu, Tabs, Widget
from monogfx.widgets.core.node import Node
from tests.examples.walk import PANELS, open_screens

DIALOGS = {"toast", *(name for name in vars(Dialogs) if not name.startswith("_"))}


async def tour(ui, look):
    """Open every row and turn every page from the top screen on, and `look` at each."""
    screens = open_screens(ui)
    inside = [node.widget for node in Node.of(screens[-1]).walk()]
    look(inside)
    for tabs in (widget for widget in inside if isinstance(widget, Tabs)):
        for _ in tabs.pages:
            await ui.press("right wait:0.5")
            look([])
    menu = screens[-1].body
    if isinstance(menu, Menu) and len(menu.items) < 20:
        for index in range(len(menu.items)):
            menu.index = min(index, len(menu.items) - 1)
            await ui.press("ok")
            if len(open_screens(ui)) > len(screens):
                await tour(ui, look)
            elif open_screens(ui) != screens:
                return
            elif menu.current is not None and getattr(menu.current, "_editing", False):
                await ui.press("back")
    while screens[-1] in open_screens(ui)[1:]:
        await ui.press("back")


@pytest.mark.parametrize("panel", PANELS)
async def test_the_tour_meets_every_public_widget_and_dialog(panel, monkeypatch, home):
    kinds, asked = set(), set()

    def note(name):
        real = getattr(App, name)
        monkeypatch.setattr(App, name, lambda *a, **k: asked.add(name) or real(*a, **k))

    def look(found):
        kinds.update(map(type, found))
        assert ui.errors == []
        assert ui.bitmap() == ui.redrawn()

    for name in DIALOGS:
        note(name)
    monkeypatch.chdir(home)
    async with drive(make_app(), panel=panel) as ui:
        await tour(ui, look)
    public = {getattr(widgets, name) for name in widgets.__all__} - {Widget, widgets.Item}
    assert {kind for kind in public if inspect.isclass(kind) and issubclass(kind, Widget)} <= kinds
    assert asked == DIALOGS
    assert list(home.iterdir()) == []


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("panel", PANELS)
async def test_the_first_keys_give_four_still_screens(panel, rotation):
    pictures = set()
    for script in ("", "down", "down down", "down ok"):
        async with drive(make_app(), panel=panel, rotation=rotation, reinit_every=0) as ui:
            await ui.press(script)
            pictures.add(ui.bitmap())
            await ui.wait(10)
            assert ui.bytes_sent == 0
    assert len(pictures) == 4


async def test_back_returns_to_the_same_picture_and_at_home_sends_nothing():
    async with drive(make_app()) as ui:
        await ui.press("left back")
        assert ui.bytes_sent == 0
        await ui.press("down")
        before = ui.bitmap()
        await ui.press("ok back")
        assert ui.bitmap() == before


async def test_settings_keep_their_values_until_they_are_reset():
    async with drive(make_app()) as ui:
        await ui.press("down ok down ok up up ok back ok")
        assert "Volume 8" in ui.text()
        await ui.press("hold:down down ok down ok wait:3 hold:up hold:up")
        assert "Volume 6" in ui.text()


async def test_the_live_screen_moves_alike_in_every_run_and_ok_pauses_it():
    films = []
    for _ in range(2):
        async with drive(make_app(), reinit_every=0) as ui:
            await ui.press("ok")
            films.append([await ui.wait(1) or ui.bitmap() for _ in range(3)])
            await ui.press("ok")
            await ui.wait(5)
            assert ui.bytes_sent == 0
    assert films[0] == films[1]
    assert len(set(films[0])) == 3


def test_the_home_screen_loads_no_chapter_and_no_image_library():
    code = "import sys, monogfx.demo as demo; demo.make_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert [name for name in loaded if name.startswith(("monogfx.demo.", "PIL", "segno"))] == []
