"""Logs the characters that are drawn as boxes, each once."""

import unicodedata
from collections.abc import Iterable

from monogfx.errors import printable
from monogfx.logs import get_logger

# Text from outside can hold any number of them, and the cure is the same for all.
MOST_LOGGED = 64
_MOST_NAMED = 8
_reported: set[str] = set()


def log_missing(font_name: str, characters: Iterable[str]) -> None:
    """Warn about those of `characters` that have not been reported yet."""
    # No font has a surrogate, which stands for a byte that was not text.
    new = [c for c in characters if c not in _reported and unicodedata.category(c) != "Cs"]
    if not new or len(_reported) >= MOST_LOGGED:
        return
    mark_reported(new)
    get_logger("monogfx.fonts").warning(
        "the font %s lacks %s, drawn as a box; add a font that has more, such as Unifont "
        "(apt install unifont), with Theme(fallback=...), font.with_fallback(...), a menu "
        "file's `fallback` or the option --fallback%s",
        printable(font_name),
        list_characters(new),
        "; further missing characters are not logged" * (len(_reported) >= MOST_LOGGED),
    )


def mark_reported(characters: list[str]) -> None:
    """Keep these characters out of the log, because the user has been told."""
    _reported.update(characters[: max(MOST_LOGGED - len(_reported), 0)])


def list_characters(characters: list[str]) -> str:
    """The first few code points, and how many more there are."""
    listed = " ".join(f"U+{ord(character):04X}" for character in characters[:_MOST_NAMED])
    more = len(characters) - _MOST_NAMED
    return f"{listed} and {more} more" if more > 0 else listed
