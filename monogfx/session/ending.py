"""Decides how long a shutdown waits for the program's own code to end."""

import math
from collections.abc import Callable

import anyio.to_thread

from monogfx.display.loop import Alarm, Loop

# Seconds that cancelled code gets to end, if a worker thread is still running.
GRACE = 1.0
# Further seconds that it gets if none is. It is then cleaning up, and probably not stuck.
_CLEAN_UP = 10.0
_POLL = 0.1


class Ending:
    """`wait` returns when it is time to close the session. Use it on the loop's thread only."""

    def __init__(self) -> None:
        self._loop = Loop()
        self._alarm = Alarm(self._loop)
        self._deadline = self._last_deadline = math.inf
        # Called when the first deadline is set.
        self.on_begin: Callable[[], object] = lambda: None

    def begin(self) -> None:
        """The program was told to end. This changes no deadline that is already set."""
        if self._deadline == math.inf:
            self.within(GRACE)

    def within(self, seconds: float) -> None:
        """Set the deadline, in place of any earlier one."""
        if self._deadline == math.inf:
            self.on_begin()
        self._deadline = self._loop.time() + seconds
        self._alarm.ring()

    def at_the_latest(self, seconds: float) -> None:
        """Set a deadline that nothing can put off."""
        self._last_deadline = min(self._last_deadline, self._loop.time() + seconds)
        self._alarm.ring()

    async def wait(self) -> None:
        """Sleep until it is time."""
        try:
            while (now := self._loop.time()) < self._last_deadline:
                wake = self._deadline
                if now >= self._deadline:
                    threads = anyio.to_thread.current_default_thread_limiter().borrowed_tokens
                    if threads or now >= self._deadline + _CLEAN_UP:
                        return
                    wake = now + _POLL
                await self._alarm.sleep(min(wake, self._last_deadline))
        finally:
            self._alarm.clear()
