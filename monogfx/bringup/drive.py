"""The search for a drive that suits unknown glass. Nothing here exceeds `max_voltage`."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace
from enum import Enum

from monogfx.errors import ConfigError
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.tuning import at_voltage

_SWEEP_VOLTS = 0.4
_SWEEP_BRIGHTNESSES = 8


class Appearance(Enum):
    """How a picture looks, and by what factor the drive changes for the next one."""

    NOTHING = 1.10
    FAINT = 1.04
    CLEAR = 1.0
    TOO_STRONG = 0.93


def summary(panel: Panel, contrast: int | None = None) -> str:
    """The controller, the size and the drive, in a few words."""
    contrast = panel.contrast if contrast is None else contrast
    drive = f"contrast {contrast}" if panel.is_oled else f"{panel.voltage(contrast):.2f} V"
    return f"{panel.controller}, {panel.width} x {panel.height}, driven at {drive}"


def strength(panel: Panel) -> float:
    """The RMS voltage across a driven pixel, which is what the liquid crystal responds to."""
    return panel.voltage() * _share(panel.duty, panel.bias)


def at_strength(panel: Panel, wanted: float, bias: int = 0) -> Panel:
    """The panel at the nearest `strength` that it allows.

    It has `bias`, by default its own, unless only another one reaches far enough.
    """
    preferred, options = bias or panel.bias, []
    for other in sorted(family_of(panel).biases, key=lambda other: abs(other - preferred)):
        # Some chips need a voltage for a high bias that is above this panel's limit.
        with contextlib.suppress(ConfigError):
            option = at_voltage(panel, wanted / _share(panel.duty, other), other)
            options.append((abs(strength(option) / wanted - 1), option))
            if options[-1][0] < 0.01:
                break
    if not options:
        return at_voltage(panel, wanted / _share(panel.duty, panel.bias))
    least = min(miss for miss, _ in options)
    return next(option for miss, option in options if miss < least + 0.02)


def within_limit(panel: Panel) -> Panel:
    """The panel, with its contrast lowered if it asks for more than `max_voltage`."""
    return panel if panel.voltage() <= panel.max_voltage else at_voltage(panel, panel.max_voltage)


def sweep(panel: Panel) -> Iterator[Panel]:
    """The panel at rising voltages up to `max_voltage`, or an OLED at rising brightness."""
    if panel.is_oled:
        for step in range(1, _SWEEP_BRIGHTNESSES + 1):
            yield replace(panel, contrast=panel.max_contrast * step // _SWEEP_BRIGHTNESSES)
        return
    lowest, highest = at_voltage(panel, 0).voltage(), at_voltage(panel, math.inf).voltage()
    steps = math.ceil((highest - lowest) / _SWEEP_VOLTS)
    for left in range(steps, -1, -1):
        yield at_voltage(panel, highest - left * _SWEEP_VOLTS)


class DriveSearch:
    """Steps towards a clear picture, and halves the gap once it has seen both sides of it."""

    def __init__(self, panel: Panel) -> None:
        self._base = panel
        self.panel = within_limit(panel)
        self._too_weak, self._too_strong = 0.0, math.inf

    def step(self, seen: Appearance) -> bool:
        """Move `panel` on after a picture that was `seen` so. False if it can go no further."""
        now = strength(self.panel)
        if seen is Appearance.TOO_STRONG:
            self._too_strong = now
            wanted = max(now * seen.value, math.sqrt(self._too_weak * now))
        else:
            self._too_weak = now
            wanted = min(now * seen.value, math.sqrt(self._too_strong * now))
        if abs(wanted / now - 1) < 0.01:
            # The answers contradict each other, so the earlier ones are forgotten.
            self._too_weak, self._too_strong = 0.0, math.inf
            wanted = now * math.sqrt(seen.value)
        self.panel = at_strength(self._base, wanted)
        return abs(strength(self.panel) / now - 1) > 0.003


def _share(duty: int, bias: int) -> float:
    # A pixel gets all of V0 while its row is scanned, and V0 / bias for the rest of the frame.
    return math.sqrt((1 + (duty - 1) / bias**2) / duty)
