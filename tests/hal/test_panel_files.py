import json

import pytest

from monogfx.errors import ConfigError
from monogfx.hal import load_panel, presets
from monogfx.hal.families import family_of
from monogfx.hal.family import Modes
from monogfx.hal.panel_files import panel_from_table
from monogfx.tables import parse_table
from tests.hal.wire import spelled
from tests.shared import shared

SMALL = 'controller = "ST7565R"\nwidth = 96\nheight = 32\n'


def from_text(text):
    return panel_from_table(parse_table(text, "my.toml"))


def test_the_presets_are_those_of_the_reference():
    reference = json.loads(shared("panels.json").read_text())
    assert list(presets())[: len(reference)] == [entry["name"] for entry in reference]
    for entry in reference:
        preset = load_panel(entry["name"].upper())
        assert bool(preset.doubt) == bool(entry.pop("doubt", None))
        assert bool(preset.source) == bool(entry.pop("source"))
        wanted = {"booster": 4, "negative": False} | entry
        assert {key: getattr(preset, key) for key in wanted} == wanted


def test_a_ratio_in_a_file_reaches_the_wire():
    panel = from_text('based_on = "st7567-128x64"\nratio = 5.5')
    assert " 25 81 20 " in spelled(family_of(panel).power_on(Modes(panel.contrast), has_reset=True))
    assert panel.com_reversed


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_file_from_windows_in_any_case_reads_like_a_clean_one(tmp_path, encoding):
    path = tmp_path / "Mine.TOML"
    path.write_bytes(SMALL.swapcase().replace("\n", "\r\n").encode(encoding))
    assert load_panel(path) == load_panel(str(path)) == from_text(SMALL + 'name = "Mine"')


def test_a_controller_without_its_letter_is_the_r():
    assert from_text(SMALL.replace("7565R", "7565")).controller == "ST7565R"


def test_a_base_file_is_found_beside_the_file_that_names_it(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "top.toml").write_text('based_on = "parts/middle.toml"\ncontrast = 9')
    (tmp_path / "parts/middle.toml").write_text('based_on = "base.toml"\nfirst_seg = 4')
    (tmp_path / "parts/base.toml").write_text(f"device = 'emulator'\n[panel]\n{SMALL}voltage = 7")
    panel = load_panel("top.toml", folder=tmp_path)
    assert (panel.name, panel.width, panel.first_seg, panel.contrast) == ("top", 96, 4, 9)


def test_a_cycle_of_bases_is_refused(tmp_path):
    (tmp_path / "a.toml").write_text('based_on = "b.toml"')
    (tmp_path / "b.toml").write_text('based_on = "./a.toml"')
    with pytest.raises(ConfigError, match=r"a\.toml is based on itself"):
        load_panel(tmp_path / "a.toml")


def test_an_endless_chain_of_bases_is_refused(tmp_path):
    for number in range(30):
        (tmp_path / f"{number}.toml").write_text(f'based_on = "{number + 1}.toml"')
    with pytest.raises(ConfigError, match="limit of 16 files"):
        load_panel(tmp_path / "0.toml")


def test_what_no_longer_fits_is_not_inherited():
    panel = from_text(
        'based_on = "pcog12864p-o"\ncontroller = "ST7565R"\n'
        "duty = 49\nheight = 48\nnegative = false"
    )
    assert (panel.bias, panel.background, panel.static_indicator) == (8, "", "absent")


@pytest.mark.parametrize(
    ("keys", "setting"),
    [("", (5.5, 34)), ("ratio = 6", (6.0, 23)), ("fixed_ratio = 5", (3.0, 48))],
)
def test_voltage_chooses_what_the_file_leaves_open(keys, setting):
    panel = from_text(f'based_on = "ea-dogm128"\nvoltage = 9.5\n{keys}')
    assert (panel.ratio, panel.contrast) == setting


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMALL + "frist_seg = 4", "unknown key 'frist_seg'; did you mean 'first_seg'"),
        (SMALL + "first_seg = 40", "first_seg must be from 0 to 36"),
        (SMALL + 'negative = "yes"', "negative must be true or false"),
        (SMALL + "duty = 0", "duty cannot be 0"),
        (SMALL + "format = 2", "format 2 is newer"),
        (SMALL + "voltage = 12.5", "voltage 12.5 is past the 12 V limit"),
        (SMALL + "voltage = 9\nratio = 3", "voltage must be from 3.85 to 6.30 at ratio 3.0"),
        (SMALL + "voltage = 9\ncontrast = 3", "voltage and contrast"),
        (SMALL + 'voltage = 9\nsupply = "v0"', "voltage cannot be set"),
        ("width = 128\nheight = 64", "'controller' is missing"),
        ('based_on = "gfxhat"', "based_on: unknown panel 'gfxhat'; did you mean 'gfx-hat'"),
        ('based_on = "gone.toml"', "based_on: gone.toml: no such file"),
        ('based_on = "a\\u0000.toml"', "based_on: unknown panel"),
        ('based_on = ""', "based_on: unknown panel"),
    ],
)
def test_a_bad_file_gets_one_line_that_names_it(text, message):
    with pytest.raises(ConfigError) as raised:
        from_text(text)
    assert str(raised.value).startswith(f"my.toml: {message}")
    assert str(raised.value).isprintable()
