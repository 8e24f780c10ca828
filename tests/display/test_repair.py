import itertools
import logging
import threading
from dataclasses import replace

import anyio
import pytest

from benchmarks.faults import FAULTS, campaign
from monogfx.bitmap import Bitmap
from monogfx.display.upkeep import Upkeep
from monogfx.hal import Data, Panel, Reset, Traits, presets
from monogfx.hal.families import MODULES
from monogfx.testing.clock import virtual_time
from tests.display.rig import I2C, Module, noise, on_both_loops


@on_both_loops
async def test_scrambled_registers_and_ram_heal_with_the_users_contrast_and_no_reset(clock):
    module = Module()
    async with module.display() as display:
        display.contrast = 17
        await display.show(noise(1))
        module.writes.clear()
        module.faults.scramble_registers()
        module.faults.scramble_ram()
        await clock.advance(5)
        assert (module.glass(), module.chips[0].contrast) == (noise(1), 17)
        assert Reset(0) not in itertools.chain(*module.writes)


@pytest.mark.parametrize("name", presets())
@pytest.mark.parametrize("bus", ["spi", "6800"])
async def test_reinitializing_a_healthy_panel_is_unseen_and_breaks_no_rule(name, bus):
    module, seen = Module(name, bus=bus), set()
    write = module.write

    def byte_by_byte(operations):
        for operation in operations:
            whole = isinstance(operation, Data)
            for part in [operation.payload] if whole else [bytes([b]) for b in operation.payload]:
                write([type(operation)(part)])
                seen.add(module.glass())

    async with virtual_time() as clock, module.display(rotation=180) as display:
        picture = noise(1, display.size)
        await display.show(picture)
        module.write = byte_by_byte
        await clock.advance(5)
        module.write = write
    assert seen == {picture.rotated(180)}
    assert (display.upsets, module.violations) == (0, [])


@on_both_loops
async def test_a_sleeping_panel_stays_asleep_and_is_put_back_to_sleep(clock):
    module, asleep = Module(bus="8080"), []
    async with module.display() as display:
        display.asleep = True
        await display.show(noise(1))
        module.observers.append(lambda _: asleep.append(module.chips[0].power_save))
        await clock.advance(20)
        assert (set(asleep), display.upsets) == ({True}, 0)
        module.faults.flip_register("display_on")
        await clock.advance(5)
        assert (asleep[-1], display.upsets) == (True, 1)


@pytest.mark.parametrize("controller", ["ST7565P", "ST7565R", "ST7567"])
@on_both_loops
async def test_read_back_counts_each_round_that_finds_a_fault(clock, controller):
    chips = 2 if controller == "ST7565P" else 1
    panel = Panel(controller=controller, width=100, height=64, chips=chips)
    module = Module(panel, bus="8080", traits=I2C)
    faults = module.faults
    async with module.display() as display:
        await display.show(noise(1, panel.size))
        for count, fault in enumerate(
            [
                lambda: None,
                lambda: faults.flip_register("seg_reversed", chip=chips - 1),
                lambda: faults.scramble_ram(1, chip=chips - 1),
                faults.scramble_ram,
                faults.stray_reset,
            ]
        ):
            fault()
            await clock.advance(10)
            assert (display.upsets, module.glass()) == (count, noise(1, panel.size))


@on_both_loops
async def test_on_a_slow_bus_ram_is_rewritten_in_slices(clock):
    module = Module(traits=I2C)
    async with module.display() as display:
        await display.show(noise(1))
        module.writes.clear()
        await clock.advance(5)
        assert [sum(isinstance(o, Data) for o in write) for write in module.writes] == [1] * 9


@on_both_loops
async def test_a_frame_goes_before_the_slices_that_are_left(clock):
    module = Module(traits=I2C)
    async with module.display() as display:
        await display.show(noise(1))
        module.writes.clear()
        module.observers.append(lambda _: len(module.writes) == 3 and setattr(display, "invert", 1))
        await clock.advance(5)
        assert module.writes[3][0].payload == b"\xa7"
        assert (len(module.writes), len(module.sent(Data))) == (10, 9 * 132)


@on_both_loops
async def test_frames_that_never_leave_the_bus_free_do_not_starve_the_repair(clock):
    module = Module(traits=replace(I2C, blocking=True))
    async with module.display() as display:
        await display.show(noise(1))
        module.faults.scramble_registers()
        module.faults.scramble_ram()
        module.writes.clear()
        for n in range(100):
            # Each frame takes a tenth of a second, and the next is ready when it ends.
            clock._backend.jump(0.1)
            display.contrast = 20 + n % 2
            await display.flush()
        assert module.glass() == noise(1)
        assert max(sum(isinstance(o, Data) for o in write) for write in module.writes) == 1


