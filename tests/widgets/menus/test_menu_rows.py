import enum
from decimal import Decimal

import anyio
import pytest

from monogfx import App, ArgumentError, Key, KeyEvent, Stroke
from monogfx.widgets import (
    Action,
    Choice,
    Column,
    Menu,
    Number,
    RadioGroup,
    Readout,
    Slider,
    Toggle,
)
from tests.widgets.menu_bench import lines, numbered, shown


class Speed(enum.Enum):
    SLOW = 1
    VERY_FAST = 2


def listened(kind, *arguments, **options):
    """A row, and the list of what its callbacks are told."""
    told = []
    row = kind(
        *arguments,
        on_preview=lambda value: told.append(("preview", value)),
        on_change=lambda value: told.append(("change", value)),
        **options,
    )
    return row, told


async def test_a_slow_action_shows_it_leaves_the_ui_alive_and_cannot_start_twice():
    starts = []

    async def work():
        starts.append(1)
        await anyio.sleep(5)

    menu = Menu("Test", [Action("Work", work), Toggle("Other")])
    async with shown(menu) as ui:
        idle = ui.bitmap()
        await ui.press("ok ok")
        assert menu.current.busy
        assert ui.bitmap() != idle
        menu.items = [Action("Work", work), other := Toggle("Other")]
        await ui.press("ok down ok ok ok up")
        assert (starts, other.value) == ([1], True)
        other.value = False
        await ui.wait(5)
        assert ui.bitmap() == idle
        await ui.press("ok")
        assert starts == [1, 1]


async def test_a_callback_that_raises_is_shown_and_logged_and_the_row_works_again(caplog):
    async with shown([Action("Fail", lambda: 1 / 0)], errors=2) as ui:
        for _ in range(2):
            await ui.press("ok")
            assert "division by zero" in ui.text()
            await ui.press("ok")
        assert lines(ui) == ["Test", "Fail"]
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize(
    ("start", "step", "end"),
    [
        (0, 0.1, -0.3),
        (0.0, 0.1, -0.3),
        (0.0, 1, -3.0),
        (0, 1, -3),
        (0, Decimal("0.1"), Decimal("-0.3")),
        (Decimal("1.00"), 0.1, Decimal("0.70")),
        (10**20, 1, 10**20 - 3),
        (0.1 + 0.2, 0.1, 0.0),
    ],
)
async def test_three_steps_down_are_exact_and_keep_the_type(start, step, end):
    row = Number("N", start, step=step)
    async with shown([row]) as ui:
        await ui.press("ok down left ccw ok")
    assert repr(row.value) == repr(end)


async def test_a_number_shows_its_places_and_unit():
    rows = [Number("A", 20, step=0.5, unit="°C"), Slider("B", 5, unit="%"), Number("C", -1 / 3)]
    async with shown(rows) as ui:
        assert lines(ui)[1:] == ["A 20.0 °C", "B 5%", "C -0.333"]


async def test_an_edit_previews_each_step_and_commits_once():
    row, told = listened(Number, "N", 8, max=10)
    async with shown([row]) as ui:
        await ui.press("ok up right")
        assert (row.value, lines(ui)[1]) == (8, "N 10")
        await ui.press("cw")
        assert ui.bytes_sent == 0
        await ui.press("ok")
        row.value = 3
    assert told == [("preview", 9), ("preview", 10), ("change", 10)]


@pytest.mark.parametrize("how", ["back", "hold:ok", "hold:back", "wait:31", "hide", "disable"])
async def test_cancelling_restores_the_value_undoes_the_preview_and_commits_nothing(how):
    row, told = listened(Number, "N", 5)
    echo = Readout("Echo")
    tell = row.on_preview
    row.on_preview = lambda value: (tell(value), setattr(echo, "value", value))
    async with shown([row, echo], home_after=30) as ui:
        await ui.press("ok up")
        if how in ("hide", "disable"):
            setattr(row, "visible" if how == "hide" else "enabled", False)
            how = ""
        await ui.press(how)
        assert "Echo 5" in lines(ui)
        assert "N 6" not in lines(ui)
    assert (row.value, told) == (5, [("preview", 6), ("preview", 5)])


async def test_slow_previews_never_overtake_the_undoing():
    applied = []

    async def apply(value):
        await anyio.sleep(value)
        applied.append(value)

    async with shown([Number("N", 1, on_preview=apply)]) as ui:
        await ui.press("ok up up up back wait:60")
    assert applied == [2, 1]


