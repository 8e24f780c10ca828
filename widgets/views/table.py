"""Rows of cells in columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.flex import Share, divide, starts
from monogfx.widgets.style.attributes import Checked, Refused, as_text, function, one_of
from monogfx.widgets.style.decorations import draw_selection, scrollbar_width
from monogfx.widgets.style.lettering import (
    HALVES,
    baseline,
    font_choice,
    number_text,
    resolve,
    write,
)
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.views.text_view import draw_position, is_held, is_undecided, position

# Columns are sized by this many rows from each end, and by those in sight.
_SAMPLE = 16
_MOST_COLUMNS = 32
# Text may be cut to about this many characters before a row takes another line instead.
_READABLE = 6


def _is_list(value: object) -> bool:
    indexed = hasattr(value, "__len__") and hasattr(value, "__getitem__")
    return indexed and not isinstance(value, str | bytes | Mapping)


def _rows(value: Any) -> Sequence[Sequence[object]]:
    if not _is_list(value) and isinstance(value, Iterable) and not isinstance(value, str | Mapping):
        value = list(value)
    if not _is_list(value) or (len(value) and not _is_list(value[0])):
        raise Refused("a list of rows", "each row is a list or tuple of cells")
    return value  # type: ignore[no-any-return]


def _headers(value: Any) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused("a list of strings")
    return tuple(map(as_text, value))


def _aligns(value: Any) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused("a list with 'left', 'center' or 'right' for each column")
    return tuple(map(one_of("left", "center", "right"), value))


class _Plan(NamedTuple):
    """The columns on each line of a row, and the rows that this leaves room for."""

    lines: list[list[int]]
    widths: list[int]
    numeric: list[bool]
    pitch: int
    head: int
    row_height: int
    in_sight: int


class _TableNode(Node):
    widget: Table
    planned: tuple[object, _Plan] | None = None
    _top = 0

    def draw_table(self, canvas: Canvas) -> None:
        plan, total, font = (
            self._plan(),
            len(self.widget.rows),
            resolve(self.widget.font, self.host.theme),
        )
        top = self._scroll(plan.in_sight)
        cells = [_cells(self.widget.rows[n]) for n in range(top, min(top + plan.in_sight, total))]
        selects = self.widget.on_select and self.selected
        scrolls = total > plan.in_sight
        right = canvas.width - scrollbar_width(canvas.width) * scrolls
        boxes = self._boxes(plan, _widths(font, cells, plan.widths), right)
        if plan.head:
            self._draw_row(canvas, plan, boxes, 0, self.widget.headers, self._header_font())
            canvas.line((0, plan.head - 2), (canvas.width - 1, plan.head - 2))
        for n, row in enumerate(cells):
            y = plan.head + n * plan.row_height
            self._draw_row(canvas, plan, boxes, y, row, font)
            box = Rect(0, y, right, plan.pitch * len(plan.lines))
            if len(plan.lines) > 1 and n < len(cells) - 1:
                canvas.line((0, box.bottom), (right - 1, box.bottom), pattern=Pattern.GREY)
            if selects and top + n == min(self.widget.index, total - 1):
                draw_selection(canvas, box)
        if scrolls:
            draw_position(self.widget, canvas, plan.head, at=top, span=plan.in_sight, of=total)
        elif not total:
            box = Rect(0, plan.head, canvas.width, canvas.height - plan.head)
            canvas.paragraph(
                box, self.host.language.word("Empty"), font=font, align="center", valign="middle"
            )

    def take_key(self, event: KeyEvent) -> bool:
        last = max(
            len(self.widget.rows) - (1 if self.widget.on_select else self._plan().in_sight), 0
        )
        before = min(self.widget.index, last)
        if event.key is Key.OK and self.widget.on_select and len(self.widget.rows):
            if not self.busy:
                self.call(self.host.runner, self.widget.on_select, self.widget.rows[before])
            return True
        self.widget.index = max(min(before + event.move * event.speed, last), 0)
        return self.widget.index != before or is_held(event)

    def assigned(self, name: str) -> None:
        if name == "index":
            self.mark()
        else:
            super().assigned(name)

    def takes_focus(self) -> bool:
        try:
            fits = (
                0 if self.widget.on_select or is_undecided(self.widget) else self._plan().in_sight
            )
            return self.widget.focusable and len(self.widget.rows) > fits
        except Exception:
            # Rows that cannot be read are reported when they are drawn.
            return False

    def _scroll(self, count: int) -> int:
        """The top row. A selection keeps one more row in sight at each side."""
        top = index = min(self.widget.index, len(self.widget.rows) - 1)
        if self.widget.on_select:
            ahead = int(count > 2)
            top = min(max(self._top, index + ahead + 1 - count), index - ahead)
        self._top = max(min(top, len(self.widget.rows) - count), 0)
        return self._top

    def _header_font(self) -> Font:
        return self.host.theme.font("small")

    def _gap(self) -> int:
        return self.host.theme.padding + 2

    def _plan(self) -> _Plan:
        key = self.rect.size, self.host.theme
        if self.planned is None or self.planned[0] != key:
            self.planned = key, self._make_plan()
        return self.planned[1]

    def _make_plan(self) -> _Plan:
        font, total, (width, height) = (
            resolve(self.widget.font, self.host.theme),
            len(self.widget.rows),
            self.rect.size,
        )
        numbers = {*range(min(_SAMPLE, total)), *range(max(total - _SAMPLE, 0), total)}
        sample = [self.widget.rows[n] for n in numbers]
        widths = _widths(self._header_font(), [self.widget.headers[:_MOST_COLUMNS]], [])
        cells = [_cells(row) for row in sample]
        widths += [0] * (max(map(len, cells), default=0) - len(widths))
        widths = _widths(font, cells, widths)
        numeric = [_is_numeric(sample, column) for column in range(len(widths))]
        pitch = max(font.cap_height + 2, min(font.height, font.cap_height + font.descent + 2))
        # Where the columns cannot stand side by side, a row goes on to further lines.
        room = width - scrollbar_width(width) - 2 * self.host.theme.padding + self._gap()
        readable = _READABLE * font.measure("n")
        needs = [
            (wanted if whole else min(wanted, readable)) + self._gap()
            for wanted, whole in zip(widths, numeric, strict=True)
        ]
        lines = _wrap(needs, 0, room, height // pitch)
        if len(lines) > 1 and not numeric[0]:
            # A name reads best with its values together beneath it.
            rest = _wrap(needs, 1, room, len(needs))
            lines = [[0], *rest] if len(rest) < len(lines) else lines
        ruled = len(lines) > 1
        head = len(lines) * (self._header_font().cap_height + 2) + 2
        head *= bool(self.widget.headers) and head + len(lines) * pitch <= height
        row_height = len(lines) * pitch + ruled
        count = max((height - head + ruled) // row_height, 1)
        return _Plan(lines, widths, numeric, pitch, head, row_height, count)

    def _boxes(self, plan: _Plan, widths: list[int], right: int) -> list[tuple[int, int, int]]:
        """The line, left edge and width of each column."""
        boxes, margin, gap = [], self.host.theme.padding, self._gap()
        room = max(right - 2 * margin + 1, 0)
        for line, columns in enumerate(plan.lines):
            free = max(room - gap * (len(columns) - 1), 0)
            # A cut number is a wrong number, so text gives way first.
            shares = divide([Share(widths[n], fixed=plan.numeric[n]) for n in columns], free)
            shares = [room] if len(columns) == 1 else shares
            places = starts(shares, room, gap, "between")
            boxes += [(line, margin + x, share) for x, share in zip(places, shares, strict=True)]
        return boxes

    def _draw_row(
        self,
        canvas: Canvas,
        plan: _Plan,
        boxes: list[tuple[int, int, int]],
        y: int,
        cells: Sequence[str],
        font: Font,
    ) -> None:
        pitch = font.cap_height + 2 if cells is self.widget.headers else plan.pitch
        for column, ((line, x, width), cell) in enumerate(zip(boxes, cells, strict=False)):
            usual = "right" if plan.numeric[column] else "left"
            side = self.widget.align[column] if column < len(self.widget.align) else usual
            text = font.ellipsize(cell, width)
            x += (width - font.measure(text)) * HALVES[side] // 2
            write(canvas, x, y + line * pitch + baseline(font, pitch), text, font)


class Table(Widget, node=_TableNode):
    """`rows` of cells under optional `headers`. Any sequence serves: only rows in sight are read.

    Numbers stand to the right, unless `align` has a side for each column. With `on_select`, the
    keys move a selection and ok calls it with the row. `index` is that row, or else the top one.
    """

    flex = 1
    rows = Checked(_rows)
    headers = Checked(_headers)
    align = Checked(_aligns)
    font = Checked(font_choice)
    index = Checked(position)
    on_select = Checked(function)

    def __init__(
        self,
        rows: Iterable[Sequence[object]] = (),
        *,
        headers: Iterable[str] = (),
        align: Iterable[str] = (),
        font: Font | str = "body",
        on_select: Callback | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.rows = rows
        self.headers = headers
        self.align = align
        self.font = font
        self.index = 0
        self.on_select = on_select
        self.focusable = True

    def refresh(self) -> None:
        """Repaint soon. Needed only after changing `rows` in place."""
        node = _TableNode.of(self)
        node.planned = None
        # The number of rows decides whether it takes the focus.
        node.relayout()

    def draw(self, canvas: Canvas) -> None:
        """Draw the headers, the rows in sight, and a scrollbar if there are more."""
        _TableNode.of(self).draw_table(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll or select. At either end the key goes on to move the focus."""
        return _TableNode.of(self).take_key(event)


