"""The rows of a menu and its focus, through every change of its items."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import cast

from monogfx.bitmap import Bitmap
from monogfx.widgets.core.focus import FocusKeeper, Heir, hand_over
from monogfx.widgets.core.node import Node
from monogfx.widgets.menus.entries import LazyRows, check_entries
from monogfx.widgets.menus.item import Item, ItemNode
from monogfx.widgets.menus.viewport import Viewport

# How far a lazy sequence is searched, each way, for the row that had the focus.
_LAZY_REACH = 50


def can_focus(row: ItemNode) -> bool:
    """Whether the focus may rest on a row."""
    widget = row.widget
    return widget.focusable and widget.enabled and widget.visible


class RowList(Viewport):
    """`rows` follows `source` at each `update`. A list costs its length only when it changes.

    Any thread may set `source`, `wanted`, `stale` and `recheck`.
    """

    def __init__(self, menu: Node) -> None:
        super().__init__()
        self.menu = menu
        self.source: Sequence[Item] = []
        self.focus: ItemNode | None = None
        # The row that leaves the menu. It comes first, if there is any other.
        self.back: ItemNode | None = None
        self.widest_icon: Bitmap | None = None
        # The place in `source` that the program has asked the focus to go to.
        self.wanted: int | None = None
        self.stale = False
        # Whether the focused row of a lazy sequence may have been hidden or disabled.
        self.recheck = False
        self.keeper = FocusKeeper()
        # Busy rows by their identity, so that a row made anew cannot start its work a second time.
        self._busy: dict[object, ItemNode] = {}
        self._live: list[ItemNode] = []

    @property
    def offset(self) -> int:
        """How many rows come before those of the items."""
        return int(self.back is not None)

    def is_outdated(self) -> bool:
        """Whether the items have changed. A lazy sequence may do that without a word."""
        return self.stale or not (isinstance(self.rows, list) or self.rows.is_current())

    def update(self) -> None:
        """Take in changes to the items, and a focus that was asked for."""
        if self.is_outdated():
            self._rebuild()
        if self.recheck:
            self.recheck = False
            if self.focus is None or not can_focus(self.focus):
                self._pass_focus(self._nearest(max(self.index, 0)), is_same=False)
        if (wanted := self.wanted) is not None:
            self.wanted = None
            if (index := self._row_of(wanted)) is not None and index != self.index:
                self.keeper.forget_vacancy()
                self.set_focus(index, -1 if index < self.index else 1)
            self.follows = self.follows or index is not None

    def live_entries(self) -> Sequence[ItemNode]:
        """The items that have a function for an attribute."""
        source, rows = self.source, self.rows
        if not isinstance(source, list):
            kept = rows.kept if isinstance(rows, LazyRows) else {}
            near = (kept.get(index) for index in range(self.top - 1, self.end + 1))
            return [row.entry or row for row in near if row is not None]
        if self.stale:
            return [ItemNode.of(entry) for entry in source if isinstance(entry, Item)]
        return self._live

    def note_icon(self, row: ItemNode) -> None:
        """Have all labels leave room for the row's icon. Safe from any thread."""
        icon, widest = row.widget.icon, self.widest_icon
        if icon is not None and row.in_icon_column and (not widest or icon.width > widest.width):
            self.widest_icon = icon

    def note_busy(self, row: ItemNode) -> None:
        """A key may have started the row's callback."""
        if row.busy:
            self._busy[row.identity()] = row

    def clear(self) -> None:
        """Forget the rows, the focus and the scroll position."""
        self.source, self.stale, self.wanted, self.top = [], True, None, -1
        self.set_focus(-1, 0)

    def set_focus(self, index: int, direction: int) -> None:
        """Put the focus on a row, or with -1 on none."""
        old, new = self.focus, self.rows[index] if index >= 0 else None
        self.index, self.focus, self.direction, self.follows = index, new, direction, True
        if old is not None and old is not new:
            old.cancel_edit()

    def move(self, step: int) -> bool:
        """Go to the next row that takes the focus, or else scroll. False at the list's end."""
        rows, index, top, end = self.rows, self.index, self.top, self.end
        # Only as far as the first row out of sight, so that no row goes by unseen.
        if step > 0:
            reach = range(max(index + 1, top, 0), self.count)
        else:
            reach = range((end if index < 0 else min(index, end)) - 1, -1, -1)
        for index in reach:
            row = rows[index]
            if can_focus(row):
                self.set_focus(index, step)
                return True
            if row.widget.visible and not top <= index < end:
                break
        if end >= self.count if step > 0 else top <= self.first:
            return False
        self.top += step
        self.follows = False
        return True

    def skip(self, step: int) -> bool:
        """Go to the next row that takes the focus, however far it is. False if there is none."""
        for index in self._around(max(self.index, 0)):
            if (index - self.index) * step > 0 and can_focus(self.rows[index]):
                self.set_focus(index, step)
                return True
        return False

    def jump(self, index: int, step: int) -> None:
        """Go to the row nearest `index` that takes the focus."""
        found = self._nearest(min(max(index, 0), self.count - 1))
        if found >= 0:
            self.set_focus(found, step)

    def _rebuild(self) -> None:
        self.stale, self.widest_icon = False, None
        source, head = self.source, [] if self.back is None else [self.back]
        self._busy = {identity: row for identity, row in self._busy.items() if row.busy}
        if isinstance(source, list):
            items = self._list_rows(list(source))
            rows = [*head, *items] if items else []
            self.rows, self.count = rows, len(rows)
            for row in rows if self._busy else ():
                self._take_over_work(row)
            stops: list[Node] = [row for row in items if can_focus(row)]
            if items and (self.focus is self.back or not stops):
                stops = [*head, *stops]
            heir = self.keeper.follow(self.focus, stops)
            index = -1 if heir.node is None else rows.index(cast(ItemNode, heir.node))
            is_same = heir.is_same
        else:
            head = head if len(source) else []
            self.rows, self._live = LazyRows(head, source, self._adopt_lazy), []
            self.count = len(self.rows)
            self.keeper = FocusKeeper()
            index, is_same = self._find_in_lazy()
        if (screen := self.menu.screen) is not None:
            screen.keep_running(self.menu, self.rows if isinstance(self.rows, list) else ())
        if self.wanted is not None and (wanted := self._row_of(self.wanted)) is not None:
            self.wanted = None
            self.keeper.forget_vacancy()
            return self._pass_focus(wanted, is_same=is_same and index == wanted, asked_for=True)
        if index >= 0 and self.index >= 0:
            # The focus stays where it was on the glass.
            self.top += index - self.index
        return self._pass_focus(index, is_same=is_same)

    def _list_rows(self, entries: list[Item]) -> list[ItemNode]:
        check_entries(entries)
        known, self._live = set(self._live), []
        rows = []
        for entry in entries:
            node = ItemNode.of(entry)
            self._introduce(node, read=node not in known)
            if node.live:
                self._live.append(node)
            for row in node.rows():
                row.parent = self.menu
                if row.widget.visible:
                    rows.append(row)
                    self.note_icon(row)
        return rows

    def _introduce(self, entry: ItemNode, *, read: bool) -> None:
        """Give an item its saved value, and the first reading of its live attributes."""
        if (screen := self.menu.screen) is not None:
            if entry.restored_by is not screen.host:
                screen.host.restore(entry.widget)
            if entry.live and screen.is_on_show:
                screen.poll_live_values()
                if read:
                    entry.read_live(screen.host.runner)

    def _adopt_lazy(self, row: ItemNode) -> None:
        self._introduce(row.entry or row, read=True)
        row.parent = self.menu
        self.note_icon(row)
        self._take_over_work(row)

    def _take_over_work(self, row: ItemNode) -> None:
        old, rows = self._busy.get(row.identity()) if self._busy else None, self.rows
        present = rows.kept.values() if isinstance(rows, LazyRows) else rows
        if old is not None and row.calls is None and old not in present:
            row.take_over(old)
            self._busy[row.identity()] = row

    def _pass_focus(self, index: int, *, is_same: bool, asked_for: bool = False) -> None:
        """Move the focus because the items have changed."""
        old, new = self.focus, self.rows[index] if index >= 0 else None
        hand_over(old, Heir(new, is_same))
        self.index, self.focus = index, new
        if asked_for:
            self.direction, self.follows = 1, True
        elif not (is_same or new is old) and self.menu.focused:
            self.menu.open_screen.focus_was_displaced()

    def _find_in_lazy(self) -> tuple[int, bool]:
        """The place of the focused row's replacement and True, or else of a neighbour."""
        start = min(self.index if self.index >= 0 else self.offset, self.count - 1)
        if self.focus is not None:
            identity = self.focus.identity()
            for index in self._around(start):
                if self.rows[index].identity() == identity:
                    nearest = self._nearest(index)
                    return nearest, nearest == index
        return self._nearest(start), False

    def _nearest(self, start: int) -> int:
        return next((index for index in self._around(start) if can_focus(self.rows[index])), -1)

    def _around(self, start: int) -> Iterator[int]:
        count = self.count
        for distance in range(count if isinstance(self.rows, list) else min(count, _LAZY_REACH)):
            if start + distance < count:
                yield start + distance
            if 0 < distance <= start:
                yield start - distance

    def _row_of(self, place: int) -> int | None:
        """The index in `rows` of the item at `place` in `source`, if it can take the focus."""
        rows, source = self.rows, self.source
        if not isinstance(rows, list):
            place += self.offset
            return place if place < len(rows) and can_focus(rows[place]) else None
        if place >= len(source):
            return None
        entry = ItemNode.of(source[place])
        if place < len(rows) and rows[place] is entry:
            return place if can_focus(entry) else None
        return next((rows.index(r) for r in entry.rows() if can_focus(r) and r in rows), None)
