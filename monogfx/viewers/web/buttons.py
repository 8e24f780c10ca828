"""Gives the buttons of one browser their meaning.

The page keeps the time, so that a slow network cannot turn a click into a hold. What a button
then sends is decided here, because only the program knows the bindings of the moment.
"""

import math
from enum import Enum, auto

import anyio

from monogfx.hal.inputs.sink import KeySink
from monogfx.keys import Key, KeyEvent, Stroke, can_hold, can_repeat, typed
from monogfx.viewers.web.messages import ButtonMessage, Phase

# A page speaks several times a second while a button is down. After this many seconds of
# silence the network may be gone, and a jog must not go on.
SILENCE = 1.0


class _Role(Enum):
    """What a button that is down is doing."""

    UNDECIDED = auto()  # a click or a hold
    REPEATING = auto()
    TYPING = auto()


class BrowserButtons:
    """Sends one browser's keys to `sink`."""

    def __init__(self, sink: KeySink) -> None:
        self._sink = sink
        self._roles: dict[Key, _Role] = {}
        self._silent_at = math.inf
        self._waiting = anyio.CancelScope()

    async def release_on_silence(self) -> None:
        """Release all buttons whenever the browser falls silent, until cancelled."""
        while True:
            with anyio.CancelScope(deadline=self._silent_at) as self._waiting:
                await anyio.sleep_forever()
            if anyio.current_time() < self._silent_at:
                continue
            self._silent_at = math.inf
            # A click that is only late still counts.
            self._roles = {k: role for k, role in self._roles.items() if role is _Role.UNDECIDED}
            self._sink.release_all()

    def take(self, message: KeyEvent | ButtonMessage) -> None:
        """Act on a message."""
        self._silent_at = self._waiting.deadline = anyio.current_time() + SILENCE
        if isinstance(message, ButtonMessage):
            self._take_button(message)
        elif message.key is Key.TEXT:
            self._type(message.text)
        else:
            if message.stroke is Stroke.PRESS:
                self._sink.release(message.key)
            self._sink(message)

    def _take_button(self, message: ButtonMessage) -> None:
        key = message.key
        match message.phase, self._roles.get(key):
            case Phase.DOWN, _:
                self._go_down(key, message.text)
            case Phase.REPEAT, _Role.REPEATING:
                self._sink(KeyEvent(key, Stroke.REPEAT, message.speed))
            case Phase.REPEAT, _Role.TYPING:
                self._type(message.text)
            case Phase.HOLD, _Role.UNDECIDED:
                del self._roles[key]
                self._sink(KeyEvent(key, Stroke.HOLD))
            case Phase.UP, _Role.UNDECIDED:
                del self._roles[key]
                self._sink.click(KeyEvent(key))
            case Phase.UP | Phase.CANCEL, _:
                self._roles.pop(key, None)
                self._sink.release(key)

    def _go_down(self, key: Key, text: str) -> None:
        self._roles.pop(key, None)
        if self._type(text):
            self._roles[key] = _Role.TYPING
        elif can_hold(key, self._sink):
            self._roles[key] = _Role.UNDECIDED
        else:
            if can_repeat(key):
                self._roles[key] = _Role.REPEATING
            self._sink(KeyEvent(key))

    def _type(self, text: str) -> bool:
        if types := self._sink.types(text):
            self._sink.click(typed(text))
        return types
