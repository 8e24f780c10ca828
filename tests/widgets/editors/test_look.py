"""The look of the editors, held by the pytest plugin. `--update-glass` accepts a new one."""

import pytest

from monogfx import App
from monogfx import widgets as w
from tests.widgets.editors.bench import on_each_glass


@pytest.fixture
def app():
    return App(w.Menu("Settings", [w.Date("From", "2029-12-24"), w.Password("Key", "sesame")]))


@on_each_glass
async def test_editors(ui, glass_snapshot, glass):
    await ui.press("ok ok")
    glass_snapshot(ui, "date")
    await ui.press("back down ok")
    glass_snapshot(ui, "keyboard")
