"""The look of the dialogs, held by the pytest plugin. `--update-glass` accepts a new one."""

import anyio
import pytest

from monogfx import App
from monogfx import widgets as w
from tests.widgets.editors.bench import on_each_glass


@pytest.fixture
def app():
    return App(w.Menu("Settings", [w.Toggle("Wi-Fi", True), w.Action("Reboot")]))


@on_each_glass
async def test_overlays(app, ui, glass_snapshot, glass):
    app.toast("Saved")
    await ui.settle()
    glass_snapshot(ui, "toast")
    app.start(lambda: app.confirm("Reboot now?"))
    await ui.wait(3)
    glass_snapshot(ui, "confirm")


async def test_progress(app, ui, glass_snapshot):
    async def copy():
        async with app.progress("Copying", total=10) as progress:
            progress.value = 6
            await anyio.sleep_forever()

    app.start(copy)
    await ui.settle()
    glass_snapshot(ui)


@on_each_glass
async def test_pin(app, ui, glass_snapshot, glass):
    app.start(app.ask_pin, "Service PIN")
    await ui.settle()
    await ui.press("1 2 up")
    glass_snapshot(ui)
