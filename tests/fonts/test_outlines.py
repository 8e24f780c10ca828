import itertools
from concurrent.futures import ThreadPoolExecutor

import freetype
import pytest
import uharfbuzz as hb

from monogfx.bitmap import Bitmap
from monogfx.fonts import load_font
from tests.fonts.made import SAMPLE, debian, dots, expected, freetype_dots, ink, opened, outline

DEJAVU = "fonts/truetype/dejavu/DejaVuSans.ttf"
NOTO = "fonts/truetype/noto/NotoSans-Regular.ttf"


@pytest.mark.parametrize(
    "grid",
    [
        {"shift": 50},
        {"shift": 50, "cff": True},
        {"shift": -30},
        {"square": 1000 / 11, "em": 1000},
        {"square": 100, "em": 1024},
        {"square": 128, "em": 2048},
    ],
    ids=str,
)
def test_a_pixel_font_is_exact_without_a_size(tmp_path, grid):
    font = opened(tmp_path, outline(**grid))
    assert (ink(font, SAMPLE), font.measure(SAMPLE)) == (expected(SAMPLE), 30)


def test_a_pixel_font_is_exact_at_a_multiple_of_its_size(tmp_path):
    thrice = Bitmap.from_text(expected(SAMPLE)).scaled(3).to_text()
    assert ink(opened(tmp_path, outline(shift=50), 24), SAMPLE) == thrice


@pytest.mark.parametrize("size", [9, 12, 20, 80])
def test_unkerned_text_is_what_freetype_draws_glyph_by_glyph(size):
    reference, text = freetype.Face(str(debian(DEJAVU))), "jiffy Hg éЖ 42!"
    reference.set_pixel_sizes(0, size)
    font = load_font(debian(DEJAVU), size, kerning=False)
    assert dots(font, text) == freetype_dots(reference, text)


def test_each_hinting_draws_differently():
    hintings = ("native", "auto", "none")
    assert len({ink(load_font(debian(DEJAVU), 11, hinting=h), "Hamburg") for h in hintings}) == 3


@pytest.mark.parametrize(
    "tables",
    [
        {"kern": {("u0048", "u0067"): -200}},
        {"fea": "feature kern { pos u0048 u0067 -200; } kern;"},
        {"fea": "feature kern { pos [u0048 u00E9] [u0067 u0030] -200; } kern;"},
        {"fea": "feature kern { lookup k useExtension { pos u0048 u0067 -200; } k; } kern;"},
        {"fea": "feature kern { pos u0048 u0067 -200; } kern;", "flavor": "woff2"},
        {"fea": "feature kern { pos u0048 u0067 -200; } kern;", "kern": {("u0048", "u0067"): 300}},
    ],
)
def test_a_pair_is_kerned_unless_that_is_turned_off(tmp_path, tables):
    font = opened(tmp_path, outline(**tables))
    assert (font.measure("Hg"), font.render("Hg").advance, font.measure("gH")) == (10, 10, 12)
    assert len(ink(font, "Hg").split()[0]) == 9
    assert opened(tmp_path, outline(**tables), kerning=False).measure("Hg") == 12


@pytest.mark.parametrize("path", [DEJAVU, NOTO])
def test_kerning_agrees_with_harfbuzz(path):
    font, reference = load_font(debian(path), 100), hb.Font(hb.Face(debian(path).read_bytes()))
    kerned = 0
    for pair in map("".join, itertools.product("AVTYLPWaeoy.,", repeat=2)):
        buffer = hb.Buffer()
        buffer.add_str(pair)
        buffer.guess_segment_properties()
        hb.shape(reference, buffer)
        plain = sum(reference.get_glyph_h_advance(glyph.codepoint) for glyph in buffer.glyph_infos)
        units = sum(position.x_advance for position in buffer.glyph_positions) - plain
        change = font.measure(pair) - sum(map(font.measure, pair))
        assert change == round(units * 100 / reference.face.upem), pair
        kerned += change != 0
    assert kerned > 20


def test_digits_are_never_kerned_with_each_other(tmp_path):
    font = opened(tmp_path, outline(fea="feature kern { pos u0030 u0030 -200; } kern;"))
    assert font.measure("000") == 18


def test_threads_that_share_a_font_draw_what_one_thread_draws():
    texts = [f"AV{chr(code)}To" for code in range(0x21, 0x250)]
    alone, common = load_font(debian(DEJAVU), 14), load_font(debian(DEJAVU), 14)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(common.render, texts)) == list(map(alone.render, texts))
