import dataclasses
import errno

import pytest

from monogfx.config.devices import make_transport
from monogfx.display import Display
from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Chip, Command, Data
from monogfx.hal.linux.i2c import I2cTransport
from monogfx.hal.linux.parallel import GpioTransport
from monogfx.hal.linux.spidev import SpidevTransport
from monogfx.hal.panel_files import load_panel
from tests.hal.linux.fakes import until
from tests.rigs.kernel.pictures import noise
from tests.rigs.kernel.wiring import I2cPanel, ParallelPanel, SpiPanel

PANEL = load_panel("st7567-128x64")
WIDE = dataclasses.replace(load_panel("pcog12864p-o"), chips=2, width=240, first_seg=0)
DATA = [4, 5, 6, 12, 13, 16, 19, 20]


async def shows_a_picture(transport, wired, panel=PANEL):
    picture = noise(1, panel.width, panel.height)
    async with Display(transport, panel, on_exit="keep") as display:
        await display.show(picture)
        assert wired.glass() == picture
    assert (wired.faults, wired.emulator.violations) == ([], [])
    return picture


async def test_spi_shows_a_picture_and_touches_only_the_lines_it_was_given(board):
    wired = board.bench.wire(SpiPanel(PANEL, a0=24, reset=25))
    picture = await shows_a_picture(SpidevTransport(a0=24, reset="GPIO25"), wired)
    assert wired.clocks == {(0, 4_000_000)}
    assert board.bench.moved_lines() == {24, 25}
    assert wired.glass() == picture, "RST must stay high once it is released"


async def test_spi_works_without_a_reset_line(board):
    wired = board.bench.wire(SpiPanel(PANEL, a0=24, selects=[1]))
    transport = SpidevTransport(0, 1, a0=24, hz=8_000_000, mode=3)
    await shows_a_picture(transport, wired)
    assert wired.clocks == {(3, 8_000_000)}
    assert (transport.traits.has_reset, transport.traits.byte_us) == (False, 1)


async def test_spi_drives_a_second_chip_through_its_own_chip_select(board):
    wired = board.bench.wire(SpiPanel(WIDE, a0=24, reset=25, selects=[0, 1]))
    await shows_a_picture(SpidevTransport(a0=24, reset=25, second_device=1), wired, WIDE)


async def test_an_outside_supply_is_on_only_while_the_panel_is(board):
    panel = dataclasses.replace(PANEL, supply="vout")
    wired = board.bench.wire(SpiPanel(panel, a0=24, reset=25, supply=26))
    async with Display(SpidevTransport(a0=24, reset=25, supply=26), panel) as display:
        await display.show(noise(1))
        assert wired.glass() == noise(1)
    assert (board.bench.pins[26], wired.emulator.violations) == (0, [])


def test_spi_splits_at_the_kernels_buffer_size(board):
    board.sysfs("module/spidev/parameters", bufsiz=48)
    transport = SpidevTransport(a0=24)
    transport.open()
    transport.write([Data(bytes(132))])
    transport.close(hold=False)
    assert board.spi_sizes == [48, 48, 36]


def test_a_second_opener_is_refused_before_it_changes_mode_or_speed(board):
    first = SpidevTransport(a0=24)
    first.open()
    with pytest.raises(DeviceError, match=r"spidev0\.0 is in use by another"):
        SpidevTransport(a0=23, hz=1000).open()
    assert list(board.spi.values()) == [f"0 0 {4_000_000:x}"]
    first.close(hold=False)


async def test_a_failed_write_is_logged_and_everything_is_resent(board, caplog):
    wired = board.bench.wire(SpiPanel(PANEL, a0=24, reset=25))
    async with Display(SpidevTransport(a0=24, reset=25), PANEL, on_exit="keep") as display:
        board.spi_error = errno.ESHUTDOWN
        await display.show(noise(1))
        assert not display.connected
        board.spi_error = None
        await until(lambda: wired.glass() == noise(1))
    assert "spidev0.0 has lost its device or driver" in caplog.text


@pytest.mark.parametrize(
    "transport",
    [SpidevTransport(a0=24), I2cTransport(), GpioTransport(data=DATA, a0=24, wr=22)],
)
def test_a_closed_transport_and_a_chip_that_is_not_wired_are_errors(board, transport):
    with pytest.raises(DeviceError, match="open it first"):
        transport.write([Command(b"\xe3")])
    transport.open()
    with pytest.raises(DeviceError, match="two chips"):
        transport.write([Chip(1)])
    transport.close(hold=False)
    transport.close(hold=False)


async def test_i2c_shows_a_picture(board):
    await shows_a_picture(I2cTransport(), board.bench.wire(I2cPanel(PANEL)))
    assert board.bench.moved == 0


