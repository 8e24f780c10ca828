"""Virtual time inside an event loop that is already running."""

import asyncio
import contextlib
import math
import time
from collections.abc import AsyncIterator
from typing import Protocol

import anyio
import anyio.lowlevel

from monogfx.errors import ArgumentError
from monogfx.tasks import virtual_clock
from monogfx.testing.asyncio_time import SLACK, AsyncioTime

# A thread or subprocess that outlasts this many real seconds is taken to run for good.
_PATIENCE = 10.0
_POLL = 0.002


class _Backend(Protocol):
    async def idle(self) -> tuple[float, int]:
        """Once every task waits: seconds to the next timer, and running threads and processes."""

    def jump(self, seconds: float) -> None: ...

    def release(self) -> None: ...


class Clock:
    """Time that stands still while code runs, and passes for real while the loop has to wait."""

    def __init__(self, backend: _Backend, *, instant: bool) -> None:
        self._instant = instant
        self._backend = backend
        self._lasting_jobs = 0

    async def settle(self) -> None:
        """Return once every task waits for input or a timer."""
        give_up = time.monotonic() + _PATIENCE
        while True:
            _, jobs = await self._backend.idle()
            if jobs <= self._lasting_jobs or time.monotonic() > give_up:
                self._lasting_jobs = jobs
                return
            await anyio.sleep(_POLL)

    async def advance(self, seconds: float) -> None:
        """Let time pass from timer to timer: at once, unless a thread or subprocess is running."""
        if not 0 <= seconds < math.inf:
            raise ArgumentError(f"cannot wait {seconds} seconds; give a number from 0 up")
        if not self._instant:
            await anyio.sleep(seconds)
            return await self.settle()
        end = anyio.current_time() + seconds
        while True:
            next_timer, jobs = await self._backend.idle()
            left = end - anyio.current_time()
            if jobs and left > SLACK:
                await anyio.sleep(min(_POLL, left))
            elif not jobs and next_timer <= left + SLACK:
                self._backend.jump(next_timer)
            else:
                self._backend.jump(max(left, 0))
                return await self.settle()


@contextlib.asynccontextmanager
async def virtual_time(*, instant: bool = True) -> AsyncIterator[Clock]:
    """Take over the running loop's clock. A nested block shares the outer one's.

    Unless `instant`, waits take their real time, for when somebody is watching.
    """
    if clock := virtual_clock.get():
        yield clock
        return
    backend: _Backend
    token = anyio.lowlevel.current_token().native_token
    if isinstance(token, asyncio.AbstractEventLoop):
        backend = AsyncioTime(token)
    else:
        from monogfx.testing.trio_time import TrioTime

        backend = TrioTime()
    clock = Clock(backend, instant=instant)
    virtual_clock.set(clock)
    try:
        yield clock
    finally:
        virtual_clock.set(None)
        backend.release()
