import re

import pytest

from monogfx import Bitmap
from monogfx.config.file import Config, load_config
from monogfx.config.options import choose
from monogfx.display import Display
from monogfx.errors import ConfigError
from tests.shared import ROOT

FULL = """
format = 1
device = "spidev:0.0?a0=24&reset=25"
rotation = 180
mirror = false
invert = true
contrast = 17
reinit_every = 0
max_fps = 12.5
on_exit = "keep"

[panel]
controller = "ST7567"
width = 128
height = 64
ratio = 5.5

[[inputs]]
kind = "gpio"
up = 17
ok = "GPIO22"
hold = 1

[[inputs]]
kind = "encoder"
a = 5
b = 6
transitions = 2

[[inputs]]
kind = "evdev"
name = "Remote"
keys = { KEY_F1 = "back" }

[backlight]
kind = "pwm"
channel = 1
"""
SPI = 'device = "spidev:0.0?a0=24&reset=25"\n'
FTDI = 'device = "ftdi://ftdi:232h/1?a0=4&reset=5"\n'


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text, **options):
        (tmp_path / "monogfx.toml").write_bytes(text.encode() if isinstance(text, str) else text)
        return load_config(**options)

    return load


def kinds(config):
    return [type(part).__name__ for part in (*config.inputs, config.backlight) if part]


@pytest.mark.parametrize(
    "content",
    [
        FULL.encode(),
        FULL.replace("\n", "\r\n").encode("utf-8-sig"),
        FULL.replace("\n", "\r\n").encode("utf-16"),
        FULL.replace("ST7567", "st7567").replace("keep", "Keep").replace("pwm", "PWM").encode(),
        FULL.replace("[panel]", "[Panel]").replace("up =", "UP =").encode(),
    ],
    ids=["clean", "mark", "utf-16", "values in another case", "keys in another case"],
)
def test_a_file_reads_the_same_however_an_editor_saved_it(load, content):
    config = load(content)
    assert config[3:10] == (180, False, True, 17, 0.0, 12.5, "keep")
    assert (config.panel.controller, config.panel.ratio) == ("ST7567", 5.5)
    assert config.device.parameters == {"a0": 24, "reset": 25}
    assert kinds(config) == ["GpioButtons", "GpioEncoder", "EvdevInput", "PwmBacklight"]


def test_the_working_directory_comes_before_the_users_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "home"))
    assert load_config() == Config()
    (tmp_path / "home" / "monogfx").mkdir(parents=True)
    (tmp_path / "home" / "monogfx" / "monogfx.toml").write_text("rotation = 90")
    assert load_config().rotation == 90
    (tmp_path / "monogfx.toml").write_text("invert = true")
    assert (load_config().rotation, load_config().invert) == (None, True)


@pytest.mark.parametrize("line", ['panel = "mine.toml"', '[panel]\nbased_on = "mine.toml"'])
def test_a_relative_path_starts_from_the_file(tmp_path, line):
    (tmp_path / "mine.toml").write_text('based_on = "ea-dogm132"')
    (tmp_path / "monogfx.toml").write_text(line)
    assert load_config(tmp_path / "monogfx.toml").panel.size == (132, 32)


def test_the_gfx_hat_takes_one_line_or_one_flag(load):
    for config in (load('device = "gfx-hat"'), load("", device="gfx-hat")):
        assert (config.panel.name, config.device.url) == ("gfx-hat", "spidev:0.0")
        assert kinds(config) == ["GfxHatKeys", "GfxHatBacklight"]


def test_a_file_can_add_to_a_board_and_change_its_parts(load):
    config = load(
        'device = "gfx-hat"\n[panel]\nbased_on = "gfx-hat"\ncontrast = 40\n'
        '[[inputs]]\nkind = "gfx-hat"\nhold = 2\n[[inputs]]\nkind = "encoder"\na = 20\nb = 21\n'
        '[backlight]\nkind = "gfx-hat"\ncolour = [255, 80, 0]'
    )
    assert config.panel.contrast == 40
    assert kinds(config) == ["GfxHatKeys", "GpioEncoder", "GfxHatBacklight"]


@pytest.mark.parametrize("text", [FULL, 'device = "gfx-hat"'])
def test_the_emulator_stands_in_with_the_files_panel_and_without_its_pins(load, text):
    config = load(text, device="emulator")
    assert (config.device.kind, config.panel, kinds(config)) == ("emulator", load(text).panel, [])


