"""The Pimoroni GFX HAT: an ST7567 on SPI, six touch keys and a backlight of six RGB zones."""

import contextlib
import dataclasses
import time
from collections.abc import Collection, Mapping

import anyio
import anyio.to_thread

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.inputs.buttons import ButtonDecoder, Timing
from monogfx.hal.inputs.retry import RetryingInput
from monogfx.hal.inputs.sink import KeySink
from monogfx.hal.linux.backlights import scale
from monogfx.hal.linux.i2c import I2cDevice
from monogfx.keys import Key, parse_input_key

PANEL = "gfx-hat"
"""The preset of its glass."""
DEVICE = "spidev:0.0?a0=6&reset=5&hz=1000000"
"""The device spec of its LCD, at the speed that its maker uses."""

_CURE = "check that the GFX HAT is seated"

# The CAP1166 touch controller. Its pads, by bit: up, down, back, minus, select, plus.
_PADS = (Key.UP, Key.DOWN, Key.BACK, Key.LEFT, Key.OK, Key.RIGHT)
_MAIN_CONTROL, _TOUCHED, _PRODUCT = 0x00, 0x03, 0xFD
_CAP1166 = 0x51
_POLL = 0.025  # within the chip's cycle of 35 ms
# Register, the bits that are kept, and the bits that are set.
_TOUCH_SETUP = (
    (0x21, 0x00, 0xFF),  # sense every pad
    (0x27, 0x00, 0xFF),  # latch every touch
    (0x28, 0x00, 0x00),  # no repeat by the chip
    (0x2A, 0x7F, 0x00),  # several pads at once
    (0x23, 0xF0, 0x05),  # the chip's hold time, 210 ms
    (0x22, 0xF0, 0x05),  # and its repeat time
    (0x24, 0x00, 0x08),  # one sample of 1.28 ms in a cycle of 35 ms
    (0x20, 0x00, 0x38),  # no noise filters; recalibrate a pad that stays touched
    (0x44, 0x00, 0x60),  # stay awake between cycles
    (0x72, 0xC0, 0x00),  # the pads' lamps do not follow the touches
    (0x26, 0x00, 0x3F),  # calibrate now
    (0x1F, 0x00, 0x40),  # sensitivity 8x
)

# The SN3218 LED driver.
_RUNNING, _LEVELS, _CHANNELS, _UPDATE = b"\x00", b"\x01", b"\x13", b"\x16\xff"


class GfxHatKeys(RetryingInput):
    """The six touch keys, on I2C `bus`. Minus, select and plus are `left`, `ok` and `right`.

    `keys` gives a pad another key: `{"left": "f1"}`. `timing` sets long press and repeat.
    The keys are polled, 40 times a second.
    """

    def __init__(
        self, *, bus: int = 1, keys: Mapping[str, str] | None = None, timing: Timing | None = None
    ) -> None:
        super().__init__("the GFX HAT's keys")
        self._device = I2cDevice(bus, 0x2C, cure=_CURE)
        self._timing = dataclasses.replace(timing or Timing(), debounce=0)
        other = {parse_input_key(pad): parse_input_key(key) for pad, key in (keys or {}).items()}
        if unknown := other.keys() - set(_PADS):
            raise ArgumentError(
                f"the HAT has no pad {min(unknown).value!r}; choose from {', '.join(_PADS)}"
            )
        self._keys = [other.get(pad, pad) for pad in _PADS]

    def sendable_keys(self) -> Collection[Key]:
        return self._keys

    def check(self) -> list[str]:
        """Say what is fine, or raise `DeviceError`. Nothing is claimed."""
        return self._device.check()

    def claim(self) -> None:
        device = self._device
        device.open()
        if (product := device.read(_PRODUCT)) != _CAP1166:
            raise DeviceError(
                f"the chip at {device} is no CAP1166 (its ID is {product:#x}); {_CURE}"
            )
        for register, kept, bits in _TOUCH_SETUP:
            old = device.read(register) if kept else 0
            device.write(bytes([register, old & kept | bits]))

    def release(self) -> None:
        self._device.close()

    def _sample(self) -> tuple[int, int]:
        """The pads touched since the last sample, and those of them that still are."""
        with self.lock:
            device = self._device
            if not self.wanted or not (latched := device.read(_TOUCHED)):
                return 0, 0
            device.write(bytes([_MAIN_CONTROL, device.read(_MAIN_CONTROL) & ~1]))
            return latched, device.read(_TOUCHED)

    async def listen(self, emit: KeySink) -> None:
        decoder = ButtonDecoder(self._timing, emit, emit.pushes.append)
        # The chip remembers touches from before the program started.
        await anyio.to_thread.run_sync(self._sample)
        while True:
            await anyio.sleep(_POLL)
            samples = await anyio.to_thread.run_sync(self._sample)
            now = time.monotonic()
            for pads in samples:
                touched = {key for bit, key in enumerate(self._keys) if pads >> bit & 1}
                for key in self._keys:
                    for event in decoder.feed(key, key in touched, now):
                        emit(event)


class GfxHatBacklight:
    """The backlight, on I2C `bus`, in one `colour`: red, green and blue from 0 to 255."""

    def __init__(self, *, bus: int = 1, colour: tuple[int, int, int] = (255, 255, 255)) -> None:
        parts = colour if isinstance(colour, tuple | list) else ()
        if len(parts) != 3 or not all(type(part) is int and 0 <= part <= 255 for part in parts):
            raise ArgumentError(f"colour is {colour!r}; give red, green and blue from 0 to 255")
        self._colour = tuple(colour)
        self._device = I2cDevice(bus, 0x54, cure=_CURE)
        self._open = False

    def check(self) -> list[str]:
        """Say what is fine, or raise `DeviceError`. Nothing is claimed."""
        return self._device.check()

    def open(self) -> None:
        """Start the LED driver, dark."""
        self._device.open()
        self._open = True
        try:
            self.set_level(0)
        except DeviceError:
            self.close(hold=True)
            raise

    def set_level(self, level: float, /) -> None:
        """Set the brightness, on a curve that looks even to the eye."""
        if not self._open:
            raise DeviceError("the backlight is closed; open it first")
        values = [scale(level, part) if part else 0 for part in reversed(self._colour)]
        zone = bytes(int(255 ** ((value - 1) / 255)) for value in values)
        # All of it every time: the driver cannot be read, and may have lost power since.
        for message in (_RUNNING + b"\x01", _CHANNELS + b"\x3f" * 3, _LEVELS + zone * 6, _UPDATE):
            self._device.write(message)

    def close(self, *, hold: bool) -> None:
        """Switch off, unless `hold`."""
        if not hold:
            with contextlib.suppress(DeviceError):
                self.set_level(0)
        self._open = False
        self._device.close()
