"""The look of the widgets, held by the pytest plugin. `--update-glass` accepts a new one."""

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
async def test_menu(ui, glass_snapshot, glass):
    glass_snapshot(ui, "top")
    await ui.press("down ok up")
    glass_snapshot(ui, "editing at the limit")
    await ui.press("back down down")
    glass_snapshot(ui, "scrolled")


@on_each_glass
async def test_carousel(app, ui, glass_snapshot, glass):
    rows = [w.Action(name.title(), icon=name) for name in ("music", "clock", "mail")]
    app.push(w.Menu("Apps", rows, style="carousel", back_row=True))
    await ui.settle()
    glass_snapshot(ui)


@pytest.mark.monogfx(panel="st75256-jlx256128")
async def test_menu_on_large_glass(ui, glass_snapshot):
    await ui.press("down ok")
    glass_snapshot(ui)


@on_each_glass
async def test_dashboard(app, ui, glass_snapshot, glass):
    bar = w.StatusBar("Boiler", "12:30", icons=["wifi-3"])
    app.push(w.Column([bar, w.BigNumber(58, "°C"), w.KeyHints(back="End", ok="Go")]))
    await ui.settle()
    glass_snapshot(ui)


SCREENS = {
    "gauge": lambda: w.Gauge(64, unit="%", label="Load"),
    "charts": lambda: w.Row([w.LineChart([1, 4, 2, None, 5, 9]), w.BarChart([3, -2, 5])]),
    "table": lambda: w.Table([("Hall", 19.5), ("Shed", -3)], headers=["Room", "°C"], on_select=id),
    "controls": lambda: w.Tabs(
        {
            "Run": w.Column([w.Button("Start", icon="play"), w.Checkbox("Beep", True)]),
            "Log": w.Log(),
        }
    ),
    "radio": lambda: w.Menu("", [w.RadioGroup("Source", ["Radio", "USB"], "USB")]),
}


@pytest.mark.parametrize("name", SCREENS)
async def test_screen(app, ui, glass_snapshot, name):
    app.push(SCREENS[name]())
    await ui.settle()
    glass_snapshot(ui)


async def test_a_moved_selection_sends_only_its_two_rows(ui):
    with ui.budget(4 * 128):
        await ui.press("down")
    assert ui.bytes_sent > 0


async def test_a_step_of_an_edit_sends_only_its_digits(ui):
    await ui.press("down ok")
    with ui.budget(32):
        await ui.press("down")
    assert "21.0 °C" in ui.text()
