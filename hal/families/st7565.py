"""The ST7565P, ST7565R, ST7565S, ST7567 and UC1701: 132 x 65, with the duty set by pins."""

from enum import Enum, auto
from types import MappingProxyType
from typing import NamedTuple

from monogfx.errors import ArgumentError
from monogfx.hal.bus import Chip, Operation, Reset, Supply, Wait
from monogfx.hal.family import POWER_STABLE_US, Family, Modes
from monogfx.hal.interface import DEFAULT_INTERFACE
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker, chip_shares, glass_rows
from monogfx.hal.ram import Placement, Ram
from monogfx.hal.script import script

_COLUMNS = 132
_MAX_VOLTAGE = 12.0
_LOGIC_SUPPLY = 3.3
# For a limit that V0 has to stay below: ratio 5.5 at full contrast is exactly that of bias 1/7.
_MARGIN = 1e-6
_DRAIN_US = 250_000
# By duty, the biases that A2 and A3 select.
_BIASES = {65: (9, 7), 55: (8, 6), 53: (8, 6), 49: (8, 6), 33: (6, 5)}
# By bias, the ratio that puts contrast 32 in or beside the sheets' recommended voltages.
_USUAL_RATIOS = {9: 5.0, 8: 4.5, 7: 4.5, 6: 4.0, 5: 3.0}
# By what comes from outside, the circuits to run: booster 4, regulator 2 and follower 1.
_CIRCUITS = {"internal": 7, "vout": 3, "v0": 1, "all": 0}
# The static indicator's states, in the order of its register's values.
_INDICATOR_MODES = ("off", "slow", "fast", "on")

# The chip may be waiting for an argument. As one, 00 is the lowest voltage; as a command it
# only moves the column. The other two leave test mode and read-modify-write.
_OPENING = "00 e3 ee"
_POWER_SAVE, _LEAVE_POWER_SAVE = "ae a5", "a4 af"
# Right whether the chip takes AC as one byte or two. Where it takes one, the column moves.
_INDICATOR_OFF = "ac 00"


class _Indicator(Enum):
    """What the commands AC and AD do."""

    ABSENT = auto()
    STATIC = auto()  # they drive the static indicator
    BY_MODULE = auto()  # only older chips have the indicator, so the panel has to say
    SAVE_MODE = auto()  # they select the kind of power save


class _Variant(NamedTuple):
    """What differs between the five. `bias_limit`: 2 x V0 / bias must stay below the supply."""

    indicator: _Indicator
    duties: tuple[int, ...] = (65, 55, 53, 49, 33)
    booster_levels: tuple[tuple[int, int], ...] = ((2, 0), (3, 0), (4, 0), (5, 1), (6, 3))
    max_chips: int = 1
    status_d6_when_normal: bool = False
    bias_limit: bool = False
    reset_at_power_off: bool = False


_P = _Variant(_Indicator.BY_MODULE, status_d6_when_normal=True, reset_at_power_off=True)
_VARIANTS = {
    "ST7565P": _P._replace(max_chips=2),
    "ST7565R": _Variant(_Indicator.SAVE_MODE),
    # Only its command table is at hand. Where that is silent, it is taken for a single P.
    "ST7565S": _P._replace(indicator=_Indicator.STATIC),
    "ST7567": _Variant(_Indicator.ABSENT, (65, 55, 49, 33), ((4, 0), (5, 1)), bias_limit=True),
    "UC1701": _Variant(_Indicator.BY_MODULE),
}


