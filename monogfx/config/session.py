"""Opens a display together with its inputs and viewers, and closes them all in order."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import AsyncIterator, Callable, Iterator
from typing import TYPE_CHECKING, Unpack

import anyio
import anyio.to_thread

from monogfx.bitmap import Bitmap
from monogfx.config.options import Choice, Device, DisplayOptions, choose
from monogfx.config.signals import Stop
from monogfx.config.taps import tap
from monogfx.display import Display
from monogfx.hal.bus import Input
from monogfx.keys import KeyEvent
from monogfx.tasks import background
from monogfx.viewers.console import is_interactive

if TYPE_CHECKING:
    from monogfx.hal.emulator import Emulator


class Session:
    """A display and all that surrounds it.

    `emulator` is the device itself, or a copy that follows real hardware for a viewer's sake.
    `one_frame` says that nobody can watch or press a key, so an app has no reason to go on;
    with `advise`, the user is then told how to get more. `needs_process` says that the picture
    is gone once the process ends.
    """

    def __init__(self, choice: Choice, options: DisplayOptions) -> None:
        self._choice = choice
        self._screenshot = options.get("screenshot")
        if self._screenshot is not None:
            from monogfx.viewers.picture import check_screenshot_path

            check_screenshot_path(self._screenshot)
        transport, self.emulator = tap(
            choice, trace=options.get("trace"), watched=self._screenshot is not None
        )
        self.display = Display(
            transport, choice.panel, backlight=choice.backlight, **choice.settings
        )
        self._live = choice.kind == "terminal" and is_interactive()
        self.one_frame = choice.kind == "terminal" and not self._live and not choice.inputs
        self.on_error: Callable[[Exception], None] = lambda error: None
        self.needs_process = choice.kind == "web"
        self.advise = True
        self.user_quit = False
        self._body = anyio.CancelScope()
        self._listener: tuple[Callable[[KeyEvent], None], Callable[[], None]] | None = None

    @contextlib.contextmanager
    def keys_to(
        self, on_key: Callable[[KeyEvent], None], *, on_quit: Callable[[], None]
    ) -> Iterator[None]:
        """Hand the keys of all inputs and viewers to an app, for the length of the block."""
        self._listener = on_key, on_quit
        try:
            yield
        finally:
            self._listener = None

    def picture(self) -> Bitmap:
        """The emulated glass, turned so that it reads upright."""
        from monogfx.viewers.picture import upright

        return upright(self._watched.glass(), self.display.rotation)

    @property
    def _watched(self) -> Emulator:
        assert self.emulator is not None
        return self.emulator

    def _press(self, event: KeyEvent) -> None:
        if self._listener:
            self._listener[0](event)

    def _quit(self) -> None:
        self.user_quit = True
        if self._listener:
            self._listener[1]()
        else:
            self._body.cancel()

    @contextlib.asynccontextmanager
    async def running(self, stop: Stop | None) -> AsyncIterator[Session]:
        """Open everything. A signal that `stop` takes cancels the block."""
        async with contextlib.AsyncExitStack() as stack:
            if stop is not None:
                signals = await stack.enter_async_context(background())
                await signals.start(stop.watch, self._body.cancel)
            for source in self._choice.inputs:
                await stack.enter_async_context(_opened(source))
            await stack.enter_async_context(self.display)
            stack.push_async_callback(self._leave_last_picture)
            if self._live:
                await stack.enter_async_context(self._terminal())
            readers = await stack.enter_async_context(background())
            for source in self._choice.inputs:
                readers.start_soon(source.run, self._press)
            with self._body:
                yield self

    def _terminal(self) -> contextlib.AbstractAsyncContextManager[None]:
        from monogfx.viewers.terminal import TerminalViewer

        viewer = TerminalViewer(self.display.panel, self.picture, self._press, self._quit)
        self._watched.observers.append(lambda operations: viewer.refresh())
        return viewer.running()

    async def _leave_last_picture(self) -> None:
        keeps = self._choice.settings.get("on_exit") == "keep"
        prints = self._choice.kind == "terminal" and (keeps or not self._live)
        if self._screenshot is None and not prints:
            return
        with anyio.CancelScope(shield=True):
            await self.display.flush()
        if self._screenshot is not None:
            from monogfx.viewers.picture import save_screenshot

            save_screenshot(self._screenshot, self.picture(), self.display.panel)
        if prints:
            from monogfx.viewers.terminal import print_frame

            print_frame(self.picture())
            if self.advise and not keeps:
                print(_NO_TERMINAL, file=sys.stderr)


_NO_TERMINAL = (
    "This is one frame, because there is no terminal. For more, run it in a terminal, "
    'or use --keys "down ok", --screenshot FILE.png or --device web.'
)


@contextlib.asynccontextmanager
async def _opened(source: Input) -> AsyncIterator[None]:
    await anyio.to_thread.run_sync(source.open)
    try:
        yield
    finally:
        with anyio.CancelScope(shield=True):
            await anyio.to_thread.run_sync(source.close)


@contextlib.asynccontextmanager
async def open_display(
    device: Device | None = None, **options: Unpack[DisplayOptions]
) -> AsyncIterator[Display]:
    """Open a display for drawing, and shut it down when the block ends, however it ends.

    `device` is a spec such as `"spidev:0.0?a0=24&reset=25"`, or a transport. What is not given
    comes from `MONOGFX_DEVICE` and `MONOGFX_PANEL`, then from monogfx.toml; the last resort is
    the emulator in the terminal. SIGTERM, and `q` in the terminal, raise `SystemExit`.
    """
    stop = Stop()
    session = Session(choose(device, options)._replace(inputs=()), options)
    async with session.running(stop):
        yield session.display
    stop.exit_if_signalled()
    if session.user_quit:
        raise SystemExit(0)
