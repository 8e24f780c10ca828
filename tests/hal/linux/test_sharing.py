"""Several displays in one program, on one A0 and one RST."""

import errno

import anyio
import pytest

from monogfx.display import Display
from monogfx.errors import DeviceError
from monogfx.hal.bus import Command, Reset
from monogfx.hal.linux.parallel import GpioTransport
from monogfx.hal.linux.spidev import SpidevTransport
from monogfx.hal.panel_files import load_panel
from tests.rigs.kernel.pictures import noise
from tests.rigs.kernel.wiring import ParallelPanel, SpiPanel

PANEL = load_panel("pcog12864p-o")  # its chip wants RST low at power-off
PULSE = [Reset(0), Reset(1)]
NOP = [Command(b"\xe3")]
LINES = {"bus": "8080", "data": [4, 5, 6, 12, 13, 16, 19, 20], "a0": 24, "wr": 22, "reset": 25}


@pytest.fixture
def pair(board):
    wired = [board.bench.wire(SpiPanel(PANEL, a0=24, reset=25, selects=[n])) for n in (0, 1)]
    transports = [SpidevTransport(0, n, a0=24, reset=25) for n in (0, 1)]
    yield *transports, *wired
    for transport in transports:
        transport.close(hold=False)


@pytest.mark.parametrize("bus", ["spi", "8080"])
async def test_two_panels_that_start_and_draw_at_once_both_keep_their_pictures(board, bus):
    async def run(n):
        if bus == "spi":
            transport = SpidevTransport(0, n, a0=24, reset=25)
        else:
            transport = GpioTransport(cs=26 + n, **LINES)
        async with Display(transport, PANEL, max_fps=None, on_exit="keep") as display:
            for frame in range(30 if bus == "spi" else 2, -1, -1):
                await display.show(noise(2 * frame + n))
                assert wired[n].glass() == noise(2 * frame + n)

    if bus == "spi":
        wired = [SpiPanel(PANEL, a0=24, reset=25, selects=[n]) for n in (0, 1)]
    else:
        board.outside.update({26: 1, 27: 1})  # an unclaimed chip select needs its pull-up
        board.update()
        wired = [ParallelPanel(PANEL, selects=[26 + n], **LINES) for n in (0, 1)]
    for panel in wired:
        board.bench.wire(panel)
    async with anyio.create_task_group() as group:
        group.start_soon(run, 0)
        group.start_soon(run, 1)
    assert [panel.glass() for panel in wired] == [noise(0), noise(1)]
    assert [(panel.resets, panel.faults) for panel in wired] == [(1, []), (1, [])]


async def test_a_display_that_comes_and_goes_leaves_the_other_alone(pair):
    first, second, glass, other_glass = pair
    async with Display(first, PANEL, on_exit="keep") as display:
        await display.show(noise(0))
        async with Display(second, PANEL) as other:
            await other.show(noise(1))
            assert other_glass.glass() == noise(1)
        assert glass.glass() == noise(0) != other_glass.glass()


async def test_a_picture_that_was_kept_outlives_the_next_display(pair):
    first, second, glass, _ = pair
    async with Display(first, PANEL, on_exit="keep") as display:
        await display.show(noise(0))
    async with Display(second, PANEL) as other:
        await other.show(noise(1))
    assert glass.glass() == noise(0)


@pytest.mark.parametrize("order", [1, -1])
def test_whichever_writes_first_resets_both_and_then_neither_may(pair, order):
    for transport in pair[:2]:
        transport.open()
    early, late = pair[:2][::order]
    early.write(PULSE)
    assert not late.traits.has_reset
    late.write(PULSE)
    assert not early.traits.has_reset
    early.write([Reset(0)])
    assert pair[2].resets == 1
    late.close(hold=False)
    assert early.traits.has_reset


def test_a_reconnecting_display_does_not_reset_the_other(board, pair):
    first, second, glass, _ = pair
    for transport in (first, second):
        transport.open()
        transport.write(PULSE)
    board.spi_error = errno.EIO
    with pytest.raises(DeviceError):
        first.write(NOP)
    first.close(hold=False)
    first.open()
    first.write(PULSE)
    assert (glass.resets, first.traits.has_reset) == (1, False)


@pytest.mark.parametrize("closed", [False, True])
def test_a_display_that_goes_out_with_rst_low_does_not_hold_the_next_in_reset(board, pair, closed):
    first, second, _, glass = pair
    first.open()
    second.open()
    first.write([Reset(0)])
    if closed:
        first.close(hold=False)
    second.write(NOP)
    assert (board.bench.pins[25], glass.emulator.violations) == (1, [])


def test_a_parallel_bus_is_shared_only_with_chip_selects(board):
    first = GpioTransport(**LINES)
    first.open()
    with pytest.raises(DeviceError, match="both on line"):
        GpioTransport(cs=26, **LINES).open()
    first.close(hold=False)
