import pytest

from monogfx.hal.inputs.sink import KeySink
from monogfx.viewers.keyboard import TerminalKeys, split_keys
from tests.hal.inputs.wants import Wants, names, text

# kf1 to kf12 in terminfo.
LATER = [b"\x1b[%d~" % n for n in (17, 18, 19, 20, 21, 23, 24)]
FUNCTION_KEYS = {
    "xterm": [b"\x1bOP", b"\x1bOQ", b"\x1bOR", b"\x1bOS", b"\x1b[15~", *LATER],
    "linux": [b"\x1b[[A", b"\x1b[[B", b"\x1b[[C", b"\x1b[[D", b"\x1b[[E", *LATER],
    "rxvt": [b"\x1b[11~", b"\x1b[12~", b"\x1b[13~", b"\x1b[14~", b"\x1b[15~", *LATER],
}


def sent(received, wants=None):
    """The events of these bytes, when they come one at a time. None of them may quit."""
    events, rest = [], b""
    keyboard = TerminalKeys(KeySink(events.append, wants))
    for byte in received:
        tokens, rest = split_keys(rest + bytes([byte]))
        assert all(keyboard.take(token) for token in tokens)
    return events


def presses(events):
    return names(event for event in events if event.stroke != "release")


@pytest.mark.parametrize(
    ("received", "keys"),
    [
        (b"\x1b[A\x1b[B\x1bOC\x1b[1;5D", "up down right left"),
        (b"\r h", "ok ok hold:ok"),
        (b"\x7f\x08\x1b\x1b[A", "back back back up"),
        (b"\x1b[3~x\xc3\xa9\xff\x1b[200~[]{}\x1b[5~\x1b[6;2~", "ccw cw ccw2 cw2 ccw cw"),
        (b"09", "0 9"),
        *(
            (b"".join(keys), " ".join(f"f{n + 1}" for n in range(12)))
            for keys in FUNCTION_KEYS.values()
        ),
    ],
)
def test_bytes_become_keys(received, keys):
    assert presses(sent(received)) == keys


def test_esc_waits_to_see_whether_a_sequence_follows():
    assert split_keys(b"q\r\n\x1b") == ([b"q", b"\r\n"], b"\x1b")
    assert split_keys(b"\x1b[") == ([], b"\x1b[")
    assert split_keys(b"\x1b", final=True) == ([b"\x1b"], b"")
    assert split_keys(b"\x1b[1", final=True) == ([], b"")


def test_a_key_is_a_whole_click():
    assert names(sent(b"\x1b[A]1")) == "up release:up cw 1 release:1"


@pytest.mark.parametrize(
    ("bound", "received", "keys"),
    [
        ("", b"\t\x7f", "hold:back release:back"),
        ("hold:up", b"\t\x1b[A", "hold:up release:up"),
        ("", b"\t\x1b[A", "up" + " repeat:up" * 5 + " release:up"),
        ("", b"\t\t\r", "ok release:ok"),
        ("release:f1", b"\t\x1bOP", "f1"),
        ("release:f1", b"\t\x1bOPq2", "f1 release:f1 2 release:2"),
    ],
)
def test_tab_holds_the_next_key_and_a_bound_release_waits_for_any_key(bound, received, keys):
    assert names(sent(received, Wants(bound))) == keys


def test_every_character_types_in_a_text_field_and_q_quits_only_outside():
    words = "qh [7]{} é设😀"
    events = sent(words.encode() + b"\x7f\x01\x1b[6~\r", Wants(typing=True))
    assert text(e for e in events if e.stroke == "press") == words + "\b"
    assert presses(events).endswith("text cw ok")
    assert not TerminalKeys(KeySink(events.append)).take(b"q")
