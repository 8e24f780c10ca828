"""Our programs on luma's own drivers. The pictures are read back from the bytes on the bus."""

import atexit
from unittest.mock import Mock

import numpy as np
import pytest
from luma.core.device import device as luma_device
from luma.core.device import dummy
from luma.core.error import DeviceNotFoundError
from luma.lcd.device import pcd8544, st7735
from luma.oled.device import ssd1306, ssd1322, ws0010
from PIL import Image

from monogfx import App, ArgumentError, Bitmap, open_display
from monogfx.config.options import choose
from monogfx.demo import make_app
from monogfx.luma import output
from monogfx.tasks import background
from monogfx.testing.clock import virtual_time
from monogfx.widgets import Label
from tests.display.rig import noise, on_both_loops

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:luma")


@pytest.fixture(autouse=True)
def no_exit_hooks(monkeypatch):
    monkeypatch.setattr(atexit, "register", lambda hook: hook)


class Bus:
    def __init__(self):
        self.sent, self.error = [], None

    def command(self, *codes):
        self.note("command", codes)

    def data(self, values):
        self.note("data", values)

    def note(self, kind, values):
        if self.error:
            raise self.error
        self.sent.append((kind, bytes(values)))

    def cleanup(self):
        pass

    def commands(self):
        return [values for kind, values in self.sent if kind == "command"]


def paged_ram(bus, size):
    """The last data as pages of upright bytes, as the PCD8544 and SSD1306 take them."""
    data = next(values for kind, values in reversed(bus.sent) if kind == "data")
    pages = np.frombuffer(data, np.uint8).reshape(-1, size[0])
    return Bitmap.from_array(np.unpackbits(pages, axis=0, bitorder="little"))


def ssd1322_ram(bus, size):
    """15 sets the columns, of 4 pixels each. 75 sets the rows. 5C writes 2 pixels a byte."""
    ram, window = np.zeros((64, 480), bool), {}
    for kind, values in bus.sent:
        if kind == "command":
            command = values[0]
        elif command != 0x5C:
            window[command] = values
        else:
            (left, right), (top, bottom) = window[0x15], window[0x75]
            area = ram[top : bottom + 1, 4 * left : 4 * right + 4]
            area[:] = np.unpackbits(np.frombuffer(values, np.uint8))[::4].reshape(area.shape)
    return Bitmap.from_array(ram[:, 112:368])


