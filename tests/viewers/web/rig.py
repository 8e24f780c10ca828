"""An app that serves its page on loopback from a thread of its own, and ways to call it."""

import base64
import contextlib
import http.client
import io
import json
import re
import threading
import time
from dataclasses import replace
from urllib.parse import urlsplit

import anyio
import anyio.from_thread
import numpy as np
from websockets.sync.client import connect

from monogfx import App, Bitmap
from monogfx.app.lifetime import Lifetime
from monogfx.config.options import choose
from monogfx.hal import Emulator
from monogfx.session.session import Session
from monogfx.widgets import Widget
from tests.hal.inputs.wants import Wants

PATIENCE = 30


def until(condition, pause=time.sleep):
    give_up = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < give_up, "it never came true"
        pause(0.02)


class KeyLog(Widget):
    """Shows `label` and how many keys have come."""

    focusable = True
    label = "Ready"

    def __init__(self):
        self.events = []
        self.strokes = []  # with the releases

    def draw(self, canvas):
        canvas.rect(canvas.bounds)
        canvas.text((3, 2), self.label)
        canvas.text((3, 16), f"{len(self.events)} keys")

    def names(self):
        return [e.key if e.stroke == "press" else f"{e.stroke}:{e.key}" for e in self.events]


class Hardware:
    """A transport that blocks, as real ones do. `glass` is its far end."""

    def __init__(self, **options):
        self.glass = Emulator(seed=7, **options)
        self.traits = replace(self.glass.traits, blocking=True)
        self.read_status, self.read_ram = self.glass.read_status, self.glass.read_ram
        self.open, self.write, self.close = self.glass.open, self.glass.write, self.glass.close


class Served:
    def __init__(self, portal, app, session, url):
        self.call = portal.call
        self.app, self.session, self.url = app, session, url
        self.display, self.emulator = session.display, session.emulator
        self.port = urlsplit(url).port
        self.token = url.rpartition("=")[2]

    def picture(self):
        self.call(self.display.flush)
        return self.call(self.session.picture)

    def get(self, path=None, **headers):
        client = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        with contextlib.closing(client):
            client.request("GET", path or f"/?token={self.token}", headers=headers)
            response = client.getresponse()
            response.body = response.read()
            return response

    @contextlib.contextmanager
    def client(self, token=None, **options):
        query = f"token={self.token if token is None else token}"
        with connect(f"ws://127.0.0.1:{self.port}/socket?{query}", proxy=None, **options) as socket:
            yield Client(socket)


class Client:
    """Follows docs/browser.md."""

    def __init__(self, socket):
        self.socket = socket
        self.hello = json.loads(socket.recv(PATIENCE))
        self.state, self.frames = {}, []
        self.read()

    def read(self):
        news = json.loads(self.socket.recv(PATIENCE))
        self.frames += news.pop("frames", [])
        self.state |= news
        return news

    def until(self, condition):
        until(condition, lambda seconds: self.read())

    def send(self, **message):
        self.socket.send(json.dumps(message))

    def glass(self):
        glass = self.state["glass"]
        rows = np.frombuffer(base64.b64decode(glass["bits"]), np.uint8).reshape(glass["height"], -1)
        return Bitmap.from_array(np.unpackbits(rows, axis=1)[:, : glass["width"]])


@contextlib.contextmanager
def serve(root=None, device="web", *, backend="asyncio", wants=None, **options):
    """Run an app, by default a `KeyLog` that is also the result's `log`."""
    log = KeyLog()
    app = App(root or log)
    options.setdefault("reinit_every", 0)

    def note(event):
        log.strokes.append(event)
        if event.stroke != "release":
            log.events = [*log.events, event]

    @contextlib.asynccontextmanager
    async def running():
        assert threading.current_thread() is not threading.main_thread()
        session = Session(choose(device, options), options)
        async with Lifetime.of(app).open(session, None):
            await session.display.flush()
            with contextlib.ExitStack() as keys:
                if root is None:
                    keys.enter_context(
                        session.keys_to(note, on_quit=app.exit, wants=wants or Wants())
                    )
                yield session

    with contextlib.ExitStack() as stack:
        portal = stack.enter_context(anyio.from_thread.start_blocking_portal(backend))
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            session = stack.enter_context(portal.wrap_async_context_manager(running()))
        url = re.fullmatch(r"Open (\S+)\n", printed.getvalue())[1]
        served = Served(portal, app, session, url)
        served.log = log
        yield served
