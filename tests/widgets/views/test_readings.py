import numpy as np
import pytest

from monogfx import load_font
from monogfx.widgets import BigNumber, Column, Gauge, Row
from tests.widgets.looking import ALL_PANELS, holds, ink_box, showing


def decimal_points(ui):
    """In each line of ink, the x of the first low glyph."""
    pixels = ui.bitmap().to_array()
    rows = np.flatnonzero(np.diff(pixels.any(axis=1), prepend=False, append=False))
    found = []
    for top, bottom in rows.reshape(-1, 2):
        line = pixels[top:bottom]
        columns = np.flatnonzero(np.diff(line.any(axis=0), prepend=False, append=False))
        for left, right in columns.reshape(-1, 2):
            if line[:, left:right].any(axis=1).sum() <= (bottom - top) // 3:
                found.append(left)
                break
    return found


@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_stacked_readings_line_up_their_decimal_points(panel):
    volts = BigNumber(12.5, "V", decimals=2, align="right")
    amps = BigNumber(1.5, "mA", decimals=3, align="right")
    async with showing(Column([volts, amps]), panel=panel) as ui:
        for value in (12.5, 3, 230):
            volts.value = value
            await ui.settle()
            first, second = decimal_points(ui)
            assert first == second


async def test_a_large_reading_is_in_the_smooth_numerals():
    async with showing(BigNumber(28)) as ui:
        height = ink_box(ui)[3]
        assert height > 40
        assert holds(ui, load_font("numerals", height).render("28").bitmap)


async def test_a_reading_keeps_its_size_and_grows_only_after_a_minute():
    number = BigNumber(100.5)
    async with showing(number) as ui:
        height = ink_box(ui)[3]
        for value in (99.5, 99, 1, 100):
            number.value = value
            await ui.wait(1)
            assert ink_box(ui)[3] == height
        await ui.wait(60)
        number.value = 8
        await ui.settle()
        assert ink_box(ui)[3] > height


async def test_words_are_whole_whichever_came_before():
    number = BigNumber()
    async with showing(number) as ui:
        for word in ("lilili", "WWM", "Heating", "Off", "12:30", "gypsy"):
            number.value = word
            await ui.settle()
            assert ui.text() == word


async def test_a_gauges_type_has_room_for_its_whole_scale():
    gauge = Gauge(8, max=1000)
    async with showing(gauge) as ui:
        small = ui.bitmap()
        gauge.value = 1000
        await ui.settle()
        gauge.value = 8
        await ui.settle()
        assert ui.bitmap() == small


async def test_readings_have_the_languages_decimal_sign():
    async with showing(Row([BigNumber(21.5), Gauge(1.5, max=2)]), language="de") as ui:
        assert sorted(ui.text().split()) == ["1,5", "21,5"]


async def test_a_label_goes_beside_a_reading_in_a_low_room():
    number = BigNumber(22, "°C", label="Nozzle", size=11)
    async with showing(Column([number]), panel="ea-dogm132") as ui:
        assert ui.text().split() == ["Nozzle", "22", "°C"]


async def test_colour_codes_do_not_change_a_readings_type():
    pictures = []
    for text in ("active", "\x1b[1;32mactive\x1b[0m"):
        async with showing(BigNumber(text)) as ui:
            pictures.append(ui.bitmap())
    assert pictures[0] == pictures[1]
