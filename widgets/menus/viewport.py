"""Which rows of a list are on show. Its cost depends on those, never on the list's length."""

from monogfx.widgets.menus.entries import LazyRows
from monogfx.widgets.menus.item import ItemNode
from monogfx.widgets.menus.row_layout import RowMetrics


class Viewport:
    """The rows from `top` up to `end` are on show, and `index` has the focus, or is -1.

    A title that scrolls away with the rows is row -1, and `first` is then -1.
    """

    def __init__(self) -> None:
        self.rows: list[ItemNode] | LazyRows = []
        self.count = self.first = self.end = 0
        self.index = self.top = -1
        # Where the focus last went. The next row that way is kept in sight.
        self.direction = 0
        # False while the user scrolls through rows that cannot take the focus.
        self.follows = True

    def place(self, room: int, title_height: int, metrics: RowMetrics) -> None:
        """Scroll as little as will show the focus, and leave no room empty that a row can fill."""
        rows, index, count, first = self.rows, self.index, self.count, self.first

        def reach_back(last: int, limit: int) -> int:
            """The earliest top, from `limit` on, that shows row `last`."""
            left = room
            for top in range(last, limit - 1, -1):
                left -= rows[top].height(metrics) if top >= 0 else title_height
                if left < 0:
                    return min(top + 1, last)
            return limit

        top = max(min(self.top, count - 1), first)
        if self.follows and index >= 0:
            step = self.direction
            before, after = max(index - abs(step), first), min(index + abs(step), count - 1)
            # Where not all three rows fit, the focus counts most, and then the row ahead of it.
            top = min(reach_back(after, min(top, before)), index)
            if step < 0 and top > before:
                top = reach_back(index, before)
        end, left = top, room
        while end < count:
            left -= rows[end].height(metrics) if end >= 0 else title_height
            if left < 0 and end > top:
                break
            end += 1
        if end == count > 0 and top > first:
            top = min(top, reach_back(count - 1, first))
        self.top, self.end = top, end
