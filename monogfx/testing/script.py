"""Key scripts such as `down ok wait:2 hold:ok`."""

import math

from monogfx.errors import ArgumentError
from monogfx.keys import Key, KeyEvent, Stroke, parse_key, parse_stroke

# A key, or seconds to wait.
Step = KeyEvent | float

_REPEATS = 5


def parse_script(script: str) -> list[Step]:
    """The steps of a script. Spaces or commas part them."""
    steps: list[Step] = []
    for word in script.replace(",", " ").split():
        if word.lower().startswith("wait:"):
            steps.append(_seconds(word))
            continue
        held = word.lower().startswith("hold:")
        key, stroke = (parse_key(word[5:]), Stroke.HOLD) if held else parse_stroke(word)
        if held and key not in (Key.OK, Key.BACK):
            # As a real button does.
            steps += [KeyEvent(key), *[KeyEvent(key, Stroke.REPEAT)] * _REPEATS]
        else:
            steps.append(KeyEvent(key, stroke))
    return steps


def _seconds(word: str) -> float:
    try:
        seconds = float(word.partition(":")[2])
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise ArgumentError(f"{word!r} is no time to wait; give seconds, as in wait:2 or wait:0.5")
    return seconds
