"""An emulated module, which shares no addressing or decoding code with the driver."""

from monogfx.hal.emulator.module import Emulator
from monogfx.hal.emulator.rules import Rule, Violation

__all__ = ["Emulator", "Rule", "Violation"]
