"""What layout needs to know about a character, whatever the font."""

import re
import unicodedata

from monogfx.fonts.limits import MAX_MARKS

ZERO_WIDTH_JOINER = "\u200d"
# On a single line these stand as one space each, so that words stay apart.
BLANKS = "\t\n\v\f\r\x85\u2028\u2029"

_RIGHT_TO_LEFT = frozenset({"R", "AL", "AN", "RLE", "RLO", "RLI"})
# The scripts of South and Southeast Asia, and Mongolian, which reorder or join their letters.
_SHAPED_BLOCKS = (
    (0x0900, 0x109F),
    (0x1700, 0x1CFF),
    (0xA800, 0xAAFF),
    (0xABC0, 0xABFF),
    (0x11000, 0x11FFF),
)


def is_mark(character: str) -> bool:
    """Whether it sits on the character before it and takes no room."""
    return unicodedata.category(character) in ("Mn", "Me")


def is_invisible(character: str) -> bool:
    """Whether it is a control, a format character, a variation selector or a skin tone."""
    if unicodedata.category(character) in ("Cc", "Cf"):
        return True
    code = ord(character)
    if 0x1F3FB <= code <= 0x1F3FF:
        return True
    return code == 0x034F or 0xFE00 <= code <= 0xFE0F or 0xE0100 <= code <= 0xE01EF


def clings(character: str) -> bool:
    """Whether it belongs to the character before it, so that no cut may part the two."""
    return character >= "\u0300" and (
        unicodedata.category(character)[0] == "M"
        or "\u1160" <= character <= "\u11ff"  # the vowels and finals of decomposed Hangul
        or character in "\u200c\u200d"
    )


def needs_shaping(character: str) -> bool:
    """Whether its form or place depends on its neighbours."""
    code = ord(character)
    return code >= 0x0590 and (
        unicodedata.bidirectional(character) in _RIGHT_TO_LEFT
        or any(first <= code <= last for first, last in _SHAPED_BLOCKS)
    )


def stands_alone(character: str) -> bool:
    """Whether neither normalization nor shaping can change it, whatever it is next to."""
    return not (clings(character) or needs_shaping(character)) and unicodedata.is_normalized(
        "NFC", character
    )


def normalize(text: str) -> str:
    """`text` with its accents composed, and without the marks of a pile too high to draw."""
    if text.isascii():
        return text
    if len(text) > 64:
        # Normalization sorts a pile of marks in quadratic time, so piles are cut first.
        marks = "".join(sorted(filter(is_mark, set(text))))
        if marks:
            text = re.sub(f"([{marks}]{{{2 * MAX_MARKS}}})[{marks}]+", r"\1", text)
    return unicodedata.normalize("NFC", text)
