"""Callbacks for keys, as a screen, the app or a row of soft keys has them."""

from collections.abc import Iterator, Mapping

import anyio.lowlevel

from monogfx.errors import ArgumentError
from monogfx.keys import Key, KeyEvent, Stroke, parse_stroke
from monogfx.widgets.core.call_queue import CallQueue
from monogfx.widgets.core.runner import Callback, Runner
from monogfx.widgets.style.attributes import check_function

# The keys that steer through menus and editors. Widgets pass the others on to bindings.
STEERING = frozenset({Key.UP, Key.DOWN, Key.LEFT, Key.RIGHT, Key.OK, Key.BACK, Key.CW, Key.CCW})
SIDEWAYS = {Key.LEFT: -1, Key.RIGHT: 1}


def typed_text(event: KeyEvent) -> str:
    """The character that a digit key or a real keyboard has typed, or an empty string."""
    return event.text or (event.key.value if event.key.value.isdigit() else "")


class Bindings:
    """Each binding has a queue of its own, so that a stop key never waits for a slow start key."""

    def __init__(self, keys: Mapping[str, Callback] | None, *, optional: bool = False) -> None:
        # Whether it is no mistake if no input has these keys.
        self.optional = optional
        if not isinstance(keys, Mapping | None):
            raise ArgumentError(f'keys is a dict such as {{"ok": function}}, not {keys!r:.60}')
        self._callbacks: dict[tuple[Key, Stroke], tuple[Callback, CallQueue]] = {}
        for name, callback in (keys or {}).items():
            check_function(f"the key {name!r}", callback)
            self._callbacks[parse_stroke(name)] = callback, CallQueue()

    def __iter__(self) -> Iterator[tuple[Key, Stroke]]:
        return iter(self._callbacks)

    def has(self, key: Key, stroke: Stroke) -> bool:
        return (key, stroke) in self._callbacks

    def callback(self, key: Key, stroke: Stroke) -> Callback:
        return self._callbacks[key, stroke][0]

    def is_busy(self, key: Key, stroke: Stroke) -> bool:
        """Whether the key's async callback is still running."""
        return self.has(key, stroke) and self._callbacks[key, stroke][1].busy

    def run(self, runner: Runner, key: Key, stroke: Stroke) -> bool:
        """Call the key's callback, unless that is still running. False if there is none."""
        if not self.has(key, stroke):
            return False
        callback, calls = self._callbacks[key, stroke]
        if stroke is not Stroke.RELEASE:
            if not calls.busy:
                calls.add(runner, callback)
        elif self.is_busy(key, Stroke.PRESS) or self.is_busy(key, Stroke.HOLD):
            # The press may not even have started. It is not waited for: it may run until this.
            calls.add(runner, _after_a_turn, runner, callback)
        else:
            calls.add(runner, callback)
        return True


async def _after_a_turn(runner: Runner, callback: Callback) -> None:
    await anyio.lowlevel.checkpoint()
    await runner.invoke(callback)
