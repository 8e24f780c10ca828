import numpy as np
import pytest

from monogfx import Canvas, Size
from monogfx.fonts import load_font
from monogfx.lcdproc.columns import find_runs
from monogfx.lcdproc.grid import Grid
from monogfx.lcdproc.icons import ICON_NAMES
from monogfx.lcdproc.metrics import Metrics, fitting_cells
from monogfx.lcdproc.model import Cells
from monogfx.lcdproc.painter import paint
from monogfx.widgets import Theme
from tests.fonts.made import debian
from tests.lcdproc.rig import USUAL, Wired, serving, widgets


def screen_of(*settings, then=()):
    wired = Wired()
    wired.do(*(line.encode() for line in (*widgets(*settings), *then)))
    return wired.client.screens["s"]


def strings(*rows):
    return [f'string 1 {n} "{row}"' for n, row in enumerate(rows, 1)]


def ink(*settings, then=(), age=0, size=(128, 64)):
    """The pixels of a screen of 20 x 4 cells. On 128 x 64, each is 6 x 16 after a margin of 4."""
    canvas = Canvas(*size)
    paint(canvas, Metrics(canvas.size, USUAL, Theme()), screen_of(*settings, then=then), age)
    return canvas.to_bitmap().to_array()


def extent(pixels):
    """The left, top, right and bottom of the ink. The last two are just outside it."""
    ys, xs = np.nonzero(pixels)
    return xs.min(), ys.min(), xs.max() + 1, ys.max() + 1


def runs(*rows):
    found = find_runs(Grid(screen_of(*strings(*rows)), USUAL, 0))
    marks = {"left": "{}", "center": "<{}>", "right": "{}>"}
    return ["|".join(marks[run.align].format(run.text) for run in row) for row in found if row]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (
            ["Usr  7.5% Nice 10.0%", "Sys 12.0% Idle  3.0%"],
            ["Usr|7.5%>|Nice|10.0%>", "Sys|12.0%>|Idle|3.0%>"],
        ),
        (["A  12% Nice", "B  34% Idle"], ["A|12%>|Nice", "B|34%>|Idle"]),
        (["In   7.5 V", "Out 12.0 V"], ["In|7.5 V>", "Out|12.0 V>"]),
        (["1 191.8M a", "2 32.30M b"], ["1|191.8M>|a", "2|32.30M>|b"]),
        (["Mode: Auto", "Wifi: off"], ["Mode:|Auto", "Wifi:|off"]),
        (["Mode: Auto", "Fan:  Low"], ["Mode:|Auto", "Fan:|Low"]),
        (["www up", "ill down", "mail up"], ["www up", "ill down", "mail up"]),
        (["www up", "ill down", "ssh up"], ["www|up", "ill|down", "ssh|up"]),
        (["Track 1", "Track 2", "Track 3"], ["Track 1", "Track 2", "Track 3"]),
        (
            ["The pump is on and", "the tank is filling"],
            ["The pump is on and", "the tank is filling"],
        ),
        (["     Jan 01 2020", "      12 00 07"], ["<Jan 01 2020>", "<12 00 07>"]),
        (["  one", "  a line of just 16"], ["one", "a line of just 16"]),
    ],
)
def test_columns_are_kept_and_prose_flows(rows, expected):
    assert runs(*rows) == expected


def test_columns_line_up_to_the_pixel_after_wide_and_narrow_letters():
    pixels = ink(*strings("MWM  H   7.5", "ill  H 120.5"))[:, 32:]
    assert extent(pixels[:16])[::2] == extent(pixels[16:])[::2]


def test_text_is_proportional():
    assert extent(ink('string 1 1 "little fish"'))[2] < 4 + 6 * 8


@pytest.mark.parametrize("text", ["W" * 20, "MMMMMMMMM  WWWWWWWWW", "%" * 19 + "1"])
async def test_a_row_of_wide_letters_takes_a_font_that_fits(text):
    async with serving() as bench:
        await bench.connect(*widgets(*strings(text)))
        left, _, right, _ = extent(bench.ui.bitmap().to_array())
        assert bench.ui.text().split() == text.split()
        assert 0 < left < right < 128


