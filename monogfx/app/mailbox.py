"""Calls that any thread leaves for the app to make."""

from collections import deque
from collections.abc import Callable

import anyio

from monogfx.tasks import loop_caller

Call = Callable[[], object]


class Mailbox:
    """Keeps calls in order, also while nothing delivers them."""

    def __init__(self) -> None:
        self._calls: deque[Call] = deque()
        self._ring: Callable[[], None] | None = None

    def put(self, call: Call) -> None:
        """Safe from any thread."""
        self._calls.append(call)
        if ring := self._ring:
            ring()

    async def deliver(self, make: Callable[[Call], None]) -> None:
        """Hand each call to `make`, until cancelled.

        It takes a task: in a bare callback of asyncio's loop, anyio has no clock and no timers.
        """
        call_soon, arrived = loop_caller(), anyio.Event()
        self._ring = lambda: call_soon(lambda: arrived.set())
        try:
            while True:
                # A call that posts another must not keep the loop to itself.
                for _ in range(len(self._calls)):
                    make(self._calls.popleft())
                await arrived.wait()
                arrived = anyio.Event()
        finally:
            self._ring = None
