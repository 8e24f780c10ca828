"""One app's state, and its runs from start to shutdown."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import AsyncIterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import anyio
import anyio.lowlevel

from monogfx.app.mailbox import Mailbox
from monogfx.app.routing import Routing
from monogfx.app.settings import Settings
from monogfx.app.stage import NOTICE_SECONDS, Preferences, Stage
from monogfx.errors import MonogfxError
from monogfx.logs import get_logger
from monogfx.tasks import background
from monogfx.widgets.core.node import Node

if TYPE_CHECKING:
    from monogfx.files import PathLike
    from monogfx.keys import KeyEvent
    from monogfx.session.session import Session
    from monogfx.session.signals import Stop
    from monogfx.widgets.core.bindings import Bindings
    from monogfx.widgets.core.runner import Callback
    from monogfx.widgets.core.widget import Screen, Widget

log = get_logger()

# Where an `App` keeps its `Lifetime`. No subclass would choose this name.
LIFETIME = "__lifetime__"
# How long the end of an app waits for cancelled tasks to clean up, and then for `on_stop`.
_CLEAN_UP_SECONDS = 1.0
_ON_STOP_SECONDS = 10.0


class Run(NamedTuple):
    """What exists only while an app runs."""

    stage: Stage
    keys: Routing
    settings: Settings | None
    ended: anyio.Event


@dataclass
class Lifetime:
    """All that an `App` holds. The commands and the test driver run an app through `open`."""

    home: Screen[Any]
    preferences: Preferences
    keys: Bindings
    settings_path: PathLike | None
    restore: Sequence[Widget]
    on_start: Callback | None
    on_stop: Callback | None
    run: Run | None = None
    posted: Mailbox = field(default_factory=Mailbox)
    # What a callback's `sys.exit` raised, to be raised again once the display is shut down.
    exit_request: SystemExit | None = None
    _serving: bool = False
    _has_served: bool = False
    _exit_asked: bool = False

    @staticmethod
    def of(app: object) -> Lifetime:
        """The state of an `App`."""
        return app.__dict__[LIFETIME]  # type: ignore[no-any-return]

    @property
    def any_run(self) -> Run:
        """The run, for any thread."""
        if (run := self.run) is None:
            raise MonogfxError("the app is not running; do this from on_start or another callback")
        return run

    @property
    def running(self) -> Run:
        """The run, for the app's own thread."""
        run = self.any_run
        run.stage.runner.check_thread("this method of App")
        return run

    def exit(self) -> None:
        """End the run. Safe from any thread, and before the app is up."""
        self._exit_asked = True
        if run := self.run:
            run.stage.call_soon(run.ended.set)

    def _exit_with(self, request: SystemExit) -> None:
        self.exit_request = request
        self.exit()

    def _take_key(self, event: KeyEvent) -> None:
        """An input may emit from its library's thread, or from a bare callback of the loop."""
        if (run := self.run) is None:
            return
        if run.stage.runner.on_app_thread() and _in_a_task():
            run.keys.press(event)
        else:
            self.posted.put(functools.partial(run.keys.press, event))

    @contextlib.asynccontextmanager
    async def open(self, session: Session, stop: Stop | None) -> AsyncIterator[Run]:
        """Open the session's display, and run the app on it for the length of the block."""
        if self._serving:
            raise MonogfxError("this app is already running; make one App for each display")
        if self._has_served:
            # That was meant for the last run.
            self._exit_asked = False
        self._serving = self._has_served = True
        try:
            # The settings come first, so that a refusal leaves the hardware untouched.
            settings = await self.load_settings()
            async with session.running(stop), self.attach(session, settings, last=True) as run:
                yield run
        finally:
            self._serving = False
        if self.exit_request is not None:
            raise self.exit_request

    async def load_settings(self) -> Settings | None:
        if self.settings_path is None:
            return None
        settings = Settings(self.settings_path)
        await settings.load(*map(Node.of, (self.home, *self.restore)))
        return settings

    @contextlib.asynccontextmanager
    async def attach(
        self, session: Session, settings: Settings | None, *, last: bool = False
    ) -> AsyncIterator[Run]:
        """Put the app on an open display, and take it off again. If `last`, the display closes."""
        display, self.exit_request = session.display, None
        async with contextlib.AsyncExitStack() as stack:
            if settings is not None:
                stack.callback(settings.release_rows)
                stack.push_async_callback(settings.finish)
            # A task that ends late may still use the app as it cleans up.
            stack.callback(self._forget_run)
            tasks = await stack.enter_async_context(background())
            stage = Stage(
                display,
                tasks,
                self.preferences,
                settings,
                app_binds=self.keys.has,
                on_error=session.on_error,
                on_exit=self._exit_with,
            )
            run = self.run = Run(stage, Routing(stage, self.keys), settings, anyio.Event())
            if self._exit_asked:
                run.ended.set()
            for widget in (self.home, *self.restore):
                stage.restore(widget)
            stage.push(self.home)
            session.draw_copy = stage.painter.draw_copy
            display.attach(stage.painter.paint)
            stack.callback(display.attach, None)
            stack.callback(display.watch(stage.display_changed))
            stack.push_async_callback(self._stop, run, session, last)
            keys = stack.enter_context(
                session.keys_to(self._take_key, on_quit=self.exit, wants=run.keys)
            )
            stage.on_open = lambda screen: run.keys.warn_of_dead_keys(keys.can_send)
            stage.on_open(stage.top)
            self._start(run)
            yield run

    def _start(self, run: Run) -> None:
        stage, runner = run.stage, run.stage.runner

        def tell(notice: str) -> None:
            stage.toast(stage.language.word(notice), seconds=NOTICE_SECONDS)

        runner.spawn(stage.idle.run)
        if run.settings is not None:
            runner.spawn(run.settings.keep, tell)
        if self.on_start is not None:
            runner.call(self.on_start)
        runner.spawn(self.posted.deliver, functools.partial(runner.call, may_repeat=True))

    async def _stop(self, run: Run, session: Session, last: bool) -> None:
        """End the tasks, call `on_stop`, and send what they have assigned."""
        stage, runner = run.stage, run.stage.runner
        if last:
            session.close_within(_CLEAN_UP_SECONDS + (_ON_STOP_SECONDS + 2 if self.on_stop else 1))
        # Without last words, the picture that is kept or saved is the one that the user saw.
        stage.keeps_dialogs = self.on_stop is None
        with anyio.CancelScope(shield=True):
            stage.hide_top()
            with anyio.move_on_after(_CLEAN_UP_SECONDS) as clean_up:
                await runner.cancel_all()
            if run.settings is not None:
                await run.settings.finish()
            if self.on_stop is not None:
                stage.idle.wake()
                await self._call_on_stop(run, self.on_stop)
            if last:
                session.close_within()
            with anyio.move_on_after(_CLEAN_UP_SECONDS):
                await session.display.flush()
            if last and clean_up.cancelled_caught:
                # A task is stuck, and nothing that it assigns from now on is drawn.
                session.close_within(0)

    async def _call_on_stop(self, run: Run, on_stop: Callback) -> None:
        runner = run.stage.runner
        with anyio.move_on_after(_ON_STOP_SECONDS) as limit:
            try:
                await runner.invoke(on_stop)
            except (Exception, SystemExit) as error:
                runner.report(error, on_stop, show=False)
        if limit.cancelled_caught:
            log.warning("on_stop was cancelled after %g s; make it quicker", _ON_STOP_SECONDS)

    def _forget_run(self) -> None:
        run, self.run = self.run, None
        if run is not None and run.stage.screens:
            run.stage.end()


def _in_a_task() -> bool:
    try:
        anyio.lowlevel.current_token()
    except RuntimeError:
        return False
    return True
