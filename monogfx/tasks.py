"""Small additions to anyio: a task group that raises plain errors, and calls from threads."""

import contextlib
import os
import threading
from collections.abc import AsyncIterator, Callable
from typing import Any

import anyio
import anyio.lowlevel
from anyio.abc import TaskGroup

# The virtual clock that has taken over the running event loop, if any.
virtual_clock: anyio.lowlevel.RunVar[Any] = anyio.lowlevel.RunVar("monogfx.clock", None)


@contextlib.asynccontextmanager
async def background() -> AsyncIterator[TaskGroup]:
    """A task group whose tasks end with the block. A lone exception comes out as itself."""
    try:
        async with anyio.create_task_group() as tasks:
            yield tasks
            tasks.cancel_scope.cancel()
    except BaseExceptionGroup as group:
        if len(group.exceptions) > 1:
            raise
        error = group.exceptions[0]
    else:
        return
    # Raised outside the handler, so that the group does not show up as its context.
    raise error


def loop_caller() -> Callable[[Callable[[], object]], None]:
    """A function that any thread can use to have this event loop make a call, without waiting."""
    token: Any = anyio.lowlevel.current_token().native_token
    schedule = getattr(token, "call_soon_threadsafe", None) or token.run_sync_soon

    def call_soon(function: Callable[[], object]) -> None:
        # Both back ends raise RuntimeError once the loop has ended, when nobody is left to tell.
        with contextlib.suppress(RuntimeError):
            schedule(function)

    return call_soon


def can_take_signals() -> bool:
    """Event loops receive signals on the main thread only, and not on Windows."""
    return os.name == "posix" and threading.current_thread() is threading.main_thread()
