import logging

import pytest

from monogfx import App, ArgumentError, Key, KeyEvent
from monogfx.keys import Stroke
from monogfx.widgets import Action, Menu
from tests.widgets.dialogs.asking import asked
from tests.widgets.editors.bench import type_in
from tests.widgets.looking import ALL_PANELS
from tests.widgets.menu_bench import lines, shown


@pytest.mark.parametrize(
    ("keys", "answer"),
    [
        ("0 0 4 2", "0042"),
        ("up ok up up ok down ok ok", "1290"),
        ("cw ok cw cw ok ccw ok ok", "1290"),
        ("up right 5 left 6 7 8", "1678"),
        ("left 1 f1 2 3 4", "1234"),
        ("1 2 3 back", None),
        ("1 2 3 hold:ok", None),
        ("1 2 3 wait:61", None),
    ],
)
async def test_the_digits_come_as_soon_as_the_last_is_in(keys, answer):
    async with asked(lambda app: app.ask_pin("PIN")) as (ui, answers):
        await ui.press(keys)
        assert (answers, lines(ui)) == ([answer], ["Home", "Ask"])


@pytest.mark.parametrize("length", [1, 6, 16])
@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_the_title_and_the_current_digit_are_in_sight_on_any_glass(panel, length):
    def question(app):
        return app.ask_pin("Door PIN", length=length)

    async with asked(question, glass={"panel": panel}) as (ui, answers):
        for _ in range(length):
            await ui.press("down")
            assert {"Door", "PIN", "9"} <= set(ui.text().split())
            await ui.press("ok")
    assert answers == ["9" * length]


async def test_a_pin_shows_neither_on_the_glass_nor_in_the_log(caplog):
    caplog.set_level(logging.DEBUG, "monogfx")
    app, seen = App(Menu("Home", [Action("Ask", lambda: app.ask_pin("PIN", 5))])), []
    async with shown(app) as ui:
        await ui.press("ok")
        dialog = app.top
        for digit in "79797":
            await ui.press(digit)
            seen.append(ui.text())
    assert not {"7", "9"} & set("".join(seen))
    assert "79797" not in f"{dialog!r} {vars(dialog)} {caplog.text}"


async def test_the_glass_is_the_same_whichever_digits_are_in():
    pictures = set()
    for keys in ("1 2 3", "9 8 0", "up ok ok down ok"):
        async with asked(lambda app: app.ask_pin("PIN")) as (ui, _):
            await ui.press(keys)
            pictures.add(ui.glass())
    assert len(pictures) == 1


async def test_only_digits_count_and_a_held_key_enters_one():
    answers = []

    async def ask():
        answers.append(await app.ask_pin("PIN"))

    app = App(Action("Ask", ask))
    async with shown(app) as ui:
        await ui.press("ok right")
        app.press(KeyEvent(Key.RIGHT, Stroke.REPEAT))
        await type_in(app, ui, "1x²٣5\b23")
    assert answers == ["0123"]


@pytest.mark.parametrize("length", [0, 17, "4", True])
async def test_a_wrong_length_is_named(length):
    async with shown(app := App(Action("Home"))):
        with pytest.raises(ArgumentError, match="from 1 to 16"):
            await app.ask_pin("PIN", length)
