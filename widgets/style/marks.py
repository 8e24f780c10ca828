"""The small signs on rows, dialogs and keys: pixel art for small type, and shapes for large."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font, icon
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.style.icons import LARGE, SMALL, resized

# The heights of capitals from which shapes, and then the large icons, take over from the art.
_DRAWN_FROM, _ICONS_FROM = 9, 11
_ICONS = {
    "back": "arrow-left",
    "locked": "lock",
    "delete": "backspace",
    "shift": "shift",
    "space": "space",
    "reveal": "eye",
    "done": "check",
}
# For regular type, and for tiny.
_ART = {
    "more": ("#.. .#. ..# .#. #..", "#. .# #."),
    "back": (
        "..#.... .##.... ######. .##...# ..#...# ......# ..####.",
        ".#... ####. .#..# ....# .###.",
    ),
    "left": ("..# .## ### .## ..#", ".# ## .#"),
    "right": ("#.. ##. ### ##. #..", "#. ## #."),
    "up": ("..#.. .###. #####", ".#. ###"),
    "down": ("##### .###. ..#..", "### .#."),
    "on": (
        "..#########.. .#######...#. #######.....# #######.....# #######.....# "
        ".#######...#. ..#########..",
        ".#######. #####...# #####...# #####...# .#######.",
    ),
    "off": (
        "..#########.. .#.........#. #..###......# #..###......# #..###......# "
        ".#.........#. ..#########..",
        ".#######. #.......# #.###...# #.......# .#######.",
    ),
    "chosen": (
        "..###.. .#...#. #.###.# #.###.# #.###.# .#...#. ..###..",
        ".###. ##### ##### ##### .###.",
    ),
    "unchosen": (
        "..###.. .#...#. #.....# #.....# #.....# .#...#. ..###..",
        ".###. #...# #...# #...# .###.",
    ),
    "dot": (".###. ##### ##### ##### .###.", ".#. ### .#."),
    "locked": (".###. #...# #...# ##### ##.## ##.## #####", ".##. #..# #### #### ####"),
    "delete": (
        "..#.... .##.... ####### ####### .##.... ..#....",
        "..#.. .##.. ##### .##.. ..#..",
    ),
    "shift": (
        "...#... ..#.#.. .#...#. ###.### ..#.#.. ..#.#.. ..###..",
        "..#.. .#.#. ##.## .#.#. .###.",
    ),
    "shifted": (
        "...#... ..###.. .#####. ####### ..###.. ..###.. ..###..",
        "..#.. .###. ##### .###. .###.",
    ),
    "symbols": (
        "###.# ..#.# .##.# .#..# .#..# ..... .#..#",
        "##.# .#.# #..# .... #..#",
    ),
    "letters": (
        "....#.. ....#.. ##..### .#..#.# ##..#.# ##..### .......",
        ".###. #...# ##### #...# #...#",
    ),
    "space": (
        "..... ..... ..... ..... #...# #...# #####",
        "..... ..... ..... #...# #####",
    ),
    "reveal": ("..###.. .#...#. #..#..# .#...#. ..###..", ".###. #.#.# .###."),
    "conceal": ("#.....# .#####. #..#..#", "#...# .###. #.#.#"),
    "done": (
        "......# .....## #...##. ##.##.. .###... ..#....",
        "....# ...## #.##. ###.. .#...",
    ),
}


def mark(name: str, font: Font) -> Bitmap:
    """The sign of that name, in the size that goes with `font`."""
    return _mark(name, font.cap_height)


@lru_cache(maxsize=128)
def _mark(name: str, cap_height: int) -> Bitmap:
    art = Bitmap.from_text(_ART[name][cap_height < SMALL])
    if cap_height < _DRAWN_FROM:
        return art
    if name in _SHAPES:
        return _SHAPES[name](cap_height | 1)
    if cap_height < _ICONS_FROM:
        return art
    if name in _ICONS and cap_height < 18:
        return icon(_ICONS[name], LARGE)
    return resized(art, max(round(cap_height / SMALL), 2))


# Each of these takes an odd size, about the height of a capital.


def _arrow(size: int) -> Bitmap:
    half = (size + 1) // 3
    return Bitmap.from_array(np.arange(half + 1) <= half - abs(np.arange(-half, half + 1))[:, None])


def _chevron(size: int) -> Bitmap:
    half, stroke = (size + 1) // 3, (size + 3) // SMALL
    x = np.arange(half + stroke) - half + abs(np.arange(-half, half + 1))[:, None]
    return Bitmap.from_array((x >= 0) & (x < stroke))


def _switch(size: int, *, on: bool) -> Bitmap:
    canvas, gap = Canvas(2 * size - 1, size), 1 + (size > 11) + (not on)
    canvas.rect(canvas.bounds, radius=size // 2, fill=on)
    knob = Rect(size - 1 if on else 0, 0, size, size).inset(gap)
    canvas.ellipse(knob, fill=True, ink=Ink.XOR)
    return canvas.to_bitmap()


def _dot(size: int) -> Bitmap:
    canvas = Canvas(size - 2, size - 2)
    canvas.ellipse(canvas.bounds, fill=True)
    return canvas.to_bitmap()


def _radio(size: int, *, on: bool) -> Bitmap:
    canvas = Canvas(size, size)
    canvas.ellipse(canvas.bounds)
    if on:
        canvas.ellipse(canvas.bounds.inset(2 + (size > 11)), fill=True)
    return canvas.to_bitmap()


_SHAPES: dict[str, Callable[[int], Bitmap]] = {
    "more": _chevron,
    "right": _arrow,
    "left": lambda size: _arrow(size).mirrored(),
    "down": lambda size: _arrow(size).rotated(90),
    "up": lambda size: _arrow(size).rotated(270),
    "dot": _dot,
    "on": partial(_switch, on=True),
    "off": partial(_switch, on=False),
    "chosen": partial(_radio, on=True),
    "unchosen": partial(_radio, on=False),
}
