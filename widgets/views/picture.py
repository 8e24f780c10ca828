"""Pictures and animations."""

from __future__ import annotations

import io
import os
import threading
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, Unpack, get_args

import anyio.to_thread

from monogfx.bitmap import Bitmap
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Frame, load_animation, load_image
from monogfx.graphics.images import Dither, Fit, ImageSource
from monogfx.widgets.core.jobs import ScreenJob, task
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Flag, Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Live, Refused, one_of, optional

Source: TypeAlias = "Bitmap | ImageSource"

# No glass is larger, so a JPEG need not be decoded any finer to learn that it is too big.
_LARGEST = (512, 512)


def _source(value: Any) -> Source:
    if not isinstance(value, Bitmap | str | bytes | os.PathLike) and not hasattr(value, "getbands"):
        raise Refused("a Bitmap, a path, a file's bytes or a Pillow image")
    return value  # type: ignore[no-any-return]


class _Target(NamedTuple):
    """All but the source that decides the pixels."""

    size: Size
    negative: bool
    fit: Fit
    dither: Dither


class _Image:
    """What has been read of one source. `frames` holds only the first until all are decoded."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.target: _Target | None = None
        self.frames: list[Frame] = []
        self.number = 0
        self.has_more = False
        self._size: Size | None = None
        # The decoding thread moves a Pillow animation from frame to frame.
        pillow: Any = source
        self._still: Source = pillow.copy() if getattr(source, "is_animated", False) else source
        self._decoding = threading.Lock()

    def size(self) -> Size:
        if isinstance(self._still, Bitmap):
            return self._still.size
        if self._size is None:
            from monogfx.graphics.decoding import still

            self._size = Size(*still(self._still, _LARGEST).size)
        return self._size

    def load_first(self, target: _Target) -> None:
        size, negative, fit, dither = target
        if isinstance(still := self._still, Bitmap):
            bitmap = _fitted(still, target)
        else:
            bitmap = load_image(still, size, fit=fit, dither=dither, negative=negative)
        self.target, self.frames = target, [Frame(bitmap, 0)]
        self.has_more = still is not self.source or _is_animated_file(still)

    async def load_all(self) -> None:
        if (target := self.target) is None or isinstance(source := self.source, Bitmap):
            return
        size, negative, fit, dither = target

        def decode() -> list[Frame]:
            with self._decoding:
                return load_animation(source, size, fit=fit, dither=dither, negative=negative)

        try:
            self.frames = await anyio.to_thread.run_sync(decode, abandon_on_cancel=True)
        except Exception:
            # It would only fail again at each repaint.
            self.has_more = False
            raise
        self.has_more = False


def _fitted(bitmap: Bitmap, target: _Target) -> Bitmap:
    size, _, fit, dither = target
    spare = size.width - bitmap.width, size.height - bitmap.height
    as_it_is = fit == "none" or spare == (0, 0) or (fit == "contain" and min(spare) == 0)
    if not as_it_is and 0 not in bitmap.size:
        return load_image(bitmap.to_image(), size, fit=fit, dither=dither, negative=True)
    sheet = Canvas(*size)
    sheet.blit((spare[0] // 2, spare[1] // 2), bitmap)
    return sheet.to_bitmap()


def _is_animated_file(source: Source) -> bool:
    if not isinstance(source, str | bytes | os.PathLike):
        return False
    from PIL import Image, UnidentifiedImageError

    try:
        with Image.open(io.BytesIO(source) if isinstance(source, bytes) else source) as image:
            return bool(getattr(image, "is_animated", False))
    except UnidentifiedImageError:
        return False  # a C array, which monogfx reads itself


class _PictureNode(Node):
    widget: Picture
    image: _Image | None = None
    _decoder: ScreenJob | None = None

    def assigned(self, name: str) -> None:
        if name in ("playing", "fit", "dither"):
            self.mark()
        else:
            super().assigned(name)

    def current(self) -> _Image | None:
        # Each is read once, because another thread may assign meanwhile.
        source, image = self.widget.source, self.image
        if source is None:
            return None
        # A function may give an equal path or equal bytes anew at each reading.
        if image is None or not (image.source is source or image.source == source):
            image = self.image = _Image(source)
        return image

    def draw_picture(self, canvas: Canvas) -> None:
        if (image := self.current()) is None:
            return
        target = _Target(canvas.size, canvas.negative, self.widget.fit, self.widget.dither)
        if image.target != target:
            self._stop_decoding()
            image.load_first(target)
        bitmap, seconds = image.frames[image.number % len(image.frames)]
        canvas.blit((0, 0), bitmap)
        if image.has_more and self._decoder is None:
            self._decoder = self.open_screen.jobs.add(task(self._decode, image))
        elif self.widget.playing and len(image.frames) > 1:
            self.animate(seconds, lambda: self._advance(image))

    async def _decode(self, image: _Image) -> None:
        await image.load_all()
        self.mark()

    def _advance(self, image: _Image) -> None:
        if self.widget.playing:
            image.number += 1
            self.mark()

    def _stop_decoding(self) -> None:
        for job in (self._decoder, self.animation):
            if job is not None:
                job.cancel()
        self._decoder = None

    def detach(self) -> None:
        self._stop_decoding()
        super().detach()


class Picture(Widget, node=_PictureNode):
    """A `Bitmap`, an image file or a Pillow image. An animation plays while `playing`.

    An image looks the same on positive and negative glass, while a bitmap's set pixels are ink,
    like text. `fit` and `dither` are as for `load_image`. `source` and `playing` may be functions.

    A file is read when it is first shown. An animation shows its first frame at once, and starts
    when another thread has decoded the rest.
    """

    source = Live(optional(_source), None)
    fit = Checked(one_of(*get_args(Fit)))
    dither = Checked(one_of(*get_args(Dither)))
    playing = Live(bool, True)

    def __init__(
        self,
        source: Source | Callable[[], Source | None] | None,
        *,
        fit: Fit = "contain",
        dither: Dither = "auto",
        playing: Flag = True,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.source = source
        self.fit = fit
        self.dither = dither
        self.playing = playing

    def refresh(self) -> None:
        """Read the source again. Needed only after the file or the image has changed in place."""
        _PictureNode.of(self).image = None
        super().refresh()

    def measure(self, room: Size) -> Size:
        """Its own size, shrunk in proportion to fit."""
        if (image := _PictureNode.of(self).current()) is None:
            return Size(0, 0)
        width, height = image.size()
        factor = min(room.width / max(width, 1), room.height / max(height, 1), 1)
        if self.fit == "none":
            factor = 1
        return Size(round(width * factor), round(height * factor))

    def draw(self, canvas: Canvas) -> None:
        """Draw the picture, or the animation's present frame."""
        _PictureNode.of(self).draw_picture(canvas)
