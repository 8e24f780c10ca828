"""One browser's socket. The websockets library parses HTTP and frames, and anyio carries them."""

import contextlib
import time
from collections.abc import Callable

import anyio
import anyio.lowlevel
from anyio.abc import SocketStream
from websockets.frames import CloseCode, Frame, Opcode
from websockets.http11 import Request, Response
from websockets.protocol import State
from websockets.server import ServerProtocol

from monogfx.logs import get_logger

log = get_logger("monogfx.web")

MAX_MESSAGE = 256
MESSAGES_A_SECOND = 100
BURST = 200
# Seconds: for a request to arrive, and for a browser that neither reads nor answers.
REQUEST_PATIENCE = 5.0
PATIENCE = 20.0
_MAX_REQUEST = 32 * 1024
_CHUNK = 1024
_LINGER = 0.5
_LINGER_CHUNKS = 64

# The errors that mean that the other side has gone.
GONE = (anyio.EndOfStream, anyio.BrokenResourceError, anyio.ClosedResourceError, OSError)


class BrowserError(Exception):
    """The browser broke a rule. `code` is the WebSocket's close code."""

    def __init__(self, reason: str, code: int = CloseCode.POLICY_VIOLATION) -> None:
        super().__init__(reason)
        self.code = code


class BrowserConnection:
    """One request, which may turn into a WebSocket. Nothing is queued: a send waits its turn."""

    def __init__(self, stream: SocketStream) -> None:
        self._stream = stream
        self._protocol = ServerProtocol(max_size=MAX_MESSAGE, logger=log)
        self._sending = anyio.Lock()
        self._allowance = float(BURST)
        self._counted_at = time.monotonic()

    @property
    def is_open(self) -> bool:
        """Whether this is a WebSocket that can still be sent to."""
        return self._protocol.state is State.OPEN

    async def request(self) -> Request | None:
        """The HTTP request. None if it is malformed, too long or followed by more data."""
        protocol, size = self._protocol, 0
        with anyio.fail_after(REQUEST_PATIENCE):
            while size < _MAX_REQUEST:
                data = await self._stream.receive(_CHUNK)
                size += len(data)
                protocol.receive_data(data)
                events = protocol.events_received()
                if protocol.handshake_exc or protocol.parser_exc or len(events) > 1:
                    break
                if events and isinstance(events[0], Request):
                    return events[0]
        return None

    async def respond(self, response: Response) -> None:
        """Answer in plain HTTP, and end."""
        with anyio.fail_after(REQUEST_PATIENCE):
            await self._stream.send(response.serialize())
        await self._linger()

    async def upgrade(self, request: Request) -> None:
        """Answer a WebSocket handshake. `is_open` tells whether it was a valid one."""
        self._protocol.send_response(self._protocol.accept(request))
        await self._flush()

    async def send(self, text: str, *, ping: bool = False) -> None:
        """Send a message. A `ping` draws an answer, which shows that the browser is there."""
        if self.is_open:
            self._protocol.send_text(text.encode())
            if ping:
                self._protocol.send_ping(b"")
            await self._flush()

    async def receive(self, on_message: Callable[[bytes], None]) -> None:
        """Hand on each text message, until the WebSocket closes or `BrowserError` is raised."""
        message = b""
        while self.is_open:
            with anyio.fail_after(PATIENCE):
                self._protocol.receive_data(await self._stream.receive(_CHUNK))
            for frame in self._protocol.events_received():
                assert isinstance(frame, Frame)
                self._count()
                if frame.opcode is Opcode.BINARY:
                    raise BrowserError("messages are text", CloseCode.UNSUPPORTED_DATA)
                if frame.opcode in (Opcode.TEXT, Opcode.CONT):
                    message += frame.data
                    if frame.fin:
                        on_message(message)
                        message = b""
                        # A callback that this key has started may open what the next is meant for.
                        await anyio.lowlevel.checkpoint()
            await self._flush()

    async def close(self, code: int, reason: str) -> None:
        """End a WebSocket, and tell the browser why if it is listening."""
        if self.is_open:
            self._protocol.fail(code, reason)
        with anyio.move_on_after(_LINGER):
            await self._flush()
            await self._linger()

    def _count(self) -> None:
        # Real time, since a flood takes no virtual time. Pings and fragments count as well.
        now = time.monotonic()
        earned = (now - self._counted_at) * MESSAGES_A_SECOND
        self._allowance, self._counted_at = min(self._allowance + earned, BURST) - 1, now
        if self._allowance < 0:
            raise BrowserError(f"more than {MESSAGES_A_SECOND} messages a second")

    async def _flush(self) -> None:
        if data := b"".join(self._protocol.data_to_send()):
            with anyio.fail_after(PATIENCE):
                async with self._sending:
                    await self._stream.send(data)

    async def _linger(self) -> None:
        # To close with input unread would reset the connection, and our last words would be lost.
        with anyio.move_on_after(_LINGER), contextlib.suppress(*GONE):
            await self._stream.send_eof()
            for _ in range(_LINGER_CHUNKS):
                await self._stream.receive()
