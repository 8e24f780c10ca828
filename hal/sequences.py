"""The power sequences and mode changes, as lists of operations.

They cover both chips of a two-chip panel and may leave either selected. After `power_on`,
`reinitialize` and `power_off` the RAM address is unknown; the others leave it alone.
"""

from dataclasses import dataclass

from monogfx.hal import commands
from monogfx.hal.bus import Chip, Command, Operation, Reset, Supply, Wait
from monogfx.hal.controllers import Indicator
from monogfx.hal.panel import INDICATOR_MODES, SUPPLIES, Panel
from monogfx.hal.voltage import MAX_CONTRAST, MAX_VOLTAGE, RATIOS, drive_voltage, highest_contrast

POWER_STABLE_US = 1_000
# Twice the sheets' 5 µs, for the slow edges of long wires.
RESET_US = 10
DRAIN_US = 250_000

# The chip may be waiting for an argument. As one, `00` is the lowest voltage; as a command it
# only moves the column. The other two leave test mode and read-modify-write.
_RESYNCHRONIZE = b"\x00" + commands.NOP + commands.END


@dataclass(frozen=True, slots=True)
class Modes:
    """The registers that change while running, as they are wanted now."""

    contrast: int
    seg_reversed: bool = False
    com_reversed: bool = False
    inverse: bool = False
    all_on: bool = False
    start_line: int = 0
    asleep: bool = False


def power_on(panel: Panel, modes: Modes, *, has_reset: bool) -> list[Operation]:
    """Reset and power up, with the display off. Write all RAM next, then `display_on`."""
    panel._check_contrast(modes.contrast)
    operations: list[Operation] = [*_supply(panel, False), Wait(POWER_STABLE_US)]
    if has_reset:
        operations += [Reset(0), Wait(RESET_US), Reset(1), Wait(RESET_US)]
        settings = b""
    else:
        # The chip may still be running as another program left it.
        settings = _RESYNCHRONIZE + commands.all_points(False) + commands.display(False)
        settings += commands.power_control(0)
    settings += _scan(panel, modes) + commands.booster(panel._chip, panel.booster)
    settings += commands.ratio(panel.ratio) + commands.contrast(modes.contrast)
    if not panel.power_step_ms:
        return operations + _to_all(panel, settings + _power(panel)) + _supply(panel, True)
    operations += _to_all(panel, settings)
    for circuits in (4, 6, 7):
        operations += _to_all(panel, commands.power_control(circuits))
        operations.append(Wait(panel.power_step_ms * 1000))
    return operations


def display_on(panel: Panel, modes: Modes | None = None) -> list[Operation]:
    """The last step of a start. With `modes`, it ends asleep or all on where they say so."""
    if modes and modes.asleep:
        return sleep(panel)
    all_on = commands.all_points(True) if modes and modes.all_on else b""
    return _to_all(panel, commands.display(True) + all_on)


def sleep(panel: Panel) -> list[Operation]:
    """Enter power save: sleep, or standby on a panel whose static indicator is lit."""
    return _supply(panel, False) + _to_all(panel, commands.POWER_SAVE, master_last=True)


def wake(panel: Panel) -> list[Operation]:
    """Leave power save."""
    return _to_all(panel, commands.LEAVE_POWER_SAVE) + _supply(panel, True)


def power_off(panel: Panel, *, has_reset: bool) -> list[Operation]:
    """Sleep and let the capacitors drain. After this, power may go."""
    # A lit indicator would make it standby, which keeps the oscillator running.
    darken = commands.INDICATOR_OFF if _indicator_mode(panel) else b""
    operations = _supply(panel, False)
    operations += _to_all(panel, darken + commands.POWER_SAVE, master_last=True)
    if has_reset and panel._chip.reset_at_power_off:
        operations.append(Reset(0))
    return [*operations, Wait(DRAIN_US)]


