"""A digit key on a row that is not being edited."""

import pytest

from monogfx import App
from monogfx.widgets import (
    Choice,
    Column,
    IPAddress,
    Menu,
    Number,
    Screen,
    Slider,
    SoftKeys,
    TextField,
    Time,
    Toggle,
)
from tests.widgets.menu_bench import shown


@pytest.mark.parametrize("in_menu", [True, False])
@pytest.mark.parametrize(
    ("make", "keys", "text"),
    [
        (lambda: Number("R", 5), "4 2", "42"),
        (lambda: Number("R", 5, live=True), "4 2", "42"),
        (lambda: Number("R", 5, digits=True), "4 2", "42"),
        (lambda: Number("R", 5, digits="inline"), "4 2", "42"),
        (lambda: Number("R", 5), "type:-42", "-42"),
        (lambda: Number("R", 5, digits=True), "type:-42", "-42"),
        (lambda: Number("R", 5, step=0.1), "type:.5", "0.5"),
        (lambda: Number("R", 5, step=0.1, digits="inline"), "type:-.5", "-0.5"),
        (lambda: Slider("R", 5), "4 2", "42"),
        (lambda: TextField("R", "Room "), "4 2", "Room 42"),
        (lambda: Time("R"), "0 7 3 0", "07:30:00"),
        (lambda: IPAddress("R"), "1 0 ok 0 ok 0 ok 7", "10.0.0.7"),
    ],
)
async def test_a_digit_starts_an_edit_that_only_ok_commits(make, keys, text, in_menu):
    row = make()
    before = row.value
    async with shown([row] if in_menu else row) as ui:
        await ui.press(keys, "back", keys)
        assert row.value == before
        await ui.press("ok")
    assert str(row.value) == text


@pytest.mark.parametrize("owner", ["app", "screen", "soft keys"])
async def test_a_digit_that_is_bound_types_only_during_an_edit(owner):
    hits, row = [], Number("R", 5)
    keys = {owner: {"1": lambda: hits.append(1)}}
    soft = [SoftKeys({"1": ("One", keys[owner]["1"])})] if owner == "soft keys" else []
    screen = Screen(Column([Menu("", [row]), *soft]), keys=keys.get("screen"))
    async with shown(App(screen, keys=keys.get("app"))) as ui:
        await ui.press("1 ok 1 ok")
    assert (hits, row.value) == ([1], 1)


@pytest.mark.parametrize("make", [lambda: Toggle("R"), lambda: Choice("R", [1, 2])])
async def test_a_digit_does_nothing_to_a_row_that_cannot_be_typed_into(make):
    async with shown([make()]) as ui:
        before = ui.glass()
        await ui.press("2")
        assert ui.glass() == before


@pytest.mark.parametrize("digits", [False, True, "inline"])
async def test_a_minus_sign_alone_is_no_value(digits):
    changes = []
    async with shown([Number("R", 5, digits=digits, on_change=changes.append)]) as ui:
        await ui.press("type:- ok")
        assert "5" in ui.text()
    assert changes == []
