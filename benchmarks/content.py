"""What the scenes show. Both libraries and the expected pictures take it from here."""

import math
import string
from functools import cache
from random import Random
from typing import NamedTuple

import numpy as np
from PIL import Image

WIDTH, HEIGHT = 128, 64
MENU_ROWS, LOG_ROWS = 6, 8

_NAMES = (
    *("Contrast", "Backlight", "Network", "Volume", "Language"),
    *("Timeout", "Display", "Sensors", "Battery", "Update"),
)
_LETTERS = string.ascii_lowercase
_random = Random(1)


class Page(NamedTuple):
    """A menu: its title, and the label and value of each row in sight."""

    title: str
    rows: list[tuple[str, str]]


def _page(number: int) -> Page:
    names = _random.sample(_NAMES, MENU_ROWS)
    return Page(f"Settings {number}", [(n, str(_random.randrange(10_000, 100_000))) for n in names])


def _grey(phase: float) -> Image.Image:
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    levels = 127.5 + 127 * np.sin(x / 17 + phase) * np.cos(y / 13)
    return Image.frombytes("L", (WIDTH, HEIGHT), levels.round().astype(np.uint8).tobytes())


PAGES = [_page(number) for number in range(4)]
# A seventh row, below the fold, without which a menu has no scrollbar.
LAST_ROW = ("Firmware", "10203")
GREYS = [_grey(1.6 * number) for number in range(4)]
# The row of each sample, counted from the top: a wave with noise on it.
SAMPLES = [round(32 + 24 * math.sin(n / 9) + _random.uniform(-4, 4)) for n in range(WIDTH + 1000)]


@cache
def new_page(frame: int) -> Page:
    """A page with strings as long as the others, none of which was in the 15,000 frames before."""
    mark = _LETTERS[frame // 676 % 26] + _LETTERS[frame // 26 % 26] + _LETTERS[frame % 26]
    rows = [
        (label[:-3] + mark, str(10_000 + (frame * MENU_ROWS + n) * 7919 % 90_000))
        for n, (label, _) in enumerate(PAGES[frame % 4].rows)
    ]
    return Page("Setting" + mark, rows)


def selected_row(frame: int) -> int:
    """Down to the fifth row and up again. At the sixth a menu would scroll, as luma's does not."""
    return 4 - abs(4 - (frame + 1) % 8)


def clock_text(frame: int) -> str:
    """A time whose last digit counts."""
    return f"12:34:5{frame % 10}"


def sample(number: int) -> int:
    """The row of a chart's sample. Frame n shows those from n up to n + 128."""
    return SAMPLES[number % len(SAMPLES)]


def log_line(number: int) -> str:
    """A line of 21 characters. Frame n shows those from n - 7 up to n."""
    return f"{number % 100_000:05} {_NAMES[number % 10]:<10}{number * 37 % 1000:3}ms"
