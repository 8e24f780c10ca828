"""A menu's items as the user holds them, and the rows that they come to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, MutableSequence, Sequence
from typing import Any, overload

from monogfx.errors import ArgumentError
from monogfx.widgets.menus.item import Item, ItemNode
from monogfx.widgets.style.attributes import not_a_widget

_KEPT_ROWS = 256


def check_entries(entries: Iterable[object]) -> None:
    """Refuse what cannot be a row."""
    for entry in entries:
        if not isinstance(entry, Item):
            wrapper = "Action" if isinstance(entry, str) else "Submenu"
            cure = f"wrap it, as in {wrapper}(label, ...)"
            if isinstance(entry, type):
                cure = not_a_widget(entry)
            raise ArgumentError(f"a menu holds rows and menus, not {entry!r:.60}; {cure}")


def checked_source(items: object) -> Sequence[Item]:
    """A list or lazy sequence as it is, so that it can be changed in place; all else as a list."""
    if type(items) is not list:
        if isinstance(items, Items):
            return items._source
        if isinstance(items, str | bytes) or not isinstance(items, Iterable):
            raise ArgumentError(f"a menu's items are a list of rows, not {items!r:.60}")
        if isinstance(items, Sequence) and not isinstance(items, list | tuple):
            return items
        items = items if isinstance(items, list) else list(items)
    check_entries(items)
    return items


class Items(MutableSequence[Item]):
    """A menu's items, as a list that tells the menu of every change."""

    def __init__(self, source: Sequence[Item], changed: Callable[[], None]) -> None:
        self._source = source
        self._changed = changed

    def __len__(self) -> int:
        return len(self._source)

    def __iter__(self) -> Iterator[Item]:
        return iter(self._source)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Items | list) and list(self) == list(other)

    def __add__(self, other: Iterable[Item]) -> list[Item]:
        return [*self, *other]

    def __radd__(self, other: Iterable[Item]) -> list[Item]:
        return [*other, *self]

    def __repr__(self) -> str:
        return repr(self._source)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: Any) -> Any:
        return self._source[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        if isinstance(index, slice):
            value = list(value)
        check_entries(value if isinstance(index, slice) else [value])
        self._list()[index] = value
        self._changed()

    def __delitem__(self, index: int | slice) -> None:
        del self._list()[index]
        self._changed()

    def insert(self, index: int, value: Item) -> None:
        """Put an item before `index`."""
        self[index:index] = [value]

    def sort(self, *, key: Callable[[Any], Any], reverse: bool = False) -> None:
        """Order the items by `key`."""
        self[:] = sorted(self._list(), key=key, reverse=reverse)

    def _list(self) -> list[Item]:
        if not isinstance(self._source, list):
            raise ArgumentError("these items are a lazy sequence; change it, then call refresh()")
        return self._source


class LazyRows(Sequence[ItemNode]):
    """The rows of a sequence that makes its items on demand, each asked for once while in use.

    The rows of `head` come before them.
    """

    def __init__(
        self, head: Sequence[ItemNode], source: Sequence[Item], adopt: Callable[[ItemNode], None]
    ) -> None:
        self._head = head
        self._source = source
        self._adopt = adopt
        self._count = len(source)
        self.kept: dict[int, ItemNode] = {}

    def __len__(self) -> int:
        return len(self._head) + self._count

    def __getitem__(self, index: int) -> ItemNode:  # type: ignore[override]
        if index < len(self._head):
            return self._head[index]
        row = self.kept.pop(index, None)
        if row is None:
            entry = self._source[index - len(self._head)]
            check_entries([entry])
            row = ItemNode.of(entry).single_row()
            self._adopt(row)
            if len(self.kept) >= _KEPT_ROWS:
                del self.kept[next(iter(self.kept))]
        self.kept[index] = row
        return row

    def is_current(self) -> bool:
        """Whether the sequence still has the length that it had."""
        return len(self._source) == self._count


class MadeRows(Sequence[Item]):
    """One row for each of some values, made when it is asked for."""

    def __init__(self, values: Sequence[Any], make: Callable[[Any], Item]) -> None:
        self._values = values
        self._make = make

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self._make(value) for value in self._values[index]]
        return self._make(self._values[index])
