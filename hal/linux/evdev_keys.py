"""Turns the events of the kernel's input layer into key events."""

import contextlib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from monogfx.hal.inputs.buttons import ButtonDecoder
from monogfx.hal.inputs.encoder import DeadTime, Knob
from monogfx.hal.inputs.sink import KeySink
from monogfx.hal.inputs.us_keyboard import KEYPAD_DIGITS, NAMES, UsKeyboard
from monogfx.keys import ARROWS, KNOB_KEYS, Key, KeyEvent, typed

_USUAL_KEYS = {
    Key.UP: "KEY_UP KEY_KP8 BTN_DPAD_UP",
    Key.DOWN: "KEY_DOWN KEY_KP2 BTN_DPAD_DOWN",
    Key.LEFT: "KEY_LEFT KEY_KP4 BTN_DPAD_LEFT",
    Key.RIGHT: "KEY_RIGHT KEY_KP6 BTN_DPAD_RIGHT",
    Key.OK: "KEY_ENTER KEY_KPENTER KEY_KP5 KEY_SPACE KEY_OK KEY_SELECT KEY_MUTE BTN_0 BTN_SOUTH "
    "BTN_LEFT BTN_MIDDLE",
    Key.BACK: "KEY_ESC KEY_BACKSPACE KEY_BACK KEY_EXIT BTN_EAST BTN_RIGHT",
    **{Key(f"f{number}"): f"KEY_F{number}" for number in range(1, 13)},
    **{Key(str(digit)): f"KEY_{digit} KEY_NUMERIC_{digit}" for digit in range(10)},
}
_AUTOREPEAT = 2
_MOST_DETENTS = 100


class KeyMap(NamedTuple):
    """Our keys by the kernel's numbers. The user's `own` keys come before the `usual` ones."""

    usual: Mapping[int, Key]
    own: Mapping[int, Key]


def key_map(codes: Any, own: Mapping[int, Key], knob_keys: tuple[Key, Key]) -> KeyMap:
    """Add the usual keys to the user's own. `codes` is `evdev.ecodes`."""
    known = codes.ecodes
    usual = {
        known[name]: key
        for key, names in _USUAL_KEYS.items()
        for name in names.split()
        if name in known
    }
    # What a USB volume knob sends; pushing it is KEY_MUTE.
    usual[codes.KEY_VOLUMEUP], usual[codes.KEY_VOLUMEDOWN] = knob_keys
    return KeyMap(usual, own)


class EventDevice:
    """One open `/dev/input/event*`, and what it is able to send."""

    def __init__(self, evdev: Any, device: Any) -> None:
        self._evdev, self._device = evdev, device
        codes = evdev.ecodes
        self._abilities = device.capabilities()
        # A wheel rolled towards the user goes down a list, as it does on a desktop.
        self.axes = {codes.REL_DIAL: 1, codes.REL_HWHEEL: 1, codes.REL_WHEEL: -1}
        relative = self._abilities.get(codes.EV_REL, [])
        if len(relative) == 1:  # the kernel's rotary encoder has one axis; a mouse has more
            self.axes.setdefault(relative[0], 1)
        # A few buttons that send Space and Backspace are not a keyboard: they stay ok and back.
        keys = self._abilities.get(codes.EV_KEY)
        self.types = keys is None or codes.KEY_A in keys or codes.KEY_KP1 in keys

    def sendable_keys(self, keys: KeyMap, knob_keys: tuple[Key, Key]) -> set[Key]:
        """Our keys that this node has."""
        codes = self._evdev.ecodes
        present = self._abilities.get(codes.EV_KEY, [])
        found = {key for code, key in {**keys.usual, **keys.own}.items() if code in present}
        if codes.KEY_KP1 in present:
            found.update(map(Key, KEYPAD_DIGITS.values()))
        if present and self.types:
            found.add(Key.TEXT)
        if self.axes.keys() & self._abilities.get(codes.EV_REL, []):
            found.update(knob_keys)
        if any(axis == codes.ABS_HAT0X for axis, _ in self._abilities.get(codes.EV_ABS, [])):
            found.update(ARROWS)
        return found

    def read(self) -> Iterator[Any]:
        """The events that are waiting."""
        with contextlib.suppress(BlockingIOError):
            while True:
                yield from self._device.read()

    def caps_lock_lit(self) -> bool:
        """Whether the Caps Lock lamp is on."""
        return self._has_lamp() and self._evdev.ecodes.LED_CAPSL in self._device.leds()

    def light_caps_lock(self, lit: bool) -> None:
        """Switch the lamp, if there is one and we may write to the node."""
        if self._has_lamp():
            with contextlib.suppress(OSError, self._evdev.EvdevError):
                self._device.set_led(self._evdev.ecodes.LED_CAPSL, int(lit))

    def _has_lamp(self) -> bool:
        codes = self._evdev.ecodes
        return codes.LED_CAPSL in self._abilities.get(codes.EV_LED, [])


