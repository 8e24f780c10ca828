"""A sleep that ends at a deadline or on request, and is cheap to repeat."""

import math

import anyio

from monogfx.display.worker import Loop


class Alarm:
    """For one sleeper, while `keep_time` runs in another task.

    Frame after frame the deadline stays the same: the next round of self-repair. A timer of its
    own for each sleep would cost more than the frame.
    """

    def __init__(self, loop: Loop) -> None:
        self._loop = loop
        self._rung = loop.new_event()
        self._deadline = math.inf
        self._timer = anyio.CancelScope()

    def ring(self) -> None:
        """End the sleep, if there is one."""
        self._rung.set()

    async def sleep(self, deadline: float) -> None:
        """Return at `deadline`, or earlier."""
        if deadline != self._deadline:
            self._deadline = self._timer.deadline = deadline
        self._rung = self._loop.new_event()
        await self._rung.wait()

    async def keep_time(self) -> None:
        """Ring at each deadline, until cancelled."""
        while True:
            with self._timer:
                await anyio.sleep_forever()
            self._deadline, self._timer = math.inf, anyio.CancelScope()
            self.ring()
