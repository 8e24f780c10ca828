"""The emulated controllers, each loaded when a panel first needs it."""

from importlib import import_module

from monogfx.errors import ArgumentError
from monogfx.hal.emulator.chip import MODELS, EmulatedChip
from monogfx.hal.families import MODULES


def model_of(controller: str) -> type[EmulatedChip]:
    """The class that emulates a controller. Raises `ArgumentError` if there is none."""
    if controller not in MODELS:
        if controller not in MODULES:
            raise ArgumentError(f"the {controller} has no emulator; use a real device")
        import_module(f"{__name__}.{MODULES[controller]}")
    return MODELS[controller]
