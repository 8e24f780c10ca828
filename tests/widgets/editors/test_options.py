"""`format`, `wrap` and `live`."""

import datetime
import tomllib
from decimal import Decimal
from types import SimpleNamespace

import anyio
import pytest

from monogfx import App, ArgumentError, Key, KeyEvent
from monogfx.widgets import (
    Action,
    Choice,
    Column,
    Date,
    Menu,
    Number,
    Readout,
    Slider,
    TextField,
    Time,
    Toggle,
)
from tests.widgets.editors.bench import listened
from tests.widgets.menu_bench import lines, shown


@pytest.mark.parametrize(
    ("make", "text"),
    [
        (lambda: Number("R", 0, format=lambda n: f"{n} %" if n else "Off"), "Off"),
        (lambda: Number("R", 255, format="#x"), "0xff"),
        (lambda: Number("R", 12000, format=",", unit="Hz"), "12,000 Hz"),
        (lambda: Number("R", Decimal("1.5"), format="+.2f"), "+1.50"),
        (lambda: Slider("R", 0.25, max=1, step=0.05, format=".0%"), "25%"),
        (lambda: Number("R", 5, format="{} of 9"), "5 of 9"),
        (lambda: Slider("R", 5, format="{value:.1f} V"), "5.0 V"),
        (lambda: Readout("R", 5, format="{:02} left"), "05 left"),
        (lambda: Time("R", "19:05", format="at {:%H}"), "at 19"),
        (lambda: Date("R", "2030-03-04", format="%d/%m"), "04/03"),
        (lambda: Date("R", "2030-03-04", format=lambda day: f"week {day:%V}"), "week 10"),
        (lambda: Time("R", "19:05", format="%I.%M"), "07.05"),
    ],
)
async def test_a_format_gives_the_text_of_the_row(make, text):
    async with shown([make()]) as ui:
        assert lines(ui)[1] == f"R {text}"


async def test_a_format_follows_each_step_of_an_edit():
    row = Number("Fan", 1, min=0, max=9, format=lambda n: f"{n} of 9" if n else "Off")
    async with shown([row]) as ui:
        await ui.press("ok down")
        assert (lines(ui)[1], row.value) == ("Fan Off", 1)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Number("R", 1, format="{volts:.1f}"), 'such as ".1f"'),
        (lambda: Number("R", 1.5, format="d"), "cannot show 1.5"),
        (lambda: Date("R", format="dd.mm.yyyy"), 'such as "%d'),
        (lambda: Time("R", format=5), "format"),
        (lambda: Number("R", max=3, wrap=True), "both min and max"),
        (lambda: Number("R", digits="in line"), 'True, False or "inline"'),
        (lambda: Number("R", digits=3), 'True, False or "inline"'),
    ],
)
def test_a_mistake_is_named_where_it_is_made(mistake, message):
    with pytest.raises(ArgumentError, match=message):
        mistake()


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (lambda: Number("R", 0, min=0, max=3, wrap=True), [0, 1, 2, 3]),
        (lambda: Number("R", 0, min=0, max=1, step=0.5, wrap=True), [0, 0.5, 1]),
        (lambda: Number("R", 0, min=0, max=2, wrap=True, digits="inline"), [0, 1, 2]),
        (lambda: Choice("R", ["a", "b", "c"], wrap=True), ["a", "b", "c"]),
    ],
)
@pytest.mark.parametrize(("key", "step"), [("up", 1), ("down", -1), ("cw", 1), ("ccw", -1)])
async def test_with_wrap_one_key_goes_round_all_values(make, values, key, step):
    row = make()
    previews, _ = listened(row)
    async with shown([row]) as ui:
        await ui.press("ok", *[key] * 5, "ok")
    assert previews == [values[step * count % len(values)] for count in range(1, 6)]
    assert row.value == previews[-1]


async def test_a_fast_spin_stops_at_the_limit_before_it_wraps():
    row = Number("R", 335, min=0, max=359, wrap=True)
    previews, _ = listened(row)
    async with shown(app := App(row)) as ui:
        await ui.press("ok")
        for _ in range(5):
            app.press(KeyEvent(Key.CW, speed=10))
        assert previews == [345, 355, 359, 0, 10]


@pytest.mark.parametrize("end", ["ok", "back", "hold:ok", "hold:back", "wait:40"])
async def test_a_slow_jog_makes_every_move_in_order_and_is_never_driven_back(end):
    moves = []

    async def move(z):
        await anyio.sleep(0.2)
        moves.append(z)

    row = Number("Z", 0, live=True, on_change=move)
    async with shown([row], home_after=30) as ui:
        await ui.press("ok cw cw cw ccw", end, "wait:5")
    assert (moves, row.value) == ([1, 2, 3, 2], 2)


@pytest.mark.parametrize(
    ("make", "keys", "values"),
    [
        (lambda **more: Choice("R", ["a", "b"], **more), "up up", ["b"]),
        (lambda **more: Slider("R", 99, **more), "up up down", [100, 99]),
        (lambda **more: Number("R", 9, min=0, max=99, digits="inline", **more), "ok up", [10]),
        (lambda **more: Time("R", **more), "up", [datetime.time(1)]),
        (lambda **more: TextField("R", **more), "ok ok", ["a", "aa"]),
    ],
)
async def test_a_live_edit_commits_each_step_and_is_saved_when_it_ends(
    tmp_path, make, keys, values
):
    row, path = make(live=True, save_as="r"), tmp_path / "s.toml"
    _, changes = listened(row)
    async with shown([row], settings=path) as ui:
        await ui.press("ok", keys)
        assert (changes, path.exists()) == (values, False)
        await ui.press("back")
        assert (changes, row.value) == (values, values[-1])
        assert str(tomllib.loads(path.read_text())["r"]) == str(values[-1])


async def test_a_half_typed_number_never_reaches_a_live_machine():
    row = Number("Speed", 100, min=0, max=500, live=True)
    previews, changes = listened(row)
    async with shown([row]) as ui:
        await ui.press("ok 2 5 0")
        assert previews == changes == []
        await ui.press("ok ok 9 9 9 ok back")
    assert changes == [250]


async def test_a_jog_starts_where_the_machine_is():
    printer = SimpleNamespace(z=0.0)
    app = App(Menu("", [Number("Z", bind=(printer, "z"), step=0.1, live=True), Action("Home")]))
    async with shown(app) as ui:
        printer.z = 5.0
        await ui.press("ok up")
    assert printer.z == 5.1


@pytest.mark.parametrize("place", [Column, lambda rows: Menu("", rows)])
async def test_ok_never_commits_a_replacement_that_was_not_seen(place):
    row = Choice("R", ["a", "b"])
    _, changes = listened(row)
    async with shown(app := App(place([row])), glass={"panel": "cfao4265a-tfk"}) as ui:
        await ui.press("ok up")
        row.options = ["c", "d"]
        row.label = "Changed"
        app.top.refresh()
        app.press("ok")
        await ui.settle()
        assert changes == []
        await ui.press("ok")
        row.options = ["e", "f"]
        await ui.press("ok up")
        row.options = ["g"]
        await ui.settle()
        await ui.press("ok")
    assert changes == ["c", "g"]


async def test_a_toggle_follows_a_bit_of_a_register():
    port = SimpleNamespace(bits=0b100)
    row = Toggle("Pump", lambda: port.bits & 0b100)
    async with shown([row]) as ui:
        assert row.value is True
        port.bits = 0b011
        await ui.wait(1)
        assert row.value is False
