"""Where the label, icon, value and mark of a menu row go."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from monogfx.bitmap import BAND, Bitmap
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.marks import mark
from monogfx.widgets.parts import draw_progress, draw_selection, text_top
from monogfx.widgets.scrolling import Scroller, one_line
from monogfx.widgets.theme import Theme

# Under this width, and a word or so more, a value that does not fit gets lines of its own.
_SHARED_FROM = 32
_ICONS_FROM = 10
_MOST_VALUE_LINES = 3
_ICON_WIDTH = 9
_CLOSE_UNITS = ("", "%", "°", "×")


class Look:
    """The measures of rows of one theme and size. `height` is that of a row of one line."""

    def __init__(self, theme: Theme, width: int, height: int) -> None:
        self.theme = theme
        self.font = font = theme.font()
        self.width = width
        self.height = height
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
        self._joins = self.padding and self.top >= 0 and self.top + font.height <= height <= BAND
        # In bytes, eight to a column. The gap after the last letter lies in the padding.
        self._before, self._after = bytes(8 * self.padding), bytes(8 * self.padding)[8:]
        self._inside = 8 * (width - 2 * self.padding + 1)

    def centred(self, height: int) -> int:
        """The y that puts something of this height level with the capitals."""
        return (self._middle - height) // 2

    def join(self, label: str, value: str) -> bytes | None:
        """The columns of a row of just a label and a value, to go `top` down.

        Joining the font's own is several times faster than drawing. None where that will not do.
        """
        if not (self._joins and label.isprintable() and value.isprintable()):
            return None
        cell_of = self.font._cell_of
        try:
            left, right = b"".join(map(cell_of, label)), b"".join(map(cell_of, value))
        except KeyError:
            return None
        between = self._inside - len(left) - len(right)
        if between < 8 * self.gap:
            return None
        return b"".join((self._before, left, bytes(between), right, self._after))


look_for = lru_cache(maxsize=32)(Look)


class Face(NamedTuple):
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


def row_height(look: Look, face: Face) -> int:
    """The height that `draw_row` fills."""
    return look.height + len(_own_lines(look, face)) * look.pitch


def draw_row(canvas: Canvas, look: Look, face: Face, scroller: Scroller) -> bool:
    """Draw a row without its selection. True if some text is too long to show at once."""
    font = look.font
    left, right = _label_span(look, face)
    if icon := _icon(look, face):
        slot = left - look.padding - look.gap + look.stacks
        canvas.blit((look.padding + (slot - icon.width) // 2, look.centred(icon.height)), icon)
    if face.mark:
        x = look.width - look.padding - face.mark.width
        canvas.blit((x, look.centred(face.mark.height)), face.mark)
    long = False
    if lines := _own_lines(look, face):
        span = look.padding, look.width - look.padding
        for number, line in enumerate(lines, 1):
            below = canvas.translated(0, number * look.pitch)
            long |= _draw_value(below, look, face._replace(value=line), *span, scroller)
    elif face.value:
        room = right - left
        # The value comes first, but the label always keeps a quarter.
        label = min(font.measure(one_line(face.label)) + look.gap - 1, room // 4 + look.gap)
        width = min(_value_width(look, face, editing=face.arrows is not None), room - label)
        long = _draw_value(canvas, look, face, right - width, right, scroller)
        right -= width + look.gap
    long |= scroller.draw(canvas, (left, look.top), right - left, face.label, font)
    if face.arrows is not None and look.height >= font.cap_height + 8 and not look.stacks:
        canvas.rect((0, 0, look.width, row_height(look, face)), radius=2)
    return long


def _icon(look: Look, face: Face) -> Bitmap | None:
    return face.icon if face.needs_icon or look.has_icons else None


def _label_span(look: Look, face: Face) -> tuple[int, int]:
    left, right = look.padding, look.width - look.padding
    if icon := _icon(look, face):
        left += max(icon.width, _ICON_WIDTH * look.has_icons) + look.gap - look.stacks
    if face.mark:
        right -= face.mark.width + look.gap - look.stacks
    return left, right


def _value_width(look: Look, face: Face, *, editing: bool) -> int:
    width = look.font.measure(one_line(face.value)) - 1
    if face.level is not None:
        width = max(width, face.widest - 1) + look.gap + look.width // 4
    return width + (2 * look.wing if editing else 0)


def _own_lines(look: Look, face: Face) -> list[str]:
    if not (look.stacks and face.value):
        return []
    font = look.font
    left, right = _label_span(look, face)
    value = one_line(face.value)
    width = max(font.measure(value), face.widest) + (2 * look.wing if face.inline else 0)
    shared = font.measure(one_line(face.label)) + look.gap + width - 2
    if face.level is None and shared <= right - left:
        return []
    room = look.width - 2 * look.padding + 1
    if face.inline or len(value) > _MOST_VALUE_LINES * room:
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
    canvas: Canvas, look: Look, face: Face, left: int, right: int, scroller: Scroller
) -> bool:
    font = look.font
    width = font.measure(one_line(face.value)) - 1
    wing = inset = 0
    if face.arrows is not None:
        wing = look.wing
        inset = 2
        # The value matters more than its arrows.
        bar = 0 if face.level is None else 3 * font.cap_height
        if max(width, bar and face.widest - 1) + bar + 2 * wing > right - left:
            wing = 0
    if face.level is not None:
        bar = right - left - max(width, face.widest - 1) - max(2 * wing, inset) - look.gap
        if bar >= font.cap_height:
            box = Rect(left, look.centred(font.cap_height), bar, font.cap_height)
            draw_progress(canvas, box, face.level)
    width = min(width, right - left)
    x = max(right - max(wing, inset - look.padding) - width, left)
    long = scroller.draw(canvas, (x, look.top), width, face.value, font)
    if face.arrows is not None:
        top = max(look.centred(font.cap_height) - 2, 0)
        height = min(font.cap_height + 4, look.height - top)
        start = max(x - inset, 0)
        draw_selection(canvas, Rect(start, top, min(x + width + inset, look.width) - start, height))
        lower, higher = mark("left", font), mark("right", font)
        if wing and face.arrows[0]:
            canvas.blit((x - wing, look.centred(lower.height)), lower)
        if wing and face.arrows[1]:
            canvas.blit((right - higher.width, look.centred(higher.height)), higher)
    return long