def test_ftdi_buttons_and_backlight_are_on_the_displays_adapter(load):
    config = load(FTDI + '[[inputs]]\nkind="ftdi"\nok="C0"\n[backlight]\nkind="ftdi"\npin=7')
    assert kinds(config) == ["FtdiButtons", "FtdiBacklight"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("rotaton = 90", "monogfx.toml: unknown key 'rotaton'; did you mean 'rotation'?"),
        ("[panel]\nwidht = 1", "[panel]: unknown key 'widht'; did you mean 'width'?"),
        ('[[input]]\nkind="gpio"', "unknown key 'input'; did you mean 'inputs'?"),
        (
            '[[inputs]]\nkind="gpio"\ndwon=1',
            "[[inputs]] 1: unknown key 'dwon'; did you mean 'down'?",
        ),
        ('[backlight]\nkind="gpio"\npin=1\nactivelow=true', "did you mean 'active_low'?"),
        ('[panel]\nbased_on="gfx-hat"\nrotation=90', "'rotation'; move it to the top"),
        ("ratio = 5.5", "unknown key 'ratio'; it describes the glass, so put it in [panel]"),
        ('based_on = "gfx-hat"', "put it in [panel]"),
        ("[[inputs]]\nok=1", "'kind' is missing; choose from gpio, encoder"),
        ('[[inputs]]\nkind="gpio"', "at least one key"),
        ('[[inputs]]\nkind="gpio"\nok=true', "ok must be a whole number"),
        ('[[inputs]]\nkind="gpio"\nok=1\ndebounce=20', "debounce is 20.0; give 0 to 1, in seconds"),
        ('[[inputs]]\nkind="evdev"', "give either path"),
        ('[[inputs]]\nkind="ftdi"\nok=6', "the device is not an FTDI adapter; add adapter ="),
        ('backlight = "gpio"', "backlight must be a table"),
        ('device = "spidev"', "monogfx.toml: device 'spidev': write it like"),
        ('panel = "jlx1286"', "did you mean 'jlx12864'?"),
        ("rotation = 45", "give 0, 90, 180 or 270"),
        ('panel = "gfx-hat"\ncontrast = 64', "contrast cannot be 64; give 0 to 63"),
        ("reinit_every = -1", "reinit_every cannot be -1"),
        ('on_exit = "stay"', "unknown on_exit 'stay'"),
        ("format = 2", "format 2 is newer"),
        (SPI + '[[inputs]]\nkind="gpio"\nok="gpio24"', "both a0 and the ok button; move one"),
        (SPI + '[backlight]\nkind="gpio"\npin=25', "GPIO line 25 is wanted for both reset and"),
        (FTDI + '[backlight]\nkind="ftdi"\npin="D3"', "pin 3 (D3) is wanted for both cs and the"),
        ('device="gfx-hat"\n[[inputs]]\nkind="encoder"\na=5\nb=7', "both reset and encoder a"),
        (
            '[[inputs]]\nkind="gpio"\nok=3\n[backlight]\nkind="gpio"\npin=3',
            "both the ok button and backlight",
        ),
    ],
)
def test_a_mistake_is_one_line_that_names_the_file_and_the_cure(load, text, words):
    with pytest.raises(ConfigError, match=re.escape(words)) as caught:
        load(text)
    assert str(caught.value).startswith("monogfx.toml: ")
    assert str(caught.value).isprintable()


def test_pins_are_checked_against_the_device_that_is_really_used(load):
    text = SPI + '[backlight]\nkind="gpio"\npin=18'
    with pytest.raises(ConfigError, match="both a0 and backlight"):
        load(text, device="spidev:0.0?a0=18")


def test_one_number_on_two_gpio_chips_is_no_clash(load):
    assert load(SPI + '[backlight]\nkind="gpio"\npin=24\ngpiochip="mcp23017"').backlight


@pytest.mark.parametrize("page", ["configuration.md", "hardware.md"])
def test_the_manuals_files_load(load, page):
    blocks = re.findall(r"```toml\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)
    assert blocks
    for block in blocks:
        assert load(block).device


@pytest.mark.parametrize(
    ("panel", "contrast"),
    [
        (None, 63),
        ("gfx-hat", 0),
        ("gfx-hat", 63),
        ("ssd1306-128x64", 255),
        ("st7539-192x64", 234),
        ("st75256-jlx256128", 360),
        ("st75320-jlx320240", 575),
    ],
)
async def test_the_ends_of_a_chips_contrast_reach_its_register(load, panel, contrast):
    load(f"contrast = {contrast}\n" + (f'panel = "{panel}"' if panel else ""))
    chosen = choose("emulator", {})
    async with Display(chosen.transport, chosen.panel, **chosen.settings) as display:
        await display.show(Bitmap(*display.size))
        assert chosen.emulator.chips[0].contrast == contrast
    assert chosen.emulator.violations == []


@pytest.mark.parametrize(
    ("panel", "contrast", "words"),
    [
        ("ssd1306-128x64", 256, "contrast cannot be 256; give 0 to 255"),
        ("st7539-192x64", 235, "past the 11.5 V limit"),
        ("st75256-jlx256128", 63, "contrast cannot be 63; give 85 to 360"),
        ("st75320-jlx320240", 63, "below the 16 V"),
    ],
)
def test_a_contrast_that_the_chip_cannot_stand_is_refused(load, panel, contrast, words):
    with pytest.raises(ConfigError, match=f"monogfx.toml: .*{words}"):  # noqa: PT012
        load(f'panel = "{panel}"\ncontrast = {contrast}')
        choose("emulator", {})
