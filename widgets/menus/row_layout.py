"""What a menu row shows, and the room that its parts take."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from monogfx.bitmap import Bitmap
from monogfx.widgets.style.decorations import text_top
from monogfx.widgets.style.icons import icon_beside, name_or_bitmap, resized, scale_beside
from monogfx.widgets.style.lettering import LineBox, fit_line
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import Theme

# Under this width, and a word or so more, a value that does not fit gets lines of its own.
_SHARED_FROM = 32
_ICONS_FROM = 10
_MOST_VALUE_LINES = 3
_ICON_WIDTH = 9
_CLOSE_UNITS = ("", "%", "°", "×")


class RowMetrics:
    """The measures of rows of one theme and size. `height` is that of a row of one line.

    Labels leave room for `widest_icon`, and no icon is higher than `room`. A `caption` stands under
    its icon in a carousel.
    """

    def __init__(
        self,
        theme: Theme,
        width: int,
        height: int,
        widest_icon: Bitmap | None = None,
        room: int | None = None,
        caption: bool = False,
    ) -> None:
        self.theme, self.width, self.height = theme, width, height
        self.room, self.caption = room, caption
        self.font = font = theme.font()
        cap = font.cap_height
        self.scale = scale_beside(font)
        # Whether a value that does not fit beside its label gets lines of its own.
        self.stacks = width < _SHARED_FROM + 8 * cap and (room is None or room > 2 * cap + 2)
        self.padding = min(theme.padding, 2) if self.stacks else theme.padding
        # On the narrowest glass an icon would cost a quarter of the letters, or overrun its row.
        self.has_icons = width >= _ICONS_FROM * cap and height >= _ICON_WIDTH and not caption
        self.gap = (cap + 1) // 2
        self.top = text_top(font, height)
        self.baseline = self.top + font.ascent
        # From an arrow's outer edge to the value that is being edited.
        self.wing = mark("left", font).width + 3 * self.scale
        self.icon_column = self.column_for(self.icon(widest_icon))

    def centred(self, height: int) -> int:
        """The y that puts something of this height level with the capitals."""
        return (2 * self.baseline - self.font.cap_height - height) // 2

    def icon(self, icon: Bitmap | None) -> Bitmap | None:
        """A row's icon as it is drawn, if it is."""
        if icon is None or not self.has_icons:
            return None
        if self.scale > 1:
            icon = icon_beside(name_or_bitmap(icon), self.font)
        if self.room and icon.height > self.room:
            icon = resized(icon, self.room / icon.height)
        return icon

    def column_for(self, icon: Bitmap | None) -> int:
        """The width that an icon takes from the label."""
        return 0 if icon is None else max(icon.width, _ICON_WIDTH * self.scale)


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
    # Whether single digits are edited, which takes no room for arrows.
    by_digit: bool = False
    # During an edit of single digits, the slice of `value` that is selected.
    cursor: tuple[int, int] | None = None
    locked: bool = False


class RowLayout:
    """The places of a row's parts. The label and value share the span from `left` to `right`."""

    def __init__(self, metrics: RowMetrics, content: RowContent) -> None:
        self.metrics, self.content = metrics, content
        font, gap = metrics.font, metrics.gap - metrics.stacks
        self.icon = metrics.icon(content.icon)
        self.icon_column = metrics.icon_column or metrics.column_for(self.icon)
        self.line = self._first_line(metrics, content)
        # The padlock takes the icon's place. With none it follows the label, which so stays put.
        self.padlock = mark("locked", font) if content.locked else None
        if self.padlock and self.icon_column:
            self.icon, self.padlock = self.padlock, None
        self.left, self.right = metrics.padding, metrics.width - metrics.padding
        if self.icon_column:
            self.left += self.icon_column + gap
        if content.mark:
            self.right -= content.mark.width + gap
        self.padlock_width = self.padlock.width + gap if self.padlock else 0
        self.own_lines = self._own_lines(metrics, content) if metrics.stacks else []
        self.height = self.line.height
        if metrics.caption and content.level is None:
            self._centre(metrics, content)
        if self.own_lines:
            above, below = font.reach(one_line(content.value))
            # From one baseline to the next. Close lines read as one row.
            self.pitch = max(above, font.cap_height) + max(below, font.main.descent) + 1
            tail = max(metrics.height - metrics.baseline, below) + 1
            self.height = self.line.baseline + len(self.own_lines) * self.pitch + tail

    def _centre(self, metrics: RowMetrics, content: RowContent) -> None:
        measure = metrics.font.measure
        width = measure(one_line(content.label)) - 1 + self.padlock_width
        if content.value and not self.own_lines:
            wings = 2 * metrics.wing * (content.arrows is not None)
            width += 2 * metrics.gap + measure(one_line(content.value)) + wings
        spare = max(self.right - self.left - width, 0)
        self.left, self.right = self.left + spare // 2, self.right - spare // 2

    def _first_line(self, metrics: RowMetrics, content: RowContent) -> LineBox:
        height, base = metrics.height, metrics.baseline
        if self.icon and self.icon.height > height:
            height = self.icon.height + 2
            height = min(height, metrics.room or height)
            base += (height - metrics.height) // 2
        return fit_line(metrics.font, one_line(content.label + content.value), height, base)

    def _own_lines(self, metrics: RowMetrics, content: RowContent) -> list[str]:
        font, value = metrics.font, one_line(content.value)
        wings = 2 * metrics.wing * (content.inline and not content.by_digit)
        width = max(font.measure(value), content.widest) + wings
        label = font.measure(one_line(content.label)) + self.padlock_width
        fits = content.level is None and label + metrics.gap + width - 2 <= self.right - self.left
        if fits or not value:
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


def with_unit(text: str, unit: str) -> str:
    """A value and its unit, with a space between them where that is the custom."""
    return text + unit if unit in _CLOSE_UNITS else f"{text} {unit}"
