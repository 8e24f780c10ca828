"""A thread for calls to hardware, which may block for a long time or for ever."""

import asyncio
import contextlib
import functools
import queue
import threading
from collections.abc import AsyncIterator, Callable
from typing import Any

import anyio
import anyio.to_thread

from monogfx.display.link import log
from monogfx.display.loop import Loop
from monogfx.errors import DeviceError
from monogfx.tasks import virtual_clock

# At shutdown, a call that takes longer than this many seconds counts as stuck.
PATIENCE = 3.0


class Job:
    """One call on a worker's thread.

    Waking the event loop costs CPU time, so the loop is not told when a job ends. It is told,
    by a call of `on_done`, only if `awaited` was set, or the function raised or returned true.
    """

    __slots__ = ("arguments", "awaited", "done", "error", "function", "on_done")

    def __init__(self, function: Callable[..., object], *arguments: Any) -> None:
        self.function, self.arguments = function, arguments
        self.on_done: Callable[[], object] | None = None
        self.awaited = self.done = False
        self.error: BaseException | None = None

    def raise_error(self) -> None:
        """Raise what the function raised, if anything."""
        if isinstance(self.error, asyncio.CancelledError):
            # Nothing cancels a thread. Passed on, this would end our caller without a word.
            raise DeviceError("a call to the hardware raised CancelledError") from self.error
        if self.error is not None:
            raise self.error


class Worker:
    """Runs jobs in order on one thread, which starts with the first job.

    It is a daemon thread, so a stuck job does not keep the process alive.
    """

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._jobs: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._thread: threading.Thread | None = None
        self._last: Job | None = None
        self._interruption: BaseException | None = None
        # Whether `finish` has given up on a job.
        self.stuck = False
        # A virtual clock must not jump ahead of a job, and learns of threads from this limiter.
        virtual = virtual_clock.get() is not None
        self._limiter = anyio.to_thread.current_default_thread_limiter() if virtual else None
        self._counted: set[Job] = set()

    def start(self, job: Job) -> Job:
        """Queue a job. It will run, whatever happens to the caller."""
        if self._thread is None:
            self._thread = threading.Thread(target=self._serve, name="monogfx bus", daemon=True)
            self._thread.start()
        if self._limiter is not None and self._limiter.available_tokens >= 1:
            self._limiter.acquire_on_behalf_of_nowait(job)
            self._counted.add(job)
            job.awaited = True
        self._last = job
        self._jobs.put(job)
        return job

    async def run(self, function: Callable[..., object], *arguments: Any) -> None:
        """Call `function` on the thread. A cancellation ends the wait, but not the call."""
        job = self.start(Job(function, *arguments))
        await self.wait(job)
        job.raise_error()

    async def wait(self, job: Job) -> None:
        """Return once the job is done."""
        event = self._loop.new_event()
        job.on_done, job.awaited = event.set, True
        if not job.done:
            await event.wait()

    async def finish(self) -> None:
        """Wait for all jobs, or for `PATIENCE`. A cancellation is held back until `stop`."""
        deadline = self._loop.time() + PATIENCE
        while (job := self._last) is not None and not (job.done or self.stuck):
            try:
                with anyio.CancelScope(shield=True, deadline=deadline):
                    await self.wait(job)
            except (asyncio.CancelledError, KeyboardInterrupt) as interruption:
                # These two pass through a shield.
                self._interruption = interruption
            if not job.done and self._loop.time() >= deadline:
                self.stuck = True
                log.warning("the hardware has not answered for %g s; closing without it", PATIENCE)

    def stop(self) -> None:
        """End the thread after its last job. Raises the cancellation that `finish` held back."""
        if self._thread is not None:
            self._jobs.put(None)
            if self._last is not None and self._last.done:
                self._thread.join()
        for job in list(self._counted):
            self._stop_counting(job)
        if self._interruption is not None:
            raise self._interruption

    def _serve(self) -> None:
        while (job := self._jobs.get()) is not None:
            try:
                urgent = job.function(*job.arguments)
            except BaseException as error:
                job.error, urgent = error, True
            # `wait` does these two in the opposite order, so one side always sees the other's.
            job.done = True
            if job.awaited or urgent:
                self._loop.call_soon(functools.partial(self._report, job))

    def _report(self, job: Job) -> None:
        self._stop_counting(job)
        if job.on_done is not None:
            job.on_done()

    def _stop_counting(self, job: Job) -> None:
        if self._limiter is not None and job in self._counted:
            self._counted.remove(job)
            self._limiter.release_on_behalf_of(job)


@contextlib.asynccontextmanager
async def opened(open_it: Callable[[], None], close_it: Callable[[], None]) -> AsyncIterator[None]:
    """Call `open_it` on a thread. If it succeeds, `close_it` follows, however the block ends."""
    worker, opening = Worker(Loop()), Job(open_it)

    def close_if_open() -> None:
        if opening.error is None:
            close_it()

    try:
        await worker.wait(worker.start(opening))
        opening.raise_error()
        yield
    finally:
        closing = worker.start(Job(close_if_open))
        await worker.finish()
        worker.stop()
        closing.raise_error()
