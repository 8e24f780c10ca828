"""A made-up controller is added from here, with one class for the driver and one to emulate it.

It is unlike any real one: 40 x 24, D7 on top, an address of three bytes, and no scrolling.
"""

import pytest
from click.testing import CliRunner

from monogfx import App, Ink
from monogfx.cli.panels import command as panels
from monogfx.errors import ArgumentError
from monogfx.hal import Panel
from monogfx.hal.emulator.chip import MODELS, EmulatedChip
from monogfx.hal.family import FAMILIES, Family
from monogfx.hal.interface import Interface
from monogfx.hal.ram import WHOLE_ADDRESS, Ram
from monogfx.hal.script import script
from monogfx.testing import drive
from monogfx.testing.clock import virtual_time
from monogfx.viewers.web.state import window
from monogfx.widgets import Label
from tests.display.rig import Module, noise


def turned(run):
    return bytes(int(f"{byte:08b}"[::-1], 2) for byte in run)


@pytest.fixture(autouse=True)
def toy():
    class Toy(Family, controllers=("TOY40",)):
        interface = Interface(buses=("spi",), max_spi_hz=1_000_000, readable=False)
        ram = Ram(columns=40, pages=3, lines=24, scroll_step=0, seek_bytes=3)
        contrasts = range(16)
        is_oled = True
        encode = staticmethod(turned)

        def check(self, check):
            self.check_size(check)
            check.default("contrast", 9)
            self.check_contrast(self.panel.contrast)

        def start_line(self, line, com_reversed):
            return ""

        def seek(self, page, column, stale=WHOLE_ADDRESS):
            return script(f"70 {page:02x} {column:02x}") if any(stale) else []

        def power_on(self, modes, *, has_reset):
            return self.reset(has_reset) + script(*self.registers(modes))

        def reinitialize(self, modes):
            return script("e3 e3", *self.registers(modes), "ae" if modes.asleep else "a4 af")

        def sleep(self):
            return script("ae")

        def wake(self, modes):
            return script("a4 af")

    class ToyModel(EmulatedChip, controllers=("TOY40",)):
        columns, pages, lines = 40, 3, 24
        reset_us = recovery_us = drain_us = 0
        essential = frozenset()
        powered, takes_addresses = True, False

        def shown_lines(self):
            return 23 - self.com_pins() if self.com_reversed else self.com_pins()

        def argument_counts(self):
            return {0x70: 2, 0x81: 1}

        def execute(self, opcode, arguments):
            if opcode == 0x70:
                self.page, self.column = arguments
            elif opcode == 0x81:
                self.contrast = arguments[0]
            elif opcode in (0xC0, 0xC8):
                self.com_reversed = opcode == 0xC8
            else:
                self.execute_common(opcode)

        def write(self, pixels):
            self.write_until_end(turned(pixels))

    yield Panel(controller="toy40", width=36, height=24, first_seg=3)
    del FAMILIES["TOY40"], MODELS["TOY40"]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
async def test_it_shows_pictures_sends_only_changes_and_is_repaired(toy, rotation):
    module = Module(toy)
    async with virtual_time() as clock, module.display(rotation=rotation) as display:
        for seed in range(3):
            await display.show(picture := noise(seed, display.size))
            assert module.glass() == picture.rotated(rotation)
        before = module.bytes_written
        async with display.frame() as canvas:
            canvas.blit((0, 0), picture)
            canvas.pixel((5, 5), ink=Ink.XOR)
        assert module.bytes_written - before == 4
        await display.show(picture)
        assert module.violations == []
        module.faults.scramble_registers()
        module.faults.scramble_ram()
        await clock.advance(10)
        assert module.glass() == picture.rotated(rotation)


async def test_apps_panel_files_and_the_inspector_know_it(toy, tmp_path):
    path = tmp_path / "toy.toml"
    path.write_text('controller = "TOY40"\nwidth = 36\nheight = 24\nfirst_seg = 3')
    assert "contrast = 9" in CliRunner().invoke(panels, [str(path)]).output
    async with drive(App(Label("Hi")), panel=path) as ui:
        assert ui.bitmap().to_array().any()
        assert ui.bitmap() == ui.redrawn()
        assert window(ui.emulator.chips[0]) == [(3, 0, 36, 24)]
    assert toy.max_contrast == 15
    with pytest.raises(ArgumentError, match="bias does not apply to the TOY40"):
        Panel(controller="TOY40", width=8, height=8, bias=9)
