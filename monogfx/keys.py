"""The key events that every input produces and every widget consumes."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Protocol

from monogfx.errors import ArgumentError


class Key(StrEnum):
    """The six main keys, two knobs, the function keys and the digits.

    `TEXT` stands for any other character that a real keyboard types.
    """

    UP = "up"
    DOWN = "down"
    LEFT = "left"
    RIGHT = "right"
    OK = "ok"
    BACK = "back"
    CW = "cw"
    CCW = "ccw"
    CW2 = "cw2"
    CCW2 = "ccw2"
    F1 = "f1"
    F2 = "f2"
    F3 = "f3"
    F4 = "f4"
    F5 = "f5"
    F6 = "f6"
    F7 = "f7"
    F8 = "f8"
    F9 = "f9"
    F10 = "f10"
    F11 = "f11"
    F12 = "f12"
    DIGIT_0 = "0"
    DIGIT_1 = "1"
    DIGIT_2 = "2"
    DIGIT_3 = "3"
    DIGIT_4 = "4"
    DIGIT_5 = "5"
    DIGIT_6 = "6"
    DIGIT_7 = "7"
    DIGIT_8 = "8"
    DIGIT_9 = "9"
    TEXT = "text"


class Stroke(StrEnum):
    """How a key was struck. Arrows repeat while down; `ok` and `back` are held instead.

    Any other button is held too while its `hold:` is bound. `RELEASE` goes to bindings only.
    """

    PRESS = "press"
    REPEAT = "repeat"
    HOLD = "hold"
    RELEASE = "release"


ARROWS = (Key.UP, Key.RIGHT, Key.DOWN, Key.LEFT)  # clockwise
KNOB_KEYS = (Key.CW, Key.CCW, Key.CW2, Key.CCW2)
BUTTONS = tuple(key for key in Key if key not in KNOB_KEYS and key is not Key.TEXT)

_LONG_PRESS_REPEATS = 5
_MOVES = {Key.UP: -1, Key.CCW: -1, Key.DOWN: 1, Key.CW: 1}
_CHANGES = {Key.UP: 1, Key.RIGHT: 1, Key.CW: 1, Key.DOWN: -1, Key.LEFT: -1, Key.CCW: -1}


@dataclass(frozen=True, slots=True)
class KeyEvent:
    """One stroke of a key or detent of a knob.

    `speed` is 1, or more during a fast spin or a long repeat; an editor may step by that many.
    `reverse_values` turns a knob's effect on values round, and leaves lists as they are.
    `text` is the character that a real keyboard typed, `"\\b"` for Backspace, or else empty.
    Digit keys need no `text`.
    """

    key: Key
    stroke: Stroke = Stroke.PRESS
    speed: int = 1
    reverse_values: bool = False
    text: str = ""

    @property
    def move(self) -> int:
        """In a list: 1 for the next row, -1 for the one before, else 0."""
        return _MOVES.get(self.key, 0)

    @property
    def change(self) -> int:
        """In an editor: 1 to raise the value, -1 to lower it, else 0."""
        change = _CHANGES.get(self.key, 0)
        return -change if self.reverse_values else change


class KeyWants(Protocol):
    """What an app tells its inputs. Both members are cheap, and safe from any thread."""

    def binds(self, key: Key, stroke: Stroke, /) -> bool:
        """Whether the screen on show, or the app, has a binding for that stroke right now."""

    @property
    def typing(self) -> bool:
        """Whether a text field is being edited."""


class NoWants:
    """The `KeyWants` of an app that binds nothing and edits no text."""

    typing = False

    def binds(self, key: Key, stroke: Stroke, /) -> bool:
        """Always false."""
        return False


def can_hold(key: Key, wants: KeyWants) -> bool:
    """Whether a button that goes down now gives a click or one hold, and so does not repeat."""
    return key in (Key.OK, Key.BACK) or (key in BUTTONS and wants.binds(key, Stroke.HOLD))


def can_repeat(key: Key) -> bool:
    """Whether a button repeats while it is down. A button may stand for a knob's direction."""
    return key in ARROWS or key in KNOB_KEYS


def long_press(key: Key, wants: KeyWants) -> list[KeyEvent]:
    """What a real button sends when it stays down for about a second, without its release."""
    if can_hold(key, wants):
        return [KeyEvent(key, Stroke.HOLD)]
    repeats = _LONG_PRESS_REPEATS if can_repeat(key) else 0
    return [KeyEvent(key), *[KeyEvent(key, Stroke.REPEAT)] * repeats]


def typed(character: str) -> KeyEvent:
    """The event of a character that is typed into a text field."""
    if character.isascii() and character.isdigit():
        return KeyEvent(Key(character), text=character)
    return KeyEvent(Key.TEXT, text=character)


def parse_input_key(name: str) -> Key:
    """The key that a button of an input stands for: any but `text`."""
    key = parse_key(name)
    if key is Key.TEXT:
        raise ArgumentError("a button cannot be the key 'text'; choose another, such as f1")
    return key


def parse_key(name: str) -> Key:
    """The key of that name, in any letter case. Raises `ArgumentError` for an unknown name."""
    try:
        return Key(str(name).strip().lower())
    except ValueError:
        raise ArgumentError(
            f"unknown key {name!r}; choose from up, down, left, right, ok, back, cw, ccw, "
            "cw2, ccw2, f1 to f12, 0 to 9"
        ) from None


def parse_stroke(name: str) -> tuple[Key, Stroke]:
    """The key and stroke of a name such as `ok`, `hold:ok` or `release:up`.

    Raises `ArgumentError` for an unknown key, and for a stroke that the key does not have.
    """
    name = str(name).strip().lower()
    prefix, colon, rest = name.partition(":")
    if not colon:
        return parse_key(name), Stroke.PRESS
    if prefix not in (Stroke.HOLD, Stroke.RELEASE):
        raise ArgumentError(f"unknown key {name!r}; write KEY, hold:KEY or release:KEY")
    key = parse_key(rest)
    # Programs may bind a held knob. No input sends it, so the app warns of it.
    if key not in BUTTONS and (prefix, key) not in (("hold", Key.CW), ("hold", Key.CCW)):
        what = "typed text" if key is Key.TEXT else "a knob"
        raise ArgumentError(f"{name!r}: {what} cannot be held or released; use {key.value!r} alone")
    return key, Stroke(prefix)
