"""Runs one widget's callbacks one after another, so that a slow one cannot be overtaken."""

from collections import deque
from collections.abc import Callable
from typing import NamedTuple

from monogfx.widgets.core.runner import Callback, Runner


class _Call(NamedTuple):
    runner: Runner
    callback: Callback
    arguments: tuple[object, ...]
    coalesce: bool


class CallQueue:
    """`on_busy` is called when `busy` may have changed, so that the widget can show it."""

    def __init__(self, on_busy: Callable[[], None] = lambda: None) -> None:
        self.on_busy = on_busy
        # The first is the one that is running.
        self._calls: deque[_Call] = deque()
        self._waited_for = 0

    @property
    def busy(self) -> bool:
        """Whether a call has yet to end. Those with `coalesce` do not count."""
        return self._waited_for > 0

    def add(
        self, runner: Runner, callback: Callback, *arguments: object, coalesce: bool = False
    ) -> None:
        """Call now, or after the earlier calls. With `coalesce`, replace a waiting call like it."""
        calls = self._calls
        if coalesce and len(calls) > 1 and calls[-1].coalesce:
            calls.pop()
        calls.append(_Call(runner, callback, arguments, coalesce))
        self._waited_for += not coalesce
        if len(calls) == 1:
            self._run()
        if self.busy:
            self.on_busy()

    def _run(self) -> None:
        while self._calls:
            runner, callback, arguments, _ = self._calls[0]
            if not runner.call(callback, *arguments, done=self._resume):
                return
            self._drop_first()

    def _resume(self) -> None:
        self._drop_first()
        self._run()
        self.on_busy()

    def _drop_first(self) -> None:
        self._waited_for -= not self._calls.popleft().coalesce
