"""A rotary encoder's two levels to key events. Pure: the caller brings the time, in seconds."""

import math
from collections import deque
from collections.abc import Iterable

from monogfx.errors import ArgumentError
from monogfx.keys import Key, KeyEvent

# Clockwise, A changes before B.
_PHASES = {(False, False): 0, (True, False): 1, (True, True): 2, (False, True): 3}
# Detents closer together than this belong to one spin.
_SPIN = 0.15
# A spin's first detents are never sped up, so that a flick of two or three lands exactly.
_RUN_UP = 4
# Below this many seconds a detent, the speed that an editor may step by.
_SPEEDS = ((0.015, 10), (0.03, 5), (0.06, 2), (math.inf, 1))
# A finger turns the knob just before the switch closes. This wait is too short to be seen.
_LONGEST_WAIT = 0.04
_LONGEST_DEAD_TIME = 2


class Knob:
    """Detents to key events, with their direction and speed.

    `reverse` swaps `cw` and `ccw` everywhere. `reverse_values` turns only the effect on values
    round, so the two together turn only lists round. `acceleration` lets a fast spin raise
    `KeyEvent.speed`; there is one event a detent either way. A `second` knob gives `cw2` and
    `ccw2`. `keys` are the clockwise key and the other one.
    """

    def __init__(
        self,
        *,
        reverse: bool = False,
        reverse_values: bool = False,
        acceleration: bool = True,
        second: bool = False,
    ) -> None:
        self.keys = (Key.CW2, Key.CCW2) if second else (Key.CW, Key.CCW)
        self._reverse = reverse
        self._reverse_values = reverse_values
        self._acceleration = acceleration
        self._direction = 0
        self._last = -math.inf
        self._run = 0
        self._pace = _SPIN

    def spin(self, now: float) -> int:
        """1 or -1 while the knob is being spun that way, else 0."""
        return self._direction if now - self._last < _SPIN else 0

    def turn(self, detents: int, now: float) -> list[KeyEvent]:
        """The events of so many detents, positive for clockwise."""
        if not detents:
            return []
        direction, count = (1 if detents > 0 else -1), abs(detents)
        if direction == self.spin(now):
            self._pace = (self._pace + (now - self._last) / count) / 2
        else:
            self._run, self._pace = 0, _SPIN
        self._direction, self._last = direction, now
        self._run += count
        speed = 1
        if self._acceleration and self._run > _RUN_UP:
            speed = next(speed for pace, speed in _SPEEDS if self._pace < pace)
        key = self.keys[(direction > 0) == self._reverse]
        return [KeyEvent(key, speed=speed, reverse_values=self._reverse_values)] * count


class DeadTime:
    """Drops the detents that come up to `seconds` after a push, or just before one.

    To learn whether a push follows, each detent waits for up to 40 ms. With 0, none waits.
    """

    def __init__(self, seconds: float) -> None:
        if type(seconds) not in (int, float) or not 0 <= seconds <= _LONGEST_DEAD_TIME:
            raise ArgumentError(
                f"dead_time is {seconds!r}; give 0 to {_LONGEST_DEAD_TIME}, in seconds, such as 0.1"
            )
        self._seconds = seconds
        self._wait = min(seconds, _LONGEST_WAIT)
        self._waiting: deque[tuple[float, KeyEvent]] = deque()

    @property
    def deadline(self) -> float | None:
        """When `poll` will next have something to decide."""
        return self._waiting[0][0] + self._wait if self._waiting else None

    def feed(self, detents: Iterable[KeyEvent], now: float) -> None:
        """Take the detents that came at `now`."""
        self._waiting.extend((now, event) for event in detents)

    def poll(self, now: float, pushes: Iterable[float]) -> list[KeyEvent]:
        """The detents that count. `pushes` are the times at which buttons went down or came up."""
        if not self._seconds:
            now = math.inf
        events, times = [], tuple(pushes)
        while self._waiting and self._waiting[0][0] + self._wait <= now:
            came, event = self._waiting.popleft()
            if not any(-self._wait <= came - push < self._seconds for push in times):
                events.append(event)
        return events

    def reset(self) -> None:
        """Forget the waiting detents."""
        self._waiting.clear()


class EncoderDecoder:
    """Quadrature decoding, with 2 or 4 `transitions` a detent. The rest is as in `Knob`.

    The first levels that it is fed are taken as a detent. It needs no debounce: a bounce is a
    step forward and a step back, and an event takes a whole detent's steps.
    """

    def __init__(
        self,
        *,
        transitions: int = 4,
        reverse: bool = False,
        reverse_values: bool = False,
        acceleration: bool = True,
        second: bool = False,
    ) -> None:
        if type(transitions) is not int or transitions not in (2, 4):
            raise ArgumentError(
                f"transitions is {transitions!r}; give 4, or 2 if it takes two clicks to move a row"
            )
        self._transitions = transitions
        self._knob = Knob(
            reverse=reverse, reverse_values=reverse_values, acceleration=acceleration, second=second
        )
        self.keys = self._knob.keys
        self._phase: int | None = None
        self._steps = 0  # from the last detent
        self._unsure = False

    def feed(self, a: bool, b: bool, now: float) -> list[KeyEvent]:
        """Take both levels at `now`, changed or not, and give the detent that they complete."""
        phase = _PHASES[a, b]
        change = 0 if self._phase is None else (phase - self._phase) % 4
        self._phase = phase
        if change == 0:
            return []
        if change == 2:
            # A state was missed, so only the motion so far can tell the direction.
            direction = self._knob.spin(now) or (self._steps > 0) - (self._steps < 0)
            if not direction:
                self._unsure = self._transitions == 4 and not self._unsure
                return []
            self._steps += 2 * direction
        else:
            step = 1 if change == 1 else -1
            self._steps += 3 * step if self._unsure else step
            self._unsure = False
        detents = int(self._steps / self._transitions)
        self._steps -= detents * self._transitions
        return self._knob.turn(detents, now)

    def resync(self, a: bool, b: bool) -> None:
        """Take the levels after any number of lost edges: no event, and the detents stay put."""
        phase = _PHASES[a, b]
        if self._phase is not None:
            missed = phase - self._phase + 2 * self._unsure
            self._steps = (self._steps + missed) % self._transitions
        self._phase, self._unsure = phase, False
