"""The tabs along the bottom of a screen that say what the keys do."""

from functools import lru_cache
from typing import Unpack

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.layout.flex import Share, divide
from monogfx.widgets.style.attributes import Live, as_text
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.lettering import LineBox, fit_line, write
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


def _sign(key: str, font: Font) -> Bitmap:
    return _sized_sign(key, font if font.cap_height >= _LARGE_SIGNS_FROM else None)


@lru_cache(maxsize=32)
def _sized_sign(key: str, large: Font | None) -> Bitmap:
    if large is None:
        return Bitmap.from_text(_KEYS[key])
    return mark("dot" if key == "ok" else key, large)


class KeyHints(Widget):
    """Small tabs along the bottom edge that say what keys do. A key with no text has no tab.

    Each text may be a function.
    """

    back = Live(as_text)
    left = Live(as_text)
    up = Live(as_text)
    ok = Live(as_text)
    down = Live(as_text)
    right = Live(as_text)

    def __init__(
        self,
        *,
        back: Text = "",
        left: Text = "",
        up: Text = "",
        ok: Text = "",
        down: Text = "",
        right: Text = "",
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
