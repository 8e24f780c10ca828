"""Every view reads functions while it is on show, and rests while it is not."""

import pytest

from monogfx import App, icon
from monogfx import widgets as w
from monogfx.testing import drive
from monogfx.widgets.core.node import Node
from tests.widgets.looking import showing
from tests.widgets.views.test_picture import gif

WORDS, NUMBERS, SERIES = ("One", "Two"), (0.2, 0.7), ([1, None, 3], [3, 1, 2])
LIVE = {
    "Label": (w.Label, WORDS),
    "Marquee": (w.Marquee, WORDS),
    "TextView": (w.TextView, WORDS),
    "Button": (w.Button, WORDS),
    "Button.icon": (lambda v: w.Button("Go", icon=v), ("play", "stop")),
    "Checkbox.label": (w.Checkbox, WORDS),
    "Checkbox.value": (lambda v: w.Checkbox("On", v), (False, True)),
    "Icon": (w.Icon, ("bell", None)),
    "Picture": (w.Picture, (icon("bell"), icon("sun"))),
    "QRCode": (w.QRCode, WORDS),
    "ProgressBar": (w.ProgressBar, NUMBERS),
    "ProgressBar.label": (lambda v: w.ProgressBar(label=v), WORDS),
    "Gauge": (w.Gauge, NUMBERS),
    "Gauge.label": (lambda v: w.Gauge(1, label=v), WORDS),
    "Gauge.unit": (lambda v: w.Gauge(1, unit=v), "VA"),
    "BigNumber": (w.BigNumber, NUMBERS),
    "BigNumber.label": (lambda v: w.BigNumber(1, label=v), WORDS),
    "BigNumber.unit": (lambda v: w.BigNumber(1, v), "VA"),
    "Sparkline": (w.Sparkline, SERIES),
    "LineChart": (w.LineChart, SERIES),
    "BarChart": (w.BarChart, SERIES),
    "BarChart.labels": (lambda v: w.BarChart([1, 2], labels=v), ("ab", "cd")),
    "Table": (w.Table, ([("a", 1)], [("b", 2)])),
    "Table.headers": (lambda v: w.Table([(1,)], headers=v), (["A"], ["B"])),
    "Frame": (lambda v: w.Frame(w.Label(), title=v), WORDS),
    "SoftKeys": (lambda v: w.SoftKeys({"f1": (v, print)}), WORDS),
    "Tabs": (lambda v: w.Tabs([w.Label("a"), w.Label("b")], v), (0, 1)),
}


@pytest.mark.parametrize("name", LIVE)
async def test_a_function_looks_like_its_value_and_is_not_read_while_hidden(name):
    make, (first, second) = LIVE[name]
    async with showing(w.Column([make(second)])) as ui:
        wanted = ui.bitmap()
    reads = [first]
    widget = make(lambda: reads.append(reads[-1]) or reads[-1])
    async with showing(w.Column([widget])) as ui:
        assert ui.bitmap() != wanted
        reads.append(second)
        await ui.wait(0.6)
        assert ui.bitmap() == wanted
        widget.visible = False
        await ui.settle()
        count = len(reads)
        await ui.wait(3)
        assert len(reads) == count
        widget.visible = True
        await ui.settle()
        assert ui.bitmap() == wanted


async def test_a_table_follows_a_function_that_gives_one_changing_list():
    rows = [("a", 1)]
    async with showing(w.Table(lambda: rows)) as ui:
        rows.append(("b", 2))
        await ui.wait(0.6)
        assert ui.text() == "a 1\nb 2"


MOVING = {
    "Marquee": lambda: w.Marquee("long " * 20),
    "Spinner": w.Spinner,
    "ProgressBar": lambda: w.ProgressBar(None),
    "Blink": lambda: w.Blink(w.Label("Hot")),
    "Picture": lambda: w.Picture(gif(0, 10), size=20),
}


@pytest.mark.parametrize("name", MOVING)
@pytest.mark.parametrize("how", ["hidden", "covered", "other page", "scrolled away"])
async def test_what_moves_rests_out_of_sight_and_goes_on_afterwards(name, how, monkeypatch):
    widget, steps, animate = MOVING[name](), [], Node.animate

    def counting(node, seconds, step):
        steps.append(step)
        animate(node, seconds, step)

    monkeypatch.setattr(Node, "animate", counting)
    column = w.Column([widget, *(w.Label(str(n)) for n in range(12))])
    tabs, cover = w.Tabs([column, w.Label()]), w.Screen(w.Label())
    app = App(tabs)
    async with drive(app) as ui:

        async def count_steps(*, seen):
            if how == "hidden":
                widget.visible = seen
            elif how == "other page":
                tabs.value = int(not seen)
            elif how == "covered":
                cover.dismiss() if seen else app.push(cover)
            else:
                await ui.press("up up" if seen else "down down down")
            await ui.wait(1)
            steps.clear()
            await ui.wait(3)
            return len(steps)

        assert await count_steps(seen=False) == 0
        assert await count_steps(seen=True) >= 5
    assert ui.errors == []
