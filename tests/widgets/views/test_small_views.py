import math
import re

import anyio
import pytest

from monogfx import App, ArgumentError
from monogfx.testing import drive
from monogfx.widgets import (
    BarChart,
    BigNumber,
    Button,
    Checkbox,
    Column,
    Gauge,
    Icon,
    KeyHints,
    Label,
    LineChart,
    Log,
    Marquee,
    Picture,
    ProgressBar,
    QRCode,
    Row,
    Screen,
    Spinner,
    Stack,
    StatusBar,
    Table,
    Tabs,
    TextView,
)
from tests.widgets.looking import PANELS, ink, ink_box, showing

LONG = "The quick brown fox jumps over the lazy dog"


async def test_a_label_ends_in_an_ellipsis_or_wraps():
    label = Label(LONG)
    async with showing(label) as ui:
        assert re.fullmatch("The quick.*…", ui.text())
        label.wrap = True
        await ui.settle()
        assert ui.text().split() == LONG.split()


async def test_a_label_is_aligned_within_the_margins():
    label = Label("H", align="right", valign="bottom")
    async with showing(label) as ui:
        x, y, width, height = ink_box(ui)
        assert (x + width, y + height) == (123, 62)


async def test_a_changed_digit_costs_a_few_bytes():
    label = Label("12:34:50", font="mono", align="center")
    async with showing(label, theme="compact") as ui:
        label.text = "12:34:51"
        await ui.settle()
        assert 0 < ui.bytes_sent <= 20


async def test_a_marquee_shows_its_end_and_rests_when_its_text_fits():
    marquee = Marquee(LONG + " I")
    async with showing(marquee, reinit_every=0) as ui:
        ends = []
        for _ in range(40):
            await ui.wait(0.3)
            ends.append(ui.bitmap().cropped((104, 0, 24, 64)))
        marquee.text, marquee.align = "y dog I", "right"
        await ui.settle()
        assert ui.bitmap().cropped((103, 0, 24, 64)) in ends
        await ui.wait(5)
        assert ui.bytes_sent == 0


async def test_hiding_and_showing_a_spinner_does_not_speed_it_up():
    spinner = Spinner()
    async with showing(Column([spinner])) as ui:
        for visible in (False, True) * 3:
            spinner.visible = visible
            await ui.wait(0.02)
        frames = [ui.bitmap()]
        for _ in range(50):
            await ui.wait(0.02)
            frames += [ui.bitmap()] if ui.bitmap() != frames[-1] else []
        assert len(frames) == 4


async def test_an_icon_is_enlarged_no_more_than_fits():
    async with showing(Icon("stop", scale=16), panel="ea-dogm132") as ui:
        assert ink_box(ui)[2:] == (28, 28)


async def test_a_slow_button_cannot_be_started_twice():
    starts = []

    async def work():
        starts.append(1)
        await anyio.sleep(5)

    async with showing(Button("Go", work)) as ui:
        idle = ui.bitmap()
        await ui.press("ok ok")
        assert len(starts) == 1
        assert ui.bitmap() != idle
        await ui.press("wait:6 ok")
        assert len(starts) == 2


async def test_a_checkbox_tells_of_the_users_changes_and_keeps_them(tmp_path):
    changes = []
    box = Checkbox("Eco", on_change=changes.append, save_as="eco")
    async with showing(box, settings=tmp_path / "s.toml") as ui:
        box.value = True
        await ui.press("ok ok")
    assert changes == [False, True]
    again = Checkbox("Eco", save_as="eco")
    async with showing(Tabs([Label(), Column([again])]), settings=tmp_path / "s.toml"):
        assert again.value is True


@pytest.mark.parametrize("make", [lambda: ProgressBar(max=100), lambda: Gauge(0)])
async def test_a_meter_fills_with_its_value_and_stops_at_the_ends(make):
    meter, inks = make(), []
    async with showing(meter) as ui:
        for value in (0, 30, 60, 100):
            meter.value = value
            await ui.settle()
            inks.append(ink(ui))
        assert inks == sorted(set(inks))
        rim = ui.bitmap().cropped((0, 0, 128, 12))
        meter.value = 1e9
        await ui.settle()
        assert ui.bitmap().cropped((0, 0, 128, 12)) == rim


