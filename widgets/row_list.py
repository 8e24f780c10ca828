"""The rows of a menu and its focus, through every change of its items."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from monogfx.widgets.item import Calls, Item
from monogfx.widgets.menu_items import Entry, LazyRows, check_entries
from monogfx.widgets.viewport import Viewport

if TYPE_CHECKING:
    from monogfx.widgets.menu import Menu

# How far a lazy sequence is searched, each way, for the row that had the focus.
_LAZY_REACH = 50


def can_focus(row: Item) -> bool:
    """Whether the focus may rest on a row."""
    return row.focusable and row.enabled and row.visible


class RowList(Viewport):
    """`rows` follows `source` at each `update`. A list costs its length only when it changes."""

    __slots__ = (
        "changed",
        "focus",
        "menu",
        "recheck",
        "rows",
        "source",
        "stale",
        "wanted",
        "working",
    )

    def __init__(self, menu: Menu) -> None:
        super().__init__()
        self.menu = menu
        self.source: Sequence[Entry] = []
        self.rows: Sequence[Item] = []
        self.focus: Item | None = None
        # The place in `source` that the program has asked the focus to go to.
        self.wanted: int | None = None
        # Callbacks by their row's label, so that a row made anew cannot start one a second time.
        self.working: dict[str, Calls] = {}
        self.stale = False
        # Whether the focused row may have been hidden or disabled.
        self.recheck = False
        # Whether more than the selection has to be painted.
        self.changed = True

    def update(self) -> None:
        """Take in changes to the items, and a focus that was asked for."""
        rows = self.rows
        if self.stale or (type(rows) is LazyRows and not rows.is_current()):
            self.stale = False
            self._rebuild()
        if self.recheck:
            self.recheck = False
            self.set_focus(self._nearest(max(self.index, 0)), self.direction)
        if self.wanted is not None:
            wanted, self.wanted = self.wanted, None
            if (index := self._row_of(wanted)) is not None:
                self.set_focus(index, -1 if index < self.index else 1)

    def clear(self) -> None:
        """Forget the rows, the focus and the scroll position."""
        self.source, self.stale, self.wanted, self.top = [], True, None, -1
        self.set_focus(-1, 0)

    def set_focus(self, index: int, direction: int) -> None:
        """Put the focus on a row, or with -1 on none."""
        old, new = self.focus, self.rows[index] if index >= 0 else None
        self.index, self.focus, self.direction, self.follows = index, new, direction, True
        if old is not new and old is not None and (old._editing or old._scroller):
            old._abandon()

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
            if row.focusable and row.enabled and row.visible:
                self.set_focus(index, step)
                return True
            if row.visible and not top <= index < end:
                break
        if end >= self.count if step > 0 else top <= self.first:
            return False
        self.top += step
        self.follows, self.changed = False, True
        return True

    def jump(self, index: int, step: int) -> None:
        """Go to the row nearest `index` that takes the focus."""
        found = self._nearest(min(max(index, 0), self.count - 1))
        if found >= 0:
            self.set_focus(found, step)

    def place_even(self, fit: int) -> None:
        """`place`, for rows of one height of which `fit` are on show. It asks none its height."""
        index, count, top = self.index, self.count, self.top
        if self.follows and index >= 0:
            for row in (index - self.direction, index + self.direction, index):
                if 0 <= row < top:
                    top = row
                elif top + fit <= row < count:
                    top = row - fit + 1
        self.top = top = max(min(top, count - fit), 0)
        self.end = min(top + fit, count)

    def _rebuild(self) -> None:
        menu, source, before = self.menu, self.source, self.rows
        rows: Sequence[Item]
        if isinstance(source, list):
            rows = []
            for entry in source:
                if isinstance(entry, Item):
                    if entry._parent is not menu:
                        entry._parent = menu
                    if entry.visible:
                        rows.append(entry)
                    continue
                check_entries([entry])
                for row in entry._rows():
                    row._parent = menu
                    if row.visible:
                        rows.append(row)
        else:
            rows = LazyRows(source, self._adopt)
        self.rows, self.count, self.changed = rows, len(rows), True
        if menu._screen is not None:
            menu._screen._stage.restore(menu)
        if self.working:
            self.working = {label: calls for label, calls in self.working.items() if calls.busy}
            if self.working and isinstance(rows, list):
                for row in rows:
                    self._inherit(row)
        if self.wanted is not None and (index := self._row_of(self.wanted)) is not None:
            self.wanted = None
            return self.set_focus(index, 1)
        index, follows = self._find_again(before), self.follows
        if (old := self.focus) and old._editing and isinstance(rows, LazyRows) and index >= 0:
            rows.kept[index] = old if rows[index]._label == old._label else rows[index]
        if index >= 0 and self.index >= 0:
            # The focus stays where it was on the glass.
            self.top += index - self.index
        self.set_focus(index, self.direction)
        self.follows = follows
        return None

    def _adopt(self, row: Item) -> None:
        menu = self.menu
        if menu._screen is not None:
            menu._screen._stage.restore(row)
        row._parent = menu
        self._inherit(row)

    def _inherit(self, row: Item) -> None:
        calls = self.working.get(row._label)
        if calls is None or row._calls is not None or type(row) is not type(calls.owner):
            return
        rows = self.rows
        if calls.owner not in (rows.kept.values() if isinstance(rows, LazyRows) else rows):
            row._calls, calls.owner, row._picture_for = calls, row, None

    def _find_again(self, before: Sequence[Item]) -> int:
        """The row that had the focus; else one with its label; else a neighbour."""
        old, rows = self.focus, self.rows
        start = min(max(self.index, 0), self.count - 1)
        if old is None:
            return self._nearest(start)
        if isinstance(rows, list):
            if old in rows:
                return self._nearest(rows.index(old))
            if isinstance(before, list):
                # A hidden row has no successor, whatever the others are called.
                known = set(before)
                for index in self._around(start):
                    if rows[index]._label == old._label and rows[index] not in known:
                        return self._nearest(index)
                places = {row: index for index, row in enumerate(rows) if can_focus(row)}
                for row in (*before[self.index :], *reversed(before[: self.index])):
                    if row in places:
                        return places[row]
                return self._nearest(start)
        same = (index for index in self._around(start) if rows[index]._label == old._label)
        return self._nearest(next(same, start))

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
        rows = self.rows
        if place >= len(self.source):
            return None
        if not isinstance(rows, list):
            return place if can_focus(rows[place]) else None
        entry = self.source[place]
        if place < len(rows) and rows[place] is entry:
            return place if entry.focusable and entry.enabled else None
        return next((rows.index(r) for r in entry._rows() if can_focus(r) and r in rows), None)
