"""The dialog that shows how far some work has come."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any, cast

from monogfx.errors import ArgumentError
from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.dialogs import Message
from monogfx.widgets.parts import SPINNER_SECONDS, draw_progress, draw_spinner


class Progress(Message[None]):
    """What `App.progress` gives. Assign `value`, `total` and `text`, from any thread.

    `cancelled` tells whether the user gave up.
    """

    def __init__(
        self, text: str, title: str, total: float | None, cancel: Callable[[], None] | None
    ) -> None:
        super().__init__(text, title, ["Cancel"] if cancel else [])
        self.keep_open = True
        self.cancelled = False
        self.value = 0
        self.total = total
        self._cancel = cancel
        self._phase = 0

    @property
    def value(self) -> float:
        """How much of `total` is done."""
        return self._value

    @value.setter
    def value(self, value: float) -> None:
        self._value = _checked("value", value)

    @property
    def total(self) -> float | None:
        """How much there is to do, or None while that is unknown."""
        return self._total

    @total.setter
    def total(self, total: float | None) -> None:
        self._total = None if total is None else _checked("total", total)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` and `back` cancel, where that is allowed."""
        if self._cancel is None and event.key in (Key.OK, Key.BACK):
            return True
        return super().on_key(event)

    def _dispatch(self, event: KeyEvent) -> bool:
        # Holding back goes home, which would take the dialog away.
        held = event.stroke is Stroke.HOLD
        return (held and self._cancel is None) or super()._dispatch(event)

    def _extra_height(self) -> int:
        return self.theme.font().cap_height + 3

    def _draw_extra(self, canvas: Canvas, box: Rect) -> None:
        box = Rect(box.x + 1, box.y + 1, box.width - 2, box.height - 3)
        if (total := self._total) is not None:
            draw_progress(canvas, box, float(self._value) / float(total) if total else 1)
        else:
            draw_spinner(canvas, box, self._phase)
            self.animate(SPINNER_SECONDS, self._turn)

    def _turn(self) -> None:
        self._phase += 1
        self.refresh()

    def _finish(self) -> None:
        self._cancel = None
        self.dismiss()

    def _close(self) -> None:
        super()._close()
        if self._cancel is not None:
            self.cancelled = True
            self._cancel()


def _checked(name: str, number: Any) -> float:
    if not (isinstance(number, Real | Decimal) and 0 <= float(number) < math.inf):
        raise ArgumentError(f"the {name} of a progress is a number from 0 up, not {number!r:.60}")
    return cast(float, number)