def _wrap(needs: list[int], first: int, room: int, most_lines: int) -> list[list[int]]:
    """The columns from `first` on, with as many on each line as fit."""
    lines: list[list[int]] = [[]]
    used = 0
    for column in range(first, len(needs)):
        used += needs[column]
        if used > room and lines[-1] and len(lines) < most_lines:
            lines.append([])
            used = needs[column]
        lines[-1].append(column)
    return lines


def _cells(row: Any) -> list[str]:
    cells = row[:_MOST_COLUMNS] if _is_list(row) else [row]
    return [_cell(cell) for cell in cells]


def _cell(value: object) -> str:
    if isinstance(value, float):
        # Arithmetic leaves tails such as 0.30000000000000004.
        text = str(float(value))
        return text if len(text) <= 8 else number_text(value)
    return "" if value is None else one_line(str(value)[:256])


def _widths(font: Font, rows: Sequence[Sequence[str]], least: list[int]) -> list[int]:
    """The width of each column. With `least`, of just those columns, and no narrower."""
    widths = list(least) or [0] * max(map(len, rows), default=0)
    for row in rows:
        for column, cell in enumerate(row[: len(widths)]):
            widths[column] = max(widths[column], font.measure(cell))
    return widths


def _is_numeric(rows: Sequence[Any], column: int) -> bool:
    cells = [row[column] for row in rows if _is_list(row) and column < len(row)]
    cells = [cell for cell in cells if cell is not None]
    return bool(cells) and all(isinstance(cell, Real | Decimal) for cell in cells)
