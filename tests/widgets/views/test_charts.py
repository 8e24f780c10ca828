import math
import random

import pytest

from monogfx import Canvas
from monogfx.widgets import BarChart, LineChart, Sparkline
from tests.widgets.looking import glass_of, ink, ink_box, showing


async def test_a_full_chart_is_the_line_through_its_newest_samples():
    rng = random.Random(1)
    samples = [rng.randrange(64) for _ in range(700)]
    chart = LineChart(history=128, min=0, max=63, axes=False)
    async with showing(chart) as ui:
        for sample in samples:
            chart.append(sample)
        await ui.settle()
        expected = Canvas(128, 64)
        for x, (a, b) in enumerate(zip(samples[-128:], samples[-127:], strict=False)):
            expected.line((x, 63 - a), (x + 1, 63 - b))
        assert ui.bitmap() == expected.to_bitmap()
        assert chart.values == tuple(samples[-128:])


@pytest.mark.parametrize("gap", [None, math.nan, math.inf])
async def test_a_missing_sample_leaves_a_gap(gap):
    chart = LineChart([0, 1, gap, 2, 2], axes=False)
    async with showing(chart, panel=glass_of(9, 3)) as ui:
        assert ui.glass().split() == ["......###", ".##......", "#........"]
        assert chart.values[2] is None


async def test_a_history_fills_from_the_right():
    async with showing(LineChart([1, 2], history=128, axes=False)) as ui:
        assert ink_box(ui) == (126, 0, 2, 64)


async def test_a_spike_shows_among_more_samples_than_pixels():
    samples = [0] * 5000
    samples[2500] = 1
    async with showing(LineChart(samples, axes=False)) as ui:
        assert ui.bitmap().to_array()[0].nonzero()[0].tolist() == [64]


@pytest.mark.parametrize("level", [0, -3, 1e-320, 1e308])
async def test_flat_data_runs_along_the_middle(level):
    async with showing(LineChart([level] * 9, axes=False)) as ui:
        x, y, width, height = ink_box(ui)
        assert (x, width, height) == (0, 128, 1)
        assert y in (31, 32)


@pytest.mark.parametrize("kind", [LineChart, BarChart])
async def test_no_data_draws_nothing(kind):
    chart = kind(axes=False)
    async with showing(chart) as ui:
        assert ink(ui) == 0
        chart.extend([None, None])
        await ui.settle()
        assert ink(ui) == 0


@pytest.mark.parametrize(
    ("values", "limits", "marks"),
    [
        ([12, 87], {}, ["100", "0"]),
        ([20.2, 21.7], {}, ["22", "20"]),
        ([1012.2, 1013.9], {}, ["1014", "1012"]),
        ([5, 24000], {}, ["25k", "0"]),
        ([5, 900], {"min": -1, "max": 10}, ["10", "-1"]),
    ],
)
async def test_the_axis_has_round_or_given_ends(values, limits, marks):
    async with showing(LineChart(values, **limits)) as ui:
        assert ui.text().split() == marks


async def test_bars_go_up_and_down_from_zero():
    async with showing(BarChart([2, None, -2, 1], axes=False), panel=glass_of(12, 5)) as ui:
        art = ui.glass().split()
        assert art[:2] == ["##..........", "##.......##."]
        assert art[3:] == ["......##....", "......##...."]


async def test_bar_labels_thin_out_where_they_would_touch():
    days = ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"]
    for panel, shown in (("st7567-128x64", days), ("cfao4265a-tfk", days[::2])):
        async with showing(BarChart(range(7), labels=days, axes=False), panel=panel) as ui:
            assert ui.text().split() == shown


def test_the_history_is_bounded_without_being_asked():
    line = Sparkline()
    for n in range(1000):
        line.append(n)
    assert line.values == tuple(range(968, 1000))


async def test_the_axis_has_the_languages_decimal_sign():
    async with showing(LineChart([1], min=0.5, max=1.5), language="de") as ui:
        assert ui.text().split() == ["1,5", "0,5"]
