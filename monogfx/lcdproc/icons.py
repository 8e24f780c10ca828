"""The protocol's icons: our built-in ones where we have them, and a few drawn here."""

from functools import cache

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts import icon
from monogfx.graphics import Canvas, Ink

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
        return icon(_BUILT_IN[name], size=14 if large else 7)
    return _draw_large(name) if large else Bitmap.from_text("\n".join(_DRAWN[name].split()))


def _draw_large(name: str) -> Bitmap:
    if name == "HEART_OPEN":
        heart = icon("heart", size=14).to_array()
        padded = np.pad(heart, 2)
        inside = padded[:-4, 2:-2] & padded[4:, 2:-2] & padded[2:-2, :-4] & padded[2:-2, 4:]
        return Bitmap.from_array(heart & ~inside)
    canvas = Canvas(14, 14)
    if name == "FF":
        for x in (0, 7):
            canvas.triangle((x, 0), (x + 6, 6), (x, 12), fill=True)
    elif name == "ELLIPSIS":
        for x in (2, 6, 10):
            canvas.rect((x, 12, 2, 2), fill=True)
    elif name == "SELECTOR_AT_LEFT":
        canvas.polyline([(4, 1), (9, 6), (4, 11)], width=2)
    elif name == "CHECKBOX_ON":
        canvas.rect(canvas.bounds, radius=3, fill=True)
        canvas.polyline([(3, 7), (5, 9), (10, 4)], width=2, ink=Ink.CLEAR)
    else:
        canvas.rect(canvas.bounds, radius=3, width=2)
        if name == "CHECKBOX_GRAY":
            canvas.rect((4, 6, 6, 2), fill=True)
    return canvas.to_bitmap()