async def test_progress_says_100_only_when_done_and_moves_while_unknown():
    bar = ProgressBar(0.999, label="Copy", percent=True)
    async with showing(bar) as ui:
        assert ui.text() == "Copy 99%"
        bar.value = None
        await ui.settle()
        before = ui.bitmap()
        await ui.wait(0.4)
        assert (ui.text(), ui.bitmap() != before) == ("Copy", True)


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize(
    ("value", "text"),
    [
        (7, "7"),
        (21.5, "21.5"),
        (-0.0, "0"),
        (0.1 + 0.2, "0.3"),
        (1234567, "1234567"),
        (math.nan, "--"),
    ],
)
async def test_a_big_number_is_whole_on_every_panel(panel, value, text):
    async with showing(BigNumber(value, "V"), panel=panel) as ui:
        assert ui.text().split() == [text, "V"]


async def test_raised_degrees_read_on_the_numbers_line():
    async with showing(BigNumber(21.5, "°C")) as ui:
        assert ui.text() == "21.5 °C"


async def test_a_big_number_grows_and_shrinks_with_its_room():
    number, heights = BigNumber(), []
    async with showing(number) as ui:
        for value in (8, 8888, 88888888, 88888888888888):
            number.value = value
            await ui.settle()
            heights.append(ink_box(ui)[3])
    assert heights == sorted(set(heights), reverse=True)
    assert (heights[0], heights[-1]) == (54, 7)


async def test_the_bars_keep_their_words_on_a_narrow_panel():
    bar = StatusBar("A long title", "12:30", icons=["wifi-3", "battery-4"])
    hints = KeyHints(left="Less", ok="Set", right="More")
    async with showing(Column([bar, hints], justify="between"), panel="cfao4265a-tfk") as ui:
        assert ui.text().split() == ["12:30", "Less", "Set", "More"]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Column(["text"]), "goes in a Label"),
        (lambda: Row(Label()), "even a single one"),
        (lambda: Stack([Screen()]), "app.push"),
        (lambda: Row([Label()] * 2), "two places"),
        (lambda: Row(gap=-1), "Row: gap is a whole number"),
        (lambda: Column(align="middle"), "'center'"),
        (lambda: Label(size=1.5), "size is a whole number"),
        (lambda: Label(font="titel"), "did you mean 'title'"),
        (lambda: setattr(Label(), "text", b"x"), "decode it"),
        (lambda: Icon("wify-3"), "did you mean 'wifi-3'"),
        (lambda: Picture(3), "a Pillow image"),
        (lambda: Button("Go", "go"), "without calling it"),
        (lambda: Checkbox("x", "yes"), "True or False"),
        (lambda: ProgressBar("half"), "a number or None"),
        (lambda: Gauge(min=5, max=5), "must be below max"),
        (lambda: BigNumber(1, decimals=-1), "decimals is a whole number"),
        (lambda: LineChart(["1"]), "a sample is a number"),
        (lambda: BarChart(history=0), "history is a whole number"),
        (lambda: Table(["ab"]), "each row is a list"),
        (lambda: TextView(align="up"), "'left'"),
        (lambda: Log(history=0), "history is from 1"),
        (lambda: QRCode("x" * 3000), "2,953 bytes"),
        (lambda: Tabs([Label()], 1), "no page 1"),
        (lambda: StatusBar(icons="bell"), "a list of icons"),
    ],
)
def test_a_bad_argument_is_refused_by_name(make, words):
    with pytest.raises(ArgumentError, match=re.escape(words)):
        make()


async def test_a_small_checkbox_shows_a_tick_and_no_dot():
    box = Checkbox("", True)
    box.focusable = False
    async with drive(App(box), panel="cfao4265a-ttl") as ui:
        rows = [line.rstrip(".") for line in ui.glass().splitlines() if "#" in line]
    assert [len(row) - len(rows[-1]) for row in rows] == [3, 3, 2, 1, 0]


@pytest.mark.parametrize("value", [0.03, 0.5, 1])
async def test_a_percentage_stands_right_after_its_bar(value):
    async with showing(ProgressBar(value, percent=True)) as ui:
        columns = ui.bitmap().to_array().any(axis=0).nonzero()[0]
        assert max(columns[1:] - columns[:-1]) <= 5
        assert ink_box(ui)[3] == 7
