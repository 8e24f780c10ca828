"""Which character a key of a US keyboard types. Keys have the kernel's names, without `KEY_`."""

import string

# Without Shift, and with it.
_CHARACTERS = {
    **{letter.upper(): letter + letter.upper() for letter in string.ascii_lowercase},
    **{digit: digit + sign for digit, sign in zip("1234567890", "!@#$%^&*()", strict=True)},
    "GRAVE": "`~",
    "MINUS": "-_",
    "EQUAL": "=+",
    "LEFTBRACE": "[{",
    "RIGHTBRACE": "]}",
    "BACKSLASH": "\\|",
    "SEMICOLON": ";:",
    "APOSTROPHE": "'\"",
    "COMMA": ",<",
    "DOT": ".>",
    "SLASH": "/?",
    "SPACE": "  ",
    "BACKSPACE": "\b\b",
    "KPSLASH": "//",
    "KPASTERISK": "**",
    "KPMINUS": "--",
    "KPPLUS": "++",
    "KPEQUAL": "==",
    "KPDOT": "..",
    "KPCOMMA": ",,",
}
KEYPAD_DIGITS = {f"KP{digit}": digit for digit in string.digits}
_SHIFTS = {"LEFTSHIFT", "RIGHTSHIFT"}
_COMMANDS = {"LEFTCTRL", "RIGHTCTRL", "LEFTALT", "RIGHTALT", "LEFTMETA", "RIGHTMETA"}
NAMES = (*_CHARACTERS, *KEYPAD_DIGITS, *_SHIFTS, *_COMMANDS, "CAPSLOCK", "NUMLOCK")


class UsKeyboard:
    """Follows Shift, Caps Lock and Num Lock.

    Until Num Lock is pressed, the keypad has digits in a text field and arrows elsewhere.
    """

    def __init__(self) -> None:
        self.caps_lock = False
        self._num_lock: bool | None = None
        self._down: set[str] = set()

    def note(self, name: str, down: bool, *, typing: bool) -> None:
        """Take a key that went down or came up."""
        if not down:
            self._down.discard(name)
            return
        self._down.add(name)
        if name == "CAPSLOCK":
            self.caps_lock = not self.caps_lock
        elif name == "NUMLOCK":
            self._num_lock = not self.keypad_has_digits(typing=typing)

    def keypad_has_digits(self, *, typing: bool) -> bool:
        """Whether the keypad gives digits now, and not arrows."""
        return typing if self._num_lock is None else self._num_lock

    def character(self, name: str) -> str:
        """What the key types into a text field now, which may be nothing."""
        if self._down & _COMMANDS:
            return ""
        if name in KEYPAD_DIGITS:
            return KEYPAD_DIGITS[name] if self.keypad_has_digits(typing=True) else ""
        if name not in _CHARACTERS:
            return ""
        character = _CHARACTERS[name][bool(self._down & _SHIFTS)]
        return character.swapcase() if self.caps_lock else character

    def reset(self) -> None:
        """Forget which keys are down. The locks stay."""
        self._down.clear()
