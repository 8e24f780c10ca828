"""An alert's picture and its time."""

import pytest
from PIL import Image

from monogfx import App, ArgumentError, Bitmap, ImageError, icon
from monogfx.widgets import Action
from monogfx.widgets.style.icons import scaled_icon
from tests.widgets.dialogs.asking import asked
from tests.widgets.looking import ALL_PANELS, holds
from tests.widgets.menu_bench import lines, shown

RING = Bitmap.from_text("######## #......# #.#..#.# #......# #.####.# #......# ########")


@pytest.mark.parametrize("panel", ALL_PANELS)
@pytest.mark.parametrize("picture", ["warning", RING], ids=["icon", "bitmap"])
async def test_the_picture_and_the_text_are_whole(panel, picture):
    wanted = picture
    if isinstance(picture, str):
        wanted = scaled_icon(picture, 4) if "320" in panel else icon(picture, size=14)
    async with asked(lambda app: app.alert("Jam", picture=picture), glass={"panel": panel}) as (
        ui,
        _,
    ):
        assert holds(ui, wanted)
        assert {"Jam", "OK"} <= set(ui.text().split())


@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_a_large_image_is_shrunk_and_leaves_the_text(tmp_path, panel):
    Image.linear_gradient("L").resize((900, 700)).save(path := tmp_path / "photo.png")
    inks = []
    for picture in (None, path):

        def question(app, picture=picture):
            return app.alert("Jam", picture=picture)

        async with asked(question, glass={"panel": panel}) as (ui, _):
            assert {"Jam", "OK"} <= set(ui.text().split())
            inks.append(ui.glass())
    assert inks[0] != inks[1]


@pytest.mark.parametrize(
    ("keys", "closed"), [("wait:2.9", False), ("wait:3.1", True), ("ok", True), ("back", True)]
)
async def test_with_seconds_it_closes_by_itself_or_by_a_key(keys, closed):
    async with asked(lambda app: app.alert("Saved", seconds=3)) as (ui, answers):
        await ui.press(keys)
        assert (answers == [None], "Saved" not in lines(ui)) == (closed, closed)


async def test_its_time_closes_no_other_dialog():
    async with shown(app := App(Action("Home"))) as ui:
        app.start(lambda: app.alert("Saved", seconds=3))
        await ui.wait(1)
        app.start(app.confirm, "Sure?")
        await ui.wait(5)
        assert "Sure?" in lines(ui)
        await ui.press("ok")
        assert lines(ui) == ["Home"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"picture": "warnin"}, ArgumentError, "did you mean 'warning'"),
        ({"picture": "absent.png"}, ImageError, "absent.png"),
        ({"picture": 5}, (ArgumentError, ImageError), "5|int"),
        ({"seconds": 0}, ArgumentError, "seconds"),
        ({"seconds": "3"}, ArgumentError, "seconds"),
    ],
)
async def test_a_mistake_is_raised_before_anything_opens(options, error, message):
    async with shown(app := App(Action("Home"))) as ui:
        with pytest.raises(error, match=message):
            await app.alert("Jam", **options)
        await ui.settle()
        assert lines(ui) == ["Home"]
