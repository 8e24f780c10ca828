import io
import threading

import pytest
from PIL import Image

from monogfx import App, Bitmap
from monogfx.graphics import load_animation
from monogfx.testing import drive
from monogfx.widgets import (
    Column,
    Label,
    Picture,
    Stack,
)
from tests.widgets.looking import glass_of, ink, ink_box, showing

LONG = "The quick brown fox jumps over the lazy dog"


@pytest.mark.parametrize("negative", [False, True])
async def test_a_pictures_dark_half_looks_dark_on_any_glass(negative, tmp_path):
    image = Image.new("L", (128, 64), 255)
    image.paste(0, (0, 0, 64, 64))
    image.save(tmp_path / "half.png")
    for source in (image, tmp_path / "half.png"):
        async with showing(Picture(source), panel=glass_of(128, 64, negative=negative)) as ui:
            assert ink_box(ui) == (64 * negative, 0, 64, 64)


async def test_a_fitted_bitmap_is_shown_pixel_for_pixel():
    art = Bitmap.from_text("#.# .## ##.")
    async with showing(Column([Picture(art)], align="start")) as ui:
        assert ui.bitmap().cropped((0, 0, 3, 3)) == art
        assert ink(ui) == 6


async def test_a_gif_plays_at_its_own_pace_and_can_be_stopped(tmp_path):
    frames = [Image.new("L", (128, 64), 255) for _ in range(3)]
    for n, frame in enumerate(frames):
        frame.paste(0, (10 * n, 0, 10 * n + 5, 5))
    frames[0].save(
        tmp_path / "a.gif", append_images=frames[1:], save_all=True, duration=[200, 500, 200]
    )
    picture = Picture(tmp_path / "a.gif")
    async with showing(picture) as ui:
        places = []
        for seconds in (0.1, 0.2, 0.3, 0.2, 0.2):
            await ui.wait(seconds)
            places.append(ink_box(ui)[0])
        assert places == [0, 10, 10, 20, 0]
        picture.playing = False
        await ui.wait(0.3)
        assert ink_box(ui)[0] == 0


async def test_a_missing_picture_is_reported_and_the_rest_still_shows(tmp_path):
    async with drive(App(Column([Label("alive"), Picture(tmp_path / "gone.png")]))) as ui:
        await ui.wait(10)
        assert ui.text() == "alive"
        assert ["gone.png" in str(error) for error in ui.errors] == [True]


def gif(*places):
    frames, file = [Image.new("L", (128, 64), 255) for _ in places], io.BytesIO()
    for x, frame in zip(places, frames, strict=True):
        frame.paste(0, (x, 0, x + 5, 5))
    frames[0].save(file, "GIF", append_images=frames[1:], save_all=True, duration=200)
    return file.getvalue()


@pytest.mark.parametrize("opened", [False, True])
async def test_an_animation_is_decoded_once_and_not_on_the_apps_thread(monkeypatch, opened):
    threads, content = [], gif(0, 10, 20)

    def noting(*arguments, **options):
        threads.append(threading.current_thread())
        return load_animation(*arguments, **options)

    monkeypatch.setattr("monogfx.widgets.views.picture.load_animation", noting)
    picture = Picture(Image.open(io.BytesIO(content)) if opened else content)
    async with showing(Stack([picture])) as ui:
        await ui.wait(0.3)
        assert ink_box(ui)[0] == 10
        for picture.visible in (False, True):
            await ui.wait(0.1)
    assert len(threads) == 1
    assert threads[0] is not threading.current_thread()


async def test_a_new_source_replaces_an_animation_from_its_first_frame():
    picture = Picture(gif(0, 10))
    async with showing(picture) as ui:
        await ui.wait(0.3)
        picture.source, places = gif(50, 60), []
        for seconds in (0.15, 0.1):
            await ui.wait(seconds)
            places.append(ink_box(ui)[0])
        assert places == [50, 60]


async def test_an_animation_that_is_past_the_limit_is_reported_once(monkeypatch):
    monkeypatch.setattr("monogfx.graphics.decoding.MAX_FRAMES", 1)
    async with drive(App(Picture(gif(0, 10)))) as ui:
        await ui.wait(30)
        assert ["past the limit" in str(error) for error in ui.errors] == [True]
        assert ink_box(ui) == (0, 0, 5, 5)
