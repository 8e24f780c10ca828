"""What all dialogs share: a frame over the screen beneath, or the whole glass where it is small."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.item import checked_text
from monogfx.widgets.parts import OVERLAY_BORDER, clear_band, draw_overlay
from monogfx.widgets.screen import Screen

if TYPE_CHECKING:
    from monogfx.widgets.editing import Valued

T = TypeVar("T")

_FRAMED_FROM = (96, 48)
# From the edge of an overlay to what is in it.
_MARGIN = OVERLAY_BORDER + 1


class Dialog(Screen[T]):
    """A screen that draws itself and takes its own keys."""

    def __init__(self, title: str) -> None:
        super().__init__(title=checked_text("a dialog's title", title))

    @property
    def _overlay(self) -> bool:  # type: ignore[override]
        width, height = self._stage.display.size
        wide, high = _FRAMED_FROM
        return (width >= wide and height >= high) or (width > high and height >= wide)

    def _room(self) -> Rect:
        """The most that the dialog's content can have."""
        whole = Rect(0, 0, *self._stage.display.size)
        if not self._overlay:
            return whole
        return whole.inset(_MARGIN + (2 if whole.width >= _FRAMED_FROM[0] else 0), _MARGIN)

    def _open_box(self, canvas: Canvas, height: int) -> Canvas:
        """Make room for content of this height, and give the canvas for it."""
        room = self._room()
        if not self._overlay:
            return canvas
        height = min(height, room.height)
        box = room._replace(y=(canvas.height - height) // 2, height=height)
        # The extra pixel is the shadow's, so that the content lies in the middle of the frame.
        frame = box.inset(-_MARGIN)._replace(width=box.width + 2 * _MARGIN + 1)
        clear_band(canvas, self.theme, frame.y, frame.bottom)
        draw_overlay(canvas, frame)
        return canvas.view(box)

    def _title_height(self) -> int:
        if not self.title:
            return 0
        font = self.theme.font("title")
        return font.cap_height + font.descent + (4 if self.theme._rules_titles else 2)

    def _draw_title(self, canvas: Canvas, *, centred: bool = True) -> None:
        if not self.title:
            return
        font = self.theme.font("title")
        text = font.ellipsize(" ".join(self.title.split()), canvas.width)
        x = (canvas.width - font.measure(text) + 1) // 2 if centred else 1
        canvas.text((x, font.cap_height + 1), text, font=font, anchor="baseline-left")
        if self.theme._rules_titles:
            canvas.rect((0, self._title_height() - 2, canvas.width, 1), fill=True)


class EditDialog(Dialog[T]):
    """Edits a value, for whoever awaits it or for a row. Closed any other way, it cancels."""

    _row: Valued[T] | None = None

    def _preview(self, value: T) -> None:
        self.refresh()
        if self._row is not None:
            self._row._preview(self._stage, value)

    def _accept(self, value: T) -> None:
        row = self._row
        if row is not None and not (row.enabled and row.visible):
            # The program has taken the row away meanwhile, and closing cancels the edit.
            row = None
        else:
            self._row = None
        self.dismiss(value)
        if row is not None:
            row._commit(self._stage, value)

    def _close(self) -> None:
        super()._close()
        if self._row is not None:
            self._row._undo(self._stage)
