"""The stack of open screens on a display: what is painted, and who gets the keys."""

import inspect
import logging
from collections.abc import Awaitable, Callable
from threading import get_ident
from typing import Any, TypeVar

from anyio.abc import TaskGroup

from monogfx.app.settings import Settings
from monogfx.display import Display
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.host import Callback
from monogfx.widgets.jobs import Job, outcome
from monogfx.widgets.screen import Screen
from monogfx.widgets.theme import Density, Theme, pick_theme
from monogfx.widgets.widget import Widget

T = TypeVar("T")

log = logging.getLogger("monogfx")

TOAST_SECONDS = 2.0
_ERROR_SECONDS = 4.0
_REMEMBERED_ERRORS = 64


class Stage:
    """The widgets' `Host`. It lives for one run of an app."""

    def __init__(
        self,
        display: Display,
        tasks: TaskGroup,
        *,
        theme: Theme | Density | None,
        settings: Settings | None,
        on_exit: Callable[[SystemExit], None],
    ) -> None:
        self.display = display
        self.invalidate = display.invalidate
        self.theme = pick_theme(theme, *display.size)
        self.screens: list[Screen[Any]] = []
        self.on_error: Callable[[Exception], None] = lambda error: None
        self._wanted_theme = theme
        self._size = display.size
        self._tasks = tasks
        self._settings = settings
        self._on_exit = on_exit
        self._canvas: Canvas | None = None
        self._painter: int | None = None
        self._stale = True
        self._toast: tuple[str, Job] | None = None
        self._pressed_on: Screen[Any] | None = None
        self._alert: Screen[Any] | None = None
        self._reported: dict[str, None] = {}

    @property
    def max_contrast(self) -> int:
        return self.display.panel.max_contrast

    def push(self, screen: Widget, /) -> Screen[Any]:
        opened: Screen[Any] = screen if isinstance(screen, Screen) else Screen(screen)
        opened._open(self, self._tasks)
        self.screens.append(opened)
        self._follow_size()
        opened._lay_out(self._size)
        self._restack()
        return opened

    async def show(self, screen: Screen[T], /) -> T | None:
        self.push(screen)
        assert screen._closed is not None
        try:
            await screen._closed.wait()
        except BaseException:
            self.close(screen)
            raise
        return screen._result

    def close(self, screen: Screen[Any], /) -> None:
        # The home screen stays: there is nothing to show beneath it.
        if screen in self.screens[1:]:
            self.screens.remove(screen)
            screen._close()
            self._restack()

    def go_home(self, *, idle: bool = False) -> None:
        """Close every screen but the first, or when `idle` those above one that is kept open."""
        for screen in reversed(self.screens[1:]):
            if idle and screen.keep_open:
                break
            self.close(screen)
        for widget in self.screens[-1]._scene.widgets:
            widget._abandon()

    def end(self) -> None:
        """Close every screen, so that the widgets can be shown again."""
        self.go_home()
        self.screens[0]._close()

    def _restack(self) -> None:
        self._stale = True
        self.invalidate()

    def _follow_size(self) -> None:
        if self._size != self.display.size:
            self._size = self.display.size
            self.theme = pick_theme(self._wanted_theme, *self._size)
            for screen in self.screens:
                screen._needs_layout = True

    def is_painting(self) -> bool:
        return self._painter is not None and self._painter == get_ident()

    def paint(self, canvas: Canvas) -> None:
        """Bring the display's canvas up to date."""
        top = self.screens[-1]
        whole = self._stale or top._needs_layout or top._needs_draw or canvas is not self._canvas
        if top._overlay or self._toast:
            whole = whole or self._is_behind()
        if not (whole or top._scene.dirty):
            return
        self._painter = get_ident()
        try:
            if whole or not top._scene.update(canvas):
                self._stale = False
                self._canvas = canvas
                self._draw(canvas)
        finally:
            self._painter = None

    def draw_copy(self, canvas: Canvas) -> None:
        """Draw everything from scratch on some other canvas."""
        # This uses up the marks of a frame that is still to come.
        self._stale = self._stale or self._is_behind()
        self._painter = get_ident()
        try:
            self._draw(canvas)
        finally:
            self._painter = None

    def _is_behind(self) -> bool:
        return any(s._scene.dirty or s._needs_layout or s._needs_draw for s in self._visible())

    def _draw(self, canvas: Canvas) -> None:
        self._follow_size()
        canvas.clear()
        for screen in self._visible():
            screen._scene.dirty.clear()
            screen._lay_out(self._size)
            screen._needs_draw = False
            screen._scene.draw(canvas)
        if self._toast:
            from monogfx.widgets.toast import draw_toast

            draw_toast(canvas, self.theme, self._toast[0])

    def _visible(self) -> list[Screen[Any]]:
        first = len(self.screens) - 1
        while first and self.screens[first]._overlay:
            first -= 1
        return self.screens[first:]

    def press(self, event: KeyEvent) -> None:
        """Hand a key to the top screen."""
        top = self.screens[-1]
        if event.stroke is not Stroke.REPEAT:
            self._pressed_on = top
        elif top is not self._pressed_on:
            # A held key belongs to the screen that saw it go down.
            return
        self.call(self._dispatch, top, event)

    def _dispatch(self, top: Screen[Any], event: KeyEvent) -> None:
        self._follow_size()
        if top._needs_layout:
            top._lay_out(self._size)
        if top._dispatch(event):
            return
        if event.key is Key.BACK and event.stroke is Stroke.HOLD:
            self.go_home()
        elif event.key is Key.BACK:
            top.dismiss()
        elif event.key is Key.OK and event.stroke is Stroke.HOLD:
            # This is what makes three buttons, or one knob, enough.
            self._dispatch(top, KeyEvent(Key.BACK))

    def call(
        self, callback: Callback, /, *arguments: object, done: Callable[[], None] | None = None
    ) -> None:
        try:
            result = callback(*arguments)
            if result is not None and inspect.isawaitable(result):
                self._tasks.start_soon(self._finish, result, done)
                return
        except (Exception, SystemExit) as error:
            self._fail(error)
        if done is not None:
            done()

    async def _finish(self, work: Awaitable[object], done: Callable[[], None] | None) -> None:
        try:
            await outcome(work)
        except (Exception, SystemExit) as error:
            self._fail(error)
        finally:
            if done is not None:
                done()

    def _fail(self, error: Exception | SystemExit) -> None:
        if isinstance(error, SystemExit):
            return self._on_exit(error)
        log.error("a callback failed", exc_info=error)
        self.on_error(error)
        # One alert at a time, so that a run of failures takes one key to get past.
        if self._alert not in self.screens and self.screens[0]._screen is not None:
            from monogfx.widgets.dialogs import Alert

            self._alert = self.push(Alert(_describe(error), title="Error"))
        return None

    def report(self, error: Exception | SystemExit, /) -> None:
        if isinstance(error, SystemExit):
            return self._on_exit(error)
        # A timer or a draw fails over and over, and must neither flood the log nor hide the UI.
        text = _describe(error)
        if text not in self._reported:
            if len(self._reported) == _REMEMBERED_ERRORS:
                del self._reported[next(iter(self._reported))]
            self._reported[text] = None
            log.error("background work failed", exc_info=error)
            self.on_error(error)
            self.toast(text, seconds=_ERROR_SECONDS)
        return None

    def toast(self, text: str, /, *, seconds: float = TOAST_SECONDS) -> None:
        def expire() -> None:
            self._toast = None
            self._restack()

        if self.screens[0]._screen is None:
            return
        timer = self.screens[0].after(seconds, expire)
        if self._toast:
            self._toast[1].cancel()
        self._toast = str(text), timer
        self._restack()

    def restore(self, widget: Widget, /) -> None:
        if self._settings is not None:
            self._settings.restore(widget, self)

    def save(self, widget: Widget, /) -> None:
        if self._settings is not None:
            self._settings.store(widget)


def _describe(error: BaseException) -> str:
    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    return str(error)[:500] or type(error).__name__
