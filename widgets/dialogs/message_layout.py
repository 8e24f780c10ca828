"""Where the title, picture, text and buttons of a message go, on glass of any size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.widgets.dialogs.buttons import LOWEST, plan_buttons
from monogfx.widgets.dialogs.dialog import DialogNode
from monogfx.widgets.dialogs.text_block import TextBlock, text_block
from monogfx.widgets.style.decorations import scrollbar_width
from monogfx.widgets.style.language import Word

# In pixels.
_SMALLEST_PICTURE = 6
# In square pixels.
_SMALLEST_AREA = 3000
# For buttons that are too narrow for their built-in words.
_SIGNS = {"OK": "✓", "Yes": "✓", "No": "✗", "Cancel": "✗"}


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
    labels: Sequence[str]
    button_font: Font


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
    fonts = [small] if room.height < LOWEST else [font, small]
    words = [dialog.host.language.label(label) for label in labels]
    signs = [_SIGNS[label] if isinstance(label, Word) else label for label in labels]
    buttons = plan_buttons(fonts, [words, signs], room, head + pitch + extra)
    foot = buttons.size.height + 2 + air if labels and not buttons.beside else 0
    aside = buttons.size.width + (2 if buttons.boxes[-1].x else 4) if buttons.beside else 0
    if head and head + pitch + extra + foot > room.height:
        text, head = ": ".join(filter(None, [dialog.title_line, text])), 0
    # Where one line of tall glyphs takes the whole height, the extra part stands beside it.
    beside = Rect(0, 0, 0, 0)
    if extra and text and text_block(small, text, room.width).pitch + extra > room.height + 1:
        wide = (room.width - aside) // 3
        beside = Rect(room.width - aside - wide, (room.height - extra) // 2, wide, extra)
        aside, extra = aside + wide, 0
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
        bar = scrollbar_width(width - left, dialog.host.theme)
        block = text_block(block.font, text, width - left - bar)
    else:
        needed = max(left + block.width, picture.width, 0 if buttons.beside else buttons.size.width)
        needed = max(needed, width * 3 // 5) if extra else needed
        width = dialog.fitted_width(needed + aside) - aside
    shown = min(len(block.lines), most)
    body = max(over + shown * block.pitch, picture.height)
    used = head + body + extra + foot
    size = Size(width + aside, min(used + 3, room.height) if dialog.is_overlay else room.height)
    size = size._replace(height=max(size.height, buttons.size.height))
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
        beside if beside.width else Rect(0, top + body, width, extra),
        buttons.placed(size),
        buttons.labels,
        buttons.font,
    )
