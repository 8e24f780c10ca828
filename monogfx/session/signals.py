"""Turns the signals that would kill the process into an orderly shutdown."""

import signal
from collections.abc import Callable

import anyio
from anyio.abc import TaskStatus

from monogfx.tasks import can_take_signals


class Stop:
    """Watches for SIGTERM and SIGHUP, unless the program handles or ignores them itself.

    Where monogfx `owns_process` it takes SIGINT too, and a signal is an ordinary way to end.
    Otherwise SIGINT is the event loop's, and the program exits as the signal meant it to.
    """

    def __init__(self, *, owns_process: bool = False) -> None:
        self._owns_process = owns_process
        self._received: int | None = None

    async def watch(self, stop: Callable[[], None], *, task_status: TaskStatus[None]) -> None:
        """Call `stop` at each signal. Later ones thus cannot cut the shutdown short."""
        if not can_take_signals():
            return task_status.started()
        wanted = [
            s for s in (signal.SIGTERM, signal.SIGHUP) if signal.getsignal(s) is signal.SIG_DFL
        ]
        if self._owns_process and signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
            wanted.append(signal.SIGINT)
        if not wanted:
            return task_status.started()
        with anyio.open_signal_receiver(*wanted) as signals:
            task_status.started()
            async for self._received in signals:
                stop()
        return None

    def exit_if_signalled(self) -> None:
        """Call once the display is shut down."""
        if self._received is not None and not self._owns_process:
            raise SystemExit(128 + self._received)
