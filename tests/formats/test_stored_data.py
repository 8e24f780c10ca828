"""Files in each released format. They are never edited: a new format gets a new folder."""

import shutil
from pathlib import Path

from monogfx import load_menu
from monogfx.config.file import load_config
from monogfx.hal import Chip, Command, Data, Reset, Supply, Wait, load_panel
from monogfx.hal.trace import RamRead, StatusRead, parse_trace
from monogfx.testing import drive
from tests.menufile.machine import Machine

FIRST = Path(__file__).parent / "1"


async def test_a_menu_opens_with_all_its_saved_settings(tmp_path, caplog):
    folder = shutil.copytree(FIRST, tmp_path / "copy")
    app = load_menu(folder / "menu.toml", runner=(machine := Machine()))
    async with drive(app):
        assert (app.display.contrast, app.display.invert, app.display.rotation) == (30, True, 180)
    values = "1 Eco 115200 -2.5 40 Küche 0042 10.0.0.7 07:30:15 2024-02-29"
    assert machine.calls == [["apply", *values.split()]]
    assert caplog.text == ""
    assert (folder / "settings.toml").read_bytes() == (FIRST / "settings.toml").read_bytes()


def test_a_panel_file_and_a_configuration_open():
    panel = load_panel(FIRST / "panel.toml")
    assert (panel.controller, panel.size, panel.icon_row) == ("ST7565P", (42, 65), True)
    config = load_config(FIRST / "monogfx.toml")
    assert (config.rotation, config.mirror, config.invert, config.contrast) == (90, True, True, 20)
    assert (config.reinit_every, config.max_fps, config.on_exit) == (2, 20, "keep")
    assert (config.device.kind, config.device.parameters["hz"]) == ("spidev", 8_000_000)
    assert (config.panel.size, config.panel.max_voltage) == ((42, 65), 10.5)
    assert (len(config.inputs), config.backlight is not None) == (2, True)


def test_a_trace_opens():
    *written, status, read = parse_trace((FIRST / "wire.trace").read_text())
    assert written == [
        *(Reset(0), Wait(1000), Reset(1), Supply(True), Chip(1)),
        *(Command(b"\xae\xa2"), Data(b"\x00\xff")),
    ]
    assert (status, read) == (StatusRead(0x20), RamRead(b"\x00\xff"))
