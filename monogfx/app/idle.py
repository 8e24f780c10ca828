"""What happens when nobody presses a key: go home, dim, sleep."""

import math
from collections.abc import Callable
from typing import NamedTuple

import anyio

from monogfx.display import Display
from monogfx.errors import ArgumentError
from monogfx.widgets.jobs import check_interval


class IdlePolicy(NamedTuple):
    """Seconds since the last key for each step, or None to leave it out."""

    home_after: float | None
    dim_after: float | None
    sleep_after: float | None
    dim_level: float

    def check(self) -> None:
        for name, seconds in zip(self._fields[:3], self, strict=False):
            if seconds is not None:
                check_interval(name, seconds)
        if not (isinstance(self.dim_level, int | float) and 0 <= self.dim_level <= 1):
            raise ArgumentError(f"dim_level is from 0 to 1, not {self.dim_level!r}")


class Idle:
    """Takes the steps as they fall due, with no wake-up in between."""

    def __init__(self, policy: IdlePolicy, display: Display, go_home: Callable[[], None]) -> None:
        self._display = display

        def leave() -> None:
            go_home()
            if self._dimmed:
                # Cancelling an edit of the backlight has lit it again.
                self._dim(policy.dim_level)

        steps = [
            (policy.home_after, leave),
            (policy.dim_after, lambda: self._dim(policy.dim_level)),
            (policy.sleep_after, lambda: setattr(display, "asleep", True)),
        ]
        due = [(seconds, step) for seconds, step in steps if seconds is not None]
        self._steps = sorted(due, key=lambda pair: pair[0])
        self._taken = 0
        self._last_key = anyio.current_time()
        self._roused = anyio.Event()
        # The backlight's level before it was dimmed, and the level that it was dimmed to.
        self._dimmed: tuple[float, float] | None = None

    def wake(self) -> bool:
        """Start the count anew. True if the display was dim or asleep."""
        display = self._display
        dozing = display.asleep or self._dimmed is not None
        if dozing:
            display.asleep = False
            # A level that the program has set meanwhile stands.
            if self._dimmed and display.backlight == self._dimmed[1]:
                display.backlight = self._dimmed[0]
            self._dimmed = None
        if self._steps:
            self._last_key = anyio.current_time()
            if self._taken:
                self._taken = 0
                self._roused.set()
        return dozing

    async def run(self) -> None:
        while True:
            more = self._taken < len(self._steps)
            last_key = self._last_key
            due = last_key + self._steps[self._taken][0] if more else math.inf
            with anyio.CancelScope(deadline=due):
                await self._roused.wait()
            if self._roused.is_set():
                self._roused = anyio.Event()
            elif last_key == self._last_key:
                self._taken += 1
                self._steps[self._taken - 1][1]()

    def _dim(self, level: float) -> None:
        display = self._display
        if display.has_backlight and level < display.backlight:
            self._dimmed = display.backlight, level
            display.backlight = level