class St7920(luma_device):
    """luma has released no driver for this chip, so people write one on its base class."""

    def __init__(self, bus):
        super().__init__(serial_interface=bus)
        self.capabilities(128, 64, 0)

    def display(self, image):
        rows = self.preprocess(image).tobytes()
        for y in range(64):
            self.command(0x80 + y % 32, 0x80 + 8 * (y // 32))
            self.data(rows[16 * y : 16 * y + 16])


def st7920_ram(bus, size):
    rows = [values for kind, values in bus.sent if kind == "data"][-64:]
    return Bitmap.from_image(Image.frombytes("1", size, b"".join(rows)))


DRIVERS = {
    "ssd1322": (ssd1322, ssd1322_ram),
    "ssd1322 in one bit": (lambda bus: ssd1322(bus, mode="1"), ssd1322_ram),
    "ssd1306": (lambda bus: ssd1306(bus, height=32), paged_ram),
    "pcd8544": (lambda bus: pcd8544(bus, backlight=Mock()), paged_ram),
    "st7920": (St7920, st7920_ram),
}


@pytest.mark.parametrize("name", DRIVERS)
async def test_the_demo_runs_on_lumas_drivers(name, tmp_path, caplog):
    (make, read), bus, app, seen = DRIVERS[name], Bus(), make_app(), set()
    device, shot = make(bus), tmp_path / "last.txt"

    async def serve():
        await app.serve(output(device), screenshot=shot, on_exit="keep")

    async with virtual_time() as clock, background() as tasks:
        tasks.start_soon(serve)
        await clock.advance(0.1)
        for key in ["down", "ok", "down", "back", "down", "down"]:
            app.press(key)
            await clock.advance(0.1)
            seen.add(read(bus, device.size))
        assert app.display.size == device.size
        app.exit()
        await clock.advance(0.1)
    assert len(seen) >= 4
    assert read(bus, device.size).to_text() == shot.read_text().strip()
    assert "#" in shot.read_text()
    assert caplog.text == ""


@pytest.mark.parametrize("mode", ["1", "RGB", "RGBA"])
@pytest.mark.parametrize("size", [(8, 8), (250, 122), (480, 321)])
async def test_any_size_and_mode_at_every_rotation(mode, size):
    device = dummy(*size, mode=mode)
    async with open_display(output(device), max_fps=0) as display:
        for rotation in (0, 90, 180, 270):
            for flag in (False, True):
                display.rotation, display.mirror, display.invert = rotation, flag, flag
                await display.show(picture := noise(1, display.size))
                wanted = (picture.mirrored().inverted() if flag else picture).rotated(rotation)
                assert device.image == wanted.to_image().convert(mode)
        display.all_on = True
        await display.flush()
        assert Bitmap.from_image(device.image) == Bitmap(*size).inverted()


@pytest.mark.parametrize("turns", [1, 2, 3])
@pytest.mark.parametrize(("make", "read"), [(ssd1306, paged_ram), (ssd1322, ssd1322_ram)])
async def test_lumas_own_rotation_holds(make, read, turns):
    bus = Bus()
    async with open_display(output(make(bus, rotate=turns))) as display:
        await display.show(picture := noise(1, display.size))
        wanted = picture.rotated(90 * turns)
        assert read(bus, wanted.size) == wanted


@on_both_loops
async def test_contrast_and_sleep_are_passed_on_and_nothing_else_is_sent():
    bus = Bus()
    device = ssd1306(bus)
    bus.sent.clear()
    async with open_display(output(device), max_fps=0) as display:
        await display.show(noise(1))
        assert [c for c in bus.commands() if c[0] == 0x81] == []
        assert (display.contrast, display.panel.max_contrast) == (0xCF, 255)
        for name, value, command in [
            ("contrast", 255, b"\x81\xff"),
            ("asleep", True, b"\xae"),
            ("asleep", False, b"\xaf"),
        ]:
            setattr(display, name, value)
            await display.flush()
            assert bus.commands()[-1] == command
        assert paged_ram(bus, device.size) == noise(1)
        bus.sent.clear()
        await display.show(noise(1))
        assert bus.sent == []
        with pytest.raises(ArgumentError, match="0 to 255"):
            display.contrast = 256
    assert b"\xae" in bus.commands()
    assert paged_ram(bus, device.size) == Bitmap(128, 64)


async def test_a_driver_with_no_contrast_or_sleep_is_not_taken_for_lost(caplog):
    device = ws0010(Bus())
    device.hide = Mock(side_effect=NotImplementedError)
    async with open_display(output(device), contrast=9) as display:
        await display.show(noise(1, device.size))
        display.asleep = True
        await display.flush()
        assert display.connected
    assert caplog.text == ""


async def test_a_contrast_that_happens_to_be_our_guess_is_sent_too():
    bus = Bus()
    async with open_display(output(St7920(bus)), contrast=127) as display:
        await display.flush()
    assert b"\x81\x7f" in bus.commands()


@pytest.mark.parametrize("error", [OSError(121, "Remote I/O error"), DeviceNotFoundError("gone")])
@on_both_loops
async def test_a_failure_is_retried_and_then_all_is_sent_again(clock, error, caplog):
    bus = Bus()
    device = ssd1322(bus, mode="1")
    async with open_display(output(device), contrast=9, reinit_every=0) as display:
        await display.show(noise(1, device.size))
        bus.error = error
        display.contrast = 10
        await clock.advance(10)
        assert not display.connected
        bus.sent, bus.error = [], None
        await clock.advance(2)
        assert display.connected
        assert ssd1322_ram(bus, device.size) == noise(1, device.size)
        assert ("data", b"\x0a") in bus.sent
    assert caplog.text.count("SSD1322 failed") == 1


@on_both_loops
async def test_self_repair_sends_the_whole_picture_past_lumas_cache(clock):
    bus = Bus()
    device = ssd1322(bus, mode="1")
    async with open_display(output(device)) as display:
        await display.show(noise(1, device.size))
        bus.sent.clear()
        await clock.advance(5.1)
        assert ssd1322_ram(bus, device.size) == noise(1, device.size)


async def test_a_kept_picture_outlasts_lumas_own_cleanup(tmp_path):
    device = dummy(mode="1")
    async with open_display(output(device), on_exit="keep", record=tmp_path / "a.gif") as display:
        await display.show(noise(1))
    device.cleanup()
    assert Bitmap.from_image(device.image) == noise(1)
    with Image.open(tmp_path / "a.gif") as recording:
        assert len(recording.getcolors()) > 1


@pytest.mark.parametrize(("frequency", "levels"), [(None, [1, 1, 0]), (200, [100, 25, 0])])
async def test_lumas_backlight_is_dimmed_if_it_can_be_and_switched_if_not(frequency, levels):
    gpio = Mock(LOW=0, HIGH=1)
    device = pcd8544(Bus(), gpio=gpio, pwm_frequency=frequency)
    gpio.reset_mock()
    async with open_display(output(device)) as display:
        await display.flush()
        display.backlight = 0.25
    calls = gpio.PWM.return_value.ChangeDutyCycle if frequency else gpio.output
    assert [call.args[-1] for call in calls.call_args_list] == levels


def test_set_pixels_look_bright_except_on_a_one_bit_lcd():
    lcd, tft = pcd8544(Bus(), backlight=Mock()), st7735(Bus(), backlight=Mock())
    panels = [output(device).panel for device in (lcd, tft, ssd1306(Bus()))]
    assert [(p.negative, p.is_oled) for p in panels] == [(0, 0), (1, 0), (1, 1)]
    assert output(lcd, negative=True).panel.negative


@pytest.mark.parametrize(("line", "count"), [("", 1), ('device = "spidev:0.0?a0=24"', 0)])
def test_the_files_buttons_apply_unless_it_is_for_another_device(tmp_path, line, count):
    (config := tmp_path / "monogfx.toml").write_text(f'{line}\n[[inputs]]\nkind = "gpio"\nok = 5')
    assert len(choose(output(dummy()), {"config": config}).inputs) == count


async def test_mistakes_are_named():
    for wrong in (Bus(), ssd1306, "ssd1306"):
        with pytest.raises(ArgumentError, match="takes a luma device"):
            output(wrong)
    for option in ({"panel": "gfx-hat"}, {"trace": "t"}, {"remote": True}):
        with pytest.raises(ArgumentError, match="does not apply to a luma device"):
            await App(Label("x")).serve(output(dummy()), **option)
    with pytest.raises(ArgumentError, match=r"luma\.output"):
        await App(Label("x")).serve(dummy())
