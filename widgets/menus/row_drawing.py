"""Where the label, icon, value and mark of a menu row go."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from monogfx.bitmap import Bitmap
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.style.decorations import draw_progress, draw_selection, text_top
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import Scroller, one_line
from monogfx.widgets.style.theme import Theme

# Under this width, and a word or so more, a value that does not fit gets lines of its own.
_SHARED_FROM = 32
_ICONS_FROM = 10
_MOST_VALUE_LINES = 3
_ICON_WIDTH = 9
_CLOSE_UNITS = ("", "%", "°", "×")


class RowMetrics:
    """The measures of rows of one theme and size. `height` is that of a row of one line."""

    def __init__(self, theme: Theme, width: int, height: int) -> None:
        self.theme = theme
        self.font = font = theme.font()
        self.width = width
        self.height = height
        # Whether a value that does not fit beside its label gets lines of its own.
        self.stacks = width < _SHARED_FROM + 8 * font.cap_height
        self.padding = min(theme.padding, 2) if self.stacks else theme.padding
        # On the narrowest glass an icon would cost a quarter of the letters, or overrun its row.
        self.has_icons = width >= _ICONS_FROM * font.cap_height and height >= _ICON_WIDTH
        self.gap = (font.cap_height + 1) // 2
        self.top = text_top(font, height)
        self.pitch = font.cap_height + font.descent + 2
        # The middle of the capitals, doubled so that it is whole.
        self._middle = 2 * (self.top + font.ascent) - font.cap_height
        # From an arrow's outer edge to the value that is being edited.
        self.wing = mark("left", font).width + 3

    def centred(self, height: int) -> int:
        """The y that puts something of this height level with the capitals."""
        return (self._middle - height) // 2


metrics_for = lru_cache(maxsize=32)(RowMetrics)


class RowContent(NamedTuple):
    """What a row shows."""

    label: str
    icon: Bitmap | None = None
    value: str = ""
    # The room to keep for the value, so that the row holds its shape while that changes.
    widest: int = 0
    mark: Bitmap | None = None
    # During an edit, whether the value can go down and up.
    arrows: tuple[bool, bool] | None = None
    # From 0 to 1, for a bar beside the value.
    level: float | None = None
    # Whether the value is edited in the row, and so has to stay on one line.
    inline: bool = False
    # Whether the icon says something, and so stays even where it costs letters.
    needs_icon: bool = False


def with_unit(text: str, unit: str) -> str:
    """A value and its unit, with a space between them where that is the custom."""
    return text + unit if unit in _CLOSE_UNITS else f"{text} {unit}"


def row_height(metrics: RowMetrics, content: RowContent) -> int:
    """The height that `draw_row` fills."""
    return metrics.height + len(_own_lines(metrics, content)) * metrics.pitch


def draw_row(canvas: Canvas, metrics: RowMetrics, content: RowContent, scroller: Scroller) -> bool:
    """Draw a row without its selection. True if some text is too long to show at once."""
    font = metrics.font
    left, right = _label_span(metrics, content)
    if icon := _icon(metrics, content):
        slot = left - metrics.padding - metrics.gap + metrics.stacks
        canvas.blit(
            (metrics.padding + (slot - icon.width) // 2, metrics.centred(icon.height)), icon
        )
    if content.mark:
        x = metrics.width - metrics.padding - content.mark.width
        canvas.blit((x, metrics.centred(content.mark.height)), content.mark)
    long = False
    if lines := _own_lines(metrics, content):
        span = metrics.padding, metrics.width - metrics.padding
        for number, line in enumerate(lines, 1):
            below = canvas.translated(0, number * metrics.pitch)
            long |= _draw_value(below, metrics, content._replace(value=line), *span, scroller)
    elif content.value:
        room = right - left
        # The value comes first, but the label always keeps a quarter.
        label = min(
            font.measure(one_line(content.label)) + metrics.gap - 1, room // 4 + metrics.gap
        )
        width = min(
            _value_width(metrics, content, editing=content.arrows is not None), room - label
        )
        long = _draw_value(canvas, metrics, content, right - width, right, scroller)
        right -= width + metrics.gap
    long |= scroller.draw(canvas, (left, metrics.top), right - left, content.label, font)
    if content.arrows is not None and metrics.height >= font.cap_height + 8 and not metrics.stacks:
        canvas.rect((0, 0, metrics.width, row_height(metrics, content)), radius=2)
    return long


def _icon(metrics: RowMetrics, content: RowContent) -> Bitmap | None:
    return content.icon if content.needs_icon or metrics.has_icons else None


def _label_span(metrics: RowMetrics, content: RowContent) -> tuple[int, int]:
    left, right = metrics.padding, metrics.width - metrics.padding
    if icon := _icon(metrics, content):
        left += max(icon.width, _ICON_WIDTH * metrics.has_icons) + metrics.gap - metrics.stacks
    if content.mark:
        right -= content.mark.width + metrics.gap - metrics.stacks
    return left, right


def _value_width(metrics: RowMetrics, content: RowContent, *, editing: bool) -> int:
    width = metrics.font.measure(one_line(content.value)) - 1
    if content.level is not None:
        width = max(width, content.widest - 1) + metrics.gap + metrics.width // 4
    return width + (2 * metrics.wing if editing else 0)


def _own_lines(metrics: RowMetrics, content: RowContent) -> list[str]:
    if not (metrics.stacks and content.value):
        return []
    font = metrics.font
    left, right = _label_span(metrics, content)
    value = one_line(content.value)
    width = max(font.measure(value), content.widest) + (2 * metrics.wing if content.inline else 0)
    shared = font.measure(one_line(content.label)) + metrics.gap + width - 2
    if content.level is None and shared <= right - left:
        return []
    room = metrics.width - 2 * metrics.padding + 1
    if content.inline or len(value) > _MOST_VALUE_LINES * room:
        return [value]
    lines = [""]
    for piece in re.split(r"(?<=[ ./:-])", value):
        if font.measure((lines[-1] + piece).rstrip()) > room:
            lines.append("")
        lines[-1] += piece
    lines = [line.rstrip() for line in lines]
    fits = len(lines) <= _MOST_VALUE_LINES and all(0 < font.measure(x) <= room for x in lines)
    return lines if fits else [value]


def _draw_value(
    canvas: Canvas,
    metrics: RowMetrics,
    content: RowContent,
    left: int,
    right: int,
    scroller: Scroller,
) -> bool:
    font = metrics.font
    width = font.measure(one_line(content.value)) - 1
    wing = inset = 0
    if content.arrows is not None:
        wing = metrics.wing
        inset = 2
        # The value matters more than its arrows.
        bar = 0 if content.level is None else 3 * font.cap_height
        if max(width, bar and content.widest - 1) + bar + 2 * wing > right - left:
            wing = 0
    if content.level is not None:
        bar = right - left - max(width, content.widest - 1) - max(2 * wing, inset) - metrics.gap
        if bar >= font.cap_height:
            box = Rect(left, metrics.centred(font.cap_height), bar, font.cap_height)
            draw_progress(canvas, box, content.level)
    width = min(width, right - left)
    x = max(right - max(wing, inset - metrics.padding) - width, left)
    long = scroller.draw(canvas, (x, metrics.top), width, content.value, font)
    if content.arrows is not None:
        top = max(metrics.centred(font.cap_height) - 2, 0)
        height = min(font.cap_height + 4, metrics.height - top)
        start = max(x - inset, 0)
        draw_selection(
            canvas, Rect(start, top, min(x + width + inset, metrics.width) - start, height)
        )
        lower, higher = mark("left", font), mark("right", font)
        if wing and content.arrows[0]:
            canvas.blit((x - wing, metrics.centred(lower.height)), lower)
        if wing and content.arrows[1]:
            canvas.blit((right - higher.width, metrics.centred(higher.height)), higher)
    return long
