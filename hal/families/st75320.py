"""The ST75320: 320 x 240, at up to 33 V. Arguments go with A0 high."""

from monogfx.errors import ArgumentError
from monogfx.hal.bus import Data, Operation, Wait
from monogfx.hal.family import Family, Modes
from monogfx.hal.interface import Interface
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker
from monogfx.hal.ram import WHOLE_ADDRESS, Advance, Ram, Stale
from monogfx.hal.script import script, switch

# The way out of test mode, no operation, the end of read-modify-write, and no discharge.
_OPENING = "fc e3 ee ea [00]"
# The frame rate, its temperature ranges, and line inversion, as every known module has them.
_TIMING = "2b [00] 5f [66 66] ec [19 64 6e] ed [04 04] 36 [1e] e4 e7 [19]"
_POWER_STEPS = ("40", "70", "78", "7c", "7e", "7f")
_DISCHARGE_STEPS = (("04", 10_000), ("06", 10_000), ("07", 50_000), ("0f", 50_000))
_SET_PAGE, _SET_COLUMN, _WRITE = script("b1") + script("13") + script("1d")


class St75320(Family, controllers=("ST75320",)):
    interface = Interface(
        max_spi_hz=7_000_000, i2c_addresses=(0x3C, 0x3D, 0x3E, 0x3F), readable=False
    )
    ram = Ram(
        320, 30, 240, scroll_step=4, advance=Advance.COLUMN_THEN_PAGE, seek_bytes=4, seek_switches=4
    )
    contrasts = range(576)
    keys = COMMON_KEYS | {"bias", "max_voltage", "frame_rate", "temperature_slopes"}
    after_reset_us = 5_000

    @property
    def duties(self) -> tuple[int, ...]:
        return 32, 64, 96, 120, 128, 160, 192, 240

    @property
    def biases(self) -> tuple[int, ...]:
        return tuple(range(6, 17))

    def check(self, check: KeyChecker) -> None:
        panel = self.panel
        self.check_size(check)
        for key in ("height", "first_com"):
            if (value := getattr(panel, key)) % 4:
                raise ArgumentError(f"{key} must be a multiple of 4 on the ST75320, not {value}")
        enough = [duty for duty in self.duties if duty >= panel.height]
        check.default("duty", enough[0])
        check.choice("duty", enough, " for this glass")
        check.default("frame_rate", 58)
        check.choice("frame_rate", (58,), " on the ST75320")
        check.default("temperature_slopes", bytes(8).hex(" "))
        try:
            valid = len(bytes.fromhex(panel.temperature_slopes)) == 8
        except ValueError:
            valid = False
        if not valid:
            raise ArgumentError(
                'temperature_slopes must be 8 bytes in hex, like "ff 44 12 11 11 11 22 23", '
                f"not {panel.temperature_slopes!r:.40}"
            )
        check.default("bias", round(panel.duty**0.5 + 0.2))
        check.choice("bias", self.biases, " on the ST75320")
        self.check_drive(check, usual=1.3 * panel.bias, highest=1.7 * panel.bias)

    def volts(self, ratio: float, contrast: int) -> float:
        return (250 + contrast) / 25

    def voltage_limit(self) -> tuple[float, str]:
        by_bias = round(2.35 * self.panel.bias, 2), f"the ST75320 at bias 1/{self.panel.bias}"
        return min((33.0, "the controller"), by_bias)

    def voltage_floor(self) -> float:
        return self.panel.bias

    def registers(self, modes: Modes) -> tuple[str, ...]:
        duty, first = self.duties.index(self.panel.duty), self.first_scanned(modes.com_reversed)
        return (
            f"81 [{modes.contrast & 255:02x} {modes.contrast >> 8:02x}]",
            switch(0xA0, modes.seg_reversed),
            f"c4 [{2 | modes.com_reversed:02x}] 6d [{duty:02x} {first // 4:02x}]",
            switch(0xA6, modes.inverse),
            self.start_line(modes.start_line, modes.com_reversed),
        )

    def start_line(self, line: int, com_reversed: bool) -> str:
        return f"8a [{line // 4:02x}]"

    def seek(self, page: int, column: int, stale: Stale = WHOLE_ADDRESS) -> list[Operation]:
        # The sheet does not say where a new write starts if the column is not set, so it always is.
        turn = [_SET_PAGE, Data(bytes((page,)))] if stale.page else []
        return [*turn, _SET_COLUMN, Data(column.to_bytes(2)), _WRITE]

    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        opening = "ae ea [00]" if has_reset else f"{_OPENING} ae"
        settings = script(opening, "a8 ab", *self._settings(modes), "a4")
        return self.reset(has_reset) + settings + self._raise_power()

    def reinitialize(self, modes: Modes) -> list[Operation]:
        if modes.asleep:
            return script(_OPENING, "ae a9 ab a4", *self._settings(modes))
        showing = f"25 [7f] {self.all_on(modes.all_on)} af"
        return script(_OPENING, "a8 ab", *self._settings(modes), showing)

    def sleep(self) -> list[Operation]:
        return script("ae a9")

    def wake(self, modes: Modes) -> list[Operation]:
        return script("a8 ab") + self._raise_power() + script(Wait(50_000), "a4 af")

    def power_off(self, *, has_reset: bool) -> list[Operation]:
        operations = self.sleep()
        for step, microseconds in _DISCHARGE_STEPS:
            operations += script(f"ea [{step}]", Wait(microseconds))
        return operations + script("ea [00]")

    def _raise_power(self) -> list[Operation]:
        return [part for step in _POWER_STEPS for part in script(f"25 [{step}]", Wait(100_000))]

    def _settings(self, modes: Modes) -> tuple[str, ...]:
        contrast, *registers = self.registers(modes)
        return (
            contrast,
            f"a2 [{self.panel.bias - 6:02x}]",
            f"69 4e [{self.panel.temperature_slopes}] 39 [00 00]",
            _TIMING,
            "84",
            *registers,
        )
