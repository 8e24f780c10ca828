"""The picture of an alert."""

from __future__ import annotations

from typing import TYPE_CHECKING

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError, suggest
from monogfx.fonts import Font, icon, icon_names
from monogfx.geometry import Size
from monogfx.graphics.decoding import still
from monogfx.graphics.images import load_image
from monogfx.widgets.style.icons import SMALL, scale_beside, scaled_icon

if TYPE_CHECKING:
    from monogfx.graphics.images import ImageSource

# A photo is decoded at no more than about this size. No glass is larger.
_LARGEST = (1024, 1024)


class MessagePicture:
    """An icon's name, a `Bitmap` or an image. A file that cannot be read raises at once."""

    def __init__(self, source: Bitmap | ImageSource) -> None:
        self._icon: str | None = None
        if isinstance(source, str) and source in icon_names():
            self._icon, source = source, icon(source)
        elif isinstance(source, str) and not {".", "/"} & set(source):
            raise ArgumentError(f"unknown icon {source!r:.60}; {suggest(source, icon_names())}")
        elif hasattr(source, "draw"):
            raise ArgumentError("picture is an icon's name, a Bitmap or an image, and not a widget")
        self._source = source
        self._last: tuple[Size, bool, Bitmap] | None = None
        self._size = Size(*(source if isinstance(source, Bitmap) else still(source, _LARGEST)).size)

    def size(self, font: Font) -> Size:
        """The size that it asks for. An icon is twice as high as one in a row of this font."""
        if self._icon is None:
            return self._size
        return Size(*scaled_icon(self._icon, 2 * scale_beside(font)).size)

    def bitmap(self, size: Size, *, negative: bool) -> Bitmap:
        """The picture in at most this size, for positive or negative glass."""
        source = self._source
        if self._icon is not None:
            return scaled_icon(self._icon, max(size.height // SMALL, 1))
        if isinstance(source, Bitmap) and size == self._size:
            return source
        if self._last is None or self._last[:2] != (size, negative):
            if isinstance(source, Bitmap):
                # Set pixels are ink on any glass.
                bitmap = load_image(source.to_image(), size, negative=True)
            else:
                bitmap = load_image(source, size, negative=negative)
            self._last = size, negative, bitmap
        return self._last[2]
