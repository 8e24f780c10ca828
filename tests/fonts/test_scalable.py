"""The faces that are drawn from strokes, across their sizes."""

import string
import subprocess
import sys
from itertools import groupby

import numpy as np
import pytest

from monogfx.fonts import load_font
from monogfx.fonts.builtin import scalable_face
from monogfx.fonts.line import Shape

SIZES = [14, 17, *range(20, 61), 64, 65, 200]


def shape(face, character):
    return Shape(face.glyph(character))


def runs(line):
    return [len(list(run)) for inked, run in groupby(line) if inked]


def areas(pixels, *, diagonal):
    """How many connected areas the set pixels form."""
    left = set(map(tuple, np.argwhere(pixels).tolist()))
    steps = [(0, 1), (1, 0), (0, -1), (-1, 0)] + diagonal * [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    count = 0
    while left:
        count, edge = count + 1, {left.pop()}
        while edge:
            edge = {(y + dy, x + dx) for y, x in edge for dy, dx in steps} & left
            left -= edge
    return count


def holes(pixels):
    return areas(~np.pad(pixels, 1), diagonal=False) - 1


@pytest.mark.parametrize("size", SIZES)
def test_numerals_are_as_high_as_asked_and_equally_wide_with_even_stems(size):
    face = scalable_face("numerals", size)
    digits = [shape(face, digit) for digit in string.digits]
    assert (
        {(digit.top, digit.height) for digit in digits} == {(face.ascent, size)} == {(size, size)}
    )
    assert len({digit.advance for digit in digits}) == 1
    assert all(0 <= digit.left < digit.advance - digit.width for digit in digits)
    zero = digits[0].pixels
    stems = [*runs(zero[size // 2]), *runs(zero[:, zero.shape[1] // 2])]
    assert stems == [stems[0]] * 4
    assert (zero == zero[::-1]).all()
    assert (zero == zero[:, ::-1]).all()


@pytest.mark.parametrize("size", range(20, 61))
def test_numerals_are_whole_and_their_slopes_go_pixel_by_pixel(size):
    face = scalable_face("numerals", size)
    digits = [shape(face, digit).pixels for digit in string.digits]
    assert [areas(digit, diagonal=False) for digit in digits] == [1] * 10
    assert [holes(digit) for digit in digits] == [1, 0, 0, 0, 1, 0, 1, 0, 2, 1]
    slope = digits[7][size // 4 : -size // 8]
    assert set(np.diff(slope.argmax(axis=1))) == {0, -1}
    assert len(set(slope.sum(axis=1))) == 1


@pytest.mark.parametrize("name", ["sans", "sans-bold"])
@pytest.mark.parametrize("size", [14, 16, 17, 19, 21, 22, 25, 28, 30])
def test_text_faces_have_the_height_asked_for_and_open_letters(name, size):
    face = scalable_face(name, size)
    assert face.ascent + face.descent == size
    for letters, parts, counters in (
        ("cfhlnrstuzCEHLSUZ", 1, 0),
        ("abdegopqADOPR", 1, 1),
        ("ij!?:", 2, 0),
        ("B8", 1, 2),
        ("öä", 3, 1),
        ("é", 2, 1),
    ):
        for letter in letters:
            pixels = shape(face, letter).pixels
            assert (areas(pixels, diagonal=True), holes(pixels)) == (parts, counters), letter


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("sans", 14),
        ("sans", 22),
        ("sans-bold", 19),
        ("sans-bold", 30),
        ("numerals", 8),
        ("numerals", 45),
    ],
)
def test_ink_stays_inside_the_line_at_other_sizes(name, size):
    face = scalable_face(name, size)
    shapes = {character: shape(face, character) for character in face.characters()}
    outside = [
        character
        for character, ink in shapes.items()
        if ink.top > face.ascent
        or ink.height - ink.top > face.descent
        or ink.left + ink.width >= ink.advance
    ]
    assert "".join(outside) == ""


def test_a_size_is_made_once_and_too_small_a_size_gives_the_smallest():
    assert load_font("numerals", 33) is load_font("numerals", 33.5)
    assert load_font("numerals", 33).cap_height == 33
    assert (load_font("numerals", 1).cap_height, load_font("sans", 1).height) == (8, 14)


def test_the_pixel_faces_need_no_strokes_for_plain_text():
    program = (
        "import sys; from monogfx.fonts import load_font;"
        "[load_font(name).render('21.5 °C') for name in ('regular', 'bold', 'large')];"
        "print('monogfx.fonts.builtin.stroked' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "False"


@pytest.mark.parametrize("size", range(14, 23))
def test_a_full_stop_is_large_enough_to_show_between_digits(size):
    assert load_font("sans", size).render(".").bitmap.to_array().sum() >= 4
