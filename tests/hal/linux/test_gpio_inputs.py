import errno
import time

import anyio
import pytest

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.inputs.buttons import Timing
from monogfx.hal.linux.gpio_inputs import GpioButtons, GpioEncoder
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.session.keys import KeyRouter
from tests.hal.inputs.wants import Connected, Wants, names
from tests.hal.linux.fakes import listen, until

CLOCKWISE = [(5, 0), (6, 0), (5, 1), (6, 1)]


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
@pytest.mark.parametrize("active_low", [True, False])
def test_a_bouncing_press_that_is_read_late_is_one_click(board, backend, active_low):
    async def press(events):
        assert board.bench.pins[22] == active_low
        for n, when in enumerate([0, 0.001, 0.002, 0.3, 0.301, 0.303]):
            board.edge(22, n % 2 == active_low, time.monotonic() - 5 + when)
        await until(lambda: events)

    buttons = GpioButtons({"ok": 22, "Up": "GPIO17"}, active_low=active_low)
    assert listen(buttons, press, backend) == [KeyEvent(Key.OK)]


def test_a_button_that_stays_down_is_held_with_no_further_edge(board):
    async def hold(events):
        board.edge(22, 0)
        await until(lambda: events)

    buttons = GpioButtons({"back": 22}, timing=Timing(hold=0.05))
    assert listen(buttons, hold) == [KeyEvent(Key.BACK, Stroke.HOLD)]


def test_a_lost_release_does_not_repeat_for_ever(board):
    async def press(events):
        board.edge(17, 0)
        await until(lambda: len(events) > 2)
        board.edge(17, 1, lost=True)
        count = len(events)
        await anyio.sleep(0.2)
        assert len(events) <= count + 1

    timing = Timing(repeat_delay=0.05, repeat_interval=0.01)
    listen(GpioButtons({"up": 17}, timing=timing), press)


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_buttons_that_fail_are_logged_once_and_come_back(board, caplog, backend):
    async def fail(events):
        board.chips["gpiochip4"].error = errno.ENODEV
        board.requests[0].fail()
        await until(lambda: not board.requests)
        await anyio.sleep(0.15)
        board.chips["gpiochip4"].error = None
        await until(lambda: board.requests)
        board.edge(17, 0)
        await until(lambda: events)

    assert listen(GpioButtons({"up": 17}), fail, backend)[0] == KeyEvent(Key.UP)
    assert [record.levelname for record in caplog.records] == ["WARNING"]


def test_a_busy_line_leaves_no_button_claimed(board):
    with pytest.raises(DeviceError, match=r"the ok button: line 8 .* 'spi0 CS0'"):
        GpioButtons({"up": 17, "ok": 8}).open()


def test_fifty_bouncing_detents_during_a_transfer_are_fifty_forward(board):
    async def spin(events):
        for line, level in CLOCKWISE * 50:
            for bounce in (level, 1 - level, level):
                board.edge(line, bounce)
        await until(lambda: not board.requests[0].edges)

    assert [event.key for event in listen(GpioEncoder(5, 6), spin)] == [Key.CW] * 50


@pytest.mark.parametrize("transitions", [2, 4])
@pytest.mark.parametrize("lost", range(1, 9))
def test_edges_that_the_kernel_dropped_never_turn_the_knob_back(board, transitions, lost):
    async def spin(events):
        for n, (line, level) in enumerate(CLOCKWISE * 6):
            board.edge(line, level, lost=n < lost)
        await until(lambda: not board.requests[0].edges)

    events = listen(GpioEncoder(5, 6, transitions=transitions), spin)
    assert [event.key for event in events] == [Key.CW] * (24 // transitions - lost // transitions)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: GpioButtons({}), "at least one key"),
        (lambda: GpioButtons({"ok": 1, "OK": 2}), "each key once"),
        (lambda: GpioButtons({"enter": 1}), "unknown key 'enter'"),
        (lambda: GpioButtons({"ok": 1, "up": 1}), "the ok button and the up button are both"),
        (lambda: GpioButtons({"text": 1}), "cannot be the key 'text'"),
        (lambda: GpioEncoder(5, 6, dead_time=100), "give 0 to 2, in seconds"),
        (lambda: GpioEncoder(5, 5), "encoder a and encoder b are both"),
        (lambda: GpioEncoder(5, 6, pull="left"), "up, down, none"),
    ],
)
def test_impossible_inputs_are_refused_by_the_constructor(build, message):
    with pytest.raises(ArgumentError, match=message):
        build()


@pytest.mark.parametrize("backend", ["asyncio", "trio"])
def test_a_held_button_is_released_when_its_chip_is_lost(board, backend):
    async def hold(events):
        board.edge(17, 0)
        await until(lambda: events)
        board.requests[0].fail()
        await until(lambda: len(events) > 1)

    buttons = Connected(GpioButtons({"f1": 17}, timing=Timing(hold=0.05)), Wants("hold:f1"))
    assert names(listen(buttons, hold, backend)[:2]) == "hold:f1 release:f1"


@pytest.mark.parametrize("order", [1, -1])
async def test_a_second_knob_ignores_the_detent_that_comes_with_another_inputs_push(board, order):
    inputs = [GpioEncoder(5, 6, second=True, dead_time=0.1), GpioButtons({"ok": 22})][::order]
    router, events = KeyRouter(inputs, None, turn_keys=False), []
    async with router.inputs_open(), router.reading():
        with router.sent_to(events.append, on_quit=list, wants=Wants()):
            await anyio.wait_all_tasks_blocked()
            # All of it is read late, as after a stall.
            start = time.monotonic() - 5
            for when in (0.5, 0.99, 1.05, 1.35, 2):
                for line, level in CLOCKWISE:
                    board.edge(line, level, start + when)
            board.edge(22, 0, start + 1)
            board.edge(22, 1, start + 1.3)
            await until(lambda: len(events) >= 4)
    assert sorted(names(events).split()) == ["cw2", "cw2", "ok", "release:ok"]
