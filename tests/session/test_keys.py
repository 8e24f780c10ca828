import asyncio
import contextlib
import itertools

import anyio
import pytest

from monogfx import Bitmap, Key, KeyEvent, open_display
from monogfx.errors import ArgumentError
from monogfx.hal import Emulator
from monogfx.hal.inputs.retry import RetryingInput
from monogfx.keys import Stroke, parse_stroke
from monogfx.session import keys as keys_module
from monogfx.session.keys import KeyRouter
from monogfx.testing.script import parse_script
from tests.hal.inputs.wants import Wants, names, text
from tests.hal.linux.fakes import until

STEPS = {Key.UP: (0, -1), Key.DOWN: (0, 1), Key.LEFT: (-1, 0), Key.RIGHT: (1, 0)}


class Own:
    emit = None

    async def run(self, emit):
        self.emit = emit


class BuiltIn(RetryingInput):
    emit = None

    def __init__(self, *keys):
        super().__init__("buttons")
        self.keys = keys

    def sendable_keys(self):
        return self.keys

    def claim(self):
        pass

    release = claim

    async def listen(self, emit):
        self.emit = emit
        await anyio.sleep_forever()


@contextlib.asynccontextmanager
async def routed(source, emulator=None, wants=None, turn_keys=True):
    events = []
    async with open_display(emulator or Emulator(), max_fps=0) as display:
        router = KeyRouter([source], display, turn_keys=turn_keys)
        async with router.reading():
            await until(lambda: source.emit)
            with router.sent_to(events.append, on_quit=list, wants=wants or Wants()):
                yield display, events


@pytest.mark.parametrize("kind", [Own, BuiltIn])
async def test_a_turned_arrow_moves_a_dot_the_way_that_the_button_points(kind):
    async def dot_on_glass(x, y):
        dots = Bitmap(*display.size).to_array().copy()
        dots[y, x] = True
        await display.show(Bitmap.from_array(dots))
        await display.flush()
        (row,), (column,) = emulator.glass().to_array().nonzero()
        return column, row

    source, emulator = kind(), Emulator()
    async with routed(source, emulator) as (display, events):
        for display.rotation, display.mirror in itertools.product((0, 90, 180, 270), (False, True)):
            x, y = await dot_on_glass(9, 9)
            for button, (right, down) in STEPS.items():
                source.emit(KeyEvent(button))
                source.emit(KeyEvent(button, Stroke.RELEASE))
                step = STEPS[events[-2].key]
                assert await dot_on_glass(9 + step[0], 9 + step[1]) == (x + right, y + down)


async def test_arrows_stay_as_they_are_unless_asked():
    async with routed(source := Own(), turn_keys=False) as (display, events):
        display.rotation = 180
        source.emit(KeyEvent(Key.UP))
    assert names(events) == "up"


async def test_a_button_keeps_its_meaning_while_the_picture_turns():
    async with routed(source := BuiltIn(), wants=Wants("hold:down")) as (display, events):
        source.emit(KeyEvent(Key.UP))
        display.rotation = 180
        assert source.emit.binds(Key.UP, Stroke.HOLD)
        for stroke in (Stroke.REPEAT, Stroke.RELEASE, Stroke.PRESS):
            source.emit(KeyEvent(Key.UP, stroke))
    # The last release is there because the app ended.
    assert names(events) == "up repeat:up release:up down release:down"


async def test_a_users_own_input_gets_no_releases_that_it_did_not_send():
    async with routed(source := Own()) as (_, events):
        source.emit(KeyEvent(Key.OK))
        source.emit("hold:back")
    assert names(events) == "ok hold:back"


@pytest.mark.parametrize(
    ("inputs", "turn_keys", "possible"),
    [
        ([], False, ""),
        ([BuiltIn(Key.UP), BuiltIn(Key.CW2)], False, "up release:up cw2"),
        ([BuiltIn(Key.UP)], True, "up release:up left"),
        ([BuiltIn(Key.UP), Own()], False, "up release:up left hold:f1 cw2"),
    ],
)
def test_the_app_learns_which_strokes_can_never_come(inputs, turn_keys, possible):
    router = KeyRouter(inputs, None, turn_keys=turn_keys)
    asked = ["up", "release:up", "left", "hold:f1", "cw2"]
    assert [name for name in asked if router.can_send(*parse_stroke(name))] == possible.split()
    router.any_key = True
    assert all(router.can_send(*parse_stroke(name)) for name in asked)


def test_an_input_that_awaits_a_cancelled_task_is_run_again(monkeypatch, caplog):
    class Stray(Own):
        runs = 0

        async def run(self, emit):
            self.runs += 1
            if self.runs < 3:
                (future := asyncio.Future()).cancel()
                await future
            self.emit = emit
            await anyio.sleep_forever()

    async def main():
        async with routed(source := Stray()) as (_, events):
            source.emit(KeyEvent(Key.OK))
        return events

    monkeypatch.setattr(keys_module, "_RESTART_SECONDS", 0)
    assert names(asyncio.run(main())) == "ok"
    assert caplog.text.count("Stray was cancelled") == 1


@pytest.mark.parametrize(
    ("bound", "script", "events"),
    [
        ("", "F12,0 cw2 hold:f1 hold:back", "f12 0 cw2 f1 hold:back"),
        ("", "hold:up hold:cw", "up" + " repeat:up" * 5 + " cw" + " repeat:cw" * 5),
        ("hold:up release:up", "hold:up release:up up", "hold:up release:up up release:up"),
        ("release:up", "up up ok release:up", "up release:up up ok release:up"),
    ],
)
def test_a_script_acts_as_real_buttons_do(bound, script, events):
    assert names(parse_script(script, Wants(bound))) == events


def test_a_script_follows_the_bindings_as_they_change_and_types():
    steps = parse_script("ok hold:up type:Hi:5", wants := Wants())
    next(steps)
    wants.bound = "hold:up"
    assert next(steps) == KeyEvent(Key.UP, Stroke.HOLD)
    assert text(steps) == "Hi:5"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("release:cw2", "a knob cannot be held or released"),
        ("hold:ccw2", "a knob cannot be held or released"),
        ("f13", "f1 to f12"),
        ("long:ok", "hold:KEY or release:KEY"),
    ],
)
def test_an_impossible_stroke_is_refused(name, message):
    with pytest.raises(ArgumentError, match=message):
        parse_stroke(name)


def test_a_decimal_comma_in_a_wait_is_not_taken_for_a_digit_key():
    with pytest.raises(ArgumentError, match="decimal comma"):
        parse_script("wait:0,5 ok")
    assert list(parse_script("wait:1, 5")) == [1, KeyEvent(Key.DIGIT_5)]
