import pytest

from monogfx.errors import FontError
from tests.fonts.made import SAMPLE, bdf, dots, gfx, ink, opened

SMALL = """
const uint8_t DotBitmaps[] PROGMEM = {0xD4};
const GFXglyph DotGlyphs[] PROGMEM = {{0, 3, 2, 5, 1, -1}}; // 0x41 'A'
const GFXfont Dot PROGMEM = {(uint8_t *)DotBitmaps, (GFXglyph *)DotGlyphs, 0x41, 0x41, 4};
"""


@pytest.mark.parametrize("lowest", [0, 1])
def test_glyphs_stand_on_the_baseline_by_either_convention(tmp_path, lowest):
    font = opened(tmp_path, gfx(lowest=lowest))
    assert dots(font, SAMPLE) == dots(opened(tmp_path, bdf()), SAMPLE)
    assert (font.ascent, font.descent) == (6, 2)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("", ""),
        ("0xD4", "212"),
        ("0xD4", "\\\n\N{ZERO WIDTH SPACE}0xD4"),
        ("0xD4", "0b11010100"),
        ("0xD4", "B11010100,"),
        ("0xD4", "/* 0x00, */ 0XD4u // '}'; 0x00,\n"),
        ("0xD4", "\n#define MORE 0\n#if (MORE)\n0xFF,\n#else\n0xD4\n#endif\n"),
        ("0x41, 0x41", "'A', 'A'"),
        ("0x41, 0x41", "65, 66"),
        ("const uint8_t DotBitmaps[] PROGMEM", "static constexpr unsigned char DotBitmaps [1]"),
        ("(uint8_t *)DotBitmaps", "const_cast<uint8_t *>(DotBitmaps)"),
        ("(GFXglyph *)DotGlyphs", "&DotGlyphs[0]"),
        ("const uint8_t", "#ifndef DOT\n#define DOT\nextern const GFXfont Dot;\nconst uint8_t"),
    ],
)
def test_c_is_read_as_people_and_converters_write_it(tmp_path, old, new):
    font = opened(tmp_path, SMALL.replace(old, new).encode())
    assert dots(font, "A") == {(1, -2), (2, -2), (1, -1), (3, -1)}
    assert (font.measure("A"), font.height) == (5, 4)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "utf-32-be", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_encoding_and_line_end_reads_the_same(tmp_path, encoding, line_end):
    text = "// Größe…\n" + SMALL.replace(", ", ",\u00a0")
    font = opened(tmp_path, text.replace("\n", line_end).encode(encoding))
    assert ink(font, "A") == "##.\n#.#"


def test_index_picks_one_of_a_files_fonts(tmp_path):
    content = gfx() + SMALL.encode()
    assert opened(tmp_path, content).height == 8
    assert opened(tmp_path, content, index=1).height == 4
    with pytest.raises(FontError, match="choose from 0 to 1"):
        opened(tmp_path, content, index=2)


def test_charset_names_the_code_page_of_an_8_bit_font(tmp_path):
    font = opened(tmp_path, SMALL.replace("0x41", "0xCF").encode(), charset="cp1251")
    assert ink(font, "П") == "##.\n#.#"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0x41, 4};", "0x", "no whole `GFXfont"),
        ("DotBitmaps[]", "Other[]", "no whole array DotBitmaps"),
        ("3, 2, 5", "3, 3, 5", "ends before glyph 0x41"),
        ("3, 2, 5", "3, 5", "6 numbers each"),
        ("3, 2, 5", "3, -2, 5", "size outside"),
        ("0xD4", "0xD4 0x00", "'0xD4 0x00' where a number belongs"),
        ("0x41, 0x41", "0x41, 0x40", "before its first"),
        (", 4}", ", 4, 1, 1}", "another library"),
        (", 4}", ", 4000}", "higher than the limit"),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, cause):
    with pytest.raises(FontError, match=cause):
        opened(tmp_path, SMALL.replace(old, new).encode())
