import io
import sys

import numpy as np
import pytest
import segno
import zxingcpp
from PIL import Image

from monogfx import Bitmap
from monogfx.cli import main


@pytest.fixture
def image(tmp_path, monkeypatch):
    """Runs the command, and gives the driven pixels of the glass."""
    monkeypatch.chdir(tmp_path)
    for name, negative in [("positive", "false"), ("negative", "true")]:
        panel = f'based_on = "st7567-128x64"\nnegative = {negative}\n'
        (tmp_path / f"{name}.toml").write_text(panel)

    def run(*arguments, status=0):
        with pytest.raises(SystemExit) as exit:
            main(["image", *arguments, "--device", "emulator", "--screenshot", "glass.txt"])
        assert exit.value.code == status
        return None if status else Bitmap.from_text((tmp_path / "glass.txt").read_text())

    return run


def noise(width, height, seed=0):
    return Bitmap.from_array(np.random.default_rng(seed).random((height, width)) < 0.5)


@pytest.mark.parametrize("dither", ["auto", "ordered", "floyd-steinberg"])
@pytest.mark.parametrize("invert", ["--invert", "--no-invert"])
@pytest.mark.parametrize("glass", ["positive", "negative"])
def test_a_one_bit_image_of_the_displays_size_shows_pixel_for_pixel(image, glass, invert, dither):
    white = noise(128, 64)
    white.to_image().save("a.pbm")
    driven = white if (glass == "negative") != (invert == "--invert") else white.inverted()
    assert image("a.pbm", "--panel", f"{glass}.toml", invert, "--dither", dither) == driven


def test_standard_input_on_a_turned_display(image, monkeypatch):
    file = io.BytesIO()
    noise(64, 128).to_image().save(file, "PNG")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(file.getvalue())))
    assert image("-", "--rotation", "90") == noise(64, 128).inverted()


@pytest.mark.parametrize(("fit", "driven"), [("contain", 64 * 64), ("COVER", 8192), ("none", 100)])
def test_fit_says_how_much_glass_a_square_takes(image, fit, driven):
    Image.new("RGB", (10, 10)).save("a.png")
    assert image("a.png", "--fit", fit).to_array().sum() == driven


@pytest.mark.parametrize("glass", ["positive", "negative"])
def test_a_qr_code_scans_from_the_glass(image, glass):
    segno.make_qr("https://example.org").save("code.png", scale=10)
    driven = image("code.png", "--panel", f"{glass}.toml")
    seen = (driven if glass == "negative" else driven.inverted()).scaled(4).to_image().convert("L")
    codes = zxingcpp.read_barcodes(seen, try_invert=False)
    assert [code.text for code in codes] == ["https://example.org"]


@pytest.mark.parametrize(
    ("arguments", "last"),
    [
        ([], 2),
        (["--keys", ""], 0),
        (["--keys", "wait:0.07"], 1),
        (["--keys", "wait:0.17"], 2),
        (["--keys", "wait:0.17", "--loop"], 0),
    ],
)
def test_an_animation_plays_at_its_own_pace_once_or_in_a_loop(image, arguments, last):
    first, *rest = (noise(128, 64, seed).to_image() for seed in range(3))
    first.save("a.gif", save_all=True, append_images=rest, duration=50, loop=0)
    assert image("a.gif", *arguments) == noise(128, 64, last).inverted()


def test_a_damaged_file_is_one_line_and_the_display_is_not_touched(image, tmp_path, capsys):
    noise(128, 64).to_image().save("a.png")
    (tmp_path / "a.png").write_bytes((tmp_path / "a.png").read_bytes()[:300])
    image("a.png", "--trace", "bus.trace", status=1)
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("monogfx: a.png: the image is damaged or cut short")
    assert not (tmp_path / "bus.trace").exists()
