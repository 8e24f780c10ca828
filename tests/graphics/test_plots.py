"""The charts' primitives draw what the canvas's own shapes draw, through any view."""

from random import Random

import numpy as np
import pytest

from monogfx import Canvas, Ink, Pattern
from monogfx.graphics.plots import draw_bars, draw_spans, trace_spans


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


def test_spans_are_boxes_one_pixel_wide(random):
    x, tops = random.randint(-9, 9), [random.randint(-9, 70) for _ in range(45)]
    heights = [random.choice([0, 1, 9, 80]) for _ in tops]

    def spans(view):
        draw_spans(view, x, np.array(tops), np.add(tops, heights), Ink.XOR, Pattern.DARK)

    def boxes(view):
        for n, (top, height) in enumerate(zip(tops, heights, strict=True)):
            view.rect((x + n, top, 1, height), fill=True, ink=Ink.XOR, pattern=Pattern.DARK)

    assert_same(random, spans, boxes)


def test_a_trace_is_the_polyline_through_its_rows(random):
    rows = [random.randint(-9, random.choice([-6, 70])) + 9 for _ in range(random.randint(1, 45))]
    assert_same(
        random,
        lambda view: draw_spans(view, 0, *trace_spans(np.array(rows))),
        lambda view: view.polyline(list(enumerate(rows))),
    )
