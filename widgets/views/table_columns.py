"""How a table's cells are written, and where its columns go."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import zip_longest
from numbers import Real
from typing import Any, NamedTuple

from monogfx.fonts import Font
from monogfx.geometry import Size
from monogfx.widgets.layout.flex import Share, divide, starts
from monogfx.widgets.style.decorations import scrollbar_width
from monogfx.widgets.style.language import Language
from monogfx.widgets.style.lettering import LineBox, fit_line, number_text
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import Theme

MOST_COLUMNS = 32
_LONGEST_CELL = 256
# Text may be cut to about this many characters before a row takes another line instead.
_READABLE = 6


class Cells(NamedTuple):
    """A row as it is written. `numeric` says of each cell whether it is a number; None if empty."""

    texts: list[str]
    widths: list[int]
    numeric: list[bool | None]


class Columns(NamedTuple):
    """What some rows need: each column's width, whether it has only numbers, and a cell's line."""

    widths: tuple[int, ...]
    numeric: tuple[bool, ...]
    line: LineBox

    def joined(self, other: "Columns") -> "Columns":
        """With room for the other's rows too. A column that it has stays text or numbers."""
        widths = tuple(map(max, zip_longest(self.widths, other.widths, fillvalue=0)))
        above = max(self.line.baseline, other.line.baseline)
        below = max(line.height - line.baseline for line in (self.line, other.line))
        numeric = self.numeric + other.numeric[len(self.numeric) :]
        return Columns(widths, numeric, LineBox(above + below, above))


class Plan(NamedTuple):
    """The columns on each line of a row, the heights in pixels, and the number of rows in sight."""

    lines: tuple[tuple[int, ...], ...]
    header_line: LineBox
    head: int
    row_height: int
    in_sight: int


def is_sequence(value: object) -> bool:
    """Whether it can be counted and indexed as a list can. Text and dicts do not count."""
    if isinstance(value, (tuple, list)):
        return True
    indexed = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    return indexed and not isinstance(value, str | bytes | Mapping)


def values_of(row: Any) -> Sequence[object]:
    """A row's cells. Anything that is not a sequence is a single cell."""
    return row[:MOST_COLUMNS] if is_sequence(row) else (row,)


def is_number(value: object) -> bool:
    return not isinstance(value, str) and isinstance(value, (int, float, Decimal, Real))


def write_cells(row: object, font: Font, language: Language) -> Cells:
    """The text of each cell, with the language's decimal sign."""
    cells = Cells([], [], [])
    for value in values_of(row):
        text = "" if value is None else str(value)[:_LONGEST_CELL]
        if number := is_number(value):
            # Arithmetic leaves tails such as 0.30000000000000004.
            if len(text) > 8 and isinstance(value, float):
                text = number_text(value)
            text = language.number(text)
        elif not text.isprintable():
            text = one_line(text)
        cells.texts.append(text)
        cells.widths.append(font.measure(text))
        cells.numeric.append(None if value is None else number)
    return cells


def measure_columns(font: Font, rows: Iterable[Cells]) -> Columns:
    """What these rows need."""
    widths: list[int] = []
    kinds: list[bool | None] = []
    foreign = ""
    for row in rows:
        if not (text := "".join(row.texts)).isascii():
            foreign += text
        for column, width in enumerate(row.widths):
            if column == len(widths):
                widths.append(0)
                kinds.append(None)
            if width > widths[column]:
                widths[column] = width
            if kinds[column] is not False and row.numeric[column] is not None:
                kinds[column] = row.numeric[column]
    return Columns(tuple(widths), tuple(map(bool, kinds)), _cell_line(font, foreign))


@lru_cache(maxsize=16)
def _cell_line(font: Font, text: str) -> LineBox:
    """The line for ASCII and for this text, whose glyphs may be taller."""
    main = font.main
    pitch = max(main.cap_height + 2, min(main.height, main.cap_height + main.descent + 2))
    return fit_line(font, text, pitch)


def with_headers(theme: Theme, columns: Columns, headers: tuple[str, ...]) -> Columns:
    """The same columns, widened to their headers. A header may also add one."""
    if not headers:
        return columns
    widths = tuple(map(theme.font("small").measure, headers))
    return columns.joined(Columns(widths, (False,) * len(widths), columns.line))


@lru_cache(maxsize=64)
def make_plan(
    theme: Theme, font: Font, size: Size, columns: Columns, headers: tuple[str, ...]
) -> Plan:
    """Where the columns cannot stand side by side, a row goes on to further lines."""
    (width, height), pitch, gap = size, columns.line.height, _gap(theme)
    room = width - scrollbar_width(width, theme) - 2 * theme.padding + gap
    readable = _READABLE * font.measure("n")
    needs = [
        (wanted if whole else min(wanted, readable)) + gap
        for wanted, whole in zip(columns.widths, columns.numeric, strict=True)
    ]
    lines = _wrap(needs, 0, room, height // pitch)
    if len(lines) > 1 and not columns.numeric[0]:
        # A name reads best with its values together beneath it.
        rest = _wrap(needs, 1, room, len(needs))
        lines = ((0,), *rest) if len(rest) < len(lines) else lines
    small = theme.font("small")
    header_line = fit_line(
        small, "".join(headers), small.cap_height + 2 + small.cap_height // 8 * 3
    )
    head = len(lines) * header_line.height + 2
    if not headers or head + len(lines) * pitch > height:
        head = 0
    rule = len(lines) > 1
    row_height = len(lines) * pitch + rule
    return Plan(lines, header_line, head, row_height, max((height - head + rule) // row_height, 1))


@lru_cache(maxsize=64)
def place_columns(
    theme: Theme, lines: tuple[tuple[int, ...], ...], columns: Columns, width: int
) -> list[tuple[int, int, int]]:
    """The line, left edge and width of each column, in a row that is `width` pixels wide."""
    boxes, margin, gap = [], theme.padding, _gap(theme)
    room = max(width - 2 * margin + 1, 0)
    for line, numbers in enumerate(lines):
        free = max(room - gap * (len(numbers) - 1), 0)
        # A cut number is a wrong number, so text gives way first.
        shares = [Share(columns.widths[n], fixed=columns.numeric[n]) for n in numbers]
        widths = [room] if len(numbers) == 1 else divide(shares, free)
        places = starts(widths, room, gap, "between")
        boxes += [(line, margin + x, each) for x, each in zip(places, widths, strict=True)]
    return boxes


def _gap(theme: Theme) -> int:
    return theme.padding + 2


def _wrap(needs: list[int], first: int, room: int, most_lines: int) -> tuple[tuple[int, ...], ...]:
    """The columns from `first` on, with as many on each line as fit."""
    lines: list[list[int]] = [[]]
    used = 0
    for column in range(first, len(needs)):
        used += needs[column]
        if used > room and lines[-1] and len(lines) < most_lines:
            lines.append([])
            used = needs[column]
        lines[-1].append(column)
    return tuple(map(tuple, lines))
