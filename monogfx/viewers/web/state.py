"""The module as values that JSON can carry."""

import base64
import math
from collections import Counter
from typing import Any

import numpy as np

from monogfx.display.display import state_of
from monogfx.hal.emulator import glass
from monogfx.hal.emulator.chip import DARK, EmulatedChip, Numbers
from monogfx.hal.families import family_of
from monogfx.hal.inputs.buttons import Timing
from monogfx.hal.panel import Panel
from monogfx.viewers.picture import panel_colours
from monogfx.viewers.watched import Watched

PROTOCOL = 1
_SHOWN_VIOLATIONS = 20
# The opacity of undriven and driven dots at the right voltage, as in a photograph.
_IDLE = 0.045
# Real glass goes from blank to black within about a quarter of V0. The page takes twice that.
_SOFTNESS = 0.5


def greeting(watched: Watched, device: str) -> dict[str, Any]:
    """What does not change while the display is open."""
    panel, timing = watched.display.panel, Timing()
    return {
        "type": "hello",
        "protocol": PROTOCOL,
        "device": device,
        "hardware": watched.is_copy,
        "panel": {
            name: getattr(panel, name)
            for name in ("name", "product", "controller", "width", "height", "negative")
        },
        "reinit_every": min(state_of(watched.display).reinit_every, 1e9),
        "timing": {
            name: getattr(timing, name) for name in ("hold", "repeat_delay", "repeat_interval")
        },
    }


def snapshot(watched: Watched, *, right_voltage: float) -> dict[str, Any]:
    """What does change. `right_voltage` is the V0 at which the glass looks its best."""
    panel, emulator, picture = watched.display.panel, watched.emulator, watched.picture()
    master = emulator.chips[0]
    # Where V0 comes from outside, the registers say nothing about it.
    drive = master.voltage / right_voltage if family_of(panel).sets_voltage else 1
    idle, driven = (0.0, 1.0) if panel.is_oled else opacities(panel, drive, master.bias)
    lit = master.display_on and master.powered
    names = [*master.register_values(), *["voltage"] * (not panel.is_oled)]
    violations = Counter(emulator.violations)
    return {
        "glass": {
            "width": picture.width,
            "height": picture.height,
            "bits": _base64(np.packbits(picture.to_array(), axis=1).tobytes()),
        },
        "colours": panel_colours(panel, watched.backlight),
        "backlight": watched.backlight if watched.display.has_backlight else None,
        "oled": panel.is_oled,
        "opacities": (idle if lit else 0, driven),
        "connected": watched.display.connected,
        "registers": [{name: getattr(chip, name) for name in names} for chip in emulator.chips],
        "ram": [_base64(chip.ram.tobytes()) for chip in emulator.chips],
        "ram_size": (master.columns, master.lines + (master.icon_page is not None)),
        "windows": [window(chip) for chip in emulator.chips],
        "violations": [
            {"rule": violation.rule, "message": violation.message, "count": count}
            for violation, count in list(violations.items())[-_SHOWN_VIOLATIONS:]
        ],
    }


def opacities(panel: Panel, drive: float, bias: int) -> tuple[float, float]:
    """How undriven and driven dots look, from 0 to 1, with V0 at `drive` times the right one.

    The crystal follows the RMS voltage across a dot, which duty and bias decide. How steeply it
    does so is in no datasheet of the controllers, so the curve is an illustration.
    """

    def log_rms(selected: int, divisor: int) -> float:
        return math.log((selected**2 + panel.duty - 1) / divisor**2) / 2

    low, high = log_rms(panel.bias - 2, panel.bias), log_rms(panel.bias, panel.bias)
    steepness = 2 * math.log(1 / _IDLE - 1) / (high - low)

    def opacity(selected: int) -> float:
        above = _SOFTNESS * math.log(drive) + log_rms(selected, bias) - (low + high) / 2
        return round(min(1 / (1 + math.exp(min(-steepness * above, 50))) / (1 - _IDLE), 1), 3)

    return opacity(bias - 2), opacity(bias)


def window(chip: EmulatedChip) -> list[tuple[int, int, int, int]]:
    """The part of a chip's RAM that the glass shows, as (column, line, width, height) boxes."""
    columns, lines = glass.window(chip)
    return [(x, y, width, height) for x, width in _runs(columns) for y, height in _runs(lines)]


def _runs(numbers: Numbers) -> list[tuple[int, int]]:
    """The start and the length of each run of consecutive numbers."""
    shown = set(numbers.tolist()) - {DARK}
    starts = sorted(number for number in shown if number - 1 not in shown)
    ends = sorted(number + 1 for number in shown if number + 1 not in shown)
    return [(start, end - start) for start, end in zip(starts, ends, strict=True)]


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode()
