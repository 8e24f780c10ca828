"""A terminal's input bytes as key events."""

import re

from monogfx.keys import Key, KeyEvent, Stroke

QUIT = "q"

_ARROWS = {b"A": Key.UP, b"B": Key.DOWN, b"C": Key.RIGHT, b"D": Key.LEFT}
_PLAIN: dict[bytes, KeyEvent | str] = {
    **dict.fromkeys([b"\r\n", b"\r", b"\n", b" ", b"\x1bOM"], KeyEvent(Key.OK)),
    **dict.fromkeys([b"\x1b", b"\x7f", b"\x08"], KeyEvent(Key.BACK)),
    **dict.fromkeys([b"q", b"Q"], QUIT),
    b"[": KeyEvent(Key.CCW),
    b"]": KeyEvent(Key.CW),
    b"h": KeyEvent(Key.OK, Stroke.HOLD),
}
_TOKEN = re.compile(rb"\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|\r\n|.", re.DOTALL)
_UNFINISHED = re.compile(rb"\x1b(\[[0-?]{0,32}|O)?\Z")


def decode_keys(typed: bytes, *, final: bool = False) -> tuple[list[KeyEvent | str], bytes]:
    """The events and `QUIT`s in `typed`, and an unfinished escape sequence to try again with.

    Esc is also how every sequence starts, so it counts only once the caller says `final`.
    """
    rest = b""
    if (unfinished := _UNFINISHED.search(typed)) and not (final and unfinished[0] == b"\x1b"):
        typed, rest = typed[: unfinished.start()], b"" if final else unfinished[0]
    events: list[KeyEvent | str] = []
    for token in _TOKEN.findall(typed):
        if token in _PLAIN:
            events.append(_PLAIN[token])
        elif len(token) > 2 and token[-1:] in _ARROWS:
            events.append(KeyEvent(_ARROWS[token[-1:]]))
    return events, rest
