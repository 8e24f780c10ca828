"""Serves the page's files and admits its WebSockets, on the event loop that is running."""

import contextlib
import socket
from collections.abc import AsyncIterator, Awaitable, Callable
from http import HTTPStatus
from importlib import resources
from urllib.parse import parse_qs

import anyio
from anyio.abc import SocketAttribute, SocketListener, SocketStream, TaskGroup
from websockets.datastructures import Headers
from websockets.http11 import Request, Response

from monogfx.tasks import background
from monogfx.viewers.web.address import Address
from monogfx.viewers.web.connection import GONE, BrowserConnection, log
from monogfx.viewers.web.guard import Guard, choose_token

MAX_BROWSERS = 8
MAX_REQUESTS = 32
# What the kernel holds for a slow browser is stale by the time that it arrives.
_SEND_BUFFER = 32 * 1024
_PAGE = "/index.html"
_TYPES = {"html": "text/html", "css": "text/css", "js": "text/javascript", "svg": "image/svg+xml"}
_HEADERS = {
    "Cache-Control": "no-store",
    "Connection": "close",
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class PageServer:
    """Hands each WebSocket that it admits to `converse`. Nothing that a browser does ends it."""

    def __init__(
        self, address: Address, converse: Callable[[BrowserConnection], Awaitable[None]]
    ) -> None:
        self._address = address
        self._converse = converse
        self._token = choose_token()
        self._guard = Guard(address, self._token)
        self._files: dict[str, bytes] = {}
        # Connections that are not a WebSocket yet, oldest first.
        self._requests: dict[anyio.CancelScope, None] = {}
        self._browsers = 0

    @property
    def url(self) -> str:
        """The page's address with its token, once `running`."""
        return f"http://{self._address.for_browsers()}/?token={self._token}"

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Serve for the length of the block."""
        for file in (resources.files(__package__) / "static").iterdir():
            if file.name.rpartition(".")[2] in _TYPES:
                self._files[f"/{file.name}"] = file.read_bytes()
        listener = await SocketListener.from_socket(self._address.listen())
        try:
            self._address = self._address._replace(port=listener.extra(SocketAttribute.local_port))
            async with background() as tasks:
                tasks.start_soon(self._accept, listener, tasks)
                yield
        finally:
            await anyio.aclose_forcefully(listener)

    async def _accept(self, listener: SocketListener, tasks: TaskGroup) -> None:
        while True:
            try:
                stream = await listener.accept()
            except OSError as error:
                log.info("a connection could not be accepted: %s", error)
                await anyio.sleep(0.1)  # out of descriptors, perhaps
                continue
            if len(self._requests) == MAX_REQUESTS:
                # The oldest goes, so that silent connections cannot keep the owner out.
                oldest = next(iter(self._requests))
                del self._requests[oldest]
                oldest.cancel()
            scope = anyio.CancelScope()
            self._requests[scope] = None
            tasks.start_soon(self._attend, stream, scope)

    async def _attend(self, stream: SocketStream, scope: anyio.CancelScope) -> None:
        try:
            with scope, contextlib.suppress(*GONE):
                raw = stream.extra(SocketAttribute.raw_socket)
                raw.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)
                await self._answer(BrowserConnection(stream), scope)
        except Exception:
            log.exception("a browser's connection failed, and the display goes on")
        finally:
            self._requests.pop(scope, None)
            with contextlib.suppress(*GONE):
                await anyio.aclose_forcefully(stream)

    async def _answer(self, connection: BrowserConnection, scope: anyio.CancelScope) -> None:
        request = await connection.request()
        if request is None:
            return await connection.respond(_plain(HTTPStatus.BAD_REQUEST, "Send a plain GET."))
        if response := self._route(request):
            return await connection.respond(response)
        self._requests.pop(scope, None)
        self._browsers += 1
        try:
            await connection.upgrade(request)
            if connection.is_open:
                await self._converse(connection)
        finally:
            self._browsers -= 1
        return None

    def _route(self, request: Request) -> Response | None:
        """The answer to a request, or None for a WebSocket that may go ahead."""
        guard, hosts = self._guard, request.headers.get_all("Host")
        path, _, query = request.path.partition("?")
        path = _PAGE if path == "/" else path
        if not guard.knows_host(hosts):
            return _plain(HTTPStatus.FORBIDDEN, "Unknown host name. Use the machine's IP address.")
        if not guard.knows_origin(request.headers.get_all("Origin"), hosts[0]):
            return _plain(HTTPStatus.FORBIDDEN, "Other sites may not call this page.")
        # Styles and scripts are the same in every installation, and tell nothing.
        public = path in self._files and path != _PAGE
        if not (public or guard.knows_token(parse_qs(query).get("token", []))):
            return _plain(HTTPStatus.FORBIDDEN, "Wrong token. Open the address that was printed.")
        # Older releases of websockets parse nothing but GET, and have no such attribute.
        if getattr(request, "method", "GET") != "GET":
            return _plain(HTTPStatus.BAD_REQUEST, "Send a plain GET.")
        if path in self._files:
            return _response(HTTPStatus.OK, _TYPES[path.rpartition(".")[2]], self._files[path])
        if path != "/socket":
            return _plain(HTTPStatus.NOT_FOUND, "No such page.")
        if self._browsers >= MAX_BROWSERS:
            return _plain(HTTPStatus.SERVICE_UNAVAILABLE, f"{MAX_BROWSERS} browsers are watching.")
        return None


def _plain(status: HTTPStatus, text: str) -> Response:
    log.info("a request was refused: %s", text)
    return _response(status, "text/plain", f"{text}\n".encode())


def _response(status: HTTPStatus, kind: str, body: bytes) -> Response:
    described = {"Content-Type": f"{kind}; charset=utf-8", "Content-Length": str(len(body))}
    return Response(status.value, status.phrase, Headers(_HEADERS | described), body)
