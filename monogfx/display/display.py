"""The display as programs see it."""

from __future__ import annotations

import contextlib
import math
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager
from typing import Any, Self

import anyio

from monogfx.bitmap import Bitmap
from monogfx.display.compositor import logical_size
from monogfx.display.driver import Driver
from monogfx.display.link import Lamp, Link, log
from monogfx.display.scene import Scene
from monogfx.display.scheduler import Scheduler
from monogfx.display.settings import (
    Settings,
    checked_contrast,
    checked_flag,
    checked_number,
    checked_rotation,
)
from monogfx.errors import ArgumentError, MonogfxError
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.hal.bus import Backlight, Transport
from monogfx.hal.panel import Panel
from monogfx.tasks import background


class Display(anyio.AsyncContextManagerMixin):
    """A panel on a transport. `async with` opens it, keeps it right and shuts it down.

    `reinit_every` is the period of self-repair in seconds, or 0 for none. `max_fps` caps the
    frame rate unless it is None. `on_exit` is "off" to power down, or "keep" to leave the picture.

    Any thread may assign the settings and call `invalidate`. They take effect with the next
    frame, which follows by itself.
    """

    def __init__(
        self,
        transport: Transport,
        panel: Panel,
        *,
        rotation: int = 0,
        mirror: bool = False,
        invert: bool = False,
        contrast: int | None = None,
        backlight: Backlight | None = None,
        reinit_every: float = 5.0,
        max_fps: float | None = 30.0,
        on_exit: str = "off",
    ) -> None:
        if not isinstance(panel, Panel):
            raise ArgumentError(f"a Display takes a Panel, not {panel!r:.40}; see load_panel()")
        _check_methods(transport, "transport", "traits", "open", "write", "close")
        if backlight is not None:
            _check_methods(backlight, "backlight", "open", "set_level", "close")
        if on_exit not in ("off", "keep"):
            raise ArgumentError(f"on_exit is 'off' or 'keep', not {on_exit!r:.40}")
        settings = Settings(
            contrast=checked_contrast(panel.contrast if contrast is None else contrast, panel),
            rotation=checked_rotation(rotation),
            mirror=checked_flag("mirror", mirror),
            invert=checked_flag("invert", invert),
        )
        self._reinit_every = checked_number(reinit_every, "reinit_every is seconds, or 0 for never")
        self._frame_time = 1 / checked_number(
            math.inf if max_fps is None else max_fps, "max_fps is above 0, or None for no cap", 1e-9
        )
        self._transport, self._panel, self._backlight = transport, panel, backlight
        self._keep = on_exit == "keep"
        self._scene = Scene(panel, settings)
        self._size = logical_size(panel, settings.rotation)
        self._scheduler: Scheduler | None = None
        self._past_upsets = 0
        self._watchers: dict[object, Callable[[], object]] = {}
        self._assigning = threading.Lock()

    @contextlib.asynccontextmanager
    async def __asynccontextmanager__(self) -> AsyncIterator[Self]:
        self._scheduler = scheduler = Scheduler(
            self._scene,
            Driver(self._panel),
            Link(self._transport),
            None if self._backlight is None else Lamp(self._backlight),
            reinit_every=self._reinit_every,
            frame_time=self._frame_time,
            on_connection=self._notify,
        )
        try:
            await scheduler.open()
            if self._scene.stale:
                scheduler.request()
            async with background() as tasks:
                tasks.start_soon(scheduler.run, name="monogfx scheduler")
                yield self
        finally:
            try:
                await scheduler.close(keep=self._keep)
            finally:
                self._scheduler = None
                self._past_upsets += scheduler.upsets

    def frame(self) -> AbstractAsyncContextManager[Canvas, None]:
        """A clear canvas, shown as by `show` when the block ends without an exception."""
        return _Frame(self)

    async def show(self, bitmap: Bitmap) -> None:
        """Show a picture of the display's size, and `flush`."""
        if not isinstance(bitmap, Bitmap):
            raise ArgumentError(
                f"show takes a Bitmap, not {bitmap!r:.60}; draw other pictures with canvas.image()"
            )
        if (bitmap.width, bitmap.height) != self._size:
            raise ArgumentError(
                f"{bitmap!r} does not fit a display of {self.width} x {self.height}; "
                "place it in a frame() with canvas.blit()"
            )
        await self._submit(bitmap).flush(True)

    async def flush(self) -> None:
        """Return once all that is pending is on the wire, or at once while disconnected."""
        await (self._scheduler or _not_open()).flush()

    def attach(self, paint: Callable[[Canvas], object] | None) -> None:
        """Have `paint(canvas)` called now, and before the frame after each `invalidate`.

        The canvas keeps its pixels between calls. It is a new, clear one at the first call and
        after a change of size or polarity. None detaches the painter and leaves its picture.
        """
        self._scene.attach(paint)
        if paint is not None:
            self.invalidate()

    def invalidate(self) -> None:
        """Ask for the attached painter to be called. Many requests make one frame."""
        self._scene.stale = True
        if (scheduler := self._scheduler) is not None:
            scheduler.request()

    def watch(self, callback: Callable[[], object]) -> Callable[[], None]:
        """Call back on the event loop after `connected` or a setting changes.

        Returns a function that ends it.
        """
        key = object()
        self._watchers[key] = callback

        def unsubscribe() -> None:
            self._watchers.pop(key, None)

        return unsubscribe

    @property
    def panel(self) -> Panel:
        """The glass and its controller."""
        return self._panel

    @property
    def size(self) -> Size:
        """The width and height of a picture, as rotated."""
        return self._size

    @property
    def width(self) -> int:
        """The width of a picture, as rotated."""
        return self._size.width

    @property
    def height(self) -> int:
        """The height of a picture, as rotated."""
        return self._size.height

    @property
    def negative(self) -> bool:
        """Whether a set pixel looks bright."""
        return self._panel.negative != self.invert

    @property
    def connected(self) -> bool:
        """Whether the display is open and its last transfer succeeded."""
        return (scheduler := self._scheduler) is not None and scheduler.connected

    @property
    def upsets(self) -> int:
        """How many rounds of self-repair found a fault. Only a parallel bus can tell."""
        return self._past_upsets + (scheduler.upsets if (scheduler := self._scheduler) else 0)

    @property
    def has_backlight(self) -> bool:
        """Whether `backlight` controls a light."""
        return self._backlight is not None

    @property
    def rotation(self) -> int:
        """Degrees clockwise. A picture of the old size stays at the top left, cut to fit."""
        return self._scene.settings.rotation

    @rotation.setter
    def rotation(self, degrees: int) -> None:
        self._assign(rotation=checked_rotation(degrees))

    @property
    def mirror(self) -> bool:
        """Whether the picture's left and right are swapped, for glass seen in a mirror."""
        return self._scene.settings.mirror

    @mirror.setter
    def mirror(self, on: bool) -> None:
        self._assign(mirror=checked_flag("mirror", on))

    @property
    def invert(self) -> bool:
        """Whether clear pixels are driven, and set ones not."""
        return self._scene.settings.invert

    @invert.setter
    def invert(self, on: bool) -> None:
        self._assign(invert=checked_flag("invert", on))

    @property
    def contrast(self) -> int:
        """The controller's electronic volume, from 0 to 63."""
        return self._scene.settings.contrast

    @contrast.setter
    def contrast(self, level: int) -> None:
        self._assign(contrast=checked_contrast(level, self._panel))

    @property
    def asleep(self) -> bool:
        """Power save, with the backlight out. What is drawn meanwhile shows on waking."""
        return self._scene.settings.asleep

    @asleep.setter
    def asleep(self, on: bool) -> None:
        self._assign(asleep=checked_flag("asleep", on))

    @property
    def all_on(self) -> bool:
        """Whether every pixel is driven whatever the picture, as a test of the glass."""
        return self._scene.settings.all_on

    @all_on.setter
    def all_on(self, on: bool) -> None:
        self._assign(all_on=checked_flag("all_on", on))

    @property
    def backlight(self) -> float:
        """The brightness while awake, from 0 to 1."""
        return self._scene.settings.backlight

    @backlight.setter
    def backlight(self, level: float) -> None:
        self._assign(backlight=checked_number(level, "backlight is a level from 0 to 1", 0, 1))

    def _submit(self, bitmap: Bitmap) -> Scheduler:
        scheduler = self._scheduler or _not_open()
        self._scene.picture, self._scene.painted = bitmap, None
        return scheduler

    async def _show_canvas(self, canvas: Canvas) -> None:
        await self._submit(canvas.to_bitmap()).flush(True)

    def _new_canvas(self) -> Canvas:
        return self._scene.new_canvas(self._scene.settings)

    def _assign(self, **change: Any) -> None:
        with self._assigning:
            settings = self._scene.settings._replace(**change)
            if settings == self._scene.settings:
                return
            self._scene.settings = settings
            self._size = logical_size(self._panel, settings.rotation)
        scheduler = self._scheduler
        if scheduler is not None:
            scheduler.request()
        if scheduler is None or scheduler.loop.is_current():
            self._notify()
        else:
            scheduler.loop.call_soon(self._notify)

    def _notify(self) -> None:
        for callback in list(self._watchers.values()):
            try:
                callback()
            except Exception:
                log.exception("a watcher of the display raised an exception")


class _Frame:
    """Written out, since a generator's context manager would cost as much as the frame."""

    __slots__ = ("_canvas", "_display")

    def __init__(self, display: Display) -> None:
        self._display = display

    async def __aenter__(self) -> Canvas:
        if self._display._scheduler is None:
            _not_open()
        self._canvas = self._display._new_canvas()
        return self._canvas

    async def __aexit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None:
            await self._display._show_canvas(self._canvas)


def _not_open() -> Scheduler:
    raise MonogfxError("the display is not open; use it inside its `with` block")


def _check_methods(thing: object, role: str, *names: str) -> None:
    for name in names:
        if not hasattr(thing, name):
            raise ArgumentError(f"{thing!r:.40} is no {role}; one needs {', '.join(names)}")
