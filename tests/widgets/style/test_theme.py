"""The theme that the glass chooses."""

import pytest

from monogfx import ArgumentError, load_font
from monogfx.widgets import Label, Menu, Theme
from monogfx.widgets.style.marks import mark
from tests.widgets.looking import showing
from tests.widgets.menu_bench import lines, numbered

LARGEST = "st75320-jlx320240"


@pytest.mark.parametrize(
    ("panel", "capitals", "rows"),
    [
        ("ssd1306-96x16", 7, 1),
        ("ssd1306-72x40", 7, 3),
        ("ssd1306-64x48", 5, 4),
        ("cfao4265a-tfk", 5, 6),
        ("ea-dogm132", 7, 2),
        ("st7567-128x64", 7, 3),
        ("sh1107-128x128", 7, 7),
        ("st75256-jlx19296", 9, 5),
        ("st75256-jlx256128", 12, 5),
        ("st75256-jlx256160", 12, 6),
        (LARGEST, 14, 7),
    ],
)
async def test_larger_glass_has_larger_type_and_more_rows(panel, capitals, rows):
    menu = Menu("Title", numbered(20))
    async with showing(menu, panel=panel) as ui:
        assert menu.theme.font().cap_height == capitals
        assert sum(line.startswith("Row") for line in lines(ui)) == rows


@pytest.mark.parametrize("panel", ["cfao4265a-tfk", "ea-dogm132", LARGEST])
async def test_a_fixed_theme_stays_on_small_glass_and_with_a_body_on_large_glass(panel):
    label, theme = Label("A"), Theme(body="regular" if panel == LARGEST else None)
    async with showing(label, theme=theme, panel=panel):
        assert label.theme is theme
    assert (theme.font(), theme.row_height, theme.padding) == (load_font("regular"), 16, 4)


async def test_a_fallback_font_does_not_shrink_the_type_on_large_glass():
    label = Label("A")
    async with showing(label, theme=Theme(fallback="mono"), panel=LARGEST):
        assert label.theme.font().cap_height == 14


async def test_a_density_alone_leaves_the_type_to_the_glass():
    menu = Menu("Title", numbered(20))
    async with showing(menu, theme="compact", panel=LARGEST) as ui:
        assert menu.theme.font().cap_height == 14
        assert len(lines(ui)) == 10


@pytest.mark.parametrize(("panel", "capitals"), [("cfao4265a-tfk", 5), (LARGEST, 14)])
async def test_an_automatic_theme_keeps_the_fonts_that_it_is_given(panel, capitals):
    label = Label("A")
    async with showing(label, theme=Theme("auto", title="mono"), panel=panel):
        assert label.theme.font("title") is load_font("mono")
        assert label.theme.font().cap_height == capitals


@pytest.mark.parametrize("name", ["on", "off", "chosen", "more", "left", "locked", "done"])
def test_marks_grow_with_the_type_and_have_no_doubled_pixels(name):
    small, large = mark(name, load_font()), mark(name, load_font("sans", 22))
    assert large.height >= 2 * small.height - 1
    assert large != small.scaled(2)


def test_an_unknown_density_is_refused():
    with pytest.raises(ArgumentError, match="choose from auto, roomy, compact"):
        Theme("airy")
