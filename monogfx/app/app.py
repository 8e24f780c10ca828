"""A program's user interface, from start to shutdown."""

from __future__ import annotations

import contextlib
import functools
import os
import threading
from collections.abc import AsyncIterator, Callable, Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar, Unpack, overload

import anyio
import anyio.lowlevel

from monogfx.app.dialogs import Dialogs
from monogfx.app.idle import Idle, IdlePolicy
from monogfx.app.mailbox import Mailbox
from monogfx.app.settings import Settings
from monogfx.app.stage import TOAST_SECONDS, Stage
from monogfx.config.options import choose
from monogfx.errors import ArgumentError, MonogfxError
from monogfx.keys import KeyEvent, Stroke, parse_stroke
from monogfx.session.session import Session
from monogfx.session.signals import Stop
from monogfx.tasks import background, loop_caller
from monogfx.widgets.jobs import check_function
from monogfx.widgets.screen import Screen
from monogfx.widgets.theme import Density, Theme
from monogfx.widgets.widget import Widget

if TYPE_CHECKING:
    from monogfx.config.options import Device, DisplayOptions
    from monogfx.display import Display
    from monogfx.files import PathLike
    from monogfx.graphics import Canvas
    from monogfx.widgets.host import Callback
    from monogfx.widgets.jobs import Job

T = TypeVar("T")


class _Run(NamedTuple):
    stage: Stage
    idle: Idle
    ended: anyio.Event
    call_soon: Callable[[Callable[[], object]], None]
    thread: int


