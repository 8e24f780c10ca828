"""Rows that do something, or lead somewhere."""

from __future__ import annotations

import inspect
from collections.abc import Awaitable, Callable, Iterable
from typing import Unpack

from monogfx.errors import ArgumentError
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.host import Callback, Host
from monogfx.widgets.item import Item, ItemOptions, checked_callback, is_on_top
from monogfx.widgets.marks import mark
from monogfx.widgets.row_look import Face, Look
from monogfx.widgets.widget import Widget


class Action(Item):
    """A row that calls a plain or async function. While that runs, the row shows a spinner."""

    def __init__(
        self, label: str, callback: Callback | None = None, **options: Unpack[ItemOptions]
    ) -> None:
        super().__init__(label, **options)
        self.callback = checked_callback("an action's callback", callback)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` makes the call, unless the last one is still running."""
        if event.key is not Key.OK:
            return False
        if self.callback is not None and not self.busy:
            self._call(self._host, self.callback)
        return True

    def _plain_value(self) -> str:
        return ""


class Submenu(Item):
    """A row that opens `target`: a screen or widget, or a plain or async function that makes one.

    A `Menu` needs none: put it among the items as it is.
    """

    def __init__(
        self,
        label: str,
        target: Widget | Callable[[], Widget | Awaitable[Widget]],
        **options: Unpack[ItemOptions],
    ) -> None:
        super().__init__(label, **options)
        if not (isinstance(target, Widget) or callable(target)):
            raise ArgumentError(
                f"{label!r} opens a widget, or a function that makes one, not {target!r:.60}"
            )
        self.target = target

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` opens the target."""
        if event.key is not Key.OK:
            return False
        if isinstance(self.target, Widget):
            self._host.push(self.target)
        elif not self.busy:
            self._call(self._host, self._make, self._host, self.target)
        return True

    def _make(self, host: Host, make: Callable[[], object]) -> Awaitable[None] | None:
        screen = self.screen

        async def open_when_made(making: Awaitable[object]) -> None:
            made = await making
            # A user who has left meanwhile must not be pulled back.
            if is_on_top(screen):
                self._open(host, made)

        made = make()
        if inspect.isawaitable(made):
            return open_when_made(made)
        self._open(host, made)
        return None

    def _open(self, host: Host, made: object) -> None:
        if not isinstance(made, Widget):
            raise ArgumentError(f"the function of {self.label!r} gave {made!r:.60}, not a widget")
        host.push(made)

    def _face(self, look: Look) -> Face:
        return Face(self._label, self._icon, mark=mark("more", look.font))

    def _members(self) -> Iterable[Widget]:
        return [self.target] if isinstance(self.target, Widget) else []
