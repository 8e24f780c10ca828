from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from monogfx import open_display
from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, ConfigError
from monogfx.hal import load_panel
from monogfx.viewers.picture import check_screenshot_path, photograph, save_screenshot, upright

POSITIVE, NEGATIVE = load_panel("st7567-128x64"), load_panel("pcog12864p-o")
GLASS = Bitmap.from_text("#.. ##.")
NOISE = Bitmap.from_array(np.random.default_rng(1).integers(2, size=(65, 131)))


def test_upright_undoes_a_clockwise_turn():
    assert upright(GLASS, 90).to_text() == "..\n.#\n##"
    assert upright(GLASS, 0) == GLASS


def test_txt_and_pbm_are_exact(tmp_path):
    save_screenshot(tmp_path / "s.txt", GLASS, NEGATIVE)
    assert (tmp_path / "s.txt").read_text() == "#..\n##.\n"
    save_screenshot(tmp_path / "s.PBM", NOISE, NEGATIVE)
    with Image.open(tmp_path / "s.PBM") as image:
        assert Bitmap.from_image(image).inverted() == NOISE
    assert max(map(len, (tmp_path / "s.PBM").read_text().splitlines())) <= 70


@pytest.mark.parametrize("scale", [1, 2, 3, 6, 9])
@pytest.mark.parametrize("panel", [POSITIVE, NEGATIVE], ids=["positive", "negative"])
def test_a_photograph_shows_each_driven_pixel_dark_or_bright_by_the_glass(panel, scale):
    grey = np.asarray(photograph(NOISE, panel, scale=scale).convert("L"))
    dots = grey[4 * scale : -4 * scale : scale, 4 * scale : -4 * scale : scale]
    assert Bitmap.from_array((dots > 128) == panel.negative) == NOISE


def test_a_png_has_the_panels_colours_and_gaps_between_dots(tmp_path):
    save_screenshot(tmp_path / "s.png", GLASS, NEGATIVE)
    with Image.open(tmp_path / "s.png") as image:
        margin, dot, gap = (image.getpixel(xy) for xy in [(12, 12), (24, 30), (29, 30)])
    assert (margin, dot) == ((0x16, 0x36, 0xC8), (0xEE, 0xF4, 0xFF))
    assert margin < gap < dot


def test_a_dimmer_backlight_gives_a_darker_photograph():
    levels = [np.mean(photograph(GLASS, POSITIVE, backlight=level)) for level in (0, 0.5, 1)]
    assert levels[0] < levels[1] < levels[2]


@pytest.mark.parametrize("keywords", [{"scale": 0}, {"scale": 10**6}, {"backlight": 2}])
def test_an_impossible_photograph_is_refused(keywords):
    with pytest.raises(ArgumentError, match=next(iter(keywords))):
        photograph(GLASS, POSITIVE, **keywords)


@pytest.mark.parametrize(
    ("name", "message"),
    [("s.jpg", "must end in"), ("no/s.png", "no folder"), ("d.png", "a folder")],
)
def test_a_screenshot_that_could_not_be_saved_is_refused_beforehand(tmp_path, name, message):
    (tmp_path / "d.png").mkdir()
    with pytest.raises(ConfigError, match=message):
        check_screenshot_path(tmp_path / name)


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="needs a folder closed even to root")
def test_a_folder_that_takes_no_files_is_refused_beforehand():
    with pytest.raises(ConfigError, match="cannot be written"):
        check_screenshot_path("/proc/s.png")


def test_an_oled_is_black_with_glowing_dots_and_no_grid():
    oled, glass = load_panel("ssd1306-128x64"), Bitmap.from_text("#.. ... ...")
    photo = np.asarray(photograph(glass, oled, scale=6).convert("L"))[24:42, 24:42]
    assert photo[2, 2] > 220
    assert 20 < photo[2, 7] < 60
    assert len(np.unique(photo[9:])) == 1
    assert photo[9, 9] < 10


async def test_a_screenshot_of_an_oled_is_dimmer_at_a_lower_contrast(tmp_path):
    brightest = []
    for contrast in (207, 50, 0):
        path = tmp_path / f"{contrast}.png"
        options = {"panel": "ssd1306-128x64", "contrast": contrast, "screenshot": path}
        async with open_display("emulator", **options) as display, display.frame() as canvas:
            canvas.pixel((5, 5))
        with Image.open(path) as photo:
            brightest.append(np.asarray(photo.convert("L"))[12:-12, 12:-12].max())
    assert brightest[0] > brightest[1] > brightest[2] > 20
