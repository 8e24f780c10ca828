"""The ST7525 and ST7539: 192 x 65, with no power commands."""

from monogfx.hal.bus import Operation, Wait
from monogfx.hal.family import Family, Modes
from monogfx.hal.interface import Interface
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker, glass_rows
from monogfx.hal.ram import Advance, Placement, Ram
from monogfx.hal.script import script, switch

_FRAME_RATES = (76, 95, 132, 168)
_MAX_VOLTAGE = 11.5
_SLEEP_US = 250_000


class St7525(Family, controllers=("ST7525", "ST7539")):
    interface = Interface(
        max_spi_hz=14_000_000,
        i2c_addresses=(0x3E, 0x3C, 0x3A, 0x38),
        i2c_control_byte=False,
        readable=False,
    )
    ram = Ram(192, pages=9, lines=64, icon_page=8, advance=Advance.COLUMN_THEN_PAGE)
    contrasts = range(256)
    keys = COMMON_KEYS | {"icon_row", "bias", "max_voltage", "frame_rate"}
    after_on_us = 100_000

    @property
    def com_count(self) -> int:
        return self.panel.duty - 1

    @property
    def biases(self) -> tuple[int, ...]:
        return 6, 7, 8, 9

    def check(self, check: KeyChecker) -> None:
        panel, chip = self.panel, f" on the {self.panel.controller}"
        check.between("width", 1, 192, chip)
        check.between("first_seg", 0, 192 - panel.width, f" for a width of {panel.width}{chip}")
        check.between("height", 1 + panel.icon_row, 64 + panel.icon_row, chip)
        rows = glass_rows(panel)
        check.between("first_com", 0, 64 - rows, f" for a height of {panel.height}{chip}")
        # What MY does below full duty is not documented, so smaller glass gets the full duty too.
        check.default("duty", 65)
        check.between("duty", panel.first_com + rows + 1, 65, " for this glass")
        check.default("frame_rate", _FRAME_RATES[0])
        check.choice("frame_rate", _FRAME_RATES, chip)
        check.default("bias", 9)
        check.choice("bias", self.biases, chip)
        self.check_drive(check, usual=panel.bias, highest=11.0)

    def place(self, flip_x: bool, flip_y: bool) -> Placement:
        return self.by_start_line(super().place(flip_x, flip_y))

    def volts(self, ratio: float, contrast: int) -> float:
        return self.panel.bias * (0.8 + 0.00204 * contrast)

    def voltage_limit(self) -> tuple[float, str]:
        return _MAX_VOLTAGE, "the controller"

    def registers(self, modes: Modes) -> tuple[str, ...]:
        return (
            f"81 {modes.contrast:02x}",
            f"{0xC0 | modes.seg_reversed << 1 | modes.com_reversed << 2:02x}",
            switch(0xA6, modes.inverse),
            self.start_line(modes.start_line, modes.com_reversed),
        )

    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        opening = "" if has_reset else f"{self._opening()} ae"
        return self.reset(has_reset) + script(opening, "e2", *self._settings(modes), "a4")

    def reinitialize(self, modes: Modes) -> list[Operation]:
        showing = "ae a4" if modes.asleep else f"{self.all_on(modes.all_on)} af"
        return script(self._opening(), *self._settings(modes), showing)

    def sleep(self) -> list[Operation]:
        return script("ae", Wait(_SLEEP_US))

    def wake(self, modes: Modes) -> list[Operation]:
        return script("a4 af", Wait(_SLEEP_US))

    def probe(self) -> list[Operation]:
        return script("00 e3")

    def _opening(self) -> str:
        """A filler in case an argument is awaited, and the way out of the test table."""
        return "00 f0 00" if self.panel.controller == "ST7525" else "00 ff 00"

    def _settings(self, modes: Modes) -> tuple[str, ...]:
        panel = self.panel
        contrast, *registers = self.registers(modes)
        bias = f"{0xE8 + panel.bias - 6:02x}"
        # Until both are set, one of them is unknown. Only bias 1/9 can pass the limit.
        safe_at_any_bias = self.voltage(modes.contrast) / panel.bias * 9 <= _MAX_VOLTAGE
        return (
            *((contrast, bias) if safe_at_any_bias else (bias, contrast)),
            f"{0xA0 + _FRAME_RATES.index(panel.frame_rate):02x}",
            # The duty, partial display off, and the usual way of advancing the address.
            f"f1 {panel.duty - 2:02x} 84 89",
            *registers,
        )
