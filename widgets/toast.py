"""The short message that floats over the bottom of any screen."""

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.parts import OVERLAY_BORDER, draw_overlay, text_top
from monogfx.widgets.theme import Theme

_MOST_LINES = 3


def draw_toast(canvas: Canvas, theme: Theme, text: str) -> None:
    """A framed box of as many lines as the text needs, up to half the display or so."""
    font = theme.font()
    margin = OVERLAY_BORDER + theme.padding
    room = canvas.width - 2 * margin
    pitch = font.cap_height + font.descent + 2
    most = min(max(canvas.height // 2 // pitch, 1), _MOST_LINES)
    lines = font.wrap(text, room) or [""]
    if len(lines) > most:
        lines[most - 1 :] = [font.ellipsize(" ".join(lines[most - 1 :]), room)]
    width = max(map(font.measure, lines)) + 2 * margin
    height = len(lines) * pitch + 2 * OVERLAY_BORDER + 1
    box = Rect((canvas.width - width) // 2, canvas.height - height, width, height)
    draw_overlay(canvas, box)
    for number, line in enumerate(lines):
        y = box.y + OVERLAY_BORDER + number * pitch + text_top(font, pitch)
        canvas.text((box.center[0], y), line, font=font, anchor="top-center")
