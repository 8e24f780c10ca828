"""Drives a display that takes whole pictures, because another library talks to its chip.

The scheduler serves it like any other display. Only the driver differs: it emits the operations
below in place of bytes. The transport has a `PicturePanel` as its `panel`, and it may have a
`backlight`.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from monogfx.bitmap import Bitmap, wrap_words
from monogfx.display.link import Step
from monogfx.display.settings import DisplaySettings
from monogfx.graphics.words import Words
from monogfx.hal.bus import Traits
from monogfx.hal.panel import Panel


class Draw(NamedTuple):
    """Show this picture of the panel's size. With `whole`, assume nothing of the last one."""

    picture: Bitmap
    whole: bool


class SetContrast(NamedTuple):
    """Set the contrast, from 0 to 255."""

    level: int


class Switch(NamedTuple):
    """Wake the display, or put it to sleep."""

    on: bool


PictureOperation = Draw | SetContrast | Switch


class PictureCopy:
    """Remembers what such a display was sent. It stands in for the emulator in screenshots."""

    traits = Traits(blocking=False)

    def __init__(self, panel: Panel) -> None:
        self._picture = Bitmap(panel.width, panel.height)
        self.observers: list[Callable[[Sequence[Any]], None]] = []
        self.display_on = False
        self.chips = (self,)

    def write(self, operations: Sequence[Any], /) -> None:
        """Take note of each `PictureOperation`."""
        for operation in operations:
            if isinstance(operation, Draw):
                self._picture, self.display_on = operation.picture, True
        for observer in tuple(self.observers):
            observer(operations)

    def glass(self) -> Bitmap:
        """The last picture."""
        return self._picture


class PictureDriver:
    """Does in software what a controller would. The caller must send all that it returns.

    The panel's own contrast is a guess, so none is sent until the user has chosen one.
    """

    pages = page_bytes = 1

    def __init__(self, panel: Panel, *, contrast_chosen: bool) -> None:
        self._panel = panel
        self._contrast_chosen = contrast_chosen
        self._picture = self._blank = Bitmap(panel.width, panel.height)
        self._settings: DisplaySettings | None = None
        self.light = 0.0

    @property
    def is_dark(self) -> bool:
        """Whether there has been no frame since `start`."""
        return self._settings is None

    def start(self, settings: DisplaySettings, traits: Traits) -> list[Any]:
        """Forget what was sent, so that the next frame sends everything."""
        self._settings, self.light = None, 0.0
        return []

    def frame(self, words: Words, settings: DisplaySettings) -> list[Any]:
        """The operations that show a picture under these settings."""
        old, picture = self._settings, self._on_glass(words, settings)
        operations: list[PictureOperation] = []
        self._contrast_chosen |= settings.contrast != self._panel.contrast
        if self._contrast_chosen and (old is None or old.contrast != settings.contrast):
            operations.append(SetContrast(settings.contrast))
        if old is None or picture != self._picture:
            operations.append(Draw(picture, whole=old is None))
        if old is None or old.asleep != settings.asleep:
            operations.append(Switch(on=not settings.asleep))
        self._settings, self._picture = settings, picture
        self.light = 0.0 if settings.asleep else settings.backlight
        return operations

    def upkeep(self, pages: range) -> list[Step]:
        """Send the picture again. That mends the chip's RAM, but not its registers."""
        asleep = self._settings is None or self._settings.asleep
        operations: list[Any] = [] if asleep else [Draw(self._picture, whole=True) for _ in pages]
        return [operations]

    def power_off(self) -> list[Any]:
        """The operations that leave the display dark."""
        return [Switch(on=False), Draw(self._blank, whole=False)]

    def _on_glass(self, words: Words, settings: DisplaySettings) -> Bitmap:
        # Some displays have no sleep command, so a sleeping one is also cleared.
        if settings.asleep:
            return self._blank
        if settings.all_on:
            return self._blank.inverted()
        height = self._panel.width if settings.rotation % 180 else self._panel.height
        picture = wrap_words(words.copy(), height)
        picture = (picture.mirrored() if settings.mirror else picture).rotated(settings.rotation)
        return picture.inverted() if settings.invert else picture
