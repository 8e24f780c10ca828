"""The sequences of the larger LCD controllers and the OLEDs, as literal bytes from their sheets."""

import pytest

from monogfx.hal import Command, Data, Reset, Supply, Wait, load_panel
from monogfx.hal.families import family_of
from monogfx.hal.family import Modes
from tests.hal.wire import panel


def written(operations):
    """In the sheets' notation, with waits in milliseconds."""
    words = {
        Command: lambda step: step.payload.hex(" "),
        Data: lambda step: f"[{step.payload.hex(' ')}]",
        Wait: lambda step: f"({step.microseconds / 1000:g})",
        Reset: lambda step: f"RST{step.level}",
        Supply: lambda step: f"VCC{step.on:d}",
    }
    return " ".join(words[type(step)](step) for step in operations)


def life(glass):
    """Power on, display on, sleep, wake and power off."""
    family, modes = family_of(glass), Modes(glass.contrast, glass.seg_reversed, glass.com_reversed)
    steps = [family.power_on(modes, has_reset=True), family.display_on(modes), family.sleep()]
    return [*map(written, [*steps, family.wake(modes), family.power_off(has_reset=True)])]


STEPS = " ".join(f"25 [{step}] (100)" for step in ("40", "70", "78", "7c", "7e", "7f"))
LIVES = {
    "st7539-192x64": [
        "(1) RST0 (1) RST1 (1) e2 81 91 eb a0 f1 3f 84 89 c2 a6 40 a4",
        "af (100)",
        "ae (250)",
        "a4 af (250)",
        "ae (250)",
    ],
    "st7571-jlx12896": [
        "(1) RST0 (0.01) RST1 (120) ae 81 28 27 57 38 94 48 61 7b 11 00 a2 e4 ab a0 c8 44 20 a6 "
        "40 00 a4 2c (200) 2e (200) 2f (10)",
        "af",
        "ae a9 (250)",
        "a8 a4 af",
        "ae a9 (250)",
    ],
    "st75256-jlx256160": [
        "(1) RST0 (1) RST1 (1) 31 d7 [9f] e0 [00] (10) e3 (20) e1 30 25 6e ee 76 a9 94 d1 ae (50) "
        "81 [18 05] 31 32 [00 01 00] 51 [fb] 40 30 f0 [10] ca [00 9f 20] aa [00 a1 a1 03] "
        "bc [00] 0c a6 ab [00] 20 [0b] (100)",
        "af",
        "ae 95 (120)",
        "94 (10) a9 af",
        "ae 95 (120) RST0 (200)",
    ],
    "st75320-jlx320240": [
        "(1) RST0 (1) RST1 (5) ae ea [00] a8 ab 81 [4f 01] a2 [0a] 69 4e [ff 44 12 11 11 11 22 23] "
        "39 [00 00] 2b [00] 5f [66 66] ec [19 64 6e] ed [04 04] 36 [1e] e4 e7 [19] 84 a1 c4 [02] "
        f"6d [07 00] a6 8a [00] a4 {STEPS}",
        "af",
        "ae a9",
        f"a8 ab {STEPS} (50) a4 af",
        "ae a9 ea [04] (10) ea [06] (10) ea [07] (50) ea [0f] (50) ea [00]",
    ],
    "ssd1306-72x40": [
        "(1) RST0 (0.02) RST1 (1) ae 81 af a8 27 d5 80 d9 22 db 20 20 02 ad 30 8d 14 da 12 a1 c8 "
        "d3 00 a6 40 a4",
        "af (100)",
        "ae",
        "a4 af (100)",
        "ae 8d 10 (100)",
    ],
    "ssd1309-128x64": [
        "(1) RST0 (0.02) RST1 (1) ae 81 6f a8 3f d5 a0 d9 d3 db 20 20 02 da 12 a1 c8 d3 00 "
        "a6 40 a4",
        "af (100)",
        "ae",
        "a4 af (100)",
        "ae (100)",
    ],
    "sh1106-128x64": [
        "(1) RST0 (0.02) RST1 (1) ae 81 ff a8 3f d5 50 d9 22 db 35 32 da 12 a1 c8 d3 00 a6 40 a4 "
        "ad 8b (100)",
        "af (150)",
        "ae",
        "ae ad 8b (100) a4 af (150)",
        "ae ad 8a (100)",
    ],
    "sh1107-64x128": [
        "(1) RST0 (0.02) RST1 (1) ae 81 2f a8 7f d5 51 d9 22 db 35 20 a0 c0 d3 60 a6 dc 00 a4 "
        "ad 81 (100)",
        "af (100)",
        "ae",
        "ae ad 81 (100) a4 af (100)",
        "ae ad 8a (100)",
    ],
}


@pytest.mark.parametrize("name", LIVES)
def test_the_power_sequences_have_the_sheets_commands_and_delays(name):
    assert life(load_panel(name)) == LIVES[name]


def test_an_oleds_outside_supply_is_on_only_between_reset_and_power_off():
    start, *_, end = life(panel("SSD1306", width=128, supply="all"))
    assert start.startswith("VCC0 (1) RST0")
    assert " 8d 10 " in start
    assert start.endswith("VCC1 (100)")
    assert end == "ae 8d 10 VCC0 (100)"


@pytest.mark.parametrize(
    ("controller", "opening"),
    [
        ("ST7525", "00 f0 00 81"),
        ("ST7539", "00 ff 00 81"),
        ("ST7571", "00 00 81"),
        ("ST75256", "30 25 6e ee 76 a9 94 d1 81"),
        ("ST75320", "fc e3 ee ea [00] a8 ab 81"),
        ("SSD1306", "e3 e3 e3 e3 e3 e3 2e 81"),
        ("SSD1309", "e3 e3 e3 e3 e3 e3 e3 fd 12 2e 81"),
        ("SH1106", "e3 ee 81"),
        ("SH1107", "e3 ee 81"),
    ],
)
def test_repair_opens_with_its_fillers_and_the_contrast_and_never_waits(controller, opening):
    glass = panel(controller, width=128)
    sent = written(family_of(glass).reinitialize(Modes(glass.contrast)))
    assert sent.startswith(opening)
    assert "(" not in sent
    assert "RST" not in sent
