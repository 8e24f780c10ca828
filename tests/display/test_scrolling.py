"""Real lists and logs move by the start line, and look as they would without."""

import pytest

from monogfx import App
from monogfx.hal import Panel
from monogfx.testing import drive
from monogfx.widgets import Log, Menu, Readout, Screen

WIRINGS = [
    {"height": 64},
    {"height": 64, "first_com": 32, "com_reversed": True, "seg_reversed": True, "first_seg": 4},
    {"height": 65, "icon_row": True},
    {"height": 54, "duty": 55, "first_com": 20},
    {"height": 53, "duty": 53, "icon_row": True, "com_reversed": True},
    {"height": 48, "duty": 49},
    {"height": 32, "duty": 33, "seg_reversed": True},
    {"height": 64, "chips": 2},
]
WORDS = ["Contrast", "Backlight", "Network", "Volume", "Language", "Timeout", "Display"]


def log(title):
    body = Log()
    for n in range(20):
        body.append(f"{n:03} {WORDS[n % 7]}")
    return Screen(body, title=title), lambda n: body.append(f"{n * 37:03} {WORDS[n % 7]} {n}")


def menu(title):
    body = Menu(title, [Readout(WORDS[n % 7], str(n * 7919 % 1000)) for n in range(60)])
    body.index = 30
    # Down the list, and back up it.
    return body, lambda n: setattr(body, "index", 30 + (n if n < 6 else 10 - 2 * n))


@pytest.mark.parametrize("rotation", [0, 90, 180])
@pytest.mark.parametrize("title", ["", "Title"])
@pytest.mark.parametrize("make", [log, menu])
@pytest.mark.parametrize("wiring", WIRINGS, ids=str)
async def test_the_glass_is_right_through_scrolling_and_self_repair(wiring, make, title, rotation):
    root, step = make(title)
    panel = Panel(controller="ST7565P", width=128, **wiring)
    async with drive(App(root, theme="compact"), panel=panel, rotation=rotation) as ui:
        start_lines = set()
        for n in range(12):
            step(n)
            await ui.wait(0.1)
            start_lines.add(ui.emulator.chips[0].start_line)
            assert ui.bitmap() == ui.redrawn(), n
            if n == 4:
                assert ui.emulator.violations == []
                ui.emulator.faults.scramble_registers()
                ui.emulator.faults.scramble_ram()
                await ui.wait(10)
                assert ui.bitmap() == ui.redrawn()
    # A title and a selection stay put, and have to be sent again: together they outweigh the gain.
    fixed = bool(title) + (make is menu)
    if rotation != 90 and fixed <= (panel.height >= 64):
        assert len(start_lines) > 2
