"""What all dialogs share: a frame over the screen beneath, or the whole glass where it is small."""

from __future__ import annotations

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.style.decorations import OVERLAY_BORDER, clear_band, draw_overlay
from monogfx.widgets.style.theme import underlines_titles

_FRAMED_FROM = (96, 48)
# From the edge of an overlay to what is in it.
_MARGIN = OVERLAY_BORDER + 1


class DialogNode(ScreenNode):
    """A screen that draws itself and takes its own keys."""

    is_dialog = True

    @property
    def is_overlay(self) -> bool:
        width, height = self.host.display.size
        wide, high = _FRAMED_FROM
        return (width >= wide and height >= high) or (width > high and height >= wide)

    def room(self) -> Rect:
        """The most that the dialog's content can have."""
        whole = Rect(0, 0, *self.host.display.size)
        if not self.is_overlay:
            return whole
        return whole.inset(_MARGIN + (2 if whole.width >= _FRAMED_FROM[0] else 0), _MARGIN)

    def open_box(self, canvas: Canvas, height: int) -> Canvas:
        """Make room for content of this height, and give the canvas for it."""
        room = self.room()
        if not self.is_overlay:
            return canvas
        height = min(height, room.height)
        box = room._replace(y=(canvas.height - height) // 2, height=height)
        # The extra pixel is the shadow's, so that the content lies in the middle of the frame.
        frame = box.inset(-_MARGIN)._replace(width=box.width + 2 * _MARGIN + 1)
        clear_band(canvas, self.host.theme, frame.y, frame.bottom)
        draw_overlay(canvas, frame)
        return canvas.view(box)

    def title_height(self) -> int:
        if not self.widget.title:
            return 0
        theme = self.host.theme
        font = theme.font("title")
        return font.cap_height + font.descent + (4 if underlines_titles(theme) else 2)

    def draw_title(self, canvas: Canvas, *, centred: bool = True) -> None:
        if not (title := self.widget.title):
            return
        theme = self.host.theme
        font = theme.font("title")
        text = font.ellipsize(" ".join(title.split()), canvas.width)
        x = (canvas.width - font.measure(text) + 1) // 2 if centred else 1
        canvas.text((x, font.cap_height + 1), text, font=font, anchor="baseline-left")
        if underlines_titles(theme):
            canvas.rect((0, self.title_height() - 2, canvas.width, 1), fill=True)
