"""Every primitive against a per-pixel reference, on noise, through a clip, in every ink."""

import random

import numpy as np
import pytest

from monogfx.bitmap import Bitmap, words_of
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.graphics.view import raster_of
from tests.graphics import reference

WIDTH = 22
TILE = Bitmap.from_text("#..# ##..")


class Case:
    """A view of about 18 x 18 pixels, over a band's edge or the canvas's, and things near it."""

    def __init__(self, seed):
        self.random = rng = random.Random(seed)
        self.noise = np.random.default_rng(seed)
        height = rng.choice([17, 64, 64, 65, 140])
        self.before = self.noise.random((height, WIDTH)) < 0.5
        self.root = Canvas(WIDTH, height)
        self.root.blit((0, 0), Bitmap.from_array(self.before))
        top = rng.choice([edge for edge in (0, 64, 128) if edge <= height]) - rng.randint(3, 14)
        self.clip = rng.randint(-3, 7), top, rng.randint(12, 24), rng.randint(15, 24)
        self.view = self.root.view(self.clip)
        self.ink = rng.choice(list(Ink))
        self.patterned = rng.random() < 0.3
        self.style = {"ink": self.ink, "pattern": Pattern(TILE) if self.patterned else None}
        self.far = rng.choice([0, 0, 0, 300, 2**27, 2**31, 10**18, 10**40])

    def point(self):
        return self.random.randint(-5, 25), self.random.randint(-5, 25)

    def points(self, count):
        """Some lie far away, in pairs whose line still crosses the view."""
        points = [self.point() for _ in range(count)]
        if self.far and count > 1:
            dx, dy = (self.random.randint(-self.far, self.far) for _ in "xy")
            (x0, y0), (x1, y1) = points[:2]
            points[:2] = (x0 + dx, y0 + dy), (x1 - dx, y1 - dy)
        return points

    def box(self, huge=True):
        x, y = self.random.randint(-8, 12), self.random.randint(-8, 12)
        wide, high = (self.random.choice([0, 1, 2, 3, *range(4, 32)]) for _ in "wh")
        if self.far and huge:
            # The view sees the curve where it runs through (-3/5, -4/5) of the radius.
            radius = self.far // 5 * 5
            return x - radius * 2 // 5, y - radius // 5, 2 * radius + wide, 2 * radius + high
        return x, y, wide, high

    def thickness(self):
        width = self.random.choice([None, 1, 1, 2, 3, 5])
        return width, {"fill": True} if width is None else {"width": width}

    def reachable(self):
        left, top, wide, high = self.clip
        for y in range(max(top, 0), min(top + high, self.root.height)):
            for x in range(max(left, 0), min(left + wide, WIDTH)):
                yield x, y, x - left, y - top

    def check(self, covers):
        def inked(x, y, u, v):
            old = self.before[y, x]
            if not covers(u, v) or (self.patterned and not TILE[x % 4, y % 2]):
                return old
            return {Ink.SET: True, Ink.CLEAR: False, Ink.XOR: not old}[self.ink]

        self.check_pixels(inked)

    def check_pixels(self, value):
        expected = self.before.copy()
        for x, y, u, v in self.reachable():
            expected[y, x] = value(x, y, u, v)
        assert self.root.to_bitmap().to_text() == Bitmap.from_array(expected).to_text()
        # No bit is set below the last row either.
        assert np.array_equal(raster_of(self.root).words, words_of(Bitmap.from_array(expected)))


def pixel(case):
    point, case.patterned = case.point(), False
    case.view.pixel(point, ink=case.ink)
    case.check(lambda *xy: xy == point)


def points(case):
    many = case.points(40) * 2
    case.view.points(many, **case.style)
    case.check(lambda *xy: xy in many)


def line(case):
    (a, b), width = case.points(2), case.random.choice([1, 1, 1, 2, 3, 4])
    b = case.random.choice([b, b, b, (a[0], b[1]), (b[0], a[1])])
    case.view.line(a, b, width=width, **case.style)
    case.check(lambda x, y: reference.on_path(x, y, [a, b], width))


def polyline(case):
    path, width = case.points(case.random.choice([1, 2, 3, 10])), case.random.choice([1, 1, 2])
    case.view.polyline(path, width=width, **case.style)
    case.check(lambda x, y: reference.on_path(x, y, path, width))


def chart(case):
    first, reach = case.random.randint(-5, 5), case.random.choice([0, 0, 80, 2**31 - 30])
    heights = [case.point()[1] + case.random.choice([0, 0, reach, -reach]) for _ in range(20)]
    path = list(enumerate(heights, first))
    case.view.polyline(case.random.choice([list, np.array, iter])(path), **case.style)
    case.check(lambda x, y: reference.on_path(x, y, path))


def polygon(case):
    corners = case.points(case.random.choice([1, 2, 4, 5, 9]))
    case.view.polygon(corners, fill=True, **case.style)
    case.check(lambda x, y: reference.in_polygon(x, y, corners))


def triangle(case):
    corners, width = case.points(3), case.random.choice([1, 2])
    case.view.triangle(*corners, width=width, **case.style)
    case.check(lambda x, y: reference.on_path(x, y, corners + corners[:1], width))


