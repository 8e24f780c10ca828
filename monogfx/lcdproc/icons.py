"""The protocol's icons: our built-in ones where we have them, and a few drawn here."""

from functools import cache

from monogfx.bitmap import Bitmap
from monogfx.fonts import icon

BLOCK = "BLOCK_FILLED"
_BUILT_IN = {
    "HEART_FILLED": "heart",
    "ARROW_UP": "arrow-up",
    "ARROW_DOWN": "arrow-down",
    "ARROW_LEFT": "arrow-left",
    "ARROW_RIGHT": "arrow-right",
    "STOP": "stop",
    "PAUSE": "pause",
    "PLAY": "play",
    "NEXT": "next",
    "PREV": "previous",
    "REC": "record",
}
_DRAWN = {
    "HEART_OPEN": ".##.##. #..#..# #.....# #.....# .#...#. ..#.#.. ...#...",
    "CHECKBOX_OFF": ".#####. #.....# #.....# #.....# #.....# #.....# .#####.",
    "CHECKBOX_ON": ".#####. ####### #####.# #.##.## ##..### ####### .#####.",
    "CHECKBOX_GRAY": ".#####. #.....# #.....# #.###.# #.....# #.....# .#####.",
    "SELECTOR_AT_LEFT": "##... .##.. ..##. ...## ..##. .##.. ##...",
    "ELLIPSIS": "..... ..... ..... ..... ..... ..... #.#.#",
    "FF": "#...#... ##..##.. ###.###. ######## ###.###. ##..##.. #...#...",
}
_MIRRORED = {"PLAYR": "PLAY", "FR": "FF", "SELECTOR_AT_RIGHT": "SELECTOR_AT_LEFT"}

ICON_NAMES = frozenset((BLOCK, *_BUILT_IN, *_DRAWN, *_MIRRORED))


@cache
def icon_bitmap(name: str, *, large: bool) -> Bitmap:
    """The picture of any icon but the block, 7 px high, or 14 if `large`."""
    if name in _MIRRORED:
        return icon_bitmap(_MIRRORED[name], large=large).mirrored()
    if name in _BUILT_IN:
        return icon(_BUILT_IN[name]).scaled(2 if large else 1)
    return Bitmap.from_text("\n".join(_DRAWN[name].split())).scaled(2 if large else 1)
