"""Dialogs of some text and a button or two."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.bindings import SIDEWAYS, STEERING
from monogfx.widgets.core.widget import Screen
from monogfx.widgets.dialogs.dialog import DialogNode
from monogfx.widgets.style.attributes import Live, as_text, check_text
from monogfx.widgets.style.decorations import (
    button_height,
    draw_button,
    draw_scrollbar,
    scrollbar_width,
    text_top,
)

T = TypeVar("T")


class _Plan(NamedTuple):
    height: int
    # That of the title, the text and what is under it, less any buttons at the side.
    width: int
    lines: list[str]
    shown: int
    text: Rect
    extra: Rect
    buttons: list[Rect]


@lru_cache(maxsize=4)
def _wrapped(font: Font, text: str, width: int) -> list[str]:
    return font.wrap(text, max(width, 1)) if text else []


class MessageNode(DialogNode):
    """Text that scrolls if it is long, over a row of buttons."""

    widget: Message[Any]
    # Each button's label, and the result that it gives.
    buttons: Sequence[tuple[str, object]] = ()
    chosen = 0
    _top = 0

    def draw_message(self, canvas: Canvas) -> None:
        """Draw the frame, the title, the text and the buttons."""
        plan, font = self._plan(), self.host.theme.font()
        canvas = self.open_box(canvas, plan.height)
        scrolls = len(plan.lines) > plan.shown
        self.draw_title(canvas.view((0, 0, plan.width, plan.height)), centred=not scrolls)
        top = self._top = min(self._top, len(plan.lines) - plan.shown)
        view, pitch = canvas.view(plan.text), self._pitch()
        y = 0
        for line in plan.lines[top : top + plan.shown]:
            x = 1 if scrolls else (view.width - font.measure(line) + 1) // 2
            view.text((x, y + text_top(font, pitch)), line, font=font)
            y += pitch
        if scrolls:
            draw_scrollbar(view, 0, view.height - 1, at=top, span=plan.shown, of=len(plan.lines))
        self.draw_extra(canvas, plan.extra)
        for number, (label, box) in enumerate(zip(self._labels(), plan.buttons, strict=True)):
            draw_button(canvas, box, label, font, focused=number == self.chosen)

    def take_key(self, event: KeyEvent) -> bool:
        if event.key is Key.OK:
            self.widget.dismiss(self.buttons[self.chosen][1])
        elif event.key is Key.BACK or event.key not in STEERING:
            return False
        else:
            plan = self._plan()
            step, last = event.move, len(plan.lines) - plan.shown
            if (step > 0 and self._top < last) or (step < 0 < self._top and not self.chosen):
                self._top += step
            elif event.stroke is not Stroke.REPEAT:
                # A key held to scroll must not run on to the dangerous answer.
                chosen = self.chosen + (step or SIDEWAYS[event.key])
                self.chosen = max(min(chosen, len(self.buttons) - 1), 0)
            self.mark_all()
        return True

    def _labels(self) -> list[str]:
        return [self.host.language.word(label) for label, _ in self.buttons]

    def extra_height(self) -> int:
        """The room for `draw_extra`, between the text and the buttons."""
        return 0

    def draw_extra(self, canvas: Canvas, box: Rect) -> None:
        """Draw what goes between the text and the buttons."""

    def _pitch(self) -> int:
        font = self.host.theme.font()
        return font.cap_height + font.descent + (1 if font.descent > 1 else 2)

    def _plan(self) -> _Plan:
        font, pitch = self.host.theme.font(), self._pitch()
        width, height = self.room().size
        count, high = len(self.buttons), button_height(font)
        label = max(map(font.measure, self._labels()), default=0) - 1
        wide = max(label + 2 * font.cap_height, 4 * font.cap_height)
        beside = count and width >= 3 * height
        stacked = beside or count * (label + 5) - 1 > width
        across, down = (1, count) if stacked else (count, min(count, 1))
        wide = min(wide, width // 3 if beside else (width + 1) // max(across, 1) - 1)
        block = down * (high + 1) - 1 if count else 0
        foot = block + 2 if count and not beside else 0
        inner = width - wide - 4 if beside else width
        head, extra = self.title_height(), self.extra_height()
        most = max((height - head - extra - foot) // pitch, 1)
        lines = _wrapped(font, self.widget.text, inner)
        if len(lines) > most:
            lines = _wrapped(font, self.widget.text, inner - scrollbar_width(inner))
        shown = min(len(lines), most)
        if self.is_overlay:
            height = min(head + shown * pitch + extra + foot + 3, height)
        spare = height - head - shown * pitch - extra - foot
        text = Rect(0, head + max(spare, 0) // 2, inner, shown * pitch)
        gap = min((width - across * wide) // max(across - 1, 1), font.cap_height)
        x = width - wide - 1 if beside else (width - across * (wide + gap) + gap) // 2
        y = (height - block) // 2 if beside else height - block - 1
        dx, dy = (0, high + 1) if stacked else (wide + gap, 0)
        buttons = [Rect(x + n * dx, y + n * dy, wide, high) for n in range(count)]
        return _Plan(height, inner, lines, shown, text, Rect(0, text.bottom, inner, extra), buttons)


class Message(Screen[T], node=MessageNode):
    """A dialog of some `text`. It draws itself and takes its own keys."""

    text = Live(as_text)

    def draw(self, canvas: Canvas) -> None:
        """Draw the frame, the title, the text and the buttons."""
        MessageNode.of(self).draw_message(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` answers. Down and up scroll the text, and at its end move between the buttons."""
        return MessageNode.of(self).take_key(event)


def message(text: str, title: str, buttons: Sequence[tuple[str, T]], chosen: int = 0) -> Message[T]:
    """A dialog that closes with the result of the button that is pressed."""
    check_text("a dialog's title", title)
    for label, _ in buttons:
        check_text("a button's label", label)
    dialog: Message[T] = Message(title=title)
    dialog.text = text if callable(text) else str(text)
    node = MessageNode.of(dialog)
    node.buttons, node.chosen = buttons, chosen
    return dialog


def alert(text: str, title: str) -> Message[None]:
    """A message that stays until `ok` or `back`."""
    return message(text, title, [("OK", None)])
