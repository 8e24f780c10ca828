"""Decides when registers and RAM are sent again. The caller gives it the time."""

import math

from monogfx.hal.bus import Traits

# The longest that a slice keeps a frame waiting, unless a single page takes longer.
_SLICE_US = 10_000


class Upkeep:
    """Once a period it runs a round: the registers, then every page of RAM, in slices.

    Slices are sent while the bus is free. If frames keep it busy, each frame takes along enough
    pages to end the round in half a period. So any fault is mended within one and a half periods.
    """

    def __init__(
        self, period: float, pages: int, traits: Traits, now: float, page_bytes: int
    ) -> None:
        self._period = period or math.inf
        self._pages = pages
        page_us = (page_bytes + 3) * traits.byte_us + 2 * traits.switch_us
        if traits.readable:
            page_us *= 2
        self._slice = max(int(_SLICE_US / max(page_us, 1)), 1)
        self._began = now
        self._done = pages
        self.active = False

    def due(self, now: float) -> float:
        """When there is next something to send. This begins a round whose time has come."""
        if not self.active and now >= self._began + self._period:
            self._began, self._done, self.active = now, 0, True
        return now if self.active else self._began + self._period

    def take(self, now: float, *, with_frame: bool) -> range:
        """The pages to send now. The modes go before page 0."""
        first = self._done
        on_course = math.ceil(self._pages * (now - self._began) / (self._period / 2))
        self._done = min(max(on_course, first if with_frame else first + self._slice), self._pages)
        self.active = self._done < self._pages
        return range(first, self._done)
