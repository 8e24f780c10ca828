"""The row that leaves a menu, for devices that have no back key."""

from __future__ import annotations

from typing import cast

from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.menus.item import Item, ItemNode
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics
from monogfx.widgets.style.marks import mark


def screen_of(node: Node) -> ScreenNode:
    """The open screen that a node is on."""
    return cast(ScreenNode, node.open_screen)


def can_leave(screen: ScreenNode) -> bool:
    """Whether the back key would close the screen, or call something."""
    closes = screen.beneath is not None and not screen.widget.modal
    return closes or screen.binds(Key.BACK, Stroke.PRESS)


def leave(screen: ScreenNode) -> None:
    """Do what the back key does."""
    if not screen.dispatch(KeyEvent(Key.BACK)) and not screen.widget.modal:
        screen.widget.dismiss()


class _BackNode(ItemNode):
    def content(self, metrics: RowMetrics) -> RowContent:
        return RowContent(
            self.widget.label, mark=None if metrics.caption else mark("back", metrics.font)
        )

    def tile_icon(self) -> str:
        return "arrow-left"


class BackRow(Item, node=_BackNode):
    """It is no item of its menu, and so moves no index."""

    def on_key(self, event: KeyEvent) -> bool:
        if event.key is Key.OK:
            leave(screen_of(Node.of(self)))
        return event.key is Key.OK
