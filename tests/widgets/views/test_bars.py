"""The status bar and the key hints."""

from types import SimpleNamespace

from monogfx import icon
from monogfx.widgets import Column, KeyHints, StatusBar
from tests.widgets.looking import holds, showing


async def test_icons_and_hints_follow_their_functions():
    player = SimpleNamespace(playing=False)
    bar = StatusBar(icons=lambda: ["bell" if player.playing else None])
    hints = KeyHints(ok=lambda: "Pause" if player.playing else "Play")
    async with showing(Column([bar, hints])) as ui:
        assert (ui.text(), holds(ui, icon("bell"))) == ("Play", False)
        player.playing = True
        await ui.wait(1)
        assert (ui.text(), holds(ui, icon("bell"))) == ("Pause", True)


async def test_icons_grow_with_the_type():
    async with showing(Column([StatusBar("A", icons=["bell"])]), panel="st75256-jlx256128") as ui:
        assert holds(ui, icon("bell", 14))