def reinitialize(panel: Panel, modes: Modes) -> list[Operation]:
    """Put every register right, from any state. On a healthy chip it changes only the column."""
    panel._check_contrast(modes.contrast)
    if modes.asleep:
        showing = commands.POWER_SAVE
    elif modes.all_on:
        showing = commands.display(True) + commands.all_points(True)
    else:
        showing = commands.LEAVE_POWER_SAVE
    settings = _RESYNCHRONIZE + _drive(panel, modes.contrast) + _scan(panel, modes)
    operations = _to_all(panel, settings + _power(panel) + showing)
    supply = _supply(panel, not modes.asleep)
    return supply + operations if modes.asleep else operations + supply


def change_modes(panel: Panel, old: Modes, new: Modes) -> list[Operation]:
    """Send only what differs. After a change of `seg_reversed`, RAM has to be rewritten."""
    changes = b""
    if new.contrast != old.contrast:
        panel._check_contrast(new.contrast)
        changes += commands.contrast(new.contrast)
    if new.seg_reversed != old.seg_reversed:
        changes += commands.seg_direction(new.seg_reversed)
    if new.com_reversed != old.com_reversed:
        changes += commands.com_direction(new.com_reversed)
    if new.inverse != old.inverse:
        changes += commands.inverse(new.inverse)
    if new.start_line != old.start_line:
        changes += commands.start_line(new.start_line)
    operations = _to_all(panel, changes) if changes else []
    if new.asleep:
        # All points on is half of power save, so it cannot follow `all_on` until waking.
        return operations if old.asleep else sleep(panel) + operations
    if old.asleep:
        operations += wake(panel)
    if new.all_on != (old.all_on and not old.asleep):
        operations += _to_all(panel, commands.all_points(new.all_on))
    return operations


def _drive(panel: Panel, contrast: int) -> bytes:
    """Contrast, booster and ratio, in an order that is safe whatever the registers hold.

    Until both ratio and contrast are set, V0 is made of one wanted value and one unknown one.
    """
    volume = commands.contrast(contrast) + commands.booster(panel._chip, panel.booster)
    ratio = commands.ratio(panel.ratio)
    for limit in (panel.voltage_limit, MAX_VOLTAGE):
        if panel.fixed_ratio or drive_voltage(RATIOS[-1], contrast) <= limit:
            return volume + ratio
        if drive_voltage(panel.ratio, MAX_CONTRAST) <= limit:
            return ratio + volume
    # Three bytes at a lower contrast are over long before the glass can follow.
    return commands.contrast(highest_contrast(RATIOS[-1], MAX_VOLTAGE)) + ratio + volume


def _scan(panel: Panel, modes: Modes) -> bytes:
    """The registers that have no bearing on V0 or on power save's two switches."""
    if mode := _indicator_mode(panel):
        indicator = commands.indicator_on(mode)
    elif panel.static_indicator == "off" or panel._chip.indicator in (
        Indicator.STATIC,
        Indicator.SAVE_MODE,
    ):
        indicator = commands.INDICATOR_OFF
    else:
        indicator = b""
    return (
        commands.bias(panel.duty, panel.bias)
        + commands.seg_direction(modes.seg_reversed)
        + commands.com_direction(modes.com_reversed)
        + commands.inverse(modes.inverse)
        + commands.start_line(modes.start_line)
        + indicator
    )


def _indicator_mode(panel: Panel) -> int:
    state = panel.static_indicator
    return INDICATOR_MODES.index(state) if state in INDICATOR_MODES else 0


def _power(panel: Panel) -> bytes:
    return commands.power_control(SUPPLIES[panel.supply])


def _supply(panel: Panel, on: bool) -> list[Operation]:
    return [] if panel.supply == "internal" else [Supply(on)]


def _to_all(panel: Panel, payload: bytes, *, master_last: bool = False) -> list[Operation]:
    """The slave runs on the master's clock and voltages, so it starts after it and stops before."""
    command = Command(payload)
    if panel.chips == 1:
        return [command]
    first, second = (1, 0) if master_last else (0, 1)
    return [Chip(first), command, Chip(second), command]
