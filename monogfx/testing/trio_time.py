"""The clock of a running trio loop, taken over."""

import math
import time
from collections.abc import Iterator
from typing import Any

import trio
import trio.testing


def _replace_clock(clock: trio.abc.Clock) -> None:
    # Trio takes a clock only when it starts, and by then a test is already running.
    core: Any = trio._core
    core._run.GLOBAL_RUN_CONTEXT.runner.clock = clock


def _tasks_under(task: trio.lowlevel.Task) -> Iterator[trio.lowlevel.Task]:
    yield task
    for nursery in task.child_nurseries:
        for child in nursery.child_tasks:
            yield from _tasks_under(child)


def _count_jobs() -> int:
    root = trio.lowlevel.current_root_task()
    assert root is not None
    waiting = sum(
        any(frame.f_code is trio.Process.wait.__code__ for frame, _ in task.iter_await_frames())
        for task in _tasks_under(root)
    )
    return waiting + trio.to_thread.current_default_thread_limiter().borrowed_tokens


class _IdleClock(trio.abc.Clock, trio.abc.Instrument):
    """Counts only the time that the loop spends waiting, until it is set free."""

    def __init__(self) -> None:
        self._now = trio.current_time()
        self._mark = 0.0
        self._free = False

    def start_clock(self) -> None:
        pass

    def current_time(self) -> float:
        return self._now + (time.monotonic() - self._mark if self._free else 0)

    def deadline_to_sleep_time(self, deadline: float) -> float:
        return deadline - self.current_time()

    def before_io_wait(self, timeout: float) -> None:
        self._mark = time.monotonic()

    def after_io_wait(self, timeout: float) -> None:
        if timeout > 0:
            self.jump(min(time.monotonic() - self._mark, timeout))

    def jump(self, seconds: float) -> None:
        self._now = math.nextafter(self._now + seconds, math.inf)

    def set_free(self) -> None:
        self._mark = time.monotonic()
        self._free = True


class TrioTime:
    """Uses the test's own `MockClock` where there is one."""

    def __init__(self) -> None:
        self._clock: trio.testing.MockClock | _IdleClock
        clock = trio.lowlevel.current_clock()
        if isinstance(clock, trio.testing.MockClock):
            self._clock = clock
        else:
            self._clock = _IdleClock()
            _replace_clock(self._clock)
            trio.lowlevel.add_instrument(self._clock)

    async def idle(self) -> tuple[float, int]:
        await trio.testing.wait_all_tasks_blocked()
        next_timer = trio.lowlevel.current_statistics().seconds_to_next_deadline
        return max(next_timer, 0), _count_jobs()

    def jump(self, seconds: float) -> None:
        self._clock.jump(seconds)

    def release(self) -> None:
        if isinstance(self._clock, _IdleClock):
            trio.lowlevel.remove_instrument(self._clock)
            self._clock.set_free()
