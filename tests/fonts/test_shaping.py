import sys

import bidi
import pytest
from bidi import algorithm
from hypothesis import given
from hypothesis import strategies as st

from monogfx.fonts import load_font
from monogfx.fonts.bidi_runs import visual_runs
from tests.fonts.made import debian, dots, ink

UNIFONT = "unifont/unifont.hex"
DEJAVU = "fonts/truetype/dejavu/DejaVuSans.ttf"


def side_by_side(font, characters):
    """The pixels of characters drawn one at a time, from left to right."""
    pixels, pen = set(), 0
    for character in characters:
        pixels |= {(x + pen, y) for x, y in dots(font, character)}
        pen += font.measure(character)
    return pixels


@pytest.fixture(scope="module", params=["bitmap", "outline", "chain"])
def font(request):
    if request.param == "outline":
        return load_font(debian(DEJAVU), 16, kerning=False)
    unifont = load_font(debian(UNIFONT))
    return unifont if request.param == "bitmap" else load_font().with_fallback(unifont)


@pytest.mark.parametrize(
    ("text", "seen"),
    [
        ("\u05d0\u05d1\u05d2", "\u05d2\u05d1\u05d0"),
        ("ab \u05d0\u05d1 cd", "ab \u05d1\u05d0 cd"),
        ("\u05d0 12 \u05d1!", "!\u05d1 12 \u05d0"),
        ("\u05d0(\u05d1)", "(\u05d1)\u05d0"),
        ("\u05d0 a (b)", "a (b) \u05d0"),
        ("a\u2067\u05d0!\u2069b", "a!\u05d0b"),
        # Beh in its initial, medial and final form; the ligature of lam and alef.
        ("\u0628\u0628\u0628", "\ufe90\ufe92\ufe91"),
        ("\u0633\u0644\u0627\u0645", "\ufee1\ufefc\ufeb3"),
        ("\u0628\u200c\u0628", "\ufe8f\ufe8f"),
    ],
)
def test_right_to_left_text_is_ordered_mirrored_and_joined(font, text, seen):
    assert dots(font, text) == side_by_side(font, seen)


def test_a_vowel_mark_sits_over_its_own_letter_and_keeps_the_join(font):
    plain, marked = "\u0633\u0628", "\u0633\u064e\u0628"
    mark = dots(font, marked) - dots(font, plain)
    assert dots(font, plain) < dots(font, marked)
    assert min(x for x, _ in mark) >= font.measure("\ufe90") - 1
    assert font.measure(marked) == font.measure(plain)


@pytest.mark.parametrize(
    ("name", "text"), [("Arabic", "\u0633\u0628\u0628"), ("Devanagari", "\u0915\u094d\u0937")]
)
def test_an_outline_fallback_shapes_with_its_own_tables(name, text):
    noto = load_font(debian(f"fonts/truetype/noto/NotoSans{name}-Regular.ttf"), 20)
    chain = load_font().with_fallback(noto)
    assert ink(chain, text) == ink(noto, text)
    unjoined = "\u200c".join(text)
    assert chain.measure(text) < chain.measure(unjoined)


@given(st.text("ab\u05d0\u05d1\u0628 1\u0661.-()", min_size=1, max_size=12))
def test_the_order_is_that_of_a_second_implementation(text):
    runs = visual_runs(text, algorithm)
    assert "".join(run[::-1] if backward else run for run, backward, _ in runs) == bidi.get_display(
        text
    )


@given(st.text("a 1(\n\0\ud800\u05d0\u05b8\u0628\u064e\u0915\u093f\u200d\u202e\u202c\u2067\u05ff"))
def test_any_mixture_of_directions_draws(font, text):
    assert font.render(text).advance == font.measure(text)


def test_without_the_extra_text_still_draws_and_the_cure_is_logged_once(monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "uharfbuzz", None)
    font = load_font(debian(DEJAVU), 16, kerning=False)
    assert dots(font, "\u05d0\u05d1") == side_by_side(font, "\u05d0\u05d1")
    assert ["'shaping' extra" in message for message in caplog.messages] == [True]
