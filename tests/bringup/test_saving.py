from dataclasses import replace

import pytest

from monogfx.bringup.saving import check_writable, save_setup
from monogfx.config.file import load_config
from monogfx.errors import ConfigError
from monogfx.hal.panel_files import load_panel

DEVICE = "spidev:0.0?a0=24&reset=25"
FOUND = replace(load_panel("ea-dogm128"), contrast=20, max_voltage=10.5)
KEYS = ("controller", "first_seg", "seg_reversed", "ratio", "contrast", "max_voltage", "negative")

FILES = {
    "empty": "",
    "table": """# Kitchen
rotation = 180  # hangs from a shelf
contrast = 50  # winter

[Panel]  # the blue one
based_on = "pcog12864p-o"  # nearly
Voltage = 9.0  # measured
booster = 5

# Light
[backlight]
kind = "gpio"
pin = 18  # via a transistor
""",
    "name": """panel = "jlx12864"  # a guess
rotation = 180
[[inputs]]  # front
kind = "gpio"
ok = 22
""",
    "two chips": 'rotation = 180\npanel = "wide.toml"  # old',
    "inline": 'panel = { based_on = "jlx12864", contrast = 3 }  # short\nrotation = 180\n',
    "dotted": 'panel.based_on = "jlx12864"  # dots\nrotation = 180\npanel.contrast = 3\n',
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("form", FILES)
def test_saving_sets_the_panel_and_keeps_every_comment_and_other_key(tmp_path, form, encoding):
    path, text = tmp_path / "monogfx.toml", FILES[form]
    (tmp_path / "wide.toml").write_text('controller="ST7565P"\nwidth=200\nheight=64\nchips=2')
    path.write_bytes(text.replace("\n", "\r\n" if encoding == "utf-16" else "\n").encode(encoding))
    before = load_config(path)
    save_setup(path, DEVICE, FOUND)
    after, saved = load_config(path), path.read_bytes().decode()
    assert [getattr(after.panel, key) for key in KEYS] == [getattr(FOUND, key) for key in KEYS]
    assert (after.device.text, after.contrast, after.panel.booster) == (DEVICE, None, 4)
    assert (after.rotation, len(after.inputs)) == (before.rotation, len(before.inputs))
    assert (after.backlight is None) == (before.backlight is None)
    for line in text.splitlines():
        assert line[line.find("#") :] in saved or "#" not in line
    assert ("\r\n" in saved) == (encoding == "utf-16" and "\n" in text)
    save_setup(path, DEVICE, FOUND)
    assert path.read_bytes().decode() == saved


@pytest.mark.parametrize("name", ["ssd1306-72x40", "st75256-jlx19296", "sh1107-64x128"])
def test_another_controller_replaces_the_keys_that_it_does_not_take(tmp_path, name):
    path, found = tmp_path / "monogfx.toml", load_panel(name)
    path.write_text(FILES["table"].replace("booster = 5", "booster = 4\nratio = 5.0"))
    save_setup(path, DEVICE, found)
    words = dict.fromkeys(("name", "product", "source", "doubt"), "")
    assert replace(load_config(path).panel, **words) == replace(found, **words)


def test_a_file_that_would_clash_with_the_device_is_left_as_it_was(tmp_path):
    path, text = tmp_path / "monogfx.toml", '[backlight]\nkind = "gpio"\npin = 24\n'
    path.write_text(text)
    with pytest.raises(ConfigError, match="both a0 and backlight"):
        save_setup(path, DEVICE, FOUND)
    assert [entry.read_text() for entry in tmp_path.iterdir()] == [text]


def test_a_missing_folder_is_refused_before_the_questions(tmp_path):
    with pytest.raises(ConfigError, match="there is no folder"):
        check_writable(tmp_path / "absent" / "monogfx.toml")


def test_a_comment_stays_above_the_table_that_it_is_about(tmp_path):
    path = tmp_path / "monogfx.toml"
    path.write_text(FILES["table"])
    save_setup(path, DEVICE, FOUND)
    assert "\n\n# Light\n[backlight]\n" in path.read_text()