class EventDecoder:
    """Sends the events of all nodes of one device to `emit`. The first of `knobs` is its own."""

    def __init__(
        self,
        codes: Any,
        keys: KeyMap,
        buttons: ButtonDecoder,
        knobs: tuple[Knob, Knob],
        dead_time: DeadTime,
        emit: KeySink,
    ) -> None:
        self.keyboard = UsKeyboard()
        self._codes, self._keys, self._buttons = codes, keys, buttons
        self._knobs, self._dead_time, self._emit = knobs, dead_time, emit
        self._names = {codes.ecodes[f"KEY_{name}"]: name for name in NAMES}
        self._hats = {codes.ABS_HAT0X: (Key.LEFT, Key.RIGHT), codes.ABS_HAT0Y: (Key.UP, Key.DOWN)}
        # A key keeps the meaning that it went down with: one of our buttons, or typing.
        self._down: dict[int, Key] = {}

    def feed(self, node: EventDevice, kind: int, code: int, value: int, now: float) -> None:
        """Take one event of the kernel."""
        codes = self._codes
        if kind == codes.EV_KEY:
            self._take_key(node, code, value, now)
        elif kind == codes.EV_REL and code in node.axes:
            detents = max(-_MOST_DETENTS, min(_MOST_DETENTS, value)) * node.axes[code]
            self._turn(self._knobs[0], detents, now)
        elif kind == codes.EV_ABS and code in self._hats:
            less, more = self._hats[code]
            self._send(self._buttons.feed(less, value < 0, now))
            self._send(self._buttons.feed(more, value > 0, now))
        elif kind == codes.EV_SYN and code == codes.SYN_DROPPED:
            # A release may be among what the kernel dropped.
            self._buttons.reset()
            self._down.clear()
            self.keyboard.reset()
            self._emit.release_all()

    def poll(self, now: float) -> None:
        """Send what the passing of time has made due."""
        self._send(self._dead_time.poll(now, self._emit.pushes))
        self._send(self._buttons.poll(now))

    def _take_key(self, node: EventDevice, code: int, value: int, now: float) -> None:
        name = self._names.get(code, "") if node.types and code not in self._keys.own else ""
        typing = self._emit.typing
        if name and value != _AUTOREPEAT:
            self.keyboard.note(name, bool(value), typing=typing)
            if name == "CAPSLOCK":
                node.light_caps_lock(self.keyboard.caps_lock)
        character = self.keyboard.character(name)
        character = character if self._emit.types(character) else ""
        meaning = Key.TEXT if character else self._key(code, name, typing)
        if value == 1 and meaning:
            self._down[code] = meaning
        key = self._down.get(code) if value else self._down.pop(code, None)
        if key is Key.TEXT:
            if value and character:
                self._emit.click(typed(character))
        elif key in KNOB_KEYS:
            knob = next(knob for knob in self._knobs if key in knob.keys)
            if value:
                self._turn(knob, 1 if key is knob.keys[0] else -1, now)
        elif key is not None and value != _AUTOREPEAT:
            self._send(self._buttons.feed(key, key in self._down.values(), now))

    def _key(self, code: int, name: str, typing: bool) -> Key | None:
        if name in KEYPAD_DIGITS and self.keyboard.keypad_has_digits(typing=typing):
            return Key(KEYPAD_DIGITS[name])
        return self._keys.own.get(code) or self._keys.usual.get(code)

    def _turn(self, knob: Knob, detents: int, now: float) -> None:
        self._dead_time.feed(knob.turn(detents, now), now)
        self._send(self._dead_time.poll(now, self._emit.pushes))

    def _send(self, events: list[KeyEvent]) -> None:
        for event in events:
            self._emit(event)
