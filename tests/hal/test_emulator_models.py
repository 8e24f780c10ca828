"""The emulated larger LCD controllers and OLEDs, driven with literal bytes."""

from random import Random

import pytest

from monogfx.hal import Command, Data, Emulator, Wait
from monogfx.hal.families import MODULES, family_of
from monogfx.hal.family import Modes
from monogfx.hal.script import script
from monogfx.viewers.web.state import window
from tests.hal.wire import ST7565_FAMILY, broken, lit, panel


def running(controller, **keys):
    """A clear emulator of 128 x 64 that is on."""
    module = Emulator(panel(controller, **{"width": 128, **keys}))
    family, modes = family_of(module.panel), Modes(module.panel.contrast)
    module.write(family.power_on(modes, has_reset=True))
    for page in range(family.ram.pages):
        module.write([*family.seek(page, 0), Data(bytes(family.ram.columns))])
    module.write(family.display_on(modes) + family.seek(0, 0))
    assert module.violations == []
    return module


@pytest.mark.parametrize(
    ("controller", "text", "rule"),
    [
        ("ST7525", "2f", "unknown-command"),
        ("ST7525", "f0 01", "test-mode"),
        ("ST7539", "ff 02", "test-mode"),
        ("ST7525", "81 ff", "over-voltage"),
        ("ST7525", "88 1b 0f [00 00]", "column-overflow"),
        ("ST7571", "fd", "trim"),
        ("ST7571", "d1", "trim"),
        ("ST7571", "27 81 3f", "over-voltage"),
        ("ST7571", "48 0f", "bad-argument"),
        ("ST7571", "2c e3", "too-soon"),
        ("ST75256", "31 e2", "trim"),
        ("ST75256", "81 [36 05]", "over-voltage"),
        ("ST75256", "81 [20 01]", "under-voltage"),
        ("ST75256", "bc [00 a6]", "stray-data"),
        ("ST75256", "5c [00] 25 [00]", "stray-data"),
        ("ST75256", "15 [00] 25", "missing-argument"),
        ("ST75256", "a5", "unknown-command"),
        ("ST75256", "75 [15 15] 5c [00]", "bad-address"),
        ("ST75320", "81 [00 02]", "over-voltage"),
        ("ST75320", "a2 [0a]", "under-voltage"),
        ("ST75320", "ae a9 a8 25 [7f]", "power-circuits"),
        ("ST75320", "ae a9 a8 25 [40] 25 [70]", "too-soon"),
        ("SSD1306", "ae 8d 10 af", "power-circuits"),
        ("SSD1306", "a8 07", "bad-argument"),
        ("SSD1306", "26 00 00", "missing-argument"),
        ("SSD1306", "a1", "ram-not-rewritten"),
        ("SSD1309", "8d", "unknown-command"),
        ("SH1106", "ad 8b", "power-circuits"),
        ("SH1106", "18 03 [00 00]", "column-overflow"),
        ("SH1107", "da", "unknown-command"),
    ],
)
def test_bad_traffic_is_reported(controller, text, rule):
    module = running(controller)
    module.write(script(text))
    module.close(hold=True)
    assert broken(module) == [rule]


@pytest.mark.parametrize(
    ("controller", "text", "wait"),
    [
        ("ST7525", "ae", 249_999),
        ("ST7571", "ae", 250_000),
        ("ST75256", "ae 95", 120_000),
        ("ST75320", "ae a9", 1_000_000),
        ("SH1106", "ae", 99_999),
    ],
)
def test_power_may_not_go_before_the_chip_has_discharged(controller, text, wait):
    module = running(controller)
    module.write(script(text, Wait(wait)))
    module.close(hold=False)
    assert broken(module) == ["power-off"]


@pytest.mark.parametrize(
    ("controller", "text", "pixels"),
    [
        ("ST7525", "1b 0f [00 01]", {(0, 8)}),
        ("ST7525", "8b [01 01]", {(0, 0), (0, 8)}),
        ("ST7525", "8f b1 [01 02]", {(0, 8), (0, 1)}),
        ("ST7525", "[03] f2 01 85", {(0, 1)}),
        ("ST7525", "[01] e2 [02]", {(0, 1)}),
        ("ST7571", "17 0f [00 01]", {(0, 0)}),
        ("ST7571", "7b 10 00 [01 02 04] [08]", {(0, 0), (1, 2)}),
        ("ST7571", "[01] 44 02", {(0, 2)}),
        ("ST7571", "a3 [01]", set()),
        ("ST75256", "15 [02 03] 5c [01 00 01]", {(2, 0), (2, 8)}),
        ("ST75256", "08 5c [01]", {(0, 7)}),
        ("ST75256", "f0 [11] 75 [01 28] 5c [e4]", {(0, 6), (0, 7)}),
        ("ST75256", "5c [03] a8 [01 05]", {(0, 1)}),
        ("ST75256", "5c [03] 22", set()),
        ("ST75256", "5c [81] aa [04 0b 3f 02] ab [01]", {(0, 0), (0, 6)}),
        ("ST75320", "85 1d [01 01]", {(0, 0), (0, 8)}),
        ("ST75320", "1d [10] 8a [01]", {(0, 0)}),
        ("SSD1306", "17 0f [00 01]", {(0, 0)}),
        ("SSD1306", "21 05 06 [01]", {(0, 0)}),
        ("SSD1306", "20 01 21 05 06 22 01 02 [01 00 01]", {(5, 8), (6, 8)}),
        ("SSD1306", "[02] da 02", {(0, 2)}),
        ("SSD1306", "[01] 2f 2e", {(120, 0)}),
        ("SSD1309", "fd 16 [01] ae fd 12 [02]", {(0, 1)}),
        ("SH1106", "e0 [01 00] ee [02]", {(0, 1)}),
        ("SH1107", "21 [01 01] dc 7f", {(1, 0), (1, 8)}),
    ],
)
def test_the_modes_that_the_driver_does_not_use_act_as_the_sheets_say(controller, text, pixels):
    module = running(controller)
    module.write(script(text))
    assert lit(module) == pixels
    assert broken(module) == []


@pytest.mark.parametrize("controller", [name for name in MODULES if name not in ST7565_FAMILY])
def test_any_bytes_in_any_state_leave_a_glass_to_look_at(controller):
    module, random = running(controller), Random(1)
    for step in range(3000):
        if step % 100 == 0:
            module.faults.scramble_registers()
        data = random.randbytes(random.choice([0, 1, 2, 4, 400]))
        module.write([Command(random.randbytes(random.choice([1, 1, 3]))), Data(data)])
        if step % 20 == 0:
            assert module.glass().size == (128, 64)
            assert all(x >= 0 and y >= 0 for x, y, _, _ in window(module.chips[0]))
    module.close(hold=False)
    assert len(module.chips[0].memory) == module.chips[0].ram.size
