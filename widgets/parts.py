"""The pieces that every widget is drawn from, so that all screens share one look."""

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.widgets.theme import Theme

# The thumb, and a gap that keeps the selection clear of it.
SCROLLBAR_WIDTH = 5
_THUMB_WIDTH = 3
_SHORTEST_THUMB = 4
# The cleared ground, the frame and its shadow.
OVERLAY_BORDER = 3


def text_top(font: Font, height: int) -> int:
    """The y for `Canvas.text` that centres capitals in a box of this height."""
    baseline = min((height + font.cap_height) // 2, max(height - font.descent, font.cap_height))
    return baseline - font.ascent


def draw_title(canvas: Canvas, theme: Theme, title: str) -> None:
    """A title across the top, `theme.title_height` high."""
    font = theme.font("title")
    text = font.ellipsize(title, canvas.width - 2 * theme.padding)
    canvas.text((theme.padding, text_top(font, theme.title_height)), text, font=font)


def draw_selection(canvas: Canvas, box: Rect) -> None:
    """The focus: a filled box with softened corners, inverting whatever is already there."""
    canvas.rect(box, fill=True, radius=2 if box.height > 11 else 1, ink=Ink.XOR)


def draw_scrollbar(canvas: Canvas, top: int, height: int, *, at: int, span: int, of: int) -> None:
    """A solid thumb on a dotted track at the right edge, for `span` units `at` a place `of` all."""
    x = canvas.width - _THUMB_WIDTH
    canvas.rect((x + 1, top, 1, height), fill=True, pattern=Pattern.HALF)
    length = min(max(height * span // max(of, 1), _SHORTEST_THUMB), height)
    offset = (height - length) * at // max(of - span, 1)
    canvas.rect((x, top + offset, _THUMB_WIDTH, length), fill=True)


def draw_overlay(canvas: Canvas, box: Rect) -> None:
    """Clear the ground under `box` and frame it. Content goes `OVERLAY_BORDER` inside."""
    canvas.clear(box)
    frame = Rect(box.x + 1, box.y + 1, box.width - 3, box.height - 3)
    canvas.rect(frame._replace(x=frame.x + 1, y=frame.y + 1), radius=2)
    canvas.rect(frame, fill=True, radius=2, ink=Ink.CLEAR)
    canvas.rect(frame, radius=2)
