"""A panel that is shown one test picture after another, each under settings of its own."""

import contextlib
from collections.abc import Callable, Iterator

from monogfx.bitmap import Bitmap, words_of
from monogfx.display.driver import PanelDriver
from monogfx.display.settings import DisplaySettings
from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.bus import Backlight, Transport
from monogfx.hal.panel import Panel


class Bench:
    """Drives a transport with no scheduler in between, so that a bus error is not hidden.

    `on_shown` is called after each picture.
    """

    def __init__(
        self,
        transport: Transport,
        backlight: Backlight | None = None,
        on_shown: Callable[[], None] | None = None,
    ) -> None:
        self._transport = transport
        self._backlight = backlight
        self._on_shown = on_shown
        self._controller = ""
        self._driver: PanelDriver | None = None

    @contextlib.contextmanager
    def opened(self) -> Iterator["Bench"]:
        """Claim the hardware and light the backlight. At the end the panel is powered down."""
        with contextlib.ExitStack() as held:
            with _one_line():
                self._transport.open()
                held.callback(self._power_down)
                if self._backlight is not None:
                    self._backlight.open()
                    held.callback(self._backlight.close, hold=False)
                    self._backlight.set_level(1)
            yield self

    def show(self, panel: Panel, picture: Bitmap, *, all_on: bool = False) -> None:
        """Start the controller afresh as `panel`, so that a wire mended meanwhile takes effect."""
        if panel.voltage() > panel.max_voltage:
            raise ArgumentError(
                f"{panel.voltage():.2f} V is above this panel's max_voltage of "
                f"{panel.max_voltage:g} V; lower its contrast"
            )
        # What one controller's commands have switched on, another's may not switch off.
        last = self._driver if self._controller != panel.controller else None
        farewell = last.power_off() if last else []
        self._driver = driver = PanelDriver(panel)
        self._controller = panel.controller
        settings = DisplaySettings(contrast=panel.contrast, all_on=all_on)
        start = driver.start(settings, self._transport.traits)
        with _one_line():
            self._transport.write(farewell + start + driver.frame(words_of(picture), settings))
        if self._on_shown is not None:
            self._on_shown()

    def _power_down(self) -> None:
        driver, self._driver = self._driver, None
        try:
            if driver is not None:
                # A bus that has failed has been reported already.
                with contextlib.suppress(DeviceError, OSError):
                    self._transport.write(driver.power_off())
        finally:
            self._transport.close(hold=driver is None)


@contextlib.contextmanager
def _one_line() -> Iterator[None]:
    try:
        yield
    except OSError as cause:
        raise DeviceError(f"the bus failed ({cause}); check the wiring") from cause
