"""An icon at any size."""

from collections.abc import Callable
from typing import Unpack

from monogfx.bitmap import Bitmap
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Live, optional, whole_number
from monogfx.widgets.style.icons import scale_beside, scaled_icon
from monogfx.widgets.style.lettering import baseline, icon_choice

IconChoice = str | Bitmap | Callable[[], str | Bitmap | None] | None


class Icon(Widget, node=PaddedNode):
    """A built-in icon by its name, a `Bitmap`, or a function that gives one. None shows nothing.

    `scale` multiplies its size. At 1, a built-in icon is as high as the theme's capitals.
    """

    icon = Live(optional(icon_choice), None)
    scale = Checked(whole_number(1, 16))

    def __init__(
        self, icon: IconChoice, *, scale: int = 1, **options: Unpack[WidgetOptions]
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
