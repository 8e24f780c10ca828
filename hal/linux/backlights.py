"""Backlights on a GPIO line, a kernel PWM channel or an LED class device.

All open dark. `active_low` is for a light that is on while its pin is low.
"""

import contextlib
import errno
import time
from pathlib import Path

from monogfx.errors import ArgumentError, DeviceError
from monogfx.hal.linux import claims, gpio, nodes, pi
from monogfx.hal.linux.gpio import GpioChip, Line
from monogfx.hal.wiring import Wire

_UDEV_WAIT = 1.0


def scale(level: float, most: int) -> int:
    """A level from 0 to 1 in whole steps up to `most`. Only level 0 is dark."""
    if not 0 <= level <= 1:
        raise ArgumentError(f"backlight level is {level!r}; give 0 to 1")
    return max(round(level * most), 1) if level else 0


class GpioBacklight:
    """A light switched by a GPIO `line`: on at any level above 0.

    The line and `gpiochip` are as in `SpidevTransport`.
    """

    def __init__(self, line: Line, *, active_low: bool = False, gpiochip: GpioChip = None) -> None:
        self._lines = gpio.check_lines({"backlight": line})
        if not self._lines:
            raise ArgumentError("backlight is None; give a GPIO line's number or name")
        self._gpiochip = gpiochip
        self._active_low = bool(active_low)
        self._claim: claims.HeldLines | None = None

    def wires(self) -> list[Wire]:
        """The pins that `open` takes."""
        return gpio.wires(self._lines, self._gpiochip)

    def open(self) -> None:
        """Claim the line."""
        place = gpio.locate(self._lines, self._gpiochip)["backlight"]
        self._claim = claims.claim_output("backlight", place, self._active_low)

    def set_level(self, level: float, /) -> None:
        """Switch the light on or off."""
        if self._claim is None:
            raise DeviceError("the backlight is closed; open it first")
        try:
            self._claim.set(bool(scale(level, 1)) != self._active_low)
        except OSError as error:
            raise nodes.explain(self._claim.places[0].chip, "gpio", error) from error

    def close(self, *, hold: bool) -> None:
        """Release the line, leaving a resistor that pulls it towards its last level."""
        claim, self._claim = self._claim, None
        if claim is not None:
            if not hold:
                with contextlib.suppress(OSError):
                    claim.set(self._active_low)
            claim.release(pull=True)


class PwmBacklight:
    """A light dimmed by a PWM channel of the kernel, at `hz` periods a second.

    On a Raspberry Pi give its `pin`: GPIO 12, 13, 18 or 19. On any board, `chip` and `channel`
    name a channel of `/sys/class/pwm/pwmchip{chip}`; both are 0 unless given.
    """

    def __init__(
        self,
        chip: int | None = None,
        channel: int | None = None,
        *,
        pin: Line | None = None,
        hz: int = 2000,
        active_low: bool = False,
    ) -> None:
        if pin is not None and (chip, channel) != (None, None):
            raise ArgumentError("pin says which chip and channel are meant; give one or the other")
        self._pin = None if pin is None else _pwm_pin(pin)
        self._chip = nodes.whole_number("the PWM chip", chip or 0, 0, 32767)
        self._channel = nodes.whole_number("the PWM channel", channel or 0, 0, 255)
        self._period = round(1e9 / nodes.whole_number("hz", hz, 1, 10_000_000))
        self._active_low = active_low
        self._open = False

    @property
    def _folder(self) -> Path:
        return nodes.SYS / f"class/pwm/pwmchip{self._chip}"

    def wires(self) -> list[Wire]:
        """The pin, where it is known."""
        return [] if self._pin is None else gpio.wires({"the PWM backlight": self._pin}, None)

    def check(self) -> list[str]:
        """Find the channel, and see that it may be used."""
        if self._pin is not None:
            self._chip, self._channel = pi.find_pwm(self._pin)
        nodes.check_access(self._folder, "pwm", write=False)
        count = int(_read(self._folder / "npwm", "pwm"))
        if self._channel >= count:
            raise DeviceError(
                f"{self._folder} has no channel {self._channel}; give 0 to {count - 1}"
            )
        duty = self._file("duty_cycle")
        nodes.check_access(duty if duty.exists() else self._folder / "export", "pwm", read=False)
        return [f"channel {self._channel} of {self._folder} exists and you may use it"]

    def _file(self, name: str) -> Path:
        return self._folder / f"pwm{self._channel}" / name

    def open(self) -> None:
        """Export the channel, unless that is done, and start it."""
        self.check()
        # A channel that somebody else exported may have permissions that a new one would lack.
        self._exported = not self._file("period").exists()
        if self._exported:
            self._export()
        # The duty may never exceed the period, and a new channel takes nothing before a period.
        if int(_read(self._file("duty_cycle"), "pwm")) > self._period:
            _write(self._file("duty_cycle"), self._period, "pwm")
        _write(self._file("period"), self._period, "pwm")
        # Not every driver can set a polarity, so the duty is inverted to suit the one that it has.
        self._inverted = self._active_low != (_read(self._file("polarity"), "pwm") != "normal")
        self._set_duty(0)
        _write(self._file("enable"), 1, "pwm")
        self._open = True

    def _export(self) -> None:
        try:
            (self._folder / "export").write_text(str(self._channel))
        except OSError as error:
            if error.errno == errno.EBUSY:
                raise DeviceError(
                    f"channel {self._channel} of {self._folder} is held by a kernel driver; "
                    "use that driver's LED, or another channel"
                ) from error
            raise nodes.explain(self._folder / "export", "pwm", error) from error
        # udev gives the new files their permissions a moment later.
        deadline = time.monotonic() + _UDEV_WAIT
        while True:
            try:
                for name in ("period", "duty_cycle", "enable"):
                    nodes.check_access(self._file(name), "pwm")
                return
            except DeviceError:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.02)

    def set_level(self, level: float, /) -> None:
        """Set the share of each period that the light is on."""
        if not self._open:
            raise DeviceError("the backlight is closed; open it first")
        self._set_duty(scale(level, self._period))

    def _set_duty(self, lit: int) -> None:
        _write(self._file("duty_cycle"), self._period - lit if self._inverted else lit, "pwm")

    def close(self, *, hold: bool) -> None:
        """Switch off, or with `hold` leave the channel running."""
        was_open, self._open = self._open, False
        if was_open and not hold:
            with contextlib.suppress(DeviceError):
                self._set_duty(0)
                # Only a running channel is sure to keep an inverted light dark.
                if not (self._active_low or self._inverted):
                    _write(self._file("enable"), 0, "pwm")
                    if self._exported:
                        _write(self._folder / "unexport", self._channel, "pwm")


