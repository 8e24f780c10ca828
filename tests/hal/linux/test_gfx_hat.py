"""The GFX HAT, beside its maker's packages: gfxhat, cap1xxx and sn3218 run on a recording bus."""

import importlib
import importlib.util
import sys
from unittest import mock

import pytest

from monogfx.config.devices import parse_device
from monogfx.errors import DeviceError
from monogfx.hal import gfx_hat
from monogfx.hal.gfx_hat import GfxHatBacklight, GfxHatKeys
from monogfx.hal.inputs.buttons import Timing
from monogfx.keys import Key, KeyEvent, Stroke
from tests.hal.inputs.wants import Connected, Wants, names
from tests.hal.linux.fakes import listen, until
from tests.shared import missing

TOUCH, LIGHT = 0x2C, 0x54


class Registers:
    """A chip whose register address rises with each byte. `written` is what writes left."""

    def __init__(self, fill=0):
        self.values = dict.fromkeys(range(256), fill) | {0x03: 0, 0xFD: 0x51}
        self.written = {}
        self.fingers = 0
        self.looks = 0

    def read(self, register):
        self.looks += register == 0x03
        return self.values[register]

    def write(self, message):
        self.written.update(enumerate(message[1:], message[0]))
        self.values.update(self.written)
        if message[0] == 0x00 and not message[1] & 1:
            self.values[0x03] = self.fingers

    def touch(self, pads):
        self.fingers = pads
        self.values[0x03] |= pads


@pytest.fixture
def maker(monkeypatch):
    """Imports a module of the maker's, whose I2C bus leads to `maker.chips`."""
    packages = ("gfxhat", "cap1xxx", "sn3218")
    if not all(map(importlib.util.find_spec, packages)):
        missing(
            f"the maker's packages are absent; run `pip install --no-deps {' '.join(packages)}`"
        )

    def load(name):
        return importlib.import_module(f"gfxhat.{name}")

    chips = load.chips = {}
    library = mock.Mock()
    bus = library.SMBus.return_value
    bus.read_byte_data = lambda address, register: chips[address].read(register)
    bus.write_byte_data = lambda address, *message: chips[address].write(message)
    bus.write_i2c_block_data = lambda address, first, rest: chips[address].write([first, *rest])
    for name in ("smbus", "smbus2", "spidev", "RPi", "RPi.GPIO"):
        monkeypatch.setitem(sys.modules, name, library)
    yield load
    for name in list(sys.modules):
        if name.partition(".")[0] in packages:
            del sys.modules[name]


@pytest.mark.parametrize("fill", [0x00, 0xA5, 0xFF])
def test_the_touch_controller_is_set_up_as_by_the_maker(board, maker, fill):
    ours = board.i2c_chips[TOUCH] = Registers(fill)
    theirs = maker.chips[TOUCH] = Registers(fill)
    maker("touch").setup()
    keys = GfxHatKeys()
    keys.open()
    keys.close()
    assert ours.written == theirs.written != {}


@pytest.mark.parametrize(
    ("colour", "level", "scaled"),
    [
        ((255, 255, 255), 1, (255, 255, 255)),
        ((255, 255, 255), 0, (0, 0, 0)),
        ((250, 160, 0), 0.8, (200, 128, 0)),
    ],
)
def test_the_backlight_gets_the_registers_that_the_maker_writes(
    board, maker, colour, level, scaled
):
    ours = board.i2c_chips[LIGHT] = Registers()
    theirs = maker.chips[LIGHT] = Registers()
    maker("backlight").set_all(*scaled)
    maker("backlight").show()
    light = GfxHatBacklight(colour=colour)
    light.open()
    light.set_level(level)
    light.close(hold=True)
    assert ours.written == theirs.written != {}
    assert board.bench.i2c[-1] == (LIGHT, b"\x16\xff"), "levels count only once they are latched"


def test_the_lcd_is_on_the_makers_pins(maker):
    lcd, device = maker("st7567").ST7567(), parse_device(gfx_hat.DEVICE)
    assert device.target == f"{lcd.spi_bus}.{lcd.spi_cs}"
    assert device.parameters == {"a0": lcd.pin_dc, "reset": lcd.pin_rst, "hz": lcd.spi_speed}


def test_each_pad_is_the_makers_key_and_a_tap_between_two_polls_counts(board, maker):
    chip, touch = board.i2c_chips.setdefault(TOUCH, Registers()), maker("touch")
    keys = [Key.UP, Key.DOWN, Key.LEFT, Key.RIGHT, Key.BACK, Key.OK]
    pads = [touch.UP, touch.DOWN, touch.MINUS, touch.PLUS, touch.BACK, touch.SELECT]
    chip.values[0x03] = 0x3F  # touches from before the start

    async def tap(events):
        await until(lambda: chip.looks > 2)
        for count, pad in enumerate(pads):
            chip.values[0x03] = 1 << pad
            await until(lambda count=count: len(events) > count)

    assert listen(GfxHatKeys(), tap) == [KeyEvent(key) for key in keys]


def test_keys_are_held_and_outlive_a_bus_fault(board, caplog):
    chip = board.i2c_chips[TOUCH] = Registers()

    async def fail_and_hold(events):
        del board.i2c_chips[TOUCH]
        await until(lambda: caplog.records)
        chip.looks, board.i2c_chips[TOUCH] = 0, chip
        await until(lambda: chip.looks > 1)
        chip.touch(1 << 4)
        await until(lambda: events)

    keys = GfxHatKeys(timing=Timing(hold=0.05))
    assert listen(keys, fail_and_hold) == [KeyEvent(Key.OK, Stroke.HOLD)]


def test_a_pad_can_be_another_key_that_is_held_and_released(board):
    chip = board.i2c_chips[TOUCH] = Registers()

    async def hold(events):
        await until(lambda: chip.looks > 1)
        chip.touch(1 << 3)
        await until(lambda: events)
        chip.touch(0)
        await until(lambda: len(events) > 1)

    keys = GfxHatKeys(keys={"left": "f1"}, timing=Timing(hold=0.05))
    assert names(listen(Connected(keys, Wants("hold:f1")), hold)) == "hold:f1 release:f1"


def test_the_backlight_goes_out_on_closing(board):
    chip, light = board.i2c_chips.setdefault(LIGHT, Registers()), GfxHatBacklight()
    light.open()
    light.set_level(0.001)
    assert chip.written[0x01] == 1
    light.close(hold=False)
    assert [chip.written[register] for register in range(0x01, 0x13)] == [0] * 18


@pytest.mark.parametrize("part", [GfxHatKeys, GfxHatBacklight])
def test_a_missing_hat_is_an_error_on_opening(board, part):
    with pytest.raises(DeviceError, match=r"nothing answers .* GFX HAT is seated"):
        part().open()
