"""The SSD1306, SSD1309, SH1106 and SH1107. All four are driven in page mode."""

from abc import abstractmethod
from typing import ClassVar

from monogfx.errors import ArgumentError
from monogfx.hal.bus import Operation, Supply, Wait
from monogfx.hal.family import Family, Modes
from monogfx.hal.interface import Interface
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker
from monogfx.hal.ram import Placement, Ram, Strip
from monogfx.hal.script import script, switch

_KEYS = COMMON_KEYS | {"clock", "precharge", "vcomh", "supply"}
_ADDRESSES = (0x3C, 0x3D)
_PUMP_VOLTS = (6.4, 7.4, 8.0, 9.0)
_SETTLE_US = 100_000


class _Oled(Family):
    contrasts = range(256)
    is_oled = True
    reset_us = 20
    after_on_us = _SETTLE_US
    least_rows: ClassVar[int] = 1
    # The defaults of `clock`, `precharge` and `vcomh`.
    usual_timing: ClassVar[tuple[int, int, int]]
    # Fillers for any arguments that the chip is waiting for, and the ways out of its odd states.
    opening: ClassVar[str]

    @property
    def _rows(self) -> int:
        """The glass's size along its COM pins."""
        return self.panel.width if self.panel.transposed else self.panel.height

    def check(self, check: KeyChecker) -> None:
        panel = self.panel
        self.check_size(check)
        least = max(self._rows, self.least_rows)
        check.default("duty", least)
        check.between("duty", least, self.com_count, " for this glass")
        for key, value in zip(("clock", "precharge", "vcomh"), self.usual_timing, strict=True):
            check.byte(key, value)
        check.word("supply", ("internal", "all"))
        if "charge_pump" in self.keys:
            check.default("charge_pump", panel.supply == "internal")
        if panel.charge_pump and panel.supply != "internal":
            raise ArgumentError("charge_pump needs the internal supply; remove it, or supply")
        if "com_interleaved" in self.keys:
            check.default("com_interleaved", panel.height > 32)
        check.set("negative", True)
        check.default("contrast", 127)
        self.check_contrast(panel.contrast)

    def registers(self, modes: Modes) -> tuple[str, ...]:
        # The offset brings row 0 to the glass's first COM, or with C8 to its last.
        first = self.panel.first_com
        offset = first + self._rows - self.panel.duty if modes.com_reversed else -first
        return (
            f"81 {modes.contrast:02x}",
            switch(0xA0, modes.seg_reversed),
            f"{0xC0 | modes.com_reversed << 3:02x} d3 {offset % self.com_count:02x}",
            switch(0xA6, modes.inverse),
            self.start_line(modes.start_line, modes.com_reversed),
        )

    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        opening = "" if has_reset else self.opening
        settings = script(opening, "ae", *self._settings(modes), "a4", self.converter())
        return self._supply(False) + self.reset(has_reset) + settings + self.supply_up()

    def reinitialize(self, modes: Modes) -> list[Operation]:
        showing = "ae a4" if modes.asleep else f"{self.all_on(modes.all_on)} af"
        return script(self.opening, *self._settings(modes), showing)

    def sleep(self) -> list[Operation]:
        return script("ae")

    def wake(self, modes: Modes) -> list[Operation]:
        return script("a4 af", Wait(self.after_on_us))

    def power_off(self, *, has_reset: bool) -> list[Operation]:
        return [*script("ae", self.converter(off=True)), *self._supply(False), Wait(_SETTLE_US)]

    def supply_up(self) -> list[Operation]:
        """Switch on an outside supply, and wait until it is stable."""
        return [] if self.panel.supply == "internal" else [Supply(True), Wait(_SETTLE_US)]

    @abstractmethod
    def converter(self, *, off: bool = False) -> str:
        """The command that sets the chip's own voltage converter as the panel wants it, or off."""

    @abstractmethod
    def own_settings(self) -> str:
        """The registers that not all four chips have."""

    def _settings(self, modes: Modes) -> tuple[str, ...]:
        panel = self.panel
        contrast, *registers = self.registers(modes)
        timing = f"d5 {panel.clock:02x} d9 {panel.precharge:02x} db {panel.vcomh:02x}"
        pins = "da 12" if panel.com_interleaved else "da 02"
        return (
            *(contrast, f"a8 {panel.duty - 1:02x}", timing, self.own_settings()),
            *(pins if "com_interleaved" in self.keys else "", *registers),
        )

    def _supply(self, on: bool) -> list[Operation]:
        return [] if self.panel.supply == "internal" else [Supply(on)]


