from decimal import Decimal

import anyio
import pytest

from monogfx import ArgumentError
from tests.widgets.dialogs.asking import asked
from tests.widgets.menu_bench import GLASSES, glass_id, lines

STORY = " ".join(f"w{number}" for number in range(60))


@pytest.mark.parametrize(
    ("question", "keys", "answer"),
    [
        (lambda app: app.alert("Done"), "ok", None),
        (lambda app: app.confirm("Sure?"), "ok", False),
        (lambda app: app.confirm("Sure?"), "right ok", True),
        (lambda app: app.confirm("Sure?"), "down ok", True),
        (lambda app: app.confirm("Sure?"), "cw ccw ok", False),
        (lambda app: app.confirm("Sure?", default=True), "ok", True),
        (lambda app: app.confirm("Sure?", default=True), "back", False),
        (lambda app: app.confirm("Sure?", default=True), "wait:61", False),
        (lambda app: app.confirm(STORY), "hold:down ok", False),
        (lambda app: app.choose("Pick", [(1,), (2,)]), "down ok", (2,)),
        (lambda app: app.choose("Pick", {"Slow": 1, "Fast": 9}, value=9), "ok", 9),
        (lambda app: app.choose("Pick", range(10**9), value=10**8), "up ok", 10**8 - 1),
        (lambda app: app.choose("Pick", []), "ok down back", None),
        (lambda app: app.ask_number("N", 9, max=10), "up right ok", 10),
        (lambda app: app.ask_number("N", step=0.1), "down down down ok", -0.3),
        (lambda app: app.ask_number("N", Decimal("1.50")), "up ok", Decimal("2.50")),
        (lambda app: app.ask_number("N", min=0, max=99, digits=True), "up ok ok", 10),
        (lambda app: app.ask_number("N"), "up hold:ok", None),
        (lambda app: app.ask_text("T", "x"), "ok left ok", "xa"),
        (lambda app: app.ask_text("T", password=True), "left ok", ""),
        (lambda app: app.ask_text("T"), "ok back", None),
    ],
)
async def test_a_dialog_gives_a_typed_answer_and_goes(question, keys, answer):
    async with asked(question) as (ui, answers):
        assert not answers
        await ui.press(keys)
        assert repr(answers) == repr([answer])
        assert lines(ui) == ["Home", "Ask"]


@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
async def test_every_word_of_a_long_text_can_be_scrolled_to(glass):
    async with asked(lambda app: app.confirm(STORY, title="Long"), glass=glass) as (ui, answers):
        seen = set()
        for _ in range(45):
            seen.update(ui.text().split())
            await ui.press("cw")
        await ui.press("ok")
    assert seen >= {*STORY.split(), "Long", "Yes", "No"}
    assert answers == [True]


@pytest.mark.parametrize(("panel", "overlay"), [("st7567-128x64", True), ("ea-dogm132", False)])
async def test_a_dialog_is_an_overlay_where_there_is_room(panel, overlay):
    async with asked(lambda app: app.confirm("Sure?"), glass={"panel": panel}) as (ui, _):
        assert ("Home" in lines(ui)) == overlay
        await ui.press("left wait:10")
        assert ui.bytes_sent == 0


async def copy(app, **options):
    async with app.progress("Copying", **options) as progress:
        for progress.value in range(1, 11):
            await anyio.sleep(10)
    return progress.cancelled, progress.value


async def test_progress_moves_and_outlasts_the_idle_timeout():
    async with asked(lambda app: copy(app, total=10)) as (ui, answers):
        ink = []
        for _ in range(9):
            ink.append(ui.bitmap().to_array().sum())
            await ui.wait(10)
        assert ink == sorted(set(ink))
        await ui.wait(10)
        assert (answers, lines(ui)) == ([(False, 10)], ["Home", "Ask"])


@pytest.mark.parametrize("key", ["ok", "back", "hold:ok", "hold:back"])
@pytest.mark.parametrize("cancellable", [True, False])
async def test_cancel_ends_the_block_where_it_is_allowed(key, cancellable):
    async with asked(lambda app: copy(app, cancellable=cancellable)) as (ui, answers):
        await ui.press("wait:15", key, "up down left")
        assert answers == ([(True, 2)] if cancellable else [])
        assert ("Copying" in lines(ui)) != cancellable


async def test_an_error_in_the_block_closes_the_progress_and_is_shown():
    async def fail(app):
        async with app.progress("Copying") as progress:
            progress.value = -1

    async with asked(fail, errors=1) as (ui, _):
        assert isinstance(ui.errors[0], ArgumentError)
        await ui.press("ok")
        assert lines(ui) == ["Home", "Ask"]
