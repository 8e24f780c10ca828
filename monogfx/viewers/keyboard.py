"""A terminal's input bytes as key events."""

import re

from monogfx.hal.inputs.sink import KeySink
from monogfx.keys import Key, KeyEvent, Stroke, long_press, typed

_TAB = b"\t"
_QUIT = (b"q", b"Q")
_HOLD_OK = b"h"
_BACKSPACE = (b"\x7f", b"\x08")
_PLAIN = {
    **dict.fromkeys([b"\r\n", b"\r", b"\n", b" ", b"\x1bOM"], Key.OK),
    **dict.fromkeys([b"\x1b", *_BACKSPACE], Key.BACK),
    **{b"%d" % digit: Key(str(digit)) for digit in range(10)},
    # The Linux console's first five function keys.
    **{b"\x1b[[%c" % letter: Key(f"f{n}") for n, letter in enumerate(b"ABCDE", 1)},
    b"[": Key.CCW,
    b"]": Key.CW,
    b"{": Key.CCW2,
    b"}": Key.CW2,
}
# Escape sequences by their last letter, and those that end in ~ by their first number.
_LETTERS = {
    b"A": Key.UP,
    b"B": Key.DOWN,
    b"C": Key.RIGHT,
    b"D": Key.LEFT,
    b"P": Key.F1,
    b"Q": Key.F2,
    b"R": Key.F3,
    b"S": Key.F4,
}
_FUNCTION_NUMBERS = (11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24)
_NUMBERS = {
    **{b"%d" % number: Key(f"f{n}") for n, number in enumerate(_FUNCTION_NUMBERS, 1)},
    # Page Up and Page Down turn the knob also where the brackets type themselves.
    b"5": Key.CCW,
    b"6": Key.CW,
}
_TOKEN = re.compile(
    rb"\x1b\[\[[A-E]|\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|\r\n|[\xc2-\xf4][\x80-\xbf]{1,3}|.", re.DOTALL
)
_UNFINISHED = re.compile(
    rb"(\x1b(\[\[|\[[0-?]{0,32}|O)?|[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})\Z"
)


def split_keys(received: bytes, *, final: bool = False) -> tuple[list[bytes], bytes]:
    """The bytes of each key in `received`, and an unfinished key to try again with.

    Esc is also how every sequence starts, so it counts only once the caller says `final`.
    """
    rest = b""
    if (unfinished := _UNFINISHED.search(received)) and not (final and unfinished[0] == b"\x1b"):
        received, rest = received[: unfinished.start()], b"" if final else unfinished[0]
    return _TOKEN.findall(received), rest


def _key(token: bytes) -> Key | None:
    if token in _PLAIN or not token.startswith(b"\x1b"):
        return _PLAIN.get(token)
    if token.endswith(b"~"):
        return _NUMBERS.get(token[2:-1].partition(b";")[0])
    return _LETTERS.get(token[-1:])


def _character(token: bytes) -> str:
    if token in _BACKSPACE:
        return "\b"
    character = token.decode(errors="ignore")
    return character if len(character) == 1 and character.isprintable() else ""


class TerminalKeys:
    """Sends a terminal's keys. A terminal does not tell when a key comes up, so each is a click.

    Tab and then a key is a long press; `after_tab` is true between the two. If the app binds
    that key's release, the key stays `down` until the next key is typed.
    """

    def __init__(self, sink: KeySink) -> None:
        self.after_tab = False
        self.down: Key | None = None
        self._sink = sink

    def take(self, token: bytes) -> bool:
        """Act on one key's bytes. Returns false if the user asks to quit."""
        after_tab, self.after_tab = self.after_tab, False
        if self.down:
            self.release()
        elif token == _TAB:
            self.after_tab = not after_tab
        elif after_tab and (key := _key(token)):
            self._hold(key)
        elif self._sink.types(character := _character(token)):
            self._sink.click(typed(character))
        elif token == _HOLD_OK:
            self._hold(Key.OK)
        elif key := _key(token):
            self._sink.click(KeyEvent(key))
        else:
            return token not in _QUIT
        return True

    def release(self) -> None:
        """Let go of the key that is down, if one is."""
        self.down = None
        self._sink.release_all()

    def _hold(self, key: Key) -> None:
        stays_down = self._sink.binds(key, Stroke.RELEASE)
        for event in long_press(key, self._sink):
            self._sink(event)
        if stays_down:
            self.down = key
        else:
            self.release()