class App(Dialogs):
    """Shows `root`, a menu, screen or any other widget, as the home screen.

    `settings` is the file for rows with a `save_as`. Those under `root`, and under the menus
    or screens in `restore`, have their values when `on_start` is called.
    After so many seconds without a key, `home_after` returns to the home screen, `dim_after` takes
    the backlight down to `dim_level`, and `sleep_after` puts the panel to sleep.
    """

    def __init__(
        self,
        root: Widget,
        *,
        theme: Theme | Density | None = None,
        settings: PathLike | None = None,
        restore: Iterable[Widget] = (),
        on_start: Callback | None = None,
        home_after: float | None = None,
        dim_after: float | None = None,
        dim_level: float = 0.1,
        sleep_after: float | None = None,
    ) -> None:
        if not isinstance(root, Widget):
            raise ArgumentError(f"an app shows a widget, such as a Menu, not {root!r:.60}")
        if not isinstance(settings, str | os.PathLike | None):
            raise ArgumentError(f"settings is the path of a file, not {settings!r:.60}")
        self._restore = [restore] if isinstance(restore, Widget) else list(restore)
        if not all(isinstance(widget, Widget) for widget in self._restore):
            raise ArgumentError(f"restore is a list of menus or screens, not {restore!r:.60}")
        if on_start is not None:
            check_function(on_start)
        self._home: Screen[Any] = root if isinstance(root, Screen) else Screen(root)
        if theme is not None and not isinstance(theme, Theme):
            Theme(theme)  # a wrong name is refused before any hardware is touched
        self._theme = theme
        self._settings_path = settings
        self._on_start = on_start
        self._policy = IdlePolicy(home_after, dim_after, sleep_after, dim_level)
        self._policy.check()
        self._run: _Run | None = None
        self._posted = Mailbox()
        self._exit: SystemExit | None = None
        self._waking = False
        self._serving = self._has_served = self._exit_asked = False

    def run(self, device: Device | None = None, **options: Unpack[DisplayOptions]) -> None:
        """Run until `exit`, `q` in the terminal, SIGINT or SIGTERM. Options as `open_display`."""
        anyio.run(self._serve, device, options, Stop(owns_process=True))

    async def serve(self, device: Device | None = None, **options: Unpack[DisplayOptions]) -> None:
        """`run` inside your own asyncio or trio loop. Cancelling it shuts the display down."""
        await self._serve(device, options, Stop())

    def exit(self) -> None:
        """End `run` or `serve`. Safe from any thread, and before the app is up."""
        self._exit_asked = True
        if run := self._run:
            run.call_soon(run.ended.set)

    @property
    def display(self) -> Display:
        """The display, while the app runs: for its contrast, backlight, rotation and state."""
        return self._any_run.stage.display

    def push(self, screen: Widget) -> None:
        """Open a screen, menu or any other widget on top, and go on."""
        self._stage.push(screen)

    @overload
    async def show(self, screen: Screen[T]) -> T | None: ...
    @overload
    async def show(self, screen: Widget) -> Any: ...
    async def show(self, screen: Widget) -> Any:
        """Open a screen and wait until it closes, for what it passed to `dismiss`."""
        return await self._stage.show(screen if isinstance(screen, Screen) else Screen(screen))

    def back(self) -> None:
        """Close the top screen."""
        self._stage.screens[-1].dismiss()

    def home(self) -> None:
        """Close every screen but the first."""
        self._stage.go_home()

    def toast(self, text: str, *, seconds: float = TOAST_SECONDS) -> None:
        """Show a short message that takes no keys and goes away by itself."""
        self._stage.toast(text, seconds=seconds)

    def start(self, function: Callback, *arguments: object) -> Job:
        """Run an async function until it returns or the app ends."""
        return self._home.start(function, *arguments)

    def every(self, seconds: float, callback: Callback) -> Job:
        """Call when the app starts, and then at this interval."""
        return self._home.every(seconds, callback)

    def post(self, callback: Callback, *arguments: object) -> None:
        """From any thread: have the app make this call, in order. It waits for the app to start."""
        check_function(callback)
        self._posted.put(functools.partial(callback, *arguments))

    def press(self, key: str | KeyEvent) -> None:
        """Act on a key, such as `"down"` or `"hold:ok"`, as if an input had sent it."""
        event = key if isinstance(key, KeyEvent) else KeyEvent(*parse_stroke(key))
        run = self._running
        woke = run.idle.wake()
        # The key that wakes the display does nothing else, however long it stays down.
        self._waking = woke or (self._waking and event.stroke is Stroke.REPEAT)
        if not self._waking:
            run.stage.press(event)

    def wake(self) -> None:
        """Light and wake the display, and start the idle count anew, as for an alarm."""
        self._running.idle.wake()

    @property
    def _any_run(self) -> _Run:
        if self._run is None:
            raise MonogfxError("the app is not running; do this from on_start or another callback")
        return self._run

    @property
    def _running(self) -> _Run:
        run = self._any_run
        if run.thread != threading.get_ident():
            raise MonogfxError("this is not the app's thread; make the call through app.post")
        return run

    @property
    def _stage(self) -> Stage:
        return self._running.stage

    def _take_key(self, event: KeyEvent) -> None:
        """An input may emit from its library's thread, or from a bare callback of the loop."""
        if (run := self._run) and run.thread == threading.get_ident() and _in_a_task():
            self.press(event)
        else:
            self.post(self.press, event)

    async def _serve(self, device: Device | None, options: DisplayOptions, stop: Stop) -> None:
        session = Session(choose(device, options), options)
        async with self._open(session, stop):
            if session.one_frame:
                await anyio.wait_all_tasks_blocked()
            else:
                await self._running.ended.wait()
        stop.exit_if_signalled()

    @contextlib.asynccontextmanager
    async def _open(self, session: Session, stop: Stop | None) -> AsyncIterator[None]:
        if self._serving:
            raise MonogfxError("this app is already running; make one App for each display")
        if self._has_served:
            # That was meant for the last run.
            self._exit_asked = False
        self._serving = self._has_served = True
        try:
            # The settings come first, so that a refusal leaves the hardware untouched.
            settings = await self._load_settings()
            async with session.running(stop), self._attach(session, settings):
                yield
        finally:
            self._serving = False
        if self._exit is not None:
            raise self._exit

    async def _load_settings(self) -> Settings | None:
        if self._settings_path is None:
            return None
        settings = Settings(self._settings_path)
        await settings.load(self._home, *self._restore)
        return settings

    @contextlib.asynccontextmanager
    async def _attach(self, session: Session, settings: Settings | None) -> AsyncIterator[None]:
        """Put the app on a display that is open, and take it off again."""
        display = session.display
        self._exit = None

        def exit_with(request: SystemExit) -> None:
            self._exit = request
            self.exit()

        def paint(canvas: Canvas) -> None:
            # Nobody sees a sleeping panel, and without draws its animations rest too.
            if not display.asleep:
                stage.paint(canvas)

        async with contextlib.AsyncExitStack() as stack:
            if settings is not None:
                stack.push_async_callback(settings.finish)
            # A callback that is cancelled may still use the app as it cleans up.
            stack.callback(self._forget_run)
            tasks = await stack.enter_async_context(background())
            stage = Stage(display, tasks, theme=self._theme, settings=settings, on_exit=exit_with)
            idle = Idle(self._policy, display, lambda: stage.go_home(idle=True))
            self._run = _Run(stage, idle, anyio.Event(), loop_caller(), threading.get_ident())
            if self._exit_asked:
                self._run.ended.set()
            stage.on_error = session.on_error
            stage.push(self._home)
            stack.callback(stage.end)
            for widget in self._restore:
                stage.restore(widget)
            # Otherwise a callback that waits for a dialog would take its closing for an answer.
            stack.callback(tasks.cancel_scope.cancel)
            session.draw_copy = stage.draw_copy
            display.attach(paint)
            stack.callback(display.attach, None)
            stack.callback(display.watch(display.invalidate))
            stack.enter_context(session.keys_to(self._take_key, on_quit=self.exit))
            tasks.start_soon(idle.run)
            if settings is not None:
                tasks.start_soon(settings.keep, lambda text: stage.toast(text, seconds=4))
            if self._on_start is not None:
                stage.call(self._on_start)
            tasks.start_soon(self._posted.deliver, stage.call)
            yield
            await display.flush()

    def _forget_run(self) -> None:
        run, self._run = self._run, None
        if run is not None:
            run.stage.go_home()


def _in_a_task() -> bool:
    try:
        anyio.lowlevel.current_token()
    except RuntimeError:
        return False
    return True
