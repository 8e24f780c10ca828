"""The charts' primitives draw what the canvas's own shapes draw, through any view."""

from itertools import groupby
from random import Random

import pytest

from monogfx import Bitmap, Canvas, Ink, Pattern
from monogfx.graphics.plots import GAP, Trace, draw_bars, draw_trace


@pytest.fixture(params=range(40))
def random(request):
    return Random(request.param)


def assert_same(random, draw, expect):
    height = random.choice([20, 64, 65, 240, 600])
    box = random.randint(-9, 9), random.randint(-20, height - 10), 40, random.randint(1, 90)
    pictures = []
    for paint in (draw, expect):
        canvas = Canvas(36, height)
        canvas.fill(pattern=Pattern.GREY)
        paint(canvas.view(box))
        pictures.append(canvas.to_bitmap().to_text())
    assert pictures[0] == pictures[1]


def test_bars_are_filled_boxes(random):
    x, width, gap = random.randint(-9, 9), random.randint(1, 5), random.randint(0, 3)
    bars = [(random.randint(-9, 50), random.randint(-9, 99)) for _ in range(random.randint(0, 9))]

    def boxes(view):
        for n, (top, bottom) in enumerate(bars):
            view.rect((x + n * (width + gap), top, width, bottom - top), fill=True, ink=Ink.XOR)

    assert_same(random, lambda view: draw_bars(view, x, bars, width, gap, Ink.XOR), boxes)


def test_a_trace_is_the_polyline_through_its_rows_up_to_each_gap(random):
    x, shares = random.randint(-9, 9), [random.random() for _ in range(random.randint(1, 45))]

    def rows_on(view):
        return [int(share * view.height) if share > 0.15 else GAP for share in shares]

    def polylines(view):
        for is_gap, points in groupby(enumerate(rows_on(view), x), lambda point: point[1] == GAP):
            if not is_gap:
                view.polyline(list(points))

    assert_same(random, lambda view: draw_trace(view, x, Trace(*[rows_on(view)] * 4)), polylines)


def test_a_trace_covers_each_columns_reach_and_shades_down_to_the_floor():
    canvas = Canvas(5, 8)
    firsts, tops, bottoms, lasts = (
        [1, 1, GAP, 5, 1],
        [1, 0, GAP, 5, 1],
        [1, 3, GAP, 5, 1],
        [1, 2, GAP, 5, 1],
    )
    draw_trace(canvas, 0, Trace(firsts, tops, bottoms, lasts), floor=7)
    assert canvas.to_bitmap() == Bitmap.from_text(
        """
        .#...
        ##..#
        ##..#
        .#..#
        #..##
        ...#.
        #...#
        .....
        """
    )
