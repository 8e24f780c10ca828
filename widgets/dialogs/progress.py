"""The dialog that shows how far some work has come."""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any, cast

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.widget import Text
from monogfx.widgets.dialogs.dialog import check_title
from monogfx.widgets.dialogs.message import Message, MessageNode
from monogfx.widgets.style.attributes import Checked, Refused, optional
from monogfx.widgets.style.decorations import SPINNER_SECONDS, draw_progress, draw_spinner
from monogfx.widgets.style.language import Word


class ProgressNode(MessageNode):
    """Closing it calls `cancel`. Without one, no key closes it."""

    widget: Progress
    cancel: Callable[[], None] | None = None
    _phase = 0

    @property
    def stops_going_home(self) -> bool:
        return self.cancel is None

    def dispatch(self, event: KeyEvent) -> bool:
        if self.cancel is None and event.key in (Key.OK, Key.BACK):
            return True
        return super().dispatch(event)

    def extra_height(self) -> int:
        # On the lowest glass the bar is thin, to leave a line for the text.
        return min(self.host.theme.font().cap_height + 3 + self.air, self.room().height // 2 - 2)

    def draw_extra(self, canvas: Canvas, box: Rect) -> None:
        box = Rect(box.x + 1, box.y + 1 + self.air, box.width - 2, box.height - 3 - self.air)
        if (total := self.widget.total) is not None:
            draw_progress(canvas, box, float(self.widget.value) / float(total) if total else 1)
        else:
            draw_spinner(canvas, box, self._phase)
            self.animate(SPINNER_SECONDS, self._turn)

    def _turn(self) -> None:
        self._phase += 1
        self.mark_all()

    def close(self) -> None:
        super().close()
        if self.cancel is not None:
            self.widget.cancelled = True
            self.cancel()


def _amount(number: Any) -> float:
    if not (isinstance(number, Real | Decimal) and 0 <= float(number) < math.inf):
        raise Refused("a number from 0 up")
    return cast(float, number)


class Progress(Message[None], node=ProgressNode):
    """What `App.progress` gives. Assign `value`, `total` and `text`, from any thread.

    `value` is how much of `total` is done, and `total` is None while it is unknown. `cancelled`
    tells whether the user gave up.
    """

    value = Checked(_amount)
    total = Checked(optional(_amount))
    cancelled: bool

    def __init__(
        self, text: Text, title: Text, total: float | None, cancel: Callable[[], None] | None
    ) -> None:
        check_title(title)
        super().__init__(title=title)
        self.keep_open = True
        node = ProgressNode.of(self)
        node.cancel, node.buttons = cancel, [(Word("Cancel"), None)] if cancel else []
        self.text = text
        self.cancelled = False
        self.value = 0
        self.total = total
