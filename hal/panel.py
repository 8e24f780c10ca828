"""A panel: how its glass is wired to the controller, and how it wants to be driven."""

import math
from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.hal.controllers import ALIASES, BIASES, COLUMNS, CONTROLLERS, Controller, Indicator
from monogfx.hal.voltage import (
    MAX_CONTRAST,
    MAX_VOLTAGE,
    RATIOS,
    choose_drive,
    drive_voltage,
    highest_contrast,
    voltage_limit,
)

# What comes from outside the chip, and the power circuits that are then left to run.
SUPPLIES = {"internal": 7, "vout": 3, "v0": 1, "all": 0}
# The static indicator's states, in the order of its register's values.
INDICATOR_MODES = ("off", "slow", "fast", "on")
# By bias, the ratio that puts contrast 32 in or beside the sheets' recommended voltages.
_USUAL_RATIOS = {9: 5.0, 8: 4.5, 7: 4.5, 6: 4.0, 5: 3.0}
_KINDS = {bool: "True or False", int: "a whole number", float: "a number", str: "a string"}


class Span(NamedTuple):
    """One chip's share of the glass: `width` pixels from `x`, on the SEG pins from `first_seg`."""

    x: int
    width: int
    first_seg: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Panel:
    """A module, described by the keys of a panel file. An impossible one cannot be made.

    Where `duty`, `bias`, `ratio` or `split` is left at 0, it is worked out from the rest.
    """

    controller: str
    width: int
    height: int
    duty: int = 0
    first_seg: int = 0
    seg_reversed: bool = False
    first_com: int = 0
    com_reversed: bool = False
    icon_row: bool = False
    chips: int = 1
    split: int = 0
    second_seg: int = -1

    bias: int = 0
    ratio: float = 0.0
    contrast: int = 32
    booster: int = 4
    max_voltage: float = 11.0
    fixed_ratio: float = 0.0
    supply: str = "internal"
    power_step_ms: int = 0
    static_indicator: str = "absent"

    negative: bool = False
    background: str = ""
    foreground: str = ""

    name: str = "custom"
    product: str = ""
    source: str = ""
    doubt: str = ""

    def __post_init__(self) -> None:
        self._check_kinds()
        given = self.controller.strip().upper()
        self._settle("controller", ALIASES.get(given, given))
        self._check_word("controller", CONTROLLERS)
        self._check_rows()
        self._check_columns()
        self._check_power()
        self._check_drive()
        self._check_colours()

    @property
    def _chip(self) -> Controller:
        """The facts of its controller."""
        return CONTROLLERS[self.controller]

    @property
    def size(self) -> Size:
        """The width and height of the glass as it is built."""
        return Size(self.width, self.height)

    @property
    def _rows(self) -> int:
        """The number of rows without the icon row."""
        return self.height - self.icon_row

    @property
    def _spans(self) -> tuple[Span, ...]:
        """Each chip's share of the glass. Chip 0 is on the left, and is the master."""
        if self.chips == 1:
            return (Span(0, self.width, self.first_seg),)
        left = self.split or (self.width + 1) // 2
        second = self.first_seg if self.second_seg < 0 else self.second_seg
        return Span(0, left, self.first_seg), Span(left, self.width - left, second)

    @property
    def voltage_limit(self) -> float:
        """The V0 above which a setting is refused."""
        return self._limit()[0]

    @property
    def max_contrast(self) -> int:
        """The highest contrast that stays within `max_voltage`."""
        return highest_contrast(self.fixed_ratio or self.ratio, self.max_voltage)

    def voltage(self, contrast: int | None = None) -> float:
        """The V0 that the regulator gives at 25 °C, at this contrast or the panel's own."""
        setting = self.contrast if contrast is None else contrast
        return drive_voltage(self.fixed_ratio or self.ratio, setting)

    def _check_contrast(self, contrast: int) -> None:
        """Refuse a contrast that is not from 0 to 63, or that takes V0 above the limit."""
        if type(contrast) is not int or not 0 <= contrast <= MAX_CONTRAST:
            raise ArgumentError(f"contrast must be a whole number from 0 to 63, not {contrast!r}")
        limit, cause = self._limit()
        if self.voltage(contrast) > limit:
            ratio = self.fixed_ratio or self.ratio
            cure = "lower the ratio"
            if self.voltage(0) <= limit:
                cure = f"use contrast {highest_contrast(ratio, limit)} or less, or {cure}"
            raise ArgumentError(
                f"contrast {contrast} at ratio {ratio} drives the glass with "
                f"{self.voltage(contrast):.2f} V, past the {limit:.4g} V limit of {cause}; {cure}"
            )

    def with_voltage(self, volts: float, *, keep_ratio: bool = False) -> "Panel":
        """This panel with the ratio and contrast that come nearest to `volts`."""
        if not SUPPLIES[self.supply] & 2:
            raise ArgumentError(
                f"voltage cannot be set with supply = {self.supply!r}, as V0 comes from outside"
            )
        limit, cause = self._limit()
        if volts > limit:
            raise ArgumentError(f"voltage {volts:g} is past the {limit:.4g} V limit of {cause}")
        own = self.fixed_ratio or self.ratio
        ratios = (own,) if keep_ratio or self.fixed_ratio else RATIOS
        found = choose_drive(volts, limit=limit, ratios=ratios)
        if found is None:
            lowest = drive_voltage(ratios[0], 0)
            highest = min(drive_voltage(ratios[-1], MAX_CONTRAST), limit)
            at = f" at ratio {own}" if len(ratios) == 1 else ""
            raise ArgumentError(
                f"voltage must be from {lowest:.2f} to {highest:.2f}{at}, not {volts:g}"
            )
        return replace(self, ratio=self.ratio if self.fixed_ratio else found[0], contrast=found[1])

    def _limit(self) -> tuple[float, str]:
        booster = self.booster if self.supply == "internal" else None
        return voltage_limit(self._chip, bias=self.bias, booster=booster)

    def _settle(self, field: str, value: object) -> None:
        object.__setattr__(self, field, value)

    def _check_kinds(self) -> None:
        for field, kind in FIELD_KINDS.items():
            value = getattr(self, field)
            if kind is float and type(value) is int and abs(value) < 2**53:
                self._settle(field, float(value))
            elif type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
                raise ArgumentError(f"{field} must be {_KINDS[kind]}, not {value!r}")

    def _check_word(self, field: str, words: Collection[str]) -> None:
        given = getattr(self, field)
        spelled = {word.lower(): word for word in words}
        if given.strip().lower() not in spelled:
            raise ArgumentError(f"unknown {field} {given!r}; choose from {', '.join(words)}")
        self._settle(field, spelled[given.strip().lower()])

    def _check_range(self, field: str, lowest: float, highest: float, why: str = "") -> None:
        value = getattr(self, field)
        if not lowest <= value <= highest:
            allowed = f"{lowest:g}" if lowest == highest else f"from {lowest:g} to {highest:g}"
            raise ArgumentError(f"{field} must be {allowed}{why}, not {value}")

    def _check_choice(self, field: str, choices: Collection[float], why: str) -> None:
        value = getattr(self, field)
        if value not in choices:
            *most, last = map(str, choices)
            raise ArgumentError(f"{field} must be {', '.join(most)} or {last}{why}, not {value}")

    def _check_rows(self) -> None:
        if not self.duty:
            exact = self._rows + 1
            fits = exact in self._chip.duties and self.first_com < self._rows
            self._settle("duty", exact if fits and self.bias in (0, *BIASES[exact]) else 65)
        self._check_choice("duty", self._chip.duties, f" on the {self.controller}")
        at_duty = f" at duty {self.duty}"
        if self.icon_row:
            self._check_range("height", 2, self.duty, f"{at_duty} with icon_row")
        else:
            self._check_range("height", 1, self.duty - 1, f"{at_duty} without icon_row")
        self._check_range("first_com", 0, self.duty - 2, at_duty)
        self._settle("bias", self.bias or BIASES[self.duty][0])
        self._check_choice("bias", BIASES[self.duty], at_duty)

    def _check_columns(self) -> None:
        self._check_range("chips", 1, self._chip.max_chips, f" with the {self.controller}")
        self._check_range("width", self.chips, COLUMNS * self.chips, f" with chips = {self.chips}")
        if self.chips == 1 and (self.split or self.second_seg != -1):
            raise ArgumentError("split and second_seg describe a second chip; add chips = 2")
        if self.split:
            lowest, highest = max(self.width - COLUMNS, 1), min(self.width - 1, COLUMNS)
            self._check_range("split", lowest, highest, f" for a width of {self.width}")
        for index, span in enumerate(self._spans):
            field = "second_seg" if index and self.second_seg != -1 else "first_seg"
            why = f" for a width of {span.width} on {COLUMNS} SEG pins"
            self._check_range(field, 0, COLUMNS - span.width, why)

    def _check_power(self) -> None:
        self._check_choice("booster", dict(self._chip.boosters), f" on the {self.controller}")
        self._check_word("supply", SUPPLIES)
        self._check_range("power_step_ms", 0, 500)
        if self.power_step_ms and self.supply != "internal":
            raise ArgumentError("power_step_ms needs the internal supply; remove it, or supply")
        self._check_word("static_indicator", ("absent", *INDICATOR_MODES))
        possible = self._chip.indicator in (Indicator.STATIC, Indicator.BY_MODULE)
        if self.static_indicator != "absent" and not possible:
            raise ArgumentError(f'static_indicator must be "absent" on the {self.controller}')

    def _check_drive(self) -> None:
        self._settle("ratio", self.ratio or _USUAL_RATIOS[self.bias])
        self._check_choice("ratio", RATIOS, "")
        if self.fixed_ratio:
            self._check_range("fixed_ratio", 1, 9)
        self._check_range("max_voltage", 3, MAX_VOLTAGE)
        self._settle("max_voltage", min(self.max_voltage, self.voltage_limit))
        self._check_contrast(self.contrast)

    def _check_colours(self) -> None:
        for field in ("background", "foreground"):
            colour = getattr(self, field).lower()
            valid = len(colour) == 7 and colour.rstrip("0123456789abcdef") == "#"
            if colour and not valid:
                raise ArgumentError(f'{field} must be a colour like "#1a2b3c", not {colour!r}')


FIELD_KINDS = {field.name: field.type for field in fields(Panel) if isinstance(field.type, type)}
