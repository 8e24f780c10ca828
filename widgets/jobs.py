"""The tasks and timers that a screen owns."""

import inspect
import math
from collections.abc import Awaitable, Callable

import anyio
from anyio.abc import TaskGroup

from monogfx.errors import ArgumentError, MonogfxError
from monogfx.widgets.host import Callback

Report = Callable[[Exception | SystemExit], None]


class Job:
    """A task or timer. It ends with its screen, or sooner through `cancel`."""

    def __init__(self, work: Callable[[Report], Awaitable[object]]) -> None:
        self._work = work
        self._cancelled = False
        self._scope: anyio.CancelScope | None = None

    def cancel(self) -> None:
        """Stop it for good."""
        self._cancelled = True
        self._stop()

    def _stop(self) -> None:
        if self._scope is not None:
            self._scope.cancel()


class Jobs:
    """Jobs added while the screen is closed run each time that it opens; others run once."""

    def __init__(self) -> None:
        self._standing: list[Job] = []
        self._running: dict[anyio.CancelScope, Job] = {}
        self._open: tuple[TaskGroup, Report] | None = None

    def add(self, job: Job) -> Job:
        if self._open is None:
            self._standing.append(job)
        else:
            self._launch(job, *self._open)
        return job

    def open(self, tasks: TaskGroup, report: Report) -> None:
        self._open = tasks, report
        self._standing = [job for job in self._standing if not job._cancelled]
        for job in self._standing:
            self._launch(job, tasks, report)

    def close(self) -> None:
        self._open = None
        for scope in self._running:
            scope.cancel()

    def _launch(self, job: Job, tasks: TaskGroup, report: Report) -> None:
        scope = job._scope = anyio.CancelScope()
        self._running[scope] = job

        async def run() -> None:
            try:
                with scope:
                    if not scope.cancel_called:
                        await job._work(report)
            except (Exception, SystemExit) as error:
                report(error)
            finally:
                del self._running[scope]

        tasks.start_soon(run)


async def invoke(callback: Callback, *arguments: object) -> object:
    """Call a plain or async callback to its end."""
    result = callback(*arguments)
    return await outcome(result) if inspect.isawaitable(result) else result


async def outcome(work: Awaitable[object]) -> object:
    """Await a user's code. Whatever goes wrong in it comes out as `Exception` or `SystemExit`."""
    try:
        return await work
    except BaseExceptionGroup as group:
        found: BaseException | None = group.subgroup(SystemExit)
        while isinstance(found, BaseExceptionGroup):
            found = found.exceptions[0]
        if found is None:
            raise
        raise found from None
    except anyio.get_cancelled_exc_class() as cancellation:
        if _is_being_cancelled(cancellation):
            raise
        # Left as it is, it would end the whole app without a word.
        raise MonogfxError("an awaited task was cancelled") from cancellation


def _is_being_cancelled(cancellation: BaseException) -> bool:
    """Only on asyncio can a task get the cancellation of another, by awaiting it."""
    import asyncio

    in_cancelled_scope = anyio.current_effective_deadline() == -math.inf
    if in_cancelled_scope or not isinstance(cancellation, asyncio.CancelledError):
        return True
    current = asyncio.current_task()
    return current is None or current.cancelling() > 0


def check_function(callback: object) -> None:
    """Refuse what cannot be called now, while the traceback still points at the mistake."""
    if not callable(callback):
        raise ArgumentError(f"a function is needed, not {callback!r:.60}; pass it without ()")


def check_interval(name: str, seconds: object) -> None:
    """Refuse what is no length of time."""
    if not (isinstance(seconds, int | float) and 0 < seconds < math.inf):
        raise ArgumentError(f"{name} is a number of seconds above 0, not {seconds!r:.60}")


def task(callback: Callback, *arguments: object) -> Job:
    """A job that calls once, at once."""
    check_function(callback)
    return Job(lambda report: invoke(callback, *arguments))


def delay(seconds: float, callback: Callback) -> Job:
    """A job that calls once, later."""
    if not (isinstance(seconds, int | float) and 0 <= seconds < math.inf):
        raise ArgumentError(f"a delay is a number of seconds from 0 up, not {seconds!r}")
    check_function(callback)

    async def work(report: Report) -> None:
        await anyio.sleep(seconds)
        await invoke(callback)

    return Job(work)


def ticker(seconds: float, callback: Callback) -> Job:
    """A job that calls at once and then on a steady beat, and outlives a call that fails."""
    check_interval("an interval", seconds)
    check_function(callback)

    async def work(report: Report) -> None:
        due = anyio.current_time()
        while True:
            try:
                await invoke(callback)
            except Exception as error:
                report(error)
            # Beats that a slow call overran are dropped, not made up for.
            due += seconds * (1 + max((anyio.current_time() - due) // seconds, 0))
            await anyio.sleep_until(due)

    return Job(work)
