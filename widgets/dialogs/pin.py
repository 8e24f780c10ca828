"""The dialog that asks for a PIN."""

from __future__ import annotations

from monogfx.errors import ArgumentError
from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.bindings import STEERING, typed_text
from monogfx.widgets.core.widget import Screen, Text
from monogfx.widgets.dialogs.dialog import DialogNode, TitlePlace, check_title
from monogfx.widgets.dialogs.digit_boxes import (
    ARROWS_FROM,
    arrow_room,
    box_height,
    box_width,
    digit_fonts,
    draw_box,
)

_LONGEST = 16


class _PinNode(DialogNode):
    typing = True
    length: int
    entered = ""
    # The digit that the arrows or the knob have chosen for the next place.
    dialled = 0

    @property
    def oks_left(self) -> float:
        return 0 if self.last_key is None else self.length - len(self.entered)

    def take_key(self, event: KeyEvent) -> bool:
        character = typed_text(event)
        if event.key is Key.BACK or not (character or event.key in STEERING):
            return False
        if character == "\b" or event.key is Key.LEFT:
            self.entered, self.dialled = self.entered[:-1], 0
        elif character:
            if character.isascii() and character.isdigit():
                self._enter(character)
        elif event.key not in (Key.OK, Key.RIGHT):
            self.dialled = (self.dialled + event.change) % 10
        elif event.stroke is not Stroke.REPEAT:
            self._enter(str(self.dialled))
        self.mark_all()
        return True

    def _enter(self, digit: str) -> None:
        self.entered, self.dialled = self.entered + digit, 0
        if len(self.entered) == self.length:
            self.result, self.entered = self.entered, ""
            self.host.close(self.widget)

    def _choose_font(self, title: TitlePlace) -> Font:
        """The largest type in which all places fit, beside the title or under it."""
        room = self.room()
        has_arrows = room.height >= ARROWS_FROM
        for font in digit_fonts(self.host.theme, self.host.display.size):
            height = box_height(font) + 2 * arrow_room(font) * has_arrows
            width = self.length * _pitch(font)
            if width <= room.width - title.left and height <= room.height - title.head:
                break
        return font

    def draw_pin(self, canvas: Canvas) -> None:
        room, places = self.room(), self.title_places(box_height(self.host.theme.font("small")))
        whole = [place for place in places if place.is_whole] or places[:1]
        title = max(whole, key=lambda place: self._choose_font(place).cap_height)
        head, left, font = title.head, title.left, self._choose_font(title)
        pitch = _pitch(font)
        # A long PIN on narrow glass shows the places round the current one.
        count = min(self.length, max((room.width - left) // pitch, 1))
        first = min(max(len(self.entered) - count + 2, 0), self.length - count, len(self.entered))
        high, wide = box_height(font), box_width(font, "0")
        height = head + high + 2 * arrow_room(font) + 2 + self.air
        canvas = self.open_box(canvas, self.fitted_width(count * pitch), height)
        self.draw_title_at(canvas, left)
        x = left + (canvas.width - left - count * pitch + pitch - wide) // 2
        y = head + (canvas.height - head - high) // 2
        for place in range(first, first + count):
            box = Rect(x + (place - first) * pitch, y, wide, high)
            if place == len(self.entered):
                has_arrows = y - head >= arrow_room(font)
                draw_box(canvas, box, str(self.dialled), font, (has_arrows, has_arrows))
                self.note_selection(box)
            elif place < len(self.entered):
                size = min(wide - 2, font.cap_height // 3 + 3) | 1
                dot = Rect(box.x + (wide - size) // 2, y + (high - size) // 2, size, size)
                canvas.rect(dot, fill=True, radius=size // 2)
            else:
                thick = max(font.cap_height // 10, 1)
                canvas.rect((box.x + 1, box.bottom - thick - 1, wide - 2, thick), fill=True)


def _pitch(font: Font) -> int:
    return box_width(font, "0") + max(font.cap_height // 6, 1)


class PinDialog(Screen[str], node=_PinNode):
    """Closes with `length` digits as soon as the last is in. Those that are in show as dots."""

    def __init__(self, title: Text, length: int) -> None:
        check_title(title)
        if type(length) is not int or not 1 <= length <= _LONGEST:
            raise ArgumentError(f"a PIN's length is from 1 to {_LONGEST}, not {length!r:.60}")
        super().__init__(title=title)
        _PinNode.of(self).length = length

    def on_key(self, event: KeyEvent) -> bool:
        """Up, down and the knob choose a digit, and `ok` enters it. Left takes one back."""
        return _PinNode.of(self).take_key(event)

    def draw(self, canvas: Canvas) -> None:
        """Draw the title and the places."""
        _PinNode.of(self).draw_pin(canvas)