async def test_normal_focused_and_editing_differ_and_an_arrow_goes_at_its_limit():
    row = Choice("Mode", ["A", "A ", "A  "], format=str.strip)
    async with shown([Action("Other"), row]) as ui:
        pictures = []
        for key in ("", "down", "ok", "up", "up"):
            await ui.press(key)
            pictures.append(ui.bitmap().cropped((0, 32, 128, 16)))
    assert len(set(pictures)) == 5
    first, middle, last = (picture.to_array().sum() for picture in pictures[2:])
    assert first == last < middle


@pytest.mark.parametrize(
    ("options", "events", "end"),
    [
        ({}, [KeyEvent(Key.CW, speed=5)] * 2, 10),
        ({}, [KeyEvent(Key.UP, Stroke.REPEAT)] * 20, 9 + 2 * 10 + 5),
        ({"accelerate": False}, [KeyEvent(Key.UP, Stroke.REPEAT, 10)] * 20, 20),
        ({"min": 0, "max": 10}, [KeyEvent(Key.CW, speed=10)], 1),
        ({}, [KeyEvent(Key.CW, reverse_values=True)], -1),
    ],
)
async def test_steps_grow_with_speed_and_repeats(options, events, end):
    row = Number("N", 0, **options)
    async with shown([row]) as ui:
        await ui.press("ok", *events, "ok")
    assert row.value == end


async def test_a_reversed_knob_moves_through_lists_as_before():
    menu = Menu("Test", numbered(3))
    async with shown(menu) as ui:
        await ui.press(KeyEvent(Key.CW, reverse_values=True))
    assert menu.index == 1


async def test_a_new_limit_pulls_the_value_and_the_edit_inside():
    row = Number("N", 8, max=10)
    async with shown([row]) as ui:
        await ui.press("ok up")
        row.max = 5
        await ui.press("ok")
    assert row.value == 5


async def test_a_toggle_commits_at_once_and_waits_for_a_slow_callback():
    got = []

    async def switch(on):
        got.append(on)
        await anyio.sleep(1)

    async with shown([Toggle("T", on_change=switch)]) as ui:
        await ui.press("ok ok wait:1 ok")
    assert got == [True, False]


@pytest.mark.parametrize(
    ("options", "shows", "value"),
    [
        (Speed, "Very fast", Speed.VERY_FAST),
        ({"Slow": 9600, "Fast": 115200}, "Fast", 115200),
        ([1, True], "True", True),
        ([[1], None], "None", None),
    ],
)
async def test_the_value_of_a_choice_is_the_option_itself(options, shows, value):
    row = Choice("C", options)
    async with shown([row]) as ui:
        await ui.press("ok up ok")
        assert lines(ui)[1] == f"C {shows}"
    assert row.value is value


async def test_the_options_of_a_choice_can_change_during_an_edit():
    row = Choice("C", ["a", "b", "c"])
    async with shown([row]) as ui:
        await ui.press("ok up up")
        row.options = ["c", "d"]
        await ui.press("up ok")
    assert row.value == "d"


async def test_a_radio_group_lies_open_among_the_other_rows():
    group, told = listened(RadioGroup, "Units", ["Metric", "Imperial"])
    menu = Menu("Test", [Action("First"), group])
    async with shown(menu, theme="compact") as ui:
        assert lines(ui) == ["Test", "First", "Units", "Metric", "Imperial"]
        await ui.press("down down")
        before = ui.bitmap()
        await ui.press("ok")
        assert (menu.current, menu.index, told[-1]) == (group, 1, ("change", "Imperial"))
        assert ui.bitmap() != before
        group.value = "Metric"
        await ui.settle()
        assert ui.bitmap() == before
        group.visible = False
        await ui.settle()
        assert lines(ui) == ["Test", "First"]


async def test_rows_work_alone_in_a_column():
    rows = [Toggle("T"), Number("N", 1), RadioGroup("R", ["a", "b"]), Readout("P", lambda: 7)]
    async with shown(Column(rows), theme="compact") as ui:
        await ui.press("ok down ok up ok down down ok")
        assert [row.value for row in rows] == [True, 2, "b", 7]
        assert "N 2" in lines(ui)


