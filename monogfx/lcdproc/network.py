"""Moves bytes between sockets and the server, so that no client can hold up the display."""

import contextlib
import math
import socket
from collections.abc import Callable

import anyio
import anyio.lowlevel

from monogfx.lcdproc import limits
from monogfx.lcdproc.server import Server
from monogfx.logs import get_logger
from monogfx.tasks import background

log = get_logger("monogfx.lcdproc")

_READ_BYTES = 4096
# Other tasks get a turn after so many lines.
_LINES_A_TURN = 32
_GOODBYE_SECONDS = 1.0
_ACCEPT_RETRY_SECONDS = 0.5
_LOG_EVERY_SECONDS = 60.0
# A machine that has vanished is noticed after about 90 s.
_KEEPALIVE = {"TCP_KEEPIDLE": 60, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}


class Network:
    """Accepts clients on a listening socket. `on_change` is called after they have done anything.

    Whoever else makes the server queue a line calls `flush` afterwards.
    """

    def __init__(self, server: Server, listener: socket.socket, on_change: Callable[[], None]):
        self._server = server
        self._listener = listener
        self._on_change = on_change
        self._connections: list[_Connection] = []
        self._logged: dict[str, float] = {}

    def flush(self) -> None:
        """Have all outboxes sent, and closed clients disconnected."""
        for connection in self._connections:
            connection.wake()

    async def run(self) -> None:
        """Serve until cancelled."""
        self._listener.setblocking(False)
        async with background() as tasks:
            while True:
                await anyio.wait_readable(self._listener)
                try:
                    peer, _ = self._listener.accept()
                except (BlockingIOError, ConnectionError):
                    continue
                except OSError:
                    # Most likely the process is out of file descriptors for the moment.
                    await anyio.sleep(_ACCEPT_RETRY_SECONDS)
                    continue
                tasks.start_soon(self._serve, peer)

    async def _serve(self, peer: socket.socket) -> None:
        connection = _Connection(self._server, peer, self._changed)
        self._connections.append(connection)
        try:
            with peer, contextlib.suppress(OSError):
                _configure(peer)
                await connection.run()
        finally:
            self._connections.remove(connection)
            self._server.disconnect(connection.client)
        self._changed()
        self._log_drop(connection.client.fault)

    def _changed(self) -> None:
        self._on_change()
        self.flush()

    def _log_drop(self, reason: str) -> None:
        # Reasons are our own words. A client that keeps coming back must not fill the journal.
        now = anyio.current_time()
        if reason and now - self._logged.get(reason, -math.inf) >= _LOG_EVERY_SECONDS:
            self._logged[reason] = now
            log.warning("dropped a client: %s", reason)


class _Connection:
    def __init__(self, server: Server, peer: socket.socket, changed: Callable[[], None]) -> None:
        self.client = server.connect()
        self._server = server
        self._peer = peer
        self._changed = changed
        self._has_output = anyio.Event()
        self._open = anyio.CancelScope()
        # The time by which the lines so far are paid for, at the allowed rate.
        self._paid_at = -math.inf
        self._ahead_since = math.inf

    def wake(self) -> None:
        if self.client.closed:
            self._open.cancel()
        elif self.client.outbox:
            self._has_output.set()

    async def run(self) -> None:
        if self.client.closed:
            # There are too many clients. Do not wait to send, or such connections could pile up.
            self._peer.send(self.client.outbox)
            return
        with self._open:
            async with background() as tasks:
                tasks.start_soon(self._keep_sending)
                await self._keep_reading()
        self.client.closed = True
        with anyio.move_on_after(_GOODBYE_SECONDS):
            await self._send()

    async def _keep_sending(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                await self._has_output.wait()
                self._has_output = anyio.Event()
                await self._send()
        self._open.cancel()

    async def _send(self) -> None:
        outbox = self.client.outbox
        while outbox:
            try:
                del outbox[: self._peer.send(outbox)]
            except BlockingIOError:
                await anyio.wait_writable(self._peer)

    async def _keep_reading(self) -> None:
        client = self.client
        hello_due = anyio.current_time() + limits.HELLO_SECONDS
        while not client.closed:
            with anyio.CancelScope(deadline=math.inf if client.greeted else hello_due) as waiting:
                await anyio.wait_readable(self._peer)
            if waiting.cancelled_caught:
                return client.drop("it did not say hello")
            try:
                data = self._peer.recv(_READ_BYTES)
            except BlockingIOError:
                continue
            if not data:
                break
            lines = client.reader.feed(data)
            await self._keep_to_rate(max(len(lines), len(data) / limits.BYTES_PER_LINE, 1))
            for count, line in enumerate(lines, 1):
                self._server.handle(client, line)
                if count % _LINES_A_TURN == 0:
                    await anyio.lowlevel.checkpoint()
            self._changed()
        return None

    async def _keep_to_rate(self, lines: float) -> None:
        now = anyio.current_time()
        earliest = now - limits.BURST_LINES / limits.LINES_PER_SECOND
        self._paid_at = max(self._paid_at, earliest) + lines / limits.LINES_PER_SECOND
        if self._paid_at > now:
            await anyio.sleep_until(self._paid_at)
        # Check this even if there was no wait: a busy machine may read a flood below the rate.
        # No replies have gone out yet, so a client that waits for them has sent nothing more.
        if not self._has_sent_more():
            self._ahead_since = math.inf
        elif now - self._ahead_since > limits.FLOOD_SECONDS:
            self.client.drop("it sends lines faster than they are read")
        else:
            self._ahead_since = min(self._ahead_since, now)

    def _has_sent_more(self) -> bool:
        try:
            return bool(self._peer.recv(1, socket.MSG_PEEK))
        except BlockingIOError:
            return False


def _configure(peer: socket.socket) -> None:
    peer.setblocking(False)
    peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    peer.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for name, value in _KEEPALIVE.items():
        if hasattr(socket, name):
            peer.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
