import errno
import os
import shutil
import time

import anyio
import pytest

from monogfx.errors import DeviceError
from monogfx.hal.inputs.buttons import Timing
from monogfx.hal.linux.evdev_input import EvdevInput
from monogfx.keys import Key, KeyEvent, Stroke
from tests.hal.inputs.wants import Connected, Wants, names, text
from tests.hal.linux.fakes import listen, os_error, until
from tests.shared import missing

try:
    import evdev
    from evdev import ecodes as e
except ImportError:
    missing("the evdev extra is not installed")


class Gadget:
    """What `evdev.InputDevice` gives for one node."""

    def __init__(self, axes):
        self.axes, self.waiting, self.fd, self.gone = list(axes), [], None, False
        self.more = {}

    def open(self):
        self.fd = os.eventfd(0, os.EFD_NONBLOCK)
        return self

    def close(self):
        os.close(self.fd)
        self.fd = None

    def capabilities(self):
        return {e.EV_REL: self.axes, **self.more}

    def send(self, *events):
        seconds, fraction = divmod(time.monotonic(), 1)
        self.waiting += [evdev.InputEvent(seconds, fraction * 1e6, *event) for event in events]
        os.eventfd_write(self.fd, 1)

    def read(self):
        os.eventfd_read(self.fd)
        if self.gone:
            raise os_error(errno.ENODEV)
        events, self.waiting = self.waiting, []
        return events


@pytest.fixture
def plug(board, monkeypatch):
    gadgets = {}

    def plug(node, name, axes=()):
        board.sysfs(f"class/input/{node}/device", name=name)
        gadgets[node] = Gadget(axes)
        return gadgets[node]

    monkeypatch.setattr(evdev, "InputDevice", lambda path: gadgets[os.path.basename(path)].open())
    yield plug
    assert [gadget.fd for gadget in gadgets.values()] == [None] * len(gadgets)


def tap(code):
    return (e.EV_KEY, code, 1), (e.EV_KEY, code, 2), (e.EV_KEY, code, 0)


def keys_of(gadget, events, **options):
    async def send(heard):
        gadget.send(*events)
        await until(lambda: not gadget.waiting)

    return [event.key for event in listen(EvdevInput("gadget", **options), send)]


def test_keys_give_one_event_a_press_and_can_be_remapped(plug):
    codes = [e.KEY_DOWN, e.KEY_A, e.KEY_ENTER, e.KEY_F1, e.KEY_UP, 60]
    events = [event for code in codes for event in tap(code)]
    keys = {"f1": "back", "KEY_UP": "left", "60": "right"}
    assert keys_of(plug("event0", "Gadget"), events, keys=keys) == [
        *("down", "ok", "back", "left", "right")
    ]


@pytest.mark.parametrize(
    ("axes", "events", "keys"),
    [
        ([e.REL_DIAL], [(e.EV_REL, e.REL_DIAL, 2), (e.EV_REL, e.REL_DIAL, -1)], "cw cw ccw"),
        ([e.REL_X], [(e.EV_REL, e.REL_X, 1)], "cw"),
        ([e.REL_X, e.REL_WHEEL], [(e.EV_REL, e.REL_X, 9), (e.EV_REL, e.REL_WHEEL, 1)], "ccw"),
        ([], tap(e.KEY_VOLUMEDOWN)[::2], "ccw"),
        ([], [(e.EV_ABS, e.ABS_HAT0Y, value) for value in (1, 0, -1, 0)], "down up"),
    ],
    ids=["dial", "kernel encoder", "mouse", "volume knob", "gamepad"],
)
def test_wheels_dials_and_pads_give_the_same_keys(plug, axes, events, keys):
    assert keys_of(plug("event0", "Gadget", axes), events) == keys.split()


def test_a_press_whose_release_may_have_been_dropped_is_forgotten(plug):
    events = [(e.EV_KEY, e.KEY_ENTER, 1), (e.EV_SYN, e.SYN_DROPPED, 0), (e.EV_KEY, e.KEY_ENTER, 0)]
    assert keys_of(plug("event0", "Gadget"), events) == []


def test_every_node_of_the_name_is_heard_and_long_presses_are_ours(plug):
    plug("event0", "USB Remote")
    second = plug("event1", "USB Remote Consumer Control")

    async def hold(events):
        second.send((e.EV_KEY, e.KEY_OK, 1))
        await until(lambda: events)

    source = EvdevInput("remote", timing=Timing(hold=0.05))
    assert listen(source, hold) == [KeyEvent(Key.OK, Stroke.HOLD)]


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_a_replugged_device_is_found_under_its_new_number(board, plug, backend):
    old = plug("event0", "Keypad")

    async def replug(events):
        old.send((e.EV_KEY, e.KEY_ENTER, 1))
        await until(lambda: not old.waiting)
        shutil.rmtree(board.sys / "class/input/event0")
        old.gone = True
        old.send()
        await until(lambda: old.fd is None)
        new = plug("event7", "Keypad")
        await until(lambda: new.fd is not None)
        new.send((e.EV_KEY, e.KEY_ENTER, 0), *tap(e.KEY_UP))
        await until(lambda: events)

    source = EvdevInput("Keypad", timing=Timing(hold=60))
    assert listen(source, replug, backend) == [KeyEvent(Key.UP)]


