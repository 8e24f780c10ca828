"""I2C on the real pyftdi, judged by a decoder that sees only the edges of SCL and SDA."""

import anyio
import pytest
from pyftdi.i2c import I2cController, I2cNackError

from monogfx import open_display
from monogfx.config.devices import make_transport
from monogfx.errors import DeviceError
from monogfx.hal.bus import Command, Data
from monogfx.hal.ftdi.backlight import FtdiBacklight
from monogfx.hal.ftdi.i2c import FtdiI2c
from monogfx.hal.ftdi.transports import FtdiSpi
from monogfx.hal.panel_files import load_panel
from tests.rigs.ftdi_i2c import I2cBus, I2cPanel
from tests.rigs.ftdi_panel import URL, WiredPanel, until
from tests.rigs.kernel.pictures import noise

DEVICE = "ftdi:///1?bus=i2c"
OLED = "ssd1306-64x48"


def bus_with(adapter, *addresses, **options):
    bus = I2cBus(adapter, **options)
    bus.chips.update(dict.fromkeys(addresses, lambda message: None))
    return bus


def test_the_rig_understands_pyftdis_own_i2c(adapter):
    bus, controller = bus_with(adapter, 0x3C), I2cController()
    controller.configure(URL)
    controller.write(0x3C, b"\x00\xae\x81")
    with pytest.raises(I2cNackError):
        controller.write(0x3D, b"\x00")
    controller.close()
    assert bus.log[0] == (0x78, b"\x00\xae\x81")


@pytest.mark.parametrize(
    ("model", "name", "address", "more"),
    [
        ("FT232H", OLED, 0x3C, {}),
        ("FT4232H", "ssd1306-96x16", 0x3C, {"reset": 5}),
        ("FT232H", "st7567-128x64", 0x3F, {}),
        ("FT2232H", "st7539-192x64", 0x3C, {"control_byte": False}),
        ("FT232H", "st75256-jlx25664", 0x3C, {"reset": 5}),
    ],
)
async def test_a_picture_reaches_the_glass_within_the_rules(usb, model, name, address, more):
    module = I2cPanel(I2cBus(usb.plug(model)), name, address, **more)
    picture = noise(1, *load_panel(name).size)
    device = f"{DEVICE}&address={address}" + "&reset=5" * ("reset" in more)
    async with open_display(device, panel=name, on_exit="keep", reinit_every=0) as display:
        await display.show(picture)
    assert (module.glass(), module.violations()) == (picture, [])


@pytest.mark.parametrize(
    ("asked", "made"), [(None, 400_000), (100_000, 100_000), (350_000, 344_827)]
)
def test_the_clock_is_never_above_the_one_asked_for(adapter, asked, made):
    bus, transport = bus_with(adapter, 0x3F), FtdiI2c(URL, hz=asked)
    transport.open()
    transport.close(hold=True)
    assert (int(adapter.port.hz * 2 / 3), bus.faults) == (made, [])
    assert transport.traits.byte_us == pytest.approx(9e6 / made, abs=1.5)


def test_a_long_write_takes_few_round_trips_and_never_stalls_the_adapter(adapter):
    bus, transport = bus_with(adapter, 0x3F), FtdiI2c(URL)
    transport.open()
    writes = adapter.port.writes
    transport.write([Command(b"\xb0"), Data(bytes(range(250)) * 6)])
    assert adapter.port.writes - writes == 3
    transport.close(hold=True)
    assert bus.log[1] == (0x7E, b"\x00\xb0")
    assert {message[0] for _, message in bus.log[2:]} == {0x40}
    assert b"".join(message[1:] for _, message in bus.log[2:]) == bytes(range(250)) * 6


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ("FT232H", {}, "nothing answers at I2C address 0x3F; check power"),
        ("FT232H", {"joined": False}, "join D1 and D2"),
        ("FT232H", {"powered": False}, "SCL stays low; check the panel's power"),
        ("FT2232D", {}, "the FT2232D cannot do I2C"),
    ],
)
def test_each_mistake_in_the_wiring_is_named(usb, model, options, words):
    bus_with(usb.plug(model), 0x3C, **options)
    with pytest.raises(DeviceError, match=words):
        FtdiI2c("ftdi:///1").open()


def test_a_chip_whose_acknowledge_is_unreadable_is_written_all_the_same(adapter):
    bus, transport = I2cBus(adapter), make_transport(DEVICE, load_panel("st7571-128x128"))
    transport.open()
    transport.write([Command(b"\xe3")])
    transport.close(hold=True)
    assert bus.log[-1][1] == b"\x00\xe3"


def test_a_scan_finds_every_chip_and_writes_to_none(adapter):
    bus = bus_with(adapter, 0x08, 0x3C, 0x50, 0x77)
    assert FtdiI2c(URL).scan() == [0x08, 0x3C, 0x50, 0x77]
    assert {message for first, message in bus.log if not first & 1} == {b""}
    assert (0x50 << 1, b"") not in bus.log
    assert bus.faults == []


async def test_two_displays_share_the_bus_and_one_that_comes_loose_returns(adapter):
    bus = I2cBus(adapter)
    left, right = (I2cPanel(bus, OLED, address) for address in (0x3C, 0x3D))
    options = {"panel": OLED, "reinit_every": 0}
    async with (
        open_display(DEVICE, **options) as first,
        open_display(f"{DEVICE}&address=0x3d", **options) as second,
    ):
        with pytest.raises(DeviceError, match="0x3D is in use by another display"):
            await anyio.to_thread.run_sync(FtdiI2c(URL, address=0x3D).open)
        loose = bus.chips.pop(0x3D)
        await second.show(noise(2, 64, 48))
        await first.show(noise(1, 64, 48))
        assert (first.connected, second.connected) == (True, False)
        bus.chips[0x3D] = loose
        await until(lambda: right.glass() == noise(2, 64, 48))
        assert left.glass() == noise(1, 64, 48)


@pytest.mark.parametrize("cut", range(300, 340, 7))
def test_the_bus_works_again_after_a_write_that_was_cut_off(adapter, cut):
    bus, transport = bus_with(adapter, 0x3F), FtdiI2c(URL)
    transport.open()
    adapter.fail_in_write(cut, unplug=False)
    with pytest.raises(DeviceError, match="the adapter failed"):
        transport.write([Data(bytes(100))])
    transport.close(hold=False)
    transport.open()
    transport.write([Command(b"\xaf")])
    transport.close(hold=True)
    assert bus.log[-2:] == [(0x7E, b"\x00"), (0x7E, b"\x00\xaf")]


def test_spi_works_after_i2c_on_an_adapter_that_stayed_open(adapter):
    bus, light, first = bus_with(adapter, 0x3F), FtdiBacklight(URL, 7), FtdiI2c(URL)
    light.open()
    first.open()
    first.close(hold=False)
    adapter.port.wires.remove(bus)
    module, second = WiredPanel(adapter, reset=None), FtdiSpi(URL, a0=4)
    second.open()
    second.write([Command(b"\x81\x11")])
    second.close(hold=False)
    light.close(hold=False)
    assert module.emulator.chips[0].contrast == 0x11
