"""What widgets ask of a font: the reach of its ink, its main face, and a caret's place."""

import sys

import pytest

from monogfx.errors import ArgumentError
from monogfx.fonts import load_font
from tests.fonts.made import debian, dots

ALEF, BET, GIMEL = "\u05d0\u05d1\u05d2"


@pytest.fixture(scope="module")
def chain():
    return load_font().with_fallback(load_font(debian("unifont/unifont.hex")))


@pytest.fixture(scope="module", params=["chain", "outline"])
def font(request, chain):
    dejavu = debian("fonts/truetype/dejavu/DejaVuSans.ttf")
    return chain if request.param == "chain" else load_font(dejavu, 16, kerning=False)


def carets(font, text):
    return [font.caret(text, index) for index in range(len(text) + 1)]


@pytest.mark.parametrize(
    ("text", "reach"),
    [("", (0, 0)), (" ", (0, 0)), ("no", (5, 0)), ("Hg", (7, 2)), ("É", (10, 0)), ("a中", (14, 2))],
)
def test_reach_is_that_of_the_ink_and_not_of_the_fallback(chain, text, reach):
    assert chain.reach(text) == chain.reach(text) == reach


@pytest.mark.parametrize("text", ["x\u0301\u0302\u0303", "\u0633\u064e\u0628", "Çg"])
def test_reach_spans_the_drawn_rows_of_marks_and_joined_letters(font, text):
    rows = [y for _, y in dots(font, text)]
    assert sum(font.reach(text)) == max(rows) - min(rows) + 1


def test_new_text_of_known_characters_reaches_as_far_as_its_ink(font):
    font.measure("Hg no.É_")
    for text in ("on", "g H", "_", ".É", "n.g"):
        rows = [y for _, y in dots(font, text)]
        above, below = font.reach(text)
        assert above + below >= max(rows) - min(rows) + 1
        assert (above, below) == font.reach(text + "\u200b")


def test_the_main_font_has_the_first_faces_metrics(chain):
    assert (chain.height, chain.main.ascent, chain.main.descent) == (16, 10, 2)
    assert chain.main.main is chain.main
    assert load_font().main is load_font()


def test_a_caret_in_left_to_right_text_is_after_what_comes_before():
    assert carets(load_font(), "Hi e\u0301") == [0, 6, 8, 11, 16, 16]
    assert load_font().caret("\x1b[1mHi", 5) == 6


def test_a_caret_moves_left_through_right_to_left_text(font):
    text = ALEF + BET + GIMEL
    assert carets(font, text) == [font.measure(text[index:]) for index in range(4)]


def test_a_caret_in_mixed_text_follows_the_last_character(font):
    width = font.measure
    assert carets(font, f"a{ALEF}{BET}b") == [
        0,
        width("a"),
        width("a" + BET),
        width("a"),
        width(f"a{ALEF}{BET}b"),
    ]
    assert carets(font, ALEF + "12") == [width(ALEF + "12"), width("12"), width("1"), width("12")]


def test_a_caret_goes_by_the_joined_forms_of_arabic(font):
    forms = "\ufe90\ufe92\ufe91"
    widths = [sum(map(font.measure, forms[:count])) for count in (3, 2, 1, 0)]
    assert carets(font, "\u0628" * 3) == widths


def test_without_the_shaping_extra_a_caret_follows_the_stored_order(monkeypatch):
    monkeypatch.setitem(sys.modules, "uharfbuzz", None)
    font = load_font(debian("fonts/truetype/dejavu/DejaVuSans.ttf"), 16, kerning=False)
    assert carets(font, ALEF + BET) == [0, font.measure(ALEF), font.measure(ALEF + BET)]


def test_wrong_types_are_named():
    with pytest.raises(ArgumentError, match="text is a str"):
        load_font().reach(["a"])
    with pytest.raises(ArgumentError, match="whole number"):
        load_font().caret("a", 0.5)
