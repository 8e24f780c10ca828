"""The ST75256: 256 x 162 with four greys, which is driven in its black and white mode.

Arguments go with A0 high. 30 and 31 select the command set, and every sequence ends in set 1.
"""

from monogfx.hal.bus import Data, Operation, Reset, Wait
from monogfx.hal.family import Family, Modes
from monogfx.hal.interface import Interface
from monogfx.hal.panel_keys import COMMON_KEYS, KeyChecker
from monogfx.hal.ram import WHOLE_ADDRESS, Advance, Placement, Ram, Stale
from monogfx.hal.script import script, switch

_LINES, _PAGES = 162, 21
# Set 1, no operation, master mode, the end of read-modify-write, and the icon RAM off.
_OPENING = "30 25 6e ee 76"
_SCROLL_ALL = "aa [00 a1 a1 03]"
_SET_PAGES, _SET_COLUMNS, _WRITE = script("75") + script("15") + script("5c")


class St75256(Family, controllers=("ST75256",)):
    interface = Interface(
        max_spi_hz=12_500_000, i2c_addresses=(0x3C, 0x3D, 0x3E, 0x3F), readable=False
    )
    ram = Ram(256, _PAGES, _LINES, advance=Advance.WINDOW, seek_bytes=4, seek_switches=4)
    contrasts = range(85, 361)
    keys = COMMON_KEYS | {"bias", "booster", "max_voltage", "line_inversion"}

    @property
    def biases(self) -> tuple[int, ...]:
        return tuple(range(9, 15))

    def check(self, check: KeyChecker) -> None:
        panel = self.panel
        self.check_size(check)
        # The scan always starts at COM0.
        least = max(panel.first_com + panel.height, 2)
        check.default("duty", least)
        check.between("duty", least, _LINES, " for this glass")
        check.byte("line_inversion", 0x20)
        check.default("booster", 10)
        check.choice("booster", (8, 10), " on the ST75256")
        check.default("bias", max(round(panel.duty**0.5), 9))
        check.choice("bias", self.biases, " on the ST75256")
        self.check_drive(check, usual=1.05 * panel.bias, highest=1.4 * panel.bias)

    def place(self, flip_x: bool, flip_y: bool) -> Placement:
        panel, placement = self.panel, super().place(flip_x, flip_y)
        if not placement.com_reversed:
            return placement._replace(top=panel.first_com)
        # MY mirrors the addresses of all 21 pages, though the last has only two lines.
        top = 8 * _PAGES - panel.first_com - panel.height
        return placement._replace(top=top, first_line=8 * _PAGES - _LINES)

    def volts(self, ratio: float, contrast: int) -> float:
        return (90 + contrast) / 25

    def voltage_limit(self) -> tuple[float, str]:
        return 18.0, "the controller"

    def voltage_floor(self) -> float:
        return 0.9 * self.panel.bias + 1e-6

    def registers(self, modes: Modes) -> tuple[str, ...]:
        # MY does not turn the bits within a byte, so 08 does that.
        order = "08" if modes.com_reversed else "0c"
        return (
            f"81 [{modes.contrast & 63:02x} {modes.contrast >> 6:02x}]",
            f"bc [{modes.com_reversed | modes.seg_reversed << 1:02x}] {order}",
            switch(0xA6, modes.inverse),
            self.start_line(modes.start_line, modes.com_reversed),
        )

    def start_line(self, line: int, com_reversed: bool) -> str:
        return f"ab [{-line % _LINES if com_reversed else line:02x}]"

    def all_on(self, on: bool) -> str:
        return "23" if on else "a9"

    def seek(self, page: int, column: int, stale: Stale = WHOLE_ADDRESS) -> list[Operation]:
        turn = [_SET_PAGES, Data(bytes((page, _PAGES - 1)))] if stale.page else []
        move = [_SET_COLUMNS, Data(bytes((column, 0xFF)))] if stale.high or stale.low else []
        return [*turn, *move, _WRITE]

    def power_on(self, modes: Modes, *, has_reset: bool) -> list[Operation]:
        # This reads the factory's trim. E2, which would program it, is never sent.
        load_trim = script("31 d7 [9f] e0 [00]", Wait(10_000), "e3", Wait(20_000), "e1")
        return self.reset(has_reset) + script(
            "" if has_reset else "30 ae",
            *load_trim,
            *(_OPENING, "a9 94 d1 ae", Wait(50_000)),
            *self._settings(modes),
            Wait(100_000),
        )

    def reinitialize(self, modes: Modes) -> list[Operation]:
        if modes.asleep:
            return script(_OPENING, "ae 95 d1 a9", *self._settings(modes))
        return script(_OPENING, self.all_on(modes.all_on), "94 d1", *self._settings(modes), "af")

    def rare_repair(self, modes: Modes) -> list[Operation]:
        if not modes.start_line:
            return []
        return script(_SCROLL_ALL, self.start_line(modes.start_line, modes.com_reversed))

    def sleep(self) -> list[Operation]:
        return script("ae 95", Wait(120_000))

    def wake(self, modes: Modes) -> list[Operation]:
        return script("94", Wait(10_000), *self.rare_repair(modes), "a9 af")

    def power_off(self, *, has_reset: bool) -> list[Operation]:
        return [*self.sleep(), *([Reset(0)] if has_reset else []), Wait(200_000)]

    def probe(self) -> list[Operation]:
        return script("30 25")

    def _settings(self, modes: Modes) -> tuple[str, ...]:
        panel = self.panel
        contrast, *registers = self.registers(modes)
        booster = "fb" if panel.booster == 10 else "fa"
        return (
            contrast,
            f"31 32 [00 01 {14 - panel.bias:02x}] 51 [{booster}] 40 30",
            f"f0 [10] ca [00 {panel.duty - 1:02x} {panel.line_inversion:02x}]",
            # Setting the scroll area may move a scrolled picture.
            "" if modes.start_line else _SCROLL_ALL,
            *registers,
            "20 [0b]",
        )
