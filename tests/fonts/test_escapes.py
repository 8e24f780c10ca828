import pytest

from monogfx.fonts import load_font
from monogfx.fonts.escapes import without_codes, without_escapes
from monogfx.fonts.layout import layout

PLAIN = "pump is active"
pytestmark = pytest.mark.parametrize(
    "text",
    [
        "pump is \x1b[1;32mactive\x1b[0m",
        "\x1b[38:2::255:0:0mpump\x1b(B\x1b[m is active\x1b[K",
        "\x9b1mpump is active",
        "\x1b]0;a window title\x07pump is active",
        "pump \x1b]8;;http://example.org/a b\x1b\\is\x1b]8;;\x1b\\ active",
        "pump is active\x1b[3",
    ],
)


def test_sequences_are_dropped(text):
    assert without_escapes(text + "\n\f") == PLAIN + "\n\f"
    assert without_codes("\0\t" + text + "\n\f") == f"\t{PLAIN}\n"


def test_sequences_are_neither_drawn_nor_measured(text):
    font = load_font()
    assert font.render(text) == font.render(PLAIN)
    assert font.measure(text) == font.measure(PLAIN)
    assert font.reach(text) == font.reach(PLAIN)


def test_no_cut_falls_inside_a_sequence(text):
    font = load_font()
    for width in range(0, 80, 7):
        assert font.wrap(text, width) == font.wrap(PLAIN, width)
        assert font.ellipsize(text, width) == font.ellipsize(PLAIN, width)
        assert layout(font, text, width, 24) == layout(font, PLAIN, width, 24)
