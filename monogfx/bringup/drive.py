"""The search for a drive that suits unknown glass. Nothing here exceeds `max_voltage`."""

import math
from collections.abc import Iterator
from enum import Enum

from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.tuning import at_voltage

_SWEEP_STEP = 0.4


class Look(Enum):
    """How a picture looks, and by what factor the drive changes for the next one."""

    NOTHING = 1.10
    FAINT = 1.04
    CLEAR = 1.0
    DROWNED = 0.93


def adjustable(panel: Panel) -> bool:
    """Whether the controller's own regulator makes the drive voltage."""
    return family_of(panel).sets_voltage


def strength(panel: Panel) -> float:
    """The RMS voltage across a driven pixel, which is what the liquid crystal responds to."""
    return panel.voltage() * _share(panel.duty, panel.bias)


def within_limit(panel: Panel) -> Panel:
    """The panel, with its contrast lowered if it asks for more than `max_voltage`."""
    return panel if panel.voltage() <= panel.max_voltage else at_voltage(panel, panel.max_voltage)


def sweep(panel: Panel) -> Iterator[Panel]:
    """The panel at rising voltages, from the lowest that there is up to `max_voltage`."""
    lowest, highest = at_voltage(panel, 0).voltage(), at_voltage(panel, math.inf).voltage()
    steps = math.ceil((highest - lowest) / _SWEEP_STEP)
    for left in range(steps, -1, -1):
        yield at_voltage(panel, highest - left * _SWEEP_STEP)


class DriveSearch:
    """Steps towards a clear picture, and halves the gap once it has seen both sides of it.

    The other bias is used only where the panel's own cannot reach far enough.
    """

    def __init__(self, panel: Panel) -> None:
        self._base = panel
        self.panel = within_limit(panel)
        self._too_weak, self._too_strong = 0.0, math.inf

    def step(self, look: Look) -> bool:
        """Move `panel` on from a picture that looked so. False if it can go no further."""
        now = strength(self.panel)
        if look is Look.DROWNED:
            self._too_strong = now
            wanted = max(now * look.value, math.sqrt(self._too_weak * now))
        else:
            self._too_weak = now
            wanted = min(now * look.value, math.sqrt(self._too_strong * now))
        if abs(wanted / now - 1) < 0.01:
            # The answers contradict each other, so the earlier ones are forgotten.
            self._too_weak, self._too_strong = 0.0, math.inf
            wanted = now * math.sqrt(look.value)
        self.panel = self._nearest(wanted)
        return abs(strength(self.panel) / now - 1) > 0.003

    def _nearest(self, wanted: float) -> Panel:
        base = self._base
        own, other = (
            at_voltage(base, wanted / _share(base.duty, bias), bias)
            for bias in sorted(family_of(base).biases, key=lambda bias: abs(bias - base.bias))[:2]
        )
        misses = [abs(strength(panel) / wanted - 1) for panel in (own, other)]
        return own if misses[0] < misses[1] + 0.02 else other


def _share(duty: int, bias: int) -> float:
    # A pixel gets all of V0 while its row is scanned, and V0 / bias for the rest of the frame.
    return math.sqrt((1 + (duty - 1) / bias**2) / duty)
