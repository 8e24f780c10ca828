"""The stack of open screens on a display. It is the `Host` of the widgets, for one run."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from anyio.abc import TaskGroup

from monogfx.app.idle import Idle, IdlePolicy
from monogfx.app.painter import Painter
from monogfx.app.toasts import TOAST_SECONDS, Toasts
from monogfx.keys import Key, Stroke
from monogfx.logs import get_logger
from monogfx.tasks import loop_caller
from monogfx.widgets.core.jobs import task
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.runner import Runner
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.core.widget import Screen, as_screen
from monogfx.widgets.style.language import Language
from monogfx.widgets.style.theme import Density, Theme, pick_theme

if TYPE_CHECKING:
    from monogfx.app.settings import Settings
    from monogfx.display import Display
    from monogfx.widgets.core.host import Drawable

log = get_logger()

NOTICE_SECONDS = 4.0


@dataclass
class Preferences:
    """What the program has chosen for its app's look and idle time."""

    theme: Theme | Density | None = None
    language: Language = field(default_factory=Language)
    idle: IdlePolicy = field(default_factory=IdlePolicy)
    screensaver: Screen[Any] | None = None


class Stage:
    """`screens` are open, from the home screen up. A screensaver lies on top of them all."""

    def __init__(
        self,
        display: Display,
        tasks: TaskGroup,
        preferences: Preferences,
        settings: Settings | None,
        *,
        app_binds: Callable[[Key, Stroke], bool],
        on_error: Callable[[Exception], None],
        on_exit: Callable[[SystemExit], None],
    ) -> None:
        self.display = display
        self.app_binds = app_binds
        self.note_error = on_error
        self.exit_with = on_exit
        self.theme = pick_theme(preferences.theme, *display.size)
        self.language = preferences.language
        self.screens: list[ScreenNode] = []
        self.runner = Runner(tasks, self)
        self.painter = Painter(display, self.runner)
        self.invalidate = display.invalidate
        self.is_drawing = self.painter.is_drawing
        self.idle = Idle(preferences.idle, display, self)
        self.call_soon = loop_caller()
        self.in_key = False
        # While the app ends, dialogs that their cancelled tasks would close stay on the glass.
        self.keeps_dialogs = False
        self.error_alert: ScreenNode | None = None
        # Called with each screen that opens.
        self.on_open: Callable[[ScreenNode], None] = lambda screen: None
        self._preferences = preferences
        self._settings = settings
        self._size = display.size
        self._screensaver: ScreenNode | None = None
        self._top: ScreenNode | None = None
        self._changing = 0
        self._toasts = Toasts(self, self.painter, lambda: self.top)
        self._warned_of_settings = False

    @property
    def top(self) -> ScreenNode:
        """The screen on show."""
        return self._screensaver or self.screens[-1]

    @property
    def keeps_awake(self) -> bool:
        # Whether a dialog fills the glass or not, the screen that it belongs to counts.
        for screen in reversed(self.screens):
            if screen.widget.keep_awake or not screen.is_dialog:
                return screen.widget.keep_awake
        return False

    def prepare_for_key(self) -> None:
        """Take in what the program has assigned, so that it does not pass for the key's doing."""
        # The row that a dialog edits may have gone, which closes the dialog.
        if self.top.is_dialog and self.top.beneath is not None:
            self.top.beneath.prepare()
        self.top.prepare()

    def push(self, screen: Drawable, /) -> ScreenNode:
        node = ScreenNode.of(as_screen(screen))
        with self._restacking():
            node.open(self)
            self.screens.append(node)
            if node.is_dialog or (self._screensaver and not self.display.asleep):
                self.idle.wake()
        return node

    async def show(self, screen: Drawable, /) -> Any:
        """Open a screen and wait for its result. Cancelling the wait closes it."""
        self.idle.wake()
        node = self.push(screen)
        assert node.closed is not None
        try:
            await node.closed.wait()
        except BaseException:
            if not self.keeps_dialogs:
                self.close(node.widget)
            raise
        return node.result

    def close(self, screen: Drawable, /) -> None:
        node = ScreenNode.of(screen)
        # The home screen stays: there is nothing to show beneath it.
        if node in self.screens[1:]:
            with self._restacking():
                was_top = node is self.screens[-1]
                self.screens.remove(node)
                node.close()
                if was_top:
                    self.screens[-1].edit_was_cancelled(node.oks_left)
        elif node is self._screensaver:
            self.idle.wake()

    def go_back(self) -> bool:
        """Close the top screen. False if it is the home screen, or modal."""
        top = self.screens[-1]
        closes = len(self.screens) > 1 and not top.widget.modal
        if closes:
            top.widget.dismiss()
        return closes

    def go_home(self, *, idle: bool = False, by_key: bool = False) -> None:
        """Close screens down to the first, or to one that does not give way, and end any edit."""
        with self._restacking():
            while len(self.screens) > 1:
                top = self.screens[-1]
                if top.widget.modal or (idle and top.widget.keep_open):
                    break
                if by_key and top.stops_going_home:
                    break
                self.close(top.widget)
            for node in self.screens[-1].nodes:
                node.cancel_edit()
            if idle:
                # The user has left long ago, so no keys of an edit are on their way.
                self.screens[-1].drop_keys(0)

    def start_screensaver(self) -> None:
        if (screen := self._preferences.screensaver) is not None:
            node = ScreenNode.of(screen)
            # The program may have pushed it as an ordinary screen.
            if node.placed_on is None:
                with self._restacking():
                    node.open(self)
                    self._screensaver = node

    def end_screensaver(self) -> bool:
        """True if it was on show."""
        node = self._screensaver
        if node is not None:
            with self._restacking():
                self._screensaver = None
                node.close()
        return node is not None

    def hide_top(self) -> None:
        """The app is ending."""
        top, self._top = self._top, None
        if top is not None and top.on_hide is not None:
            top.call(self.runner, top.on_hide)

    def end(self) -> None:
        """Close every screen, so that the widgets can be shown again."""
        self._changing += 1
        self.end_screensaver()
        while len(self.screens) > 1:
            self.screens.pop().close()
        self._toasts.remove()
        if self.screens[0].placed_on is not None:
            self.screens[0].close()

    @contextlib.contextmanager
    def _restacking(self) -> Iterator[None]:
        """Change the stack. Screens that are only passed on the way are not told of it."""
        self._changing += 1
        try:
            yield
        finally:
            self._changing -= 1
        if not self._changing:
            self._take_in_changes()

    def review(self) -> None:
        self.call_soon(self.idle.reschedule)

    def display_changed(self) -> None:
        """A setting of the display has changed, such as its rotation or sleep."""
        if self._size != self.display.size or self.top.is_on_show == self.display.asleep:
            self._find_visible()
        self.display.invalidate()

    def _find_visible(self) -> None:
        if self._size != self.display.size:
            self._size = self.display.size
            self.theme = pick_theme(self._preferences.theme, *self._size)
        screens = [*self.screens, *filter(None, [self._screensaver])]
        first = len(screens) - 1
        while first and screens[first].is_overlay:
            first -= 1
        self.painter.screens = screens[first:]
        for beneath, screen in itertools.pairwise(self.screens):
            screen.beneath = beneath
        for screen in screens:
            screen.is_top = screen is screens[-1]
            screen.is_on_show = screen in self.painter.screens and not self.display.asleep
            screen.needs_layout = True
        self._toasts.set_awake(not self.display.asleep)
        self.painter.redraw()

    def _take_in_changes(self) -> None:
        self._find_visible()
        old, new = self._top, self.top
        self._top = new
        if new is not old:
            self.painter.top_unseen |= old is not None and not self.in_key
            if not self.is_drawing():
                new.prepare()
            self.on_open(new)
            if old is not None and old.on_hide is not None:
                old.call(self.runner, old.on_hide)
            if new is self._top and new.on_show is not None:
                new.call(self.runner, new.on_show)
        self.idle.review()

    def after_callback(self) -> None:
        if not self.runner.in_frame:
            for screen in self.painter.layers():
                if screen.has_live_values:
                    screen.read_live_values()

    def show_error(self, error: Exception, /, *, as_alert: bool) -> None:
        if not self.screens or self.screens[0].placed_on is None:
            return
        if not as_alert:
            # The toast on show may be what has failed, so it is not replaced while it is at work.
            notice = functools.partial(self.toast, _describe(error), seconds=NOTICE_SECONDS)
            self.screens[0].jobs.add(task(notice))
        elif self.error_alert not in self.screens:
            # One alert at a time, so that a run of failures takes one key to get past.
            from monogfx.widgets.dialogs.message import alert

            self.error_alert = self.push(alert(_describe(error), self.language.word("Error")))

    def toast(self, content: object, /, *, seconds: float = TOAST_SECONDS) -> None:
        if self.screens[0].placed_on is not None:
            self._toasts.show(content, seconds)

    def restore(self, widget: Drawable, /) -> None:
        for node in Node.of(widget).walk():
            if node.restored_by is self:
                continue
            node.restored_by = self
            if (name := node.widget.save_as) is None:
                continue
            if self._settings is not None:
                self._settings.restore(node, name, self)
            elif not (node.saves_by_default or self._warned_of_settings):
                self._warned_of_settings = True
                log.warning(
                    "save_as=%r saves nothing, because the app has no settings file; "
                    'give it one, as in App(..., settings="settings.toml")',
                    name,
                )


def _describe(error: BaseException) -> str:
    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    return str(error)[:500] or type(error).__name__
