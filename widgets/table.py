"""Rows of cells in columns."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.attributes import Checked, Refused, as_text, function, one_of
from monogfx.widgets.host import Callback
from monogfx.widgets.item import is_on_top
from monogfx.widgets.lettering import (
    HALVES,
    baseline,
    font_choice,
    number_text,
    resolve,
    write,
)
from monogfx.widgets.parts import draw_selection, scrollbar_width
from monogfx.widgets.scrolling import one_line
from monogfx.widgets.sharing import Claim, divide, starts
from monogfx.widgets.text_view import draw_position, is_held, is_undecided, position
from monogfx.widgets.widget import Widget, WidgetOptions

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


class Table(Widget):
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
        self._top = 0
        self._busy = False
        self._planned: tuple[object, _Plan] | None = None
        self.rows = rows
        self.headers = headers
        self.align = align
        self.font = font
        self.index = 0
        self.on_select = on_select
        self.focusable = True

    def refresh(self) -> None:
        """Repaint soon. Needed only after changing `rows` in place."""
        self._planned = None
        # The number of rows decides whether it takes the focus.
        self._relayout()

    def draw(self, canvas: Canvas) -> None:
        """Draw the headers, the rows in sight, and a scrollbar if there are more."""
        plan, total, font = self._plan(), len(self.rows), resolve(self.font, self.theme)
        top = self._scroll(plan.in_sight)
        cells = [_cells(self.rows[n]) for n in range(top, min(top + plan.in_sight, total))]
        selects = self.on_select and self.focused and is_on_top(self.screen)
        scrolls = total > plan.in_sight
        right = canvas.width - scrollbar_width(canvas.width) * scrolls
        boxes = self._boxes(plan, _widths(font, cells, plan.widths), right)
        if plan.head:
            self._draw_row(canvas, plan, boxes, 0, self.headers, self._header_font())
            canvas.line((0, plan.head - 2), (canvas.width - 1, plan.head - 2))
        for n, row in enumerate(cells):
            y = plan.head + n * plan.row_height
            self._draw_row(canvas, plan, boxes, y, row, font)
            box = Rect(0, y, right, plan.pitch * len(plan.lines))
            if len(plan.lines) > 1 and n < len(cells) - 1:
                canvas.line((0, box.bottom), (right - 1, box.bottom), pattern=Pattern.GREY)
            if selects and top + n == min(self.index, total - 1):
                draw_selection(canvas, box)
        if scrolls:
            draw_position(self, canvas, plan.head, at=top, span=plan.in_sight, of=total)
        elif not total:
            box = Rect(0, plan.head, canvas.width, canvas.height - plan.head)
            canvas.paragraph(box, "Empty", font=font, align="center", valign="middle")

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll or select. At either end the key goes on to move the focus."""
        last = max(len(self.rows) - (1 if self.on_select else self._plan().in_sight), 0)
        before = min(self.index, last)
        if event.key is Key.OK and self.on_select and len(self.rows):
            if not self._busy:
                self._busy = True
                self._host.call(self.on_select, self.rows[before], done=self._finish)
            return True
        self.index = max(min(before + event.move * event.speed, last), 0)
        return self.index != before or is_held(event)

    def _finish(self) -> None:
        self._busy = False

    def _assigned(self, name: str) -> None:
        if name == "index":
            super().refresh()
        else:
            super()._assigned(name)

    def _takes_focus(self) -> bool:
        try:
            fits = 0 if self.on_select or is_undecided(self) else self._plan().in_sight
            return self.focusable and len(self.rows) > fits
        except Exception:
            # Rows that cannot be read are reported when they are drawn.
            return False

    def _scroll(self, count: int) -> int:
        """The top row. A selection keeps one more row in sight at each side."""
        top = index = min(self.index, len(self.rows) - 1)
        if self.on_select:
            ahead = int(count > 2)
            top = min(max(self._top, index + ahead + 1 - count), index - ahead)
        self._top = max(min(top, len(self.rows) - count), 0)
        return self._top

    def _header_font(self) -> Font:
        return self.theme.font("small")

    def _gap(self) -> int:
        return self.theme.padding + 2

    def _plan(self) -> _Plan:
        key = self._rect.size, self.theme
        if self._planned is None or self._planned[0] != key:
            self._planned = key, self._make_plan()
        return self._planned[1]

    def _make_plan(self) -> _Plan:
        font, total, (width, height) = (
            resolve(self.font, self.theme),
            len(self.rows),
            self._rect.size,
        )
        numbers = {*range(min(_SAMPLE, total)), *range(max(total - _SAMPLE, 0), total)}
        sample = [self.rows[n] for n in numbers]
        widths = _widths(self._header_font(), [self.headers[:_MOST_COLUMNS]], [])
        cells = [_cells(row) for row in sample]
        widths += [0] * (max(map(len, cells), default=0) - len(widths))
        widths = _widths(font, cells, widths)
        numeric = [_is_numeric(sample, column) for column in range(len(widths))]
        pitch = max(font.cap_height + 2, min(font.height, font.cap_height + font.descent + 2))
        # Where the columns cannot stand side by side, a row goes on to further lines.
        room = width - scrollbar_width(width) - 2 * self.theme.padding + self._gap()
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
        head *= bool(self.headers) and head + len(lines) * pitch <= height
        row_height = len(lines) * pitch + ruled
        count = max((height - head + ruled) // row_height, 1)
        return _Plan(lines, widths, numeric, pitch, head, row_height, count)

    def _boxes(self, plan: _Plan, widths: list[int], right: int) -> list[tuple[int, int, int]]:
        """The line, left edge and width of each column."""
        boxes, margin, gap = [], self.theme.padding, self._gap()
        room = max(right - 2 * margin + 1, 0)
        for line, columns in enumerate(plan.lines):
            free = max(room - gap * (len(columns) - 1), 0)
            # A cut number is a wrong number, so text gives way first.
            shares = divide([Claim(widths[n], fixed=plan.numeric[n]) for n in columns], free)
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
        pitch = font.cap_height + 2 if cells is self.headers else plan.pitch
        for column, ((line, x, width), cell) in enumerate(zip(boxes, cells, strict=False)):
            usual = "right" if plan.numeric[column] else "left"
            side = self.align[column] if column < len(self.align) else usual
            text = font.ellipsize(cell, width)
            x += (width - font.measure(text)) * HALVES[side] // 2
            write(canvas, x, y + line * pitch + baseline(font, pitch), text, font)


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
