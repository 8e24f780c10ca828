import lzma

import pytest

from monogfx.errors import FontError
from tests.fonts.made import bdf, gfx, opened

U8G2 = 'const uint8_t u8g2_font_x_tr[4] U8G2_FONT_SECTION("u8g2_font_x_tr") = "\\1\\0\\2";'


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (U8G2.encode(), "u8g2 font array.*its BDF"),
        (U8G2.encode("utf-16"), "u8g2 font array"),
        (b'const uint8_t f[9] U8X8_FONT_SECTION("f") = " ~";', "u8g2 font array"),
        (b"const u8g_fntpgm_uint8_t f[2] = {0, 6};", "u8g2 font array"),
        (b"const lv_font_t f = { .line_height = 8 };", "LVGL font.*TTF or BDF"),
        (b"static const unsigned char font[] PROGMEM = {\n0x00, 0x3E};", "C array but no Adafruit"),
        (b"_font =\\\nb'\\x00'\ndef get_ch(ch):\n", "MicroPython font"),
        (b'info face="Made" size=8\n', "BMFont"),
        (b'<?xml version="1.0"?>\n<svg><font/></svg>', "SVG.*export it"),
        (b"SplineFontDB: 3.0\n", "FontForge"),
        (b"\x89PNG\r\n\x1a\n", "a picture"),
        (b"\0\0\0\x5f\0\0\0\x0b\0\0\0\x10", "VLW"),
        (lzma.compress(bdf()), "an archive; unpack"),
        (b"<!DOCTYPE html><pre>" + gfx(), "web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_read_is_named_with_the_cure(tmp_path, content, words):
    with pytest.raises(FontError, match=words) as error:
        opened(tmp_path, content)
    assert "damaged" not in str(error.value)
