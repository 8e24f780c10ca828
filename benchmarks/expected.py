"""What each scene must show, drawn pixel by pixel with no widget and no canvas.

Only the shapes of single glyphs come from monogfx. The places are written out.
"""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from benchmarks import content, scenes
from benchmarks.content import HEIGHT, WIDTH
from monogfx import load_font
from monogfx.hal import Emulator, Traits

Pixels = NDArray[np.bool_]


class WrongPicture(Exception):
    """A scene does not show what it should, so its figures would mean nothing."""


@cache
def _glyph(face: str, character: str) -> Pixels:
    return load_font(face).render(character).bitmap.to_array()


def _write(pixels: Pixels, x: int, baseline: int, face: str, text: str) -> None:
    """A negative `x` counts from the right edge to the text's end."""
    line = np.hstack([_glyph(face, character) for character in text])
    left = x if x >= 0 else WIDTH + x - line.shape[1]
    for row, column in np.argwhere(line):
        pixels[baseline - load_font(face).ascent + row, left + column] = True


def _blank() -> Pixels:
    return np.zeros((HEIGHT, WIDTH), np.bool_)


def _menu(page: content.Page, selected: int) -> Pixels:
    pixels = _blank()
    _write(pixels, 2, 7, "bold", page.title)
    for n, (label, value) in enumerate(page.rows):
        _write(pixels, 2, 18 + 9 * n, "compact", label)
        _write(pixels, -6, 18 + 9 * n, "compact", value)
    box = np.ones((9, 123), np.bool_)
    box[::8, ::122] = False
    y = 10 + 9 * selected
    pixels[y : y + 9, :123] ^= box
    pixels[11::2, 126] = True
    pixels[10:56, 125:] = True
    return pixels


def _clock(frame: int) -> Pixels:
    pixels = _blank()
    _write(pixels, 40, 35, "mono", content.clock_text(frame))
    return pixels


def _chart(frame: int) -> Pixels:
    pixels = _blank()
    points = [(x, content.sample(frame + x)) for x in range(WIDTH)]
    for ends in pairwise(points):
        (upper_x, upper), (lower_x, lower) = sorted(ends, key=lambda point: point[1])
        middle = (upper + lower) // 2
        pixels[upper : middle + 1, upper_x] = True
        pixels[min(middle + 1, lower) : lower + 1, lower_x] = True
    return pixels


def _log(frame: int) -> Pixels:
    pixels = _blank()
    for row in range(content.LOG_ROWS):
        _write(pixels, 0, 8 * row + 7, "mono", content.log_line(frame - 7 + row))
    return pixels


def thresholds() -> NDArray[np.int64]:
    """For each pixel, the grey from which it is light: Bayer's 8 x 8 matrix, from its bits."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    rank = np.zeros_like(x)
    for bit in range(3):
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | y >> bit & 1
    levels: NDArray[np.int64] = 4 * rank + 2
    return levels


def _diffused(frame: int) -> Pixels:
    return np.asarray(content.GREYS[frame % 4].convert("1").convert("L")) > 0


PICTURES: dict[str, Callable[[int], Pixels]] = {
    "full_frame": _diffused,
    "menu_redraw": lambda frame: _menu(content.PAGES[frame % 4], frame % 4),
    "menu_cold": lambda frame: _menu(content.new_page(frame), frame % 4),
    "move_selection": lambda frame: _menu(content.PAGES[0], content.selected_row(frame)),
    "clock_digit": _clock,
    "no_change": lambda frame: _menu(content.PAGES[0], 0),
    "chart_shift": _chart,
    "log_scroll": _log,
    # On positive glass it is the dark pixels that are driven.
    "dither_ordered": lambda frame: np.asarray(content.GREYS[frame % 4]) < thresholds(),
    "dither_fs": lambda frame: ~_diffused(frame),
}


async def check(name: str, traits: Traits, frames: int = 41) -> list[int]:
    """Play a scene on the emulator, compare the glass at every frame, and give each one's bytes."""
    emulator, sizes = Emulator(scenes.PANEL, traits=traits), []
    async with scenes.running(name, emulator) as scene:
        for frame in range(frames):
            before = emulator.bytes_written
            await scene.frame(frame)
            sizes.append(emulator.bytes_written - before)
            if wrong := np.count_nonzero(emulator.glass().to_array() != PICTURES[name](frame)):
                break
    if wrong:
        raise WrongPicture(f"{name}: frame {frame} has {wrong} wrong pixels")
    if emulator.violations:
        raise WrongPicture(f"{name}: the controller was misused: {emulator.violations[0]}")
    return sizes