@pytest.mark.parametrize(
    ("name", "device", "address", "control_byte"),
    [
        ("ssd1306-128x32", "i2c:1", 0x3C, True),
        ("sh1107-128x128", "i2c:1?address=0x3d", 0x3D, True),
        ("st7571-jlx12896", "i2c:1?address=0x3f", 0x3F, True),
        ("st75320-jlx320240", "i2c:1?address=0x3c", 0x3C, True),
        ("st7525-jlx19264", "i2c:1?address=0x38", 0x38, False),
    ],
)
async def test_i2c_frames_the_bytes_as_each_chip_wants(board, name, device, address, control_byte):
    panel = load_panel(name)
    wired = board.bench.wire(I2cPanel(panel, address, control_byte=control_byte))
    board.i2c_chips = dict.fromkeys(range(address, address + 2 - control_byte))
    await shows_a_picture(make_transport(device, panel), wired, panel)
    assert max(len(message) for _, message in board.bench.i2c) <= 133


@pytest.mark.parametrize("takes_empty", [True, False])
def test_an_i2c_scan_finds_every_chip_and_writes_to_none(board, takes_empty):
    board.i2c_chips, board.i2c_takes_empty = dict.fromkeys((0x3C, 0x50, 0x68)), takes_empty
    assert I2cTransport().scan() == [0x3C, 0x50, 0x68]
    assert board.bench.i2c == []


def test_i2c_costs_follow_the_buses_speed(board):
    transport = I2cTransport()
    assert transport.traits.byte_us == 90
    folder = board.sysfs("bus/i2c/devices/i2c-1/of_node")
    (folder / "clock-frequency").write_bytes(bytes.fromhex("00061a80"))
    transport.open()
    with pytest.raises(DeviceError, match=r"0x3F .* is in use"):
        I2cTransport().open()
    transport.close(hold=False)
    assert transport.traits.byte_us == 22.5


def test_an_i2c_address_where_nothing_answers_fails_on_opening(board):
    with pytest.raises(DeviceError, match=r"nothing answers at address 0x3C .*i2cdetect -y 1"):
        I2cTransport(address=0x3C).open()


@pytest.mark.parametrize("bus", ["8080", "6800"])
async def test_parallel_shows_a_picture_and_counts_the_upsets_that_it_reads(board, bus):
    lines = {"bus": bus, "data": DATA, "a0": 24, "wr": 22, "rd": 23, "reset": 25}
    wired = board.bench.wire(ParallelPanel(PANEL, selects=[21], **lines))
    transport = GpioTransport(cs=21, **lines)
    async with Display(transport, PANEL, reinit_every=0.05, on_exit="keep") as display:
        await display.show(noise(1))
        await until(lambda: wired.reads > 1200)
        assert display.upsets == 0
        with board._lock:
            wired.emulator.faults.scramble_ram()
        await until(lambda: display.upsets and wired.glass() == noise(1))
    assert (wired.faults, wired.emulator.violations) == ([], [])


@pytest.mark.parametrize("strobe", [{"bus": "8080", "wr": 22}, {"bus": "6800", "rd": 23}])
async def test_parallel_with_chip_select_and_one_strobe_tied_is_write_only(board, strobe):
    lines = {"data": DATA, "a0": 24, "reset": 25, **strobe}
    transport = GpioTransport(**lines)
    await shows_a_picture(transport, board.bench.wire(ParallelPanel(PANEL, **lines)))
    assert not transport.traits.readable


async def test_parallel_drives_two_chips(board):
    lines = {"bus": "8080", "data": DATA, "a0": 24, "wr": 22, "reset": 25}
    wired = board.bench.wire(ParallelPanel(WIDE, selects=[21, 26], **lines))
    await shows_a_picture(GpioTransport(cs=21, second_cs=26, **lines), wired, WIDE)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: I2cTransport(address=0x7E), "0x7E is the 8-bit form.*use 0x3F"),
        (lambda: I2cTransport(address=0x78), "use 0x3C"),
        (lambda: I2cTransport(address=300), "give 0x08 to 0x77"),
        (lambda: SpidevTransport(a0=24, hz=125_000_000), "to 20000000"),
        (lambda: SpidevTransport(a0=24, mode=1), "0 or 3"),
        (lambda: SpidevTransport(a0=24, second_device=0), "both chips"),
        (lambda: GpioTransport(data=DATA[1:], a0=24, wr=22), "eight GPIO lines"),
        (lambda: GpioTransport(data=DATA, a0=4, wr=22), "d0 and a0 are both on line 4"),
        (lambda: GpioTransport(data=DATA, a0=24, wr=22, bus="6800"), "rd is missing"),
        (lambda: GpioTransport(data=DATA, a0=24, wr=22, bus="spi"), "8080 or 6800"),
    ],
)
def test_impossible_settings_are_refused_by_the_constructor(build, message):
    with pytest.raises(ArgumentError, match=message):
        build()
