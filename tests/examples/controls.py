"""Uses an app as a person would, with six keys, three buttons or a knob alone."""

from dataclasses import dataclass

import pytest

from tests.examples.walk import PANELS


@dataclass(frozen=True)
class Controls:
    """The strokes that do each thing on one kind of device."""

    next: str
    previous: str
    more: str
    less: str
    back: str

    def __call__(self, script):
        """A script of these names, in this device's keys. Other words stay as they are."""
        return " ".join(vars(self).get(word, word) for word in script.split())

    def pin(self, digits):
        return " ".join(f"{self.more} " * int(digit) + "ok" for digit in digits)


CONTROLS = {
    "six keys": Controls("down", "up", "up", "down", "back"),
    "three buttons": Controls("down", "up", "up", "down", "hold:ok"),
    "knob": Controls("cw", "ccw", "cw", "ccw", "hold:ok"),
}
with_any_controls = pytest.mark.parametrize("keys", CONTROLS.values(), ids=CONTROLS)
on_any_glass = pytest.mark.parametrize("panel", PANELS)


def words(ui):
    """What the glass says, however it is broken into lines."""
    return " ".join(ui.text().split())
