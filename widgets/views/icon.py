"""An icon at any size."""

from functools import lru_cache
from typing import Unpack

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font, icon
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, optional, whole_number
from monogfx.widgets.style.lettering import baseline, icon_choice

# The heights in pixels at which the built-in icons are drawn.
SMALL, LARGE = 7, 14


def scale_beside(font: Font) -> int:
    """The scale at which a built-in icon goes with text in this font."""
    return max((font.cap_height + 3) // SMALL, 1)


def icon_beside(choice: str | Bitmap, font: Font) -> Bitmap:
    """An icon to stand beside text. A program's own bitmap keeps its size."""
    return scaled_icon(choice, scale_beside(font)) if isinstance(choice, str) else choice


@lru_cache(maxsize=128)
def scaled_icon(choice: str | Bitmap, scale: int) -> Bitmap:
    """An icon at `scale` times its height. A built-in one has no enlarged pixels."""
    if isinstance(choice, Bitmap):
        return choice.scaled(scale)
    if scale <= 2:
        return icon(choice, scale * SMALL)
    return _smoothly_enlarged(icon(choice, LARGE), scale * SMALL / LARGE)


def _smoothly_enlarged(bitmap: Bitmap, factor: float) -> Bitmap:
    """Blends neighbouring pixels and keeps what is about half ink, which turns steps to slopes."""
    down, across = (
        np.maximum(
            1 - abs((np.arange(round(n * factor))[:, None] + 0.5) / factor - 0.5 - range(n)), 0
        )
        for n in (bitmap.height, bitmap.width)
    )
    return Bitmap.from_array(down @ bitmap.to_array() @ across.T > 0.45)


class Icon(Widget, node=PaddedNode):
    """A built-in icon by its name, or a `Bitmap`. None shows nothing.

    `scale` multiplies its size. At 1, a built-in icon is as high as the theme's capitals.
    """

    icon = Checked(optional(icon_choice))
    scale = Checked(whole_number(1, 16))

    def __init__(
        self, icon: str | Bitmap | None, *, scale: int = 1, **options: Unpack[WidgetOptions]
    ) -> None:
        super().__init__(**options)
        self.icon = icon
        self.scale = scale

    def measure(self, room: Size) -> Size:
        """The icon, with a pixel of air above and below."""
        if (choice := self.icon) is None:
            return Size(0, 2)
        width, height = scaled_icon(choice, self.__wanted_scale(choice)).size
        return Size(width, height + 2)

    def draw(self, canvas: Canvas) -> None:
        """Draw it in the middle, enlarged no more than fits."""
        if (choice := self.icon) is None:
            return
        for scale in range(self.__wanted_scale(choice), 0, -1):
            bitmap = scaled_icon(choice, scale)
            if bitmap.width <= canvas.width and bitmap.height <= canvas.height:
                break
        font, y = self.theme.font(), (canvas.height - bitmap.height) // 2
        if bitmap.height == font.cap_height:
            y = baseline(font.main, canvas.height) - bitmap.height
        canvas.blit(((canvas.width - bitmap.width) // 2, y), bitmap)

    def __wanted_scale(self, choice: str | Bitmap) -> int:
        return self.scale * (scale_beside(self.theme.font()) if isinstance(choice, str) else 1)
