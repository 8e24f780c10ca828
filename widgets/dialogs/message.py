"""Dialogs of some text and a button or two."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.bindings import SIDEWAYS, STEERING
from monogfx.widgets.core.widget import Screen, Text
from monogfx.widgets.dialogs.dialog import DialogNode, check_title
from monogfx.widgets.dialogs.message_layout import MessageLayout, lay_out_message
from monogfx.widgets.style.attributes import Live, as_text, check_interval, check_text
from monogfx.widgets.style.decorations import draw_button, draw_scrollbar
from monogfx.widgets.style.language import Word

if TYPE_CHECKING:
    from monogfx.widgets.dialogs.message_picture import MessagePicture

T = TypeVar("T")


class MessageNode(DialogNode):
    """Text that scrolls if it is long, over a row of buttons."""

    widget: Message[Any]
    # Each button's label, and the result that it gives.
    buttons: Sequence[tuple[str, object]] = ()
    chosen = 0
    picture: MessagePicture | None = None
    _first_line = 0

    def draw_message(self, canvas: Canvas) -> None:
        """Draw the frame, the title, the picture, the text and the buttons."""
        layout = self._layout()
        canvas = self.open_box(canvas, *layout.size)
        count, shown = len(layout.block.lines), layout.shown
        self.draw_title(canvas.view(layout.title), centred=count == shown)
        if self.picture is not None and (box := layout.picture).width:
            bitmap = self.picture.bitmap(box.size, negative=canvas.negative)
            x, y = (box.width - bitmap.width) // 2, (box.height - bitmap.height) // 2
            canvas.blit((box.x + x, box.y + y), bitmap)
        first = self._first_line = min(self._first_line, count - shown)
        view = canvas.view(layout.text)
        layout.block.draw(view, first, shown, centred=count == shown)
        if count > shown:
            theme = self.host.theme
            draw_scrollbar(view, 0, view.height - 1, at=first, span=shown, of=count, theme=theme)
        self.draw_extra(canvas, layout.extra)
        for number, (label, box) in enumerate(zip(layout.labels, layout.buttons, strict=True)):
            draw_button(canvas, box, label, layout.button_font, focused=number == self.chosen)
        if layout.buttons:
            self.note_selection(layout.buttons[self.chosen])

    def take_key(self, event: KeyEvent) -> bool:
        if event.key is Key.OK:
            self.widget.dismiss(self.buttons[self.chosen][1] if self.buttons else None)
        elif event.key is Key.BACK or event.key not in STEERING:
            return False
        else:
            layout, first = self._layout(), self._first_line
            step, last = event.move, len(layout.block.lines) - layout.shown
            if (step > 0 and first < last) or (step < 0 < first and not self.chosen):
                self._first_line += step
            elif event.stroke is not Stroke.REPEAT:
                # A key held to scroll must not run on to the dangerous answer.
                chosen = self.chosen + (step or SIDEWAYS[event.key])
                self.chosen = max(min(chosen, len(self.buttons) - 1), 0)
            self.mark_all()
        return True

    def extra_height(self) -> int:
        """The room for `draw_extra`, between the text and the buttons."""
        return 0

    def draw_extra(self, canvas: Canvas, box: Rect) -> None:
        """Draw what goes between the text and the buttons."""

    def _layout(self) -> MessageLayout:
        picture = Size(0, 0) if self.picture is None else self.picture.size(self.host.theme.font())
        labels = [label for label, _ in self.buttons]
        return lay_out_message(self, self.widget.text, labels, self.extra_height(), picture)


class Message(Screen[T], node=MessageNode):
    """A dialog of some `text`. It draws itself and takes its own keys."""

    text = Live(as_text)

    def draw(self, canvas: Canvas) -> None:
        """Draw the frame, the title, the text and the buttons."""
        MessageNode.of(self).draw_message(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` answers. Down and up scroll the text, and at its end move between the buttons."""
        return MessageNode.of(self).take_key(event)


def message(
    text: Text, title: Text, buttons: Sequence[tuple[str, T]], chosen: int = 0
) -> Message[T]:
    """A dialog that closes with the result of the button that is pressed."""
    check_title(title)
    for label, _ in buttons:
        check_text("a button's label", label)
    dialog: Message[T] = Message(title=title)
    dialog.text = text if callable(text) else str(text)
    node = MessageNode.of(dialog)
    node.buttons, node.chosen = buttons, chosen
    return dialog


def alert(
    text: Text, title: Text, picture: MessagePicture | None = None, seconds: float | None = None
) -> Message[None]:
    """A message that stays until `ok` or `back`. With `seconds`, it also closes by itself."""
    dialog: Message[None] = message(text, title, [(Word("OK"), None)] if seconds is None else [])
    MessageNode.of(dialog).picture = picture
    if seconds is not None:
        check_interval("an alert's seconds", seconds)
        dialog.after(seconds, dialog.dismiss)
    return dialog