def rect(case):
    left, top, *size = box = case.box(huge=False)
    if case.far:
        left, top, *size = box = case.random.choice([case.box(), (left, top, case.far, case.far)])
    radius, (width, how) = case.random.choice([0, 0, 1, 2, 4, 9, 10**50]), case.thickness()
    corner = (min(2 * radius + 1, *size),) * 2
    case.view.rect(box, radius=radius, **how, **case.style)
    case.check(lambda x, y: reference.on_rounded(x - left, y - top, size, corner, width))


def ellipse(case):
    left, top, *size = box = case.box()
    width, how = case.thickness()
    case.view.ellipse(box, **how, **case.style)
    case.check(lambda x, y: reference.on_rounded(x - left, y - top, size, size, width))


def circle(case):
    (cx, cy), r, (width, how) = case.point(), case.random.randint(0, 14), case.thickness()
    size = (2 * r + 1,) * 2
    case.view.circle((cx, cy), r, **how, **case.style)
    case.check(lambda x, y: reference.on_rounded(x - cx + r, y - cy + r, size, size, width))


def arc(case):
    left, top, *size = box = case.box()
    start, sweep = case.random.uniform(-400, 400), case.random.uniform(0, 360)
    width = case.random.randint(1, 4)
    case.view.arc(box, start, start + sweep, width=width, **case.style)
    case.check(
        lambda x, y: (
            reference.on_rounded(x - left, y - top, size, size, width)
            and reference.in_sweep(x - left, y - top, size, start, sweep)
        )
    )


def pie(case):
    left, top, *size = box = case.box()
    start, sweep = case.random.uniform(-400, 400), case.random.uniform(0, 360)
    width, how = case.thickness()
    case.view.pie(box, start, start + sweep, **how, **case.style)
    case.check(lambda x, y: reference.on_pie(x - left, y - top, size, start, sweep, width))


def fill(case):
    case.view.fill(**case.style)
    case.check(lambda x, y: True)


def clear(case):
    left, top, wide, high = box = case.box()
    case.ink, case.patterned = Ink.CLEAR, False
    case.view.clear(box)
    case.check(lambda x, y: 0 <= x - left < wide and 0 <= y - top < high)


def blit(case):
    high, wide = (
        case.random.choice([0, 1, 5, 5, 64, 65, 150]),
        case.random.choice([0, 1, 5, 30, 1100]),
    )
    bitmap = Bitmap.from_array(case.noise.random((high, wide)) < 0.5)
    left, top = case.random.randint(-wide // 2, 12), case.random.randint(-high, 18)
    # A bitmap keeps the shifted words of its last drawing, which must not leak into the next.
    other = Canvas(40, 64).clipped(case.random.choice([(0, 0, 40, 64), (0, 2, 9, 59)]))
    other.blit((0, case.random.choice([3, top + case.clip[1]])), bitmap)
    case.patterned = False
    case.view.blit((left, top), bitmap, ink=case.ink)
    case.check(lambda x, y: bitmap[x - left, y - top])


def sprite(case):
    bitmap, mask = (Bitmap.from_array(case.noise.random((20, 15)) < 0.5) for _ in "bm")
    left, top = case.point()
    case.view.blit((left, top), bitmap, ink=case.ink, mask=mask)

    def value(x, y, u, v):
        old, new = case.before[y, x], bitmap[u - left, v - top]
        shown = {Ink.SET: new, Ink.CLEAR: not new, Ink.XOR: old ^ new}[case.ink]
        return shown if mask[u - left, v - top] else old

    case.check_pixels(value)


def scroll(case):
    dx, dy = case.random.randint(-9, 9), case.random.randint(-9, 9) + case.far
    old = {(x, y): case.before[y, x] for x, y, _, _ in case.reachable()}
    case.view.scroll(dx, dy)
    case.check_pixels(lambda x, y, u, v: old.get((x - dx, y - dy), False))


def to_bitmap(case):
    expected = np.zeros(case.view.size[::-1])
    for x, y, u, v in case.reachable():
        expected[v, u] = case.before[y, x]
    assert case.view.to_bitmap() == Bitmap.from_array(expected)


PRIMITIVES = [pixel, points, line, polyline, chart, polygon, triangle, rect, ellipse, circle]
PRIMITIVES += [arc, pie, fill, clear, blit, sprite, scroll, to_bitmap]


@pytest.mark.parametrize("primitive", PRIMITIVES)
def test_each_primitive_changes_exactly_the_pixels_of_the_reference(primitive):
    for seed in range(120):
        print("seed", seed)
        primitive(Case(seed))


@pytest.mark.parametrize("fill", [False, True])
def test_a_path_too_long_for_one_batch_is_drawn_whole(fill):
    rng = random.Random(1)
    corners = [(rng.randrange(2000), rng.randrange(200)) for _ in range(5)]
    long, short = Canvas(2000, 200), Canvas(2000, 200)
    long.polygon([corner for corner in corners for _ in range(31)], fill=fill)
    short.polygon(corners, fill=fill)
    assert long.to_bitmap() == short.to_bitmap() != Bitmap(2000, 200)
