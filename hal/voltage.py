"""The drive voltage V0: what the registers give, and how high it may go."""

from collections.abc import Iterable

from monogfx.hal.controllers import Controller

RATIOS = (3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5)
MAX_CONTRAST = 63
MAX_VOLTAGE = 12.0
LOGIC_SUPPLY = 3.3
# For a bound that V0 has to stay below: ratio 5.5 at full contrast is exactly that of bias 1/7.
_HAIR = 1e-6


def drive_voltage(ratio: float, contrast: int) -> float:
    """V0 at 25 °C."""
    return ratio * (99 + contrast) / 162 * 2.1


def voltage_limit(chip: Controller, *, bias: int, booster: int | None) -> tuple[float, str]:
    """The highest V0 allowed, and what sets it. `booster` is None where it is not in use."""
    limits = [(MAX_VOLTAGE, "the controller")]
    if chip.bias_limit:
        limits.append((LOGIC_SUPPLY * bias / 2 - _HAIR, f"the {chip.name} at bias 1/{bias}"))
    if booster is not None:
        limits.append((LOGIC_SUPPLY * booster - _HAIR, f"booster x{booster}"))
    return min(limits)


def highest_contrast(ratio: float, volts: float) -> int:
    """The highest contrast that gives at most `volts`, or 0 where none does."""
    within = (n for n in range(MAX_CONTRAST, 0, -1) if drive_voltage(ratio, n) <= volts)
    return next(within, 0)


def choose_drive(
    volts: float, *, limit: float = MAX_VOLTAGE, ratios: Iterable[float] = RATIOS
) -> tuple[float, int] | None:
    """The ratio and contrast for `volts`, or None where no setting within `limit` comes close.

    Of the ratios that reach it, the one wins that leaves most room to adjust either way.
    """
    found = []
    for ratio in ratios:
        step = drive_voltage(ratio, 1) - drive_voltage(ratio, 0)
        exact = (volts - drive_voltage(ratio, 0)) / step
        if -0.5 <= exact <= MAX_CONTRAST + 0.5 and volts <= limit:
            contrast = min(max(round(exact), 0), highest_contrast(ratio, limit))
            if drive_voltage(ratio, contrast) <= limit:
                found.append((abs(contrast - 32), ratio, contrast))
    return min(found)[1:] if found else None
