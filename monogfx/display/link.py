"""Wraps a transport and a backlight, so that their I/O errors are stored and not raised.

Every method here may block.
"""

import asyncio
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, cast

from monogfx.display.settings import DisplaySettings
from monogfx.errors import DeviceError, printable
from monogfx.graphics.words import Words
from monogfx.hal.bus import Backlight, Operation, Reader, Traits, Transport
from monogfx.logs import get_logger

log = get_logger("monogfx.display")

# A plain function is never cancelled, so CancelledError from one is a failure like any other.
_IO_ERRORS = (DeviceError, OSError, asyncio.CancelledError)


class Check(NamedTuple):
    """Send `setup`, read `length` bytes of RAM (the status if 0), and pass them to `accepts`."""

    setup: list[Operation]
    length: int
    accepts: Callable[[bytes], bool]


Step = list[Operation] | Check


class DisplayDriver(Protocol):
    """Makes the operations that a `Connection` sends. It does no I/O. See `driver`."""

    pages: int
    page_bytes: int
    light: float

    @property
    def is_dark(self) -> bool: ...
    def start(self, settings: DisplaySettings, traits: Traits) -> list[Operation]: ...
    def frame(self, words: Words, settings: DisplaySettings) -> list[Operation]: ...
    def upkeep(self, pages: range) -> list[Step]: ...
    def power_off(self) -> list[Operation]: ...


def reason(error: BaseException) -> str:
    """What went wrong, on one line."""
    return printable(str(error)) or type(error).__name__


class Connection:
    """Wraps a transport. An I/O error closes it and is stored in `error`."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self.blocking = transport.traits.blocking
        self.is_open = False
        self.error: BaseException | None = None
        self.found_upset = False

    def open(self, start: Callable[[Traits], Sequence[Operation]]) -> None:
        """Open the transport and send `start(traits)`. The traits are known only then."""
        try:
            self._transport.open()
        except _IO_ERRORS as error:
            self.error = error
        else:
            self.is_open = True
            self._write(start(self._transport.traits))

    def send(self, steps: Sequence[Step]) -> None:
        """Take the steps in as few writes as possible. A check that fails sets `found_upset`."""
        waiting: list[Operation] = []
        for step in steps:
            if not isinstance(step, Check):
                waiting += step
                continue
            if waiting or step.setup:
                self._write(waiting + step.setup)
                waiting = []
            if self.is_open:
                self._check(step)
            if not self.is_open:
                return
        if waiting:
            self._write(waiting)

    def close(self, power_off: Callable[[], Sequence[Operation]] | None) -> None:
        """Send `power_off()` and release the pins. With None, send nothing and hold them."""
        if self.is_open and power_off is not None:
            self.error = None
            self._write(power_off())
            if self.error is not None:
                log.warning("the display could not be switched off: %s", reason(self.error))
        if self.is_open:
            self.is_open = False
            try:
                self._transport.close(hold=power_off is None)
            except _IO_ERRORS as error:
                log.warning("the display did not close cleanly: %s", reason(error))

    def _write(self, operations: Sequence[Operation]) -> None:
        try:
            self._transport.write(operations)
        except _IO_ERRORS as error:
            self._fail(error)
        except BaseException as error:
            # Some of the bytes may have been sent, so the chip's state is unknown.
            self._fail(DeviceError(f"a transfer ended in {type(error).__name__}"))
            raise

    def _check(self, check: Check) -> None:
        reader = cast(Reader, self._transport)
        try:
            read = reader.read_ram(check.length) if check.length else bytes([reader.read_status()])
        except _IO_ERRORS as error:
            self._fail(error)
        else:
            self.found_upset |= not check.accepts(read)

    def _fail(self, error: BaseException) -> None:
        self.is_open, self.error = False, error
        try:
            self._transport.close(hold=False)
        except _IO_ERRORS as second:
            log.debug("closing after a failure failed too: %s", reason(second))


class Light:
    """Wraps a backlight. An error after start-up is logged, and the next `set` opens it again."""

    def __init__(self, backlight: Backlight) -> None:
        self._backlight = backlight
        self._is_open = False
        self.failing = False
        # Whether a call to the backlight is in progress.
        self.busy = False
        # The level that was last set, or None if it has to be sent again.
        self.level: float | None = None

    def open(self) -> None:
        """Claim the light. At start-up a failure is a mistake in the set-up, so it is raised."""
        self.busy = True
        try:
            self._backlight.open()
            self._is_open = True
        except OSError as error:
            raise DeviceError(f"the backlight cannot be opened: {reason(error)}") from error
        finally:
            self.busy = False

    def set(self, level: float) -> None:
        """Set the brightness, from 0 to 1."""
        self.level = level
        if (self._is_open or self._try(self.open)) and self._try(
            lambda: self._backlight.set_level(level)
        ):
            self.failing = False
        else:
            self._release(hold=True)

    def close(self, keep: bool) -> None:
        """Release the light. It is switched off first, unless `keep` is true."""
        if not keep and (self._is_open or self.failing):
            self.set(0.0)
        self._release(hold=keep)

    def _release(self, *, hold: bool) -> None:
        if self._is_open:
            self._is_open = False
            self._try(lambda: self._backlight.close(hold=hold))

    def _try(self, call: Callable[[], None]) -> bool:
        self.busy = True
        try:
            call()
        except (Exception, asyncio.CancelledError) as error:
            if not self.failing:
                log.warning("the backlight failed, and the picture goes on: %s", reason(error))
            self.failing = True
            return False
        finally:
            self.busy = False
        return True
