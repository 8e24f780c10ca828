"""The key events that every input produces and every widget consumes."""

from dataclasses import dataclass
from enum import StrEnum

from monogfx.errors import ArgumentError


class Key(StrEnum):
    """The six keys, and the two ways that a knob turns."""

    UP = "up"
    DOWN = "down"
    LEFT = "left"
    RIGHT = "right"
    OK = "ok"
    BACK = "back"
    CW = "cw"
    CCW = "ccw"


class Stroke(StrEnum):
    """How a key was struck. Direction keys repeat while down; `ok` and `back` are held instead."""

    PRESS = "press"
    REPEAT = "repeat"
    HOLD = "hold"


_MOVES = {Key.UP: -1, Key.CCW: -1, Key.DOWN: 1, Key.CW: 1}
_CHANGES = {Key.UP: 1, Key.RIGHT: 1, Key.CW: 1, Key.DOWN: -1, Key.LEFT: -1, Key.CCW: -1}


@dataclass(frozen=True, slots=True)
class KeyEvent:
    """One stroke of a key or detent of a knob.

    `speed` is 1, or more during a fast spin or a long repeat; an editor may step by that many.
    `reverse_values` turns a knob's effect on values round, and leaves lists as they are.
    """

    key: Key
    stroke: Stroke = Stroke.PRESS
    speed: int = 1
    reverse_values: bool = False

    @property
    def move(self) -> int:
        """In a list: 1 for the next row, -1 for the one before, else 0."""
        return _MOVES.get(self.key, 0)

    @property
    def change(self) -> int:
        """In an editor: 1 to raise the value, -1 to lower it, else 0."""
        change = _CHANGES.get(self.key, 0)
        return -change if self.reverse_values else change


def parse_key(name: str) -> Key:
    """The key of that name, in any letter case."""
    try:
        return Key(name.strip().lower())
    except ValueError:
        raise ArgumentError(f"unknown key {name!r}; choose from {', '.join(Key)}") from None


def parse_stroke(name: str) -> tuple[Key, Stroke]:
    """The key and stroke of a name such as `ok` or `hold:ok`."""
    name = name.strip().lower()
    held = name.startswith("hold:")
    return parse_key(name.removeprefix("hold:")), Stroke.HOLD if held else Stroke.PRESS
