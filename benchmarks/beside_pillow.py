"""The time of single shapes at random places, beside Pillow's for the same shapes."""

import time
from collections.abc import Callable, Sequence
from random import Random
from statistics import median
from typing import NamedTuple

from PIL import Image
from PIL.ImageDraw import ImageDraw

from monogfx import Canvas, Size

Point = tuple[int, int]
_ON = 255


class Place(NamedTuple):
    """Random points, the box between `a` and `b` in each library's form, and an angle."""

    a: Point
    b: Point
    c: Point
    box: tuple[int, int, int, int]
    corners: tuple[int, int, int, int]
    angle: int
    chart: list[Point]


SHAPES: dict[
    str, tuple[Callable[[Canvas, Place], object], Callable[[ImageDraw, Place], object]]
] = {
    "line": (lambda c, p: c.line(p.a, p.b), lambda d, p: d.line((p.a, p.b), _ON)),
    "box outline": (lambda c, p: c.rect(p.box), lambda d, p: d.rectangle(p.corners, None, _ON)),
    "filled box": (lambda c, p: c.rect(p.box, fill=True), lambda d, p: d.rectangle(p.corners, _ON)),
    "rounded box": (
        lambda c, p: c.rect(p.box, radius=3),
        lambda d, p: d.rounded_rectangle(p.corners, 3, None, _ON),
    ),
    "wide line": (lambda c, p: c.line(p.a, p.b, width=3), lambda d, p: d.line((p.a, p.b), _ON, 3)),
    "polyline of 32 points": (lambda c, p: c.polyline(p.chart), lambda d, p: d.line(p.chart, _ON)),
    "filled triangle": (
        lambda c, p: c.triangle(p.a, p.b, p.c, fill=True),
        lambda d, p: d.polygon((p.a, p.b, p.c), _ON),
    ),
    "ellipse": (lambda c, p: c.ellipse(p.box), lambda d, p: d.ellipse(p.corners, None, _ON)),
    "arc": (lambda c, p: c.arc(p.box, 0, p.angle), lambda d, p: d.arc(p.corners, 0, p.angle, _ON)),
    "filled pie": (
        lambda c, p: c.pie(p.box, 0, p.angle, fill=True),
        lambda d, p: d.pieslice(p.corners, 0, p.angle, _ON),
    ),
}


def _place(random: Random, size: Size) -> Place:
    a, b, c = ((random.randrange(size.width), random.randrange(size.height)) for _ in "abc")
    left, top, right, bottom = min(a[0], b[0]), min(a[1], b[1]), max(a[0], b[0]), max(a[1], b[1])
    chart = [(n * size.width // 32, random.randrange(size.height)) for n in range(32)]
    box = (left, top, right + 1 - left, bottom + 1 - top)
    return Place(a, b, c, box, (left, top, right, bottom), random.randrange(1, 360), chart)


def _microseconds(draw: Callable[..., object], target: object, places: Sequence[Place]) -> float:
    start = time.thread_time_ns()
    for place in places:
        draw(target, place)
    return (time.thread_time_ns() - start) / len(places) / 1000


def measure(size: Size, turns: int, count: int) -> dict[str, dict[str, float]]:
    """Medians of `turns` turns. In each, both libraries draw the same `count` new shapes."""
    canvas, pen, random = Canvas(*size), ImageDraw(Image.new("1", size)), Random(1)
    batches = [[_place(random, size) for _ in range(count)] for _ in range(turns)]
    results = {}
    for name, (ours, theirs) in SHAPES.items():
        times = [(_microseconds(ours, canvas, b), _microseconds(theirs, pen, b)) for b in batches]
        results[name] = {
            "cpu_us": round(median(a for a, _ in times), 2),
            "pillow_cpu_us": round(median(b for _, b in times), 2),
            "ratio": round(median(a / b for a, b in times), 2),
        }
    return results
