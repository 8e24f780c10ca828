"""Several displays, buttons and a backlight on one adapter, seen through their glass."""

import contextlib

import anyio
import numpy as np
import pytest

from monogfx.bitmap import Bitmap
from monogfx.display import Display
from monogfx.errors import DeviceError
from monogfx.hal.bus import Command, Reset, Wait
from monogfx.hal.ftdi.backlight import FtdiBacklight
from monogfx.hal.ftdi.buttons import FtdiButtons
from monogfx.hal.ftdi.transports import FtdiParallel, FtdiSpi
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel
from monogfx.keys import Key
from tests.rigs.ftdi_panel import URL, WiredPanel, noise, until

# This controller's power-off ends with RST low.
PANEL = load_panel("pcog12864p-o")


def display_on(cs, *, panel=PANEL, bus="spi", url=URL, **options):
    pins = {"a0": 4, "reset": 5, "cs": cs}
    transport = FtdiSpi(url, **pins) if bus == "spi" else FtdiParallel(url, bus=bus, **pins)
    return Display(transport, panel, **{"max_fps": None, "reinit_every": 0} | options)


@pytest.mark.parametrize("bus", ["spi", "8080"])
async def test_a_second_display_comes_and_goes_without_blanking_the_first(adapter, bus):
    left, right = (WiredPanel(adapter, PANEL, bus=bus, cs=cs) for cs in (3, 6))
    async with display_on(3, bus=bus) as first:
        await first.show(noise(1))
        resets = left.resets
        async with display_on(6, bus=bus, url="ftdi:///1") as second:
            await second.show(noise(2))
            assert (left.glass(), right.glass()) == (noise(1), noise(2))
        assert (left.glass(), left.resets) == (noise(1), resets)
    assert left.violations() == right.violations() == []


async def test_displays_that_start_together_and_draw_at_once_keep_their_pictures_apart(adapter):
    modules = {cs: WiredPanel(adapter, PANEL, cs=cs) for cs in (3, 6, 7)}

    async def animate(cs):
        async with display_on(cs, on_exit="keep") as display:
            for frame in range(20):
                await display.show(noise(100 * cs + frame))
            await until(lambda: all(m.glass() == noise(100 * c + 19) for c, m in modules.items()))

    async with anyio.create_task_group() as tasks:
        for cs in modules:
            tasks.start_soon(animate, cs)
    for cs, module in modules.items():
        assert (module.glass(), module.violations()) == (noise(100 * cs + 19), [])


async def test_a_kept_picture_outlives_the_power_off_of_its_neighbour(adapter):
    kept = WiredPanel(adapter, PANEL, cs=6)
    async with display_on(3) as first:
        await first.show(noise(1))
        async with display_on(6, on_exit="keep") as second:
            await second.show(noise(2))
    assert kept.glass() == noise(2)
    assert [adapter.port.driven(pin) for pin in (3, 5, 6)] == [None, 1, 1]


def test_a_reset_left_low_by_one_display_is_raised_for_the_next(adapter):
    module = WiredPanel(adapter, cs=6)
    first, second = FtdiSpi(URL, a0=4, reset=5), FtdiSpi(URL, a0=4, reset=5, cs=6)
    first.open()
    second.open()
    first.write([Reset(0), Wait(10)])
    first.close(hold=False)
    second.write([Command(b"\x81\x11")])
    second.close(hold=True)
    assert (module.emulator.chips[0].contrast, module.violations()) == (0x11, [])


def test_two_displays_that_both_wait_for_their_power_still_get_a_reset(adapter):
    module = WiredPanel(adapter, pull_ups=True)
    transports = FtdiSpi(URL, a0=4, reset=5), FtdiSpi(URL, a0=4, reset=5, cs=6)
    for transport in transports:
        transport.open()
    for operations in ([Wait(10)], [Reset(0), Wait(10), Reset(1)]):
        for transport in transports:
            transport.write(operations)
    for transport in transports:
        transport.close(hold=True)
    assert module.resets == 1


def test_each_display_on_a_shared_bus_gets_its_own_clock(adapter):
    slow, fast = FtdiSpi(URL, a0=4, hz=100_000), FtdiSpi(URL, a0=4, cs=6, hz=10_000_000)
    with contextlib.ExitStack() as held:
        for transport in (slow, fast):
            transport.open()
            held.callback(transport.close, hold=False)
        for transport, hz in [(slow, 1e5), (fast, 1e7), (slow, 1e5)]:
            transport.write([Command(b"\xe3")])
            adapter.settle()
            assert adapter.port.hz == hz


@pytest.mark.parametrize(
    ("second", "jobs"),
    [
        (FtdiSpi(URL, a0=6), "cs and cs"),
        (FtdiSpi(URL, a0=5, cs=6), "reset and a0"),
        (FtdiBacklight(URL, 4), "a0 and the backlight"),
        (FtdiButtons(URL, {"ok": 0}), "the SPI clock and the ok button"),
    ],
)
def test_a_pin_in_use_is_refused_to_another_job_before_it_moves(adapter, second, jobs):
    first = FtdiSpi(URL, a0=4, reset=5)
    first.open()
    writes = adapter.port.writes
    with pytest.raises(DeviceError, match=f"wanted for both {jobs}; move one"):
        second.open()
    assert adapter.port.writes == writes
    first.close(hold=False)


