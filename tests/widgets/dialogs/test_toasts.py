from types import SimpleNamespace

import numpy as np
import pytest

from monogfx import App, ArgumentError
from monogfx.widgets import Action, Label, Menu, ProgressBar, Readout, Screen, Slider, Widget
from tests.widgets.looking import ALL_PANELS
from tests.widgets.menu_bench import GLASSES, glass_id, lines, numbered, shown


@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
async def test_a_toast_shows_whole_words_and_leaves_no_trace(glass):
    app = App(Menu("Home", [Action("Row")]))
    async with shown(app, glass=glass) as ui:
        before = ui.bitmap()
        app.toast("Settings saved")
        await ui.settle()
        assert {"Settings", "saved"} <= set(ui.text().split())
        await ui.wait(3)
        assert ui.bitmap() == before


@pytest.mark.parametrize("theme", ["roomy", "compact"])
@pytest.mark.parametrize("glass", GLASSES, ids=glass_id)
async def test_a_toast_never_slices_the_selection(glass, theme):
    app = App(Menu("Spray", [Readout("Supply", "Happy") for _ in range(20)]), theme=theme)
    async with shown(app, glass=glass) as ui:
        for _ in range(7):
            before = ui.bitmap().to_array()
            # Only the selection is in the first column for several rows on end.
            rows = np.flatnonzero(before[:-1, 0] & before[1:, 0])
            app.toast("Saved")
            await ui.settle()
            kept = (ui.bitmap().to_array() == before)[rows].all(axis=1)
            assert len(set(kept)) == 1
            await ui.press("wait:3 down")


@pytest.mark.parametrize("panel", ["st7567-128x64", "ea-dogm132", "cfao4265a-tfk", "ssd1306-64x48"])
@pytest.mark.parametrize(
    "make",
    [lambda: "Saved", lambda: "The settings were saved to the card", lambda: ProgressBar(0.4)],
    ids=["short", "long", "widget"],
)
async def test_a_toast_never_hides_the_selected_row(panel, make):
    app = App(Menu("Home", numbered(6)))
    async with shown(app, glass={"panel": panel}) as ui:
        for _ in range(6):
            before = ui.bitmap().to_array()
            rows = np.flatnonzero(before[:-1, 0] & before[1:, 0])
            app.toast(make())
            await ui.settle()
            after = ui.bitmap().to_array()
            assert len(rows) > 3
            assert (after != before).any()
            assert (after == before)[rows].all()
            await ui.press("wait:3 down")


async def test_a_toast_moves_out_of_the_way_of_the_selection():
    app = App(Menu("", numbered(3)))
    async with shown(app, glass={"panel": "ea-dogm132"}) as ui:
        app.toast("Saved", seconds=60)
        for number in range(3):
            await ui.settle()
            assert {"Saved", f"Row {number}"} <= set(lines(ui))
            await ui.press("down")


@pytest.mark.parametrize("panel", ALL_PANELS)
async def test_a_widget_stays_live_takes_no_keys_and_can_be_shown_again(panel):
    player, hits = SimpleNamespace(volume=40), []
    overlay = Slider("Vol", bind=(player, "volume"))

    def louder():
        player.volume += 1
        app.toast(overlay)

    app = App(Menu("", [Action("Play", lambda: hits.append(1))]), keys={"f1": louder})
    async with shown(app, glass={"panel": panel}) as ui:
        before = ui.bitmap()
        for _ in range(2):
            await ui.press("f1 wait:1.5 f1")
            assert str(player.volume) in ui.text()
            player.volume += 5
            await ui.press("wait:1.5 ok")
            assert str(player.volume) in ui.text()
            await ui.wait(1)
            assert ui.bitmap() == before
    assert (hits, player.volume) == ([1, 1], 54)


async def test_a_long_text_comes_a_page_at_a_time():
    words = [f"word{number}" for number in range(12)]
    async with shown(app := App(Menu("", numbered(1))), glass={"panel": "ea-dogm132"}) as ui:
        app.toast(" ".join(words), seconds=8)
        seen = set()
        for _ in range(16):
            await ui.wait(0.49)
            seen.update(ui.text().split())
    assert seen >= set(words)


async def test_a_screen_or_a_widget_that_is_on_one_is_refused():
    label = Label("Home")
    async with shown(app := App(label)):
        with pytest.raises(ArgumentError, match="make another"):
            app.toast(label)
        with pytest.raises(ArgumentError, match="pass its body"):
            app.toast(Screen(Label("")))


async def test_a_high_toast_leaves_no_sliver_of_what_is_beneath():
    class Stripes(Widget):
        def draw(self, canvas):
            for y in range(0, canvas.height, 2):
                canvas.rect((0, y, canvas.width, 1), fill=True)

    async with shown(app := App(Stripes()), glass={"panel": "ea-dogm132"}) as ui:
        app.toast(Label("Volume", size=21))
        await ui.settle()
        assert not ui.bitmap().to_array().all(axis=1).any()
