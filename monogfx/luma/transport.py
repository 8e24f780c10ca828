"""Shows our pictures on a display that luma drives."""

import contextlib
from collections.abc import Sequence
from typing import Any

from monogfx.display.link import reason
from monogfx.display.picture_panel import PictureOled, PicturePanel
from monogfx.display.pictures import Draw, PictureOperation, SetContrast, Switch
from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Traits, Transport

# The contrast that luma's constructors set. It cannot be read back, and most set 127.
_FIRST_CONTRAST = {
    "ssd1306": 207,
    "pcd8544": 176,
    "uc1701x": 176,
    "st7567": 57,
    "color_device": 255,
}
_LUMINOUS = ("luma.oled", "luma.led_matrix", "luma.emulator")


def output(device: object, *, negative: bool | None = None) -> Transport:
    """Wrap a luma `device`, to pass as the device to `App.run`, `serve` or `open_display`.

    It may have any size and colour mode, and needs no panel. Set pixels are sent as white.
    `negative` says whether those look bright, so that photos and QR codes come out right. By
    default they do, except on a one-bit LCD.

    Raises `ArgumentError` if `device` does not take pictures.
    """
    if isinstance(device, type) or not all(hasattr(device, n) for n in ("display", "size", "mode")):
        raise ArgumentError(
            f"output takes a luma device that shows pictures, such as ssd1306(i2c()), "
            f"not {device!r:.60}"
        )
    return _LumaTransport(device, negative)


class _LumaTransport:
    traits = Traits(has_reset=False)

    def __init__(self, device: Any, negative: bool | None) -> None:
        self._device = device
        classes = type(device).__mro__
        luminous = any(kind.__module__.startswith(_LUMINOUS) for kind in classes)
        contrasts = (_FIRST_CONTRAST.get(kind.__name__) for kind in classes)
        self.panel = (PictureOled if luminous else PicturePanel)(
            name=f"luma-{type(device).__name__}",
            controller=type(device).__name__.upper(),
            width=device.size[0],
            height=device.size[1],
            contrast=next(filter(None, contrasts), 127),
            negative=(luminous or device.mode != "1") if negative is None else bool(negative),
        )
        light = getattr(device, "backlight", None)
        self.backlight = _LumaBacklight(light) if callable(light) else None

    def open(self) -> None:
        """luma's constructor has opened the hardware already."""

    def write(self, operations: Sequence[Any], /) -> None:
        try:
            for operation in operations:
                self._carry_out(operation)
        except Exception as error:
            # luma lets through the errors of its own, of smbus2, spidev, RPi.GPIO and pyftdi.
            raise DeviceError(f"luma's {self.panel.controller} failed: {reason(error)}") from error

    def close(self, *, hold: bool) -> None:
        # luma releases the bus when the process exits, and then blanks the display unless told.
        if hold:
            self._device.persist = True

    def _carry_out(self, operation: PictureOperation) -> None:
        device = self._device
        match operation:
            case Draw(picture, whole):
                # Some of luma's drivers send only what differs from this image.
                if whole and hasattr(getattr(device, "framebuffer", None), "prev_image"):
                    device.framebuffer.prev_image = None
                device.display(picture.to_image().convert(device.mode))
            case SetContrast(level):
                self._call_if_supported("contrast", level)
            case Switch(on):
                self._call_if_supported("show" if on else "hide")

    def _call_if_supported(self, method: str, *arguments: int) -> None:
        # A driver such as ws0010 inherits `contrast`, but lacks the constant that it needs.
        with contextlib.suppress(AttributeError, NotImplementedError):
            getattr(self._device, method)(*arguments)


class _LumaBacklight:
    """luma's backlights are switches, except the PWM one, which takes per cent."""

    def __init__(self, light: Any) -> None:
        self._light = light
        self._dims = any(kind.__name__ == "PWMBacklight" for kind in type(light).__mro__)

    def open(self) -> None:
        pass

    def set_level(self, level: float, /) -> None:
        # luma takes exactly 1 per cent for True, which is full brightness.
        percent = 1.01 if level * 100 == 1 else level * 100
        self._light(percent if self._dims else level > 0)

    def close(self, *, hold: bool) -> None:
        pass
