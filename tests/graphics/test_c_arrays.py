import io

import pytest
from PIL import Image

from monogfx import Bitmap, Canvas, ImageError, load_animation, load_image

ART = Bitmap.from_text("##.......# #......... .#......#.")
SIZE = "#define f_width 10\n#define f_height 3\n"
LOW_FIRST = "0x03, 0x02, 0x01, 0x00, 0x02, 0x01"
HIGH_FIRST = "0xc0, 0x40, 0x80, 0x00, 0x40, 0x80"
COLUMNS = "3, 5, 0, 0, 0, 0, 0, 0, 4, 1"
XBM = f"{SIZE}static char f_bits[] = {{\n{LOW_FIRST} }};\n"
SOURCES = {
    "plain": XBM,
    "old line ends": XBM.replace("\n", "\r"),
    "comments": f"/* Küche {{1}} */\n#pragma once\n#include <Arduino.h>\n{XBM}// end",
    "short comment": f"/* logo */\n{XBM}",
    "the display's size in a comment": f"// for the 128x64px OLED\n{XBM}",
    "a size among the bytes": XBM.replace("0x01,", "0x01, /* 8x8px */"),
    "a size in the name": f"// 'f 64x64px', 10x3px\nchar f [] = {{{HIGH_FIRST}}};",
    "after other arrays": f"short pins[] = {{2, 3}};\nvoid f(int a[]) {{ g(); }}\n{XBM}",
    "no equals sign": XBM.replace("[] =", "[] PROGMEM"),
    "std::array": XBM.replace("char f_bits[]", "constexpr std::array<uint8_t, 6> f_bits"),
    "joined lines": XBM.replace("0x01,", "0x01, \\\n"),
    "short constants": f"#define F_W 10u\n#define F_H 3u\nchar f[] = {{{HIGH_FIRST}}};",
    "hot spot": XBM.replace("static", "#define f_x_hot 1\n#define f_y_hot 1\nstatic"),
    "progmem": XBM.replace("char f_bits[]", "const uint8_t f_bits[6] U8X8_PROGMEM"),
    "renamed": XBM.replace("f_bits", "PROGMEM logo"),
    "short numbers": f"{SIZE}char f_bits[] = {{0x3, 0X2, // 0xff\n 1, 0, 02, (char) 0x01,}};",
    "constants": f"const int fHeight = 3, fWidth = 10;\nbyte f_bits[] = {{{LOW_FIRST}}};",
    "x10": f"{SIZE}static short f_bits[] = {{0x0203, 0x0001, 0x0102}};",
    "two pictures": XBM + XBM.replace("f_", "g_").replace("10", "16"),
    "image2cpp": f"// 'f', 10x3px\nconst unsigned char f [] PROGMEM = {{{HIGH_FIRST}}};\n"
    "const int n = 1;\nconst unsigned char* all[1] = {f};",
    "plain bytes": f"// 'f', 10x3px\n{HIGH_FIRST}\n// 'g', 8x1px\n0xff",
    "one array": f"char f [] = {{\n// 'f', 10x3px\n{HIGH_FIRST},\n// 'g', 8x1px\n0xff}};",
    "columns": f"// 'f', 10x3px\nchar f [] = {{{COLUMNS}}};",
    "swapped": f"// 'f', 10x3px xbm\nchar f [] = {{{LOW_FIRST}}};",
    "sketch": "#define SCREEN_WIDTH 128\n#define SCREEN_HEIGHT 64\n"
    "#define LOGO_HEIGHT 3\n#define LOGO_WIDTH 10\nstatic const unsigned char PROGMEM bmp[] =\n"
    "{ B11000000, B01000000, 0b10000000, 0b0, B01000000, B10000000 };",
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize("source", SOURCES.values(), ids=SOURCES)
def test_a_set_bit_is_ink(source, encoding, caplog):
    assert load_image(source.replace("\n", "\r\n").encode(encoding)) == ART
    assert caplog.text == ""


@pytest.mark.parametrize("negative", [False, True])
@pytest.mark.parametrize("opened", [False, True])
def test_a_set_bit_is_ink_on_either_glass_and_through_pillow(negative, opened):
    source = Image.open(io.BytesIO(XBM.encode())) if opened else XBM.encode()
    canvas = Canvas(10, 3, negative=negative)
    canvas.image(source, canvas.bounds)
    assert canvas.to_bitmap() == load_image(source, negative=negative) == ART
    assert load_animation(source, negative=negative) == [(ART, 0)]


def test_a_comment_settles_the_layout_where_the_length_cannot():
    source = b"// 8x8px%s\nchar f[] = {0xff, 0, 0, 0, 0, 0, 0, 0};"
    assert load_image(source % b"").to_array()[0].all()
    assert load_image(source % b" vertical").to_array()[:, 0].all()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (f"const unsigned char f [] = {{{COLUMNS}}};", "array that does not state its size; put"),
        (XBM[:-15], "has 4 bytes, but 10 x 3 pixels at 1 bit need 6"),
        (XBM.replace("10", "99999"), "need 37,500"),
        (XBM.replace("0x00", "OxOO"), "has 'OxOO' where a number"),
        ("// 'f', 2x1px\nconst uint16_t f [] = {0xf800, 0};", "colour arrays are not supported"),
        ("const uint8_t b[] = {1};\nconst GFXglyph g[] = {{0}};", "is a font"),
        ('#define A\nconst uint8_t f[2] U8G2_FONT_SECTION("f") = "ab";', "a u8g2 font array"),
        (SIZE, "source code with no array"),
        ("logo = bytearray(b'ab')", "source code with no array"),
    ],
)
def test_an_array_that_cannot_be_read_is_named(source, cause):
    with pytest.raises(ImageError, match=cause):
        load_image(source.encode())
