"""The benchmarks run and can fail. No time is asserted."""

import json
import sys

import pytest

from benchmarks import content, expected, frames, growth, scenes
from benchmarks.buses import SPI
from monogfx.display.planner import Planner
from tests.benchmarks.test_bytes import MOST_BYTES

BRIEFLY = ["--frames", "4"]


def test_the_json_maps_each_scene_to_its_figures(capsys):
    frames.main(["--json", *BRIEFLY])
    results = json.loads(capsys.readouterr().out)
    assert list(results) == list(MOST_BYTES)
    for name, result in results.items():
        assert all(size <= MOST_BYTES[name] for size in result.values())
        assert (result["bytes"] > 0) == (name != "no_change")


def test_a_wrong_picture_ends_the_benchmark_without_a_figure(monkeypatch, capsys):
    monkeypatch.setitem(expected.PICTURES, "full_frame", expected.PICTURES["dither_fs"])
    with pytest.raises(SystemExit, match="full_frame: frame 0 has 8192 wrong pixels"):
        frames.main(BRIEFLY)
    assert capsys.readouterr().out == ""


async def test_the_check_fails_a_menu_with_a_row_missing(monkeypatch):
    rows = scenes._rows
    monkeypatch.setattr(scenes, "_rows", lambda page: rows(page)[:5])
    with pytest.raises(expected.WrongPicture, match="menu_redraw: frame 0"):
        await expected.check("menu_redraw", SPI)


async def test_the_check_fails_a_planner_that_leaves_a_span_out(monkeypatch):
    plan = Planner.plan
    monkeypatch.setattr(Planner, "plan", lambda *arguments: plan(*arguments)[:-1])
    with pytest.raises(expected.WrongPicture, match="clock_digit"):
        await expected.check("clock_digit", SPI)


def test_a_cold_menu_never_shows_a_string_twice():
    pages = [content.new_page(frame) for frame in range(4000)]
    strings = [s for page in pages for s in (page.title, *(t for row in page.rows for t in row))]
    assert len(set(strings)) == len(strings)


async def test_growth_is_timed_for_each_kind_of_content():
    assert len(await growth.scaling(10, 1)) == 6


async def test_what_is_kept_stops_growing_while_text_changes():
    # The caches fill and empty in turn, by some 20,000 blocks. Unbounded, they take 150,000.
    blocks = await growth.memory(8000, sys.getallocatedblocks)
    assert max(blocks) - blocks[0] < 50_000
