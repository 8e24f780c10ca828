"""Button levels to key events. Pure: the caller brings the levels and the time, in seconds."""

from collections.abc import Callable
from dataclasses import dataclass

from monogfx.errors import ArgumentError
from monogfx.keys import BUTTONS, Key, KeyEvent, KeyWants, NoWants, Stroke, can_hold, can_repeat

# After this many repeats, the speed that an editor may step by.
_SPEEDS = ((30, 10), (20, 5), (10, 2), (0, 1))


@dataclass(frozen=True, slots=True, kw_only=True)
class Timing:
    """How buttons feel, in seconds.

    A level counts once it has lasted for `debounce`. A long press takes `hold`.
    Arrows repeat after `repeat_delay`, every `repeat_interval`; 0 there means never.
    """

    debounce: float = 0.02
    hold: float = 0.6
    repeat_delay: float = 0.4
    repeat_interval: float = 0.12

    def __post_init__(self) -> None:
        for name, least, most in (
            ("debounce", 0, 1),
            ("hold", 0.05, 60),
            ("repeat_delay", 0.05, 60),
            ("repeat_interval", 0, 60),
        ):
            value = getattr(self, name)
            if type(value) not in (int, float) or not least <= value <= most:
                raise ArgumentError(f"{name} is {value!r}; give {least} to {most}, in seconds")


class _Button:
    """One contact: its raw level, its believed level, and its next timer."""

    def __init__(self, key: Key, timing: Timing, wants: KeyWants) -> None:
        self.key = key
        self.wants = wants
        self.holds = False
        self.timing = timing
        self.raw = self.down = False
        self.changed = 0.0
        self.timer: float | None = None
        self.repeats = 0

    @property
    def deadline(self) -> float | None:
        # While the level is in doubt the timer waits: a button being let go must not repeat.
        return self.changed + self.timing.debounce if self.raw != self.down else self.timer

    def advance(self, now: float) -> list[tuple[float, KeyEvent]]:
        events = []
        while (due := self.deadline) is not None and due <= now:
            found = self._settle() if self.raw != self.down else [self._expire(now)]
            events += [(due, event) for event in found]
        return events

    def _settle(self) -> list[KeyEvent]:
        self.down = self.raw
        if not self.down:
            click = [KeyEvent(self.key)] if self.holds and self.timer is not None else []
            self.timer = None
            return [*click, KeyEvent(self.key, Stroke.RELEASE)] if self.key in BUTTONS else click
        self.holds = can_hold(self.key, self.wants)
        if self.holds:
            self.timer = self.changed + self.timing.hold
            return []
        self.repeats = 0
        if self.timing.repeat_interval and can_repeat(self.key):
            self.timer = self.changed + self.timing.repeat_delay
        return [KeyEvent(self.key)]

    def _expire(self, now: float) -> KeyEvent:
        if self.holds:
            self.timer = None
            return KeyEvent(self.key, Stroke.HOLD)
        speed = next(speed for count, speed in _SPEEDS if self.repeats >= count)
        self.repeats += 1
        # Counted from now, so that a program that stalled gets one repeat and not a burst.
        self.timer = now + max(self.timing.repeat_interval, 0.01)
        return KeyEvent(self.key, Stroke.REPEAT, speed)


class ButtonDecoder:
    """Debounce, long press and repeat for a set of buttons, all of which start released.

    `ok`, `back` and a button whose hold `wants` binds give PRESS when they come up, or HOLD once
    and no click. The others give PRESS when they go down, and arrows then REPEAT. RELEASE comes
    last. `on_edge` gets the time of each change of level, before any debounce.
    Feed it edges or samples, and call `poll` at `deadline`.
    """

    def __init__(
        self,
        timing: Timing | None = None,
        wants: KeyWants | None = None,
        on_edge: Callable[[float], None] = lambda time: None,
    ) -> None:
        self._timing = timing or Timing()
        self._wants = wants or NoWants()
        self._on_edge = on_edge
        self._buttons: dict[Key, _Button] = {}

    @property
    def deadline(self) -> float | None:
        """When `poll` may next have something to give; None if only a new level can matter."""
        times = (button.deadline for button in self._buttons.values())
        return min((time for time in times if time is not None), default=None)

    def feed(self, key: Key, pressed: bool, now: float) -> list[KeyEvent]:
        """Take a button's level at `now`, changed or not, and give the events due by then."""
        events = self.poll(now)
        button = self._buttons.get(key)
        if button is None:
            button = self._buttons[key] = _Button(key, self._timing, self._wants)
        if pressed != button.raw:
            button.raw, button.changed = pressed, now
            self._on_edge(now)
            events += self.poll(now)
        return events

    def poll(self, now: float) -> list[KeyEvent]:
        """The events that the passing of time has made due. Feed all waiting levels first."""
        due = [entry for button in self._buttons.values() for entry in button.advance(now)]
        return [event for _, event in sorted(due, key=lambda entry: entry[0])]

    def reset(self) -> None:
        """Forget what is down, with no click: for a device that was lost in mid-press."""
        self._buttons.clear()
