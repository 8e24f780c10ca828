"""Fills a menu from a function."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable, Sequence
from typing import TypeAlias

from monogfx.widgets.core.jobs import ScreenJob, task
from monogfx.widgets.core.node import OpenScreen
from monogfx.widgets.menus.entries import checked_source
from monogfx.widgets.menus.item import Item

Filler: TypeAlias = Callable[[], Iterable[Item] | Awaitable[Iterable[Item]]]


class Loader:
    """Runs a menu's function, one call at a time and only while the menu is open."""

    def __init__(self, fill: Filler, on_done: Callable[[Loader, Sequence[Item]], None]) -> None:
        self._fill = fill
        self._on_done = on_done
        self._job: ScreenJob | None = None
        self.busy = False
        self.error = ""
        self.phase = 0

    @property
    def started(self) -> bool:
        return self._job is not None

    def start(self, screen: OpenScreen) -> None:
        self.stop()
        self.busy, self.error = True, ""
        self._job = screen.jobs.add(task(self._load, screen))

    def stop(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job, self.busy = None, False

    async def _load(self, screen: OpenScreen) -> None:
        job, runner, error = self._job, screen.host.runner, ""
        try:
            source = checked_source(await runner.invoke(self._fill))
        except Exception as cause:
            runner.report(cause, self._fill, show=False)
            source = []
            error = str(getattr(cause, "strerror", None) or cause)[:500] or type(cause).__name__
        # A call that was overtaken may still come to its end, such as one in a thread.
        if job is self._job:
            self.busy, self.error = False, error
            self._on_done(self, source)
