"""What one controller remembers: its registers and its RAM."""

import numpy as np

from monogfx.hal.controllers import BIASES, Controller, Indicator
from monogfx.hal.panel import Panel
from monogfx.hal.voltage import drive_voltage

WIDTH = 132
CELLS = 9 * WIDTH


class ChipState:
    """One chip's registers, as attributes, and its `ram`, as bytes indexed `[page, column]`.

    `ratio` is the ratio itself and `bias` the divisor; `booster` and `power` are as sent.
    `pending` is the command whose argument comes next, and `modify_from` the column at which
    read-modify-write began. Each is None otherwise.
    """

    def __init__(self, panel: Panel, noise: bytes) -> None:
        self._panel = panel
        self._kind: Controller = panel._chip
        self._memory = bytearray(CELLS)
        self.ram = np.frombuffer(self._memory, np.uint8).reshape(9, WIDTH)
        self._power_up(noise)

    @property
    def power_save(self) -> bool:
        """Whether it is in sleep or standby."""
        return self.all_on and not self.display_on

    @property
    def standby(self) -> bool:
        """Whether it is in the kind of power save that keeps the oscillator running."""
        return self.power_save and self.indicator_on

    @property
    def voltage(self) -> float:
        """The V0 that its registers ask for."""
        return drive_voltage(self._panel.fixed_ratio or self.ratio, self.contrast)

    @property
    def _has_indicator(self) -> bool:
        return self._kind.indicator is not Indicator.ABSENT

    def _power_up(self, noise: bytes) -> None:
        self._memory[:] = noise
        self.ram[8] &= 1
        # One flag a RAM cell: written since power came, and since MX last changed.
        self._written = bytearray(CELLS)
        self._fresh = bytearray(b"\x01" * CELLS)
        self._was_reset = False
        self._given: set[str] = set()
        self._holder = 0
        self._hard_reset()

    def _hard_reset(self) -> None:
        self.display_on = False
        self.inverse = False
        self.all_on = False
        self.seg_reversed = False
        self.bias = BIASES[self._panel.duty][0]
        self.booster = 0
        self.power = 0
        self.pending: int | None = None
        self._soft_reset()

    def _soft_reset(self) -> None:
        self.start_line = 0
        self.page = 0
        self.column = 0
        self.com_reversed = False
        self.ratio = 5.0
        self.contrast = 32
        self.indicator_on = False
        self.indicator_mode = 0
        self.modify_from: int | None = None
        self.test_mode = False
        self._at_end = False
        self._holder_known = False
