"""What a display should show now: the settings, and a picture or the means to paint one."""

from collections.abc import Callable

from monogfx.bitmap import Bitmap
from monogfx.display.compositor import logical_size
from monogfx.display.settings import Settings
from monogfx.graphics import Canvas
from monogfx.graphics.words import Words
from monogfx.hal.panel import Panel


class Scene:
    """Any thread may assign `settings` and `stale`. The rest belongs to the event loop."""

    def __init__(self, panel: Panel, settings: Settings) -> None:
        self._panel = panel
        self._sizes = {turn: logical_size(panel, turn) for turn in (0, 90)}
        self.settings = settings
        self.picture = Bitmap(0, 0)
        self.stale = False
        self._paint: Callable[[Canvas], object] | None = None
        # The canvas's pixels, from a call of `paint` until a picture is assigned.
        self.painted: Words | None = None
        self._canvas = self.new_canvas(settings)
        self._seen = settings

    def new_canvas(self, settings: Settings) -> Canvas:
        """A clear canvas of the size and polarity that go with the settings."""
        width, height = self._sizes[settings.rotation % 180]
        return Canvas(width, height, negative=self._panel.negative != settings.invert)

    def attach(self, paint: Callable[[Canvas], object] | None) -> None:
        """Change the painter. What the last one left stays until the next frame."""
        if self.painted is not None:
            self.picture, self.painted = self._canvas.to_bitmap(), None
        self._canvas = self.new_canvas(self._seen)
        self._paint, self.stale = paint, paint is not None

    def render(self, settings: Settings) -> Words:
        """The pixels to show, at the size that goes with the settings."""
        canvas = self._canvas
        if settings is not self._seen:
            self._seen, fresh = settings, self.new_canvas(settings)
            if fresh.size != canvas.size or fresh.negative != canvas.negative:
                canvas = self._canvas = fresh
                self.stale = True
        if self.stale:
            self.stale = False
            if self._paint is not None:
                self.painted = canvas._words
                self._paint(canvas)
        if self.painted is not None:
            return self.painted
        picture = self.picture
        if picture.width != canvas.width or picture.height != canvas.height:
            # Drawn for another rotation. It is kept whole, in case that comes back.
            fitted = self.new_canvas(settings)
            fitted.blit((0, 0), picture)
            return fitted._words
        return picture._words
