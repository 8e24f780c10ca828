"""What a browser may ask for."""

import json
from enum import StrEnum

from monogfx.keys import Key, KeyEvent, Stroke

MAX_SPEED = 10


class Noise(StrEnum):
    """What a burst of noise hits."""

    RAM = "ram"
    REGISTERS = "registers"
    RESET = "reset"


def parse_message(content: bytes) -> KeyEvent | Noise:
    """A message's meaning. Anything but the exact forms of the protocol raises `ValueError`."""
    match json.loads(content.decode()):
        case {"type": "noise", "kind": str(kind), **rest} if not rest:
            return Noise(kind)
        case {"type": "key", "key": str(name), **rest} if rest.keys() <= {"stroke", "speed"}:
            key, stroke, speed = (
                Key(name),
                Stroke(str(rest.get("stroke", "press"))),
                rest.get("speed", 1),
            )
            longer = Stroke.HOLD if key in (Key.OK, Key.BACK) else Stroke.REPEAT
            if stroke in (Stroke.PRESS, longer) and type(speed) is int and 1 <= speed <= MAX_SPEED:
                return KeyEvent(key, stroke, speed)
    raise ValueError("not a message of the protocol")
