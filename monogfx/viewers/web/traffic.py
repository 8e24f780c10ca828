"""The latest writes on the bus: their bytes, and the regions of RAM that they were meant for."""

from collections import deque
from collections.abc import Sequence
from typing import Any

from monogfx.hal.bus import Command, Data, Operation
from monogfx.hal.emulator import Emulator
from monogfx.hal.panel import Panel
from monogfx.viewers.watched import loop_clock

KEPT_FRAMES = 32
_SHOWN_BYTES = 160


class Traffic:
    """Keeps the last `KEPT_FRAMES` writes, so a browser that falls behind costs no memory."""

    def __init__(self, panel: Panel) -> None:
        # It gets the same bytes, and tells where in RAM they go.
        self._follower = Emulator(panel)
        self._now = loop_clock()
        self._began = self._now()
        self._frames: deque[dict[str, Any]] = deque(maxlen=KEPT_FRAMES)
        self.count = 0

    def note(self, operations: Sequence[Operation]) -> None:
        """Take one write."""
        regions: list[tuple[int, int, int, int]] = []
        # The first bytes, and for each of their operations how many regions it wrote.
        start: list[tuple[str, str]] = []
        wrote: list[int] = []
        size = 0
        for operation in operations:
            written = self._follow(operation)
            regions += written
            if isinstance(operation, Command | Data):
                if size < _SHOWN_BYTES:
                    shown = operation.payload[: _SHOWN_BYTES - size].hex(" ")
                    kind = "data" if isinstance(operation, Data) else "cmd"
                    start.append((kind, shown))
                    wrote.append(len(written))
                size += len(operation.payload)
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
                    "wrote": wrote,
                }
            )

    def since(self, number: int) -> list[dict[str, Any]]:
        """The kept frames that came after this one."""
        return [frame for frame in self._frames if frame["number"] > number]

    def _follow(self, operation: Operation) -> list[tuple[int, int, int, int]]:
        """The chip, page, column and length of each run of RAM that the operation writes."""
        chips = self._follower.chips
        for chip in chips:
            chip.stores = []
        self._follower.write((operation,))
        return [(index, *run) for index, chip in enumerate(chips) for run in chip.stores or ()]
