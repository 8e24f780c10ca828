"""The bars along a screen's edges: its status at the top, and its keys at the bottom."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Unpack

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.layout.flex import Share, divide
from monogfx.widgets.style.attributes import Checked, Live, Refused, as_text
from monogfx.widgets.style.icons import SMALL, icon_beside, scale_beside
from monogfx.widgets.style.lettering import LineBox, fit_line, icon_choice, write
from monogfx.widgets.style.marks import mark

# From left to right, with the sign of each.
_KEYS = {
    "back": ".#... ####. .#..# ....# .###.",
    "left": "..# .## ### .## ..#",
    "up": "..... ..#.. .###. ##### .....",
    "ok": ".###. ##### ##### ##### .###.",
    "down": "..... ##### .###. ..#.. .....",
    "right": "#.. ##. ### ##. #..",
}
# The height of capitals from which the signs are the marks of that size.
_LARGE_SIGNS_FROM = 9
_SIDES = {"back": 0, "left": 0, "right": 2}


def _icons(value: Any) -> list[str | Bitmap]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused("a list of icons", "put even a single one in [ ]")
    return [icon_choice(icon) for icon in value if icon is not None]


class StatusBar(Widget):
    """A `title` at the left, and at the right `icons` and then a short `text` such as the time.

    When they do not fit, the title is cut, and then icons go, the first one first.
    """

    title = Live(as_text)
    text = Live(as_text)
    icons = Checked(_icons)
    invert: bool

    def __init__(
        self,
        title: Text = "",
        text: Text = "",
        *,
        icons: Iterable[str | Bitmap | None] = (),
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


def _sign(key: str, font: Font) -> Bitmap:
    return _sized_sign(key, font if font.cap_height >= _LARGE_SIGNS_FROM else None)


@lru_cache(maxsize=32)
def _sized_sign(key: str, large: Font | None) -> Bitmap:
    if large is None:
        return Bitmap.from_text(_KEYS[key])
    return mark("dot" if key == "ok" else key, large)


class KeyHints(Widget):
    """Small tabs along the bottom edge that say what keys do. A key with no text has no tab."""

    back = Checked(as_text)
    left = Checked(as_text)
    up = Checked(as_text)
    ok = Checked(as_text)
    down = Checked(as_text)
    right = Checked(as_text)

    def __init__(
        self,
        *,
        back: str = "",
        left: str = "",
        up: str = "",
        ok: str = "",
        down: str = "",
        right: str = "",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.back, self.ok = back, ok
        self.left, self.right = left, right
        self.up, self.down = up, down

    def measure(self, room: Size) -> Size:
        """The whole width, and a row of tabs, or more rows where they cannot share one."""
        font, rows = self.__plan(room.width)
        return Size(room.width, len(rows) * (self.__line(font).height + 1))

    def draw(self, canvas: Canvas) -> None:
        """Draw the tabs."""
        font, rows = self.__plan(canvas.width)
        height = self.__line(font).height
        if len(rows) * (height + 1) > canvas.height + 1:
            rows = [[key for row in rows for key in row]]
        for n, keys in enumerate(rows):
            y = canvas.height - (len(rows) - n) * (height + 1) + 1
            row = canvas.view((0, y, canvas.width, height))
            self.__draw_row(row, font, keys, on_edge=n == len(rows) - 1, alone=len(rows) == 1)

    def __line(self, font: Font) -> LineBox:
        scale = scale_beside(font)
        base = font.cap_height + 2 * scale - self.theme.compact
        text = "".join(getattr(self, key) for key in _KEYS)
        return fit_line(font, text, base + font.main.descent, base)

    def __width(self, font: Font, key: str) -> int:
        return (
            _sign(key, font).width + font.measure(getattr(self, key)) + 6 * scale_beside(font) - 1
        )

    def __plan(self, width: int) -> tuple[Font, list[list[str]]]:
        keys = [key for key in _KEYS if getattr(self, key)]
        font = self.theme.font()
        if self.theme.compact or sum(self.__width(font, key) + 1 for key in keys) > width + 1:
            font = self.theme.font("small")
        rows: list[list[str]] = []
        for key in keys:
            if not rows or sum(self.__width(font, k) + 1 for k in (*rows[-1], key)) > width + 1:
                rows.append([])
            rows[-1].append(key)
        return font, rows

    def __draw_row(
        self, canvas: Canvas, font: Font, keys: list[str], *, on_edge: bool, alone: bool
    ) -> None:
        claims = [Share(self.__width(font, key)) for key in keys]
        widths = divide(claims, max(canvas.width - len(keys) + 1, 0))
        sides = [_SIDES.get(key, 1) if alone else 1 for key in keys]
        middle = sum(width + 1 for width, side in zip(widths, sides, strict=True) if side == 1)
        x, base, air = 0, self.__line(font).baseline, 2 * scale_beside(font)
        for n, (key, width) in enumerate(zip(keys, widths, strict=True)):
            latest = canvas.width - sum(widths[n:]) - len(widths[n:]) + 1
            x = min(max(x, (0, (canvas.width - middle + 1) // 2, latest)[sides[n]]), latest)
            tab, sign = canvas.view((x, 0, width, canvas.height)), _sign(key, font)
            text = font.ellipsize(getattr(self, key), width - sign.width - 3 * air + 1)
            after = key == "right"
            write(tab, air if after else sign.width + 2 * air, base, text, font)
            y = base - (font.cap_height + sign.height) // 2
            tab.blit((width - sign.width - air if after else air, y), sign)
            # A corner that meets the display's edge is square.
            left, right = 2 * air * (x == 0), 2 * air * (x + width == canvas.width)
            box = (-left, 0, width + left + right, canvas.height + 2 * air * on_edge)
            tab.rect(box, fill=True, radius=air if canvas.height > 8 else 1, ink=Ink.XOR)
            x += width + 1
