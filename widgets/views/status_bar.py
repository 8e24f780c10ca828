"""The bar along the top of a screen."""

from collections.abc import Callable, Iterable
from typing import Any, Unpack

from monogfx.bitmap import Bitmap
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import Live, Refused, as_text
from monogfx.widgets.style.icons import SMALL, icon_beside, scale_beside
from monogfx.widgets.style.lettering import LineBox, fit_line, icon_choice, write


def _icons(value: Any) -> list[str | Bitmap]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused("a list of icons", "put even a single one in [ ]")
    return [icon_choice(icon) for icon in value if icon is not None]


class StatusBar(Widget):
    """A `title` at the left, and at the right `icons` and then a short `text` such as the time.

    Each may be a function. When they do not fit, the title is cut, and then icons go, the first
    one first.
    """

    title = Live(as_text)
    text = Live(as_text)
    icons = Live(_icons, blank=())
    invert: bool

    def __init__(
        self,
        title: Text = "",
        text: Text = "",
        *,
        icons: Iterable[str | Bitmap | None] | Callable[[], Iterable[str | Bitmap | None]] = (),
        invert: bool = False,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.title = title
        self.text = text
        self.icons = icons
        self.invert = invert

    def measure(self, room: Size) -> Size:
        """The whole width, and one line over a rule."""
        return Size(room.width, self.__line().height + 1)

    def draw(self, canvas: Canvas) -> None:
        """Draw the bar, from the right."""
        theme, (bottom, base) = self.theme, self.__line()
        font, margin = theme.font(), theme.padding
        gap, x = min(margin + 1, 3 * scale_beside(font)), canvas.width - margin
        if text := font.ellipsize(self.text, x - margin + 1):
            x -= font.measure(text) - 1
            write(canvas, x, base, text, font)
            x -= gap
        for icon in reversed(self.__icons()):
            if x - icon.width < margin:
                break
            y = min(base - (font.cap_height + icon.height) // 2, bottom - icon.height)
            canvas.blit((x - icon.width, max(y, 0)), icon)
            x -= icon.width + gap
        font = theme.font("title")
        if font.measure(self.title) > x - margin + 1:
            font = theme.font()
        title = font.ellipsize(self.title, x - margin + 1)
        if len(title) > 2 or title == self.title:
            write(canvas, margin, base, title, font)
        bottom = min(bottom, canvas.height - 1)
        if self.invert:
            canvas.rect((0, 0, canvas.width, bottom), fill=True, ink=Ink.XOR)
        else:
            canvas.line((0, bottom), (canvas.width - 1, bottom), pattern=Pattern.GREY)

    def __icons(self) -> list[Bitmap]:
        return [icon_beside(icon, self.theme.font()) for icon in self.icons]

    def __line(self) -> LineBox:
        """All that is above the rule."""
        theme = self.theme
        font, scale = theme.font("title"), scale_beside(theme.font())
        tall = max(font.cap_height, SMALL * scale)
        top = 2 * scale - theme.compact
        below = 1 + bool(self.invert) if theme.compact else font.main.descent + 1
        height = max([top + tall + below, *(icon.height + 2 for icon in self.__icons())])
        base = top + (tall + font.cap_height + 1) // 2 + (height - top - tall - below) // 2
        # A title that is too wide is set in the body's font.
        line = fit_line(theme.font(), self.title + self.text, height, base)
        return fit_line(font, self.title, *line)
