"""Turns the signals that would kill the process into an orderly shutdown."""

import contextlib
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from types import FrameType

import anyio.lowlevel

from monogfx.tasks import can_take_signals, loop_caller

# Seconds from a second signal to the end of the process. That is enough for a power-down.
_LAST_SECONDS = 2.0
# An event loop that has not reacted to a signal in this many seconds is blocked.
_BLOCKED_SECONDS = 0.5
# By signal, the handlers of the open displays. The last one is in charge.
_handlers: dict[int, list[Callable[[int], None]]] = {}


def _dispatch(number: int, frame: object) -> None:
    if handlers := _handlers.get(number):
        handlers[-1](number)
    else:
        # A display was closed on another thread, where the old handler could not be put back.
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)


def is_handled_by(number: int, handler: Callable[[int], None]) -> bool:
    """Whether this signal would now go to `handler`."""
    return signal.getsignal(number) is _dispatch and _handlers.get(number, [])[-1:] == [handler]


@contextlib.contextmanager
def handling(handler: Callable[[int], None], *, sigint: bool) -> Iterator[None]:
    """Send SIGTERM and SIGHUP to `handler`, unless the program handles or ignores them itself.

    With `sigint`, SIGINT goes there too unless it is ignored.
    """
    taken: list[int] = []
    if can_take_signals():
        taken += [
            n for n in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(n) is signal.SIG_DFL
        ]
        if sigint and signal.getsignal(signal.SIGINT) not in (signal.SIG_IGN, None):
            taken.append(signal.SIGINT)
    before = {}
    for number in taken:
        _handlers.setdefault(number, []).append(handler)
        before[number] = signal.signal(number, _dispatch)
    try:
        yield
    finally:
        for number in taken:
            if can_take_signals() and signal.getsignal(number) is _dispatch:
                signal.signal(number, before[number])
            _handlers[number].remove(handler)


def end_process_soon(number: int) -> None:
    """Exit with this signal's status after `_LAST_SECONDS`, whatever is stuck by then."""
    timer = threading.Timer(_LAST_SECONDS, os._exit, [128 + number])
    timer.daemon = True
    timer.start()


class Stop:
    """Takes SIGTERM and SIGHUP. The first asks the program to end, and the second makes it.

    If monogfx `owns_process`, it takes SIGINT too, and a signal is a normal way to end.
    Otherwise SIGINT is left to the event loop, and `exit_if_signalled` ends the program.
    """

    def __init__(self, *, owns_process: bool = False) -> None:
        self._owns_process = owns_process
        self._received: int | None = None
        self._interrupted = self._overdue = False

    def note_overdue(self) -> None:
        """The display has been shut down past stuck code. One signal is enough from now on."""
        self._overdue = True
        if self._interrupted:
            end_process_soon(signal.SIGINT)

    @contextlib.contextmanager
    def watching(self, first: Callable[[], None], second: Callable[[], None]) -> Iterator[None]:
        """Have the event loop call `first` at the first signal, and `second` at later ones."""
        call_soon = loop_caller()
        unanswered_since: float | None = None

        def answer() -> None:
            nonlocal unanswered_since
            unanswered_since = None
            first()

        # Python's own handler runs even while a callback blocks the loop. The loop's would not.
        def on_signal(number: int) -> None:
            nonlocal unanswered_since
            if self._received is None:
                self._received, unanswered_since = number, time.monotonic()
                call_soon(answer)
                if not self._overdue:
                    return
            end_process_soon(number)
            call_soon(second)
            if unanswered_since and time.monotonic() > unanswered_since + _BLOCKED_SECONDS:
                # Break into whatever blocks the loop, so that the display is still powered down.
                unanswered_since = None
                raise SystemExit(128 + number)

        with handling(on_signal, sigint=self._owns_process):
            yield

    @contextlib.contextmanager
    def noting_interrupts(self) -> Iterator[None]:
        """For the time of a shutdown: Ctrl-C does what it did, and also ends a stuck process."""
        before = signal.getsignal(signal.SIGINT)
        if not (can_take_signals() and callable(before)) or before is _dispatch:
            yield
            return

        def on_interrupt(number: int, frame: FrameType | None) -> None:
            self._interrupted = True
            if self._overdue:
                end_process_soon(number)
            before(number, frame)

        signal.signal(signal.SIGINT, on_interrupt)
        try:
            yield
        finally:
            if signal.getsignal(signal.SIGINT) is on_interrupt:
                signal.signal(signal.SIGINT, before)

    async def wait_for_executor(self) -> None:
        """Wait for `asyncio.to_thread` here, where a second signal can still end the process.

        asyncio would wait for it as the loop closes, and there Ctrl-C does not get past it.
        """
        loop = anyio.lowlevel.current_token().native_token
        ending = self._owns_process and self._received is not None
        if ending and hasattr(loop, "shutdown_default_executor"):
            await loop.shutdown_default_executor()

    def exit_if_signalled(self) -> None:
        """Raise `SystemExit` if a signal should end the program. Call it after the shutdown."""
        if self._received is not None and not self._owns_process:
            raise SystemExit(128 + self._received)
