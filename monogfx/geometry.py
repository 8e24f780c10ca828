"""Sizes and rectangles in pixels. x grows to the right and y downward."""

from typing import NamedTuple


class Size(NamedTuple):
    """A width and a height."""

    width: int
    height: int


class Rect(NamedTuple):
    """A box given by its top left pixel and its size. A plain 4-tuple serves as well."""

    x: int
    y: int
    width: int
    height: int

    @property
    def right(self) -> int:
        """The first column past the box."""
        return self.x + self.width

    @property
    def bottom(self) -> int:
        """The first row past the box."""
        return self.y + self.height

    @property
    def size(self) -> Size:
        """The width and height."""
        return Size(self.width, self.height)

    @property
    def center(self) -> tuple[int, int]:
        """The middle pixel, rounded right and down."""
        return self.x + self.width // 2, self.y + self.height // 2

    def inset(self, x: int, y: int | None = None) -> "Rect":
        """The box less a margin of `x` at the sides and `y` (or `x`) above and below."""
        y = x if y is None else y
        return Rect(self.x + x, self.y + y, max(self.width - 2 * x, 0), max(self.height - 2 * y, 0))