@pytest.mark.parametrize("line", ["Now {}", "{}  98% idle", "     {}"])
def test_a_clock_stands_still_while_its_colons_blink(line):
    on, off = (ink(f'string 2 1 "{line.format(time)}"') for time in ("12:30:05", "12 30 05"))
    assert not (off & ~on).any()
    assert 0 < (on & ~off).sum() <= 8


@pytest.mark.parametrize(("length", "right"), [(5, 15), (50, 69), (53, 72), (9999, 123)])
def test_an_hbar_is_solid_and_as_long_as_its_cells(length, right):
    pixels = ink(f"hbar 2 2 {length}")
    assert extent(pixels) == (10, 20, right, 27)
    assert pixels[21:26, 10:right].all()


@pytest.mark.parametrize(("length", "top"), [(1, 62), (12, 40), (32, 0), (9999, 0)])
def test_a_vbar_grows_up_from_the_bottom_of_its_cell(length, top):
    assert extent(ink(f"vbar 2 4 {length}")) == (10, top, 15, 64)


def test_a_bar_in_brackets_becomes_a_framed_bar():
    empty, half, full = (ink('string 1 1 "[          ]"', f"hbar 2 1 {n}") for n in (0, 25, 50))
    assert extent(empty) == extent(full) == (13, 3, 66, 12)
    assert (half & ~empty).sum() == pytest.approx((full & ~empty).sum() / 2, abs=5)


def test_padding_after_a_label_is_not_a_scale():
    assert (ink('string 1 1 "A        "', "hbar 2 1 9") == ink("string 1 1 A", "hbar 2 1 9")).all()


def test_spaces_cover_a_bar():
    pixels = ink("hbar 1 1 50", 'string 3 1 "  "')
    assert pixels[7, 4:63].tolist() == [True] * 12 + [False] * 12 + [True] * 35


@pytest.mark.parametrize(("size", "height"), [((128, 64), 7), ((256, 128), 14)])
def test_every_icon_has_a_picture_of_its_own(size, height):
    pictures = [ink(f"icon 5 2 {name}", size=size) for name in ICON_NAMES]
    assert len({picture.tobytes() for picture in pictures}) == 22
    assert max(extent(p)[3] - extent(p)[1] for p in pictures) == height


def test_text_makes_way_for_an_icon():
    icon, both = ink("icon 1 1 FF"), ink("icon 1 1 FF", "string 2 1 H")
    assert extent(both & ~icon)[0] > extent(icon)[2]


@pytest.mark.parametrize(("size", "least"), [((128, 64), 24), ((132, 32), 24), ((256, 128), 48)])
def test_big_digits_fill_their_cells(size, least):
    digits = [ink(f"num 4 {digit}", size=size) for digit in range(11)]
    assert len({digit.tobytes() for digit in digits}) == 11
    _, top, _, bottom = extent(digits[8])
    assert bottom - top >= least
    assert abs(top - (size[1] - bottom)) <= 1


