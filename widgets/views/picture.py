"""Icons, pictures and animations."""

import os
from typing import Any, Unpack, get_args

from monogfx.bitmap import Bitmap
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Frame, load_animation
from monogfx.graphics.images import Dither, Fit, ImageSource
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Refused, one_of, optional

# No glass is larger, so a JPEG need not be decoded any finer to learn that it is too big.
_LARGEST = (512, 512)


def _source(value: Any) -> "Bitmap | ImageSource":
    if not isinstance(value, Bitmap | str | bytes | os.PathLike) and not hasattr(value, "getbands"):
        raise Refused("a Bitmap, a path, a file's bytes or a Pillow image")
    return value  # type: ignore[no-any-return]


class _PictureNode(Node):
    frame = 0

    def assigned(self, name: str) -> None:
        if name == "source":
            self.frame = 0
        if name == "playing":
            self.mark()
        else:
            super().assigned(name)


class Picture(Widget, node=_PictureNode):
    """A `Bitmap`, an image file or a Pillow image. An animation plays while `playing`.

    An image looks the same on positive and negative glass, while a bitmap's set pixels are ink,
    like text. `fit` and `dither` are as for `load_image`. A file is read when it is first shown.
    """

    source = Checked(optional(_source))
    fit = Checked(one_of(*get_args(Fit)))
    dither = Checked(one_of(*get_args(Dither)))
    playing: bool

    def __init__(
        self,
        source: "Bitmap | ImageSource | None",
        *,
        fit: Fit = "contain",
        dither: Dither = "auto",
        playing: bool = True,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.__own_size: Size | None = None
        self.__loaded: tuple[object, object, list[Frame]] | None = None
        self.source = source
        self.fit = fit
        self.dither = dither
        self.playing = playing

    def refresh(self) -> None:
        """Read the source again. Needed only after the file or the image has changed in place."""
        self.__own_size = self.__loaded = None
        super().refresh()

    def measure(self, room: Size) -> Size:
        """Its own size, shrunk in proportion to fit."""
        if self.source is None:
            return Size(0, 0)
        if isinstance(self.source, Bitmap):
            self.__own_size = self.source.size
        elif self.__own_size is None:
            from monogfx.graphics.decoding import still

            self.__own_size = Size(*still(self.source, _LARGEST).size)
        width, height = self.__own_size
        factor = min(room.width / max(width, 1), room.height / max(height, 1), 1)
        return (
            self.__own_size
            if self.fit == "none"
            else Size(*(round(n * factor) for n in (width, height)))
        )

    def draw(self, canvas: Canvas) -> None:
        """Draw the picture, or the animation's present frame."""
        if (source := self.source) is None:
            return
        key = canvas.size, canvas.negative
        # Read once, because another thread may assign meanwhile.
        loaded = self.__loaded
        if loaded is None or loaded[0] != key or loaded[1] is not source:
            loaded = self.__loaded = key, source, self.__frames(source, canvas)
        frames = loaded[2]
        bitmap, seconds = frames[_PictureNode.of(self).frame % len(frames)]
        canvas.blit((0, 0), bitmap)
        if self.playing and len(frames) > 1:
            self.animate(seconds, self.__advance)

    def __frames(self, source: "Bitmap | ImageSource", canvas: Canvas) -> list[Frame]:
        negative = canvas.negative
        if isinstance(source, Bitmap):
            spare = canvas.width - source.width, canvas.height - source.height
            as_it_is = self.fit == "contain" and min(spare) == 0
            if as_it_is or self.fit == "none" or spare == (0, 0) or 0 in source.size:
                sheet = Canvas(*canvas.size)
                sheet.blit((spare[0] // 2, spare[1] // 2), source)
                return [Frame(sheet.to_bitmap(), 0)]
            source, negative = source.to_image(), True
        return load_animation(
            source, canvas.size, fit=self.fit, dither=self.dither, negative=negative
        )

    def __advance(self) -> None:
        if self.playing:
            _PictureNode.of(self).frame += 1
            super().refresh()
