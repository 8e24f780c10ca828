"""Rows that do something, or lead somewhere."""

from __future__ import annotations

import inspect
from collections.abc import Awaitable, Callable, Iterable
from typing import TypeAlias, Unpack

from monogfx.errors import ArgumentError
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node, OpenScreen
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.widget import Text, Widget
from monogfx.widgets.menus.item import Item, ItemNode, ItemOptions
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics
from monogfx.widgets.style.attributes import Checked, function
from monogfx.widgets.style.marks import mark

Target: TypeAlias = Widget | Callable[[], Widget | Awaitable[Widget | None] | None]


class Action(Item):
    """A row that calls a plain or async `callback`. While that runs, the row shows a spinner."""

    callback = Checked(function)

    def __init__(
        self, label: Text, callback: Callback | None = None, **options: Unpack[ItemOptions]
    ) -> None:
        super().__init__(label, **options)
        self.callback = callback

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` makes the call, unless the last one is still running."""
        if event.key is Key.OK and (callback := self.callback) is not None and not self.busy:
            node = Node.of(self)
            node.call(node.host.runner, callback)
        return event.key is Key.OK


class OpenerNode(ItemNode):
    """A row with the arrow that says that it leads somewhere."""

    def content(self, metrics: RowMetrics) -> RowContent:
        arrow = None if metrics.caption else mark("more", metrics.font)
        return RowContent(self.widget.label, self.widget.icon, mark=arrow)


class _SubmenuNode(OpenerNode):
    widget: Submenu

    def members(self) -> Iterable[Widget]:
        target = self.widget.target
        return [target] if isinstance(target, Widget) else []

    def open_target(self) -> None:
        screen, target = self.open_screen, self.widget.target
        if isinstance(target, Widget):
            screen.host.push(target)
        elif not self.busy:
            self.call(screen.host.runner, self._make, screen, target)

    def _make(self, screen: OpenScreen, make: Callback) -> Awaitable[None] | None:
        runner = screen.host.runner

        async def open_when_made(making: Awaitable[object]) -> None:
            made = await runner.outcome(make, making)
            # A user who has left meanwhile must not be pulled back.
            if screen.is_top:
                self._open(screen, made)

        made = runner.plain(make)
        if inspect.isawaitable(made):
            return open_when_made(made)
        self._open(screen, made)
        return None

    def _open(self, screen: OpenScreen, made: object) -> None:
        if isinstance(made, Widget):
            screen.host.push(made)
        elif made is not None:
            label = self.widget.label
            raise ArgumentError(f"the function of {label!r} gave {made!r:.60}, not a widget")


class Submenu(Item, node=_SubmenuNode):
    """A row that opens `target`: a screen or widget, or a plain or async function that makes one.

    The function may give None to open nothing, as after a wrong PIN. A `Menu` needs no `Submenu`:
    put it among the items as it is.
    """

    target: Target

    def __init__(self, label: Text, target: Target, **options: Unpack[ItemOptions]) -> None:
        super().__init__(label, **options)
        if not (isinstance(target, Widget) or callable(target)):
            raise ArgumentError(
                f"{label!r} opens a widget, or a function that makes one, not {target!r:.60}"
            )
        self.target = target

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` opens the target."""
        if event.key is Key.OK:
            _SubmenuNode.of(self).open_target()
        return event.key is Key.OK
