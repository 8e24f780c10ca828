"""Widgets that repaint only what changed come to the same glass as drawing anew."""

from random import Random

import pytest

from monogfx.widgets import Column, Label, LineChart, Log, Menu, Readout, Row, Theme
from tests.widgets.looking import showing


@pytest.mark.parametrize("scale", [{"min": -3, "max": 7.5}, {"min": 0}, {}], ids=str)
@pytest.mark.parametrize("boxed", [False, True])
async def test_a_chart_that_is_repainted_equals_one_drawn_anew(scale, boxed):
    random = Random(3)
    width = 40 if boxed else 128
    chart = LineChart([1] * width, history=width, axes=False, size=width, **scale)
    column = Column([Label("Top"), Row([Label("a", flex=1), chart], flex=1), Label("End")])
    async with showing(column if boxed else chart) as ui:
        for step in range(100):
            for _ in range(random.choice([1] * 9 + [2])):
                chart.append(None if step == 20 else random.uniform(-5, 9))
            if step % 70 == 69:
                chart.max = 8 + step % 3
            await ui.wait(0.05)
            # Drawing a copy makes the next frame a whole one.
            if step % 5 == 0:
                assert ui.bitmap() == ui.redrawn(), step


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        (Label, lambda label, n: setattr(label, "text", str(n))),
        (Log, lambda log, n: log.append(str(n))),
        (LineChart, lambda chart, n: chart.append(n % 9)),
    ],
)
async def test_what_a_subclass_draws_on_top_outlasts_changes(kind, change):
    class Marked(kind):
        def draw(self, canvas):
            super().draw(canvas)
            canvas.rect((100, 20, 5, 5), fill=True)

    options = {"values": [0] * 128, "history": 128, "min": 0, "max": 9, "axes": False}
    widget = Marked(**options) if kind is LineChart else Marked()
    async with showing(widget) as ui:
        for n in range(12):
            change(widget, n)
            await ui.wait(0.05)


@pytest.mark.parametrize("font", ["bold", "tiny", "large", "compact"])
@pytest.mark.parametrize("density", ["roomy", "compact"])
async def test_a_changed_title_equals_one_drawn_anew(density, font):
    menu = Menu("Title", [Readout("Row", "1")])
    async with showing(menu, theme=Theme(density, title=font)) as ui:
        for title in [
            "gjpqy|",
            "ÅÉŮ",
            "e\u0301\u0301",
            "\u0301",
            "a\nb",
            "世",
            "W" * 15,
            "i" * 200,
        ]:
            menu.title = title
            await ui.wait(0.05)
            assert ui.bitmap() == ui.redrawn(), title
