"""Decides where a key goes: to the top screen, the app's own bindings, or back and home."""

from __future__ import annotations

from collections.abc import Callable

from monogfx.app.stage import Stage
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.logs import get_logger
from monogfx.widgets.core.bindings import STEERING, Bindings, typed_text
from monogfx.widgets.core.screen import ScreenNode

log = get_logger()


class Routing:
    """Takes the keys of one run. It also tells the inputs what is wanted, as their `KeyWants`."""

    def __init__(self, stage: Stage, app_keys: Bindings) -> None:
        self._stage = stage
        self._app_keys = app_keys
        # The screen that saw the last key go down, or None if that key only woke the display.
        self._pressed_on: ScreenNode | None = None
        # Who gets each key's next release, if anybody.
        self._releases: dict[Key, Bindings | None] = {}
        self._checked: set[tuple[Key, Stroke]] = set()

    @property
    def typing(self) -> bool:
        return self._stage.top.typing

    def binds(self, key: Key, stroke: Stroke, /) -> bool:
        return self.binder(key, stroke) is not None

    def warn_of_dead_keys(self, can_send: Callable[[Key, Stroke], bool]) -> None:
        """Log each binding on show that no input can fire, once."""
        for bindings in (*self._stage.top.all_bindings(), self._app_keys):
            for key, stroke in () if bindings.optional else sorted({*bindings} - self._checked):
                self._checked.add((key, stroke))
                # Holding ok stands in for back.
                as_hold = (key, stroke) == (Key.BACK, Stroke.PRESS) and can_send(
                    Key.OK, Stroke.HOLD
                )
                if not (as_hold or can_send(key, stroke)):
                    name = key.value if stroke is Stroke.PRESS else f"{stroke}:{key}"
                    log.warning(
                        "%r is bound, but no input has that key; add it to [[inputs]] in "
                        "monogfx.toml, or bind another key",
                        name,
                    )

    def press(self, event: KeyEvent, *, by_program: bool = False) -> None:
        """Act on a key. With `by_program`, the sender knows of screens that it has pushed."""
        stage, key = self._stage, event.key
        if event.stroke is Stroke.RELEASE:
            was_down = self._releases.get(key) is not None
            bindings = self._releases.pop(key, self.binder(key, Stroke.RELEASE))
            if was_down:
                # A test may release by name a key that its click has already released.
                self._releases[key] = None
            if bindings is not None:
                bindings.run(stage.runner, key, Stroke.RELEASE)
            return
        stage.runner.call(self._press, event, by_program)

    def _press(self, event: KeyEvent, by_program: bool) -> None:
        stage, key = self._stage, event.key
        woke = stage.idle.wake()
        if key is Key.OK and stage.top.has_live_values:
            # An interlock such as `enabled=lambda: door.closed` must hold at this very moment.
            stage.top.read_live_values()
        stage.prepare_for_key()
        top = stage.top
        if event.stroke is not Stroke.REPEAT:
            self._pressed_on = None if woke else top
            self._releases[key] = None if woke else self.binder(key, Stroke.RELEASE)
        elif woke:
            self._pressed_on = None
        # A held key belongs to the screen that saw it go down. The key that wakes only wakes.
        if top is not self._pressed_on:
            return
        unseen = stage.painter.top_unseen and (top.is_dialog or not by_program)
        if unseen and (key in STEERING or typed_text(event)):
            # The key was meant for the screen that the program has just replaced.
            return
        top.last_key = event
        was_in_key, stage.in_key = stage.in_key, True
        try:
            self._dispatch(top, event)
        finally:
            stage.in_key = was_in_key

    def _dispatch(self, top: ScreenNode, event: KeyEvent) -> None:
        stage, key, held = self._stage, event.key, event.stroke is Stroke.HOLD
        if top.dispatch(event) or (key is Key.BACK and not held and stage.go_back()):
            return
        stroke = Stroke.HOLD if held else Stroke.PRESS
        if self._reaches_app() and self._app_keys.run(stage.runner, key, stroke):
            return
        if held and key is Key.BACK:
            stage.go_home(by_key=True)
        elif held and key is Key.OK:
            # This is what makes three buttons, or one knob, enough.
            self._dispatch(top, KeyEvent(Key.BACK))

    def _reaches_app(self) -> bool:
        return not any(screen.widget.modal for screen in list(self._stage.screens))

    def binder(self, key: Key, stroke: Stroke) -> Bindings | None:
        """Who has a binding for that stroke right now, if anybody."""
        found = self._stage.top.binder(key, stroke)
        if found is None and self._app_keys.has(key, stroke) and self._reaches_app():
            return self._app_keys
        return found
