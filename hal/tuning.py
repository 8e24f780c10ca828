"""Variants of a panel, for finding the drive and the wiring of unknown glass."""

from dataclasses import replace
from typing import Any

from monogfx.errors import ConfigError
from monogfx.hal.families import family_of
from monogfx.hal.panel import Panel
from monogfx.hal.panel_keys import DEFAULTS, glass_rows


def at_voltage(panel: Panel, volts: float, bias: int = 0) -> Panel:
    """The panel at the nearest voltage that its registers and `max_voltage` allow.

    `bias` replaces the panel's own. Raises `ConfigError` if `max_voltage` allows no voltage.
    """
    family = family_of(panel)
    # The limits depend on the bias, so the drive goes back to its defaults first.
    keys: dict[str, Any] = {key: DEFAULTS[key] for key in ("contrast", "max_voltage")}
    keys |= {"bias": bias or panel.bias, "ratio": min(family.ratios, default=0.0)}
    keys.update(family.gentlest)
    gentlest = replace(panel, **keys)
    least = gentlest.voltage(gentlest.min_contrast)
    if least > panel.max_voltage:
        raise ConfigError(
            f"max_voltage {panel.max_voltage:g} is below the {least:.2f} V "
            "that the controller makes at the least; raise it"
        )
    gentlest = replace(gentlest, max_voltage=min(panel.max_voltage, gentlest.voltage_limit))
    ratio = panel.fixed_ratio or max(family.ratios, default=0.0)
    highest = min(gentlest.max_voltage, family_of(gentlest).volts(ratio, family.contrasts[-1]))
    tuned = gentlest.with_voltage(min(max(volts, least), highest))
    return replace(tuned, contrast=min(tuned.contrast, tuned.max_contrast))


def whole_glass(model: Panel) -> Panel:
    """`model` with glass on every SEG and COM pin. The real glass is a window on this."""
    family = family_of(model)
    return replace(
        model,
        width=family.ram.columns,
        height=family.com_count,
        duty=model.duty if family.ram.icon_page is not None else family.com_count,
        first_seg=0,
        first_com=0,
        icon_row=False,
    )


def placed(model: Panel, whole: Panel, left: int, top: int) -> Panel:
    """`whole` cut down to `model`'s size, with the pixel (`left`, `top`) in its top left corner."""
    across, down = (left, model.width, whole.width), (top, glass_rows(model), whole.height)
    segs, coms = (down, across) if whole.transposed else (across, down)

    def first_pin(start: int, used: int, pins: int, reverse: bool) -> int:
        return (-start - used if reverse else start) % pins

    return replace(
        whole,
        width=model.width,
        height=model.height,
        icon_row=model.icon_row,
        # An LCD keeps the duty at which its drive voltage was found.
        duty=model.duty if model.is_oled else whole.duty,
        first_seg=first_pin(*segs, whole.seg_reversed),
        first_com=first_pin(*coms, whole.com_reversed),
    )


def file_values(panel: Panel) -> dict[str, Any]:
    """The keys that describe `panel` in a file: those that its controller takes, if set."""
    keys = family_of(panel).keys
    unset = {"split": 0, "second_seg": -1, "fixed_ratio": 0.0}
    values = {key: getattr(panel, key) for key in DEFAULTS if key in keys and key != "name"}
    return {key: value for key, value in values.items() if value != unset.get(key, "")}
