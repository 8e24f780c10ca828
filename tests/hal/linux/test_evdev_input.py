import errno
import os
import shutil
import time

import pytest

from monogfx.errors import DeviceError
from monogfx.hal.inputs.buttons import Timing
from monogfx.hal.linux.evdev_input import EvdevInput
from monogfx.keys import Key, KeyEvent, Stroke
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

    def open(self):
        self.fd = os.eventfd(0, os.EFD_NONBLOCK)
        return self

    def close(self):
        os.close(self.fd)
        self.fd = None

    def capabilities(self):
        return {e.EV_REL: self.axes}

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
