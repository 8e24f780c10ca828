"""The way from one input or viewer to the app."""

import time
from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Protocol

from monogfx.keys import BUTTONS, Key, KeyEvent, KeyWants, NoWants, Stroke, parse_stroke

# No key stands for these, and they can come before the first digit of a number.
_NUMBER_STARTS = frozenset("-.,")

Emit = Callable[[KeyEvent], None]

_REMEMBERED_PUSHES = 64


def new_pushes() -> deque[float]:
    """An empty record of when buttons last went down or came up, by `time.monotonic`."""
    return deque(maxlen=_REMEMBERED_PUSHES)


def without_releases(emit: Emit) -> Emit:
    """`emit` for a listener that would take a release for another press."""
    return lambda event: None if event.stroke is Stroke.RELEASE else emit(event)


class KeySink:
    """The `emit` of one source of keys. It knows which keys are down, so no release is lost.

    It is also the `KeyWants` of that source. `turn` gives the key that the app knows a button
    as. `pushes` is shared by all inputs of a session, for the dead time of their knobs.
    """

    def __init__(
        self,
        emit: Emit,
        wants: KeyWants | None = None,
        *,
        turn: Callable[[Key], Key] = lambda key: key,
        pushes: deque[float] | None = None,
    ) -> None:
        self.pushes = new_pushes() if pushes is None else pushes
        self._emit = emit
        self._wants = wants or NoWants()
        self._turn = turn
        # Each button that is down, and the key that it was sent as.
        self._down: dict[Key, Key] = {}

    @classmethod
    def of(cls, emit: Emit) -> "KeySink":
        """`emit` as a sink. A plain function gets no releases."""
        return emit if isinstance(emit, cls) else cls(without_releases(emit))

    @property
    def typing(self) -> bool:
        """Whether a text field is being edited."""
        return self._wants.typing

    def types(self, character: str) -> bool:
        """Whether a keyboard sends this character as text now, and not as the key it stands for."""
        return character in _NUMBER_STARTS or (bool(character) and self.typing)

    def binds(self, key: Key, stroke: Stroke, /) -> bool:
        """Whether the app has a binding for this stroke of the source's button."""
        return self._wants.binds(self._turn(key), stroke)

    def __call__(self, event: KeyEvent) -> None:
        """Send an event. A button is down from its first event until its release."""
        if event.key not in BUTTONS:
            self._emit(event)
        elif event.stroke is not Stroke.RELEASE:
            # The picture may turn while the button is down. The button keeps its meaning.
            key = self._down.setdefault(event.key, self._turn(event.key))
            self._emit(replace(event, key=key))
        elif event.key in self._down:
            self._emit(replace(event, key=self._down.pop(event.key)))

    def release(self, key: Key) -> None:
        """Send the release of a button, if it is down."""
        if key in self._down:
            self(KeyEvent(key, Stroke.RELEASE))

    def release_all(self) -> None:
        """Send the release of every button that is down, as when the source is lost."""
        for key in list(self._down):
            self.release(key)

    def click(self, event: KeyEvent) -> None:
        """Send an event and then its release."""
        self(event)
        self.release(event.key)

    def forward(self, event: KeyEvent | str) -> None:
        """The `emit` of a user's own input, which may never send releases. Any thread may call."""
        if isinstance(event, str):
            event = KeyEvent(*parse_stroke(event))
        if event.key in BUTTONS and event.stroke is not Stroke.REPEAT:
            self.pushes.append(time.monotonic())
        self._emit(replace(event, key=self._turn(event.key)))


class ViewerKeys(KeyWants, Protocol):
    """Where a viewer sends its keys. It sets `any_key`, because it can send every key."""

    any_key: bool

    def viewer_sink(self) -> AbstractContextManager[KeySink]:
        """A sink for one terminal or browser."""
