"""The app that `monogfx serve` runs: it gives the server its display, its keys and its clock."""

import socket
from collections.abc import Callable
from functools import partial

import anyio

from monogfx.app import App
from monogfx.app.lifetime import Lifetime
from monogfx.fonts import Font
from monogfx.graphics import Canvas
from monogfx.keys import BUTTONS, Key, KeyEvent
from monogfx.lcdproc.menu_view import MenuView
from monogfx.lcdproc.metrics import Metrics, fitting_cells
from monogfx.lcdproc.model import TICK_SECONDS, Cells, ClientScreen
from monogfx.lcdproc.network import Network
from monogfx.lcdproc.painter import paint
from monogfx.lcdproc.server import Server
from monogfx.logs import get_logger
from monogfx.tasks import background
from monogfx.widgets import Column, Label, Screen, Theme, Widget
from monogfx.widgets.core.bindings import STEERING, Bindings
from monogfx.widgets.core.node import Node

log = get_logger("monogfx.lcdproc")

# The names that a key is offered under, in order. Any other key has its own name, such as F1.
_KEY_NAMES = {
    Key.OK: ("Enter",),
    Key.CW: ("Down", "Right"),
    Key.CCW: ("Up", "Left"),
    Key.CW2: ("Right",),
    Key.CCW2: ("Left",),
}
_NEXT_SCREEN = {Key.RIGHT: 1, Key.CW2: 1, Key.LEFT: -1, Key.CCW2: -1}


def _names_of(event: KeyEvent) -> tuple[str, ...]:
    return _KEY_NAMES.get(event.key, (event.text or event.key.capitalize(),))


class _ClientView(Widget):
    """Draws the client's screen that is on show."""

    def __init__(self, server: Server, fallback: Font | None) -> None:
        super().__init__()
        self._server, self._fallback = server, fallback
        self._metrics: Metrics | None = None
        self._moving = False

    def update(self, screen: ClientScreen) -> None:
        if screen.changed or self._moving:
            screen.changed = False
            self.refresh()

    def draw(self, canvas: Canvas) -> None:
        rotation, metrics = self._server.rotation, self._metrics
        if metrics is None or metrics.size != canvas.size or metrics.theme is not self.theme:
            metrics = Metrics(canvas.size, self._server.cells, self.theme, self._fallback)
            self._metrics = metrics
        if rotation.current is not None:
            self._moving = paint(canvas, metrics, rotation.current, rotation.age)


class _Home(Screen[None]):
    """The one screen. Its body is a client's screen, a menu, or the note that nobody is there."""

    def __init__(self, take_key: Callable[[KeyEvent], bool], close_menu: Callable[[], None]):
        super().__init__()
        # Many servers have no keys at all.
        Node.of(self).bindings = Bindings({"hold:back": close_menu}, optional=True)
        self._take_key = take_key

    def on_key(self, event: KeyEvent) -> bool:
        return self._take_key(event)


class ServerApp:
    """`app` serves clients on `listener`, and calls `on_ready` once the display is open.

    `address` is shown while no client has a screen. Without `cells`, they are fitted to the glass.
    `fallback` supplies the characters that the built-in fonts lack.
    """

    server: Server

    def __init__(
        self,
        listener: socket.socket,
        address: str,
        *,
        cells: Cells | None = None,
        fallback: Font | None = None,
        on_ready: Callable[[], None] | None = None,
    ) -> None:
        self._listener, self._cells, self._on_ready = listener, cells, on_ready
        self._fallback = fallback
        note = [
            Label("monogfx", font="title", align="center"),
            Label("Waiting for clients", align="center", wrap=True),
            Label(address, font="small", align="center", wrap=True),
        ]
        self._waiting = Column(note, justify="center")
        self._home = _Home(self._take_key, self._close_menu)
        self._home.body = self._waiting
        # The backlight's own level, while a client has it switched off.
        self._level: float | None = None
        self.app = App(self._home, theme=Theme("auto", fallback=fallback), on_start=self._start)
        # An editor or the display's settings cover the home screen, which then gets no keys.
        spare = {key.value: partial(self._pass_on, key) for key in BUTTONS if key not in STEERING}
        Lifetime.of(self.app).keys = Bindings(spare, optional=True)

    def _start(self) -> None:
        display, home = self.app.display, self._home
        cells = self._cells or fitting_cells(display.size, home.theme)
        self.server = Server(cells, f"monogfx on a {display.width}x{display.height} display")
        self._changed = anyio.Event()
        self._view = _ClientView(self.server, self._fallback)
        self._menu = MenuView(self.app, home, self.server.menus, self._show)
        self._network = Network(self.server, self._listener, lambda: self._changed.set())
        home.start(self._serve)
        if self._on_ready is not None:
            self._on_ready()

    async def _serve(self) -> None:
        try:
            async with background() as tasks:
                tasks.start_soon(self._network.run)
                await self._keep_time()
        except Exception:
            # An app would go on with a stale picture. Exit, so that the service is restarted.
            log.exception("the server failed")
            raise SystemExit(1) from None

    async def _keep_time(self) -> None:
        """What clients send is shown at the next tick, so a flood costs no more frames."""
        due = anyio.current_time()
        while True:
            if self.server.rotation.current is None:
                await self._changed.wait()
            # Ticks that were missed are not made up for.
            due += TICK_SECONDS
            if due < anyio.current_time():
                due = anyio.current_time() + TICK_SECONDS
            await anyio.sleep_until(due)
            self._changed = anyio.Event()
            self.server.tick()
            self._show()

    def _show(self) -> None:
        """Bring the display and the clients up to date with the server."""
        self.server.settle()
        body, screen = self._menu.update(), self.server.rotation.current
        if body is None and screen is not None:
            body = self._view
            self._view.update(screen)
            # The clock may be at rest, if a key has just closed the menu.
            self._changed.set()
        body = body or self._waiting
        if self._home.body is not body:
            self._home.body = body
        self._light(self.server.is_lit)
        self._network.flush()

    def _light(self, lit: bool) -> None:
        display = self.app.display
        if lit and self._level is not None:
            display.backlight, self._level = self._level, None
        elif not lit and self._level is None and display.has_backlight:
            display.backlight, self._level = 0, display.backlight

    def _take_key(self, event: KeyEvent) -> bool:
        server, names = self.server, _names_of(event)
        if server.menus.current is not None:
            if not self._menu.on_key(event):
                server.send_key(*names)
        elif event.key is Key.BACK:
            server.menus.go(server.menus.main)
        elif not server.send_key(*names):
            self._change_screen(event)
        self._show()
        return True

    def _pass_on(self, key: Key) -> None:
        self.server.send_key(*_names_of(KeyEvent(key)))
        self._network.flush()

    def _change_screen(self, event: KeyEvent) -> None:
        """Act on a key that no client has taken."""
        rotation = self.server.rotation
        if direction := event.move or _NEXT_SCREEN.get(event.key):
            rotation.step(direction)
        elif event.key is Key.OK and rotation.current is not None:
            rotation.held = not rotation.held
            self.app.toast("Screen held" if rotation.held else "Screens take turns", seconds=1)

    def _close_menu(self) -> None:
        self.server.menus.go(None)
        self._show()
