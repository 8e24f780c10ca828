"""The look of the dialogs, held by the pytest plugin. `--update-glass` accepts a new one."""

import anyio
import pytest

from monogfx import App
from monogfx import widgets as w

on_each_glass = pytest.mark.parametrize(
    "glass",
    [
        pytest.param(size, marks=pytest.mark.monogfx(panel=panel))
        for size, panel in [
            ("128x64", "st7567-128x64"),
            ("132x32", "ea-dogm132"),
            ("42x65", "cfao4265a-tfk"),
        ]
    ],
)


@pytest.fixture
def app():
    return App(
        w.Menu(
            "Settings",
            [
                w.Toggle("Wi-Fi", True),
                w.Number("Target", 21.5, max=22, step=0.5, unit="°C"),
                w.Toggle("Beep", icon="bell"),
                w.Slider("Volume", 60, unit="%"),
                w.Choice("Mode", ["Auto", "Eco"], enabled=False),
                w.Date("From", "2029-12-24"),
                w.Password("Key", "sesame"),
            ],
        )
    )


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
