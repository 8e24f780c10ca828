"""Digits that are edited in the row, and digits that are typed."""

import datetime
import random
from decimal import Decimal
from ipaddress import IPv4Address

import pytest

from monogfx import App
from monogfx.widgets import Date, IPAddress, Menu, Number, Slider, TextField, Time
from tests.widgets.editors.bench import listened, type_in
from tests.widgets.menu_bench import GLASSES, glass_id, lines, shown


@pytest.mark.parametrize(
    ("start", "keys", "end"),
    [
        (199, "right right up ok", 200),
        (200, "ok ok down ok", 199),
        (95, "ok cw ok ok", 105),
        (950, "up ok ok ok", 999),
        (5, "down ok ok ok", 0),
        (123, "right right left up right ok", 133),
        (123, "right 7 8 ok", 178),
    ],
)
async def test_inline_digits_carry_and_stop_at_the_limits(start, keys, end):
    row = Number("Hz", start, min=0, max=999, digits="inline")
    app = App(Menu("Tuner", [row]))
    async with shown(app) as ui:
        home = app.top
        await ui.press("ok")
        assert (app.top, lines(ui)[1]) == (home, f"Hz {start:03}")
        await ui.press(keys)
        assert lines(ui)[1] == f"Hz {end}"
    assert row.value == end


@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
async def test_each_inline_digit_has_its_own_selection(glass):
    row = Number("V", 12.5, min=0, max=30, step=0.1, digits="inline")
    async with shown([row], glass=glass) as ui:
        pictures = {ui.glass()}
        for _ in range(3):
            await ui.press("ok")
            assert "12.5" in ui.text()
            pictures.add(ui.glass())
    assert len(pictures) == 4


def random_range(rng):
    """Limits and a start, counted in the last decimal place, and the number of places."""
    places = rng.randrange(3)
    high = rng.randrange(10**places, 10 ** (places + rng.randrange(1, 4)))
    low = rng.choice([0, 0, -high, -rng.randrange(1, high + 1), rng.randrange(high)])
    return low, rng.randint(low, high), high, places


def number_row(rng, low, start, high, places, **options):
    kind = rng.choice([Decimal, float]) if places else int

    def number(units):
        return kind(Decimal(units).scaleb(-places))

    limits = {"min": number(low), "max": number(high), "step": number(1)}
    return Number("R", number(start), **limits, **options), number


@pytest.mark.parametrize("seed", range(25))
async def test_an_inline_digit_adds_what_it_is_worth(seed):
    rng = random.Random(seed)
    low, units, high, places = limits = random_range(rng)
    row, number = number_row(rng, *limits, digits="inline", live=True)
    # The power of ten under the selection. One more than the first digit's is the sign.
    digits = len(str(high))
    first = power = digits - 1 + (low < 0)
    async with shown([row]) as ui:
        await ui.press("ok")
        for _ in range(30):
            key = rng.choice(
                ["up", "down", "cw", "ccw", "right", "right", "left"][: 7 if first else 4]
            )
            if key in ("left", "right"):
                power = min(max(power + (1 if key == "left" else -1), 0), first)
            elif power == digits:
                units = -units
            else:
                units += 10**power * (1 if key in ("up", "cw") else -1)
            units = min(max(units, low), high)
            await ui.press(key)
            assert repr(row.value) == repr(number(units))
            assert Decimal(lines(ui)[1].removeprefix("R")) == Decimal(units).scaleb(-places)


@pytest.mark.parametrize("seed", range(30))
async def test_a_typed_number_is_taken_as_it_is_or_shown_at_its_limit_first(seed):
    rng = random.Random(seed)
    low, _, high, places = limits = random_range(rng)
    row, number = number_row(rng, *limits, digits=[False, True, "inline"][seed % 3])
    _, changes = listened(row)
    app = App(Menu("", [row]))
    async with shown(app) as ui:
        for _ in range(5):
            most = 10 ** len(str(high)) - 1
            units = rng.choice([rng.randint(low, high), rng.randint(-most * (low < 0), most)])
            whole, _, decimals = str(Decimal(abs(units)).scaleb(-places)).partition(".")
            await ui.press("ok", *whole)
            await type_in(app, ui, rng.choice(".,") + decimals + "-" * (units < 0))
            await ui.press("ok")
            if not low <= units <= high:
                assert changes == []
                await ui.press("ok")
            assert repr(changes) == repr([number(min(max(units, low), high))])
            changes.clear()


@pytest.mark.parametrize(
    ("make", "keys", "end"),
    [
        (lambda: Number("R", 0, min=0, max=30, step=0.01), "5 right 2 5", 5.25),
        (lambda: Number("R", 0, min=0, max=30, step=0.01), "1 2 5", 12.5),
        (lambda: Number("R", 0), "4 2 left 7 down", -47),
        (lambda: Number("R", -6, min=-60, max=0), "1 2", -12),
        (lambda: Slider("R", step=5), "4 2 ok", 40),
        (lambda: Time("R"), "0 7 3 0", datetime.time(7, 30)),
        (lambda: Time("R"), "7 3 0", datetime.time(7, 30)),
        (lambda: Date("R"), "2 0 3 1 1 2 2 4", datetime.date(2031, 12, 24)),
        (lambda: IPAddress("R"), "1 9 2 1 6 8 1 ok 2 0", IPv4Address("192.168.1.20")),
        (lambda: TextField("R", "No. "), "4 2", "No. 42"),
        (lambda: TextField("R", characters="12"), "1 3 2", "12"),
    ],
)
async def test_a_keypad_types_into_every_editor(make, keys, end):
    row = make()
    async with shown([row]) as ui:
        await ui.press("ok", keys, "ok")
    assert row.value == end


@pytest.mark.parametrize("digits", [False, True, "inline"])
async def test_typing_starts_anew_after_a_step(digits):
    row = Number("R", 0, min=0, max=100, digits=digits)
    async with shown([row]) as ui:
        await ui.press("ok 5 up 7 2 ok")
    assert row.value == 72


@pytest.mark.parametrize("seed", range(18))
async def test_any_mix_of_digits_and_arrows_stays_within_the_limits(seed):
    rng = random.Random(seed)
    digits = [False, True, "inline"][seed % 3]
    row, _ = number_row(rng, *random_range(rng), digits=digits, live=seed % 2 == 0)
    previews, changes = listened(row)
    app = App(Menu("", [row]))
    async with shown(app) as ui:
        for _ in range(80):
            key = rng.choice(["up", "down", "left", "right", "ok", "ok", "0", "5", "9", *".-\b"])
            await (type_in(app, ui, key) if key in ".-\b" else ui.press(key))
    assert previews + changes
    assert all(row.min <= value <= row.max for value in previews + changes)


async def test_digits_reach_the_apps_keys_only_outside_an_edit():
    hits, row = [], Number("R")
    async with shown([row], keys={"5": lambda: hits.append(5)}) as ui:
        await ui.press("5 ok 5 ok 5")
    assert (hits, row.value) == ([5, 5], 5)


@pytest.mark.parametrize("language", ["en", "de"])
@pytest.mark.parametrize(
    ("year", "last"), [(2000, 29), (2400, 29), (2024, 29), (1900, 28), (2100, 28), (2023, 28)]
)
async def test_february_has_29_days_in_every_400th_year_but_not_in_other_100ths(
    year, last, language
):
    row = Date("R", datetime.date(year, 1, 31))
    async with shown([row], language=language) as ui:
        # Where the day comes first, the 31st is corrected on screen, which takes one more ok.
        await ui.press("ok ok up ok ok", "ok" * (language == "de"))
    assert row.value == datetime.date(year, 2, last)
