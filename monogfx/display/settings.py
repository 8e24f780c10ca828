"""What the user may choose about a display, and the checks on it."""

import math
from numbers import Integral, Real
from typing import NamedTuple

from monogfx.display.picture_panel import PicturePanel
from monogfx.errors import ArgumentError
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel


class DisplaySettings(NamedTuple):
    """All that may change while a display runs."""

    contrast: int
    rotation: int = 0
    mirror: bool = False
    invert: bool = False
    all_on: bool = False
    asleep: bool = False
    backlight: float = 1.0


def checked_rotation(value: object) -> int:
    """A rotation in degrees."""
    for degrees in (0, 90, 180, 270):
        if value == degrees and not isinstance(value, bool):
            return degrees
    raise ArgumentError(f"rotation is 0, 90, 180 or 270, not {value!r:.40}")


def checked_contrast(value: object, panel: Panel) -> int:
    """A contrast that the panel can stand."""
    level = int(value) if isinstance(value, Integral) and not isinstance(value, bool) else None
    if level is None or (isinstance(panel, PicturePanel) and not 0 <= level <= panel.max_contrast):
        raise ArgumentError(
            f"contrast is a whole number from {panel.min_contrast} to {panel.max_contrast}, "
            f"not {value!r:.40}"
        )
    if not isinstance(panel, PicturePanel):
        family_of(panel).check_contrast(level)
    return level


def checked_flag(name: str, value: object) -> bool:
    """A switch. A string such as "no" would count as true, so it is refused."""
    if value not in (True, False):
        raise ArgumentError(f"{name} is True or False, not {value!r:.40}")
    return bool(value)


def checked_number(value: object, rule: str, low: float = 0, high: float = math.inf) -> float:
    """A number from `low` to `high`. `rule` says so in words."""
    if not isinstance(value, Real) or not low <= float(value) <= high:
        raise ArgumentError(f"{rule}, not {value!r:.40}")
    return float(value)
