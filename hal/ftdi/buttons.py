"""Buttons on the spare pins of an FTDI adapter."""

import time
from collections.abc import Collection, Mapping

import anyio
import anyio.to_thread

from monogfx.errors import ArgumentError
from monogfx.hal.ftdi.adapter import PinShare
from monogfx.hal.ftdi.mpsse import Batch
from monogfx.hal.ftdi.pins import Use, pin_number
from monogfx.hal.inputs.buttons import ButtonDecoder, Timing
from monogfx.hal.inputs.retry import RetryingInput
from monogfx.hal.inputs.sink import KeySink
from monogfx.hal.wiring import Wire
from monogfx.keys import Key, parse_input_key

# The adapter has no interrupts. This is well below the shortest press that a finger makes.
_POLL_SECONDS = 0.01


class FtdiButtons(RetryingInput):
    """Buttons given as `{"up": "C0", "ok": 9}`, on an adapter that a display may be using too.

    With `active_low`, a button joins its pin to ground. The adapter's own pull-ups are weak, so
    add 10 kΩ to 3.3 V on anything but short wires.
    """

    def __init__(
        self,
        url: str,
        pins: Mapping[str, int | str],
        *,
        active_low: bool = True,
        timing: Timing | None = None,
    ) -> None:
        super().__init__(f"the buttons on {url}")
        if not pins:
            raise ArgumentError("no button is given; name a key and its pin, such as ok = 6")
        self._pins = {parse_input_key(key): pin_number(pin) for key, pin in pins.items()}
        if len(self._pins) < len(pins):
            raise ArgumentError("a key is given twice; give each key one pin")
        self._share = PinShare(
            url, (Use(p, f"the {k} button", None) for k, p in self._pins.items())
        )
        self._active_low = active_low
        self._timing = timing

    def sendable_keys(self) -> Collection[Key]:
        return self._pins.keys()

    def wires(self) -> list[Wire]:
        """The pins that it takes."""
        return self._share.wires()

    def claim(self) -> None:
        self._share.open()

    def release(self) -> None:
        self._share.close(hold=False)

    async def listen(self, emit: KeySink) -> None:
        decoder = ButtonDecoder(self._timing, emit, emit.pushes.append)
        while True:
            pressed = await anyio.to_thread.run_sync(self._sample)
            now = time.monotonic()
            for key, down in pressed.items():
                for event in decoder.feed(key, down, now):
                    emit(event)
            await anyio.sleep(_POLL_SECONDS)

    def _sample(self) -> dict[Key, bool]:
        with self._share.turn() as adapter:
            batch = Batch(adapter.levels, adapter.outputs)
            batch.sample()
            if max(self._pins.values()) >= 8:
                batch.sample(upper=True)
            levels = int.from_bytes(adapter.run(batch), "little")
        return {key: bool(levels >> pin & 1) != self._active_low for key, pin in self._pins.items()}