@pytest.mark.parametrize("away", ["down " * 6, "ok", "wait:20"])
async def test_a_readout_is_polled_only_while_on_show(away):
    polls = []

    async def read():
        polls.append(1)
        return len(polls)

    rows = [Menu("Inner"), Readout("Count", read, every=2, unit="x"), *numbered(9)]
    async with shown(rows, sleep_after=19) as ui:
        await ui.wait(5)
        assert "Count 3 x" in lines(ui)
        await ui.press(away)
        count = len(polls)
        await ui.wait(10)
        assert len(polls) == count
        await ui.press("back", "up " * 6)
        assert f"Count {count + 1} x" in lines(ui)


async def test_a_readout_that_fails_says_so_and_recovers():
    readings = iter(["broken", 21.456])
    row = Readout("T", lambda: next(readings) / 1, format=".1f")
    async with shown([row], errors=1) as ui:
        assert "T ?" in lines(ui)
        await ui.wait(1)
        assert "T 21.5" in lines(ui)


async def test_every_kind_of_value_is_saved_on_commit_and_restored(tmp_path):
    def make():
        return [
            Toggle("A", save_as="a"),
            Number("B", Decimal("0.10"), step=Decimal("0.05"), save_as="b"),
            Choice("C", Speed, save_as="c"),
            Choice("D", [(1, 2), (3, 4)], save_as="d"),
            RadioGroup("E", [None, 5], save_as="e"),
        ]

    path = tmp_path / "settings.toml"
    async with shown(make(), settings=path) as ui:
        await ui.press("down ok up")
        assert not path.exists()
        await ui.press("ok up ok down", "down ok up ok " * 2, "down down ok")
        assert 'c = "VERY_FAST"' in path.read_text()
    rows = make()
    async with shown(App(Menu("Test", [Menu("Deep", rows)]), settings=path)):
        assert [row.value for row in rows] == [True, Decimal("0.15"), Speed.VERY_FAST, (3, 4), 5]


@pytest.mark.parametrize("saved", ['"text"', "99", "[1]", "nan", "{ a = 1 }"])
async def test_a_saved_value_that_no_longer_fits_is_ignored(tmp_path, saved):
    path = tmp_path / "settings.toml"
    path.write_text("".join(f"{name} = {saved}\n" for name in "abc"))
    rows = [Toggle("A", save_as="a"), Slider("B", 3, max=9, save_as="b")]
    rows.append(Choice("C", ["x", "y"], "y", save_as="c"))
    async with shown(rows, settings=path):
        assert [row.value for row in rows] == [False, 3, "y"]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Toggle("T", "off"), "True or False"),
        (lambda: Toggle(5), "label is a str"),
        (lambda: Toggle("T", on_change=3), "on_change is a function"),
        (lambda: Toggle("T", save_as=""), "save_as is a name"),
        (lambda: Number("N", "5"), "int, float or Decimal"),
        (lambda: Number("N", True), "int, float or Decimal"),
        (lambda: Number("N", float("nan")), "up to 30 digits"),
        (lambda: Number("N", 10**5000), "up to 30 digits"),
        (lambda: Number("N", step=0), "above 0"),
        (lambda: Number("N", min=3, max=1), "swap them"),
        (lambda: Number("N", 11, max=10), "at most 10"),
        (lambda: setattr(Number("N", min=0), "value", -1), "at least 0"),
        (lambda: setattr(Number("N"), "value", 0.5), "whole numbers"),
        (lambda: Slider("S", max=None), "both min and max"),
        (lambda: Choice("C", []), "no options"),
        (lambda: Choice("C", "abc"), "are a list"),
        (lambda: Choice("C", ["a", "b"], 0), "choose from 'a', 'b'"),
        (lambda: Readout("R", every=0), "seconds above 0"),
        (lambda: Readout("R", 1.5, format="d"), "cannot show 1.5"),
    ],
)
def test_a_mistake_is_named_where_it_is_made(mistake, message):
    with pytest.raises(ArgumentError, match=message):
        mistake()


def test_a_number_without_a_value_starts_at_the_limit_nearest_to_zero():
    rows = [Number("N"), Number("N", min=1), Number("N", max=-2.5), Slider("S", min=10)]
    assert [repr(row.value) for row in rows] == ["0", "1", "-2.5", "10"]


@pytest.mark.parametrize(("every", "text"), [(1, "Count 1"), (5, "Count 0")])
async def test_a_readout_shows_at_once_what_a_key_has_done_unless_it_is_a_slow_one(every, text):
    presses = []
    count = Readout("Count", lambda: len(presses), every=every)
    async with shown([Action("Add", lambda: presses.append(1)), count]) as ui:
        await ui.press("ok")
        assert text in lines(ui)
