"""Key scripts such as `down ok wait:2 hold:ok`."""

import math
import re
from collections.abc import Iterator

from monogfx.errors import ArgumentError
from monogfx.keys import (
    BUTTONS,
    KeyEvent,
    KeyWants,
    NoWants,
    Stroke,
    long_press,
    parse_key,
    parse_stroke,
    typed,
)

# A key, or seconds to wait.
Step = KeyEvent | float


def parse_script(script: str, wants: KeyWants | None = None) -> Iterator[Step]:
    """The steps of a script. Spaces or commas part them. A mistake is raised at once.

    What a key sends depends on the bindings in `wants`, as with a real button. They are asked
    as the steps are taken, so play each step before you take the next.
    """
    if slip := re.search(r"(?i)\bwait:\d+,\d+", script):
        raise ArgumentError(
            f"{slip[0]!r} has a decimal comma; write wait:0.5, or put a space before a digit key"
        )
    steps = [step for word in script.replace(",", " ").split() for step in _parse_word(word)]
    return _events(steps, wants or NoWants())


def _parse_word(word: str) -> list[Step]:
    prefix, colon, rest = word.partition(":")
    match prefix.lower() + colon:
        case "wait:":
            return [_seconds(word)]
        case "type:":
            return [typed(character) for character in rest]
        case "hold:":
            # Unlike a binding, a script may hold a knob's key: that is a long turn.
            return [KeyEvent(parse_key(rest), Stroke.HOLD)]
    return [KeyEvent(*parse_stroke(word))]


def _events(steps: list[Step], wants: KeyWants) -> Iterator[Step]:
    for place, step in enumerate(steps):
        if not isinstance(step, KeyEvent) or step.stroke is Stroke.RELEASE:
            yield step
        elif step.stroke is Stroke.HOLD:
            yield from long_press(step.key, wants)
        else:
            # Asked first, because the press may open another screen.
            released = step.key in BUTTONS and wants.binds(step.key, Stroke.RELEASE)
            yield step
            if released and not _is_released_later(step, steps[place + 1 :]):
                yield KeyEvent(step.key, Stroke.RELEASE)


def _is_released_later(press: KeyEvent, rest: list[Step]) -> bool:
    strokes = (s.stroke for s in rest if isinstance(s, KeyEvent) and s.key is press.key)
    return next(strokes, None) is Stroke.RELEASE


def _seconds(word: str) -> float:
    try:
        seconds = float(word.partition(":")[2])
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise ArgumentError(f"{word!r} is no time to wait; give seconds, as in wait:2 or wait:0.5")
    return seconds
