"""Functions that stand for attributes."""

from types import SimpleNamespace

import pytest

from monogfx import App, ArgumentError
from monogfx import widgets as w
from monogfx.testing import drive
from tests.widgets.menu_bench import lines, shown

SHOWS = {
    "label": w.Label,
    "marquee": w.Marquee,
    "button": w.Button,
    "big number": w.BigNumber,
    "gauge": w.Gauge,
    "status bar": lambda read: w.StatusBar(text=read),
    "screen": lambda read: w.Screen(title=read),
    "menu": w.Menu,
    "submenu": lambda read: w.Menu("", [w.Menu(read)]),
    "row": lambda read: w.Menu("", [w.Action(read)]),
    "filled row": lambda read: w.Menu("", lambda: [w.Action(read)]),
    "editor": lambda read: w.Number("", read),
    "radio": lambda read: w.Menu("", [w.RadioGroup(read, ["a"])]),
    "nested": lambda read: w.Tabs([w.Column([w.Row([w.Label(read)])])]),
}


@pytest.mark.parametrize("kind", SHOWS)
async def test_a_function_is_read_twice_a_second_and_after_each_callback(kind):
    machine = SimpleNamespace(heat=11)
    app = App(SHOWS[kind](lambda: machine.heat))
    async with shown(app) as ui:
        assert "11" in ui.text()
        machine.heat = 22
        await ui.wait(0.5)
        assert "22" in ui.text()
        app.post(setattr, machine, "heat", 33)
        await ui.settle()
        assert "33" in ui.text()


@pytest.mark.parametrize("away", ["covered", "asleep", "closed", "hidden", "other page"])
async def test_nothing_is_read_that_is_not_on_show(away):
    reads = []
    label = w.Label(lambda: reads.append(1) or "x")
    tabs, app = w.Tabs([w.Column([label]), w.Label("other")]), App(w.Label("home"))
    async with drive(app) as ui:
        assert reads == []
        app.push(tabs)
        await ui.wait(0.1)
        reads.clear()
        await ui.wait(10)
        assert (len(reads), ui.errors) == (20, [])
        {
            "covered": lambda: app.push(w.Label("above")),
            "asleep": lambda: setattr(app.display, "asleep", True),
            "closed": app.back,
            "hidden": lambda: setattr(label, "visible", False),
            "other page": lambda: setattr(tabs, "value", 1),
        }[away]()
        await ui.settle()
        reads.clear()
        await ui.wait(10)
        assert reads == []


async def test_a_screen_that_comes_back_shows_what_is_true_now():
    machine = SimpleNamespace(heat=1)
    app = App(w.Label(lambda: machine.heat))
    async with shown(app) as ui:
        app.push(w.Label("above"))
        await ui.wait(5)
        machine.heat = 2
        await ui.press("back")
        assert ui.text() == "2"
        machine.heat = 3
        await ui.wait(0.5)
        assert ui.text() == "3"


async def test_a_reading_that_stays_the_same_sends_nothing():
    rows = [w.Action(lambda: "Same", enabled=lambda: True), w.Toggle("On", lambda: True)]
    async with shown(rows) as ui:
        await ui.wait(10)
        assert ui.bytes_sent == 0


@pytest.mark.parametrize("holder", [lambda rows: w.Menu("", rows), w.Column])
async def test_a_hidden_widgets_other_functions_are_left_alone(holder):
    machine = SimpleNamespace(job=None)
    row = w.Action(lambda: machine.job.name, visible=lambda: machine.job)
    async with shown(holder([row, w.Action("Other")])) as ui:
        assert lines(ui) == ["Other"]
        machine.job = SimpleNamespace(name="Benchy")
        await ui.wait(0.5)
        assert lines(ui) == ["Benchy", "Other"]


async def test_assigning_a_value_or_a_function_replaces_the_other():
    label = w.Label("plain")
    async with shown(label) as ui:
        label.text = lambda: "read"
        await ui.settle()
        assert (ui.text(), label.text) == ("read", "read")
        label.text = "plain"
        await ui.wait(2)
        assert ui.text() == "plain"


async def test_a_function_that_fails_is_reported_once_and_keeps_its_last_value():
    readings = ["ok"]
    async with shown(w.Label(lambda: readings[0]), errors=1) as ui:
        readings.clear()
        await ui.wait(20)
        assert ui.text() == "ok"


def test_an_async_function_is_refused():
    async def read():
        return 1

    with pytest.raises(ArgumentError, match="plain function"):
        w.Label(read)


async def test_a_users_own_attribute_may_hold_a_function():
    class Mine(w.Widget):
        pass

    widget = Mine()
    widget.text = widget.value = print
    async with shown(widget):
        assert widget.text is widget.value is print


@pytest.mark.parametrize("condition", ["visible", "enabled"])
@pytest.mark.parametrize("in_menu", [True, False])
async def test_ok_runs_nothing_when_the_condition_has_just_ended(condition, in_menu):
    door, done = SimpleNamespace(closed=True), []
    make = w.Action if in_menu else w.Button
    rows = [
        make("Start", lambda: done.append("start"), **{condition: lambda: door.closed}),
        make("Erase", lambda: done.append("erase")),
    ]
    async with shown(w.Menu("", rows) if in_menu else w.Column(rows)) as ui:
        door.closed = False
        await ui.press("ok")
    assert done == []
