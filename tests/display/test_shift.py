import numpy as np
import pytest

from monogfx import App, Bitmap, Canvas
from monogfx.display.shift import shifted
from monogfx.testing import drive
from monogfx.widgets import Label, Menu, Toggle
from tests.display.rig import Module, noise, on_both_loops

MOVES = [(right, down) for right in (-1, 0, 1) for down in (-1, 0, 1)]


def without_repeats(bitmap):
    """The picture with every run of equal rows or columns cut to one, in a blank margin."""
    pixels = np.pad(bitmap.to_array(), 1)
    for _ in range(2):
        pixels = pixels[np.r_[True, (pixels[1:] != pixels[:-1]).any(axis=1)]].T
    return pixels.tolist()


@pytest.mark.parametrize(("right", "down"), MOVES)
def test_a_picture_with_a_margin_moves_as_a_whole(right, down):
    before, after = Canvas(40, 70), Canvas(40, 70)
    before.blit((1, 1), noise(1, (38, 68)))
    after.blit((1 + right, 1 + down), noise(1, (38, 68)))
    assert shifted(before.to_bitmap(), right, down) == after.to_bitmap()


@pytest.mark.parametrize(("right", "down"), MOVES)
def test_a_border_and_text_at_the_edges_lose_nothing(right, down):
    canvas = Canvas(128, 64)
    canvas.rect(canvas.bounds)
    canvas.text((1, 1), "Top left")
    canvas.text((100, 54), "End")
    picture = canvas.to_bitmap()
    moved = shifted(picture, right, down)
    assert without_repeats(moved) == without_repeats(picture)
    assert (moved == picture) == (right == down == 0)


def test_a_picture_with_no_spare_line_loses_its_edge():
    assert shifted(noise(1), -1, 0).cropped((0, 0, 127, 64)) == noise(1).cropped((1, 0, 127, 64))


async def test_the_configuration_makes_a_menu_wander_and_come_back(tmp_path):
    (config := tmp_path / "monogfx.toml").write_text("pixel_shift = true\n")
    menu = Menu("Home", [Toggle(f"Row {n}") for n in range(9)])
    async with drive(App(menu), config=config) as ui:
        first, text, seen = ui.bitmap(), ui.text(), set()
        for _ in range(9):
            await ui.wait(60.01)
            seen.add(ui.bitmap())
            assert (without_repeats(ui.bitmap()), ui.text()) == (without_repeats(first), text)
        assert ui.bitmap() == first
    assert len(seen) >= 4


async def test_nothing_moves_unless_asked():
    async with drive(App(Label("hello"))) as ui:
        first = ui.bitmap()
        await ui.wait(70)
        assert ui.bitmap() == first


@on_both_loops
async def test_a_still_picture_moves_too_and_a_sleeping_panel_is_left_alone(clock):
    module, canvas = Module(), Canvas(128, 64)
    canvas.pixel((5, 5))
    async with module.display(pixel_shift=True, reinit_every=0) as display:
        await display.show(canvas.to_bitmap())
        await clock.advance(61)
        assert module.glass().to_array().nonzero() == ([5], [6])
        display.asleep = True
        await display.flush()
        module.writes.clear()
        await clock.advance(200)
        assert (module.writes, module.glass()) == ([], Bitmap(128, 64))
