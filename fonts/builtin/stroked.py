"""Fits the designs of strokes.txt to the pixel grid, at any size and weight.

Every upright or level stroke is moved onto whole pixels, so that all stems are equally thick. The
points between them keep their relative places.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

import numpy as np

from monogfx.fonts.builtin import raster
from monogfx.fonts.builtin.paths import Piece, Stroke, designs, strokes_of
from monogfx.fonts.builtin.sheet import Art

# In the designs' units.
_TAIL, _X_HEIGHT, _CAP_HEIGHT, _DIGIT_WIDTH = -3, 8, 12, 7
# Shrinks a glyph by a hair, so that a pixel exactly at a stroke's edge is decided symmetrically.
_SHRINK = 1 - 2**-16

_Scale = Callable[[float], float]


class Style(NamedTuple):
    """Sizes in pixels. `stem` is an upright stroke, `bar` a level one, `unit` a design's x of 1.

    A full stop is at least `least_dot` wide and high.
    """

    cap_height: int
    x_height: int
    descent: int
    stem: int
    bar: int
    unit: float
    least_dot: int = 1

    def pen(self, name: str) -> tuple[int, int]:
        """The width and height of a pen."""
        thin = max((3 * self.bar + 1) // 4, 1)
        if name == "dot":
            return (max(self.stem + self.stem // 4, self.least_dot),) * 2
        if name == "medium":
            return (max((3 * self.bar + 2) // 4, 1),) * 2
        if name == "light":
            return max(thin, min(self.stem, thin + 1)), thin
        return (thin, thin) if name else (self.stem, self.bar)


class StrokedPictures:
    """The pictures of one style. Each is drawn when it is asked for."""

    def __init__(self, style: Style) -> None:
        self._style = style

    def labels(self) -> Collection[str]:
        """The label of each design."""
        return designs()

    def art(self, label: str) -> Art | None:
        """Draw a design. As in a sheet, `S11` is an S of 11 rows, and `dot-even` of even width."""
        style, name = self._style, label.removesuffix("-even")
        if label[1:].isdigit():
            name, rows = label[0], int(label[1:])
            style = style._replace(cap_height=rows, x_height=min(style.x_height, rows - 2))
        if name not in designs():
            return None
        strokes = strokes_of(name)
        lower_case = len(name) == 1 and name.islower()
        return _draw(strokes, style, _across(strokes, style, label), lower_case)


def _draw(strokes: list[Stroke], style: Style, across: _Scale, lower_case: bool) -> Art:
    margin = 2 * style.stem + 2
    baseline = style.descent + margin
    width = max(across(x) for _, pieces in strokes for piece in pieces for x, _ in piece)
    middle = (width + style.stem) / 2 + margin, baseline + style.cap_height / 2
    pixels = np.zeros((baseline + style.cap_height + margin, int(width) + 3 * margin), np.bool_)
    for name, pieces in strokes:
        wide, high = style.pen(name)
        if pieces[0][0] == pieces[0][-1] and name != "dot":
            # A dot is round, unless it would touch the stem of an i.
            high = min(wide, style.cap_height - style.x_height - 1)
        up = _upwards(strokes, style, high, lower_case)
        left, bottom = margin + (style.stem - wide) // 2 + high / 2, baseline + high / 2
        centre = middle[0] - (wide - high) / 2
        placed: list[Piece] = [
            tuple(
                (
                    centre + (left + across(x) - centre) * _SHRINK,
                    middle[1] + (bottom + up(y) - middle[1]) * _SHRINK + 2**-24,
                )
                for x, y in piece
            )
            for piece in pieces
        ]
        ink = np.zeros_like(pixels)
        for piece in placed:
            raster.trace(ink, piece, high)
        if name == "fill":
            raster.fill(ink, placed)
        # A pen that is wider than high is a round one, moved sideways.
        for shift in range(wide - high + 1):
            pixels[:, shift:] |= ink[:, : ink.shape[1] - shift]
    if style.bar > 2:
        raster.smooth(pixels)
    columns = np.flatnonzero(pixels.any(axis=0))
    cells = np.where(pixels[::-1, columns[0] : columns[-1] + 1], ord("#"), ord(".")).astype(
        np.uint8
    )
    return Art(tuple(row.tobytes().decode() for row in cells), len(pixels) - baseline)


def _across(strokes: list[Stroke], style: Style, label: str) -> _Scale:
    """From a design's x to pixels. What is symmetrical stays so."""
    pieces = [piece for _, pieces in strokes for piece in pieces]
    width = max(x for piece in pieces for x, _ in piece)
    is_digit = len(label) == 1 and "0" <= label <= "9"
    if is_digit:
        width = _DIGIT_WIDTH
    if not width:
        return lambda x: 0
    exact = width * style.unit
    span = max(_nearest(exact), 1)
    if label.endswith("-even"):
        span += (span + style.stem) % 2 * (1 if exact > span or span < style.stem + 2 else -1)
    elif not is_digit and any(width / 2 == x for x in _corners(strokes)):
        span = 2 * max(_nearest(exact / 2), 1)
    fixed = {0.0: 0.0, width: float(span)}
    for x in _level(pieces, 0):
        near = _nearest(min(x, width - x) * span / width)
        fixed.setdefault(x, near if 2 * x <= width else span - near)
    return _between(fixed)


def _upwards(strokes: list[Stroke], style: Style, pen: int, lower_case: bool) -> _Scale:
    """From a design's y to the pixels between the baseline and the lower edge of the pen."""
    zones: dict[float, float] = {_TAIL: -style.descent, 0: 0, _CAP_HEIGHT: style.cap_height - pen}
    if lower_case:
        zones[_X_HEIGHT] = style.x_height - pen
    exact = _between(zones)
    pieces = [piece for _, pieces in strokes for piece in pieces]
    ends = [y for piece in pieces for _, y in (piece[0], piece[-1])]
    level = {min(ends), max(ends), *_level(pieces, 1)}
    return _between(zones | {y: _nearest(exact(y)) for y in level})


def _corners(strokes: list[Stroke]) -> Iterable[float]:
    """The x of each end of a straight line that is not level."""
    for _, pieces in strokes:
        for piece in pieces:
            if len(piece) == 2 and (piece[0][1] != piece[1][1] or piece[0] == piece[1]):
                yield from (piece[0][0], piece[1][0])


def _level(pieces: list[Piece], axis: int) -> set[float]:
    """The values of one coordinate at which the path runs along the other."""
    pairs = (pair for piece in pieces for pair in (piece[:2], piece[-2:]))
    return {one[axis] for one, other in pairs if one[axis] == other[axis]}


def _between(fixed: dict[float, float]) -> _Scale:
    """A function that has these values, and is linear between and beyond them."""
    keys = sorted(fixed)

    def scale(value: float) -> float:
        index = min(max(bisect_left(keys, value), 1), len(keys) - 1)
        low, high = keys[index - 1], keys[index]
        return fixed[low] + (fixed[high] - fixed[low]) * (value - low) / (high - low)

    return scale


def _nearest(value: float) -> int:
    return math.floor(value + 0.5)
