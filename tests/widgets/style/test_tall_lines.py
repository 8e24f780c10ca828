"""A fallback font costs no rows where its glyphs fit, and none of them is cut."""

import pytest

from monogfx import load_font
from monogfx import widgets as w
from monogfx.widgets.style.lettering import fit_line
from tests.widgets.looking import ALL_PANELS, PANELS, holds, showing

TALL = "\u8bbe"


@pytest.fixture
def fallback(tmp_path):
    """One glyph, which inks the top and bottom rows of its 16."""
    path = tmp_path / "tall.hex"
    path.write_text(f"{ord(TALL):04X}:FFFE{'8102' * 7}{'8802' * 7}FFFE\n")
    return load_font(path)


def is_whole(ui, font):
    glyph = font.render(TALL).bitmap.cropped((0, 0, 15, 16))
    return holds(ui, glyph) or holds(ui, glyph.inverted())


def everything():
    rows = [w.Action("One", icon="home"), w.Heading("Two"), w.Number("Three", 3), w.Toggle("Four")]
    return w.Column([w.StatusBar("Top", "12:30"), w.Menu("Menu", rows), w.KeyHints(ok="Go")])


@pytest.mark.parametrize("panel", ALL_PANELS)
@pytest.mark.parametrize(
    "make",
    [everything, lambda: w.Menu("Title", []), lambda: w.Screen(w.Action("Row"), title="Title")],
)
async def test_text_that_does_not_use_the_fallback_looks_the_same(make, panel, fallback):
    async with showing(make(), panel=panel) as ui:
        plain = ui.glass()
    async with showing(make(), panel=panel, theme=w.Theme("auto", fallback=fallback)) as ui:
        assert ui.glass() == plain


async def test_a_roomy_menu_keeps_its_three_rows(fallback):
    menu = w.Menu(TALL, [w.Action(f"{TALL}{number}") for number in range(5)])
    async with showing(menu, theme=w.Theme(fallback=fallback)) as ui:
        assert ui.text().split() == [TALL, f"{TALL}0", f"{TALL}1", f"{TALL}2"]


PLACES = {
    "label": lambda: w.Menu("", [w.Action(TALL), w.Action("Next")]),
    "value": lambda: w.Menu("", [w.Readout("R", TALL)]),
    "value below": lambda: w.Menu("", [w.Readout("Long label", TALL)]),
    "heading": lambda: w.Menu("", [w.Heading(TALL), w.Action("Next")]),
    "menu title": lambda: w.Menu(TALL, [w.Action("First")]),
    "screen title": lambda: w.Screen(w.Action("Body"), title=TALL),
    "empty": lambda: w.Menu("", empty=TALL),
    "caption": lambda: w.Menu("", [w.Action(TALL, icon="home")], style="carousel"),
    "row alone": lambda: w.Column([w.Action(TALL), w.Action("Next")]),
    "status title": lambda: w.Column([w.StatusBar(TALL), w.Action("Body")]),
    "status text": lambda: w.Column([w.StatusBar("", TALL, invert=True), w.Action("Body")]),
    "key hint": lambda: w.Column([w.Action("Body"), w.KeyHints(ok=TALL)]),
}


@pytest.mark.parametrize("panel", [*PANELS, "ssd1306-64x48", "st75256-jlx19296"])
@pytest.mark.parametrize("place", PLACES)
async def test_a_tall_glyph_is_whole(place, panel, fallback):
    theme = w.Theme("auto", fallback=fallback)
    async with showing(PLACES[place](), theme=theme, panel=panel) as ui:
        assert is_whole(ui, fallback)


@pytest.mark.parametrize("panel", PANELS)
async def test_a_tall_value_is_whole_while_it_is_edited(panel, fallback):
    menu = w.Menu("", [w.Choice("C", ["a", TALL])])
    async with showing(menu, theme=w.Theme("auto", fallback=fallback), panel=panel) as ui:
        await ui.press("ok right")
        assert is_whole(ui, fallback)


@pytest.mark.parametrize(
    ("text", "usual", "line"),
    [
        ("Ag", (), (12, 10)),
        ("Ag", (16, 11), (16, 11)),
        (TALL, (16, 11), (16, 14)),
        (TALL, (), (16, 14)),
    ],
)
def test_the_baseline_moves_before_the_line_grows(text, usual, line, fallback):
    assert fit_line(load_font().with_fallback(fallback), text, *usual) == line
