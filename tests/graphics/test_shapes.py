import copy
import pickle
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.graphics import Canvas, Ink, Pattern

NAN, INF = float("nan"), float("inf")


def shows(canvas, art):
    assert canvas.to_bitmap().to_text() == Bitmap.from_text(art).to_text()


BOXED = {
    "rect": lambda c, box, **how: c.rect(box, **how),
    "rounded": lambda c, box, **how: c.rect(box, radius=3, **how),
    "ellipse": lambda c, box, **how: c.ellipse(box, **how),
    "pie": lambda c, box, **how: c.pie(box, 1, 359, **how),
    "arc": lambda c, box, fill, **how: c.arc(box, 1, 359, **how),
}


@pytest.mark.parametrize("how", [{"fill": True}, {"fill": False}, {"fill": False, "width": 3}])
@pytest.mark.parametrize("shape", BOXED)
@pytest.mark.parametrize(
    ("size", "art"),
    [
        (-1, ".... .... .... ...."),
        (0, ".... .... .... ...."),
        (1, ".... .#.. .... ...."),
        (2, ".... .##. .##. ...."),
    ],
)
def test_the_smallest_boxes_are_solid(shape, how, size, art):
    canvas = Canvas(4, 4)
    BOXED[shape](canvas, (1, 1, size, size), **how)
    shows(canvas, art)


@pytest.mark.parametrize("shape", ["points", "polyline", "polygon"])
@pytest.mark.parametrize(("count", "art"), [(0, "... ..."), (1, "#.. ..."), (2, "#.. .#.")])
def test_paths_of_few_points(shape, count, art):
    canvas = Canvas(3, 2)
    getattr(canvas, shape)([(0, 0), (1, 1)][:count], ink=Ink.XOR)
    shows(canvas, art)


@pytest.mark.parametrize(
    ("size", "art"), [(0, "#.. ... ..."), (1, "##. #.. ..."), (2, "### ##. #..")]
)
def test_the_smallest_triangles(size, art):
    canvas = Canvas(3, 3)
    canvas.triangle((0, 0), (size, 0), (0, size), fill=True)
    shows(canvas, art)


def test_small_circles_look_round():
    canvas = Canvas(19, 7)
    for radius, x in enumerate([0, 3, 8, 15]):
        canvas.circle((x, 3), radius)
    shows(
        canvas,
        """
        ..............###..
        .......###...#...#.
        ...#..#...#.#.....#
        #.#.#.#...#.#.....#
        ...#..#...#.#.....#
        .......###...#...#.
        ..............###..
        """,
    )


def test_rounded_boxes():
    canvas = Canvas(17, 7)
    canvas.rect((0, 0, 7, 7), radius=1, fill=True)
    canvas.rect((8, 0, 9, 7), radius=99, width=2)
    shows(
        canvas,
        """
        .#####....#####..
        #######..#######.
        #######.###...###
        #######.##.....##
        #######.###...###
        #######..#######.
        .#####....#####..
        """,
    )


def test_angles_run_clockwise_from_the_right():
    canvas = Canvas(15, 7)
    canvas.pie((0, 0, 7, 7), 0, 90, fill=True)
    canvas.arc((8, 0, 7, 7), 270, 0)
    shows(
        canvas,
        """
        ...........##..
        .............#.
        ..............#
        ...####.......#
        ...####........
        ...###.........
        ...##..........
        """,
    )


@pytest.mark.parametrize(("start", "end"), [(0, 360), (0.1, 360.1), (-90, 1e18), (360, 0)])
def test_a_full_turn_is_the_whole_ellipse(start, end):
    pie, ellipse = Canvas(9, 9), Canvas(9, 9)
    pie.pie(pie.bounds, start, end)
    ellipse.ellipse(ellipse.bounds)
    assert pie.to_bitmap() == ellipse.to_bitmap()


def test_no_sweep_and_no_width_draw_nothing():
    canvas = Canvas(3, 3)
    canvas.pie(canvas.bounds, 40, 40, fill=True)
    canvas.line((0, 0), (2, 0), width=0)
    for shape in BOXED.values():
        shape(canvas, canvas.bounds, fill=False, width=0)
    shows(canvas, "... ... ...")


def test_a_grey_line_is_dotted_and_neighbouring_fills_line_up():
    canvas = Canvas(7, 4)
    canvas.line((0, 0), (6, 0), pattern=Pattern.GREY)
    canvas.view((0, 2, 3, 2)).fill(pattern=Pattern.GREY)
    canvas.view((3, 2, 4, 2)).fill(pattern=Pattern.GREY)
    shows(canvas, "#.#.#.# ....... #.#.#.# .#.#.#.")


@pytest.mark.parametrize("sixty_fourths", [0, 1, 16, 32, 63, 64])
def test_a_grey_covers_its_share_of_a_canvas_of_any_size(sixty_fourths):
    canvas = Canvas(800, 80)
    canvas.fill(pattern=Pattern.grey(sixty_fourths / 64))
    assert canvas.to_bitmap().to_array().sum() == 1000 * sixty_fourths


@pytest.mark.parametrize("number", [float, np.float32, np.float16, Fraction, Decimal])
def test_fractions_go_to_the_nearest_pixel(number):
    canvas = Canvas(4, 2)
    canvas.pixel((number("0.5"), number("-0.5")))
    canvas.points([(number("2.5"), number("1.25"))])
    canvas.points(np.array([(number("-0.25"), number("0.75"))]))
    shows(canvas, ".#.. #..#")


