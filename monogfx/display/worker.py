"""Crossing between the event loop and other threads."""

import asyncio
import contextlib
import queue
import threading
from collections.abc import AsyncIterator, Callable
from typing import Any, TypeVar

import anyio
import anyio.lowlevel
import anyio.to_thread

from monogfx.tasks import loop_caller

T = TypeVar("T")


class Loop:
    """The running event loop, for any thread."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()
        self._from_outside = loop_caller()
        # From its own thread, asyncio can be spared the system calls of a wake-up.
        token = anyio.lowlevel.current_token()
        self._from_inside = getattr(token.native_token, "call_soon", self._from_outside)
        # anyio's own functions find out which loop is running at every call.
        self.time = token.backend_class.current_time
        self.new_event = token.backend_class.create_event
        self.checkpoint = token.backend_class.checkpoint

    def is_current(self) -> bool:
        """Whether the caller is on the loop's thread."""
        return threading.get_ident() == self._thread

    def call_soon(self, callback: Callable[[], object]) -> None:
        """Have the loop call `callback`, without waiting for it."""
        (self._from_inside if self.is_current() else self._from_outside)(callback)


async def wait_through_cancellation(event: anyio.Event) -> None:
    """Wait until the event is set, and only then let a cancellation or Ctrl-C through."""
    try:
        await event.wait()
    except (anyio.get_cancelled_exc_class(), KeyboardInterrupt):
        while not event.is_set():
            # asyncio's own cancellation goes through a shield.
            interruptions = contextlib.suppress(asyncio.CancelledError, KeyboardInterrupt)
            with anyio.CancelScope(shield=True), interruptions:
                await event.wait()
        raise


class _Job:
    __slots__ = ("arguments", "done", "error", "function", "result")

    def __init__(
        self, function: Callable[..., Any], arguments: tuple[Any, ...], done: anyio.Event
    ) -> None:
        self.function, self.arguments, self.done = function, arguments, done
        self.result: Any = None
        self.error: BaseException | None = None


class Worker:
    """One thread, started by the first job. A hop costs a fraction of one to anyio's pool."""

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._jobs: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
        self._thread: threading.Thread | None = None
        self._limiter = anyio.to_thread.current_default_thread_limiter()

    async def run(self, function: Callable[..., T], *arguments: Any) -> T:
        """Call `function` on the thread. It has always ended by the time that this does."""
        if self._thread is None:
            self._thread = threading.Thread(target=self._serve, name="monogfx bus", daemon=True)
            self._thread.start()
        job = _Job(function, arguments, self._loop.new_event())
        # Virtual time knows by the limiter that a thread is at work. A full one says so already.
        counted = self._limiter.available_tokens >= 1
        if counted:
            self._limiter.acquire_on_behalf_of_nowait(job)
        try:
            self._jobs.put(job)
            await wait_through_cancellation(job.done)
        finally:
            if counted:
                self._limiter.release_on_behalf_of(job)
        if job.error is not None:
            raise job.error
        result: T = job.result
        return result

    def stop(self) -> None:
        """End the thread. It has no job by now, so this takes no time."""
        if self._thread is not None:
            self._jobs.put(None)
            self._thread.join()
            self._thread = None

    def _serve(self) -> None:
        while (job := self._jobs.get()) is not None:
            try:
                job.result = job.function(*job.arguments)
            except BaseException as error:
                job.error = error
            self._loop.call_soon(job.done.set)


@contextlib.asynccontextmanager
async def opened(open_it: Callable[[], None], close_it: Callable[[], None]) -> AsyncIterator[None]:
    """Call `open_it` on a thread. If that succeeds, `close_it` follows, however the block ends."""
    worker, is_open = Worker(Loop()), False

    def open_and_note() -> None:
        nonlocal is_open
        open_it()
        is_open = True

    try:
        await worker.run(open_and_note)
        yield
    finally:
        try:
            if is_open:
                await worker.run(close_it)
        finally:
            worker.stop()
