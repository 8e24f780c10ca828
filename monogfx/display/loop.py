"""The running event loop, and a cheap way for a task to sleep on it until it is needed."""

import asyncio
import math
from collections.abc import Callable
from functools import partial
from operator import methodcaller
from threading import get_ident

import anyio
import anyio.lowlevel

from monogfx.tasks import loop_caller


class Loop:
    """The event loop that is running when this is made. Any thread may use it."""

    def __init__(self) -> None:
        self.thread = get_ident()
        self.call_soon = loop_caller()
        token = anyio.lowlevel.current_token()
        native = token.native_token
        self.asyncio_loop = native if isinstance(native, asyncio.AbstractEventLoop) else None
        # anyio's own functions look for the running loop at every call, and need a task for it.
        self.time: Callable[[], float] = token.backend_class.current_time
        if self.asyncio_loop is not None:
            # A virtual clock may yet replace the loop's `time`.
            self.time = partial(methodcaller("time"), native)
        self.new_event = token.backend_class.create_event

    def call(self, callback: Callable[[], object]) -> None:
        """Call `callback` now if this is the loop's thread, or else have the loop call it soon."""
        if get_ident() == self.thread:
            callback()
        else:
            self.call_soon(callback)


class Alarm:
    """Lets one task sleep until a deadline, or until any thread calls `ring`.

    On asyncio it uses the loop's own timer and future. A cancel scope for each sleep would cost
    about as much as drawing a frame. The timer is kept for as long as the deadline is the same.
    """

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._future: asyncio.Future[None] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._deadline = math.inf
        self._scope: anyio.CancelScope | None = None

    def ring(self) -> None:
        """End the sleep, if there is one."""
        if get_ident() != self._loop.thread:
            self._loop.call_soon(self.ring)
        elif (future := self._future) is not None:
            self._future = None
            if not future.cancelled():
                future.set_result(None)
        elif self._scope is not None:
            self._scope.cancel()

    async def sleep(self, deadline: float) -> None:
        """Return at `deadline`, in the loop's time, or earlier."""
        native = self._loop.asyncio_loop
        if native is None:
            with anyio.CancelScope(deadline=deadline) as self._scope:
                await anyio.sleep_forever()
            return
        if deadline != self._deadline:
            self.clear()
            self._deadline = deadline
            if deadline < math.inf:
                self._timer = native.call_at(deadline, self._time_is_up)
        self._future = native.create_future()
        await self._future

    def clear(self) -> None:
        """Drop the timer. Call this after the last sleep."""
        if self._timer is not None:
            self._timer.cancel()
        self._timer, self._deadline = None, math.inf

    def _time_is_up(self) -> None:
        self.clear()
        self.ring()
