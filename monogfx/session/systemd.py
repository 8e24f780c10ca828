"""Tells systemd that the program has started, and that its event loop is still running.

The protocol is that of sd_notify(3): one datagram for each message, to the socket that
`NOTIFY_SOCKET` names. Outside a systemd service nothing is sent, and no task runs.
"""

import contextlib
import os
import socket
from collections.abc import AsyncIterator

import anyio

from monogfx.logs import get_logger
from monogfx.tasks import background

_log = get_logger("monogfx.systemd")
# With four signs of life in each period, a loop may stall for three quarters of one.
_PINGS_PER_PERIOD = 4


@contextlib.asynccontextmanager
async def report_to_systemd() -> AsyncIterator[None]:
    """Report that the service is ready, and feed its watchdog until the block ends."""
    failure = _send("READY=1")
    if failure:
        _log.warning("systemd cannot be told that the program has started: %s", failure)
    period = _watchdog_period()
    if period is None:
        yield
        return
    async with background() as tasks:
        tasks.start_soon(_feed_watchdog, period / _PINGS_PER_PERIOD, name="monogfx watchdog")
        yield


def report_stopping() -> None:
    """Report that the process is about to end. systemd kills one that says so and goes on."""
    _send("STOPPING=1")


async def _feed_watchdog(interval: float) -> None:
    # This runs on the event loop on purpose: a thread would go on while the loop hangs.
    while True:
        _send("WATCHDOG=1")
        await anyio.sleep(interval)


def _watchdog_period() -> float | None:
    """The service's `WatchdogSec` in seconds, if it has one and it is meant for this process."""
    own = str(os.getpid())
    if not os.environ.get("NOTIFY_SOCKET") or os.environ.get("WATCHDOG_PID", own) != own:
        return None
    try:
        microseconds = int(os.environ.get("WATCHDOG_USEC", ""))
    except ValueError:
        return None
    return microseconds / 1e6 if 0 < microseconds < 2**63 else None


def _send(message: str) -> OSError | None:
    """Send one message without waiting. Returns the error, if there was one."""
    address = os.environ.get("NOTIFY_SOCKET", "")
    if not address.startswith(("/", "@")) or not hasattr(socket, "AF_UNIX"):
        return None
    if address.startswith("@"):  # a name in the abstract namespace
        address = "\0" + address[1:]
    try:
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as sender:
            sender.setblocking(False)
            sender.sendto(message.encode(), address)
    except OSError as error:
        return error
    return None
