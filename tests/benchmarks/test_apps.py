"""The comparison with luma and Pillow runs, and is fair. No time is asserted."""

import json
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from PIL.ImageDraw import ImageDraw

from benchmarks import apps, beside_luma, beside_pillow
from benchmarks.app_scenes import APPS
from benchmarks.buses import SPI
from monogfx import Size
from monogfx.hal import Command, Data, Wait
from monogfx.testing import drive

PAGE = Path(__file__).parents[2] / "docs" / "performance.md"


@pytest.mark.parametrize(
    ("panel", "luma_bytes"),
    [("st7567-128x64", 1048), ("st75256-jlx256128", 4144), ("ssd1306-128x64", 1030)],
)
def test_the_json_has_both_sides_of_an_app(panel, luma_bytes, capsys):
    apps.main(["--quick", "--json", "--only", "apps", "--panel", panel, "--app", "cube"])
    cube = json.loads(capsys.readouterr().out)["apps"][panel]["cube"]
    assert 0 < cube["bytes"] < cube["luma_bytes"] == luma_bytes
    assert cube["share"] == pytest.approx(cube["cpu_us"] / cube["luma_cpu_us"], abs=0.01)
    on_the_bus = 1000 * cube["glass_ms"] - cube["cpu_us"]
    assert on_the_bus > cube["bytes"] * beside_luma.SETUPS[panel].traits.byte_us


def test_the_tables_give_each_apps_share_and_the_mean_of_their_frames():
    luma = {"luma_cpu_us": 1000, "luma_bytes": 1048, "luma_glass_ms": 4}
    menu = {"share": 0.5, "cpu_us": 500, "bytes": 100, "glass_ms": 1, **luma}
    cube = {"share": 0.7, "cpu_us": 700, "bytes": 300, "glass_ms": 2, **luma}
    text = apps.tables({"apps": {"st7567-128x64": {"menu": menu, "cube": cube}}})["apps"]
    assert "| menu | 0.50 |\n| cube | 0.70 |" in text
    assert text.endswith("| ST7567, 128 × 64, SPI | 600 (1,000) | 200 (1,048) | 1.5 (4.0) |")


def test_the_page_has_figures_for_every_panel_and_part():
    page = PAGE.read_text("utf-8")
    blocks = dict(re.findall(r"(?s)<!-- (?!end)(\S+) -->\n(.*?)<!-- end -->", page))
    assert {name for name, text in blocks.items() if text} == {"machine", *apps.PARTS}
    assert all(setup.title in blocks["apps"] for setup in beside_luma.SETUPS.values())


def test_one_run_renews_every_figure_of_the_page_and_nothing_else(tmp_path, capsys):
    page = tmp_path / "page.md"
    blank = re.sub(
        r"(?s)(<!-- (?!end)\S+ -->\n).*?(<!-- end -->)", r"\1\2", PAGE.read_text("utf-8")
    )
    page.write_text(blank, "utf-8")
    apps.main(["--quick", "--panel", "st7567-128x64", "--app", "menu", "--update", str(page)])
    printed, renewed = capsys.readouterr().out.strip().split("\n\n"), page.read_text("utf-8")
    # The apps have two tables, and the machine has a line.
    assert len(printed) == len(apps.PARTS) + 2
    printed[:2] = ["\n\n".join(printed[:2])]
    assert all(f"| {name} |" in renewed for name in beside_pillow.SHAPES)
    for part in printed:
        assert part in renewed
        renewed = renewed.replace(part + "\n", "")
    assert renewed == blank


@pytest.mark.parametrize("name", APPS)
async def test_both_sides_of_an_app_draw_a_new_picture_in_every_frame(name):
    app, change, draw = APPS[name](Size(128, 64))
    ours, theirs = set(), set()
    async with drive(app) as ui:
        for number in range(1, 7):
            change(number)
            await ui.wait(1 / beside_luma.FPS)
            ours.add(ui.bitmap())
            image = Image.new("1", (128, 64))
            draw(ImageDraw(image), number)
            assert np.count_nonzero(image) > 100
            theirs.add(image.tobytes())
    assert len(ours) == len(theirs) == 6


def test_the_wire_makes_a_call_for_a0_and_one_for_each_transfer():
    reading, writing = os.pipe()
    with open(reading, "rb", 0) as received, open(writing, "wb", 0):
        wire = beside_luma.Wire(SPI, writing)
        wire.write([Command(b"ab"), Wait(5), Data(b"cde"), Data(b"f")])
        assert received.read(99) == b"0ab1cde1f"
    assert wire.microseconds() == 6 * SPI.byte_us + 2 * SPI.switch_us


def test_without_luma_one_line_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "luma.lcd.device", None)
    with pytest.raises(SystemExit, match="needs the 'bench' extra"):
        apps.main(["--quick"])
