import asyncio
import sys
import time

import anyio
import pytest

from monogfx.errors import ArgumentError
from monogfx.tasks import background
from monogfx.testing.clock import virtual_time

pytestmark = pytest.mark.parametrize("backend", ["asyncio", "trio"])


def test_every_timer_on_the_way_fires_including_the_last(backend):
    ticks = []

    async def tick():
        while True:
            await anyio.sleep(0.1)
            ticks.append(anyio.current_time())

    async def main():
        async with virtual_time() as clock, background() as tasks:
            start = anyio.current_time()
            tasks.start_soon(tick)
            await clock.advance(60)
            assert len(ticks) == 600
            assert anyio.current_time() - start == pytest.approx(60, abs=1e-5)

    anyio.run(main, backend=backend)


@pytest.mark.parametrize("job", ["thread", "process"])
def test_time_does_not_jump_past_a_running_job(backend, job):
    outcome = []

    async def work():
        with anyio.move_on_after(30) as scope:
            if job == "thread":
                await anyio.to_thread.run_sync(time.sleep, 0.05, abandon_on_cancel=True)
            else:
                await anyio.run_process([sys.executable, "-c", "pass"])
        outcome.append("timed out" if scope.cancelled_caught else "done")

    async def main():
        async with virtual_time() as clock, background() as tasks:
            tasks.start_soon(work)
            await clock.advance(60)
            tasks.start_soon(work)
            await clock.settle()
            assert outcome == ["done", "done"]

    anyio.run(main, backend=backend)


def test_time_goes_on_from_where_it_was_after_the_block(backend):
    async def main():
        start = anyio.current_time()
        async with virtual_time() as clock, virtual_time() as inner:
            assert inner is clock
            await clock.advance(1000)
            await anyio.sleep(0.01)
            with pytest.raises(ArgumentError, match="cannot wait nan"):
                await clock.advance(float("nan"))
        await anyio.sleep(0.01)
        assert anyio.current_time() - start >= 1000.019

    anyio.run(main, backend=backend)


def test_the_back_ends_own_threads_hold_the_clock_too(backend):
    import trio

    in_thread = asyncio.to_thread if backend == "asyncio" else trio.to_thread.run_sync
    done = []

    async def work():
        await in_thread(time.sleep, 0.05)
        done.append(True)

    async def main():
        async with virtual_time() as clock, background() as tasks:
            tasks.start_soon(work)
            await clock.settle()
            assert done

    anyio.run(main, backend=backend)
