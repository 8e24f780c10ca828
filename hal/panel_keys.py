"""The keys of a panel file, and the checks that any of them may need."""

import math
from collections.abc import Collection
from dataclasses import dataclass, fields
from typing import NamedTuple

from monogfx.errors import ArgumentError

_KIND_NAMES = {bool: "True or False", int: "a whole number", float: "a number", str: "a string"}


class _DefaultInt(int):
    """A default that suits the ST7565. Its type shows that the caller did not give it."""


class _DefaultFloat(float):
    """The same for a number with a fraction."""


_CONTRAST, _BOOSTER, _MAX_VOLTAGE = _DefaultInt(32), _DefaultInt(4), _DefaultFloat(11.0)


@dataclass(frozen=True, kw_only=True)
class PanelKeys:
    """The fields of `Panel`, without its checks."""

    controller: str
    width: int
    height: int
    duty: int = 0
    first_seg: int = 0
    seg_reversed: bool = False
    first_com: int = 0
    com_reversed: bool = False
    com_interleaved: bool | None = None
    transposed: bool | None = None
    icon_row: bool = False
    chips: int = 1
    split: int = 0
    second_seg: int = -1
    hardware_scroll: bool = True

    bias: int = 0
    ratio: float = 0.0
    contrast: int = _CONTRAST
    booster: int = _BOOSTER
    max_voltage: float = _MAX_VOLTAGE
    fixed_ratio: float = 0.0
    supply: str = "internal"
    power_step_ms: int = 0
    static_indicator: str = "absent"
    frame_rate: int = 0
    mode: int = -1
    line_inversion: int = -1
    temperature_slopes: str = ""

    charge_pump: bool | None = None
    pump_volts: float = 0.0
    internal_iref: bool = False
    clock: int = -1
    precharge: int = -1
    vcomh: int = -1

    negative: bool = False
    background: str = ""
    foreground: str = ""

    name: str = "custom"
    product: str = ""
    source: str = ""
    doubt: str = ""


DEFAULTS = {field.name: field.default for field in fields(PanelKeys)}
FIELD_KINDS: dict[str, type] = {
    field.name: field.type if isinstance(field.type, type) else bool for field in fields(PanelKeys)
}
# The keys that every controller takes.
COMMON_KEYS = frozenset(
    {"controller", "width", "height", "duty", "contrast", "hardware_scroll"}
    | {"first_seg", "seg_reversed", "first_com", "com_reversed"}
    | {"negative", "background", "foreground", "name", "product", "source", "doubt"}
)


class ChipShare(NamedTuple):
    """One chip's part of the glass: `width` pixels from `x`, on the SEG pins from `first_seg`."""

    x: int
    width: int
    first_seg: int


def glass_rows(panel: PanelKeys) -> int:
    """The number of rows without the icon row."""
    return panel.height - panel.icon_row


def chip_shares(panel: PanelKeys) -> tuple[ChipShare, ...]:
    """Each chip's part of the glass. Chip 0 is on the left, and is the master."""
    if panel.chips == 1:
        return (ChipShare(0, panel.width, panel.first_seg),)
    left = panel.split or (panel.width + 1) // 2
    second = panel.first_seg if panel.second_seg < 0 else panel.second_seg
    return ChipShare(0, left, panel.first_seg), ChipShare(left, panel.width - left, second)


class KeyChecker:
    """Checks and fills in a panel while it is being made. Each error starts with the key."""

    def __init__(self, panel: PanelKeys) -> None:
        self._panel = panel

    def given(self, key: str) -> bool:
        """Whether the key has a value of the caller's."""
        value, default = getattr(self._panel, key), DEFAULTS[key]
        return bool(type(value) is not type(default) or value != default)

    def set(self, key: str, value: object) -> None:
        """Change a key."""
        object.__setattr__(self._panel, key, value)

    def default(self, key: str, value: object) -> None:
        """Fill in a key that was not given."""
        if not self.given(key):
            self.set(key, value)

    def kinds(self) -> None:
        """Check the type of every key."""
        for key, kind in FIELD_KINDS.items():
            value = getattr(self._panel, key)
            if not self.given(key):
                continue
            if kind is float and type(value) is int and abs(value) < 2**53:
                self.set(key, float(value))
            elif type(value) in (_DefaultInt, _DefaultFloat):
                self.set(key, kind(value))
            elif type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
                raise ArgumentError(f"{key} must be {_KIND_NAMES[kind]}, not {value!r}")

    def word(self, key: str, words: Collection[str]) -> None:
        """Check that a key is one of `words` in any letter case, and spell it as they do."""
        given = getattr(self._panel, key)
        spelled = {word.lower(): word for word in words}
        if given.strip().lower() not in spelled:
            raise ArgumentError(f"unknown {key} {given!r}; choose from {', '.join(words)}")
        self.set(key, spelled[given.strip().lower()])

    def between(self, key: str, lowest: float, highest: float, why: str = "") -> None:
        """Check a key's range. `why` follows the range in the message."""
        value = getattr(self._panel, key)
        if not lowest <= value <= highest:
            allowed = f"{lowest:g}" if lowest == highest else f"from {lowest:g} to {highest:g}"
            raise ArgumentError(f"{key} must be {allowed}{why}, not {value}")

    def choice(self, key: str, choices: Collection[float], why: str = "") -> None:
        """Check that a key is one of some numbers."""
        value = getattr(self._panel, key)
        if value not in choices:
            *most, last = map(str, choices)
            allowed = f"{', '.join(most)} or {last}" if most else last
            raise ArgumentError(f"{key} must be {allowed}{why}, not {value}")

    def byte(self, key: str, default: int) -> None:
        """Fill in and check a key that goes to a register as it is."""
        self.default(key, default)
        self.between(key, 0, 255)
