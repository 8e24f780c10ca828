"""The built-in words, numbers and dates in each language."""

import ast
import re
import tomllib
from decimal import Decimal

import anyio
import pytest

from monogfx import App, ArgumentError, load_font, load_menu
from monogfx import widgets as w
from monogfx.widgets.style.language import LANGUAGES, WORDS
from tests.menufile.machine import Machine
from tests.shared import ROOT
from tests.widgets.editors.bench import unifont
from tests.widgets.menu_bench import lines, shown

CODES = ["de", "fr", "es", "it", "pt", "nl", "pl", "ru", "uk", "zh", "ja"]
# What a language spells as English does.
SHARED_WORDS = {"fr": {"Rotation"}, "es": {"No", "Error"}, "it": {"No"}, "nl": {"Contrast"}}
# Wide, so that no word ends in an ellipsis.
GLASS = {"panel": "st75320-jlx320240"}


def data_of(code):
    return tomllib.loads((ROOT / f"widgets/style/languages/{code}.toml").read_text("utf-8"))


@pytest.mark.parametrize("code", CODES)
def test_a_language_has_every_word_with_its_placeholders(code):
    words = data_of(code)["words"]
    assert code in LANGUAGES
    assert {word: text.count("{}") for word, text in words.items()} == {
        word: word.count("{}") for word in WORDS
    }
    same = {word for word, text in words.items() if word == text}
    assert same - {"OK"} == SHARED_WORDS.get(code, set())


@pytest.mark.parametrize("face", ["regular", "bold", "compact", "tiny"])
@pytest.mark.parametrize("code", CODES[:-2])
def test_the_built_in_faces_have_all_that_a_language_needs(code, face):
    data, font = data_of(code), load_font(face)
    letters = data.get("accents", "") + data.get("alphabet", "")
    needed = "".join(data["words"].values()) + letters + letters.upper() + data["thousands"]
    box = font.render("\U0010fffd").bitmap
    assert {character for character in needed if font.render(character).bitmap == box} == set()


def test_the_manual_lists_every_word():
    page = (ROOT / "docs/languages.md").read_text("utf-8")
    assert [word for word in WORDS if f"`{word}`" not in page] == []


def test_every_word_that_the_source_asks_for_is_listed():
    asked = set()
    for path in [*(ROOT / "widgets").rglob("*.py"), *(ROOT / "monogfx").rglob("*.py")]:
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
                name = getattr(node.func, "attr", None) or getattr(node.func, "id", "")
                if name in ("word", "Word", "_WordedError"):
                    asked.add(node.args[0].value)
    assert "Cancel" in asked
    assert asked <= set(WORDS)


async def progress(app):
    async with app.progress("1"):
        await anyio.sleep_forever()


def fail():
    raise ValueError("1")


def tour(folder):
    """Functions that each put some built-in words on the glass. Our own texts are all digits."""
    return [
        lambda app: app.confirm("1"),
        lambda app: app.alert("1"),
        progress,
        lambda app: app.choose("1", []),
        lambda app: app.choose_file(folder),
        lambda app: app.choose_file(folder / "1"),
        lambda app: app.ask_pin("1"),
        lambda app: app.show(w.DisplayMenu()),
        lambda app: app.show(w.Menu("1", [w.DisplayMenu(), w.Toggle("2"), w.Password("3")])),
        lambda app: app.show(w.Menu("1", [])),
        lambda app: app.show(w.Menu("1", [w.Action("2")], back_row=True)),
        lambda app: app.show(w.Menu("1", anyio.sleep_forever)),
        lambda app: app.show(w.Menu("1", fail)),
        lambda app: app.show(w.FilePicker("1", folder, print)),
        lambda app: app.show(w.Table([])),
        lambda app: app.show(w.Column([w.Log(), w.LineChart([]), w.BigNumber(None)])),
        lambda app: fail(),
    ]


def words_in(text):
    return set(re.findall(r"[^\W\d_]+", text))


async def words_of_the_tour(folder, **options):
    app, seen = App(w.Label("0"), theme=w.Theme("auto", fallback=unifont()), **options), set()
    async with shown(app, glass=GLASS) as ui:
        for step in tour(folder):
            app.post(step, app)
            await ui.wait(0.5)
            seen |= words_in(ui.text())
            app.home()
        assert [type(error) for error in ui.errors[1:]] == [ValueError, ValueError]
        ui.errors.clear()
    return seen


@pytest.mark.parametrize("code", CODES)
async def test_no_english_word_is_left(tmp_path, code):
    words = data_of(code)["words"]
    seen = await words_of_the_tour(tmp_path, language=code)
    assert seen - words_in(" ".join(words.values())) == set()
    for english in ("Yes", "Cancel", "Back", "Error", "Empty", "Loading", "Retry", "Invert"):
        assert words_in(words[english]) <= seen


async def test_english_stays_the_default_whatever_the_locale(tmp_path, monkeypatch):
    for name in ("LANG", "LC_ALL", "LANGUAGE"):
        monkeypatch.setenv(name, "de_DE.UTF-8")
    assert {"Yes", "No", "Cancel", "Back", "Retry"} <= await words_of_the_tour(tmp_path)