class Ssd1306(_Oled, controllers=("SSD1306",)):
    interface = Interface(max_spi_hz=10_000_000, i2c_addresses=_ADDRESSES, readable=False)
    ram = Ram(128, pages=8, lines=64)
    keys = _KEYS | {"com_interleaved", "charge_pump", "internal_iref"}
    look_alikes: ClassVar[tuple[str, ...]] = ("SH1106",)
    least_rows = 16
    usual_timing = 0x80, 0xF1, 0x20
    opening = "e3" * 6 + "2e"

    def converter(self, *, off: bool = False) -> str:
        # `own_settings` has switched it on already.
        return "8d 10" if off else ""

    def own_settings(self) -> str:
        # Only later chips have AD, so it is not sent unless the panel needs it.
        reference = "ad 30" if self.panel.internal_iref else ""
        return f"20 02 {reference} 8d {'14' if self.panel.charge_pump else '10'}"


class Ssd1309(Ssd1306, controllers=("SSD1309",)):
    keys = _KEYS | {"com_interleaved"}
    usual_timing = 0xA0, 0xD3, 0x20
    opening = "e3" * 7 + "fd 12 2e"

    def converter(self, *, off: bool = False) -> str:
        return ""

    def own_settings(self) -> str:
        return "20 02"


class Sh1106(_Oled, controllers=("SH1106",)):
    interface = Interface(max_spi_hz=4_000_000, i2c_addresses=_ADDRESSES, readable=False)
    ram = Ram(132, pages=8, lines=64)
    keys = _KEYS | {"com_interleaved", "charge_pump", "pump_volts"}
    look_alikes: ClassVar[tuple[str, ...]] = ("SSD1306", "SSD1309")
    after_on_us = 150_000
    usual_timing = 0x50, 0x22, 0x35
    opening = "e3 ee"

    def check(self, check: KeyChecker) -> None:
        super().check(check)
        if "pump_volts" in self.keys:
            check.default("pump_volts", 8.0)
            check.choice("pump_volts", _PUMP_VOLTS)

    def converter(self, *, off: bool = False) -> str:
        # The sheet allows AD only while the display is off, so `reinitialize` cannot send it.
        return "ad 8b" if self.panel.charge_pump and not off else "ad 8a"

    def own_settings(self) -> str:
        return f"{0x30 + _PUMP_VOLTS.index(self.panel.pump_volts):02x}"

    def supply_up(self) -> list[Operation]:
        return super().supply_up() or [Wait(_SETTLE_US)]

    def wake(self, modes: Modes) -> list[Operation]:
        return script("ae", self.converter(), Wait(_SETTLE_US)) + super().wake(modes)


class Sh1107(Sh1106, controllers=("SH1107",)):
    """Its columns drive the COM pins and the bits of its pages the SEG pins."""

    ram = Ram(128, pages=16, lines=128, scrolls_columns=True)
    keys = _KEYS | {"transposed", "charge_pump"}
    look_alikes = ()
    after_on_us = _SETTLE_US

    def check(self, check: KeyChecker) -> None:
        check.default("transposed", True)
        if not self.panel.transposed:
            raise ArgumentError("transposed must be true on the SH1107; turn it with rotation")
        super().check(check)

    def place(self, flip_x: bool, flip_y: bool) -> Placement:
        panel = self.panel
        seg_reversed = panel.seg_reversed != flip_y
        top = self.ram.lines - panel.first_seg - panel.height if seg_reversed else panel.first_seg
        return Placement(
            seg_reversed, panel.com_reversed != flip_x, (Strip(0, panel.width, 0),), top
        )

    def start_line(self, line: int, com_reversed: bool) -> str:
        return f"dc {line:02x}"

    def converter(self, *, off: bool = False) -> str:
        return "ad 81" if self.panel.charge_pump and not off else "ad 8a"

    def own_settings(self) -> str:
        return "20"
