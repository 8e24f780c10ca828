"""Finds a table's selected row again after the program has changed the rows."""

from collections.abc import Sequence

from monogfx.widgets.views.table_columns import is_number, values_of

# How many rows are searched on each side. Reading a lazy sequence may be slow.
_LIST_REACH, _LAZY_REACH = 5000, 50


class SeenRow:
    """A row as the user saw it. Its name is its first cell that is not a number, else its first."""

    def __init__(self, rows: Sequence[object], index: int) -> None:
        self.index, self.row = index, rows[index]
        values = values_of(self.row)
        self._texts = list(map(str, values))
        named = (n for n, value in enumerate(values) if not (value is None or is_number(value)))
        self._name_column = next(named, 0)

    def find_in(self, rows: Sequence[object]) -> tuple[int, bool]:
        """The index to select in `rows`, which are not empty, and whether that is surely this row.

        It is the same object, or else has equal cells, or else is the only row with this name.
        """
        here = min(self.index, len(rows) - 1)
        reach = _LIST_REACH if isinstance(rows, list | tuple) else _LAZY_REACH
        if (row := rows[here]) is self.row or self._likeness(row) == [True] * len(self._texts):
            return here, self._likeness(row) is not None
        namesakes = []
        for n in range(max(here - reach, 0), min(here + reach + 1, len(rows))):
            if (likeness := self._likeness(row := rows[n])) is not None:
                namesakes.append((row is self.row, likeness, -abs(n - here), n))
        if not namesakes:
            return here, False
        is_same, likeness, _, index = max(namesakes)
        return index, is_same or all(likeness) or len(namesakes) == 1

    def _likeness(self, row: object) -> list[bool] | None:
        """Which cells are equal, or None for a row with another name."""
        values, name = values_of(row), slice(self._name_column, self._name_column + 1)
        if list(map(str, values[name])) != self._texts[name]:
            return None
        return [str(value) == text for value, text in zip(values, self._texts, strict=False)]
