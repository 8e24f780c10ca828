"""Opens a display together with its inputs and viewers, and closes them all in order."""

from __future__ import annotations

import contextlib
import functools
import sys
from collections.abc import AsyncIterator, Callable
from typing import TYPE_CHECKING, Unpack

import anyio

from monogfx.bitmap import Bitmap
from monogfx.config.options import Choice, Device, DisplayOptions, choose
from monogfx.display import Display
from monogfx.extras import require
from monogfx.session.keys import KeyRouter
from monogfx.session.signals import Stop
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
    """A display and all that surrounds it.

    `emulator` is the device itself, or a copy that follows real hardware for a viewer's sake.
    `one_frame` says that nobody can watch or press a key, so an app has no reason to go on;
    with `advise`, the user is then told how to get more. `needs_process` says that the picture
    is gone once the process ends. An app sets `draw_copy`, which draws its screen from scratch,
    so that `text` can read it.
    """

    def __init__(self, choice: Choice, options: DisplayOptions) -> None:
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
        self._closing = anyio.CancelScope(shield=True)
        self.keys = KeyRouter(choice.inputs, self.display, turn_keys=choice.turn_keys)
        self.keys_to = self.keys.sent_to

    def close_within(self, seconds: float = 1.0) -> None:
        """Close everything after this long, even if the block has not ended by then."""
        self._closing.deadline = anyio.current_time() + seconds

    def picture(self) -> Bitmap:
        """The emulated glass, turned so that it reads upright."""
        return self._watched.picture()

    def text(self) -> str:
        """The strings on an app's screen, from the top down. Those side by side share a line."""
        if self.draw_copy is None or self.keys.on_quit is None or self.display.asleep:
            return ""
        lines: dict[int, list[str]] = {}
        for _, y, text in sorted(self.drawn_anew()._texts or ()):
            lines.setdefault(y, []).append(text)
        return "\n".join(" ".join(lines[y]) for y in sorted(lines))

    def drawn_anew(self) -> Canvas:
        """An app's screen from scratch, on a canvas that has noted the strings."""
        assert self.draw_copy is not None
        canvas = self.display._new_canvas()
        canvas._texts = []
        self.draw_copy(canvas)
        return canvas

    @functools.cached_property
    def _watched(self) -> Watched:
        from monogfx.viewers.watched import Watched

        assert self.emulator is not None
        return Watched(self.display, self.emulator, is_copy=self._choice.emulator is None)

    def _quit(self) -> None:
        self.user_quit = True
        if self.keys.on_quit:
            self.keys.on_quit()
        else:
            self._body.cancel()

    @contextlib.asynccontextmanager
    async def running(self, stop: Stop | None) -> AsyncIterator[Session]:
        """Open everything. A signal that `stop` takes cancels the block."""
        # Whatever can be refused comes before the hardware is touched.
        recorder = self._recorder()
        page = self._page(self._choice.address) if self._choice.address else None
        async with contextlib.AsyncExitStack() as stack:
            if stop is not None:
                signals = await stack.enter_async_context(background())
                await signals.start(stop.watch, self._body.cancel)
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
            await stack.enter_async_context(self.keys.reading())
            with self._body:
                yield self

    def _terminal(self) -> contextlib.AbstractAsyncContextManager[None]:
        from monogfx.viewers.terminal import TerminalViewer

        viewer = TerminalViewer(self.display.panel, self.picture, self.keys.press, self._quit)
        self._watched.observe(lambda operations: viewer.refresh())
        return viewer.running()

    def _page(self, address: Address) -> WebViewer:
        require("websockets.server", extra="web", purpose="the browser viewer")
        from monogfx.viewers.web.viewer import WebViewer

        device = str(self._choice.spec or type(self._choice.transport).__name__)
        return WebViewer(
            address, self._watched, device=device, text=self.text, on_key=self.keys.press
        )

    def _recorder(self) -> Recorder | None:
        if self._record is None:
            return None
        from monogfx.viewers.recorder import Recorder

        recorder = Recorder(self._record, self._watched)
        recorder.check_path()
        return recorder

    async def _leave_last_picture(self) -> None:
        keeps = self._choice.settings.get("on_exit") == "keep"
        prints = self._choice.kind == "terminal" and (keeps or not self._live)
        if self._screenshot is None and not prints:
            return
        with anyio.CancelScope(shield=True):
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
    "This is one frame, because there is no terminal. For more, run it in a terminal, "
    'or use --keys "down ok", --screenshot FILE.png or --device web.'
)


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
