"""Says what a file is that we do not read as a font, and what to use in its place."""

import re

_FORMATS = "BDF, PCF, PSF, Unifont hex, Adafruit GFX, OTB, FON, TTF, OTF, TTC, WOFF or WOFF2"
_SOURCE = "which monogfx does not read; load the TTF or BDF that it was made from"
_U8G2 = "which monogfx does not read; load its BDF, from tools/font/bdf in u8g2's source code"
_UNPACK = "unpack it and name a font inside"
_EXPORT = "export it as TTF or BDF from a font editor such as FontForge"
_LOOK_AHEAD = 2**16
# The first pattern that is found counts.
_KINDS = (
    (rb"\APK\x03\x04", f"is not a font but a zip archive; {_UNPACK}"),
    (
        rb"\A(?:\xfd7zXZ|BZh\d|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd|!<arch>|\x1f\x9d|(?s:.){257}ustar)",
        f"is not a font but an archive; {_UNPACK}",
    ),
    (
        rb"\Aversion https://git-lfs",
        "is not a font but a Git LFS pointer; fetch the real file with `git lfs pull`",
    ),
    (rb"(?i)\A\s*<(?:!doctype html|html)", "is not a font but a web page; download the raw file"),
    (rb"\A\{\\rtf", "is rich text; save it as plain text"),
    (
        rb"\A(?:\x89PNG|GIF8|\xff\xd8\xff|BM(?s:.){4}\0{4}|P[1-6]\s)",
        "is not a font but a picture; show it with load_image, or make a BDF in a font editor",
    ),
    (rb"\A(?s:.){34}LP", f"is an Embedded OpenType font, {_SOURCE}"),
    (rb"\A(?s:.){4}\0\0\0\x0b", f"is a VLW font, as for TFT_eSPI, {_SOURCE}"),
    (rb"\APILfont", f"is a Pillow font, {_SOURCE}"),
    (rb"\A(?:info face=|BMF\x03)|<info face=", f"is a BMFont description, {_SOURCE}"),
    (rb"\ASplineFontDB", f"is a FontForge project; {_EXPORT}"),
    (rb"<svg\b", f"is SVG, which monogfx does not read; {_EXPORT}"),
    (rb"@font-face", "is not a font but a style sheet; name the TTF or WOFF file that it links to"),
    (rb"(?i)\b(?:u8g2?|u8x8|ucg)_(?:font|fntpgm)", f"holds a u8g2 font array, {_U8G2}"),
    (rb"\blv_font_|\blvgl\.h", f"holds an LVGL font, {_SOURCE}"),
    (rb"\bdef get_ch\(|\b_?(?:font|FONT) ?=[ \\\n]*b['\"]", f"is a MicroPython font, {_SOURCE}"),
    (rb"\][ \w()]{0,60}=\s*[{\"]", f"holds a C array but no Adafruit GFXfont, {_SOURCE}"),
)


def why_not_a_font(content: bytes, text: bytes) -> str:
    """The cause and the cure. `text` is `content` in UTF-8, if it is UTF-16 or UTF-32."""
    if not text.strip():
        return "is empty; fetch the font again"
    for pattern, message in _KINDS:
        if any(re.search(pattern, form[:_LOOK_AHEAD]) for form in (content, text)):
            return message
    return f"is not a font in a known format; use {_FORMATS}"
