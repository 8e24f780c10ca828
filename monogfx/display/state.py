"""The workings of a `Display`, which the package's other modules may use too."""

import asyncio
import contextlib
import threading
from collections.abc import AsyncIterator, Callable
from typing import Any

import anyio
import anyio.lowlevel

from monogfx.bitmap import Bitmap
from monogfx.display.content import Content
from monogfx.display.driver import PanelDriver
from monogfx.display.link import Connection, DisplayDriver, Light, log
from monogfx.display.picture_panel import PicturePanel
from monogfx.display.scheduler import Scheduler
from monogfx.errors import MonogfxError
from monogfx.hal.bus import Backlight, Transport
from monogfx.tasks import background


class DisplayState:
    """Holds checked options and what is shown. It has a `scheduler` while it is open."""

    def __init__(
        self,
        content: Content,
        transport: Transport,
        backlight: Backlight | None,
        *,
        reinit_every: float,
        frame_time: float,
        keep: bool,
        pixel_shift: bool,
        contrast_chosen: bool,
    ) -> None:
        self.content, self.transport, self.backlight = content, transport, backlight
        self.reinit_every = reinit_every
        # Whether the picture stays at the end. It is read only then.
        self.keep = keep
        # While this is set, a closed display drops frames, as a lost one does.
        self.closing_early = False
        self.scheduler: Scheduler | None = None
        self.past_upsets = 0
        self.watchers: dict[object, Callable[[], object]] = {}
        self._frame_time = frame_time
        self._pixel_shift = pixel_shift
        self._contrast_chosen = contrast_chosen
        self._assigning = threading.Lock()

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Open the hardware, serve it for the length of the block, and shut it down."""
        self.scheduler = scheduler = Scheduler(
            self.content,
            self._new_driver(),
            Connection(self.transport),
            None if self.backlight is None else Light(self.backlight),
            reinit_every=self.reinit_every,
            frame_time=self._frame_time,
            on_connection=self._notify,
        )
        try:
            await scheduler.open()
            if self.content.stale:
                scheduler.request()
            async with background() as tasks:
                tasks.start_soon(scheduler.run, name="monogfx scheduler")
                if self._pixel_shift:
                    from monogfx.display.shift import keep_shifting

                    tasks.start_soon(keep_shifting, self.content, scheduler.request)
                yield
        finally:
            try:
                await scheduler.close(keep=self.keep)
            finally:
                self.scheduler = None
                self.past_upsets += scheduler.upsets

    def check_open(self) -> None:
        """Raise `MonogfxError` unless the program is inside the display's block."""
        if self.scheduler is None and not self.closing_early:
            raise MonogfxError("the display is not open; use it inside its `with` block")

    async def flush(self, picture: Bitmap | None = None) -> None:
        """Send all that is pending, after taking `picture` if there is one."""
        if (scheduler := self.scheduler) is None:
            self.check_open()
            return await anyio.lowlevel.checkpoint()
        if picture is not None:
            self.content.show(picture)
        return await scheduler.flush(picture is not None)

    def assign(self, **change: Any) -> None:
        """Change settings, from any thread. The values have been checked."""
        with self._assigning:
            settings = self.content.settings._replace(**change)
            if settings == self.content.settings:
                return
            self.content.settings = settings
        if (scheduler := self.scheduler) is None:
            self._notify()
        else:
            scheduler.request()
            scheduler.loop.call(self._notify)

    def _new_driver(self) -> DisplayDriver:
        panel = self.content.panel
        if not isinstance(panel, PicturePanel):
            return PanelDriver(panel)
        from monogfx.display.pictures import PictureDriver

        return PictureDriver(panel, contrast_chosen=self._contrast_chosen)

    def _notify(self) -> None:
        for callback in list(self.watchers.values()):
            try:
                callback()
            except (Exception, asyncio.CancelledError):
                log.exception("a watcher of the display raised an exception")
