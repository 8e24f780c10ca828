"""The shape of a controller's RAM, and the place of a picture in it."""

from enum import Enum, auto
from typing import NamedTuple


class Advance(Enum):
    """Where the next byte goes after a write to RAM."""

    COLUMN = auto()  # to the next column; the page never changes
    COLUMN_THEN_PAGE = auto()  # the same, but the last column may lead to the next page
    WINDOW = auto()  # each write starts again at the address that was last set


class Ram(NamedTuple):
    """The display RAM of one chip. A page is a row of bytes, each 8 pixels with D0 on top.

    The start line moves in steps of `scroll_step`, or not at all if that is 0. It turns a ring
    of `lines` lines, or with `scrolls_columns` the columns. `pages` includes any `icon_page`.
    A jump within a page usually costs `seek_bytes` bytes and `seek_switches` changes of A0.
    """

    columns: int
    pages: int
    lines: int
    icon_page: int | None = None
    scroll_step: int = 1
    scrolls_columns: bool = False
    advance: Advance = Advance.COLUMN
    seek_bytes: int = 1
    seek_switches: int = 2


class Stale(NamedTuple):
    """The parts of an address that have to be sent: the page, and the column's two halves."""

    page: bool = True
    high: bool = True
    low: bool = True


WHOLE_ADDRESS = Stale()


class Strip(NamedTuple):
    """The picture's columns from `left` up to `right` are in one chip, from `column` on."""

    left: int
    right: int
    column: int


class Placement(NamedTuple):
    """Where a picture goes in RAM before any scrolling, and the registers that then show it.

    Its first row is on line `top`. After `rows_before_gap` rows, `gap` lines are skipped. The
    ring that scrolls begins at line `first_line`.
    """

    seg_reversed: bool
    com_reversed: bool
    strips: tuple[Strip, ...]
    top: int = 0
    start_line: int = 0
    first_line: int = 0
    rows_before_gap: int = 0
    gap: int = 0
