"""The look of the editors, held by the pytest plugin. `--update-glass` accepts a new one."""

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
async def test_editors(ui, glass_snapshot, glass):
    await ui.press("down down down down ok ok")
    glass_snapshot(ui, "date")
    await ui.press("back down ok")
    glass_snapshot(ui, "keyboard")
