"""A full display's worth of widgets, with its focus, its keys and its tasks."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Generic, TypeVar

import anyio

from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.keys import Key, KeyEvent, Stroke, parse_stroke
from monogfx.widgets.jobs import Job, Jobs, delay, task, ticker
from monogfx.widgets.parts import draw_title
from monogfx.widgets.scene import Scene
from monogfx.widgets.widget import Widget

if TYPE_CHECKING:
    from anyio.abc import TaskGroup

    from monogfx.graphics import Canvas
    from monogfx.widgets.host import Callback, Host

T = TypeVar("T")

_SIDEWAYS = {Key.LEFT: -1, Key.RIGHT: 1}


class Screen(Widget, Generic[T]):
    """One `body` under an optional `title`. `await app.show(screen)` gives what `dismiss` got.

    `keys` maps names such as `"ok"` or `"hold:ok"` to callbacks, for keys that the focused widget
    leaves alone. With `keep_open`, the idle timeout does not close the screen.
    """

    # The screens beneath show round an overlay.
    _overlay = False
    _stage: Host

    def __init__(
        self,
        body: Widget | None = None,
        *,
        title: str = "",
        keys: Mapping[str, Callback] | None = None,
        keep_open: bool = False,
    ) -> None:
        if body is not None and not isinstance(body, Widget):
            raise ArgumentError(f"a screen shows a widget, such as a Menu or Column, not {body!r}")
        self._scene = Scene(self, lambda error: self._stage.report(error))
        self._jobs = Jobs()
        self._runs: dict[Widget, Job] = {}
        self._bindings = {parse_stroke(name): call for name, call in (keys or {}).items()}
        self._busy_keys: set[tuple[Key, Stroke]] = set()
        self._focus: Widget | None = None
        self._wanted_focus: Widget | None = None
        self._result: T | None = None
        self._closed: anyio.Event | None = None
        self._needs_layout = self._needs_draw = True
        self.body = body
        self.title = title
        self.keep_open = keep_open

    def dismiss(self, result: T | None = None) -> None:
        """Close the screen, and hand `result` to whoever waits for it."""
        if self._screen is not None:
            self._result = result
            self._stage.close(self)

    def focus(self, widget: Widget) -> None:
        """Give the keys to a focusable widget on this screen."""
        self._wanted_focus = widget
        self._mark_all()

    def start(self, function: Callback, *arguments: object) -> Job:
        """Run an async function until it returns or the screen closes."""
        return self._jobs.add(task(function, *arguments))

    def after(self, seconds: float, callback: Callback) -> Job:
        """Call once after a delay, unless the screen has closed."""
        return self._jobs.add(delay(seconds, callback))

    def every(self, seconds: float, callback: Callback) -> Job:
        """Call when the screen opens, and then at this interval until it closes."""
        return self._jobs.add(ticker(seconds, callback))

    def draw(self, canvas: Canvas) -> None:
        """Draw the title."""
        if self.title:
            draw_title(canvas, self.theme, self.title)

    def refresh(self) -> None:
        """Lay out and repaint everything soon."""
        self._mark_all()

    def _members(self) -> Iterable[Widget]:
        return [] if self.body is None else [self.body]

    def _arrange(self, size: Size) -> Iterable[tuple[Widget, Rect]]:
        if self.body is not None:
            self.body._parent = self
            if self.body.visible:
                top = self.theme.title_height if self.title else 0
                self.body._screen = self
                box = Rect(0, top, size.width, size.height - top)
                yield self.body, box.inset(self.body._margin(), 0)

    def _open(self, host: Host, tasks: TaskGroup) -> None:
        if self._screen is not None:
            raise ArgumentError("this screen is already open; make a new one to show it twice")
        self._stage = host
        self._screen = self
        self._result = None
        self._closed = anyio.Event()
        self._needs_layout = True
        self._jobs.open(tasks, host.report)

    def _close(self) -> None:
        widgets, self._scene.widgets = self._scene.widgets, []
        # The screen goes last, because its widgets need it to undo their edits.
        for widget in reversed(widgets):
            self._drop(widget)
        self._screen = None
        self._jobs.close()
        if self._closed is not None:
            self._closed.set()

    def _drop(self, widget: Widget) -> None:
        if job := self._runs.pop(widget, None):
            job.cancel()
        if widget._screen is self:
            widget._detach()

    def _mark(self, widget: Widget) -> None:
        # What a widget assigns while it draws must not ask for yet another frame.
        if widget._screen is self and not self._stage.is_painting():
            self._scene.dirty[widget] = None
            self._stage.invalidate()

    def _mark_all(self) -> None:
        if self._screen is not None and not self._stage.is_painting():
            self._needs_layout = True
            self._stage.invalidate()

    def _lay_out(self, size: Size) -> None:
        self._needs_layout, self._needs_draw = False, True
        before = self._scene.widgets
        self._scene.lay_out(size)
        shown = set(self._scene.widgets)
        for widget in before:
            if widget not in shown:
                self._drop(widget)
        for widget in self._scene.widgets:
            if type(widget).run is not Widget.run and widget not in self._runs:
                self._runs[widget] = self.start(widget.run)
        if not shown.issubset(before):
            self._stage.restore(self)
        focus = self._focus
        self._settle_focus(before)
        if self._focus is not focus:
            # A column may have to scroll to it.
            self._scene.lay_out(size)

    def _focusable(self) -> list[Widget]:
        return [w for w in self._scene.widgets if w._takes_focus() and is_usable(w)]

    def _settle_focus(self, before: list[Widget]) -> None:
        able = self._focusable()
        # Where the focused widget has gone, the next one in line takes over, or else the last.
        place = before.index(self._focus) if self._focus in before else len(before)
        heirs = [*before[place:], *reversed(before[:place])] if place < len(before) else []
        line = [self._wanted_focus, self._focus, *heirs, *able]
        self._wanted_focus = None
        self._set_focus(next((w for w in line if w in able), None))

    def _set_focus(self, widget: Widget | None) -> None:
        old, self._focus = self._focus, widget
        if old is not widget:
            if old is not None:
                old._abandon()
                old.refresh()
            if widget is not None:
                widget.refresh()
            while widget is not None and (widget := widget._parent) is not None:
                widget._focus_entered()

    def _dispatch(self, event: KeyEvent) -> bool:
        """Offer a key to the focus, its containers and the bindings, then move the focus."""
        if event.stroke is Stroke.HOLD:
            return self._run_binding(event.key, Stroke.HOLD)
        widget: Widget | None = self._focus or self.body or self
        while widget is not None:
            # What has scrolled out of sight must not act.
            seen = widget._screen is self and widget._rect.height > 0
            if seen and widget.enabled and widget.on_key(event):
                return True
            widget = None if widget is self else widget._parent
        if self._run_binding(event.key, Stroke.PRESS):
            return True
        step = event.move or _SIDEWAYS.get(event.key, 0)
        able = self._focusable() if step else []
        if self._focus not in able:
            return False
        self._set_focus(able[(able.index(self._focus) + step) % len(able)])
        return True

    def _run_binding(self, key: Key, stroke: Stroke) -> bool:
        binding = key, stroke
        if binding not in self._bindings:
            return False
        if binding not in self._busy_keys:
            self._busy_keys.add(binding)
            self._stage.call(self._bindings[binding], done=lambda: self._busy_keys.remove(binding))
        return True


def is_usable(widget: Widget | None) -> bool:
    """Whether it and all its containers are enabled."""
    return widget is None or (widget.enabled and is_usable(widget._parent))
