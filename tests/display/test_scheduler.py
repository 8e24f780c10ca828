import asyncio
import itertools
import threading

import anyio
import pytest

from monogfx.bitmap import Bitmap
from monogfx.display.display import state_of
from monogfx.hal import Traits
from monogfx.tasks import background
from tests.display.rig import Light, Module, SlowModule, noise, on_both_loops


@on_both_loops
async def test_frames_keep_to_the_cap_and_the_last_state_shows(clock):
    module, times, state = Module(), [], 0

    def paint(canvas):
        times.append(anyio.current_time())
        canvas.clear()
        canvas.blit((0, 0), noise(state))

    async with module.display(max_fps=10) as display:
        display.attach(paint)
        for state in range(100):  # noqa: B007
            display.invalidate()
            await clock.advance(0.01)
        await clock.advance(0.1)
        assert module.glass() == noise(99)
    assert len(times) == 11
    assert min(b - a for a, b in itertools.pairwise(times)) == pytest.approx(0.1, abs=1e-5)


@on_both_loops
async def test_a_frame_a_little_early_goes_at_once_but_the_rate_keeps_to_the_cap(clock):
    module, times = Module(), []
    async with module.display(max_fps=10) as display:
        display.attach(lambda canvas: times.append(anyio.current_time()))
        for _ in range(200):
            display.invalidate()
            await clock.advance(0.095)
    assert times[1] - times[0] == pytest.approx(0.095, abs=1e-5)
    assert min(b - a for a, b in itertools.pairwise(times[:-1])) >= 0.1 * 7 / 8
    assert len(times) <= 200 * 0.095 * 10 + 2


@on_both_loops
async def test_a_frame_loop_is_paced_by_the_cap_even_if_nothing_changes(clock):
    frames = []

    async def draw(display):
        while True:
            await display.show(noise(0))
            frames.append(anyio.current_time())

    async with Module().display(max_fps=20) as display, background() as tasks:
        tasks.start_soon(draw, display)
        await clock.advance(0.99)
    assert len(frames) == 20


@pytest.mark.parametrize(("period", "wakings"), [(5, 12), (0, 0)])
@on_both_loops
async def test_an_idle_display_wakes_only_to_reinitialize(clock, monkeypatch, period, wakings):
    module = Module()
    async with module.display(reinit_every=period, max_fps=30) as display:
        await display.show(noise(1))
        await clock.settle()
        module.writes.clear()
        jumps, jump = [], clock._backend.jump
        monkeypatch.setattr(clock._backend, "jump", lambda s: (jumps.append(s), jump(s)))
        await clock.advance(61)
        assert len(module.writes) == wakings
        # The clock goes from timer to timer, and then to the end.
        assert len([seconds for seconds in jumps if seconds > 1e-3]) == wakings + 1


@pytest.mark.parametrize("blocking", [False, True])
@pytest.mark.parametrize("plugged", [True, False])
@on_both_loops
async def test_a_tight_frame_loop_lets_other_tasks_run_and_can_be_cancelled(blocking, plugged):
    module = Module(traits=Traits(blocking=blocking))
    pictures = [noise(1), noise(2)]

    async def cancel_soon(scope):
        await anyio.sleep(0.01)
        scope.cancel()

    async with module.display() as display, anyio.create_task_group() as tasks:
        if not plugged:
            module.faults.disconnect()
        tasks.start_soon(cancel_soon, tasks.cancel_scope)
        for n in range(1_000_000):
            await display.show(pictures[n % 2])
        pytest.fail("the loop kept the event loop to itself")


@on_both_loops
async def test_on_a_slow_bus_other_tasks_go_on_and_stale_frames_are_dropped():
    module, seen = SlowModule(), []
    async with module.display() as display:
        await display.show(noise(0))
        module.observers.append(lambda _: seen.append(module.glass()))
        module.gate.clear()
        async with anyio.create_task_group() as tasks:
            for n in range(1, 6):
                tasks.start_soon(display.show, noise(n))
                await module.in_transfer()
                await anyio.wait_all_tasks_blocked()
            module.gate.set()
        assert seen == [noise(1), noise(5)]


@on_both_loops
async def test_flush_waits_for_a_frame_that_is_already_on_its_way():
    module = SlowModule()
    async with module.display() as display:
        module.gate.clear()
        display.attach(lambda canvas: canvas.blit((0, 0), noise(1)))
        await module.in_transfer()
        with anyio.move_on_after(0.02) as waiting:
            await display.flush()
        module.gate.set()
        await display.flush()
        assert (waiting.cancelled_caught, module.glass()) == (True, noise(1))


@on_both_loops
async def test_a_frame_whose_caller_gave_up_waiting_still_shows(clock):
    module = Module()
    async with module.display(max_fps=1) as display:
        await display.show(noise(1))
        async with background() as tasks:
            tasks.start_soon(display.show, noise(2))
            await clock.advance(0.5)
        assert module.glass() == noise(1)
        await clock.advance(0.5)
        assert module.glass() == noise(2)


