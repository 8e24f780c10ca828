"""One-bit pictures in C source: XBM, and the arrays of image2cpp and Arduino sketches."""

import re
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from monogfx.errors import ImageError
from monogfx.files import decode_text

# Rows with the left pixel in the lowest bit or in the highest, or columns of 8 with the top lowest.
_Layout = Literal["xbm", "horizontal", "vertical"]

_MAX_SOURCE = 16 * 2**20
# Comments, and what else counts as a space: a backslash at a line's end, and zero-width characters.
_BLANK = re.compile(r"//.*|/\*[\s\S]*?(?:\*/|\Z)|\\\n|[\u200b\u2060\ufeff]")
_SIZE_COMMENT = re.compile(r"\b(\d{1,5}) ?[x×] ?(\d{1,5}) ?px\b(?=(.{0,40}))", re.IGNORECASE)
_DIMENSION = re.compile(
    r"(?:#\s*define\s+|\b)(\w{0,200}?)(width|height|(?<=_)[wh])(?:\s+|\s*=\s*)"
    r"\(?(0x[0-9a-f]{1,4}|\d{1,5})[ul]*\b",
    re.IGNORECASE,
)
_ARRAY = re.compile(
    r"(?:\barray\s*<[^<>]{0,80}>\s*|\b(?=\w+\s*\[))\w+\s*(?:\[[^\[\]]{0,80}\]\s*){0,2}"
    r"(?:[^=;{}\[]{0,200}=\s*|[\w ]{0,40})(?:\{\s*)+"
)
# What tells a picture from a sketch's other arrays, such as its pins: its name or its first number.
_PICTURE = re.compile(r"_bits\b|PROGMEM|\{\s*(?:0[xXbB]|B[01])")
_BARE_BYTES = re.compile(r"\s*(?=0[xX][0-9a-fA-F]+\s*,)")
_FONT = re.compile(r"GFXglyph|U8G2_FONT_SECTION|U8X8_FONT_SECTION|U8G_FONT_SECTION")


class _Format(NamedTuple):
    """`layout` is None if the file does not tell."""

    width: int
    height: int
    layout: _Layout | None


def read_array(content: bytes, name: str) -> NDArray[np.bool_] | None:
    """The set bits of the first picture in a C file. None if the file has no array."""
    source = decode_text(content[:_MAX_SOURCE], None)
    if source.lstrip().startswith("<"):
        return None  # SVG or HTML, whose scripts may have arrays
    # Comments become spaces, so that a place in the code is the same place in the source.
    code = _BLANK.sub(lambda match: " " * len(match[0]), source)
    pictures = (a for a in _ARRAY.finditer(code) if _PICTURE.search(code, a.start(), a.end() + 2))
    array = next(pictures, None) or _ARRAY.search(code)
    start = array or _BARE_BYTES.match(code)
    if start is None or "\0" in code[: start.end()]:
        return None
    if len(content) > _MAX_SOURCE:
        raise ImageError(f"{name}: larger than the limit of 16 MiB for an array; save it as PNG")
    if _FONT.search(code):
        raise ImageError(f"{name}: is a font, not a picture; give it as a font")
    end = code.find("}", start.end())
    end = len(code) if end < 0 else end
    body = code[start.end() : end]
    first = end - len(body.lstrip())
    label = array[0].lower() if array else ""
    is_xbm = re.search(r"_bits\b|xbm|u8x8_progmem", label)
    layout: _Layout | None = "xbm" if is_xbm or name.lower().endswith(".xbm") else None
    # X10 bitmaps have words of 16 bits.
    words = bool(re.search(r"\bshort\b[^;]*\Z", code[max(start.start() - 80, 0) : first]))
    defined = _defined_format(code.replace(body, "", 1), label, body, layout)
    if stated := _stated_format(source[:first], layout):
        # image2cpp can put several pictures in one array, each after its own size comment.
        following = _SIZE_COMMENT.search(source, first, end)
        try:
            return _bits(code[first : following.start() if following else end], stated, words, name)
        except ImageError:
            # The comment may be about something else, such as the display.
            if defined is None:
                raise
    if defined is None:
        raise ImageError(
            f"{name}: is a C array that does not state its size; put a line such as "
            '"// 128x64px" above it, or "// 128x64px vertical" if each byte is a column of 8 pixels'
        )
    return _bits(body, defined, words, name)


