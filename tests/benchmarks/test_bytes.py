"""Bytes on the wire for the benchmark's scenes, each with its picture checked on the glass."""

from dataclasses import replace

import pytest

from benchmarks import expected, wire
from benchmarks.buses import FTDI, I2C, SPI
from monogfx.hal.ftdi.transports import FtdiSpi
from monogfx.hal.linux.i2c import I2cTransport
from monogfx.hal.linux.spidev import SpidevTransport

MOST_BYTES = {
    "full_frame": 1048,
    "menu_redraw": 800,
    "menu_cold": 820,
    "move_selection": 400,
    "clock_digit": 20,
    "no_change": 0,
    "chart_shift": 820,
    "log_scroll": 140,
    "dither_ordered": 1048,
    "dither_fs": 1048,
}


@pytest.mark.parametrize("traits", [SPI, I2C, FTDI], ids=["spi", "i2c", "ftdi"])
@pytest.mark.parametrize(("name", "most"), MOST_BYTES.items())
async def test_no_frame_of_a_scene_takes_more_than_its_bytes(name, most, traits):
    sizes = (await expected.check(name, traits))[1:]
    assert max(sizes) <= most
    assert min(sizes) > 0 or name == "no_change"


async def test_a_chart_takes_at_most_350_bytes_where_a_change_of_a0_is_cheap():
    assert max(await expected.check("chart_shift", FTDI, frames=300)) <= 350


@pytest.mark.parametrize("traits", [SPI, I2C, FTDI], ids=["spi", "i2c", "ftdi"])
async def test_small_changes_take_a_small_share_of_a_full_frames_time_on_the_bus(traits):
    _, full = await wire.measure("full_frame", traits, frames=8)
    for name, share in {"move_selection": 0.4, "clock_digit": 0.15, "log_scroll": 0.15}.items():
        assert 0 < (await wire.measure(name, traits, frames=40))[1] <= share * full


def test_the_counting_buses_cost_what_the_real_transports_declare():
    i2c = I2cTransport(reset=25)
    i2c._set_costs(400_000)
    real = [
        SpidevTransport(a0=24, reset=25).traits,
        i2c.traits,
        FtdiSpi("ftdi://ftdi:232h/1", a0=4, reset=5).traits,
    ]
    assert [replace(traits, blocking=False) for traits in real] == [SPI, I2C, FTDI]
