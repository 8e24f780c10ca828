"""Draws a pen's path as pixels. Plain arithmetic only, so that all machines get the same ones."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from monogfx.fonts.builtin.paths import Piece

if TYPE_CHECKING:
    from numpy.typing import NDArray

# How far a curve's handles reach towards its corner. An ellipse has 0.55; more is squarer.
_TENSION = 0.58
_STEPS = 12


def _curve_weights() -> NDArray[np.float64]:
    """For each point along a curve, the shares of its start, corner and end."""
    t = np.arange(_STEPS + 1) / _STEPS
    rest = 1 - t
    first, second = 3 * rest * rest * t, 3 * rest * t * t
    start = rest * rest * rest + first * (1 - _TENSION)
    end = t * t * t + second * (1 - _TENSION)
    return np.array([start, (first + second) * _TENSION, end])


_WEIGHTS = _curve_weights()[:, np.newaxis, :]


def trace(pixels: NDArray[np.bool_], piece: Piece, thickness: int) -> None:
    """Set the pixels, indexed `[y, x]`, that a round pen covers along `piece`."""
    points = _points(piece)
    # A large curve is taken in parts, whose boxes hold far fewer pixels than the whole one's.
    step = _STEPS if thickness < 12 else 2
    for start in range(0, points.shape[1] - 1, step):
        _trace_segments(pixels, points[:, start : start + step + 1], thickness)


def _trace_segments(pixels: NDArray[np.bool_], points: NDArray[np.float64], thickness: int) -> None:
    xs, ys = points
    curved = len(xs) > 2
    reach = thickness / 2 + 1
    left, right = max(int(xs.min() - reach), 0), min(int(xs.max() + reach) + 1, pixels.shape[1])
    low, high = max(int(ys.min() - reach), 0), min(int(ys.max() + reach) + 1, pixels.shape[0])
    dx, dy = xs[1:] - xs[:-1], ys[1:] - ys[:-1]
    squared = np.maximum(dx * dx + dy * dy, 1e-12)
    # Each pixel's centre, from the start of each segment.
    x = (np.arange(left, right) + 0.5)[:, np.newaxis] - xs[:-1]
    y = (np.arange(low, high) + 0.5)[:, np.newaxis, np.newaxis] - ys[:-1]
    along = np.minimum(np.maximum((x * dx + y * dy) / squared, 0), 1)
    x, y = x - along * dx, y - along * dy
    radius = np.full(len(dx), thickness / 2)
    if thickness == 1 if curved else dx[0] and dy[0]:
        # A slanted stroke looks even only if each row or column of it has the same pixel count.
        share = np.maximum(abs(dx), abs(dy)) / np.sqrt(squared)
        radius = np.floor(thickness / share + 0.35) * share / 2
    distances = x * x + y * y
    ink = (distances <= radius * radius).any(axis=2)
    if thickness == 1 and curved:
        _drop_corners(ink, distances.min(axis=2))
    pixels[low:high, left:right] |= ink


def _drop_corners(ink: NDArray[np.bool_], distances: NDArray[np.float64]) -> None:
    """Where a thin curve steps sideways and then up, clear the pixel that is further from it."""
    rows, columns = np.nonzero(ink)
    left = set(zip(rows.tolist(), columns.tolist(), strict=True))
    for y, x in sorted(left, key=lambda pixel: (-distances[pixel], pixel)):
        if left & {(y, x - 1), (y, x + 1)} and left & {(y - 1, x), (y + 1, x)}:
            left.remove((y, x))
            ink[y, x] = False


def fill(pixels: NDArray[np.bool_], pieces: list[Piece]) -> None:
    """Set the pixels inside a closed path."""
    xs, ys = np.concatenate([_points(piece) for piece in pieces], axis=1).tolist()
    for row in range(len(pixels)):
        y = row + 0.5
        crossings = sorted(
            x0 + (y - y0) * (x1 - x0) / (y1 - y0)
            for x0, y0, x1, y1 in zip(xs, ys, xs[1:], ys[1:], strict=False)
            if (y0 < y) != (y1 < y)
        )
        for start, end in zip(crossings[::2], crossings[1::2], strict=False):
            pixels[row, math.ceil(start - 0.5) : math.ceil(end - 0.5)] = True


def smooth(pixels: NDArray[np.bool_]) -> None:
    """Fill the slits where thick strokes meet, and clear single pixels that stand out of them."""
    inner = pixels[1:-1, 1:-1]
    for _ in range(3):
        ink = pixels.view(np.uint8)
        neighbours = ink[:-2, 1:-1] + ink[2:, 1:-1] + ink[1:-1, :-2] + ink[1:-1, 2:]
        inner[neighbours > 2] = True
        inner[neighbours < 2] = False


def _points(piece: Piece) -> NDArray[np.float64]:
    """A row of x and a row of y."""
    points = np.array(piece)
    if len(piece) == 2:
        return points.T
    start, corner, end = points[:, :, np.newaxis] * _WEIGHTS
    return np.asarray(start + corner + end)