@on_both_loops
async def test_a_blocking_bus_has_one_thread_and_one_write_a_frame_and_leaks_none():
    module, before = SlowModule(), set(threading.enumerate())
    light = Light(module)
    async with module.display(backlight=light) as display:
        module.writes.clear()
        for n in range(10):
            await display.show(noise(n))
        assert len(module.writes) == 10
    (worker,) = module.threads | light.threads
    assert worker not in before
    assert not worker.is_alive()


@on_both_loops
async def test_four_threads_post_updates_and_the_last_state_shows():
    module, counts = SlowModule(), [0] * 4

    def paint(canvas):
        for row, count in enumerate(counts):
            canvas.rect((0, 16 * row, count, 16), fill=True)

    def post(display, row):
        for counts[row] in range(129):
            display.invalidate()

    async with module.display() as display:
        display.attach(paint)
        async with anyio.create_task_group() as tasks:
            for row in range(4):
                tasks.start_soon(anyio.to_thread.run_sync, post, display, row)
        with anyio.fail_after(20):
            while module.glass() != Bitmap(128, 64).inverted():
                await anyio.sleep(0.001)
    assert module.overlaps == 0


def assert_shut_down_after_a_whole_transfer(module):
    assert module.overlaps == 0
    assert module.calls == ["open", "release"]
    assert module.chips[0].power_save
    assert module.chips[0].ram[:8, :128].all()
    assert module.violations == []
    assert not any(thread.is_alive() for thread in module.threads)


async def hold_a_frame_on_the_bus(module, sender):
    async with module.display() as display:
        module.gate.clear()
        if sender == "caller":
            await display.show(Bitmap(128, 64).inverted())
        display.attach(lambda canvas: canvas.fill())
        await anyio.sleep_forever()


@pytest.mark.parametrize("sender", ["caller", "scheduler"])
@on_both_loops
async def test_cancellation_waits_for_the_transfer_and_then_shuts_down(sender):
    module = SlowModule()
    async with anyio.create_task_group() as tasks:
        tasks.start_soon(hold_a_frame_on_the_bus, module, sender)
        while module.gate.is_set() or not module.writing:
            await anyio.sleep(0.001)
        tasks.cancel_scope.cancel()
        threading.Timer(0.03, module.gate.set).start()
    assert_shut_down_after_a_whole_transfer(module)


@pytest.mark.parametrize("sender", ["caller", "scheduler"])
async def test_asyncio_cancelling_again_and_again_cuts_nothing_short(sender):
    module = SlowModule()
    task = asyncio.create_task(hold_a_frame_on_the_bus(module, sender))
    while module.gate.is_set() or not module.writing:
        await asyncio.sleep(0.001)
    threading.Timer(0.03, module.gate.set).start()
    while task.cancel():
        await asyncio.sleep(0)
    assert task.cancelled()
    assert_shut_down_after_a_whole_transfer(module)


async def test_cancellation_while_opening_closes_what_was_opened():
    module = SlowModule()
    module.gate.clear()
    task = asyncio.create_task(hold_a_frame_on_the_bus(module, "caller"))
    await module.in_transfer()
    task.cancel()
    await asyncio.sleep(0.01)
    module.gate.set()
    await asyncio.wait([task])
    assert (task.cancelled(), module.calls, module.violations) == (True, ["open", "release"], [])


@on_both_loops
async def test_closing_waits_for_the_transfer_of_a_task_outside_the_block():
    module = SlowModule()
    async with anyio.create_task_group() as tasks, module.display() as display:
        module.gate.clear()
        tasks.start_soon(display.show, Bitmap(128, 64).inverted())
        await module.in_transfer()
        threading.Timer(0.03, module.gate.set).start()
    assert_shut_down_after_a_whole_transfer(module)


@on_both_loops
async def test_the_bus_thread_wakes_the_loop_only_for_a_failure_or_a_waiter():
    module, wakings = SlowModule(), []
    async with module.display() as display:
        await display.show(noise(0))
        loop = state_of(display).scheduler.loop
        call_soon = loop.call_soon
        loop.call_soon = lambda callback: (wakings.append(1), call_soon(callback))
        with anyio.fail_after(20):
            for n in range(1, 4):
                display.attach(lambda canvas, n=n: canvas.blit((0, 0), noise(n)))
                while module.glass() != noise(n) or module.writing:
                    await anyio.sleep(0.005)
                await anyio.sleep(0.02)
            assert wakings == []
            module.faults.disconnect()
            display.contrast = 5
            while display.connected:
                await anyio.sleep(0.001)


@on_both_loops
async def test_clean_up_code_can_show_frames_after_a_cancellation():
    module = SlowModule()
    with anyio.CancelScope() as scope:
        async with module.display(max_fps=0.001, on_exit="keep") as display:
            scope.cancel()
            with anyio.fail_after(20, shield=True):
                for n in range(3):
                    await display.show(noise(n))
                    assert module.glass() == noise(n)