class LedBacklight:
    """A light with a kernel driver, by its `name` in /sys/class/leds or /sys/class/backlight."""

    def __init__(self, name: str, *, active_low: bool = False) -> None:
        if not isinstance(name, str) or not name.strip() or not name.isprintable():
            raise ArgumentError(f"the LED's name is {name!r}; give one from /sys/class/leds")
        self._name = Path(name.strip()).name
        self._active_low = active_low
        self._most: int | None = None

    @property
    def _folder(self) -> Path:
        other = nodes.SYS / "class/backlight" / self._name
        return other if other.exists() else nodes.SYS / "class/leds" / self._name

    def check(self) -> list[str]:
        """See that the LED exists and may be set."""
        nodes.check_access(self._folder, "leds", write=False)
        return [nodes.usable(self._folder / "brightness", "leds")]

    def open(self) -> None:
        """Take the LED from its trigger, if it has one."""
        self.check()
        self._most = int(_read(self._folder / "max_brightness", "leds"))
        with contextlib.suppress(DeviceError):
            if "[none]" not in _read(self._folder / "trigger", "leds"):
                _write(self._folder / "trigger", "none", "leds")
        self.set_level(0)

    def set_level(self, level: float, /) -> None:
        """Set the brightness, in as many steps as the driver has."""
        if self._most is None:
            raise DeviceError("the backlight is closed; open it first")
        steps = scale(level, self._most)
        steps = self._most - steps if self._active_low else steps
        _write(self._folder / "brightness", steps, "leds")

    def close(self, *, hold: bool) -> None:
        """Switch off, unless `hold`."""
        if not hold:
            with contextlib.suppress(DeviceError):
                self.set_level(0)
        self._most = None


def _pwm_pin(pin: Line) -> int:
    number = str(pin).strip().lower().removeprefix("gpio")
    if number not in map(str, pi.PWM_PINS):
        raise ArgumentError(
            f"pin {pin!r} has no PWM; use GPIO 12, 13, 18 or 19 of a Raspberry Pi, "
            'or give chip and channel, or switch the light with kind = "gpio"'
        )
    return int(number)


def _read(path: Path, subsystem: str) -> str:
    try:
        return path.read_text().strip()
    except OSError as error:
        raise nodes.explain(path, subsystem, error) from error


def _write(path: Path, value: int | str, subsystem: str) -> None:
    try:
        path.write_text(str(value))
    except OSError as error:
        raise nodes.explain(path, subsystem, error) from error
