import pytest

from monogfx import ArgumentError, Bitmap
from monogfx.widgets import Blink, Button, Column, Frame, Label, Picture, Stack
from tests.widgets.looking import PANELS, ink, ink_box, showing


@pytest.mark.parametrize("panel", PANELS)
async def test_a_frame_fits_round_its_child_and_shows_its_title(panel):
    frame = Frame(Label("21"), title=lambda: "Air")
    async with showing(Column([frame]), panel=panel) as ui:
        assert ui.text().split() == ["Air", "21"]
        _, _, width, height = ink_box(ui)
        assert (width, height < 30) == (ui.bitmap().width, True)
        frame.child, frame.title = Label("22"), ""
        await ui.settle()
        assert ui.text() == "22"


async def test_blinking_keeps_the_childs_room_and_keys():
    pressed, seen = [], []
    blink = Blink(Button("Reset", lambda: pressed.append(1)))
    async with showing(Column([blink, Label("below")])) as ui:
        below = ui.bitmap().cropped((0, 15, 128, 49))
        await ui.wait(0.1)
        for _ in range(4):
            seen.append("Reset" in ui.text())
            assert ui.bitmap().cropped((0, 15, 128, 49)) == below
            await ui.press("ok wait:0.5")
    assert (seen, len(pressed)) == ([True, False, True, False], 4)


async def test_blinking_rests_while_it_is_not_active():
    blink = Blink(Label("Hot"))
    async with showing(blink, reinit_every=0) as ui:
        await ui.wait(0.6)
        assert ink(ui) == 0
        blink.active = False
        await ui.settle()
        await ui.wait(3)
        assert (ui.text(), ui.bytes_sent) == ("Hot", 0)


async def test_what_lies_behind_a_blinking_widget_shows_while_it_is_off():
    ground = Picture(Bitmap(128, 64).inverted())
    async with showing(Stack([ground, Blink(Label("Hot"))])) as ui:
        assert ink(ui) < 128 * 64
        await ui.wait(0.6)
        assert ink(ui) == 128 * 64


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Frame("text"), "goes in a Label"),
        (lambda: Blink(Label), r"Label\(\)"),
        (lambda: Blink(Label(), period=0), "seconds from 0.2"),
    ],
)
def test_a_mistake_is_named(make, words):
    with pytest.raises(ArgumentError, match=words):
        make()
