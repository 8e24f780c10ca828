"""Icon fonts: glyphs by name and by code."""

import pytest
from click.testing import CliRunner

from monogfx.bitmap import Bitmap
from monogfx.cli.font import command
from monogfx.errors import ArgumentError
from monogfx.fonts import load_font
from tests.fonts.made import FORMATS, bdf, bdf_glyph, crop, debian, expected, ink, opened, pcf
from tests.shared import shared

ICONIC = "fonts/open_iconic_gui_1x.bdf"


@pytest.mark.parametrize("kind", FORMATS)
def test_every_format_gives_a_glyph_by_code_or_character(tmp_path, kind):
    font = opened(tmp_path, FORMATS[kind][0]())
    for key in (0x48, "H", "U+0048", "0x48"):
        assert crop(font.glyph(key).to_array()) == expected("H")


@pytest.mark.parametrize("kind", ["bdf", "pcf", "ttf", "otf", "ttc", "woff", "woff2"])
def test_every_format_with_names_gives_a_glyph_by_name(tmp_path, kind):
    font = opened(tmp_path, FORMATS[kind][0]())
    for character in "Hgé":
        name = f"c{ord(character)}" if kind == "bdf" else f"u{ord(character):04X}"
        assert crop(font.glyph(name).to_array()) == expected(character)


def test_the_names_in_a_real_pcf_belong_to_their_glyphs():
    cursors = load_font(debian("fonts/X11/misc/cursor.pcf.gz"))
    # The numbers are those of X11's cursorfont.h.
    for name, code in (("X_cursor", 0), ("boat", 8), ("bottom_side", 16), ("watch", 150)):
        assert cursors.glyph(name) == cursors.glyph(code)
        assert ink(cursors, chr(code)) == crop(cursors.glyph(code).to_array())


@pytest.mark.parametrize("name", ["account-login", "Account_Login", 64])
def test_a_name_needs_neither_its_folder_nor_its_exact_spelling(name):
    rows = "...##### .......# ....#..# ######.# ....#..# .......# ...##### ........"
    assert load_font(shared(ICONIC)).glyph(name) == Bitmap.from_text(rows)
    assert load_font(shared(ICONIC), 16).glyph(name) == Bitmap.from_text(rows).scaled(2)


def test_a_glyph_without_a_code_is_found_by_name_in_a_fallback(tmp_path):
    icons = opened(tmp_path, bdf([bdf_glyph(1, "#"), bdf_glyph(-1, "#.#")]))
    assert load_font().with_fallback(icons).glyph("c-1").to_text() == "#.#"


def test_a_number_counts_in_the_fonts_own_charset(tmp_path):
    font = opened(tmp_path, pcf("IBM-CP437", "cp437"))
    assert font.glyph(0x82) == font.glyph("é") == font.glyph("U+E9")


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("acount-login", "did you mean 'account-login'"),
        (1, "no glyph at 1"),
        (-1, "no glyph at -1"),
        ("U+10FFFF", "no glyph at U"),
        (["a"], "a name or a number"),
    ],
)
def test_a_glyph_that_is_not_there_is_an_error(key, words):
    with pytest.raises(ArgumentError, match=words):
        load_font(shared(ICONIC)).glyph(key)


def test_a_font_without_names_says_so():
    with pytest.raises(ArgumentError, match="no names, so give a code"):
        load_font().glyph("home")


def test_an_icon_font_from_code_0_draws_every_code_even_as_a_fallback(tmp_path):
    icons = opened(tmp_path, bdf([bdf_glyph(code, "#.#") for code in range(200)]))
    assert {ink(icons, chr(code)) for code in range(200)} == {"#.#"}
    assert icons.measure("\x1b[0m") == 12
    chain = load_font().with_fallback(icons)
    assert {ink(chain, control) for control in "\1\x7f\x90"} == {"#.#"}
    assert chain.render("a\t\x1b[0mb") == chain.render("a b")


def test_the_list_command_prints_names_or_else_codes(tmp_path):
    result = CliRunner().invoke(command, ["list", str(shared(ICONIC)), "--pictures"])
    assert result.output.split()[:2] == ["account-login", "...#####"]
    assert CliRunner().invoke(command, ["list", "tiny"]).output.split()[:2] == ["U+0020", "U+0021"]
