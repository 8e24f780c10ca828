import numpy as np
import pytest

from monogfx.errors import ArgumentError
from monogfx.fonts import load_font
from monogfx.graphics import Canvas, Ink
from monogfx.graphics.view import raster_of

FONT = load_font("mono")


def ink_box(canvas):
    ys, xs = np.nonzero(canvas.to_bitmap().to_array())
    return xs.min(), ys.min(), xs.max() + 1, ys.max() + 1


def lines_at(size, *lines):
    canvas = Canvas(*size)
    for x, y, text in lines:
        canvas.text((x, y), text, font=FONT)
    return canvas.to_bitmap()


@pytest.mark.parametrize(("side", "left"), [("left", 20), ("center", 14), ("right", 8)])
@pytest.mark.parametrize(
    ("level", "top"), [("top", 62), ("middle", 59), ("baseline", 55), ("bottom", 54)]
)
def test_an_anchor_places_the_text(level, top, side, left):
    canvas = Canvas(40, 80)
    assert canvas.text((20, 62), "HH", font="mono", anchor=f"{level}-{side}") == 12
    assert ink_box(canvas) == (left, top, left + 11, top + 7)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_lines_are_anchored_as_a_block_and_aligned_one_by_one(newline):
    canvas = Canvas(30, 30)
    assert canvas.text((30, 30), f"a{newline}bcd", font=FONT, anchor="bottom-right") == 18
    assert canvas.to_bitmap() == lines_at((30, 30), (24, 14, "a"), (12, 22, "bcd"))


def test_the_default_font_is_regular_and_clear_ink_cuts_text_out():
    dark, light = Canvas(40, 12), Canvas(40, 12)
    dark.fill()
    dark.text((1, 0), "Agé", ink=Ink.CLEAR)
    light.text((1, 0), "Agé", font=load_font("regular"))
    assert dark.to_bitmap().inverted() == light.to_bitmap()
    assert light.to_bitmap().to_array().any()


def test_a_paragraph_wraps_aligns_and_ends_in_an_ellipsis():
    canvas = Canvas(60, 40)
    text = "one two three four five"
    assert canvas.paragraph((5, 3, 48, 20), text, font=FONT, align="right", spacing=2) == 18
    assert canvas.to_bitmap() == lines_at((60, 40), (11, 3, "one two"), (17, 13, "three…"))


def test_a_paragraph_stays_in_its_box():
    canvas = Canvas(60, 40)
    canvas.paragraph((5, 3, 9, 4), "HHHH", font=FONT, wrap=False, ellipsis=False)
    assert ink_box(canvas) == (5, 3, 14, 7)


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"anchor": "middle-centre"}, "did you mean 'middle-center'"),
        ({"font": "bolt"}, "did you mean 'bold'"),
        ({"font": "fonts/a.ttf"}, "load_font"),
        ({"text": 21.5}, "text is a str"),
    ],
)
def test_a_wrong_argument_says_what_is_wanted(how, message):
    with pytest.raises(ArgumentError, match=message):
        Canvas(9, 9).text((0, 0), **{"text": "a"} | how)


@pytest.fixture
def recording():
    canvas = Canvas(60, 40)
    raster_of(canvas).texts = []
    return canvas


def noted(canvas):
    return [entry[:3] for entry in raster_of(canvas).texts]


def test_strings_in_sight_are_recorded_once_at_their_baseline(recording):
    view = recording.view((10, 8, 40, 20))
    view.text((2, 0), "one\ntwo", font=FONT)
    view.text((2, 0), "one", font=FONT)
    view.text((40, 0), "beyond", font=FONT)
    view.text((0, 20), "below", font=FONT)
    assert noted(recording) == [(12, 14, "one"), (12, 22, "two")]


def test_clearing_a_row_drops_its_string_even_if_that_starts_outside(recording):
    row = recording.view((10, 8, 40, 5))
    row.text((-9, 0), "marquee", font=FONT)
    recording.text((0, 20), "stays", font=FONT)
    assert len(noted(recording)) == 2
    row.clear()
    assert noted(recording) == [(0, 26, "stays")]
    recording.rect((0, 18, 60, 12), fill=True, radius=2, ink=Ink.CLEAR)
    assert noted(recording) == []


def test_recorded_strings_move_with_a_scroll(recording):
    recording.text((0, 0), "title\nold\nnew", font=FONT)
    recording.view((0, 8, 60, 16)).scroll(0, -8)
    assert noted(recording) == [(0, 6, "title"), (0, 14, "new")]


def test_a_recorded_string_has_the_area_that_is_left_of_it(recording):
    view = recording.view((10, 8, 20, 30))
    view.text((2, 10), "too long", font=FONT)
    assert raster_of(recording).texts[0][3] == (12, 18, 30, 18 + FONT.height)
    view.scroll(3, -12)
    assert raster_of(recording).texts[0][3] == (15, 8, 30, 6 + FONT.height)