@pytest.mark.parametrize("bus", ["spi", "6800"])
async def test_a_panel_with_two_controllers_uses_both_chip_selects(adapter, bus):
    panel = Panel(controller="ST7565P", width=200, height=64, chips=2)
    module = WiredPanel(adapter, panel, bus=bus, second_cs=7)
    pins = {"a0": 4, "reset": 5, "second_cs": 7}
    transport = FtdiSpi(URL, **pins) if bus == "spi" else FtdiParallel(URL, bus=bus, **pins)
    picture = Bitmap.from_array(np.random.default_rng(0).random((64, 200)) < 0.5)
    async with Display(transport, panel, on_exit="keep") as display:
        await display.show(picture)
    assert (module.glass(), module.violations()) == (picture, [])


async def test_an_outside_supply_is_never_on_in_reset_and_is_held_off_afterwards(adapter):
    panel = Panel(controller="ST7565P", width=128, height=64, supply="v0")
    module = WiredPanel(adapter, panel, supply=9)
    light = FtdiBacklight(URL, 10)
    transport = FtdiSpi(URL, a0=4, reset=5, supply=9)
    async with Display(transport, panel, backlight=light, max_fps=None) as display:
        await display.show(noise(1))
        assert (module.glass(), adapter.port.driven(9)) == (noise(1), 1)
        adapter.fail_in_write(100)
        await display.show(noise(2))
        adapter.replug()
        await until(lambda: module.glass() == noise(2))
    assert (adapter.port.driven(9), adapter.port.driven(5)) == (0, None)
    assert not [violation for violation in module.violations() if "supply" in violation]


@pytest.mark.parametrize("active_low", [False, True])
@pytest.mark.parametrize("on_exit", ["off", "keep"])
async def test_a_backlight_works_in_both_polarities_and_touches_no_other_pin(
    adapter, active_low, on_exit
):
    def lit():
        adapter.settle()
        return {None: None, 0: active_low, 1: not active_low}[adapter.port.driven(12)]

    light = FtdiBacklight(URL, "C4", active_low=active_low)
    async with display_on(3, backlight=light, on_exit=on_exit) as display:
        assert lit() is False
        for level in (0.0, 0.01):
            display.backlight = level
            await display.flush()
            assert lit() is (level > 0)
    assert lit() is (on_exit == "keep")
    assert adapter.port.ever_driven == 0b1_0000_0011_1011


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_buttons_backlight_and_display_all_come_back_after_a_replug(adapter, backend):
    module, events = WiredPanel(adapter, PANEL), []
    buttons = FtdiButtons(URL, {"down": 6, "ok": "C1"})

    async def press(pin):
        reads, count = adapter.port.reads, len(events)
        adapter.port.grounded.add(pin)
        await until(lambda: adapter.port.reads > reads + 4)
        adapter.port.grounded.clear()
        await until(lambda: len(events) > count)

    async def main():
        light = FtdiBacklight(URL, 7)
        async with display_on(3, backlight=light) as display, anyio.create_task_group() as tasks:
            tasks.start_soon(buttons.run, events.append)
            await display.show(noise(1))
            await press(6)
            adapter.unplug()
            await display.show(noise(2))
            adapter.replug()
            await until(lambda: module.glass() == noise(2) and adapter.port.driven(7) == 1)
            reads = adapter.port.reads
            await until(lambda: adapter.port.reads > reads + 10)
            await press(9)
            tasks.cancel_scope.cancel()

    buttons.open()
    anyio.run(main, backend=backend)
    buttons.close()
    assert [events[0].key, events[-1].key] == [Key.DOWN, Key.OK]
    assert not adapter.port.ever_driven & (1 << 6 | 1 << 9)


@pytest.mark.parametrize("unplug", [True, False])
@pytest.mark.parametrize("both_fail", [True, False])
async def test_two_displays_both_recover_from_one_failure(adapter, unplug, both_fail):
    left, right = (WiredPanel(adapter, PANEL, cs=cs, pull_ups=True) for cs in (3, 6))
    async with display_on(3) as first, display_on(6) as second:
        await first.show(noise(1))
        await second.show(noise(2))
        resets = left.resets
        # The adapter is out of reach for now, so the order of events is the test's to choose.
        adapter.permitted = False
        adapter.fail_in_write(500, unplug=unplug)
        await first.show(noise(3))
        if both_fail:
            await second.show(noise(4))
            assert not second.connected
        adapter.permitted = True
        if unplug:
            adapter.replug()
        await until(lambda: first.connected and left.glass() == noise(3))
        await second.show(noise(5))
        await until(lambda: (left.glass(), right.glass()) == (noise(3), noise(5)))
        # A display that starts again pulses RST, unless the other has a picture to lose.
        # One pulse serves both.
        assert left.resets - resets == (unplug or both_fail)