async def test_words_replaces_single_words_by_their_english(tmp_path):
    words = {"Cancel": "Halt", "yes": "Los", "Back": "Hoch"}
    seen = await words_of_the_tour(tmp_path, language="de", words=words)
    assert {"Halt", "Los", "Hoch", "Nein"} <= seen
    assert not {"Abbrechen", "Ja", "Zurück"} & seen


async def test_a_users_own_text_is_never_translated():
    app = App(w.Menu("Display", [w.Action("Cancel"), w.Choice("IP", ["1.5"])]), language="de")
    async with shown(app) as ui:
        assert lines(ui) == ["Display", "Cancel", "IP 1.5"]
        app.start(lambda: app.confirm("Error", title="Files", yes="Yes"))
        await ui.settle()
        assert {"Error", "Files", "Yes", "Nein"} <= words_in(ui.text())


@pytest.mark.parametrize(
    "answer", ["", (3, "", ""), (-9, "", ""), FileNotFoundError(), PermissionError(13, "Denied")]
)
@pytest.mark.parametrize("output", ["true", "false"])
async def test_a_menu_file_reports_in_its_language(tmp_path, answer, output):
    item = f'{{label = "1", command = ["2"], output = {output}}}'
    (path := tmp_path / "m.toml").write_text(f'language = "ru"\nitems = [{item}]')
    async with shown(load_menu(path, runner=Machine(**{"2": answer})), glass=GLASS) as ui:
        await ui.press("ok")
        assert re.search("[а-я]{3}", ui.text())
        assert not re.search("[a-z]", ui.text())


@pytest.mark.parametrize(
    ("make", "keys"),
    [
        (lambda: w.Number("R", 21.5), ""),
        (lambda: w.Number("R", 21, step=0.5), "ok up"),
        (lambda: w.Number("R", 0, step=0.5), "ok 2 1 right 5"),
        (lambda: w.Number("R", Decimal("21.5"), min=0, max=99, digits="inline"), "ok"),
        (lambda: w.Number("R", 21.5, min=0, max=99, digits=True), "ok"),
        (lambda: w.Number("R", 21.5, format=".1f"), ""),
        (lambda: w.Slider("R", 21.5), ""),
        (lambda: w.Choice("R", [21.5]), ""),
        (lambda: w.RadioGroup("R", [Decimal("21.5")]), ""),
        (lambda: w.Readout("R", 21.5), ""),
        (lambda: w.Readout("R", lambda: 21.5, format=".1f"), ""),
        (lambda: w.BigNumber(21.5), ""),
        (lambda: w.Gauge(21.5), ""),
        (lambda: w.Table([("R", 21.5)]), ""),
    ],
)
async def test_numbers_have_the_decimal_sign(make, keys):
    async with shown(make(), language="de") as ui:
        await ui.press(keys)
        assert "21,5" in ui.text().replace(" ", "")


@pytest.mark.parametrize(
    "question", [lambda app: app.choose("R", [21.5]), lambda app: app.ask_number("R", 21.5)]
)
async def test_dialogs_have_the_decimal_sign(question):
    async with shown(app := App(w.Label(""), language="fr")) as ui:
        app.post(question, app)
        await ui.settle()
        assert "21,5" in ui.text()


async def test_thousands_follow_the_language_and_addresses_do_not():
    rows = [w.Number("N", 1234.5, format=",.1f"), w.IPAddress("IP", "10.0.0.1")]
    async with shown(rows, language="de") as ui:
        assert lines(ui)[1:] == ["N 1.234,5", "IP 10.0.0.1"]


@pytest.mark.parametrize(
    ("language", "text", "stepped"),
    [
        ("en", "2030-03-04", "2031-03-04"),
        ("de", "04.03.2030", "2030-03-05"),
        ("fr_CA.UTF-8", "04/03/2030", "2030-03-05"),
        ("Dutch", "04-03-2030", "2030-03-05"),
        ("ja", "2030/03/04", "2031-03-04"),
    ],
)
async def test_a_date_is_shown_and_edited_in_the_languages_order_and_saved_in_iso(
    tmp_path, language, text, stepped
):
    path = tmp_path / "s.toml"
    row = w.Date("D", "2030-03-04", save_as="d")
    async with shown([row], language=language, settings=path) as ui:
        assert lines(ui)[1] == f"D {text}"
        await ui.press("ok up ok ok ok")
    assert tomllib.loads(path.read_text())["d"] == stepped


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"language": "germn"}, "did you mean 'de'"),
        ({"language": "sv"}, "or give your own words"),
        ({"language": None}, 'a code such as "de"'),
        ({"words": {"Cancle": "x"}}, "did you mean 'Cancel'"),
        ({"words": {"Cancel": 5}}, "is a str"),
        ({"words": ["Cancel"]}, "is a dict"),
    ],
)
def test_a_mistake_is_named_where_it_is_made(options, message):
    with pytest.raises(ArgumentError, match=message):
        App(w.Label(""), **options)
