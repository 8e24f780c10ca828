"""A backlight switched by a spare pin of an FTDI adapter."""

from monogfx.errors import DeviceError
from monogfx.hal.ftdi.adapter import PinShare
from monogfx.hal.ftdi.mpsse import Batch
from monogfx.hal.ftdi.pins import Use, pin_number
from monogfx.hal.wiring import Wire


class FtdiBacklight:
    """On at any level above 0: the adapter cannot dim. The pin drives a transistor, not the LED."""

    def __init__(self, url: str, pin: int | str, *, active_low: bool = False) -> None:
        self._pin = pin_number(pin)
        self._active_low = active_low
        self._share = PinShare(url, [Use(self._pin, "the backlight", int(active_low))])
        self._open = False

    def wires(self) -> list[Wire]:
        """The pins that `open` takes."""
        return self._share.wires()

    def open(self) -> None:
        """Claim the pin, with the light off."""
        self._share.open()
        self._open = True

    def set_level(self, level: float, /) -> None:
        """Switch the light. After a replug this finds the adapter again by itself."""
        try:
            self._switch(level > 0)
        except DeviceError:
            if not self._open:
                raise
            self._share.open()
            self._switch(level > 0)

    def close(self, *, hold: bool) -> None:
        """Switch off, unless `hold`. The pin stays driven: released, it would be pulled up."""
        self._share.close(hold=hold)
        self._open = False

    def _switch(self, on: bool) -> None:
        with self._share.turn() as adapter:
            batch = Batch(adapter.levels, adapter.outputs)
            batch.drive(1 << self._pin, int(on != self._active_low) << self._pin)
            if batch.commands:
                adapter.run(batch)