def _stated_format(above: str, layout: _Layout | None) -> _Format | None:
    """What the last size comment above an array says."""
    if not (comments := _SIZE_COMMENT.findall(above)):
        return None
    width, height, remark = comments[-1]
    layouts: tuple[_Layout, ...] = ("vertical", "horizontal", "xbm")
    stated = (word for word in layouts if word in remark.lower())
    return _Format(int(width), int(height), next(stated, layout))


def _defined_format(code: str, label: str, body: str, layout: _Layout | None) -> _Format | None:
    """What the constants for a width and a height say of the array that is declared as `label`."""
    sizes: dict[str, dict[str, int]] = {}
    lower_case = False
    for prefix, side, number in _DIMENSION.findall(code):
        owner = prefix.lower().strip("_")
        # A sketch also defines the size of its display.
        if owner in label or not re.search("screen|display|oled|lcd", owner):
            value = int(number, 16 if "x" in number.lower() else 10)
            sizes.setdefault(owner, {}).setdefault(side[0].lower(), value)
            lower_case |= side in ("width", "height")
    whole = [owner for owner in sizes if len(sizes[owner]) == 2]
    if not whole:
        return None
    size = sizes[max(whole, key=lambda owner: len(owner) + 1 if owner in label else 0)]
    # Binary numbers are written to look like the picture, so their left pixel is the highest bit.
    if lower_case and not re.match(r"\s*0?[bB][01]", body):
        layout = "xbm"
    return _Format(size["w"], size["h"], layout)


def _bits(body: str, format: _Format, words: bool, name: str) -> NDArray[np.bool_]:
    width, height, layout = format
    numbers = _numbers(body, name)
    if layout == "xbm" and words:
        numbers = [byte for word in numbers for byte in (word & 255, word >> 8 & 255)]
        return _pixels(numbers, -(-width // 16) * 16, height, layout, name)[:, :width]
    return _pixels(numbers, width, height, layout, name)


def _numbers(body: str, name: str) -> list[int]:
    numbers = []
    for word in re.sub(r"\([\w ]+\)|[,;]", " ", body).split():
        # Arduino has B0101 for 0b0101, and C has 017 for 0o17.
        literal = re.sub(r"^(?=B[01])", "0", word).rstrip("uUlL")
        try:
            numbers.append(int(literal, 8 if re.fullmatch("0[0-7]+", literal) else 0))
        except ValueError:
            raise ImageError(
                f"{name}: the array has {word!r:.20} where a number belongs; correct it"
            ) from None
    return numbers


def _pixels(
    numbers: list[int], width: int, height: int, layout: _Layout | None, name: str
) -> NDArray[np.bool_]:
    if any(not -128 <= number <= 255 for number in numbers):
        raise ImageError(
            f"{name}: colour arrays are not supported; export it with 1 bit per pixel, or as PNG"
        )
    stride, pages = -(-width // 8), -(-height // 8)
    if layout is None and len(numbers) == width * pages != stride * height:
        layout = "vertical"
    needed = width * pages if layout == "vertical" else stride * height
    # Some tools end an array with one spare byte.
    if not needed or len(numbers) - needed not in (0, 1):
        raise ImageError(
            f"{name}: the array has {len(numbers):,} bytes, but {width} x {height} pixels at 1 bit "
            f"need {needed:,}; correct the size, or export it again"
        )
    data = np.array(numbers[:needed]).astype(np.uint8)
    if layout == "vertical":
        bits = np.unpackbits(data.reshape(pages, width), axis=0, bitorder="little")
    else:
        order: Literal["little", "big"] = "little" if layout == "xbm" else "big"
        bits = np.unpackbits(data.reshape(height, stride), axis=1, bitorder=order)
    return bits[:height, :width].astype(bool)
