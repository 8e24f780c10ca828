"""A program's user interface, as the program sees it."""

from __future__ import annotations

import functools
import os
from collections.abc import Awaitable, Callable, Generator, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar, Unpack, cast, overload

import anyio

from monogfx.app.dialogs import Dialogs
from monogfx.app.lifetime import LIFETIME, Lifetime
from monogfx.app.must_await import must_await
from monogfx.app.stage import Preferences
from monogfx.app.toasts import TOAST_SECONDS
from monogfx.config.options import choose
from monogfx.errors import ArgumentError
from monogfx.keys import KeyEvent, parse_stroke
from monogfx.session.session import Session
from monogfx.session.signals import Stop
from monogfx.widgets.core.bindings import Bindings
from monogfx.widgets.core.widget import Screen, Widget, as_screen
from monogfx.widgets.style.attributes import check_function, check_interval, not_a_widget
from monogfx.widgets.style.language import Language
from monogfx.widgets.style.theme import Density, Theme

if TYPE_CHECKING:
    from monogfx.config.options import Device, DisplayOptions
    from monogfx.display import Display
    from monogfx.files import PathLike
    from monogfx.widgets.core.jobs import Job
    from monogfx.widgets.core.runner import Callback

T = TypeVar("T")


class _IdleTime:
    """Seconds without a key before a step of the idle policy, or None for never."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, app: App | None, owner: type | None = None) -> float | None:
        if app is None:
            return self  # type: ignore[return-value]
        return getattr(Lifetime.of(app).preferences.idle, self._name)  # type: ignore[no-any-return]

    def __set__(self, app: App, seconds: float | None) -> None:
        if seconds is not None:
            check_interval(self._name, seconds)
        lifetime = Lifetime.of(app)
        setattr(lifetime.preferences.idle, self._name, seconds)
        if run := lifetime.run:
            run.stage.call_soon(run.stage.idle.reschedule)


class _Saving:
    """Waits for a save that happens also if nobody waits."""

    def __init__(self, save: Callable[[], Awaitable[None]]) -> None:
        self._save = save

    def __await__(self) -> Generator[Any, None, None]:
        return self._save().__await__()


class App(Dialogs):
    """Shows `root`, a menu, screen or any other widget, as the home screen.

    `keys` maps names such as `"f1"` to callbacks, for keys that no widget or screen takes.
    `theme` sets the fonts and spacing. `language` is a code such as `"de"`, and `words` replaces
    single built-in words, by their English.

    `settings` is the file for rows with a `save_as`. Those under `root`, and under the menus
    or screens in `restore`, have their values when `on_start` is called. `on_stop` is called at
    the end, and what it assigns still reaches the glass.

    After so many seconds without a key, `home_after` returns to the home screen,
    `screensaver_after` shows the widget `screensaver`, `dim_after` takes the brightness down to
    `dim_level` (0 to 1), and `sleep_after` puts the panel to sleep. The four times can be assigned.
    """

    home_after = _IdleTime()
    screensaver_after = _IdleTime()
    dim_after = _IdleTime()
    sleep_after = _IdleTime()

    def __init__(
        self,
        root: Widget,
        *,
        keys: Mapping[str, Callback] | None = None,
        theme: Theme | Density | None = None,
        language: str = "en",
        words: Mapping[str, str] | None = None,
        settings: PathLike | None = None,
        restore: Iterable[Widget] = (),
        on_start: Callback | None = None,
        on_stop: Callback | None = None,
        home_after: float | None = None,
        screensaver: Widget | None = None,
        screensaver_after: float | None = None,
        dim_after: float | None = None,
        dim_level: float = 0.1,
        sleep_after: float | None = None,
    ) -> None:
        _check_widget("an app shows a widget, such as a Menu", root)
        if not isinstance(settings, str | os.PathLike | None):
            raise ArgumentError(f"settings is the path of a file, not {settings!r:.60}")
        restored = [restore] if isinstance(restore, Widget) else list(restore)
        if not all(isinstance(widget, Widget) for widget in restored):
            raise ArgumentError(f"restore is a list of menus or screens, not {restore!r:.60}")
        check_function("on_start", on_start, optional=True)
        check_function("on_stop", on_stop, optional=True)
        if theme is not None and not isinstance(theme, Theme):
            Theme(theme)  # a wrong name is refused before any hardware is touched
        if not (isinstance(dim_level, int | float) and 0 <= dim_level <= 1):
            raise ArgumentError(f"dim_level is from 0 to 1, not {dim_level!r}")
        preferences = Preferences(theme, Language(language, words))
        preferences.idle.dim_level = dim_level
        if screensaver is not None:
            _check_widget("a screensaver is a widget, such as a Label", screensaver)
            preferences.screensaver = as_screen(screensaver)
        self.__dict__[LIFETIME] = Lifetime(
            as_screen(root), preferences, Bindings(keys), settings, restored, on_start, on_stop
        )
        self.home_after = home_after
        self.screensaver_after = screensaver_after
        self.dim_after = dim_after
        self.sleep_after = sleep_after

    def run(self, device: Device | None = None, **options: Unpack[DisplayOptions]) -> None:
        """Run until `exit`, `q` in the terminal, SIGINT or SIGTERM. Options as `open_display`."""
        anyio.run(_serve, self, device, options, Stop(owns_process=True))

    async def serve(self, device: Device | None = None, **options: Unpack[DisplayOptions]) -> None:
        """`run` inside your own asyncio or trio loop. Cancelling it shuts the display down."""
        await _serve(self, device, options, Stop())

    def exit(self) -> None:
        """End `run` or `serve`. Safe from any thread, and before the app is up."""
        Lifetime.of(self).exit()

    @property
    def display(self) -> Display:
        """The display, while the app runs: for its contrast, backlight, rotation and state."""
        return Lifetime.of(self).any_run.stage.display

    @property
    def top(self) -> Screen[Any]:
        """The screen on show. Until the app runs, that is the home screen."""
        lifetime = Lifetime.of(self)
        run = lifetime.run
        return (
            cast(Screen[Any], run.stage.top.widget) if run and run.stage.screens else lifetime.home
        )

    def push(self, screen: Widget) -> None:
        """Open a screen, menu or any other widget on top, and go on."""
        Lifetime.of(self).running.stage.push(screen)

    @overload
    async def show(self, screen: Screen[T]) -> T | None: ...
    @overload
    async def show(self, screen: Widget) -> Any: ...
    @must_await
    async def show(self, screen: Widget) -> Any:
        """Wake the display, open a screen, and wait for what it passes to `dismiss`."""
        return await Lifetime.of(self).running.stage.show(screen)

    def back(self) -> None:
        """Close the top screen, unless it is modal."""
        Lifetime.of(self).running.stage.go_back()

    def home(self) -> None:
        """Close screens down to the first, or to a modal one."""
        Lifetime.of(self).running.stage.go_home()

    def toast(self, text: str | Widget, *, seconds: float = TOAST_SECONDS) -> None:
        """Show a short message, or a widget, for so many seconds. It takes no keys.

        A widget stays live, and can be shown again. Raises `ArgumentError` if it is on a screen.
        """
        Lifetime.of(self).running.stage.toast(text, seconds=seconds)

    def start(self, function: Callback, *arguments: object) -> Job:
        """Run an async function until it returns or the app ends. Before `run`, it waits."""
        return Lifetime.of(self).home.start(function, *arguments)

    def every(self, seconds: float, callback: Callback) -> Job:
        """Call when the app starts, and then every so many seconds."""
        return Lifetime.of(self).home.every(seconds, callback)

    def post(self, callback: Callback, *arguments: object) -> None:
        """From any thread: have the app make this call, in order. It waits for the app to start."""
        check_function("post", callback)
        Lifetime.of(self).posted.put(functools.partial(callback, *arguments))

    def press(self, key: str | KeyEvent) -> None:
        """Act on a key, such as `"down"` or `"hold:ok"`, as if an input had sent it."""
        event = key if isinstance(key, KeyEvent) else _named_event(str(key))
        Lifetime.of(self).running.keys.press(event, by_program=True)

    def wake(self) -> None:
        """Light and wake the display, and start the idle count anew, as for an alarm."""
        Lifetime.of(self).running.stage.idle.wake()

    async def save(self) -> None:
        """Write the settings file now, if the app has one. Raises `ConfigError` if that fails."""
        run = Lifetime.of(self).running
        if run.settings is not None:
            run.settings.read_bindings(run.stage)
            await run.settings.save()

    def reset_settings(self) -> Awaitable[None]:
        """Give every row with a `save_as` its default again, and remove its saved value.

        No `on_change` is called. The file follows at once; await the result to wait for that.
        """
        run = Lifetime.of(self).running
        if run.settings is not None:
            run.settings.reset(run.stage)
        return _Saving(self.save)


@functools.lru_cache(maxsize=64)
def _named_event(name: str) -> KeyEvent:
    return KeyEvent(*parse_stroke(name))


def _check_widget(wanted: str, widget: object) -> None:
    if not isinstance(widget, Widget):
        raise ArgumentError(f"{wanted}, not {widget!r:.60}; {not_a_widget(widget)}")


async def _serve(app: App, device: Device | None, options: DisplayOptions, stop: Stop) -> None:
    session = Session(choose(device, options), options)
    async with Lifetime.of(app).open(session, stop) as run:
        if session.one_frame:
            await anyio.wait_all_tasks_blocked()
        else:
            await run.ended.wait()
    stop.exit_if_signalled()
