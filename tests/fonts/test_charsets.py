import pytest

from monogfx.errors import FontError
from monogfx.fonts import load_font
from monogfx.fonts.bdf_writer import font_characters
from tests.fonts import made
from tests.fonts.made import SAMPLE, bdf, bdf_glyph, debian, expected, ink, opened


@pytest.mark.parametrize(
    ("charset", "code", "character"),
    [
        ("ISO8859-1", 0x20AC, "€"),
        ("ISO8859-2", 0xB1, "ą"),
        ("ISO8859-15", 0xA4, "€"),
        ("KOI8-R", 0xF6, "Ж"),
        ("koi8-u", 0xA4, "є"),
        ("microsoft-cp1251", 0xC6, "Ж"),
        ("IBM-437", 0x82, "é"),
        ("TIS620.2533-0", 0xA1, "ก"),
        ("Adobe-Standard", 0xFB, "ß"),
        ("Adobe-FontSpecific", 0xE9, "é"),
        ("JISX0201.1976-0", 0xB1, "ｱ"),
        ("JISX0208.1983-0", 0x3021, "亜"),
        ("JISX0212.1990-0", 0x3021, "丂"),
        ("JISX0213.2004-1", 0x2D21, "①"),
        ("GB2312.1980-0", 0x3021, "啊"),
        ("GB2312.1980-1", 0xB0A1, "啊"),
        ("KSC5601.1987-0", 0x3021, "가"),
        ("Big5.ETen-0", 0xA440, "一"),
        ("GBK-0", 0x8140, "丂"),
    ],
)
def test_a_glyph_is_found_by_its_character(tmp_path, charset, code, character):
    font = opened(tmp_path, bdf([bdf_glyph(code, "#.#")], charset))
    assert ink(font, character) == "#.#"
    assert font_characters(font) == {character}


def test_the_charset_may_stand_only_in_the_font_name(tmp_path):
    content = bdf([bdf_glyph(0xF6, "#.#")]).replace(b"CHARSET_", b"OTHER_")
    content = content.replace(b"FONT made", b"FONT -a-b-medium-r-normal--8-80-72-72-c-60-koi8-r")
    assert ink(opened(tmp_path, content), "Ж") == "#.#"


def test_the_user_can_correct_the_charset(tmp_path):
    assert ink(opened(tmp_path, bdf([bdf_glyph(0xC6, "#.#")]), charset="cp1251"), "Ж") == "#.#"


def test_a_charset_without_a_mapping_is_refused_rather_than_misread(tmp_path):
    with pytest.raises(FontError, match="CNS11643-1 has no Unicode mapping"):
        opened(tmp_path, bdf(charset="CNS11643-1"))


@pytest.mark.parametrize(
    "content", [made.pcf("IBM-CP850", "cp850"), made.fnt(255, "cp437")], ids=["pcf", "fnt"]
)
def test_charsets_are_mapped_where_freetype_selects_none(tmp_path, content):
    assert ink(opened(tmp_path, content), SAMPLE) == expected(SAMPLE)


@pytest.mark.parametrize(
    ("legacy", "unicode", "text"),
    [
        ("6x13-KOI8-R", "6x13", "Привет"),
        ("6x13-ISO8859-7", "6x13", "αβγ"),
    ],
)
def test_a_recoded_x11_font_draws_like_its_unicode_original(legacy, unicode, text):
    fonts = [load_font(debian(f"fonts/X11/misc/{name}.pcf.gz")) for name in (legacy, unicode)]
    assert ink(fonts[0], text) == ink(fonts[1], text)


@pytest.mark.parametrize("name", ["jiskan16", "gb16st", "hanglm16"])
def test_real_cjk_fonts_draw_the_numerals_with_as_many_strokes(name):
    font = load_font(debian(f"fonts/X11/misc/{name}.pcf.gz"))
    strokes = [sum("#" * 7 in row for row in ink(font, numeral).split()) for numeral in "一二三"]
    assert strokes == [1, 2, 3]


@pytest.mark.parametrize(
    "charset", ["RAWIN-R", "rawin-r", "CP1251-0", "Windows-1251", "Windows-Russian", "ANSI-1251"]
)
def test_the_russian_windows_code_page_is_known_by_its_many_names(tmp_path, charset):
    font = opened(tmp_path, bdf([bdf_glyph(0xCF, "### #.#")], charset))
    assert ink(font, "П") == "###\n#.#"
