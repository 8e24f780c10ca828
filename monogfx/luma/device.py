"""A display of ours with the interface of a luma device."""

import atexit
import contextlib
import os
import threading
import time
from collections.abc import Iterator
from typing import Any, Unpack

from PIL import Image

from monogfx import blocking
from monogfx.bitmap import Bitmap
from monogfx.config import options as config_options
from monogfx.config.file import load_config
from monogfx.config.options import DisplayOptions
from monogfx.display.settings import checked_number
from monogfx.errors import ArgumentError, MonogfxError
from monogfx.session.signals import end_process_soon

_MODES = ("1", "RGB", "RGBA")
# After SIGTERM, a program has this long to end by itself.
_GRACE_SECONDS = 2.0


class Device:
    """Stands in for a luma device. It opens the display, and keeps it open until `cleanup`.

    `device` and the options are those of `open_display`, but there is no frame-rate cap unless
    one is set. As in luma, `rotate` counts clockwise quarter turns, and `mode` is the mode of
    the images that luma makes for it: "1", "RGB" or "RGBA".

    Raises `ArgumentError` or `ConfigError` for a bad setting, and `DeviceError` if the hardware
    cannot be opened.
    """

    def __init__(
        self,
        device: config_options.Device | None = None,
        *,
        rotate: int | None = None,
        mode: str = "1",
        **options: Unpack[DisplayOptions],
    ) -> None:
        if mode not in _MODES:
            raise ArgumentError(f"mode is '1', 'RGB' or 'RGBA', not {mode!r:.40}")
        _refuse_lumas_arguments(device, options)
        if rotate is not None:
            if options.get("rotation") is not None:
                raise ArgumentError("rotate and rotation both turn the picture; give only one")
            options["rotation"] = _degrees(rotate)
        if options.get("max_fps") is None:
            config = load_config(options.get("config") or None, device="emulator")
            options["max_fps"] = config.max_fps or 0
        self.mode = mode
        self._open = contextlib.ExitStack()
        self._display = self._open.enter_context(blocking.open_display(device, **options))
        self._state = blocking.state_behind(self._display)
        self._process = os.getpid()
        self._closing = threading.RLock()
        self._closed = self._exiting = False
        self._signal: int | None = None
        blocking.call_at_signal(self._display, self._at_signal)
        atexit.register(self._at_exit)

    @property
    def width(self) -> int:
        """The width of an image in pixels, as rotated."""
        return self._display.width

    @property
    def height(self) -> int:
        """The height of an image in pixels, as rotated."""
        return self._display.height

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height."""
        return self.width, self.height

    @property
    def bounding_box(self) -> tuple[int, int, int, int]:
        """The left, top, right and bottom pixel."""
        return 0, 0, self.width - 1, self.height - 1

    @property
    def rotate(self) -> int:
        """Clockwise quarter turns, from 0 to 3. It can be assigned."""
        return self._display.rotation // 90

    @rotate.setter
    def rotate(self, turns: int) -> None:
        self._display.rotation = _degrees(turns)

    @property
    def persist(self) -> bool:
        """Whether the picture stays after `cleanup`. It starts as `on_exit` says."""
        return self._state.keep

    @persist.setter
    def persist(self, keep: bool) -> None:
        self._state.keep = bool(keep)

    def display(self, image: Image.Image) -> None:
        """Show a Pillow image. White is a driven pixel, and greys and colours are dithered.

        Raises `ArgumentError` unless the image has the device's size.
        """
        if not isinstance(image, Image.Image):
            raise ArgumentError(f"display takes a Pillow image, not {image!r:.60}")
        if image.size != self.size:
            raise ArgumentError(
                f"an image of {image.width} x {image.height} does not fit a display of "
                f"{self.width} x {self.height}; make it with device.size"
            )
        with self._in_use():
            self._display.show(Bitmap.from_image(image.convert("1")))

    def clear(self) -> None:
        """Show a blank picture."""
        self.display(Image.new("1", self.size))

    def contrast(self, level: float) -> None:
        """Set the contrast, from 0 to 255. That range is scaled to what the panel can stand."""
        share = checked_number(level, "contrast is from 0 to 255", 0, 255) / 255
        lowest, highest = self._display.panel.min_contrast, self._display.panel.max_contrast
        self._change(contrast=round(lowest + share * (highest - lowest)))

    def hide(self) -> None:
        """Put the display to sleep. What is drawn meanwhile appears at `show`."""
        self._change(asleep=True)

    def show(self) -> None:
        """Wake the display."""
        self._change(asleep=False)

    def backlight(self, value: float) -> None:
        """Switch the configured backlight with True or False, or set it in per cent."""
        percent = 100 if value == 1 else value
        rule = "backlight is True, False or from 0 to 100"
        self._change(backlight=checked_number(percent, rule, 0, 100) / 100)

    def cleanup(self) -> None:
        """Close the display, and power it down unless `persist` is set. This runs at exit too."""
        self._close()

    def _close(self) -> None:
        # The display belongs to the parent of a forked child.
        if os.getpid() == self._process:
            # The exit waits here for a thread that is still closing.
            with self._closing:
                self._closed = True
                self._open.close()
            atexit.unregister(self._at_exit)

    @contextlib.contextmanager
    def _in_use(self) -> Iterator[None]:
        if os.getpid() != self._process:
            raise MonogfxError(
                "a Device does not survive a fork; make it in the process that draws on it"
            )
        try:
            yield
        except MonogfxError:
            if not self._closed:
                raise
            if self._signal is not None:
                raise SystemExit(128 + self._signal) from None
            raise MonogfxError("the display is closed; make a new Device after cleanup()") from None

    def _change(self, **settings: Any) -> None:
        with self._in_use():
            self._state.assign(**settings)
            self._display.flush()

    def _at_exit(self) -> None:
        self._exiting = True
        with contextlib.suppress(SystemExit):
            try:
                self.cleanup()
            finally:
                # Programs replace `cleanup` with a function that does nothing, to keep the picture.
                if not self._closed:
                    self.persist = True
                    self._close()

    def _at_signal(self, number: int) -> None:
        """Under luma SIGTERM kills, so its programs do not end their threads at `SystemExit`."""

        def end_process() -> None:
            time.sleep(_GRACE_SECONDS)
            if not self._exiting:
                end_process_soon(number)
                self._close()

        self._signal = number
        threading.Thread(target=end_process, daemon=True).start()


def _refuse_lumas_arguments(device: object, options: DisplayOptions) -> None:
    is_ours = device is None or isinstance(device, str) or hasattr(device, "traits")
    if not is_ours or "serial_interface" in options:
        raise ArgumentError(
            "Device takes a spec such as 'i2c:1' or 'spidev:0.0?a0=24&reset=25'; "
            "leave out luma's serial interface"
        )
    if "width" in options or "height" in options:
        raise ArgumentError(
            "the panel sets the size; in place of width and height, give one such as "
            "panel='ssd1306-128x32' (see `monogfx panels`)"
        )


def _degrees(turns: int) -> int:
    if turns not in (0, 1, 2, 3):
        raise ArgumentError(f"rotate is 0, 1, 2 or 3 quarter turns, not {turns!r:.40}")
    return 90 * turns
