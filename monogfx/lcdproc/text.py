"""Draws the text of a screen: runs that stand in cells, and lines that slide."""

from itertools import pairwise
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.graphics import Canvas
from monogfx.lcdproc.columns import BLINKING_CLOCK, Run
from monogfx.lcdproc.grid import to_and_fro
from monogfx.lcdproc.metrics import Metrics

# No character is narrower, so this bounds how much of a long text can be in sight.
_NARROWEST = 2


class Line(NamedTuple):
    """A run, with the font and the place that it has been given."""

    run: Run
    font: Font
    x: int

    def x_of(self, column: int) -> int:
        """Where the character in that column starts."""
        return self.x + _width(self.font, self.run.text[: column - self.run.start])


def place_runs(
    metrics: Metrics, runs: list[Run], fonts: list[Font], left: int, right: int
) -> list[Line]:
    """Place neighbouring runs between the pixels `left` and `right`, so that none overlap.

    A run that is wider than its cells pushes its neighbours. Only if that is not enough do they
    all take a narrower font.
    """
    for font in fonts:
        space = font.measure(" ")
        widths = [_width(font, run.text) for run in runs]
        gaps = [space * (a.end < b.start) for a, b in pairwise(runs)] + [0]
        if sum(widths) + sum(gaps) <= right - left + 1:
            break
    places, edge = [], left
    for run, width, gap in zip(runs, widths, gaps, strict=True):
        start, end = metrics.x(run.start), metrics.x(run.end)
        middle = (metrics.size.width - width + 1) // 2
        places.append(max({"left": start, "center": middle, "right": end - width}[run.align], edge))
        edge = places[-1] + width + gap
    edge = right + 1
    for n in reversed(range(len(runs))):
        edge = places[n] = min(places[n], edge - gaps[n] - widths[n])
    shift = max(left - edge, 0)
    return [Line(run, font, x + shift) for run, x in zip(runs, places, strict=True)]


def draw_line(canvas: Canvas, line: Line, baseline: int) -> None:
    """Draw a run where it has been placed."""
    x = line.x
    for piece in _pieces(line.run.text):
        x += canvas.text((x, baseline), piece, font=line.font, anchor="baseline-left")
        x += line.font.measure(":")


def draw_sliding(
    canvas: Canvas, baseline: int, text: str, font: Font, steps: int, *, rest: int = 1
) -> bool:
    """Text that goes to and fro, a character a step. False if it fits, and so stands still."""
    most = canvas.width // _NARROWEST + 1
    last = max(len(text) - most, 0)
    while last < len(text) - 1 and font.measure(text[last:]) > canvas.width + 1:
        last += 1
    first = to_and_fro(steps, last, rest)
    _draw_whole_characters(canvas, 0, baseline, text[first : first + most], font)
    return last > 0


def draw_looping(
    canvas: Canvas, baseline: int, text: str, font: Font, steps: int, gap_cells: int
) -> bool:
    """Text that goes round after a gap of half the width. False if it fits, and so stands still."""
    most = canvas.width // _NARROWEST + 1
    if len(text) <= most and font.measure(text) <= canvas.width + 1:
        return draw_sliding(canvas, baseline, text, font, 0)
    gap = canvas.width // 2
    first = steps % (len(text) + gap_cells) - gap_cells
    x = gap * -first // gap_cells if first < 0 else 0
    rest = text[max(first, 0) :][:most]
    _draw_whole_characters(canvas, x, baseline, rest, font)
    _draw_whole_characters(canvas, x + font.measure(rest) + gap, baseline, text[:most], font)
    return True


def _draw_whole_characters(canvas: Canvas, x: int, baseline: int, text: str, font: Font) -> None:
    while text and x + font.measure(text) > canvas.width + 1:
        text = text[:-1]
    if text:
        canvas.text((x, baseline), text, font=font, anchor="baseline-left")


def _pieces(text: str) -> list[str]:
    """The text, cut where a clock has a space in place of a colon."""
    return BLINKING_CLOCK.sub(lambda clock: clock[0].replace(" ", "\n"), text).split("\n")


def _width(font: Font, text: str) -> int:
    return font.measure(":".join(_pieces(text)))
