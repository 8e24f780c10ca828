"""Clients for the tests: one wired straight to the core, and one on a real loopback socket."""

import contextlib
import socket

from monogfx.lcdproc.app import ServerApp
from monogfx.lcdproc.model import TICK_SECONDS, Cells
from monogfx.lcdproc.server import Server
from monogfx.testing import drive

USUAL = Cells(20, 4)


def as_bytes(lines):
    return b"".join((ln if isinstance(ln, bytes) else ln.encode("latin-1")) + b"\n" for ln in lines)


class Wired:
    """A client of the core, with no socket between."""

    def __init__(self, server=None, *, hello=True):
        self.server = server or Server(USUAL)
        self.client = self.server.connect()
        if hello:
            self.say("hello")

    def feed(self, data):
        for line in self.client.reader.feed(data):
            self.server.handle(self.client, line)

    def say(self, *lines):
        """Send lines, and give all that has come since the last call."""
        self.feed(as_bytes(lines))
        replies = self.client.outbox.decode("latin-1").split("\n")[:-1]
        self.client.outbox.clear()
        return replies

    def do(self, *lines):
        """Send lines that must all succeed."""
        replies = self.say(*lines)
        assert not [reply for reply in replies if reply.startswith("huh?")], replies


class Peer:
    """A client on a socket. The server runs in virtual time, while this one waits for it."""

    def __init__(self, bench):
        self._ui = bench.ui
        self.socket = socket.create_connection(bench.address, timeout=5)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.setblocking(False)
        self.closed = False

    def heard(self):
        """The lines that have come since the last call."""
        data = b""
        with contextlib.suppress(BlockingIOError):
            while not self.closed:
                try:
                    chunk = self.socket.recv(65536)
                except ConnectionResetError:
                    chunk = b""
                data += chunk
                self.closed = not chunk
        return data.decode("latin-1").split("\n")[:-1]

    async def say(self, *lines, wait=2 * TICK_SECONDS):
        self.socket.sendall(as_bytes(lines))
        await self._ui.settle()
        await self._ui.wait(wait)
        return self.heard()

    async def do(self, *lines):
        """Send lines that must all succeed, and give the events that came with the replies."""
        replies = await self.say(*lines)
        assert not [reply for reply in replies if reply.startswith("huh?")], replies
        return [reply for reply in replies if reply != "success"]


class Bench:
    """A running server, with the test driver as `ui`."""

    def __init__(self, shell, ui, address, stack):
        self.app, self.server, self.ui, self.address = shell.app, shell.server, ui, address
        self._stack = stack

    def open(self):
        peer = Peer(self)
        self._stack.enter_context(peer.socket)
        return peer

    async def connect(self, *lines):
        """A client that has said hello, and then `lines`."""
        peer = self.open()
        await peer.do("hello", *lines)
        return peer


@contextlib.asynccontextmanager
async def serving(cells=USUAL, fallback=None, **options):
    with socket.create_server(("127.0.0.1", 0)) as listener, contextlib.ExitStack() as stack:
        shell = ServerApp(listener, "127.0.0.1:13666", cells=cells, fallback=fallback)
        async with drive(shell.app, **options) as ui:
            yield Bench(shell, ui, listener.getsockname(), stack)
            assert ui.errors == []


def widgets(*settings, screen="s"):
    """The lines that add a screen with widgets, each given as `KIND ARGUMENTS`."""
    lines = [f"screen_add {screen}"]
    for n, setting in enumerate(settings):
        kind, arguments = setting.split(" ", 1)
        lines += [f"widget_add {screen} w{n} {kind}", f"widget_set {screen} w{n} {arguments}"]
    return lines
