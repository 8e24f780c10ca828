"""The display as programs see it."""

from __future__ import annotations

import contextlib
import math
from collections.abc import AsyncIterator, Callable
from typing import Self

import anyio

from monogfx.bitmap import Bitmap
from monogfx.display.content import Content
from monogfx.display.settings import (
    DisplaySettings,
    checked_contrast,
    checked_flag,
    checked_number,
    checked_rotation,
)
from monogfx.display.state import DisplayState
from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.hal.bus import Backlight, Transport
from monogfx.hal.panel import Panel


class Display(anyio.AsyncContextManagerMixin):
    """A `panel` on a `transport`. `async with` opens it, keeps it right and shuts it down.

    `rotation` (degrees clockwise), `mirror`, `invert` and `contrast` (in the chip's units, or
    None for the panel's own) are the first values of the properties with those names.
    `backlight` is the light to control, if any. `reinit_every` is the period of self-repair in
    seconds, or 0 for none. `max_fps` is the most frames a second, or None for no cap. `on_exit`
    is "off" to power down, or "keep" to leave the picture. `pixel_shift` moves the picture by a
    pixel each minute, against burn-in.

    A bad value raises `ArgumentError`, here and when it is assigned. Opening raises `DeviceError`
    if the hardware fails. Later failures raise nothing: see `connected`.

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
        pixel_shift: bool = False,
    ) -> None:
        if not isinstance(panel, Panel):
            raise ArgumentError(f"a Display takes a Panel, not {panel!r:.40}; see load_panel()")
        _check_methods(transport, "transport", "traits", "open", "write", "close")
        if backlight is not None:
            _check_methods(backlight, "backlight", "open", "set_level", "close")
        if on_exit not in ("off", "keep"):
            raise ArgumentError(f"on_exit is 'off' or 'keep', not {on_exit!r:.40}")
        settings = DisplaySettings(
            contrast=checked_contrast(panel.contrast if contrast is None else contrast, panel),
            rotation=checked_rotation(rotation),
            mirror=checked_flag("mirror", mirror),
            invert=checked_flag("invert", invert),
        )
        fps = math.inf if max_fps is None else max_fps
        self._content = Content(panel, settings)
        self._state = DisplayState(
            self._content,
            transport,
            backlight,
            reinit_every=checked_number(reinit_every, "reinit_every is seconds, or 0 for never"),
            frame_time=1 / checked_number(fps, "max_fps is above 0, or None for no cap", 1e-9),
            keep=on_exit == "keep",
            pixel_shift=checked_flag("pixel_shift", pixel_shift),
            contrast_chosen=contrast is not None,
        )

    @contextlib.asynccontextmanager
    async def __asynccontextmanager__(self) -> AsyncIterator[Self]:
        async with self._state.running():
            yield self

    @contextlib.asynccontextmanager
    async def frame(self) -> AsyncIterator[Canvas]:
        """A clear canvas, shown as by `show` when the block ends without an exception."""
        self._state.check_open()
        canvas = self._content.new_canvas()
        yield canvas
        await self._state.flush(canvas.to_bitmap())

    async def show(self, bitmap: Bitmap) -> None:
        """Show a picture of the display's size, and `flush`.

        Raises `ArgumentError` for another size, and `MonogfxError` if the display is not open.
        """
        if not isinstance(bitmap, Bitmap):
            raise ArgumentError(
                f"show takes a Bitmap, not {bitmap!r:.60}; draw other pictures with canvas.image()"
            )
        if bitmap.size != self.size:
            raise ArgumentError(
                f"{bitmap!r} does not fit a display of {self.width} x {self.height}; "
                "place it in a frame() with canvas.blit()"
            )
        await self._state.flush(bitmap)

    async def flush(self) -> None:
        """Return once all that is pending is on the wire, or at once while disconnected."""
        await self._state.flush()

    def attach(self, paint: Callable[[Canvas], object] | None) -> None:
        """Have `paint(canvas)` called now, and before the frame after each `invalidate`.

        The canvas keeps its pixels between calls. It is a new, clear one at the first call and
        after a change of size or polarity. None detaches the painter and leaves its picture.
        """
        self._content.attach(paint)
        if paint is not None:
            self.invalidate()

    def invalidate(self) -> None:
        """Ask for the attached painter to be called. Many requests make one frame."""
        self._content.stale = True
        if (scheduler := self._state.scheduler) is not None:
            scheduler.request()

    def watch(self, callback: Callable[[], object]) -> Callable[[], None]:
        """Call back on the event loop after `connected` or a setting changes.

        Returns a function that stops the calls.
        """
        key = object()
        self._state.watchers[key] = callback

        def unsubscribe() -> None:
            self._state.watchers.pop(key, None)

        return unsubscribe

    @property
    def panel(self) -> Panel:
        """The glass and its controller."""
        return self._content.panel

    @property
    def size(self) -> Size:
        """The width and height of a picture, as rotated."""
        return self._content.size

    @property
    def width(self) -> int:
        """The width of a picture, as rotated."""
        return self._content.size.width

    @property
    def height(self) -> int:
        """The height of a picture, as rotated."""
        return self._content.size.height

    @property
    def negative(self) -> bool:
        """Whether a set pixel looks bright."""
        return self._content.panel.negative != self.invert

    @property
    def connected(self) -> bool:
        """Whether the display is open and its last transfer succeeded."""
        return (scheduler := self._state.scheduler) is not None and scheduler.connected

    @property
    def upsets(self) -> int:
        """How many rounds of self-repair found a fault. Only a parallel bus can tell."""
        scheduler = self._state.scheduler
        return self._state.past_upsets + (scheduler.upsets if scheduler else 0)

    @property
    def has_backlight(self) -> bool:
        """Whether `backlight` controls a light."""
        return self._state.backlight is not None

    @property
    def rotation(self) -> int:
        """Degrees clockwise. A picture of the old size stays at the top left, cut to fit."""
        return self._content.settings.rotation

    @rotation.setter
    def rotation(self, degrees: int) -> None:
        self._state.assign(rotation=checked_rotation(degrees))

    @property
    def mirror(self) -> bool:
        """Whether the picture's left and right are swapped, for glass seen in a mirror."""
        return self._content.settings.mirror

    @mirror.setter
    def mirror(self, on: bool) -> None:
        self._state.assign(mirror=checked_flag("mirror", on))

    @property
    def invert(self) -> bool:
        """Whether clear pixels are driven, and set ones not."""
        return self._content.settings.invert

    @invert.setter
    def invert(self, on: bool) -> None:
        self._state.assign(invert=checked_flag("invert", on))

    @property
    def contrast(self) -> int:
        """The contrast, or an OLED's brightness, in the chip's units up to `panel.max_contrast`."""
        return self._content.settings.contrast

    @contrast.setter
    def contrast(self, level: int) -> None:
        self._state.assign(contrast=checked_contrast(level, self._content.panel))

    @property
    def asleep(self) -> bool:
        """Power save, with the backlight out. What is drawn meanwhile shows on waking."""
        return self._content.settings.asleep

    @asleep.setter
    def asleep(self, on: bool) -> None:
        self._state.assign(asleep=checked_flag("asleep", on))

    @property
    def all_on(self) -> bool:
        """Whether every pixel is driven whatever the picture, as a test of the glass."""
        return self._content.settings.all_on

    @all_on.setter
    def all_on(self, on: bool) -> None:
        self._state.assign(all_on=checked_flag("all_on", on))

    @property
    def backlight(self) -> float:
        """The brightness while awake, from 0 to 1."""
        return self._content.settings.backlight

    @backlight.setter
    def backlight(self, level: float) -> None:
        self._state.assign(
            backlight=checked_number(level, "backlight is a level from 0 to 1", 0, 1)
        )


def state_of(display: Display) -> DisplayState:
    """The workings of a display, for the package's own modules."""
    return display._state


def _check_methods(thing: object, role: str, *names: str) -> None:
    for name in names:
        if not hasattr(thing, name):
            raise ArgumentError(f"{thing!r:.40} is not a {role}; one needs {', '.join(names)}")
