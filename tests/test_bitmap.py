import copy
import pickle

import numpy as np
import pytest
from PIL import Image

from monogfx import load_font
from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError

SIZES = [(0, 0), (0, 3), (3, 0), (1, 1), (2, 2), (9, 63), (8, 64), (7, 65), (3, 128), (70, 130)]
FLAG = Bitmap.from_text("""
    ###
    #..
""")


@pytest.fixture(params=SIZES, ids=str)
def pixels(request):
    width, height = request.param
    return np.random.default_rng(1).random((height, width)) < 0.5


def test_arrays_and_images_come_back_unchanged(pixels):
    bitmap = Bitmap.from_array(pixels)
    assert bitmap.size == pixels.shape[::-1]
    assert np.array_equal(bitmap.to_array(), pixels)
    assert all(bitmap[x, y] == pixels[y, x] for y, x in np.ndindex(pixels.shape))
    assert Bitmap.from_image(bitmap.to_image()) == bitmap


def test_transforms_agree_with_numpy(pixels):
    bitmap = Bitmap.from_array(pixels)
    assert bitmap.inverted() == Bitmap.from_array(~pixels)
    assert bitmap.mirrored() == Bitmap.from_array(np.fliplr(pixels))
    assert bitmap.flipped() == Bitmap.from_array(np.flipud(pixels))
    assert bitmap.rotated(-90) == Bitmap.from_array(np.rot90(pixels))
    assert bitmap.scaled(2, 3) == Bitmap.from_array(np.kron(pixels, np.ones((3, 2))))
    assert bitmap.cropped((-2, 60, 5, 9)) == Bitmap.from_array(pixels[60:69, :3])


def test_turns_are_clockwise():
    assert FLAG.rotated(90).to_text() == "##\n.#\n.#"
    assert FLAG.rotated(180).to_text() == "..#\n###"
    assert FLAG.rotated(360) == FLAG


def test_storage_is_the_controllers_pages():
    pixels = np.zeros((66, 1))
    pixels[[0, 9, 65]] = 1
    assert Bitmap.from_array(pixels)._words.tobytes() == bytes([1, 2, *[0] * 6, 2, *[0] * 7])


@pytest.mark.parametrize("art", ["111\n100", "\ufeff###\r\n#..\r\n", "\t### #.."])
def test_text_art_reads_however_it_was_saved(art):
    assert Bitmap.from_text(art) == FLAG


def test_light_pixels_of_an_image_are_set():
    assert Bitmap.from_image(Image.frombytes("L", (2, 1), b"\x7f\x80")).to_text() == ".#"
    assert FLAG.to_image().getpixel((0, 1)) == 255


def test_equal_bitmaps_are_one_key_and_size_tells_them_apart():
    assert len({FLAG, FLAG.mirrored().mirrored(), Bitmap(3, 2), Bitmap(3, 3)}) == 3


def test_no_pixel_is_set_outside():
    assert [FLAG[xy] for xy in [(-1, 0), (3, 0), (0, -1), (0, 2)]] == [False] * 4


def test_changing_an_array_does_not_change_the_bitmap():
    FLAG.to_array()[:] = False
    assert FLAG.to_text() == "###\n#.."


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Bitmap(-1, 2), "whole numbers"),
        (lambda: Bitmap(1.5, 2), "whole numbers"),
        (lambda: Bitmap(10**9, 10**9), "past the limit"),
        (lambda: Bitmap.from_text("#. #x"), "row 2 .* 'x'"),
        (lambda: Bitmap.from_text("#. #"), "row 2 .* 1 wide"),
        (lambda: Bitmap.from_array([1, 0]), "2-D"),
        (lambda: Bitmap.from_array([[1, 0], [1]]), "same length"),
        (lambda: Bitmap.from_array([[float("nan")]]), "NaN"),
        (lambda: Bitmap.from_array([["#", "."]]), "numbers or booleans"),
        (lambda: FLAG.rotated(45), "multiples of 90"),
        (lambda: FLAG.scaled(0), "from 1 up"),
        (lambda: FLAG.scaled(10**6), "past the limit"),
        (lambda: FLAG.cropped((0.5, 0, 1, 1)), "whole pixels"),
    ],
)
def test_the_impossible_is_refused(make, message):
    with pytest.raises(ArgumentError, match=message):
        make()


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])
def test_a_bitmap_and_drawn_text_can_be_copied(clone):
    font = load_font()
    font.measure("ab")
    for bitmap in (Bitmap.from_text("#. .# ##"), font.render("abba").bitmap, Bitmap(3, 70)):
        assert (clone(bitmap), clone(bitmap).size) == (bitmap, bitmap.size)


def test_the_state_that_the_first_release_pickled_still_opens():
    bitmap = Bitmap.__new__(Bitmap)
    words = np.array([[1, 2]], "<u8")
    bitmap.__setstate__((None, {"_placed": None, "_words": words, "height": 2, "width": 2}))
    assert bitmap.to_text() == "#.\n.#"
