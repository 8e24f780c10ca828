"""The ST7571: 128 x 128 with four greys, which is driven in its black and white mode."""

from monogfx.errors import ArgumentError
from monogfx.hal.bus import Operation, Wait
from monogfx.hal.family import Family, Modes
from monogfx.hal.interface import Interface
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker
from monogfx.hal.ram import Ram
from monogfx.hal.script import script, switch

_MAX_VOLTAGE = 15.0
# As an argument 00 is the lowest voltage. As a command it leaves any of the extra command sets.
# The first may be taken as an argument, so there are two.
_OPENING = "00 00"


class St7571(Family, controllers=("ST7571",)):
    interface = Interface(max_spi_hz=5_000_000, i2c_acknowledges=False, readable=False)
    ram = Ram(128, pages=16, lines=128)
    contrasts = range(64)
    keys = COMMON_KEYS | {"bias", "ratio", "max_voltage", "mode"}
    ratios = (2.3, 3.0, 3.7, 4.4, 5.1, 5.8, 6.5, 7.2)
    reset_us = 10
    after_reset_us = 120_000

    @property
    def biases(self) -> tuple[int, ...]:
        return tuple(range(5, 13))

    def check(self, check: KeyChecker) -> None:
        panel = self.panel
        self.check_size(check)
        check.default("duty", max(panel.height, 16))
        check.between("duty", max(panel.height, 16), 128, " for this glass")
        check.byte("mode", 0xB8)
        # After a lost byte an argument acts as a command, and FD and D1 open the trim and EEPROM.
        if panel.mode % 4:
            raise ArgumentError(
                "mode must be 16 x frame rate + 4 x booster efficiency, such as 0xB8, "
                f"not 0x{panel.mode:02X}"
            )
        check.default("bias", min(round(panel.duty**0.5) + 1, 9))
        check.choice("bias", self.biases, " on the ST7571")
        usual = 1.1 * panel.bias
        check.default("ratio", min(self.ratios, key=lambda r: abs(self.volts(r, 32) - usual)))
        check.choice("ratio", self.ratios, " on the ST7571")
        self.check_drive(check, usual=usual, highest=1.5 * panel.bias)

    def volts(self, ratio: float, contrast: int) -> float:
        return ratio * (147 + contrast) / 100

    def voltage_limit(self) -> tuple[float, str]:
        return _MAX_VOLTAGE, "the controller"

    def registers(self, modes: Modes) -> tuple[str, ...]:
        return (
            f"81 {modes.contrast:02x}",
            switch(0xA0, modes.seg_reversed),
            f"{0xC0 | modes.com_reversed << 3:02x} 44 {self.first_scanned(modes.com_reversed):02x}",
            switch(0xA6, modes.inverse),
            self.start_line(modes.start_line, modes.com_reversed),
        )

    def start_line(self, line: int, com_reversed: bool) -> str:
        return f"40 {line:02x}"

    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        opening = "ae" if has_reset else f"{_OPENING} ae 28 a8"
        return self.reset(has_reset) + script(
            *(opening, *self._settings(modes), "a4"),
            *("2c", Wait(200_000), "2e", Wait(200_000), "2f", Wait(10_000)),
        )

    def reinitialize(self, modes: Modes) -> list[Operation]:
        showing = "ae a9 2f a4" if modes.asleep else f"2f a8 {self.all_on(modes.all_on)} af"
        return script(_OPENING, *self._settings(modes), showing)

    def sleep(self) -> list[Operation]:
        return script("ae a9", Wait(250_000))

    def wake(self, modes: Modes) -> list[Operation]:
        return script("a8 a4 af")

    def probe(self) -> list[Operation]:
        return script(_OPENING, "e3")

    def _settings(self, modes: Modes) -> tuple[str, ...]:
        panel = self.panel
        contrast, *registers = self.registers(modes)
        ratio = f"{0x20 + self.ratios.index(panel.ratio):02x}"
        # Until both are set, one of them is unknown. Only the highest ratio can pass the limit.
        safe_at_any_ratio = self.volts(self.ratios[-1], modes.contrast) <= _MAX_VOLTAGE
        return (
            *((contrast, ratio) if safe_at_any_ratio else (ratio, contrast)),
            f"{0x50 + panel.bias - 5:02x} 38 {panel.mode:02x} 48 {panel.duty:02x}",
            # Black and white, no icon page, no line inversion, and the oscillator on.
            "7b 11 00 a2 e4 ab",
            *registers,
        )
