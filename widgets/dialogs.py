"""Dialogs of some text and a button or two."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.dialog import Dialog
from monogfx.widgets.item import checked_text
from monogfx.widgets.parts import (
    button_height,
    draw_button,
    draw_scrollbar,
    scrollbar_width,
    text_top,
)

T = TypeVar("T")

_SIDEWAYS = {Key.LEFT: -1, Key.RIGHT: 1}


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


class Message(Dialog[T]):
    """Text that scrolls if it is long, over a row of buttons."""

    def __init__(self, text: str, title: str, buttons: Sequence[str], chosen: int = 0) -> None:
        super().__init__(title)
        self.text = text
        self._buttons = [checked_text("a button's label", label) for label in buttons]
        self._chosen = chosen
        self._top = 0

    def draw(self, canvas: Canvas) -> None:
        """Draw the frame, the title, the text and the buttons."""
        plan, font = self._plan(), self.theme.font()
        canvas = self._open_box(canvas, plan.height)
        scrolls = len(plan.lines) > plan.shown
        self._draw_title(canvas.view((0, 0, plan.width, plan.height)), centred=not scrolls)
        top = self._top = min(self._top, len(plan.lines) - plan.shown)
        view, pitch = canvas.view(plan.text), self._pitch()
        y = 0
        for line in plan.lines[top : top + plan.shown]:
            x = 1 if scrolls else (view.width - font.measure(line) + 1) // 2
            view.text((x, y + text_top(font, pitch)), line, font=font)
            y += pitch
        if scrolls:
            draw_scrollbar(view, 0, view.height - 1, at=top, span=plan.shown, of=len(plan.lines))
        self._draw_extra(canvas, plan.extra)
        for number, (label, box) in enumerate(zip(self._buttons, plan.buttons, strict=True)):
            draw_button(canvas, box, label, font, focused=number == self._chosen)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` answers. Down and up scroll the text, and at its end move between the buttons."""
        if event.key is Key.OK:
            self._answer(self._chosen)
        elif event.key is Key.BACK:
            return False
        else:
            plan = self._plan()
            step, last = event.move, len(plan.lines) - plan.shown
            if (step > 0 and self._top < last) or (step < 0 < self._top and not self._chosen):
                self._top += step
            elif event.stroke is not Stroke.REPEAT:
                # A key held to scroll must not run on to the dangerous answer.
                chosen = self._chosen + (step or _SIDEWAYS[event.key])
                self._chosen = max(min(chosen, len(self._buttons) - 1), 0)
            self.refresh()
        return True

    def _answer(self, button: int) -> None:
        self.dismiss()

    def _extra_height(self) -> int:
        """The room for `_draw_extra`, between the text and the buttons."""
        return 0

    def _draw_extra(self, canvas: Canvas, box: Rect) -> None:
        pass

    def _pitch(self) -> int:
        font = self.theme.font()
        return font.cap_height + font.descent + (1 if font.descent > 1 else 2)

    def _plan(self) -> _Plan:
        font, pitch = self.theme.font(), self._pitch()
        width, height = self._room().size
        count, high = len(self._buttons), button_height(font)
        label = max(map(font.measure, self._buttons), default=0) - 1
        wide = max(label + 2 * font.cap_height, 4 * font.cap_height)
        beside = count and width >= 3 * height
        stacked = beside or count * (label + 5) - 1 > width
        across, down = (1, count) if stacked else (count, min(count, 1))
        wide = min(wide, width // 3 if beside else (width + 1) // max(across, 1) - 1)
        block = down * (high + 1) - 1 if count else 0
        foot = block + 2 if count and not beside else 0
        inner = width - wide - 4 if beside else width
        head, extra = self._title_height(), self._extra_height()
        most = max((height - head - extra - foot) // pitch, 1)
        lines = _wrapped(font, str(self.text), inner)
        if len(lines) > most:
            lines = _wrapped(font, str(self.text), inner - scrollbar_width(inner))
        shown = min(len(lines), most)
        if self._overlay:
            height = min(head + shown * pitch + extra + foot + 3, height)
        spare = height - head - shown * pitch - extra - foot
        text = Rect(0, head + max(spare, 0) // 2, inner, shown * pitch)
        gap = min((width - across * wide) // max(across - 1, 1), font.cap_height)
        x = width - wide - 1 if beside else (width - across * (wide + gap) + gap) // 2
        y = (height - block) // 2 if beside else height - block - 1
        dx, dy = (0, high + 1) if stacked else (wide + gap, 0)
        buttons = [Rect(x + n * dx, y + n * dy, wide, high) for n in range(count)]
        return _Plan(height, inner, lines, shown, text, Rect(0, text.bottom, inner, extra), buttons)


class Alert(Message[None]):
    """A message that stays until `ok` or `back`."""

    def __init__(self, text: str, *, title: str = "") -> None:
        super().__init__(text, title, ["OK"])


class Confirm(Message[bool]):
    """A question. Its result is True or False, or None if it was closed unanswered."""

    def __init__(self, text: str, *, title: str, yes: str, no: str, default: bool) -> None:
        super().__init__(text, title, [no, yes], int(bool(default)))

    def _answer(self, button: int) -> None:
        self.dismiss(button == 1)
