"""The short message that floats over the bottom of any screen."""

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.style.decorations import (
    OVERLAY_BORDER,
    clear_band,
    draw_overlay,
    text_top,
    wrap_lines,
)
from monogfx.widgets.style.theme import NARROW, Theme

_MOST_LINES = 6


def draw_toast(canvas: Canvas, theme: Theme, text: str) -> None:
    """A framed box of as many lines as the text needs, up to two thirds of the display or so."""
    font = theme.font()
    margin = OVERLAY_BORDER + max(theme.padding, 2)
    pitch = font.cap_height + font.descent + 1 + (font.descent < 2)
    frame = 2 * OVERLAY_BORDER + 1
    most = min(max((2 * canvas.height // 3 - frame) // pitch, 2), _MOST_LINES)
    most = max(min(most, (canvas.height - frame) // pitch), 1)
    # The ground round the frame can lie off the glass, and on narrow glass its sides as well.
    narrow = canvas.width < NARROW
    lines = wrap_lines(font, text, canvas.width + (0 if narrow else 3 - 2 * margin), most)
    width = (canvas.width + 2 if narrow else max(map(font.measure, lines)) - 1) + 2 * margin
    height = len(lines) * pitch + frame
    box = Rect((canvas.width - width) // 2, canvas.height - height + 1, width, height)
    clear_band(canvas, theme, box.y, box.bottom)
    draw_overlay(canvas, box)
    for number, line in enumerate(lines):
        # The shadow takes a pixel at the right.
        x = box.x + (width - font.measure(line) + narrow) // 2
        y = box.y + OVERLAY_BORDER + number * pitch + text_top(font, pitch)
        canvas.text((x, y), line, font=font)
