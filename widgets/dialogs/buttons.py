"""Where the buttons of a message go: in a row or a stack, under the text or beside it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.widgets.dialogs.text_block import line_reach
from monogfx.widgets.style.decorations import button_height

# Under this height in pixels, buttons have small type and tight frames.
LOWEST = 24
# The least that a button is wider than its label.
_FRAME = 4


class Buttons(NamedTuple):
    """`boxes` are measured from the top left of the group."""

    labels: Sequence[str]
    font: Font
    boxes: list[Rect]
    # Whether they stand at the right of all else, and not under it.
    beside: bool

    def count_cut(self) -> int:
        pairs = zip(self.labels, self.boxes, strict=True)
        return sum(self.font.measure(label) >= box.width for label, box in pairs)

    @property
    def size(self) -> Size:
        last = self.boxes[-1] if self.boxes else Rect(0, 0, 0, 0)
        return Size(last.right, last.bottom)

    def placed(self, whole: Size) -> list[Rect]:
        """The boxes in a dialog of this size."""
        width, height = self.size
        x, y = (whole.width - width) // 2, whole.height - height - 1
        if self.beside:
            x, y = whole.width - width - 1, (whole.height - height) // 2
        return [box._replace(x=box.x + x, y=box.y + y) for box in self.boxes]


def plan_buttons(
    fonts: Sequence[Font], wordings: Sequence[Sequence[str]], room: Size, above: int
) -> Buttons:
    """The first wording, in the first font, with which the fewest labels are cut.

    `above` is the least height that the rest of the message needs.
    """
    plans = [
        Buttons(labels, font, *_boxes(font, labels, room, above))
        for labels in wordings
        for font in fonts
    ]
    return min(plans, key=Buttons.count_cut)


def _boxes(font: Font, labels: Sequence[str], room: Size, above: int) -> tuple[list[Rect], bool]:
    """The boxes, and whether they stand beside the text."""
    count, (width, height), cap = len(labels), room, font.cap_height
    if not count:
        return [], False
    high = min(max(button_height(font.main), sum(line_reach(font, "".join(labels))) + 2), height)
    needed = [font.measure(label) - 1 + _FRAME for label in labels]
    snug = max(needed) + 2
    wanted = snug if height < LOWEST else max(max(needed) - _FRAME + 2 * cap, 4 * cap)
    is_low = width >= 3 * height
    if is_low or (width > height and above + high + 2 > height):
        if count * (high + 1) - 1 <= height:
            wide = max(min(wanted, width // 3), snug) if is_low else snug
            return _stack(count, min(wide, width * 3 // 5), high), True
        most = width * 3 // 4
        return _row(needed, min(max(needed), most // 2), most, high, 1), True
    if sum(needed) + count - 1 > width and above + count * (high + 1) < height:
        return _stack(count, min(wanted, width), high), False
    return _row(needed, wanted, width, high, cap), False


def _stack(count: int, width: int, height: int) -> list[Rect]:
    return [Rect(0, number * (height + 1), width, height) for number in range(count)]


def _row(needed: list[int], wanted: int, room: int, height: int, widest_gap: int) -> list[Rect]:
    """Buttons of one width if every label fits then, and else each in proportion to its label."""
    count = len(needed)
    usable = room - count + 1
    widths = [min(wanted, usable // count)] * count
    if widths[0] < max(needed):
        widths = [min(one, one * usable // sum(needed)) for one in needed]
    gap = min((room - sum(widths)) // max(count - 1, 1), widest_gap)
    return [Rect(sum(widths[:n]) + n * gap, 0, wide, height) for n, wide in enumerate(widths)]
