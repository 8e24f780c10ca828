import os

import pytest

from monogfx import load_font
from monogfx.testing import drive
from tests.examples.controls import on_any_glass, with_any_controls, words
from tests.shared import missing


@pytest.fixture
def module(example):
    module = example("music_player")
    if not os.path.exists(module.UNIFONT):
        missing(f"{module.UNIFONT} is missing; it is in Debian's unifont")
    return module


def contains(glass, picture):
    rows, wanted = glass.to_text().split(), picture.to_text().split()
    places = ((x, y) for x in range(glass.width) for y in range(glass.height - picture.height + 1))
    return any(
        all(rows[y + n].startswith(row, x) for n, row in enumerate(wanted)) for x, y in places
    )


@on_any_glass
async def test_a_chinese_title_is_drawn_whole_with_the_time_in_sight(module, panel):
    async with drive(module.app, panel=panel) as ui:
        await ui.press("right")
        assert contains(ui.bitmap(), load_font(module.UNIFONT).render("茉").bitmap)
        assert "0:00" in words(ui)


@on_any_glass
@with_any_controls
async def test_volume_pause_and_playlist_are_all_in_reach(module, panel, keys):
    async with drive(module.app, panel=panel) as ui:
        await ui.press(keys("more more less"))
        assert "Volume 65" in words(ui)
        await ui.press(keys("wait:3 back next next ok wait:5.1 ok wait:10"))
        assert "Für" in words(ui)
        assert "Volume 65" not in words(ui)
        assert (round(module.player.seconds), module.player.volume) == (5, 65)


async def test_the_volume_keys_work_over_the_playlist_and_stop_at_the_ends(module):
    async with drive(module.app) as ui:
        await ui.press("back down", *["f2"] * 10)
        assert "Volume 100" in words(ui)
        await ui.press(*["f1"] * 25)
        assert "Volume 0" in words(ui)
        await ui.press("wait:3 ok")
        assert "Jasmine" in words(ui)


async def test_the_spectrum_moves_with_the_music_and_lies_flat_in_a_pause(module):
    async def middle():
        await ui.wait(0.4)
        return ui.glass().split()[28:46]

    async with drive(module.app) as ui:
        assert await middle() != await middle()
        await ui.press("ok")
        assert "#" not in "".join(await middle())


async def test_the_last_track_is_followed_by_the_first(module):
    async with drive(module.app, reinit_every=0) as ui:
        await ui.press("left")
        assert "Arirang" in words(ui)
        module.player.seconds = 200
        await ui.wait(2)
        assert "さくらさくら" in words(ui)


async def test_it_runs_without_unifont(example, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(os.path, "exists", lambda path: False)
        app = example("music_player").app
    async with drive(app) as ui:
        await ui.press("right right")
        assert "Für Elise" in words(ui)
    assert ui.errors == []
