"""The latest writes on the bus: their bytes, and the regions of RAM that they were meant for."""

from collections import deque
from collections.abc import Sequence
from typing import Any

from monogfx.hal.bus import Chip, Command, Data, Operation
from monogfx.hal.emulator import Emulator
from monogfx.hal.panel import Panel
from monogfx.viewers.watched import loop_clock

KEPT_FRAMES = 32
_SHOWN_BYTES = 160


class Traffic:
    """Keeps the last `KEPT_FRAMES` writes, so a browser that falls behind costs no memory."""

    def __init__(self, panel: Panel) -> None:
        # Stepped one operation at a time, it tells where each run of data begins.
        self._follower = Emulator(panel)
        self._chip = 0
        self._now = loop_clock()
        self._began = self._now()
        self._frames: deque[dict[str, Any]] = deque(maxlen=KEPT_FRAMES)
        self.count = 0

    def note(self, operations: Sequence[Operation]) -> None:
        """Take one write."""
        regions: list[tuple[int, int, int, int]] = []
        start: list[tuple[str, str]] = []
        size = 0
        for operation in operations:
            if isinstance(operation, Chip):
                self._chip = operation.index
            elif isinstance(operation, Command | Data):
                is_data = isinstance(operation, Data)
                if size < _SHOWN_BYTES:
                    shown = operation.payload[: _SHOWN_BYTES - size]
                    start.append(("data" if is_data else "cmd", shown.hex(" ")))
                size += len(operation.payload)
                if is_data:
                    chip = self._follower.chips[self._chip]
                    regions.append((self._chip, chip.page, chip.column, len(operation.payload)))
            self._follower.write((operation,))
        if size:
            self.count += 1
            data = sum(region[3] for region in regions)
            self._frames.append(
                {
                    "number": self.count,
                    "time": round(self._now() - self._began, 3),
                    "commands": size - data,
                    "data": data,
                    "regions": regions,
                    "start": start,
                }
            )

    def since(self, number: int) -> list[dict[str, Any]]:
        """The kept frames that came after this one."""
        return [frame for frame in self._frames if frame["number"] > number]
