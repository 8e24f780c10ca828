"""The scale that a chart is drawn to, and the axes that show it."""

import math
from functools import lru_cache

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Pattern
from monogfx.widgets.core.host import Host
from monogfx.widgets.style.language import Language
from monogfx.widgets.style.lettering import write

# Samples are kept within this, so that their sums and differences stay finite.
HUGE = 1e300
_PREFIXES = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))


def fit_scale(
    least: float, most: float, low: float | None, high: float | None, *, tidy: bool
) -> tuple[float, float]:
    """The values at the bottom and the top, for samples from `least` to `most`.

    `low` and `high` are the ends that the program has fixed. `tidy` rounds the others.
    """
    if low is not None:
        least, most = low, high if high is not None and high > low else max(most, low)
    elif high is not None:
        least, most = min(least, high), high
    if most - least <= max(abs(most) * 1e-12, 1 / HUGE):
        # Flat data runs along the middle, or along the end that is fixed.
        reach = 10.0 ** math.floor(math.log10(abs(most)) - 1) if abs(most) >= 100 else 1.0
        least -= reach * (low is None)
        most += reach * (low is not None or high is None)
    if tidy and (low is None or high is None):
        step = _round_step((most - least) / 5)
        least = math.floor(least / step + 1e-9) * step if low is None else least
        most = math.ceil(most / step - 1e-9) * step if high is None else most
    return least, most


def draw_axes(canvas: Canvas, host: Host, low: float, high: float, height: int) -> Rect:
    """Draw the scale in the top `height` rows, and give the box that is left for the data."""
    font, width = host.theme.font("small"), canvas.width
    marks = _marks(font, host.language, low, high)
    x, top = max(marks[0][1], marks[1][1]) + 2, int(height > 8)
    if height >= 2 * font.cap_height + 3 and x <= width * 2 // 5:
        for (text, advance), base in zip(marks, (top + font.cap_height, height - 1), strict=True):
            write(canvas, x - 1 - advance, base, text, font)
    else:
        x = 0
    floor = height - 1 - top
    canvas.rect((x, top, 1, floor + 1 - top), fill=True)
    canvas.rect((x, floor, width - x, 1), fill=True, pattern=Pattern.GREY)
    return Rect(x + 1, top, max(width - x - 1, 0), max(floor - top - 1, 0))


def _round_step(least: float) -> float:
    """The first of 1, 2, 5, 10, 20 and so on that reaches `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(n * power for n in (1, 2, 5, 10, 20) if n * power >= least)


@lru_cache(maxsize=32)
def _marks(font: Font, language: Language, low: float, high: float) -> list[tuple[str, int]]:
    """The texts for the top and the bottom, each with its width."""
    texts = (language.number(_mark(value, high - low)) for value in (high, low))
    return [(text, font.measure(text)) for text in texts]


def _mark(value: float, span: float) -> str:
    """An end of the scale, in as few characters as tell it from the other end."""
    if abs(value) < span * 1e-9:
        return "0"
    digits = min(max(math.ceil(math.log10(abs(value) / span)) + 2, 3), 9)
    unit, prefix = next(((u, p) for u, p in _PREFIXES if abs(value) >= u), (1, ""))
    if abs(value) >= 1e15 or (abs(value) < 1e4 and digits > 3):
        unit, prefix = 1, ""
    return f"{value / unit:.{digits}g}{prefix}"
