"""The panel keys and voltage limits of the larger LCD controllers and the OLEDs."""

import math
import pickle
from dataclasses import asdict, replace

import pytest

from monogfx.errors import ArgumentError, ConfigError
from monogfx.hal import Panel, load_panel, presets
from monogfx.hal.families import controller_names
from monogfx.hal.panel_files import panel_from_table
from monogfx.hal.tuning import at_voltage, placed, whole_glass
from monogfx.tables import parse_table
from tests.display.rig import Module, noise


def from_text(text):
    return panel_from_table(parse_table(text, "my.toml"))


@pytest.mark.parametrize("controller", controller_names())
def test_a_controller_and_a_size_are_enough(controller):
    for width, height in ((128, 64), (64, 32), (4, 4)):
        panel = Panel(controller=controller.lower(), width=width, height=height)
        assert panel.min_contrast <= panel.contrast <= panel.max_contrast
        assert (
            panel == replace(panel) == Panel(**asdict(panel)) == pickle.loads(pickle.dumps(panel))
        )


@pytest.mark.parametrize(
    ("base", "key", "value"),
    [
        ("ssd1306-128x64", "ratio", 5.0),
        ("ssd1306-128x64", "booster", 4),
        ("ssd1306-128x64", "max_voltage", 11.0),
        ("ssd1306-128x64", "icon_row", True),
        ("ssd1306-128x64", "transposed", True),
        ("ssd1309-128x64", "charge_pump", True),
        ("sh1107-64x128", "com_interleaved", True),
        ("st7567-128x64", "com_interleaved", True),
        ("st7567-128x64", "vcomh", 32),
        ("st7525-jlx19264", "power_step_ms", 50),
        ("st75256-jlx25664", "ratio", 5.0),
        ("st75320-jlx320240", "chips", 2),
    ],
)
def test_a_key_that_the_chip_does_not_have_is_refused_by_name(base, key, value):
    message = f"{key} does not apply to the {load_panel(base).controller}"
    with pytest.raises(ArgumentError, match=message):
        replace(load_panel(base), **{key: value})
    with pytest.raises(ConfigError, match=message):
        from_text(f'based_on = "{base}"\n{key} = {str(value).lower()}')


@pytest.mark.parametrize(
    ("base", "line", "message"),
    [
        ("ssd1306-128x64", "voltage = 9", "voltage does not apply"),
        ("ssd1306-128x64", "contrast = 256", "from 0 to 255"),
        ("ssd1306-128x64", "width = 132", "width must be from 1 to 128"),
        ("ssd1306-128x64", "duty = 32", "duty must be 64"),
        ("ssd1306-128x64", "clock = 256", "clock must be"),
        ("ssd1306-128x64", 'supply = "all"', "charge_pump needs"),
        ("sh1106-128x64", "pump_volts = 7.0", "pump_volts must be 6.4, 7.4, 8.0 or 9.0"),
        ("sh1107-64x128", "transposed = false", "transposed must be true"),
        ("sh1107-64x128", "first_com = 65", "first_com must be from 0 to 64"),
        ("st7525-jlx19264", "contrast = 235", "11.5 V limit.*use contrast 234 or less"),
        ("st7525-jlx19264", "frame_rate = 60", "frame_rate must be"),
        ("st7571-jlx12896", "contrast = 62", "15 V limit.*use contrast 61 or less"),
        ("st7571-jlx12896", "ratio = 5.0", "ratio must be 2.3"),
        ("st7571-jlx12896", "mode = 0xFD", "mode must be 16 x frame rate.*not 0xFD"),
        ("st75256-jlx256128", "contrast = 374", "from 85 to 360"),
        ("st75256-jlx256128", "voltage = 18.56", "18 V limit"),
        ("st75256-jlx256128", "max_voltage = 19", "max_voltage must be"),
        ("st75256-jlx256128", "contrast = 180", "below the 10.8 V.*use contrast 181 or more"),
        ("st75320-jlx320240", "bias = 9", "21.15 V limit of the ST75320 at bias 1/9"),
        ("st75320-jlx320240", "contrast = 149", "below the 16 V"),
        ("st75320-jlx320240", "height = 238", "multiple of 4"),
        ("st75320-jlx320240", 'temperature_slopes = "ff] e2 [00"', "8 bytes in hex"),
    ],
)
def test_an_impossible_value_is_refused_with_its_limit(base, line, message):
    with pytest.raises(ConfigError, match=message):
        from_text(f'based_on = "{base}"\n{line}')


@pytest.mark.parametrize(
    ("base", "volts"),
    [
        ("st7539-192x64", 9),
        ("st7571-g12896", 12),
        ("st75256-jlx25664", 18),
        ("st75320-jlx320240", 25),
    ],
)
def test_a_voltage_in_a_file_sets_the_contrast(base, volts):
    panel = from_text(f'based_on = "{base}"\nvoltage = {volts}')
    assert panel.voltage() == pytest.approx(volts, abs=0.04)


def test_a_base_with_another_family_gives_its_wiring_but_not_its_drive():
    panel = from_text('based_on = "ssd1306-128x64"\ncontroller = "ST7525"')
    assert (panel.size, panel.seg_reversed, panel.contrast) == ((128, 64), True, 98)
    assert from_text('based_on = "ssd1306-128x64"\ncontroller = "SH1106"').vcomh == 0x35


@pytest.mark.parametrize("name", [name for name, panel in presets().items() if not panel.is_oled])
def test_a_search_for_the_voltage_stays_within_the_limits(name):
    panel = load_panel(name)
    lowest, highest = at_voltage(panel, 0), at_voltage(panel, math.inf)
    assert lowest.voltage() < panel.voltage()
    assert panel.max_voltage - 0.1 < highest.voltage() <= panel.max_voltage


@pytest.mark.parametrize("name", ["st7571-g12896", "st75256-jlx172104", "sh1107-64x128"])
async def test_real_glass_is_a_window_on_the_whole_glass(name):
    real = load_panel(name)
    whole, module = whole_glass(real), Module(real)
    module.panel, picture = whole, noise(1, whole.size)
    async with module.display() as display:
        await display.show(picture)
        corners = [(x, y) for x in (0, 32, 84) for y in (0, 32)]
        ((left, top),) = (c for c in corners if picture.cropped((*c, *real.size)) == module.glass())
    found = placed(real, whole, left, top)
    assert (found.first_seg, found.first_com) == (real.first_seg, real.first_com)
