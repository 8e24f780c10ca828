"""What a display should show now: its settings, and a picture or a function that paints one."""

import asyncio
from collections.abc import Callable

from monogfx.bitmap import Bitmap, words_of
from monogfx.display.compositor import logical_size
from monogfx.display.link import log
from monogfx.display.settings import DisplaySettings
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.graphics.view import raster_of
from monogfx.graphics.words import Words
from monogfx.hal.panel import Panel


class Content:
    """Any thread may assign `settings` and `stale`. The rest belongs to the event loop."""

    def __init__(self, panel: Panel, settings: DisplaySettings) -> None:
        self.panel = panel
        self.settings = settings
        # Whether the painter has to be called before the next frame.
        self.stale = False
        # Moves each picture on its way to the glass, against burn-in.
        self.shift: Callable[[Bitmap], Bitmap] | None = None
        self._sizes = {turn: logical_size(panel, turn) for turn in (0, 90)}
        self._paint: Callable[[Canvas], object] | None = None
        # None while the painter's canvas is on show.
        self._picture: Bitmap | None = Bitmap(0, 0)
        self._canvas = self.new_canvas(settings)
        self._canvas_settings = settings
        # The last frame before and after the shift, unless it is simply the canvas.
        self._rendered: tuple[Bitmap, Bitmap] | None = None

    @property
    def size(self) -> Size:
        """The width and height of a picture, as rotated."""
        return self._sizes[self.settings.rotation % 180]

    def new_canvas(self, settings: DisplaySettings | None = None) -> Canvas:
        """A clear canvas with the size and polarity of these settings, or of the current ones."""
        settings = settings or self.settings
        width, height = self._sizes[settings.rotation % 180]
        return Canvas(width, height, negative=self.panel.negative != settings.invert)

    def show(self, picture: Bitmap) -> None:
        """Show a picture, until the painter is next called."""
        self._picture = picture

    def attach(self, paint: Callable[[Canvas], object] | None) -> None:
        """Change the painter. The last one's picture stays until the next frame."""
        if self._picture is None:
            self._picture = self._canvas.to_bitmap()
        self._canvas = self.new_canvas(self._canvas_settings)
        self._paint, self.stale = paint, paint is not None

    def render(self, settings: DisplaySettings) -> Words:
        """Paint if need be, and return the pixels to show under these settings."""
        canvas = self._canvas
        if settings is not self._canvas_settings:
            self._canvas_settings, fresh = settings, self.new_canvas(settings)
            if fresh.size != canvas.size or fresh.negative != canvas.negative:
                canvas = self._canvas = fresh
                self.stale = True
        if self.stale:
            self.stale = False
            if self._paint is not None:
                self._picture = None
                try:
                    self._paint(canvas)
                except asyncio.CancelledError:
                    # It is not ours, since a plain function cannot be cancelled.
                    log.exception("the painter used the result of a cancelled task")
        if self._picture is None and self.shift is None:
            self._rendered = None
            return raster_of(canvas).words
        picture = canvas.to_bitmap() if self._picture is None else self._picture
        if picture.size != canvas.size:
            # It was drawn for another rotation. We keep it whole, in case that comes back.
            fitted = self.new_canvas(settings)
            fitted.blit((0, 0), picture)
            picture = fitted.to_bitmap()
        moved = picture if self.shift is None else self.shift(picture)
        self._rendered = picture, moved
        return words_of(moved)

    def last_frame(self) -> tuple[Bitmap, Bitmap]:
        """The last frame as it was drawn, and as healthy glass shows it when read upright."""
        drawn, glass = self._rendered or (self._canvas.to_bitmap(),) * 2
        glass = glass.mirrored() if self._canvas_settings.mirror else glass
        return drawn, glass.inverted() if self._canvas_settings.invert else glass
