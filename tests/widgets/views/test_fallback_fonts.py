"""A tall fallback font costs no rows where its glyphs are not used, and none of them is cut."""

import os

import pytest

from monogfx import load_font
from monogfx import widgets as w
from tests.shared import missing
from tests.widgets.looking import holds, showing

UNIFONT = "/usr/share/unifont/unifont.hex"


@pytest.fixture(scope="module")
def unifont():
    if not os.path.exists(UNIFONT):
        missing(f"{UNIFONT} is missing; it is in Debian's unifont")
    return load_font(UNIFONT)


def log(text):
    widget = w.Log()
    widget.append(f"ok\n{text}\nok")
    return widget


VIEWS = {
    "Label": w.Label,
    "wrapped Label": lambda text: w.Label(f"a\n{text}", wrap=True),
    "Marquee": w.Marquee,
    "Button": lambda text: w.Button(text, enabled=False),
    "Checkbox": lambda text: w.Checkbox(text, enabled=False),
    "Spinner": w.Spinner,
    "ProgressBar": lambda text: w.ProgressBar(0.5, label=text),
    "BigNumber": w.BigNumber,
    "BigNumber.label": lambda text: w.BigNumber(1, label=text),
    "BigNumber.unit": lambda text: w.BigNumber(1, text),
    "Gauge.label": lambda text: w.Gauge(1, label=text),
    "BarChart": lambda text: w.BarChart([1], labels=[text], axes=False),
    "Table": lambda text: w.Table([(text, 1), ("b", 2)]),
    "Table.headers": lambda text: w.Table([(1,)], headers=[text]),
    "TextView": lambda text: w.TextView(f"a\n{text}\nb"),
    "Log": log,
    "Frame": lambda text: w.Frame(w.Label("a"), title=text),
    "SoftKeys": lambda text: w.SoftKeys({"f1": (text, print)}),
    "Grid": lambda text: w.Grid([w.Button(text, icon="home", enabled=False)]),
}
PANELS = ["st7567-128x64", "ea-dogm132", "cfao4265a-tfk", "ssd1306-64x48", "st75256-jlx256128"]


@pytest.mark.parametrize("name", VIEWS)
async def test_a_fallback_changes_nothing_for_latin_text(name, unifont):
    for panel in PANELS[:3]:
        pictures = []
        for fallback in (None, unifont):
            column = w.Column([VIEWS[name]("Ag"), w.Label("end")])
            async with showing(column, theme=w.Theme("auto", fallback=fallback), panel=panel) as ui:
                pictures.append(ui.glass())
        assert pictures[0] == pictures[1], panel


@pytest.mark.parametrize("name", VIEWS)
async def test_a_chinese_glyph_is_whole(name, unifont):
    theme = w.Theme("auto", fallback=unifont)
    for panel in PANELS:
        async with showing(w.Column([VIEWS[name]("高")]), theme=theme, panel=panel) as ui:
            assert holds(ui, unifont.render("高").bitmap), panel


async def test_a_tabs_title_is_whole(unifont):
    tabs = w.Tabs({"a": w.Label(), "高": w.Label()})
    async with showing(tabs, theme=w.Theme("auto", fallback=unifont)) as ui:
        assert holds(ui, unifont.render("高").bitmap)


async def test_a_table_grows_its_rows_for_glyphs_that_scroll_into_sight(unifont):
    table = w.Table([("高" if n == 50 else "a", n) for n in range(100)])
    async with showing(table, theme=w.Theme("auto", fallback=unifont)) as ui:
        table.index = 50
        await ui.settle()
        assert holds(ui, unifont.render("高").bitmap)