class St7565(Family, controllers=tuple(_VARIANTS)):
    interface = DEFAULT_INTERFACE
    ram = Ram(_COLUMNS, pages=9, lines=64, icon_page=8)
    contrasts = range(64)
    keys = COMMON_KEYS | {
        *("icon_row", "chips", "split", "second_seg", "bias", "ratio", "booster", "max_voltage"),
        *("fixed_ratio", "supply", "power_step_ms", "static_indicator"),
    }
    duty_is_strapped = True
    ratios = (3.0, 3.5, 4.0, 4.5, 5.0, 5.5, 6.0, 6.5)
    gentlest = MappingProxyType({"ratio": 3.0, "contrast": 0})
    # Twice the sheets' 5 µs, for the slow edges of long wires.
    reset_us = after_reset_us = 10

    @property
    def _variant(self) -> _Variant:
        return _VARIANTS[self.panel.controller]

    @property
    def duties(self) -> tuple[int, ...]:
        return self._variant.duties

    @property
    def com_count(self) -> int:
        return self.panel.duty - 1

    @property
    def biases(self) -> tuple[int, ...]:
        return _BIASES.get(self.panel.duty, ())

    @property
    def sets_voltage(self) -> bool:
        return bool(_CIRCUITS[self.panel.supply] & 2)

    def check(self, check: KeyChecker) -> None:
        panel = self.panel
        self._check_rows(check)
        self._check_columns(check)
        self._check_power(check)
        check.default("ratio", _USUAL_RATIOS[panel.bias])
        check.choice("ratio", self.ratios)
        if panel.fixed_ratio:
            check.between("fixed_ratio", 1, 9)
        check.between("max_voltage", 3, _MAX_VOLTAGE)
        check.set("max_voltage", float(min(panel.max_voltage, self.voltage_limit()[0])))
        check.set("contrast", int(panel.contrast))
        self.check_contrast(panel.contrast)

    def place(self, flip_x: bool, flip_y: bool) -> Placement:
        return self.by_start_line(super().place(flip_x, flip_y))

    def volts(self, ratio: float, contrast: int) -> float:
        return ratio * (99 + contrast) / 162 * 2.1

    def voltage_limit(self) -> tuple[float, str]:
        panel, limits = self.panel, [(_MAX_VOLTAGE, "the controller")]
        if self._variant.bias_limit:
            cause = f"the {panel.controller} at bias 1/{panel.bias}"
            limits.append((_LOGIC_SUPPLY * panel.bias / 2 - _MARGIN, cause))
        if panel.supply == "internal":
            limits.append((_LOGIC_SUPPLY * panel.booster - _MARGIN, f"booster x{panel.booster}"))
        return min(limits)

    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        operations = self._supply(False)
        operations += self.reset(True) if has_reset else [Wait(POWER_STABLE_US)]
        # Without a reset, the chip may still be running as another program left it.
        settings: tuple[str, ...] = () if has_reset else (_OPENING, "a4 ae 28")
        settings += (*self._scan(modes), self._booster(), self._ratio(), self.registers(modes)[0])
        if not self.panel.power_step_ms:
            return operations + self.to_all(*settings, self._power()) + self._supply(True)
        operations += self.to_all(*settings)
        for step in ("2c", "2e", "2f"):
            operations += [*self.to_all(step), Wait(self.panel.power_step_ms * 1000)]
        return operations

    def reinitialize(self, modes: Modes) -> list[Operation]:
        showing = _POWER_SAVE if modes.asleep else "af a5" if modes.all_on else _LEAVE_POWER_SAVE
        settings = self._drive(modes.contrast), *self._scan(modes), self._power(), showing
        operations, supply = self.to_all(_OPENING, *settings), self._supply(not modes.asleep)
        return supply + operations if modes.asleep else operations + supply

    def sleep(self) -> list[Operation]:
        return self._supply(False) + self.to_all(_POWER_SAVE, master_last=True)

    def wake(self, modes: Modes) -> list[Operation]:
        return self.to_all(_LEAVE_POWER_SAVE) + self._supply(True)

    def power_off(self, *, has_reset: bool) -> list[Operation]:
        # A lit indicator would make it standby, which keeps the oscillator running.
        darken = _INDICATOR_OFF if self._indicator_mode() else ""
        operations = self._supply(False) + self.to_all(darken, _POWER_SAVE, master_last=True)
        if has_reset and self._variant.reset_at_power_off:
            operations.append(Reset(0))
        return [*operations, Wait(_DRAIN_US)]

    def probe(self) -> list[Operation]:
        return script(_OPENING)

    def status_check(self, modes: Modes) -> tuple[int, int]:
        # D6 is the SEG direction, D5 is display off and D4 is reset.
        direction = modes.seg_reversed != self._variant.status_d6_when_normal
        return 0x70, direction << 6 | modes.asleep << 5

    def to_all(self, *commands: str, master_last: bool = False) -> list[Operation]:
        operations = script(*commands)
        if self.panel.chips == 1:
            return operations
        # The slave runs on the master's clock and voltages, so it starts last and stops first.
        first, second = (1, 0) if master_last else (0, 1)
        return [Chip(first), *operations, Chip(second), *operations]

    def _drive(self, contrast: int) -> str:
        """Contrast, booster and ratio, in an order that is safe whatever the registers hold.

        Until both ratio and contrast are set, V0 is made of one wanted value and one unknown one.
        """
        volume, ratio = f"81 {contrast:02x} {self._booster()}", self._ratio()
        for limit in (self.voltage_limit()[0], _MAX_VOLTAGE):
            if self.panel.fixed_ratio or self.volts(self.ratios[-1], contrast) <= limit:
                return f"{volume} {ratio}"
            if self.volts(self.panel.ratio, self.contrasts[-1]) <= limit:
                return f"{ratio} {volume}"
        # Three bytes at a lower contrast are over long before the glass can follow.
        return f"81 {self.contrasts_up_to(_MAX_VOLTAGE, self.ratios[-1])[-1]:02x} {ratio} {volume}"

    def _scan(self, modes: Modes) -> tuple[str, ...]:
        """The registers that affect neither V0 nor power save."""
        always = self._variant.indicator in (_Indicator.STATIC, _Indicator.SAVE_MODE)
        if mode := self._indicator_mode():
            indicator = f"ad {mode:02x}"
        else:
            indicator = _INDICATOR_OFF if always or self.panel.static_indicator == "off" else ""
        bias = f"{0xA2 + self.biases.index(self.panel.bias):02x}"
        return bias, *self.registers(modes)[1:], indicator

    def _indicator_mode(self) -> int:
        state = self.panel.static_indicator
        return _INDICATOR_MODES.index(state) if state in _INDICATOR_MODES else 0

    def _booster(self) -> str:
        return f"f8 {dict(self._variant.booster_levels)[self.panel.booster]:02x}"

    def _ratio(self) -> str:
        return f"{0x20 + self.ratios.index(self.panel.ratio):02x}"

    def _power(self) -> str:
        return f"{0x28 + _CIRCUITS[self.panel.supply]:02x}"

    def _supply(self, on: bool) -> list[Operation]:
        return [] if self.panel.supply == "internal" else [Supply(on)]

    def _check_rows(self, check: KeyChecker) -> None:
        panel, rows = self.panel, glass_rows(self.panel)
        fits = rows + 1 in self.duties and panel.first_com < rows
        check.default("duty", rows + 1 if fits and panel.bias in (0, *_BIASES[rows + 1]) else 65)
        check.choice("duty", self.duties, f" on the {panel.controller}")
        at_duty = f" at duty {panel.duty}"
        if panel.icon_row:
            check.between("height", 2, panel.duty, f"{at_duty} with icon_row")
        else:
            check.between("height", 1, panel.duty - 1, f"{at_duty} without icon_row")
        check.between("first_com", 0, panel.duty - 2, at_duty)
        check.default("bias", self.biases[0])
        check.choice("bias", self.biases, at_duty)

    def _check_columns(self, check: KeyChecker) -> None:
        panel = self.panel
        check.between("chips", 1, self._variant.max_chips, f" with the {panel.controller}")
        check.between("width", panel.chips, _COLUMNS * panel.chips, f" with chips = {panel.chips}")
        if panel.chips == 1 and (panel.split or panel.second_seg != -1):
            raise ArgumentError("split and second_seg describe a second chip; add chips = 2")
        if panel.split:
            lowest, highest = max(panel.width - _COLUMNS, 1), min(panel.width - 1, _COLUMNS)
            check.between("split", lowest, highest, f" for a width of {panel.width}")
        for index, share in enumerate(chip_shares(panel)):
            key = "second_seg" if index and panel.second_seg != -1 else "first_seg"
            why = f" for a width of {share.width} on {_COLUMNS} SEG pins"
            check.between(key, 0, _COLUMNS - share.width, why)

    def _check_power(self, check: KeyChecker) -> None:
        panel = self.panel
        check.set("booster", int(panel.booster))
        check.choice("booster", dict(self._variant.booster_levels), f" on the {panel.controller}")
        check.word("supply", _CIRCUITS)
        check.between("power_step_ms", 0, 500)
        if panel.power_step_ms and panel.supply != "internal":
            raise ArgumentError("power_step_ms needs the internal supply; remove it, or supply")
        check.word("static_indicator", ("absent", *_INDICATOR_MODES))
        possible = self._variant.indicator in (_Indicator.STATIC, _Indicator.BY_MODULE)
        if panel.static_indicator != "absent" and not possible:
            raise ArgumentError(f'static_indicator must be "absent" on the {panel.controller}')
