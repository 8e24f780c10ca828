"""Small pictures that sit in a row of text."""

from functools import cache

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, suggest
from monogfx.fonts.builtin.sheet import read_sheet


def icon(name: str) -> Bitmap:
    """The icon called `name`, such as `"wifi-3"`. All are 7 px high, like the regular capitals."""
    if not isinstance(name, str):
        raise ArgumentError(f"an icon's name is a string such as 'home', not {name!r}")
    return _decode(name)


def icon_names() -> tuple[str, ...]:
    """The names that `icon` takes, in alphabetical order."""
    return tuple(sorted(read_sheet("icons").places))


@cache
def _decode(name: str) -> Bitmap:
    art = read_sheet("icons").art(name)
    if art is None:
        raise ArgumentError(f"no icon is called {name!r}; {suggest(name, icon_names())}")
    return Bitmap.from_text(" ".join(art.rows))
