"""What a browser may ask for."""

import json
from enum import StrEnum
from typing import Any, NamedTuple

from monogfx.keys import BUTTONS, Key, KeyEvent, Stroke, can_repeat

MAX_SPEED = 10


class Noise(StrEnum):
    """What a burst of noise hits."""

    RAM = "ram"
    REGISTERS = "registers"
    RESET = "reset"


class Phase(StrEnum):
    """What a button of the page does. It is cancelled when it comes up without a click."""

    DOWN = "down"
    REPEAT = "repeat"
    HOLD = "hold"
    UP = "up"
    CANCEL = "cancel"


class ButtonMessage(NamedTuple):
    """News of a button. `text` is what its key on the keyboard would type into a text field."""

    key: Key
    phase: Phase
    speed: int
    text: str


def parse_message(content: bytes) -> KeyEvent | ButtonMessage | Noise:
    """A message's meaning. Anything but the exact forms of the protocol raises `ValueError`."""
    match json.loads(content.decode()):
        case {"type": "noise", "kind": str(kind), **rest} if not rest:
            return Noise(kind)
        case {"type": "text", "text": str(text), **rest} if text and not rest:
            return KeyEvent(Key.TEXT, text=_character(text))
        case {"type": "button", "key": str(name), "phase": str(phase), **rest}:
            if name != Key.TEXT and rest.keys() <= {"speed", "text"}:
                text = _character(rest.get("text", ""))
                return ButtonMessage(Key(name), Phase(phase), _speed(rest), text)
        case {"type": "key", "key": str(name), **rest} if rest.keys() <= {"stroke", "speed"}:
            key, stroke = Key(name), Stroke(str(rest.get("stroke", "press")))
            possible = can_repeat(key) if stroke is Stroke.REPEAT else key in BUTTONS
            if key is not Key.TEXT and (possible or stroke is Stroke.PRESS):
                return KeyEvent(key, stroke, _speed(rest))
    raise ValueError("not a message of the protocol")


def _speed(fields: dict[Any, Any]) -> int:
    speed = fields.get("speed", 1)
    if type(speed) is not int or not 1 <= speed <= MAX_SPEED:
        raise ValueError("not a speed")
    return speed


def _character(text: object) -> str:
    """One character, Backspace, or nothing. A character that cannot be printed types nothing."""
    if not isinstance(text, str) or len(text) > 1:
        raise ValueError("not one character")
    return text if text.isprintable() or text == "\b" else ""
