import subprocess
import sys

import anyio
import pytest

import monogfx
from monogfx import App, ConfigError, DeviceError, Key, KeyEvent
from monogfx.config.options import choose
from monogfx.hal import Emulator, Traits, load_panel
from tests.app.probes import Probe


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


async def opened(*device, **options):
    async with monogfx.open_display(*device, **options) as display:
        return display.panel.name, display.rotation


async def test_an_argument_beats_the_environment_which_beats_the_file(folder, monkeypatch):
    assert await opened("emulator") == ("st7567-128x64", 0)
    (folder / "monogfx.toml").write_text('device = "emulator"\npanel = "lw12832"\nrotation = 90\n')
    assert await opened() == ("lw12832", 90)
    monkeypatch.setenv("MONOGFX_PANEL", "ea-dogm132")
    assert await opened() == ("ea-dogm132", 90)
    assert await opened(panel="gfx-hat", rotation=0) == ("gfx-hat", 0)
    monkeypatch.setenv("MONOGFX_DEVICE", "nonsense")
    with pytest.raises(ConfigError, match="nonsense"):
        await opened()
    assert await opened("emulator") == ("ea-dogm132", 90)


async def test_drive_ignores_the_machines_configuration(folder, monkeypatch):
    (folder / "monogfx.toml").write_text("rotation = 90\n")
    monkeypatch.setenv("MONOGFX_PANEL", "ea-dogm132")
    async with monogfx.testing.drive(App(Probe())) as ui:
        assert ui.bitmap().size == (128, 64)


class Bus:
    """A user's own blocking transport, with an emulator for its glass."""

    traits = Traits()

    def __init__(self, fails=False):
        self.emulator, self.fails = Emulator(load_panel("ea-dogm128")), fails

    def open(self):
        if self.fails:
            raise OSError("no cable")

    def write(self, operations):
        self.emulator.write(operations)

    def close(self, *, hold):
        pass


async def test_a_device_that_cannot_be_opened_is_an_error_and_no_fall_back():
    with pytest.raises(DeviceError, match="no cable"):
        await opened(Bus(fails=True), panel="ea-dogm128")
    with pytest.raises(ConfigError, match="needs a named panel"):
        await opened(Bus())


async def test_a_screenshot_of_real_hardware_shows_what_its_glass_shows(folder):
    bus = Bus()
    options = {"panel": "ea-dogm128", "screenshot": "s.txt", "on_exit": "keep"}
    async with monogfx.open_display(bus, **options) as display, display.frame() as canvas:
        canvas.text((2, 2), "21.5 °C")
    assert (folder / "s.txt").read_text().strip() == bus.emulator.glass().to_text()
    assert bus.emulator.glass() == canvas.to_bitmap()


async def test_an_error_in_the_block_comes_out_as_itself():
    with pytest.raises(ZeroDivisionError):
        async with monogfx.open_display("emulator"):
            raise ZeroDivisionError


async def test_an_error_while_closing_forms_no_group_with_the_blocks_own():
    bus = Bus()
    bus.close = lambda hold: 1 / 0
    with pytest.raises(ZeroDivisionError):
        async with monogfx.open_display(bus, panel="ea-dogm128"):
            raise KeyError


async def test_an_input_is_opened_heard_and_closed():
    probe, calls = Probe(), []
    app = App(probe)

    class Pedal:
        def open(self):
            calls.append("open")

        async def run(self, emit):
            emit(KeyEvent(Key.CW))
            app.exit()
            await anyio.sleep_forever()

        def close(self):
            calls.append("close")

    await app.serve("emulator", inputs=[Pedal()])
    assert (probe.keys, calls) == ([Key.CW], ["open", "close"])


def test_a_menu_on_the_emulator_loads_no_heavy_or_hardware_package():
    source = """
import sys, monogfx
from monogfx.widgets import Menu, Toggle
app = monogfx.App(Menu("Home", [Toggle("On", True)]), on_start=lambda: app.exit())
app.run("emulator")
print(*{name.partition(".")[0] for name in sys.modules})
"""
    loaded = set(subprocess.check_output([sys.executable, "-c", source], text=True).split())
    heavy = "PIL freetype fontTools tomlkit segno gpiod periphery pyftdi usb evdev starlette trio"
    assert "numpy" in loaded
    assert not loaded & set(heavy.split())


@pytest.mark.parametrize(
    ("line", "panel", "highest"),
    [("", None, 63), ('panel = "st7567-128x64"', None, 63), ("", "ssd1306-128x64", 255)],
)
def test_the_file_takes_every_contrast_of_its_panel_and_no_more(folder, line, panel, highest):
    path, options = folder / "monogfx.toml", {"panel": panel or "st7567-128x64"}
    for contrast in (0, highest):
        path.write_text(f"{line}\ncontrast = {contrast}")
        assert choose(Bus(), options).settings == {"contrast": contrast}
    for contrast in (-1, highest + 1):
        path.write_text(f"{line}\ncontrast = {contrast}")
        with pytest.raises(ConfigError, match=rf"monogfx.toml.*contrast.* 0 to {highest}"):
            choose(Bus(), options)
