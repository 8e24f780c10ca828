"""The labels of buttons, and titles that are functions."""

import anyio
import pytest

from monogfx import App, ArgumentError
from monogfx.widgets import Icon, Label, Theme
from monogfx.widgets.style.language import LANGUAGES
from tests.widgets.dialogs.asking import asked
from tests.widgets.editors.bench import unifont
from tests.widgets.menu_bench import GLASSES, glass_id, shown

SMALL = [*GLASSES, {"panel": "ssd1306-64x48"}, {"panel": "ssd1306-96x16"}]


async def work(app, title):
    async with app.progress("1", title=title, total=2):
        await anyio.sleep(9)


@pytest.mark.parametrize("glass", SMALL, ids=glass_id)
@pytest.mark.parametrize("language", LANGUAGES)
async def test_no_built_in_label_is_cut(language, glass):
    app = App(Label(""), language=language, theme=Theme("auto", fallback=unifont()))
    async with shown(app, glass=glass) as ui:
        for dialog in (
            lambda: app.confirm("1"),
            lambda: app.confirm("1", title="2"),
            lambda: app.alert("1"),
            lambda: work(app, ""),
        ):
            app.start(dialog)
            await ui.settle()
            assert "1" in ui.text()
            assert "…" not in ui.text()
            await ui.press("back")


@pytest.mark.parametrize(
    ("panel", "labels"), [("cfao4265a-tfk", "✗ ✓"), ("ssd1306-64x48", "いいえ\nはい")]
)
async def test_signs_stand_in_only_for_words_that_do_not_fit(panel, labels):
    options = {"language": "ja", "theme": Theme("auto", fallback=unifont())}
    question = asked(lambda app: app.confirm("1"), glass={"panel": panel}, **options)
    async with question as (ui, answers):
        assert ui.text().endswith(labels)
        await ui.press("down ok")
    assert answers == [True]


@pytest.mark.parametrize(
    "dialog",
    [
        lambda app, title: app.alert("x", title=title),
        lambda app, title: app.confirm("x", title=title),
        lambda app, title: app.choose(title, ["x"]),
        lambda app, title: app.ask_number(title),
        lambda app, title: app.ask_text(title),
        lambda app, title: app.ask_pin(title),
        work,
    ],
)
async def test_a_dialogs_title_may_be_a_function(dialog):
    tries = [3]
    async with asked(lambda app: dialog(app, lambda: f"{tries[0]} left")) as (ui, _):
        assert "3 left" in ui.text()
        tries[0] = 2
        await ui.wait(0.6)
        assert "2 left" in ui.text()


async def test_a_word_stays_beside_a_label_that_is_cut_anyway():
    question = asked(lambda app: app.confirm("1", yes="Erase " * 9), glass={"panel": "ea-dogm132"})
    async with question as (ui, _):
        assert "No" in ui.text()


async def test_a_widget_is_not_an_alerts_picture():
    async with shown(app := App(Label(""))):
        with pytest.raises(ArgumentError, match="an icon's name, a Bitmap or an image"):
            await app.alert("Hot", picture=Icon("home"))