def test_narrow_integers_do_not_wrap():
    canvas = Canvas(300, 1)
    canvas.rect(np.array([200, 0, 100, 1], np.uint8), fill=True)
    canvas.translated(100, 0).polyline(np.array([(0, 0), (200, 0)], np.uint8), ink=Ink.XOR)
    shows(canvas, "." * 100 + "#" * 100 + "." * 100)


@pytest.mark.parametrize("far", [1e6, 1e18, 1e300])
def test_huge_shapes_are_exact_and_take_little_memory(far):
    canvas = Canvas(5, 5)
    tracemalloc.start()
    canvas.line((-far, -far), (far, far))
    canvas.circle((2, far), far)
    canvas.triangle((-far, 4), (far, 4), (0, far), fill=True)
    canvas.pie((-int(far), -int(far), 2 * int(far) + 1, 2 * int(far) + 1), 90, 180, fill=True)
    canvas.view((far, far, far, far)).fill()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    shows(canvas, "##### ##... #.#.. #..#. #####")
    assert peak < 200_000


DRAWS = [
    lambda c, n: c.pixel((n, 0)),
    lambda c, n: c.points([(0, 0), (1, n)]),
    lambda c, n: c.polyline(np.array([(0, 0), (1, n)])),
    lambda c, n: c.line((0, 0), (n, 3)),
    lambda c, n: c.line((0, 0), (3, 3), width=n),
    lambda c, n: c.polygon([(0, 0), (n, 3), (2, 2)], fill=True),
    lambda c, n: c.rect((0, 0, n, 3)),
    lambda c, n: c.rect((0, 0, 3, 3), radius=n, fill=True),
    lambda c, n: c.circle((0, 0), n),
    lambda c, n: c.ellipse((0, 0, 3, 3), width=n),
    lambda c, n: c.arc((0, 0, 3, 3), n, 9),
    lambda c, n: c.pie((0, 0, 3, 3), 9, n),
    lambda c, n: c.blit((0, n), Bitmap(1, 1)),
    lambda c, n: c.text((n, 0), "a"),
    lambda c, n: c.paragraph((0, 0, n, 9), "a"),
    lambda c, n: c.image(b"", (0, 0, n, 9)),
    lambda c, n: c.scroll(n, 0),
    lambda c, n: c.translated(0, n),
    lambda c, n: c.clear((n, 0, 1, 1)),
]


@pytest.mark.parametrize("draw", DRAWS)
@pytest.mark.parametrize(("number", "shown"), [(NAN, "NaN"), (-INF, "-inf"), ("3", "'")])
def test_what_is_not_a_finite_number_is_refused_and_draws_nothing(draw, number, shown):
    canvas = Canvas(3, 1)
    with pytest.raises(ArgumentError, match=f"cannot draw with .*{shown}.*finite number"):
        draw(canvas, number)
    shows(canvas, "...")


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda c: c.pixel(3), "a point is"),
        (lambda c: c.rect(((0, 0), (1, 1))), "a box is"),
        (lambda c: c.polyline([0, 0, 1, 1]), "pairs"),
        (lambda c: c.polyline([(0, 0, 1), (1,)]), "pairs"),
        (lambda c: c.circle((0, 0), -1), "radius is a number from 0 up"),
        (lambda c: c.line((0, 0), (1, 1), width=256), "at most 255"),
        (lambda c: c.fill(ink=1), "Ink.SET"),
        (lambda c: c.fill(pattern=0.5), "Pattern.GREY"),
        (lambda c: Pattern(Bitmap(3, 3)), "1, 2, 4 or 8"),
        (lambda c: Pattern.grey(NAN), "from 0 to 1"),
        (lambda c: c.blit((0, 0), "logo.png"), r"image\(\)"),
        (lambda c: c.blit((0, 0), Bitmap(2, 2), mask=Bitmap(2, 3)), "of its size"),
    ],
)
def test_a_wrong_argument_says_what_is_wanted(draw, message):
    with pytest.raises(ArgumentError, match=message):
        draw(Canvas(3, 3))


def test_views_nest():
    canvas = Canvas(6, 3)
    inner = canvas.view((1, 0, 4, 3)).clipped((1, 1, 9, 9)).translated(-1, 1)
    inner.line((-9, 0), (9, 0))
    inner.pixel((2, 1))
    shows(canvas, "...... ..###. ..#...")
    assert inner.bounds == (0, 0, 4, 3)


def test_a_bitmap_keeps_what_the_canvas_had():
    canvas = Canvas(2, 64)
    taken = canvas.to_bitmap()
    canvas.fill()
    assert taken == Bitmap(2, 64) == canvas.to_bitmap().inverted()


@pytest.mark.parametrize("size", [(0, 0), (0, 5), (5, 0)])
@pytest.mark.parametrize("draw", [draw for draw in DRAWS if "image" not in draw.__code__.co_names])
def test_an_empty_canvas_takes_any_drawing(draw, size):
    canvas = Canvas(*size)
    draw(canvas, 2)
    assert canvas.to_bitmap() == Bitmap(*size)


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_copied_canvas_has_pixels_of_its_own(clone):
    original = Canvas(6, 4).view((1, 1, 3, 2))
    original.pixel((2, 0))
    other = clone(original)
    other.line((0, 0), (1, 1))
    assert other.to_bitmap().to_text() == "#.#\n.#."
    assert original.to_bitmap().to_text() == "..#\n..."
