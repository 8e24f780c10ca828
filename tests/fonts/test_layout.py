import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx.errors import ArgumentError
from monogfx.fonts import load_font
from monogfx.fonts.layout import layout
from monogfx.fonts.typesetter import Typesetter
from tests.fonts.made import bdf, bdf_glyph, opened

# Every character of this face, and its box, is 6 pixels wide; a line is 7 + 1 high.
MONO = load_font("mono")
PROSE = st.text("abW i-.(中。é\n", max_size=120)


@pytest.mark.parametrize(
    ("text", "cells", "lines"),
    [
        ("one two three", 7, ["one two", "three"]),
        ("one      two  ", 4, ["one", "two"]),
        ("  one two", 6, ["  one", "two"]),
        ("a\r\n\r\nb\rc\n", 9, ["a", "", "b", "c"]),
        ("", 9, [""]),
        ("abcdefgh", 3, ["abc", "def", "gh"]),
        ("ab", 0, ["a", "b"]),
        ("well-known", 7, ["well-", "known"]),
        ("at -5", 4, ["at", "-5"]),
        ("a 10\xa0kg", 5, ["a", "10\xa0kg"]),
        ("won\xadderful", 6, ["won-", "derful"]),
        ("ab\u200bcde", 4, ["ab", "cde"]),
        ("x\u0301x\u0301x\u0301", 2, ["x\u0301x\u0301", "x\u0301"]),
        ("日本語の文章", 4, ["日本語の", "文章"]),
        ("日本語。次", 3, ["日本", "語。次"]),
        ("日本「語」", 3, ["日本", "「語」"]),
        ("あチョコ", 2, ["あ", "チョ", "コ"]),
        ("设置WiFi", 5, ["设置", "WiFi"]),
        ("한국 말이다", 4, ["한국", "말이다"]),
    ],
)
def test_lines_break_where_a_reader_expects(text, cells, lines):
    assert MONO.wrap(text, 6 * cells) == lines


@given(PROSE, st.integers(12, 400))
def test_wrapping_loses_no_character_and_every_line_fits(text, width):
    lines = load_font().wrap(text, width)
    assert "".join("".join(lines).split()) == "".join(text.split())
    assert max(map(load_font().measure, lines)) <= width


@pytest.mark.parametrize("unit", ["x\u0301y ", "x\u0301", "\0"])
def test_ten_times_the_text_is_about_ten_times_the_measuring(monkeypatch, unit):
    measured = []
    measure = Typesetter.measure
    monkeypatch.setattr(
        Typesetter, "measure", lambda f, t: measured.append(len(t)) or measure(f, t)
    )
    work = []
    for count in (500, 5000):
        measured.clear()
        MONO.wrap(unit * count, 120)
        work.append(sum(measured))
    assert 0 < work[1] < 17 * work[0]


@pytest.mark.parametrize(
    ("text", "width", "short"),
    [
        ("Settings", 48, "Settings"),
        ("Settings", 47, "Settin…"),
        ("Set all up", 30, "Set…"),
        ("Settings", 6, "…"),
        ("Settings", 5, ""),
        ("Settings", -9, ""),
        ("Settings", 47.5, "Settin…"),
        ("Settings", float("inf"), "Settings"),
        ("x\u0301" * 5, 18, "x\u0301x\u0301…"),
        pytest.param("a" * 100_000, 600, "a" * 99 + "…", id="enormous"),
    ],
)
def test_ellipsize_keeps_as_much_as_fits(text, width, short):
    assert MONO.ellipsize(text, width) == short


def test_a_font_without_an_ellipsis_uses_three_full_stops(tmp_path):
    font = opened(tmp_path, bdf([bdf_glyph(46, "#."), bdf_glyph(97, "##.")]))
    assert font.ellipsize("aaaaa", 12) == "aa..."


@given(PROSE, st.integers(0, 400))
def test_ellipsized_text_fits(text, width):
    short = load_font().ellipsize(text, width)
    assert load_font().measure(short) <= width
    assert text.startswith(short.removesuffix("…"))


@pytest.mark.parametrize(
    ("options", "lines"),
    [
        ({}, [("one", 0, 7), ("three", 0, 15)]),
        ({"align": "center"}, [("one", 11, 7), ("three", 5, 15)]),
        ({"align": "right", "spacing": 3}, [("one", 22, 7), ("three", 10, 18)]),
        ({"height": 30, "valign": "middle"}, [("one", 0, 14), ("three", 0, 22)]),
        ({"height": 30, "valign": "bottom", "spacing": -1}, [("one", 0, 22), ("three", 0, 29)]),
        ({"height": 15}, [("one…", 0, 7)]),
        ({"height": 2, "ellipsis": False}, [("one", 0, 7)]),
        ({"wrap": False}, [("one t…", 0, 7)]),
    ],
)
def test_lines_are_placed_in_their_box(options, lines):
    assert layout(MONO, "one three", 40, **options) == lines


def test_blank_lines_that_do_not_fit_earn_no_ellipsis():
    assert layout(MONO, "one\n\n \n", 40, 8) == [("one", 0, 7)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"align": "centre"}, "did you mean 'center'"),
        ({"valign": 3}, "unknown valign"),
        ({"spacing": -8}, "from -7 up"),
        ({"height": float("nan")}, "number of pixels"),
    ],
)
def test_a_bad_option_is_explained(options, message):
    with pytest.raises(ArgumentError, match=message):
        layout(MONO, "one", 40, **options)
