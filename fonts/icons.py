"""Small pictures that sit in a row of text."""

from functools import cache

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, suggest
from monogfx.fonts.builtin.sheet import read_sheet

_SHEETS = {7: "icons", 14: "icons-14"}


def icon(name: str, size: int = 7) -> Bitmap:
    """The icon called `name`, such as `"wifi-3"`.

    `size` is its height in pixels: 7, like the capitals of `regular`, or 14, like those of `large`.
    Raises `ArgumentError` for any other size, and for an unknown name.
    """
    if not isinstance(name, str):
        raise ArgumentError(f"an icon's name is a string such as 'home', not {name!r}")
    if size not in tuple(_SHEETS):
        raise ArgumentError(f"icons come in the sizes 7 and 14, not {size!r}; use one of those")
    return _decode(name, _SHEETS[size])


def icon_names() -> tuple[str, ...]:
    """The names that `icon` takes, in alphabetical order."""
    return tuple(sorted(read_sheet("icons").places))


@cache
def _decode(name: str, sheet: str) -> Bitmap:
    art = read_sheet(sheet).art(name)
    if art is None:
        raise ArgumentError(f"no icon is called {name!r}; {suggest(name, icon_names())}")
    return Bitmap.from_text(" ".join(art.rows))
