"""Where the title, picture, text and buttons of a message go, on glass of any size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.widgets.dialogs.dialog import DialogNode
from monogfx.widgets.dialogs.text_block import TextBlock, line_reach, text_block
from monogfx.widgets.style.decorations import button_height, scrollbar_width

# In pixels, and square pixels.
_SMALLEST_PICTURE = 6
_LOWEST = 24
_SMALLEST_AREA = 3000


class MessageLayout(NamedTuple):
    """All boxes are on the canvas of `DialogNode.open_box`."""

    size: Size
    # Without height if the title has become the first words of the text.
    title: Rect
    picture: Rect
    block: TextBlock
    # How many of its lines are in sight at once.
    shown: int
    text: Rect
    extra: Rect
    buttons: list[Rect]
    button_font: Font


class _Buttons(NamedTuple):
    size: Size
    across: int
    down: int
    gap: int
    # Whether they stand at the right of all else, and not under it.
    beside: bool

    @property
    def width(self) -> int:
        return max(self.across * (self.size.width + self.gap) - self.gap, 0)

    @property
    def height(self) -> int:
        return max(self.down * (self.size.height + 1) - 1, 0)

    def boxes(self, whole: Size) -> list[Rect]:
        wide, high = self.size
        x, y = (whole.width - self.width) // 2, whole.height - self.height - 1
        if self.beside:
            x, y = whole.width - self.width - 1, (whole.height - self.height) // 2
        return [
            Rect(x + across * (wide + self.gap), y + down * (high + 1), wide, high)
            for down in range(self.down)
            for across in range(self.across)
        ]


def _plan_buttons(font: Font, labels: Sequence[str], room: Size, above: int) -> _Buttons:
    """`above` is the least height that the rest of the message needs."""
    count, (width, height) = len(labels), room
    if not count:
        return _Buttons(Size(0, 0), 0, 0, 0, beside=False)
    high = min(max(button_height(font.main), sum(line_reach(font, "".join(labels))) + 2), height)
    label = max(map(font.measure, labels)) - 1
    wide = max(label + 2 * font.cap_height, 4 * font.cap_height)
    if height < _LOWEST:
        wide = label + 6
    if width >= 3 * height or (width > height and above + high + 2 > height):
        if count * (high + 1) - 1 <= height:
            wide = min(wide, width // 3 if width >= 3 * height else label + 6)
            return _Buttons(Size(min(wide, width // 2), high), 1, count, 0, beside=True)
        wide = min(label + 4, (width * 3 // 5 - count) // count)
        return _Buttons(Size(wide, high), count, 1, 1, beside=True)
    if count * (label + 5) - 1 > width and above + count * (high + 1) < height:
        return _Buttons(Size(min(wide, width), high), 1, count, 0, beside=False)
    wide = min(wide, (width + 1) // count - 1)
    gap = min((width - count * wide) // max(count - 1, 1), font.cap_height)
    return _Buttons(Size(wide, high), count, 1, gap, beside=False)


def _shrunk(size: Size, room: Size) -> Size:
    """`size`, made smaller in proportion if it does not fit. Nothing, if too little is left."""
    factor = min(room.width / max(size.width, 1), room.height / max(size.height, 1), 1)
    fitted = Size(round(size.width * factor), round(size.height * factor))
    return fitted if factor == 1 or min(fitted) >= _SMALLEST_PICTURE else Size(0, 0)


def lay_out_message(
    dialog: DialogNode, text: str, labels: Sequence[str], extra: int, picture: Size
) -> MessageLayout:
    """`extra` is the height of what goes between text and buttons, such as a progress bar."""
    font, air, room = dialog.host.theme.font(), dialog.air, dialog.room().size
    small = dialog.host.theme.font("small")
    pitch = text_block(font, text, room.width).pitch if text else 0
    head = dialog.title_height() + (air // 2 if dialog.widget.title else 0)
    button_font = small if room.height < _LOWEST else font
    buttons = _plan_buttons(button_font, labels, room, head + pitch + extra)
    foot = buttons.height + 2 + air if labels and not buttons.beside else 0
    aside = buttons.width + (4 if buttons.across == 1 else 2) if buttons.beside else 0
    if head and head + pitch + extra + foot > room.height:
        text, head = ": ".join(filter(None, [dialog.title_line, text])), 0
    width, height = room.width - aside, room.height - head - extra - foot

    # A picture stands at the left of the text on wide glass, and over it on tall glass.
    gap, is_over = font.cap_height // 2 + air, room.width < 1.25 * room.height or not text
    if is_over:
        picture = _shrunk(picture, Size(width, height - (2 * pitch + gap if text else 0)))
    else:
        picture = _shrunk(picture, Size(width * 2 // 5, height))
    left = picture.width + gap if picture.width and not is_over else 0
    over = picture.height + gap * bool(text) if picture.width and is_over else 0

    block = text_block(font, text, width - left)
    # On the smallest glass, small type is better than a few words at a time.
    is_tiny = room.width * room.height < _SMALLEST_AREA and room.width > room.height
    if block.pitch * (len(block.lines) if is_tiny else 1) > height - over:
        block = text_block(small, text, width - left)
    most = max((height - over) // block.pitch, 1)
    if len(block.lines) > most:
        block = text_block(block.font, text, width - left - scrollbar_width(width - left))
    else:
        needed = max(left + block.width, picture.width, 0 if buttons.beside else buttons.width)
        width = dialog.fitted_width(needed + aside) - aside
    shown = min(len(block.lines), most)
    body = max(over + shown * block.pitch, picture.height)
    used = head + body + extra + foot
    size = Size(width + aside, min(used + 3, room.height) if dialog.is_overlay else room.height)
    size = size._replace(height=max(size.height, buttons.height))
    top = head + max(size.height - used, 0) // 2

    if left and len(block.lines) <= most:
        # The two stay together, in the middle.
        x, text_width = max(width - left - block.width, 0) // 2, block.width
    else:
        x, text_width = 0 if left else (width - picture.width) // 2, width - left
    lines = shown * block.pitch
    return MessageLayout(
        size,
        Rect(0, 0, width, head),
        Rect(x, top + (0 if is_over else (body - picture.height) // 2), *picture),
        block,
        shown,
        Rect(x + left if left else 0, top + over + (body - over - lines) // 2, text_width, lines),
        Rect(0, top + body, width, extra),
        buttons.boxes(size),
        button_font,
    )
