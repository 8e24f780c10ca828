"""The base of inputs that outlive their hardware."""

import contextlib
import threading
from abc import ABC, abstractmethod
from collections.abc import Collection

import anyio
import anyio.to_thread

from monogfx.errors import DeviceError
from monogfx.hal.inputs.sink import Emit, KeySink
from monogfx.keys import Key
from monogfx.logs import get_logger

_log = get_logger("monogfx.input")
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 1.0


class RetryingInput(ABC):
    """An `Input` that logs a failure once, reopens until it works, and never ends the program."""

    def __init__(self, name: str) -> None:
        self.name = name
        # asyncio's own cancellation does not wait for a thread, so `close` can meet a reopening.
        self.lock = threading.Lock()
        self.wanted = False

    def open(self) -> None:
        """Claim the hardware, or raise `DeviceError`."""
        self.wanted = True
        try:
            self._reopen()
        except OSError as error:
            raise DeviceError(f"{self.name}: {error}; check its connection") from error

    def close(self) -> None:
        """Let go of the hardware."""
        self.wanted = False
        self._drop()

    async def run(self, emit: Emit, /) -> None:
        """Call `emit` for each key event, until cancelled."""
        sink = KeySink.of(emit)
        while True:
            try:
                await self.listen(sink)
            except (DeviceError, OSError) as error:
                reason = getattr(error, "strerror", None) or error
                _log.warning("%s is lost, and is tried until it is back: %s", self.name, reason)
            finally:
                sink.release_all()
            await anyio.to_thread.run_sync(self._drop)
            await self._recover()
            _log.info("%s is back", self.name)

    async def _recover(self) -> None:
        pause = _FIRST_PAUSE
        while True:
            await anyio.sleep(pause)
            try:
                return await anyio.to_thread.run_sync(self._reopen)
            except (DeviceError, OSError) as error:
                _log.debug("%s is still away: %s", self.name, error)
                pause = min(2 * pause, _LONGEST_PAUSE)

    def _reopen(self) -> None:
        try:
            with self.lock:
                if self.wanted:
                    self.claim()
        except BaseException:
            self._drop()
            raise

    def _drop(self) -> None:
        with self.lock, contextlib.suppress(OSError):
            self.release()

    @abstractmethod
    def sendable_keys(self) -> Collection[Key]:
        """The keys that it can send, once it is open."""

    @abstractmethod
    def claim(self) -> None:
        """Open the hardware. It may block."""

    @abstractmethod
    async def listen(self, emit: KeySink) -> None:
        """Emit events until the hardware fails."""

    @abstractmethod
    def release(self) -> None:
        """Close whatever is open, which may be nothing."""
