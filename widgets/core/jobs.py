"""The tasks and timers that a screen owns."""

from __future__ import annotations

import math
from collections.abc import Awaitable, Callable

import anyio

from monogfx.errors import ArgumentError
from monogfx.widgets.core.runner import Callback, Runner
from monogfx.widgets.style.attributes import check_function, check_interval


class Job:
    """A task or timer. It ends with its screen, or sooner through `cancel`."""

    def cancel(self) -> None:
        """Stop it for good. Raises `MonogfxError` on another thread than the app's."""
        raise NotImplementedError


class ScreenJob(Job):
    """`work` runs `callback`. `timing` tells a task, a delay and a steady timer apart."""

    def __init__(
        self, work: Callable[[Runner], Awaitable[object]], callback: Callback, timing: object
    ) -> None:
        self.work = work
        self.callback = callback
        self.timing = timing
        self.repeats = False
        self.cancelled = False
        # While it runs: who runs it, and what stops it.
        self.current: tuple[Runner, anyio.CancelScope] | None = None

    @property
    def is_running(self) -> bool:
        return self.current is not None and not self.current[1].cancel_called

    def cancel(self) -> None:
        if self.current is not None:
            runner, scope = self.current
            runner.check_thread("Job.cancel")
            scope.cancel()
        self.cancelled = True

    def does_the_same(self, other: ScreenJob) -> bool:
        return self.timing == other.timing and _identity(self.callback) == _identity(other.callback)


def _identity(callback: Callback) -> object:
    """Equal also for two lambdas that one line has made from the same objects."""
    if hasattr(callback, "__self__") or not hasattr(callback, "__closure__"):
        return callback
    held = [*(callback.__defaults__ or ()), *(callback.__kwdefaults__ or {}).values()]
    for cell in callback.__closure__ or ():
        try:
            held.append(cell.cell_contents)
        except ValueError:
            held.append(cell)  # a variable that has no value yet
    return callback.__code__, [id(thing) for thing in held]


class Jobs:
    """A job that is added while the screen is open runs until it closes.

    One added before the first opening runs at every opening. One added later, while the screen is
    closed, replaces any like it; unless it repeats, it runs at the next opening only.
    """

    def __init__(self) -> None:
        # Each job, and whether it stays for later openings.
        self._waiting: dict[ScreenJob, bool] = {}
        self._scopes: dict[anyio.CancelScope, ScreenJob] = {}
        self._runner: Runner | None = None
        self._has_opened = False

    def add(self, job: ScreenJob, *, replace: bool = False) -> ScreenJob:
        """With `replace`, a running job like it is cancelled."""
        if (runner := self._runner) is not None:
            runner.check_thread("starting a task or timer")
            for scope, old in self._scopes.items() if replace else ():
                if old.does_the_same(job):
                    scope.cancel()
            self._launch(job, runner)
            return job
        stays = job.repeats or not self._has_opened
        if self._has_opened:
            for old in [old for old in self._waiting if old.cancelled or old.does_the_same(job)]:
                stays |= self._waiting.pop(old) and not old.cancelled
        self._waiting[job] = stays
        return job

    def open(self, runner: Runner) -> None:
        self._runner, self._has_opened = runner, True
        due = {job: stays for job, stays in self._waiting.items() if not job.cancelled}
        self._waiting = {job: stays for job, stays in due.items() if stays}
        for job in due:
            self._launch(job, runner)

    def close(self) -> None:
        self._runner = None
        for scope in self._scopes:
            scope.cancel()

    def _launch(self, job: ScreenJob, runner: Runner) -> None:
        scope = anyio.CancelScope()
        current = job.current = runner, scope
        self._scopes[scope] = job

        async def run() -> None:
            try:
                with scope:
                    if not scope.cancel_called:
                        await job.work(runner)
            except (Exception, SystemExit) as error:
                runner.report(error, job.callback)
            finally:
                del self._scopes[scope]
                if job.current is current:
                    job.current = None

        runner.spawn(run)


def task(callback: Callback, *arguments: object) -> ScreenJob:
    """A job that calls once, at once."""
    check_function("a task", callback)
    timing = "task", [id(argument) for argument in arguments]
    return ScreenJob(lambda runner: runner.invoke(callback, *arguments), callback, timing)


def delay(seconds: float, callback: Callback) -> ScreenJob:
    """A job that calls once, later."""
    if not (isinstance(seconds, int | float) and 0 <= seconds < math.inf):
        raise ArgumentError(f"a delay is a number of seconds from 0 up, not {seconds!r}")
    check_function("a timer", callback)

    async def work(runner: Runner) -> None:
        await anyio.sleep(seconds)
        await runner.invoke(callback)

    return ScreenJob(work, callback, ("after", seconds))


def ticker(seconds: float, callback: Callback) -> ScreenJob:
    """A job that calls at once and then on a steady beat, and outlives a call that fails."""
    check_interval("an interval", seconds)
    check_function("a timer", callback)

    async def work(runner: Runner) -> None:
        due = anyio.current_time()
        while True:
            try:
                await runner.invoke(callback)
            except Exception as error:
                runner.report(error, callback)
            # Beats that a slow call overran are dropped, not made up for.
            due += seconds * (1 + max((anyio.current_time() - due) // seconds, 0))
            await anyio.sleep_until(due)

    job = ScreenJob(work, callback, ("every", seconds))
    job.repeats = True
    return job
