import tracemalloc
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx.errors import ArgumentError
from monogfx.fonts import load_font
from tests.fonts.made import bdf, bdf_glyph, debian, dots, expected, ink, opened

ANY_TEXT = st.text(st.characters() | st.sampled_from("ab \u0301\u0323\ud800\u200d\n中אب"))


@pytest.mark.parametrize("ascent", [6, 62, 63, 130])
def test_a_line_is_its_glyphs_side_by_side_in_a_font_of_any_height(tmp_path, ascent):
    font = opened(tmp_path, bdf(ascent=ascent))
    assert ink(font, "Hgé0") == expected("Hgé0")
    # The NUL draws nothing, but sends the line down the general path.
    assert font.render("0égH") == font.render("0égH\0")
    assert font.render("H")[1:] == (0, ascent, 6)


def test_ink_outside_a_glyphs_box_is_kept(tmp_path):
    glyphs = [bdf_glyph(97, "###", left=-1, advance=1), bdf_glyph(98, "#", bottom=9)]
    font = opened(tmp_path, bdf([*glyphs, bdf_glyph(99, "#", bottom=-5)]))
    assert dots(font, "abc") == {(-1, -1), (0, -1), (1, -1), (1, -10), (2, 4)}
    assert font.measure("abc") == 3


def test_empty_text_is_an_empty_line():
    line = load_font().render("")
    assert (line.bitmap.width, line.advance) == (0, 0)


@given(ANY_TEXT)
def test_any_string_draws_as_wide_as_it_measures_in_either_normal_form(text):
    font = load_font()
    line = font.render(text)
    assert line.advance == font.measure(text)
    assert line == font.render(unicodedata.normalize("NFD", text))
    assert line == font.render(unicodedata.normalize("NFC", text))


def test_accents_and_cyrillic_draw_and_a_missing_glyph_is_a_box(tmp_path):
    assert len({ink(load_font(), character) for character in "ñÄé°Ж中"}) == 6
    font = opened(tmp_path, bdf())
    box = "#####\n#...#\n#...#\n#...#\n#####"
    assert ink(font, "中") == ink(font, "\ud800") == ink(font, "\U0010ffff") == box


def test_control_characters_draw_nothing_even_where_the_font_has_pictures_of_them():
    font = load_font(debian("unifont/unifont.hex"))
    assert font.render("a\0\x1b\x7f\x9b\xad\u200b\ufeff\ufe0fb") == font.render("ab")
    assert font.render("a\tb\nc") == font.render("a b c")


@pytest.mark.parametrize("codes", [range(1, 30), range(64, 200)])
def test_an_icon_font_keeps_its_pictures_at_control_codes(tmp_path, codes):
    font = opened(tmp_path, bdf([bdf_glyph(code, "#.#") for code in codes]))
    assert {ink(font, chr(code)) for code in codes} == {"#.#"}


def test_marks_pile_up_centred_on_their_letter(tmp_path):
    letter = bdf_glyph(ord("a"), "### ###", advance=4)
    marks = [bdf_glyph(code, "#", left=-9, bottom=7, advance=0) for code in (0x301, 0x323)]
    font = opened(tmp_path, bdf([letter, *marks]))
    assert ink(font, "a\u0301\u0301\u0323").split() == [
        *(".#.", "...", ".#.", "..."),
        *("###", "###", "...", ".#."),
    ]
    assert ink(font, "á") == ".#.\n...\n###\n###"
    assert font.measure("áạ") == 8


def test_a_font_with_only_the_ohm_sign_draws_it(tmp_path):
    assert ink(opened(tmp_path, bdf([bdf_glyph(0x2126, "#.#")])), "\u2126") == "#.#"


def test_a_fallback_supplies_only_what_is_lacking_on_the_same_baseline():
    regular, unifont = load_font(), load_font(debian("unifont/unifont.hex"))
    both = regular.with_fallback(unifont)
    shifted = {(x + regular.measure("H"), y) for x, y in dots(unifont, "中")}
    assert dots(both, "H中") == dots(regular, "H") | shifted
    assert (both.ascent, both.descent, both.cap_height) == (14, 2, regular.cap_height)
    assert both.render("한") == both.render(unicodedata.normalize("NFD", "한"))


def test_tabular_digits_are_centred_in_the_widest(tmp_path):
    content = bdf([bdf_glyph(48, "###."), bdf_glyph(49, "#.")])
    assert opened(tmp_path, content).measure("11") == 4
    font = opened(tmp_path, content, tabular_digits=True)
    assert (font.measure("11"), font.measure("00"), dots(font, "1")) == (8, 8, {(1, -1)})


def test_the_width_of_a_number_does_not_depend_on_its_digits():
    assert len(set(map(load_font().measure, ["100000", "000001", "111111"]))) == 1


@pytest.mark.parametrize("unit", ["a", "e\u0301", "中\0"])
def test_an_enormous_string_is_measured_whole_and_drawn_in_part(unit):
    font = load_font()
    line = font.render(unit * 200_000)
    assert line.advance == font.measure(unit * 200_000) == 200_000 * font.measure(unit)
    assert line.bitmap.width < 66_000
    start = font.render(unit * 9).bitmap
    assert line.bitmap.cropped((0, 0, *start.size)) == start


def test_a_flood_of_marks_stays_a_small_pile():
    line = load_font().render("a" + "\u0301\u0323" * 100_000)
    assert line.bitmap.height < 60
    assert line.advance == load_font().measure("a")


def test_memory_stays_flat_over_changing_text():
    font = load_font().with_fallback()
    tracemalloc.start()
    try:
        for number in range(20_000):
            font.render(f"Reading {number}")
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 2 * 2**20
    assert font.render("Reading 1") is font.render("Reading 1")


@pytest.mark.parametrize("text", [None, 5, b"bytes", [1]])
def test_text_that_is_no_string_is_explained(text):
    font = load_font()
    for call, *rest in ([font.render], [font.measure], [font.wrap, 9], [font.ellipsize, 9]):
        with pytest.raises(ArgumentError, match="text is a str"):
            call(text, *rest)


def test_a_fallback_that_is_no_font_is_explained():
    with pytest.raises(ArgumentError, match="use load_font"):
        load_font().with_fallback("unifont.hex")
