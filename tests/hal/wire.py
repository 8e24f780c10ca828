"""Driving the emulator with literal bytes, written as trace lines joined by semicolons."""

import numpy as np

from monogfx.hal import Emulator, Panel
from monogfx.hal.trace import format_trace, parse_trace

ST7565_FAMILY = ("ST7565P", "ST7565R", "ST7565S", "ST7567", "UC1701")
RESET = "reset 0; wait 5; reset 1; wait 5"
CLEAR = "; ".join(f"cmd b{page} 10 00; data" + " 00" * 132 for page in range(9))


def panel(controller="ST7567", **keys):
    return Panel(**{"controller": controller, "width": 132, "height": 64, **keys})


def send(emulator, script):
    emulator.write(parse_trace(script.replace(";", "\n")))


def spelled(operations):
    return "; ".join(format_trace(operations).splitlines())


def running(controller="ST7567", *, bus="spi", **keys):
    """An emulator that is on and clear, at page 0 and column 0."""
    emulator = Emulator(panel(controller, **keys), bus=bus)
    send(emulator, f"{RESET}; {CLEAR}; cmd 21 2f af b0 10 00")
    assert emulator.violations == []
    return emulator


def lit(emulator):
    """The driven pixels, as (x, y)."""
    return {(int(x), int(y)) for y, x in np.argwhere(emulator.glass().to_array())}


def broken(emulator):
    return [violation.rule for violation in emulator.violations]
