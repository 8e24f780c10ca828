"""Calls the code that users give us. Nothing that goes wrong in it can end the app."""

from __future__ import annotations

import asyncio
import inspect
import math
import threading
import time
import types
from collections.abc import Awaitable, Callable, Generator
from typing import Any, Protocol, TypeVar

import anyio
from anyio.abc import TaskGroup

from monogfx.errors import MonogfxError
from monogfx.logs import get_logger
from monogfx.widgets.core.error_limit import RepeatLimit, kind_of, plain_function

T = TypeVar("T")

# Plain or async: a result that can be awaited is awaited.
Callback = Callable[..., object]
Failure = Exception | SystemExit

_BLOCKING_SECONDS = 0.5
_OUR_MODULES = ("monogfx.widgets", "monogfx.app")

log = get_logger()


class Listener(Protocol):
    """What the runner tells the app."""

    def note_error(self, error: Exception, /) -> None:
        """An error was reported. Tests collect these."""

    def show_error(self, error: Exception, /, *, as_alert: bool) -> None:
        """Show an error to the user, in an alert or else in a toast."""

    def exit_with(self, request: SystemExit, /) -> None:
        """A callback has called `sys.exit`."""

    def after_callback(self) -> None:
        """A user's callback has ended, and may have changed what live values read."""


