"""`language`, `font` and `fallback`, and the editors' keys."""

import shutil

import pytest

from monogfx import ConfigError, load_font, load_menu
from tests.menufile.machine import Machine, running
from tests.widgets.editors.bench import debian, unifont
from tests.widgets.looking import holds

ITEM = '\nitems = [{label = "%s", command = ["x"]}]'


async def test_the_language_sets_what_is_shown_and_never_what_a_command_gets(tmp_path):
    text = """language = "de"
    items = [
      {label = "Soll", type = "number", value = 21.0, step = 0.5, command = ["set", "{value}"]},
      {label = "Ist", type = "readout", command = ["get"], format = ".1f"},
      {label = "Tag", type = "date", value = 2030-03-04},
    ]"""
    async with running(tmp_path, text, machine := Machine(get="19.26")) as ui:
        await ui.press("ok up ok")
        assert ui.text().splitlines() == ["Soll 21,5", "Ist 19,3", "Tag 04.03.2030"]
    assert ["set", "21.5"] in machine.calls


@pytest.mark.parametrize("font", ['"mono"', '{ name = "mono" }'])
async def test_font_names_a_built_in_face(tmp_path, font):
    async with running(tmp_path, f'font = {font}\ntitle = "Mill"' + ITEM % "A", Machine()) as ui:
        assert holds(ui, load_font("mono").render("Mill").bitmap)


async def test_a_fallback_is_found_beside_the_menu_file(tmp_path):
    shutil.copy(debian("unifont/unifont.hex"), tmp_path / "cjk.hex")
    text = 'fallback = "cjk.hex"\ntitle = "电机"' + ITEM % "Home"
    async with running(tmp_path, text, Machine()) as ui:
        assert holds(ui, unifont().render("电机").bitmap)
        assert "Home" in ui.text()


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('language = "germn"', "did you mean 'de'?"),
        ('font = "bolt"', "font: "),
        ('fallback = "absent.ttf"', "fallback: "),
        ("font = 12", "font must be a string"),
        ('font = { name = "mono", px = 3 }', "unknown key 'px'"),
    ],
)
def test_a_mistake_is_named(tmp_path, line, message):
    (path := tmp_path / "menu.toml").write_text(line + ITEM % "A")
    with pytest.raises(ConfigError, match=r"menu\.toml: ") as caught:
        load_menu(path)
    assert message in str(caught.value)


async def test_numbers_and_choices_wrap_and_digits_are_edited_in_the_row(tmp_path):
    text = """items = [
      {label = "A", type = "choice", options = ["x", "y", "z"], wrap = true},
      {label = "B", type = "number", value = 19, min = 0, max = 99, digits = "inline"},
      {label = "C", type = "number", min = 0, max = 3, wrap = true},
    ]"""
    async with running(tmp_path, text, Machine()) as ui:
        await ui.press("ok down ok down ok ok up ok down ok down ok")
        assert ui.text().splitlines() == ["A z", "B 20", "C 3"]


async def test_words_replace_built_in_ones(tmp_path):
    text = """language = "de"
    words = { Yes = "Los" }
    items = [{label = "Start", command = ["x"], confirm = true}]"""
    async with running(tmp_path, text, Machine()) as ui:
        await ui.press("ok")
        assert "Nein Los" in ui.text()


async def test_an_editors_format_sets_what_is_shown_and_never_what_a_command_gets(tmp_path):
    text = """items = [
      {label = "Slot", type = "number", format = "{:02} of 12", command = ["set", "{value}"]},
      {label = "Day", type = "date", value = 2030-03-04, format = "%d/%m"},
      {label = "At", type = "time", value = "19:05", format = "%I.%M"},
    ]"""
    async with running(tmp_path, text, machine := Machine()) as ui:
        await ui.press("ok up ok")
        assert ui.text().splitlines() == ["Slot 01 of 12", "Day 04/03", "At 07.05"]
    assert machine.calls == [["set", "1"]]
