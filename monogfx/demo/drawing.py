"""Widgets of one's own, which draw on a canvas, and a dithered picture."""

import itertools
import math
import random

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from monogfx.app import App
from monogfx.fonts import icon, icon_names
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.widgets import Column, Label, Picture, Tabs, Widget

_GOLDEN = (1 + math.sqrt(5)) / 2
_CORNERS = np.array(
    [np.roll((0, a, b), n) for a in (-1, 1) for b in (-_GOLDEN, _GOLDEN) for n in range(3)]
) / math.hypot(1, _GOLDEN)
# The faces of an icosahedron are the triples of corners that are all neighbours.
_FACES = [
    list(face)
    for face in itertools.combinations(range(len(_CORNERS)), 3)
    if all(_CORNERS[a] @ _CORNERS[b] > 0 for a, b in itertools.combinations(face, 2))
]
_LIGHT = np.array((-0.5, -0.6, 0.62))


class Gem(Widget):
    """A shaded solid that turns for as long as it is in sight."""

    angle = 0.3

    def draw(self, canvas: Canvas) -> None:
        corners = _CORNERS @ _turn(self.angle, 0, 2) @ _turn(self.angle / 2, 1, 2)
        middle = np.array(canvas.size) // 2
        points = middle + corners[:, :2] * (middle.min() - 1)
        for face in _FACES:
            normal = corners[face].sum(axis=0)
            if normal[2] > 0:
                lit = max(float(normal @ _LIGHT / np.linalg.norm(normal)), 0)
                shade = round(6 * (lit if canvas.negative else 1 - lit)) / 8
                canvas.polygon(points[face], fill=True, pattern=Pattern.grey(shade))
                canvas.polygon(points[face])
        self.animate(0.15, lambda: setattr(self, "angle", self.angle + 0.11))


def _turn(angle: float, a: int, b: int) -> NDArray[np.float64]:
    matrix = np.eye(3)
    matrix[a, a] = matrix[b, b] = math.cos(angle)
    matrix[a, b], matrix[b, a] = math.sin(angle), -math.sin(angle)
    return matrix


class Landscape(Widget):
    """Shapes, patterns and inks."""

    def draw(self, canvas: Canvas) -> None:
        width, height = canvas.size
        shore, radius = 0.68 * height, min(width, height) // 6
        sun = 0.74 * width, 0.3 * height
        canvas.circle(sun, radius, width=2)
        for left, top, right, shade in (
            (0.42, 0.36, 1.1, Pattern.LIGHT),
            (-0.1, 0.08, 0.62, Pattern.GREY),
        ):
            peak = (left + right) / 2 * width, top * height
            hill = [(left * width, shore), peak, (right * width, shore)]
            canvas.polygon(hill, fill=True, ink=Ink.CLEAR)
            canvas.polygon(hill, fill=True, pattern=shade)
            canvas.polygon([peak, hill[2], (peak[0] + 0.08 * width, shore)], fill=True)
            canvas.polygon(hill)
        for y in range(round(shore) + 4, height - 1, 5):
            canvas.polyline([(x, y + 1.2 * math.sin(x / 3 + y)) for x in range(width)])


class Icons(Widget):
    """As many of the built-in icons as fit, a row further every so often."""

    top = 1

    def draw(self, canvas: Canvas) -> None:
        size = 14 if self.theme.font().cap_height > 10 else 7
        columns, rows = (max(side // (2 * size), 1) for side in canvas.size)
        names = [name for name in icon_names() if icon(name, size).width < 2 * size - 2]
        for row, column in itertools.product(range(rows), range(columns)):
            picture = icon(names[((self.top + row) * columns + column) % len(names)], size)
            x = (column + 0.5) * canvas.width / columns - picture.width / 2
            y = (row + 0.5) * canvas.height / rows - picture.height / 2
            canvas.blit((x, y), picture)
        self.animate(1.2, lambda: setattr(self, "top", self.top + 1))


def _planet(size: Size) -> Image.Image:
    """A ringed planet in shades of grey, twice as fine as a display of this size."""
    rows, columns = np.mgrid[-size.height : size.height, -size.width : size.width]
    unit = min(size.width / 1.05, size.height / 0.85)
    x, y = columns / unit, rows / unit
    depth = np.sqrt(np.clip(1 - (x * x + y * y) / 0.62**2, 0, 1))
    along, across = 0.9 * x - 0.44 * y, 0.44 * x + 0.9 * y
    ball = np.clip(0.75 * depth - 0.8 * x - 0.5 * y + 0.06 * np.sin(22 * across), 0, 1)
    reach = np.hypot(along, across / 0.3)
    ring = (reach > 0.78) & (reach < 1.04) & ((depth == 0) | (across > 0))
    stars = np.zeros(x.shape)
    chance = random.Random(7567)
    for _ in range(size.width * size.height // 250):
        top, left = 2 * chance.randrange(size.height), 2 * chance.randrange(size.width)
        stars[top : top + 2, left : left + 2] = 1
    grey = np.where(ring, 1.0, np.where(depth > 0, ball, stars))
    return Image.fromarray((255 * grey).astype(np.uint8))


def build(app: App) -> Widget:
    faces: tuple[str, ...] = ("bold", "regular", "compact", "mono", "tiny")
    if app.display.height >= 128:
        faces = ("large", "sans-bold", "sans", *faces)
    labels = [Label(name.title(), font=name, align="center") for name in faces]
    fonts = Column(labels, gap=1, justify="center")
    planet = Picture(_planet(app.display.size), fit="cover", dither="floyd-steinberg")
    return Tabs([Gem(), Landscape(), planet, Icons(), fonts])
