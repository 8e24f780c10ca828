"""The base of inputs that outlive their hardware."""

import contextlib
import logging
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable

import anyio
import anyio.to_thread

from monogfx.errors import DeviceError
from monogfx.keys import KeyEvent

Emit = Callable[[KeyEvent], None]

_log = logging.getLogger("monogfx.input")
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 1.0


class RetryingInput(ABC):
    """An `Input` that logs a failure once, reopens until it works, and never ends the program."""

    def __init__(self, name: str) -> None:
        self._name = name
        # asyncio's own cancellation does not wait for a thread, so `close` can meet a reopening.
        self._lock = threading.Lock()
        self._wanted = False

    def open(self) -> None:
        """Claim the hardware, or raise `DeviceError`."""
        self._wanted = True
        try:
            self._reopen()
        except OSError as error:
            raise DeviceError(f"{self._name}: {error}; check its connection") from error

    def close(self) -> None:
        """Let go of the hardware."""
        self._wanted = False
        self._drop()

    async def run(self, emit: Emit, /) -> None:
        """Call `emit` for each key event, until cancelled."""
        while True:
            try:
                await self._listen(emit)
            except (DeviceError, OSError) as error:
                reason = getattr(error, "strerror", None) or error
                _log.warning("%s is lost, and is tried until it is back: %s", self._name, reason)
            await anyio.to_thread.run_sync(self._drop)
            await self._recover()
            _log.info("%s is back", self._name)

    async def _recover(self) -> None:
        pause = _FIRST_PAUSE
        while True:
            await anyio.sleep(pause)
            try:
                return await anyio.to_thread.run_sync(self._reopen)
            except (DeviceError, OSError) as error:
                _log.debug("%s is still away: %s", self._name, error)
                pause = min(2 * pause, _LONGEST_PAUSE)

    def _reopen(self) -> None:
        try:
            with self._lock:
                if self._wanted:
                    self._claim()
        except BaseException:
            self._drop()
            raise

    def _drop(self) -> None:
        with self._lock, contextlib.suppress(OSError):
            self._release()

    @abstractmethod
    def _claim(self) -> None:
        """Open the hardware. It may block."""

    @abstractmethod
    async def _listen(self, emit: Emit) -> None:
        """Emit events until the hardware fails."""

    @abstractmethod
    def _release(self) -> None:
        """Close whatever is open, which may be nothing."""
