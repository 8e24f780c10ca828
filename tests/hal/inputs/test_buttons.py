import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx.errors import ArgumentError
from monogfx.hal.inputs.buttons import ButtonDecoder, Timing
from monogfx.keys import Key, KeyEvent, Stroke
from tests.hal.inputs.wants import Wants, names


def play(key, edges, until, timing=None):
    """Feed (time, level) pairs, polling at each deadline as a real input does."""
    decoder, events = ButtonDecoder(timing), []
    for time, level in [*edges, (until, None)]:
        while decoder.deadline is not None and decoder.deadline <= time:
            events += decoder.poll(decoder.deadline)
        if level is not None:
            events += decoder.feed(key, level, time)
    return [event for event in events if event.stroke is not Stroke.RELEASE]


def bouncing(time, level, gaps=(0.001, 0.002, 0.0005, 0.003)):
    edges = [(time, level)]
    for gap in gaps[: len(gaps) // 2 * 2]:
        edges.append((edges[-1][0] + gap, not edges[-1][1]))
    return edges


BOUNCES = st.lists(st.floats(0.0001, 0.008), max_size=8)


@given(st.sampled_from(Key), BOUNCES, BOUNCES)
def test_a_bouncing_press_of_300_ms_is_one_action(key, closing, opening):
    edges = bouncing(1.0, True, closing) + bouncing(1.3, False, opening)
    assert play(key, edges, 5) == [KeyEvent(key)]


@pytest.mark.parametrize("key", [Key.OK, Key.BACK])
def test_a_long_press_is_held_once_and_gives_no_click(key):
    assert play(key, bouncing(0, True) + bouncing(3, False), 5) == [KeyEvent(key, Stroke.HOLD)]


def test_ok_acts_on_release_and_a_direction_on_going_down():
    assert play(Key.OK, [(0, True)], 0.3) == []
    assert play(Key.DOWN, [(0, True)], 0.3) == [KeyEvent(Key.DOWN)]


def test_a_spike_is_no_press():
    assert play(Key.DOWN, [(0, True), (0.005, False)], 5) == []


def test_a_direction_repeats_and_speeds_up_until_released():
    timing = Timing(repeat_delay=0.5, repeat_interval=0.1)
    first, *repeats = play(Key.UP, [(0, True), (3.95, False)], 9, timing)
    assert first == KeyEvent(Key.UP)
    assert {event.stroke for event in repeats} == {Stroke.REPEAT}
    assert [event.speed for event in repeats] == [1] * 10 + [2] * 10 + [5] * 10 + [10] * 5


def test_repeat_can_be_switched_off():
    assert play(Key.UP, [(0, True)], 9, Timing(repeat_interval=0)) == [KeyEvent(Key.UP)]


def test_a_stalled_program_gets_one_repeat_and_not_a_burst():
    decoder = ButtonDecoder()
    decoder.feed(Key.UP, True, 0)
    assert decoder.poll(10) == [KeyEvent(Key.UP), KeyEvent(Key.UP, Stroke.REPEAT)]


def test_edges_that_are_read_late_keep_their_meaning_and_order():
    decoder = ButtonDecoder()
    edges = [(Key.OK, True, 0), (Key.OK, False, 0.1), (Key.UP, True, 0.11), (Key.UP, False, 0.2)]
    events = [event for edge in edges for event in decoder.feed(*edge)] + decoder.poll(60)
    assert names(events) == "ok release:ok up release:up"
    assert decoder.deadline is None


def test_samples_work_like_edges():
    samples = [(n / 100, 10 <= n < 30) for n in range(100)]
    assert play(Key.BACK, samples, 2) == [KeyEvent(Key.BACK)]


def test_a_device_lost_in_mid_press_gives_neither_click_nor_hold():
    decoder = ButtonDecoder()
    decoder.feed(Key.OK, True, 0)
    decoder.poll(0.1)
    decoder.reset()
    assert decoder.feed(Key.OK, False, 0.2) + decoder.poll(5) == []


@pytest.mark.parametrize("wrong", [{"debounce": 20}, {"hold": float("nan")}, {"hold": "1"}])
def test_impossible_timing_is_refused_with_its_unit(wrong):
    with pytest.raises(ArgumentError, match="in seconds"):
        Timing(**wrong)


@pytest.mark.parametrize(
    ("key", "bound", "short", "long"),
    [
        (Key.UP, "", "up", "up repeat:up repeat:up"),
        (Key.UP, "hold:up", "up", "hold:up"),
        (Key.F1, "", "f1", "f1"),
        (Key.DIGIT_5, "hold:5", "5", "hold:5"),
        (Key.OK, "", "ok", "hold:ok"),
    ],
)
def test_the_bindings_when_a_button_goes_down_decide_and_a_release_is_last(key, bound, short, long):
    for polls, expected in [([0.1], short), ([0.45, 0.7], long)]:
        decoder = ButtonDecoder(Timing(debounce=0), wants := Wants(bound))
        events = decoder.feed(key, True, 0)
        assert bool(events) == (not bound and key is not Key.OK)
        wants.bound = "" if bound else f"hold:{key}"
        events += [event for time in polls for event in decoder.poll(time)]
        events += decoder.feed(key, False, polls[-1])
        assert names(events) == f"{expected} release:{key}"
