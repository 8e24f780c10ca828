"""Large digits, of which one is selected and has arrows: for numbers, times and PINs."""

from functools import lru_cache

from monogfx.fonts import Font, load_font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.style.decorations import draw_selection
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.theme import Theme

# On glass that is lower than this, readable digits matter more than arrows.
ARROWS_FROM = 24
# In pixels. Below these, the theme's own fonts look better.
_NUMERAL_HEIGHTS = (56, 48, 40, 34, 28, 24, 20)


@lru_cache(maxsize=4)
def digit_fonts(theme: Theme, display: Size) -> list[Font]:
    """The fonts to try, from the largest down. A `large` font of the user's own goes first."""
    fonts = [theme.font("large"), theme.font("title"), theme.font(), theme.font("small")]
    large = fonts[0]
    if large.name not in ("large", "numerals"):
        return fonts
    most = max(display.height // 3, min(display.height * 5 // 8, 24))
    numerals = [load_font("numerals", px) for px in _NUMERAL_HEIGHTS if px <= most]
    return sorted([*numerals, *fonts], key=lambda font: -font.cap_height)


def _rim(font: Font) -> int:
    return max(font.cap_height // 10, 2)


def box_height(font: Font) -> int:
    """The height of the selection round a digit."""
    return font.cap_height + 2 * _rim(font)


def box_width(font: Font, text: str, rim: int = 2) -> int:
    """The width of the selection round some text."""
    return font.measure(text) + 2 * rim - 1 + font.cap_height // 16 * 2


def _arrow_height(font: Font) -> int:
    return max(font.cap_height // 6, mark("up", font).height if font.cap_height < 9 else 3)


def arrow_room(font: Font) -> int:
    """The height of an arrow, with the gap between it and its box."""
    return _arrow_height(font) + _rim(font) // 2


def draw_box(
    canvas: Canvas, box: Rect, text: str, font: Font, arrows: tuple[bool, bool] | None
) -> None:
    """Draw centred text. With `arrows`, for down and up, it is selected."""
    text = font.ellipsize(text, box.width)
    spacing = max(font.cap_height // 10, 1)
    x = box.x + (box.width - font.measure(text) + spacing) // 2
    canvas.text((x, box.bottom - _rim(font)), text, font=font, anchor="baseline-left")
    if arrows is None:
        return
    draw_selection(canvas, box)
    height, room = _arrow_height(font), arrow_room(font)
    middle = box.x + (box.width - 1) // 2
    for row in range(height):
        if arrows[0]:
            canvas.rect((middle - row, box.bottom + room - 1 - row, 2 * row + 1, 1), fill=True)
        if arrows[1]:
            canvas.rect((middle - row, box.y - room + row, 2 * row + 1, 1), fill=True)
