"""Controllers, panels, transports, inputs and the emulator."""

from typing import TYPE_CHECKING

from monogfx.hal.bus import (
    Backlight,
    Chip,
    Command,
    Data,
    Input,
    Operation,
    Reader,
    Reset,
    Supply,
    Traits,
    Transport,
    Wait,
)
from monogfx.hal.panel import Panel
from monogfx.hal.panel_files import load_panel, presets

if TYPE_CHECKING:
    from monogfx.hal.emulator import Emulator, Rule, Violation
else:

    def __getattr__(name):
        # A program on real glass does not pay for the emulator at start-up.
        if name in ("Emulator", "Rule", "Violation"):
            from monogfx.hal import emulator

            return getattr(emulator, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


__all__ = [
    "Backlight",
    "Chip",
    "Command",
    "Data",
    "Emulator",
    "Input",
    "Operation",
    "Panel",
    "Reader",
    "Reset",
    "Rule",
    "Supply",
    "Traits",
    "Transport",
    "Violation",
    "Wait",
    "load_panel",
    "presets",
]
