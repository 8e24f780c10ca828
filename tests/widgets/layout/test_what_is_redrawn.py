"""A new value repaints its own widget, and no other."""

import pytest

from monogfx import Size
from monogfx import widgets as w
from tests.widgets.looking import showing


class Witness(w.Widget):
    draws = 0

    def measure(self, room):
        return Size(4, 4)

    def draw(self, canvas):
        self.draws += 1


@pytest.mark.parametrize(
    ("make", "name", "value"),
    [
        (lambda: w.Label("1"), "text", "much wider"),
        (lambda: w.TextView("a"), "text", "b"),
        (lambda: w.Table([("a", 1)]), "rows", [("b", 22), ("c", 3)]),
        (lambda: w.Gauge(1), "value", 50),
        (lambda: w.BigNumber(1), "value", 2),
        (lambda: w.ProgressBar(0, label="Job", percent=True), "value", 1),
        (lambda: w.BarChart([1, 2]), "values", [2, 1]),
    ],
)
async def test_a_new_value_leaves_its_neighbours_alone(make, name, value):
    widget, witness = make(), Witness()
    inner = w.Column([widget], flex=widget.flex)
    async with showing(w.Column([witness, inner])) as ui:
        before = witness.draws, ui.bitmap()
        setattr(widget, name, value)
        await ui.settle()
        assert (witness.draws, ui.bitmap() != before[1]) == (before[0], True)


async def test_a_flexible_label_in_a_row_leaves_its_neighbours_alone():
    label, witness = w.Label("1", flex=1), Witness()
    async with showing(w.Column([w.Row([witness, label])])) as ui:
        before, label.text = witness.draws, "much wider"
        await ui.settle()
        assert (witness.draws, ui.text()) == (before, "much wider")
