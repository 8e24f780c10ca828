"""The clock of a running asyncio loop, taken over. The loop offers no public way to do it."""

import asyncio
import math
import time
from typing import Any

import anyio.to_thread

from monogfx.errors import MonogfxError

# Sums of floats drift, so a timer this close counts as due.
SLACK = 1e-6


class AsyncioTime:
    """Stands between the loop and its selector, which is where a loop shows that it is idle."""

    def __init__(self, loop: Any) -> None:
        if not hasattr(loop, "_selector"):
            raise MonogfxError("virtual time needs asyncio's own event loop or trio; use one")
        self._loop = loop
        self._now: float = loop.time()
        self._waiters: list[asyncio.Future[tuple[float, int]]] = []
        self._executor_jobs: set[asyncio.Future[Any]] = set()
        self._processes: list[asyncio.SubprocessTransport] = []
        self._threads = anyio.to_thread.current_default_thread_limiter()
        self._real_select = loop._selector.select
        self._real_executor = loop.run_in_executor
        self._real_spawn = loop._make_subprocess_transport
        loop.time = lambda: self._now
        loop._selector.select = self._select
        loop.run_in_executor = self._run_in_executor
        loop._make_subprocess_transport = self._spawn

    async def idle(self) -> tuple[float, int]:
        waiter: asyncio.Future[tuple[float, int]] = self._loop.create_future()
        self._waiters.append(waiter)
        return await waiter

    def jump(self, seconds: float) -> None:
        # Rounding must never leave the clock a hair short of a timer.
        self._now = math.nextafter(self._now + seconds, math.inf)

    def release(self) -> None:
        loop = self._loop
        del loop._selector.select, loop.run_in_executor, loop._make_subprocess_transport
        # The loop's time may never go back, so it keeps its lead.
        lead = self._now - time.monotonic()
        loop.time = lambda: time.monotonic() + lead

    def _select(self, timeout: float | None = None) -> Any:
        events = self._real_select(0)
        if events or timeout == 0:
            return events
        next_timer = math.inf if timeout is None else timeout
        if next_timer < SLACK:
            self.jump(next_timer)
        elif self._waiters:
            waiter = self._waiters.pop(0)
            if not waiter.cancelled():
                waiter.set_result((next_timer, self._count_jobs()))
        else:
            start = time.monotonic()
            events = self._real_select(timeout)
            self.jump(min(time.monotonic() - start, next_timer))
        return events

    def _count_jobs(self) -> int:
        self._processes = [p for p in self._processes if p.get_returncode() is None]
        return len(self._executor_jobs) + len(self._processes) + self._threads.borrowed_tokens

    def _run_in_executor(self, *arguments: Any) -> Any:
        job = self._real_executor(*arguments)
        self._executor_jobs.add(job)
        job.add_done_callback(self._executor_jobs.discard)
        return job

    async def _spawn(self, *arguments: Any, **options: Any) -> Any:
        process = await self._real_spawn(*arguments, **options)
        self._processes.append(process)
        return process
