"""How a shape changes the pixels that it covers."""

from __future__ import annotations

import enum
from functools import lru_cache
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from monogfx.bitmap import WORD, Bitmap, words_of
from monogfx.errors import ArgumentError

if TYPE_CHECKING:
    from numpy.typing import NDArray

TILE = 8


class Ink(enum.Enum):
    """What drawing does to a pixel."""

    SET = "set"
    CLEAR = "clear"
    XOR = "xor"


@lru_cache(maxsize=1)
def bayer() -> NDArray[np.uint8]:
    """The order, 0 to 63, in which the pixels of a tile turn on as a grey deepens."""
    order = np.zeros((1, 1), np.uint8)
    while len(order) < TILE:
        order = np.block([[4 * order, 4 * order + 2], [4 * order + 3, 4 * order + 1]])
    return order


class Pattern:
    """A repeating tile: ink lands only where it is set. Its sides are 1, 2, 4 or 8 pixels.

    Tiles are counted from the corner of the whole canvas, so neighbouring fills line up.
    """

    __slots__ = ("_columns",)

    LIGHT: ClassVar[Pattern]
    """One pixel in four."""
    GREY: ClassVar[Pattern]
    """A checkerboard. A line drawn with it is dotted."""
    DARK: ClassVar[Pattern]
    """Three pixels in four."""

    def __init__(self, tile: Bitmap) -> None:
        if not isinstance(tile, Bitmap) or not {tile.width, tile.height} <= {1, 2, 4, 8}:
            raise ArgumentError(f"a pattern is a Bitmap with sides of 1, 2, 4 or 8, not {tile!r}")
        repeat = (2**64 - 1) // (2**tile.height - 1)
        columns: list[int] = words_of(tile)[0].tolist()
        self._columns = tuple(column * repeat for column in columns) * (TILE // tile.width)

    @staticmethod
    def grey(coverage: float) -> Pattern:
        """An even spread over a share of the pixels, from 0 to 1 in steps of 1/64."""
        if not 0 <= coverage <= 1:
            raise ArgumentError(f"a grey covers from 0 to 1 of the pixels, not {coverage!r}")
        return Pattern(Bitmap.from_array(bayer() < round(coverage * TILE * TILE)))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pattern) and self._columns == other._columns

    def __hash__(self) -> int:
        return hash(self._columns)

    def __repr__(self) -> str:
        covered = sum((column & 0xFF).bit_count() for column in self._columns)
        return f"<Pattern covering {covered}/64>"


Pattern.LIGHT = Pattern(Bitmap.from_text("#. .."))
Pattern.GREY = Pattern(Bitmap.from_text("#. .#"))
Pattern.DARK = Pattern(Bitmap.from_text("## .#"))


def pattern_words(pattern: Pattern, left: int, right: int) -> NDArray[np.uint64]:
    """The pattern's words for the columns from `left` up to `right`, the same in every band."""
    if not isinstance(pattern, Pattern):
        raise ArgumentError(f"pattern is a Pattern such as Pattern.GREY, not {pattern!r}")
    if right <= 512:
        return _strip(pattern._columns)[left:right]
    return np.array(pattern._columns, WORD)[np.arange(left, right) % TILE]


@lru_cache(maxsize=72)
def _strip(columns: tuple[int, ...]) -> NDArray[np.uint64]:
    return np.tile(np.array(columns, WORD), 512 // TILE)
