import itertools

import pytest
from hypothesis import given
from hypothesis import strategies as st

from monogfx.errors import ArgumentError
from monogfx.hal.inputs.encoder import DeadTime, EncoderDecoder, Knob
from monogfx.keys import Key

# From a detent with both contacts open; A falls first when turning clockwise.
LEVELS = [(True, True), (False, True), (False, False), (True, False)]


def turn(positions, gap=0.1, **options):
    decoder = EncoderDecoder(**options)
    return [e for n, p in enumerate(positions) for e in decoder.feed(*LEVELS[p % 4], n * gap)]


def keys(events):
    return [event.key for event in events]


@pytest.mark.parametrize("transitions", [2, 4])
def test_ten_right_and_one_left_are_plus_ten_and_minus_one(transitions):
    end = 10 * transitions
    positions = [*range(end + 1), *range(end, end - transitions - 1, -1)]
    assert keys(turn(positions, transitions=transitions)) == [Key.CW] * 10 + [Key.CCW]


@given(st.sampled_from([2, 4]), st.lists(st.integers(0, 3), min_size=1, max_size=20))
def test_fifty_bouncing_detents_are_fifty_forward(transitions, bounces):
    positions = [0]
    for position, count in zip(range(1, 50 * transitions + 1), itertools.cycle(bounces)):
        positions += [position] + [position - 1, position] * count
    assert keys(turn(positions, 0.0003, transitions=transitions)) == [Key.CW] * 50


def test_a_knob_that_is_let_back_before_the_detent_gives_nothing():
    assert turn([0, 1, 2, 3, 2, 1, 0, -1, 0]) == []


@pytest.mark.parametrize("transitions", [2, 4])
@pytest.mark.parametrize(("way", "key"), [(1, Key.CW), (-1, Key.CCW)])
def test_missed_states_in_a_spin_do_not_jump_backwards(transitions, way, key):
    positions = [way * p for p in range(41) if p % 3 != 2]
    assert keys(turn(positions, 0.002, transitions=transitions)) == [key] * (40 // transitions)


@pytest.mark.parametrize(("way", "key"), [(1, Key.CW), (-1, Key.CCW)])
def test_a_state_missed_from_rest_is_settled_by_the_next(way, key):
    assert keys(turn([0, 2 * way, 3 * way, 4 * way])) == [key]


@pytest.mark.parametrize("lost", range(1, 9))
def test_after_lost_edges_events_still_fall_on_the_detents(lost):
    decoder = EncoderDecoder()
    decoder.feed(*LEVELS[0], 0)
    decoder.resync(*LEVELS[lost % 4])
    fired = {p: keys(decoder.feed(*LEVELS[p % 4], p)) for p in range(lost + 1, 21)}
    assert fired == {p: [] if p % 4 else [Key.CW] for p in fired}


@pytest.mark.parametrize(
    ("reverse", "reverse_values", "move", "change"),
    [(False, False, 1, 1), (False, True, 1, -1), (True, False, -1, -1), (True, True, -1, 1)],
)
def test_list_and_value_directions_are_set_separately(reverse, reverse_values, move, change):
    [event] = turn(range(5), reverse=reverse, reverse_values=reverse_values)
    assert (event.move, event.change) == (move, change)


def speeds(gap, **options):
    knob = Knob(**options)
    return [event.speed for n in range(12) for event in knob.turn(1, n * gap)]


def test_only_a_fast_spin_speeds_up_and_never_its_first_detents():
    assert speeds(0.1) == speeds(0.005, acceleration=False) == [1] * 12
    assert speeds(0.005) == [1] * 4 + [10] * 8
    assert speeds(0.04)[-1] == 2


def test_turning_back_after_a_spin_steps_by_one():
    knob = Knob()
    assert knob.turn(1, 0)[0].speed < [knob.turn(1, n / 200) for n in range(1, 20)][-1][0].speed
    assert knob.turn(-1, 0.1)[0].speed == 1


def test_other_numbers_of_transitions_are_refused():
    with pytest.raises(ArgumentError, match="give 4, or 2"):
        EncoderDecoder(transitions=3)


@pytest.mark.parametrize(
    ("came", "counts"), [(0.95, True), (0.97, False), (1, False), (1.14, False), (1.16, True)]
)
def test_a_detent_just_before_or_after_a_push_is_dropped(came, counts):
    dead_time = DeadTime(0.15)
    dead_time.feed(["detent"], came)
    assert dead_time.poll(came, []) == []
    assert dead_time.deadline == pytest.approx(came + 0.04)
    assert dead_time.poll(9, [1.0]) == ["detent"] * counts
    assert dead_time.deadline is None


def test_without_a_dead_time_no_detent_waits_or_is_dropped():
    dead_time = DeadTime(0)
    dead_time.feed(["detent"], 1.0)
    assert dead_time.poll(0.999, [1.0]) == ["detent"]
