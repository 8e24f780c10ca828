"""Opens a display together with its inputs and viewers, and closes them all in order."""

from __future__ import annotations

import contextlib
import functools
import sys
from collections.abc import AsyncIterator, Callable
from typing import TYPE_CHECKING, Unpack

import anyio

from monogfx.bitmap import Bitmap
from monogfx.config.options import Device, DisplayChoice, DisplayOptions, choose
from monogfx.display import Display
from monogfx.display.display import state_of
from monogfx.display.link import log
from monogfx.display.worker import PATIENCE
from monogfx.extras import require
from monogfx.graphics.view import raster_of
from monogfx.session.ending import GRACE, Ending
from monogfx.session.keys import KeyRouter
from monogfx.session.screen_text import strings_shown
from monogfx.session.signals import Stop
from monogfx.session.systemd import report_stopping, report_to_systemd
from monogfx.session.taps import tap
from monogfx.tasks import background
from monogfx.viewers.console import is_interactive

if TYPE_CHECKING:
    from monogfx.graphics import Canvas
    from monogfx.viewers.recorder import Recorder
    from monogfx.viewers.watched import Watched
    from monogfx.viewers.web.address import Address
    from monogfx.viewers.web.viewer import WebViewer


class Session:
    """A display with its inputs and viewers. `running` opens them all.

    `emulator` is the device itself, or a copy of real hardware that is kept for a viewer.
    `one_frame` is true if nobody can watch or press a key, so that an app has no reason to go
    on. With `advise`, the user is then told how to get more. `needs_process` is true if the
    picture is gone once the process ends. An app sets `draw_copy`, which draws its screen from
    scratch, so that `text` can read it.
    """

    def __init__(self, choice: DisplayChoice, options: DisplayOptions) -> None:
        self._choice = choice
        self._screenshot = options.get("screenshot")
        if self._screenshot is not None:
            from monogfx.viewers.picture import check_screenshot_path

            check_screenshot_path(self._screenshot)
        self._record = options.get("record")
        watched = any(use is not None for use in (self._screenshot, self._record, choice.address))
        transport, self.emulator = tap(choice, trace=options.get("trace"), watched=watched)
        self.display = Display(
            transport, choice.panel, backlight=choice.backlight, **choice.settings
        )
        self._live = choice.kind == "terminal" and is_interactive()
        self.needs_process = choice.address is not None
        self.one_frame = choice.kind == "terminal" and not (
            self._live or self.needs_process or choice.inputs
        )
        self.on_error: Callable[[Exception], None] = lambda error: None
        self.draw_copy: Callable[[Canvas], None] | None = None
        self.advise = not self.needs_process
        self.user_quit = False
        self._body = anyio.CancelScope()
        self._ending = Ending()
        self._block_ended = False
        self.keys = KeyRouter(choice.inputs, self.display, turn_keys=choice.turn_keys)
        self.keys_to = self.keys.sent_to

    def close_within(self, seconds: float = GRACE) -> None:
        """Close everything after this long, even if a thread still holds up the block."""
        self._ending.within(seconds)

    def picture(self) -> Bitmap:
        """The emulated glass, turned so that it reads upright."""
        return self._watched.picture()

    def text(self) -> str:
        """The strings that the glass shows of an app's screen. See `strings_shown`.

        There are none if the glass is asleep, or shows anything but the last frame. Of real
        glass we cannot know that, so there it is enough that the display is connected.
        """
        state = state_of(self.display)
        scheduler, emulated = state.scheduler, self._choice.emulator is not None
        if scheduler is None or self.draw_copy is None or self.keys.on_quit is None:
            return ""
        if self._choice.address is None:
            # A test may assign a value and read it back with no `await` between.
            scheduler.advance()
        drawn, expected = state.content.last_frame()
        intact = self.picture() == expected if emulated else scheduler.connected
        if self.display.asleep or self.display.all_on or not intact:
            return ""
        return strings_shown(self.drawn_anew(), drawn)

    def drawn_anew(self) -> Canvas:
        """An app's screen from scratch, on a canvas that has noted the strings."""
        assert self.draw_copy is not None
        canvas = state_of(self.display).content.new_canvas()
        raster_of(canvas).texts = []
        self.draw_copy(canvas)
        return canvas

    @functools.cached_property
    def _watched(self) -> Watched:
        from monogfx.viewers.watched import Watched

        assert self.emulator is not None
        return Watched(self.display, self.emulator, is_copy=self._choice.emulator is None)

    def _quit(self) -> None:
        self.user_quit = True
        self._ending.begin()
        (self.keys.on_quit or self._body.cancel)()

    def _cancel_block(self) -> None:
        self._body.cancel()
        self._ending.begin()

    def _on_first_signal(self) -> None:
        report_stopping()
        self._cancel_block()

    def _on_second_signal(self) -> None:
        self._ending.at_the_latest(GRACE / 2)

    @contextlib.asynccontextmanager
    async def running(self, stop: Stop | None) -> AsyncIterator[Session]:
        """Open everything for the length of the block. A signal that `stop` takes cancels it.

        Another task holds it all open. That task is not cancelled with the block, so code that
        cleans up can still draw, and it can power down while the block is stuck in a thread.
        """
        is_open, state = anyio.Event(), state_of(self.display)

        def raise_later(error: Exception) -> None:
            raise error

        async def hold_open() -> None:
            try:
                await self._hold_open(is_open, is_service=stop is not None)
                if stop is not None and not self._block_ended:
                    stop.note_overdue()
            except Exception as error:
                if not self._block_ended:
                    raise
                # It takes the place of the block's own error, and does not form a group with it.
                stack.callback(raise_later, error)

        with contextlib.ExitStack() as stack:
            if stop is not None:
                stack.enter_context(stop.watching(self._on_first_signal, self._on_second_signal))
                self._ending.on_begin = lambda: stack.enter_context(stop.noting_interrupts())
            async with background() as tasks:
                tasks.start_soon(hold_open, name="monogfx session")
                tasks.start_soon(self._notice_cancellation)
                try:
                    await is_open.wait()
                    state.closing_early = True
                    async with self.keys.reading():
                        with self._body:
                            yield self
                finally:
                    self._block_ended, state.closing_early = True, False
                    self._ending.at_the_latest(0)
            if stop is not None:
                await stop.wait_for_executor()

    async def _notice_cancellation(self) -> None:
        try:
            await anyio.sleep_forever()
        finally:
            self._ending.begin()

    async def _hold_open(self, is_open: anyio.Event, *, is_service: bool) -> None:
        # Whatever can be refused comes before the hardware is touched.
        recorder = self._recorder()
        page = self._page(self._choice.address) if self._choice.address else None
        with anyio.CancelScope() as scope:
            async with contextlib.AsyncExitStack() as stack:
                if recorder:
                    await stack.enter_async_context(recorder.saving())
                if page:
                    await stack.enter_async_context(page.running())
                await stack.enter_async_context(self.keys.inputs_open())
                await stack.enter_async_context(self.display)
                if recorder:
                    await stack.enter_async_context(recorder.running())
                stack.push_async_callback(self._leave_last_picture)
                if self._live:
                    await stack.enter_async_context(self._terminal())
                if page:
                    print(f"Open {page.url}", flush=True)
                if is_service:
                    await stack.enter_async_context(report_to_systemd())
                scope.shield = True
                is_open.set()
                await self._wait_for_block()

    async def _wait_for_block(self) -> None:
        try:
            await self._ending.wait()
        except anyio.get_cancelled_exc_class():
            # The display or a viewer has failed. The block still ends first.
            self._cancel_block()
            with anyio.CancelScope(shield=True):
                await self._ending.wait()
            raise
        if not self._block_ended:
            log.warning("the program is slow to end, so the display is shut down without waiting")

    def _terminal(self) -> contextlib.AbstractAsyncContextManager[None]:
        from monogfx.viewers.terminal import TerminalViewer

        viewer = TerminalViewer(self.display.panel, self.picture, self.keys, self._quit)
        self._watched.observe(lambda operations: viewer.refresh())
        return viewer.running()

    def _page(self, address: Address) -> WebViewer:
        require("websockets.server", extra="web", purpose="the browser viewer")
        from monogfx.viewers.web.viewer import WebViewer

        device = str(self._choice.spec or type(self._choice.transport).__name__)
        return WebViewer(address, self._watched, device=device, text=self.text, keys=self.keys)

    def _recorder(self) -> Recorder | None:
        if self._record is None:
            return None
        from monogfx.viewers.recorder import Recorder

        recorder = Recorder(self._record, self._watched)
        recorder.check_path()
        return recorder

    async def _leave_last_picture(self) -> None:
        keeps = state_of(self.display).keep
        prints = self._choice.kind == "terminal" and (keeps or not self._live)
        if self._screenshot is None and not prints:
            return
        with anyio.move_on_after(PATIENCE, shield=True):
            await self.display.flush()
        if self._screenshot is not None:
            from monogfx.viewers.picture import save_screenshot

            light = self._watched.backlight
            save_screenshot(self._screenshot, self.picture(), self.display.panel, backlight=light)
        if prints:
            from monogfx.viewers.terminal import print_frame

            print_frame(self.picture())
            if self.advise and not keeps:
                print(_NO_TERMINAL, file=sys.stderr)


_NO_TERMINAL = (
    "This is one frame, because Windows has no terminal view. For more, "
    if sys.platform == "win32"
    else "This is one frame, because there is no terminal. For more, run it in a terminal, or "
) + 'use --keys "down ok", --screenshot FILE.png or --device web.'


@contextlib.asynccontextmanager
async def open_display(
    device: Device | None = None, **options: Unpack[DisplayOptions]
) -> AsyncIterator[Display]:
    """Open a display for drawing, and shut it down when the block ends, however it ends.

    `device` is a spec such as `"spidev:0.0?a0=24&reset=25"`, or a transport. What is not given
    comes from `MONOGFX_DEVICE` and `MONOGFX_PANEL`, then from monogfx.toml; the last resort is
    the emulator in the terminal. SIGTERM, and `q` in the terminal, raise `SystemExit`.

    Raises `ConfigError` or `ArgumentError` for a bad setting, and `DeviceError` if the hardware
    cannot be opened.
    """
    stop = Stop()
    session = Session(choose(device, options)._replace(inputs=()), options)
    async with session.running(stop):
        yield session.display
    stop.exit_if_signalled()
    if session.user_quit:
        raise SystemExit(0)