def test_a_frame_moves_and_clips_what_is_in_it():
    inside = ["string 1 1 " + "x" * 30, "hbar 1 2 500", "icon 2 2 STOP", "icon 1 3 STOP"]
    lines = [line + " -in w0" * ("_add" in line) for line in widgets("title x", *inside)[3:]]
    left, top, right, bottom = extent(ink("frame 5 2 14 3 10 4 v 0", then=lines))
    assert (left, top // 16, (bottom - 1) // 16) == (28, 1, 2)
    assert 80 < right <= 88


async def texts_over_time(lines, seconds):
    """Each text that shows in so many seconds, without repeats."""
    async with serving() as bench:
        await bench.connect(*lines)
        texts = [bench.ui.text()]
        for _ in range(8 * seconds):
            await bench.ui.wait(1 / 8)
            assert bench.ui.bitmap() == bench.ui.redrawn()
            texts += [bench.ui.text()] * (bench.ui.text() != texts[-1])
    return texts


@pytest.mark.parametrize(
    ("scroller", "texts"),
    [
        ("1 1 3 1 h 4 12345", ["123", "234", "345", "234"]),
        ("1 1 3 1 h 4 illil", ["illil"]),
        ("1 1 3 1 h 0 12345", ["123"]),
        ("1 1 2 1 m 4 123", ["1", "12", "23", "3", "1"]),
        ("1 1 2 2 v 4 112233", ["11\n22", "22\n33", "11\n22"]),
    ],
)
async def test_a_scroller_moves_only_if_its_text_does_not_fit(scroller, texts):
    assert await texts_over_time(widgets(f"scroller {scroller}"), 2) == texts


def utf8(lines):
    return [line.encode() for line in lines]


@pytest.mark.parametrize("widget", ["title 日本", "string 1 1 日本", "scroller 1 4 20 4 h 1 日本"])
async def test_a_fallback_font_draws_what_ours_lack_and_is_not_cut_off(widget):
    unifont = load_font(debian("unifont/unifont.hex"))
    async with serving(fallback=unifont) as bench:
        await bench.connect(*utf8(widgets(widget)))
        pixels = bench.ui.bitmap().to_array()
    assert pixels.sum() == unifont.render("日本").bitmap.to_array().sum()


async def test_wide_characters_scroll_although_there_is_a_cell_for_each():
    text = "一二三四五六七八九十"
    async with serving(fallback=load_font(debian("unifont/unifont.hex"))) as bench:
        await bench.connect(*utf8(widgets(f"scroller 1 1 20 1 h 8 {text}")))
        assert bench.ui.text() == text[:7]
        await bench.ui.wait(3)
        assert bench.ui.text() == text[3:]


async def test_a_long_title_shows_both_ends():
    texts = await texts_over_time(widgets('title "A title that is too long for the glass"'), 9)
    assert texts[0].startswith("A title")
    assert any(text.endswith("the glass") for text in texts)


async def test_a_screen_taller_than_the_display_scrolls():
    lines = *widgets(*strings(*"abcde")), "screen_set s -hgt 5 -duration 40"
    assert await texts_over_time(lines, 2) == ["a\nb\nc\nd", "b\nc\nd\ne", "a\nb\nc\nd"]


def test_the_cursor_blinks_at_its_character():
    cursor = ["screen_set s -cursor under -cursor_x 5 -cursor_y 1"]
    plain = ink("string 1 1 iiiiH")
    left, top, right, _ = extent(ink("string 1 1 iiiiH", then=cursor) ^ plain)
    assert (left, top, right) == (11, 11, extent(plain)[2] + 1)
    assert (ink("string 1 1 iiiiH", then=cursor, age=4) == plain).all()


def test_a_heartbeat_pulses_in_the_corner_only_when_asked_for():
    beats = [ink(then=["screen_set s -heartbeat on"], age=age) for age in (0, 8)]
    assert beats[0].sum() > beats[1].sum() > 0
    assert extent(beats[0])[0] > 114
    assert not ink().any()


async def test_a_screen_that_stands_still_sends_nothing():
    async with serving(reinit_every=0) as bench:
        await bench.connect(*widgets("title Still", "hbar 1 2 20", "num 9 1"))
        with bench.ui.budget(0):
            await bench.ui.wait(30)


@pytest.mark.parametrize(
    ("size", "theme", "cells"),
    [
        (Size(128, 64), Theme(), Cells(20, 4)),
        (Size(256, 128), Theme(), Cells(20, 4)),
        (Size(256, 64), Theme(), Cells(42, 4)),
        (Size(102, 64), Theme(), Cells(16, 4)),
        (Size(132, 32), Theme("compact"), Cells(21, 4)),
        (Size(128, 32), Theme("compact"), Cells(20, 4)),
        (Size(42, 65), Theme("compact", body="tiny"), Cells(10, 8)),
    ],
)
def test_the_default_cells_fit_the_glass(size, theme, cells):
    assert fitting_cells(size, theme) == cells


@pytest.mark.parametrize("cells", [Cells(1, 1), Cells(80, 32), Cells(80, 1), Cells(1, 32)])
@pytest.mark.parametrize("size", [(42, 65), (256, 128)])
def test_any_cells_can_be_drawn_on_any_glass(cells, size):
    settings = "title Title", "num 1 8", "vbar 1 1 9", "hbar 1 1 9", "scroller 1 1 2 1 m 1 abc"
    for setting in (*settings, "icon 1 1 FF", "string 1 1 x"):
        canvas = Canvas(*size)
        paint(canvas, Metrics(canvas.size, cells, Theme()), screen_of(setting), 5)
    assert canvas.to_bitmap().to_array().any()
