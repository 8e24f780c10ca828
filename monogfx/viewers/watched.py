"""What the viewers look at: the emulated module of an open display."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import anyio.lowlevel

from monogfx.tasks import loop_caller
from monogfx.viewers.picture import upright

if TYPE_CHECKING:
    from monogfx.bitmap import Bitmap
    from monogfx.display import Display
    from monogfx.hal.bus import Operation
    from monogfx.hal.emulator import Emulator


def loop_clock() -> Callable[[], float]:
    """The running loop's clock. `anyio.current_time` fails in a call that a thread has posted."""
    return anyio.lowlevel.current_token().backend_class.current_time


class Watched:
    """`emulator` is the display's device, or with `is_copy` one that follows real hardware."""

    def __init__(self, display: Display, emulator: Emulator, *, is_copy: bool) -> None:
        self.display = display
        self.emulator = emulator
        self.is_copy = is_copy

    def picture(self) -> Bitmap:
        """The glass, turned so that it reads upright."""
        return upright(self.emulator.glass(), self.display.rotation)

    @property
    def backlight(self) -> float:
        """How bright the module is. A light that the display does not control stays on.

        An OLED is as bright as its contrast is high, up to the panel's own contrast.
        """
        if (panel := self.display.panel).is_oled:
            return min((self.display.contrast + 1) / (panel.contrast + 1), 1.0)
        if not self.display.has_backlight:
            return 1.0
        return 0.0 if self.display.asleep else self.display.backlight

    def observe(self, observer: Callable[[Sequence[Operation]], None]) -> Callable[[], None]:
        """Be told on the event loop of each write and fault. Returns a function that ends it."""
        call_soon = loop_caller()

        def from_thread(operations: Sequence[Operation]) -> None:
            sent = tuple(operations)
            call_soon(lambda: observer(sent))

        entry = from_thread if self.emulator.traits.blocking else observer
        self.emulator.observers.append(entry)
        return lambda: self.emulator.observers.remove(entry)


class EmulatedBacklight:
    """The light of an emulated module. It has nothing to switch: viewers read the level."""

    def open(self) -> None:
        pass

    def set_level(self, level: float, /) -> None:
        pass

    def close(self, *, hold: bool) -> None:
        pass