class Runner:
    """Runs callbacks for one run of an app, on the thread that made it."""

    def __init__(self, tasks: TaskGroup, listener: Listener) -> None:
        # True while a frame is made. What a callback assigned then would never be painted.
        self.in_frame = False
        self._tasks = tasks
        self._listener = listener
        self._thread = threading.get_ident()
        self._limit = RepeatLimit()
        self._depth = 0
        # Blocked time that is already blamed on a callback, and so not on the one that called it.
        self._blamed = 0.0
        self._unfinished = 0
        self._all_done: anyio.Event | None = None

    def on_app_thread(self) -> bool:
        return threading.get_ident() == self._thread

    def check_thread(self, method: str) -> None:
        """Raise `MonogfxError` unless this is the app's thread."""
        if threading.get_ident() != self._thread:
            raise MonogfxError(
                f"{method} needs the app's thread; from this one, make the call through app.post"
            )

    def call(
        self,
        callback: Callback,
        /,
        *arguments: object,
        done: Callable[[], None] | None = None,
        may_repeat: bool = False,
    ) -> bool:
        """Run a callback, and show its error in an alert. True if it has ended already.

        Otherwise it goes on in a task of the app, and `done` is called at its end. With
        `may_repeat`, no key has asked for the call, so repeats of its error are limited.
        """
        if self.in_frame:
            self.spawn(self._finish, callback, self.invoke(callback, *arguments), done, may_repeat)
            return False
        self._depth += 1
        try:
            result = self.plain(callback, *arguments)
            if result is not None and inspect.isawaitable(result):
                work = self.outcome(callback, result)
                self.spawn(self._finish, callback, work, done, may_repeat)
                return False
        except (Exception, SystemExit) as error:
            self._fail(error, callback, may_repeat)
        finally:
            self._depth -= 1
            if not self._depth:
                self._listener.after_callback()
        return True

    def plain(self, function: Callable[..., T], /, *arguments: object) -> T:
        """Call a function and give its result. Its errors are the caller's to report."""
        start, blamed = time.monotonic(), self._blamed
        try:
            return function(*arguments)
        except asyncio.CancelledError as cancellation:
            raise _stray() from cancellation
        finally:
            if (seconds := time.monotonic() - start) > _BLOCKING_SECONDS:
                self._name_blocker(function, seconds - (self._blamed - blamed))

    async def invoke(self, callback: Callback, /, *arguments: object) -> object:
        """Run a plain or async callback to its end. Its errors are the caller's to report."""
        try:
            result = self.plain(callback, *arguments)
            return await self.outcome(callback, result) if inspect.isawaitable(result) else result
        finally:
            if not _is_ours(callback):
                self._listener.after_callback()

    def report(self, error: Failure, source: object, *, show: bool = True) -> None:
        """Log an error of a timer, a `draw` or other background work, and show it in a toast."""
        if isinstance(error, SystemExit):
            self._listener.exit_with(error)
        elif self._log(error, source, limited=True):
            self._listener.note_error(error)
            if show:
                self._listener.show_error(error, as_alert=False)

    def spawn(self, work: Callable[..., Awaitable[object]], /, *arguments: object) -> None:
        """Start a task of the app."""
        self._unfinished += 1
        self._tasks.start_soon(self._guard, work, arguments)

    async def cancel_all(self) -> None:
        """Cancel every task, and wait until they have ended."""
        self._tasks.cancel_scope.cancel()
        if self._unfinished:
            self._all_done = anyio.Event()
            await self._all_done.wait()

    async def _guard(self, work: Callable[..., Awaitable[object]], arguments: Any) -> None:
        try:
            await work(*arguments)
        except asyncio.CancelledError:
            # Somebody has cancelled this one task. Passed on, that would end all the others too.
            if anyio.current_effective_deadline() == -math.inf:
                raise
        finally:
            self._unfinished -= 1
            if not self._unfinished and self._all_done is not None:
                self._all_done.set()

    async def _finish(
        self,
        callback: Callback,
        work: Awaitable[object],
        done: Callable[[], None] | None,
        may_repeat: bool,
    ) -> None:
        try:
            await work
        except (Exception, SystemExit) as error:
            self._fail(error, callback, may_repeat)
        finally:
            if done is not None:
                done()
            self._listener.after_callback()

    async def outcome(self, callback: Callback, work: Awaitable[object]) -> object:
        """Await a user's code. Whatever goes wrong in it comes out as a `Failure`."""
        try:
            return await self._timed(callback, work)
        except BaseExceptionGroup as group:
            found: BaseException | None = group.subgroup(SystemExit)
            while isinstance(found, BaseExceptionGroup):
                found = found.exceptions[0]
            if found is None:
                raise
            raise found from None
        except asyncio.CancelledError as cancellation:
            if _is_being_cancelled():
                raise
            raise _stray() from cancellation

    @types.coroutine
    def _timed(self, callback: Callback, work: Awaitable[object]) -> Generator[Any, Any, object]:
        """`await work`, with a look at the clock round each of its steps."""
        steps = _awaited(work)
        resume: Callable[[Any], object] = steps.send
        message: object = None
        while True:
            start, blamed = time.monotonic(), self._blamed
            try:
                request = resume(message)
            except StopIteration as end:
                return end.value
            finally:
                if (seconds := time.monotonic() - start) > _BLOCKING_SECONDS:
                    # A lambda that returns a coroutine is less telling than the coroutine's name.
                    culprit = work if _name(callback).endswith("<lambda>") else callback
                    self._name_blocker(callback, seconds - (self._blamed - blamed), culprit)
            try:
                resume, message = steps.send, (yield request)
            except BaseException as error:
                resume, message = steps.throw, error

    def _name_blocker(self, source: object, seconds: float, culprit: object = None) -> None:
        if seconds <= _BLOCKING_SECONDS or _is_ours(source):
            return
        self._blamed += seconds
        if self._limit.admit(source, "blocks", time.monotonic()) is not None:
            log.warning(
                "%s blocked the app for %.1f s; make it async, "
                "and run the slow part with `await anyio.to_thread.run_sync(...)`",
                _name(culprit or source) + _place(source),
                seconds,
            )

    def _fail(self, error: Failure, callback: Callback, may_repeat: bool) -> None:
        if isinstance(error, SystemExit):
            return self._listener.exit_with(error)
        self._listener.note_error(error)
        if self._log(error, callback, limited=may_repeat):
            self._listener.show_error(error, as_alert=True)
        return None

    def _log(self, error: Exception, source: object, *, limited: bool) -> bool:
        left_out = self._limit.admit(source, kind_of(error), anyio.current_time()) if limited else 0
        if left_out is not None:
            repeats = f" (and {left_out} times since it was last logged)" if left_out else ""
            log.error("%s failed%s", _name(source), repeats, exc_info=error)
        return left_out is not None


async def _awaited(work: Awaitable[object]) -> object:
    return await work


def _stray() -> MonogfxError:
    return MonogfxError("an awaited task was cancelled")


def _is_being_cancelled() -> bool:
    """On asyncio, a task can also get the cancellation of another task, by awaiting it."""
    if anyio.current_effective_deadline() == -math.inf:
        return True
    current = asyncio.current_task()
    return current is None or current.cancelling() > 0


def _is_ours(source: object) -> bool:
    return str(getattr(plain_function(source), "__module__", "")).startswith(_OUR_MODULES)


def _name(source: object) -> str:
    function = plain_function(source)
    return str(getattr(function, "__qualname__", type(function).__qualname__))


def _place(source: object) -> str:
    code = getattr(plain_function(source), "__code__", None)
    return f" ({code.co_filename}:{code.co_firstlineno})" if code else ""