def test_unknown_names_get_the_nearest_ones(plug):
    plug("event0", "Keypad")
    with pytest.raises(DeviceError, match="plug it in, or choose from 'Keypad'"):
        EvdevInput("Remote").open()
    with pytest.raises(DeviceError, match="no key 'KEY_ENTR'; did you mean 'key_enter'"):
        EvdevInput("Keypad", keys={"KEY_ENTR": "ok"}).open()


def strokes(words):
    """`A` is a tap, `+A` goes down, `=A` is the kernel's repeat and `-A` comes up."""
    values = {"+": [1], "=": [2], "-": [0]}
    return [
        (e.EV_KEY, e.ecodes[f"KEY_{word.lstrip('+=-')}"], value)
        for word in words.split()
        for value in values.get(word[0], [1, 0])
    ]


def heard(gadget, events, wants=None, **options):
    async def send(found):
        gadget.send(*events)
        await until(lambda: not gadget.waiting)
        found.append(None)

    found = listen(Connected(EvdevInput("gadget", **options), wants), send)
    return found[: found.index(None)]


def pressed(events):
    return [event for event in events if event.stroke is Stroke.PRESS]


@pytest.mark.parametrize(
    ("words", "typed"),
    [
        ("+LEFTSHIFT H -LEFTSHIFT I SPACE 1 +RIGHTSHIFT 1 SLASH -RIGHTSHIFT", "Hi 1!?"),
        ("CAPSLOCK A 2 +LEFTSHIFT B -LEFTSHIFT CAPSLOCK C", "A2bc"),
        ("+X =X =X -X +BACKSPACE =BACKSPACE -BACKSPACE =Y", "xxx\b\b"),
        ("KP1 KP8 KPDOT KPMINUS NUMLOCK KP8", "18.-"),
        ("+LEFTCTRL C -LEFTCTRL +A +B -A -B", "ab"),
    ],
)
def test_a_keyboard_types_into_a_text_field(plug, words, typed):
    assert (
        text(pressed(heard(plug("event0", "Gadget"), strokes(words), Wants(typing=True)))) == typed
    )


def test_outside_a_text_field_a_keyboard_gives_keys(plug):
    events = strokes("Q SPACE BACKSPACE F12 0 NUMERIC_7 KP8 KP1 NUMLOCK KP8")
    assert names(pressed(heard(plug("event0", "Gadget"), events))) == "ok back f12 0 7 up 8"


def test_mapped_keys_and_a_few_buttons_keep_their_meaning_in_a_text_field(plug):
    gadget, typing = plug("event0", "Gadget"), Wants(typing=True)
    events = heard(gadget, strokes("W ENTER ESC"), typing, keys={"w": "up"})
    assert names(pressed(events)) == "up ok back"
    gadget.more = {e.EV_KEY: [e.KEY_SPACE, e.KEY_BACKSPACE]}
    assert names(pressed(heard(gadget, strokes("SPACE BACKSPACE"), typing))) == "ok back"


def test_caps_lock_starts_as_its_lamp_shows_and_switches_it(plug):
    gadget, switched = plug("event0", "Gadget"), []
    gadget.more, gadget.leds = {e.EV_LED: [e.LED_CAPSL]}, lambda: [e.LED_CAPSL]
    gadget.set_led = lambda lamp, lit: switched.append((lamp, lit))
    assert text(heard(gadget, strokes("A CAPSLOCK A"), Wants(typing=True))) == "Aa"
    assert switched[-1] == (e.LED_CAPSL, 0)


def test_a_second_knob_leaves_mapped_keys_as_they_are(plug):
    events = [(e.EV_REL, e.REL_DIAL, -1), *strokes("VOLUMEUP A B")]
    options = {"second": True, "keys": {"a": "cw", "b": "ccw2"}}
    assert names(heard(plug("event0", "Gadget"), events, **options)) == "ccw2 cw2 cw ccw2"


def test_a_detent_with_a_push_is_ignored_and_a_later_one_is_not(plug):
    gadget = plug("event0", "Gadget")

    async def push(events):
        gadget.send((e.EV_REL, e.REL_DIAL, 1), *strokes("MUTE"), (e.EV_REL, e.REL_DIAL, 1))
        await anyio.sleep(0.06)
        gadget.send((e.EV_REL, e.REL_DIAL, -1))
        await until(lambda: len(events) > 1)

    assert names(listen(EvdevInput("gadget", dead_time=0.05), push)) == "ok ccw"


def test_a_release_comes_also_when_the_kernel_dropped_it(plug):
    events = [*strokes("+F1"), (e.EV_SYN, e.SYN_DROPPED, 0)]
    assert names(heard(plug("event0", "Gadget"), events)) == "f1 release:f1"


def test_a_device_tells_which_keys_it_has(plug):
    gadget = plug("event0", "Gadget", [e.REL_X])
    gadget.more = {e.EV_KEY: [e.KEY_ENTER, e.KEY_POWER]}
    source = EvdevInput("gadget", second=True, keys={"power": "f1", "home": "f2"})
    source.open()
    source.close()
    assert source.sendable_keys() == {"ok", "f1", "cw2", "ccw2"}
