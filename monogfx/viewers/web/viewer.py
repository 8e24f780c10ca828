"""Keeps each browser up to date, and acts on what it asks for."""

import contextlib
import json
from collections.abc import AsyncIterator, Callable, Sequence
from typing import Any

import anyio
from websockets.frames import CloseCode

from monogfx.hal.bus import Operation
from monogfx.hal.inputs.sink import ViewerKeys
from monogfx.tasks import background
from monogfx.viewers.watched import Watched
from monogfx.viewers.web.address import Address
from monogfx.viewers.web.buttons import BrowserButtons
from monogfx.viewers.web.connection import GONE, BrowserConnection, BrowserError, log
from monogfx.viewers.web.messages import Noise, parse_message
from monogfx.viewers.web.server import PageServer
from monogfx.viewers.web.state import greeting, snapshot
from monogfx.viewers.web.traffic import Traffic

HEARTBEAT = 5.0
_FRAME_TIME = 1 / 60
_LONGEST_TEXT = 4000
_NOISY_BYTES = 200


class WebViewer:
    """A browser is sent the newest state whenever it has taken the last, so none has a queue.

    `device` names what is driven, and `text` gives the strings on screen.
    """

    def __init__(
        self,
        address: Address,
        watched: Watched,
        *,
        device: str,
        text: Callable[[], str],
        keys: ViewerKeys,
    ) -> None:
        display = watched.display
        self._watched = watched
        self._text = text
        self._keys = keys
        self._keys.any_key = True
        self._greeting = json.dumps(greeting(watched, device))
        # On real glass, the contrast that its owner chose is a better guess than the preset's.
        self._right_voltage = display.panel.voltage(display.contrast if watched.is_copy else None)
        self._server = PageServer(address, self._converse)
        self._traffic = Traffic(display.panel)
        self._changed = anyio.Event()
        self._state: dict[str, Any] | None = None

    @property
    def url(self) -> str:
        """The page's address with its token, once `running`."""
        return self._server.url

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Serve the page for the length of the block."""
        async with contextlib.AsyncExitStack() as stack:
            await stack.enter_async_context(self._server.running())
            stack.callback(self._watched.observe(self._note_write))
            stack.callback(self._watched.display.watch(self._refresh))
            yield

    def _note_write(self, operations: Sequence[Operation]) -> None:
        self._traffic.note(operations)
        self._refresh()

    def _refresh(self) -> None:
        if self._state is not None:
            self._state = None
            self._changed.set()

    def _current_state(self) -> dict[str, Any]:
        if self._state is None:
            self._changed = anyio.Event()
            self._state = snapshot(self._watched, right_voltage=self._right_voltage)
            self._state["text"] = self._text()[:_LONGEST_TEXT]
        return self._state

    async def _converse(self, connection: BrowserConnection) -> None:
        async def push() -> None:
            with contextlib.suppress(*GONE):
                await self._push(connection)
            tasks.cancel_scope.cancel()

        try:
            with self._keys.viewer_sink() as sink:
                buttons = BrowserButtons(sink)
                async with background() as tasks:
                    tasks.start_soon(push)
                    tasks.start_soon(buttons.release_on_silence)
                    await connection.receive(lambda content: self._obey(content, buttons))
        except BrowserError as refusal:
            log.info("a browser was turned away: %s", refusal)
            await connection.close(refusal.code, str(refusal))
        else:
            await connection.close(CloseCode.GOING_AWAY, "")

    async def _push(self, connection: BrowserConnection) -> None:
        await connection.send(self._greeting)
        sent: dict[str, Any] = {}
        last_frame = 0
        ping_at = anyio.current_time() + HEARTBEAT
        while True:
            state = self._current_state()
            changed = self._changed
            news = {k: v for k, v in state.items() if k not in sent or sent[k] != v}
            if frames := self._traffic.since(last_frame):
                news["frames"] = frames
            sent, last_frame = state, self._traffic.count
            if ping := anyio.current_time() >= ping_at:
                ping_at = anyio.current_time() + HEARTBEAT
            if news or ping:
                message = json.dumps({"type": "state", **news}, separators=(",", ":"))
                await connection.send(message, ping=ping)
                await anyio.sleep(_FRAME_TIME)
            with anyio.CancelScope(deadline=ping_at):
                await changed.wait()

    def _obey(self, content: bytes, buttons: BrowserButtons) -> None:
        try:
            message = parse_message(content)
        except ValueError:
            raise BrowserError("not a message of the protocol", CloseCode.INVALID_DATA) from None
        if not isinstance(message, Noise):
            return buttons.take(message)
        if self._watched.is_copy:
            # Real glass is not to be upset, and to upset only the copy would make the page lie.
            raise BrowserError("noise is for the emulator only")
        faults = self._watched.emulator.faults
        match message:
            case Noise.RAM:
                faults.scramble_ram(_NOISY_BYTES)
            case Noise.REGISTERS:
                # One at random would most often be an address, which shows nothing.
                faults.flip_register()
                faults.flip_register("start_line")
            case Noise.RESET:
                faults.stray_reset()
        return None
