"""The caret, a real keyboard, and the letters of each language."""

import numpy as np
import pytest

from monogfx import App
from monogfx.widgets import Menu, Password, TextField, Theme
from tests.widgets.editors.bench import type_in, unifont
from tests.widgets.looking import ALL_PANELS
from tests.widgets.menu_bench import shown


async def test_a_real_keyboard_types_deletes_moves_the_caret_and_commits():
    row = TextField("R", "ac", max_length=6)
    app = App(Menu("", [row]))
    async with shown(app) as ui:
        await ui.press("ok")
        await type_in(app, ui, "x\b")
        await ui.press("left")
        await type_in(app, ui, "bé\n 123")
        await ui.press("ok")
    assert row.value == "abé 1c"


async def test_typed_letters_take_the_case_that_the_field_allows():
    row = TextField("R", characters="0123456789ABCDEF")
    app = App(Menu("", [row]))
    async with shown(app) as ui:
        await ui.press("ok")
        await type_in(app, ui, "c0ffxee")
        await ui.press("ok")
    assert row.value == "C0FFEE"


@pytest.mark.parametrize(("previous", "caret"), [("left", "left"), ("ccw", "ccw"), ("left", "up")])
async def test_the_caret_key_is_on_the_page_of_signs(previous, caret):
    row = TextField("R", "1234")
    following = {"left": "right", "ccw": "cw"}[previous]
    async with shown([row]) as ui:
        await ui.press("ok", *[previous] * 4, "ok", following, following, "ok")
        await ui.press(caret, caret, "ok", previous, "ok", following, following, "ok")
    assert row.value == "12 34"


async def test_with_its_own_characters_holding_ok_on_delete_moves_the_caret():
    row = TextField("R", "xyx", characters="xy")
    async with shown([row]) as ui:
        await ui.press("ok cw cw hold:ok ccw ok ok cw ok")
    assert row.value == "xx"


async def test_in_right_to_left_text_the_caret_goes_the_way_of_its_key():
    row = TextField("", "שלום")
    app = App(Menu("", [row]), theme=Theme("auto", fallback=unifont()))

    async with shown(app) as ui:
        await ui.press("ok")
        await type_in(app, ui, "א\b")
        moved = []
        for _ in range(3):
            before = ui.bitmap().to_array()
            await ui.press("right")
            moved.append(np.flatnonzero((before != ui.bitmap().to_array()).any(axis=0)).max())
        assert moved == sorted(set(moved))
        await type_in(app, ui, "\b")
        await ui.press("ok")
    assert row.value == "לום"


async def test_delete_takes_a_letter_with_its_accent():
    row = TextField("R", "cafe\u0301")
    app = App(Menu("", [row]))
    async with shown(app) as ui:
        await ui.press("ok")
        await type_in(app, ui, "\b")
        await ui.press("ok")
    assert row.value == "caf"


@pytest.mark.parametrize(
    ("language", "letters"),
    [
        ("de", "äöüßz"),
        ("fr", "àâçéèêëîïôœùûüz"),
        ("es", "áéíñóúü¿¡z"),
        ("it", "àèéìòùz"),
        ("pt", "áàâãçéêíóôõúz"),
        ("nl", "éëïz"),
        ("pl", "ąćęłńóśźżz"),
        ("ru", "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"),
        ("uk", "абвгґдеєжзиіїйклмнопрстуфхцчшщьюя"),
    ],
)
async def test_the_keyboard_opens_with_the_letters_of_the_language(language, letters):
    async with shown([TextField("R")], language=language) as ui:
        await ui.press("ok")
        assert set(ui.text()) >= {*letters, *"0123456789"}
        await ui.press("cw " * 27, "ok")
        assert set(ui.text()) >= set(letters.replace("ß", "").upper())


async def test_a_cyrillic_keyboard_has_a_latin_page_on_which_passwords_start():
    name, key = TextField("R"), Password("P")
    async with shown([name, key], language="ru") as ui:
        await ui.press("ok ok ccw ccw ccw ccw ok cw cw cw cw ok ccw ok")
        await ui.press("down ok ok ccw ok")
    assert (name.value, key.value) == ("аa", "a")


async def test_kana_are_voiced_by_the_marks_key():
    row = TextField("R", "か")
    async with shown([row], language="ja", theme=Theme("auto", fallback=unifont())) as ui:
        await ui.press("ok", "ccw " * 7, "ok", "cw " * 6, "ok")
    assert row.value == "が"


@pytest.mark.parametrize("language", ["en", "de", "ja"])
@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_the_selected_key_and_the_text_are_in_sight_on_any_glass(panel, language):
    row = TextField("名前")
    theme = Theme("auto", fallback=unifont())
    async with shown([row], glass={"panel": panel}, language=language, theme=theme) as ui:
        await ui.press("ok")
        for _ in range(3):
            before = ui.glass()
            await ui.press("cw")
            assert ui.glass() != before
        await ui.press("ok")
        assert ui.text().count("え" if language == "ja" else "d") == 2
