"""The hardware, with its failures made into state. Everything here may block."""

import logging
from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

from monogfx.errors import DeviceError, printable
from monogfx.hal.bus import Backlight, Operation, Reader, Traits, Transport

log = logging.getLogger("monogfx.display")


class Check(NamedTuple):
    """After `setup`, read the status, or `length` bytes of RAM, and ask whether all is well."""

    setup: list[Operation]
    length: int
    accepts: Callable[[bytes], bool]


Step = list[Operation] | Check


def reason(error: BaseException) -> str:
    """What went wrong, on one line."""
    return printable(str(error)) or type(error).__name__


class Link:
    """A transport that is closed by any failure, which is then kept in `error`."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self.blocking = transport.traits.blocking
        self.is_open = False
        self.error: Exception | None = None
        self.found_upset = False

    def connect(self, start: Callable[[Traits], Sequence[Operation]]) -> None:
        """Open, and send what `start` makes of the traits, which are known only then."""
        try:
            self._transport.open()
        except (DeviceError, OSError) as error:
            self.error = error
        else:
            self.is_open = True
            self.send(start(self._transport.traits))

    def send(self, operations: Sequence[Operation]) -> None:
        """Write the operations."""
        try:
            self._transport.write(operations)
        except (DeviceError, OSError) as error:
            self._fail(error)
        except BaseException as error:
            # Part of it may have gone out, so nothing is known of the chip any more.
            self._fail(DeviceError(f"a transfer ended in {type(error).__name__}"))
            raise

    def carry_out(self, steps: Sequence[Step]) -> None:
        """Take the steps in as few writes as can be. A check that fails sets `found_upset`."""
        waiting: list[Operation] = []
        for step in steps:
            if not isinstance(step, Check):
                waiting += step
                continue
            if waiting or step.setup:
                self.send(waiting + step.setup)
                waiting = []
            if self.is_open:
                self._check(step)
            if not self.is_open:
                return
        if waiting:
            self.send(waiting)

    def close(self, farewell: Sequence[Operation], hold: bool) -> None:
        """Send the last operations and let go."""
        if self.is_open and farewell:
            self.send(farewell)
        if self.is_open:
            self.is_open = False
            try:
                self._transport.close(hold=hold)
            except (DeviceError, OSError) as error:
                log.warning("the display did not close cleanly: %s", reason(error))

    def _check(self, check: Check) -> None:
        reader = cast(Reader, self._transport)
        try:
            read = reader.read_ram(check.length) if check.length else bytes([reader.read_status()])
        except (DeviceError, OSError) as error:
            self._fail(error)
        else:
            self.found_upset |= not check.accepts(read)

    def _fail(self, error: Exception) -> None:
        self.is_open, self.error = False, error
        try:
            self._transport.close(hold=False)
        except (DeviceError, OSError) as second:
            log.debug("closing after a failure failed too: %s", reason(second))


class Lamp:
    """A backlight whose failures in use are only logged. It is opened anew after one."""

    def __init__(self, backlight: Backlight) -> None:
        self._backlight = backlight
        self._is_open = False
        self.failing = False
        # What was last asked for, or None to have it sent again.
        self.level: float | None = None

    def open(self) -> None:
        """Claim the light. At start-up a failure is a mistake in the set-up, and so is raised."""
        try:
            self._backlight.open()
        except OSError as error:
            raise DeviceError(f"the backlight cannot be opened: {reason(error)}") from error
        self._is_open = True

    def set(self, level: float) -> None:
        """Set the light, and claim it first if need be."""
        self.level = level
        try:
            if not self._is_open:
                self.open()
            self._backlight.set_level(level)
            self.failing = False
        except Exception as error:
            self._report(error)
            self.close(hold=True)

    def close(self, hold: bool) -> None:
        """Let go of the light."""
        if self._is_open:
            self._is_open = False
            try:
                self._backlight.close(hold=hold)
            except Exception as error:
                self._report(error)

    def switch_off(self) -> None:
        """Put the light out and let go of it."""
        if self._is_open or self.failing:
            self.set(0.0)
        self.close(hold=False)

    def _report(self, error: Exception) -> None:
        if not self.failing:
            log.warning("the backlight failed, and the picture goes on: %s", reason(error))
        self.failing = True
