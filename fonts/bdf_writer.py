"""Writes some or all of a font as BDF."""

import re
import unicodedata
from collections.abc import Iterable

import numpy as np

from monogfx.errors import FontError, printable
from monogfx.fonts.chain import Role
from monogfx.fonts.characters import BLANKS, needs_shaping
from monogfx.fonts.font import Font, typesetter_of
from monogfx.fonts.line import Shape


def font_characters(font: Font) -> set[str]:
    """Every character that a face of `font` has."""
    sources = typesetter_of(font).chain.sources
    return {character for source in sources for character in source.face.characters()}


def with_presentation_forms(characters: set[str]) -> set[str]:
    """`characters`, and the joined forms and mirror images that shaping may turn them into."""
    if not any(map(needs_shaping, characters)):
        return characters
    forms = map(chr, (*range(0xFB1D, 0xFC00), *range(0xFE70, 0xFEFD)))
    joined = {form for form in forms if set(unicodedata.normalize("NFKC", form)) <= characters}
    pairs = ("()", "[]", "{}", "<>", "«»")
    return characters.union(joined, *(pair for pair in pairs if characters.intersection(pair)))


def subset(font: Font, characters: Iterable[str]) -> dict[str, Shape]:
    """The glyphs that draw these characters, by character. What the font lacks is left out."""
    shapes: dict[str, Shape] = {}
    for character in characters:
        role, shape = typesetter_of(font).chain.entry(character)
        if role is Role.PARTS:
            parts = unicodedata.normalize("NFD", character)
            shapes |= subset(font, parts + "ı" if parts[0] == "i" else parts)
        elif shape.face is not None and character not in BLANKS:
            shapes[character] = shape
    return shapes


def format_bdf(font: Font, shapes: dict[str, Shape]) -> bytes:
    """A BDF 2.1 file in Unicode with these glyphs and the font's metrics."""
    if not shapes:
        raise FontError(f"{printable(font.name)} has none of those characters; choose others")
    inks = [shape for shape in shapes.values() if shape.width]
    left = min((ink.left for ink in inks), default=0)
    right = max((ink.left + ink.width for ink in inks), default=1)
    top = max((ink.top for ink in inks), default=1)
    bottom = min((ink.top - ink.height for ink in inks), default=0)
    advances = [shape.advance for shape in shapes.values()]
    # The fields of an X logical font description, in its order. At 72 dpi a point is a pixel.
    description: dict[str, str | int] = {
        "FOUNDRY": "Misc",
        "FAMILY_NAME": re.sub(r"[^A-Za-z0-9]+", " ", font.name.partition(".")[0]).strip() or "Font",
        "WEIGHT_NAME": "Medium",
        "SLANT": "R",
        "SETWIDTH_NAME": "Normal",
        "ADD_STYLE_NAME": "",
        "PIXEL_SIZE": font.height,
        "POINT_SIZE": font.height * 10,
        "RESOLUTION_X": 72,
        "RESOLUTION_Y": 72,
        "SPACING": "P",
        "AVERAGE_WIDTH": round(10 * sum(advances) / len(advances)),
        "CHARSET_REGISTRY": "ISO10646",
        "CHARSET_ENCODING": "1",
    }
    properties = description | {
        "FONT_ASCENT": font.ascent,
        "FONT_DESCENT": font.descent,
        "CAP_HEIGHT": font.cap_height,
    }
    lines = [
        "STARTFONT 2.1",
        "FONT " + "".join(f"-{value}" for value in description.values()),
        f"SIZE {font.height} 72 72",
        f"FONTBOUNDINGBOX {right - left} {top - bottom} {left} {bottom}",
        f"STARTPROPERTIES {len(properties)}",
        *(f'{k} "{v}"' if isinstance(v, str) else f"{k} {v}" for k, v in properties.items()),
        "ENDPROPERTIES",
        f"CHARS {len(shapes)}",
    ]
    for character, shape in sorted(shapes.items()):
        lines += [
            f"STARTCHAR U+{ord(character):04X}",
            f"ENCODING {ord(character)}",
            f"SWIDTH {round(1000 * shape.advance / font.height)} 0",
            f"DWIDTH {shape.advance} 0",
            f"BBX {shape.width} {shape.height} {shape.left} {shape.top - shape.height}",
            "BITMAP",
            *(row.tobytes().hex().upper() for row in np.packbits(shape.pixels, axis=1)),
            "ENDCHAR",
        ]
    return "\n".join([*lines, "ENDFONT", ""]).encode("ascii")
