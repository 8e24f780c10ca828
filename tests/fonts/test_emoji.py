import io

import pytest
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables.sbixGlyph import Glyph
from fontTools.ttLib.tables.sbixStrike import Strike
from PIL import Image

from monogfx.errors import FontError
from monogfx.fonts import load_font
from tests.fonts.made import debian, dots, ink, opened, outline

NOTO = "fonts/truetype/noto/NotoColorEmoji.ttf"
SMILE = "\N{GRINNING FACE}"


@pytest.fixture(scope="module")
def emoji():
    return load_font(debian(NOTO))


def saved(font):
    font.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("name", ["tiny", "regular", "large", "sans"])
def test_emoji_take_the_height_of_the_font_that_they_complete(emoji, name):
    main = load_font(name)
    chain = main.with_fallback(emoji)
    assert chain.reach(SMILE) == (chain.ascent, chain.descent) == (main.ascent, main.descent)
    assert chain.render("Hi 1") == main.render("Hi 1")
    assert 0.15 < len(dots(chain, SMILE)) / main.height**2 < 0.6


def test_a_size_that_was_asked_for_is_kept():
    assert load_font().with_fallback(load_font(debian(NOTO), 30)).height == 30


def test_a_white_sign_on_a_coloured_square_shows(emoji):
    rows = ink(emoji, "\N{WHITE HEAVY CHECK MARK}").split()
    inner = "".join(row[1:-1] for row in rows[1:-1])
    assert 8 < inner.count(".") < inner.count("#")


def test_skin_tones_and_variation_selectors_take_no_room(emoji):
    assert emoji.render("\U0001f44d\U0001f3fd\u2764\ufe0f") == emoji.render("\U0001f44d\u2764")


def test_apples_format_is_drawn_as_an_outline_with_its_dark_details(tmp_path):
    picture = Image.new("RGBA", (50, 50), "yellow")
    picture.paste("black", (20, 20, 30, 30))
    picture.save(png := io.BytesIO(), "PNG")
    strike = Strike(ppem=50)
    strike.glyphs["u0048"] = Glyph("u0048", graphicType="png ", imageData=png.getvalue())
    font = TTFont(io.BytesIO(outline()))
    font["sbix"] = newTable("sbix")
    font["sbix"].strikes = {50: strike}
    art = ink(opened(tmp_path, saved(font), 5), "H")
    assert art.split() == ["#####", "#...#", "#.#.#", "#...#", "#####"]


def test_emoji_without_outlines_or_bitmaps_are_refused_with_the_cure(tmp_path):
    font = TTFont(io.BytesIO(outline()))
    for table in font["cmap"].tables:
        table.cmap = {0x20: "u0020"}
    table = font["cmap"].tables[0].newSubtable(12)
    table.platformID, table.platEncID, table.language = 3, 10, 0
    table.cmap = {ord(SMILE): "u0020"}
    font["cmap"].tables.append(table)
    with pytest.raises(FontError, match=r"coloured layers.*Noto"):
        opened(tmp_path, saved(font))