def test_a_round_ends_within_half_a_period_however_rare_the_frames():
    upkeep = Upkeep(5, 9, I2C, now=0, page_bytes=132)
    assert (upkeep.due(4), upkeep.due(5)) == (5, 5)
    taken = [upkeep.take(now, with_frame=True) for now in (5, 5.1, 6.5, 7.5)]
    assert taken == [range(0), range(1), range(1, 6), range(6, 9)]
    assert upkeep.due(7.5) == 10


@on_both_loops
async def test_a_write_that_fails_mid_frame_is_logged_and_everything_is_resent(clock, caplog):
    module, states = Module(), []
    async with module.display(reinit_every=0) as display:
        display.watch(lambda: states.append(display.connected))
        await display.show(noise(1))
        module.faults.fail_write(500)
        await display.show(noise(2))
        module.faults.scramble_ram()
        await clock.advance(0.1)
        assert (states, module.glass()) == ([False, True], noise(2))
    assert module.calls == ["open", "release", "open", "release"]
    assert "write failed" in caplog.text


@on_both_loops
async def test_a_lost_device_is_tried_with_bounded_back_off_and_logged_once(clock, caplog):
    module, tries = Module(), []
    async with module.display(max_fps=30) as display:
        await display.show(noise(1))
        module.faults.disconnect(power_lost=True)
        await clock.advance(5)
        assert not display.connected
        start, reopen = anyio.current_time(), module.open
        module.open = lambda: (tries.append(anyio.current_time()), reopen())
        display.contrast = 9
        for n in range(2, 9):
            await display.show(noise(n))
        assert anyio.current_time() == start
        await clock.advance(60)
        pauses = [round(b - a, 3) for a, b in itertools.pairwise([start, *tries])]
        assert (pauses[:6], max(pauses)) == ([0.1, 0.2, 0.4, 0.8, 1.6, 2], 2)
        module.faults.reconnect()
        await clock.advance(2)
        assert (display.connected, module.glass(), module.chips[0].contrast) == (True, noise(8), 9)
    assert [record.levelno for record in caplog.records] == [logging.WARNING]
    assert module.violations == []


@on_both_loops
async def test_a_device_that_opens_but_fails_every_frame_counts_as_one_outage(clock, caplog):
    module, states = Module(), []
    for n in range(1, 30):
        module.faults.fail_write(200 * n)
    async with module.display() as display:
        display.watch(lambda: states.append(display.connected))
        await display.show(noise(1))
        await clock.advance(10)
        assert (states, module.calls.count("open"), len(caplog.records)) == ([False], 9, 1)


@on_both_loops
async def test_traits_are_read_again_after_each_open(clock):
    module = Module()
    async with module.display() as display:
        module.faults.fail_write(10)
        await display.show(noise(1))
        module.traits = I2C
        module.writes.clear()
        await clock.advance(1)
        assert module.glass() == noise(1)
        assert Reset(0) not in itertools.chain(*module.writes)


@pytest.mark.parametrize("back", [True, False])
@on_both_loops
async def test_closing_while_disconnected_tries_once_more(back):
    module = Module()
    async with module.display(on_exit="keep") as display:
        module.faults.disconnect(power_lost=True)
        await display.show(noise(1))
        if back:
            module.faults.reconnect()
    assert module.glass() == (noise(1) if back else Bitmap(128, 64))
    assert module.calls == ["open", "release", "open"] + ["hold"] * back


@on_both_loops
async def test_a_hundred_outages_leak_no_thread_and_no_open_device(clock):
    module, threads = Module(traits=Traits(blocking=True)), threading.active_count()
    async with module.display() as display:
        for n in range(100):
            module.faults.fail_write(n)
            await display.show(noise(n))
            await clock.advance(0.1)
            assert module.glass() == noise(n)
    assert module.calls == ["open", "release"] * 101
    assert threading.active_count() <= threads


@on_both_loops
async def test_a_bug_in_a_transport_is_raised_and_not_taken_for_an_outage():
    module = Module(traits=Traits(blocking=True))
    with pytest.raises(ZeroDivisionError):  # noqa: PT012
        async with module.display() as display:
            module.write = lambda operations: 1 / 0
            await display.show(noise(1))
    assert module.calls.count("open") == module.calls.count("release")


@on_both_loops
async def test_a_short_fault_campaign_ends_right_every_time():
    failures, injected = await campaign(range(150))
    assert failures == {}
    assert injected.keys() >= {*FAULTS, *MODULES}


async def test_the_fault_campaign_fails_without_reinitialization():
    failures, _ = await campaign(range(40), reinit_every=0)
    assert len(failures) > 10
