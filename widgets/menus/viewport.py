"""Which rows of a list are on show. Its cost depends on those, never on the list's length."""

from collections.abc import Callable


class Viewport:
    """The rows from `top` up to `end` are on show, and `index` has the focus, or is -1.

    A title that scrolls away with the rows is row -1, and `first` is then -1.
    """

    def __init__(self) -> None:
        self.count = self.first = self.end = 0
        self.index = self.top = -1
        # Where the focus last went. The next row that way is kept in sight.
        self.direction = 0
        # False while the user scrolls through rows that cannot take the focus.
        self.follows = True

    def place(self, room: int, height_of: Callable[[int], int]) -> None:
        """Scroll as little as will show the focus, and leave no room empty that a row can fill."""
        index, count = self.index, self.count
        top = max(min(self.top, count - 1), self.first)
        if self.follows and index >= 0:
            step = self.direction
            # The later in this list, the more it counts where not all three fit.
            for row in (index - step, index + step, index):
                if self.first <= row < top:
                    top = row
                elif top < row < count:
                    top = self._reach_back(row, top, room, height_of)
        end, used = top, 0
        while end < count:
            used += height_of(end)
            if used > room and end > top:
                break
            end += 1
        if end == count > 0 and top > self.first:
            top = min(top, self._reach_back(count - 1, self.first, room, height_of))
        self.top, self.end = top, end

    @staticmethod
    def _reach_back(last: int, limit: int, room: int, height_of: Callable[[int], int]) -> int:
        """The earliest top, from `limit` on, that shows row `last`."""
        top = last
        room -= height_of(last)
        while top > limit and (room := room - height_of(top - 1)) >= 0:
            top -= 1
        return top
