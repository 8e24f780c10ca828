"""Rows of cells in columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.scroll_view import ScrollViewNode, is_held, position
from monogfx.widgets.style.attributes import Checked, Live, Refused, as_text, function, one_of
from monogfx.widgets.style.decorations import draw_selection, scrollbar_width
from monogfx.widgets.style.lettering import HALVES, LineBox, baseline, font_choice, resolve, write
from monogfx.widgets.views.table_columns import (
    MOST_COLUMNS,
    Cells,
    Columns,
    Plan,
    is_sequence,
    make_plan,
    measure_columns,
    place_columns,
    with_headers,
    write_cells,
)
from monogfx.widgets.views.table_selection import SeenRow

Rows = Iterable[Sequence[object]]

# Columns are sized by this many rows from each end, and by those in sight.
_SAMPLE = 16


def _rows(value: Any) -> Sequence[Sequence[object]]:
    refusal = "a list of rows", "each row is a list or tuple of cells"
    if not is_sequence(value):
        if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
            raise Refused(*refusal)
        value = list(value)
    if len(value) and not is_sequence(value[0]):
        raise Refused(*refusal)
    return value  # type: ignore[no-any-return]


def _headers(value: Any) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused("a list of strings")
    return tuple(map(as_text, value))


def _aligns(value: Any) -> tuple[str, ...]:
    if isinstance(value, str) or not isinstance(value, Iterable):
        raise Refused("a list with 'left', 'center' or 'right' for each column")
    return tuple(map(one_of("left", "center", "right"), value))


class _TableNode(ScrollViewNode):
    """Works on what it has last read of the table, which another thread may assign at any time."""

    widget: Table
    paint_only = frozenset({"rows", "headers"})
    is_stale = True
    _index_assigned = False
    _rows: Sequence[Sequence[object]] = ()
    _seen: SeenRow | None = None
    _top = 0
    # Set by `_read`.
    _font: Font
    _header_texts: tuple[str, ...]
    _sample: dict[int, Cells]
    _columns: Columns

    def assign(self, name: str, value: object) -> None:
        super().assign(name, value)
        if name == "index":
            # Even an unchanged number selects anew, because the rows may have moved under it.
            self._index_assigned = True
            self.repaint()

    def assigned(self, name: str) -> None:
        if name != "index":
            self.is_stale = True
            super().assigned(name)

    def take_live(self, name: str, value: object) -> None:
        if name == "rows":
            # Not compared with the last reading, which may be the same list, changed in place.
            object.__setattr__(self.widget, name, value)
            self.assigned(name)
        else:
            super().take_live(name, value)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        # The theme may be another.
        self.is_stale = self.is_stale or self._font is not self._wanted_font()
        return super().arrange(size)

    def needs_keys(self) -> bool:
        self._read()
        return len(self._rows) > (0 if self.widget.on_select else self._plan().in_sight)

    def may_need_keys(self) -> bool:
        return len(self._rows) > 0 and super().may_need_keys()

    def _wanted_font(self) -> Font:
        return resolve(self.widget.font, self.host.theme)

    def _read(self) -> None:
        """Take in new rows and a new index."""
        if not (self.is_stale or self._index_assigned):
            return
        table, was_stale, self.is_stale = self.widget, self.is_stale, False
        try:
            if was_stale:
                self._font, self._header_texts = self._wanted_font(), table.headers[:MOST_COLUMNS]
                rows = table.rows
                # Another thread may change a list while it is drawn.
                self._rows = rows[:] if type(rows) is list else rows
                total, self._sample = len(self._rows), {}
                ends = *range(min(_SAMPLE, total)), *range(max(total - _SAMPLE, _SAMPLE), total)
                self._sample = dict(zip(ends, map(self._cells, ends), strict=True))
                self._columns = self._measure(self._sample.values())
            self._follow_selection()
        except Exception:
            self.is_stale = True
            raise

    def _follow_selection(self) -> None:
        """Keep the selection on its row. If it has to leave that, ok waits for the next frame."""
        rows, seen = self._rows, self._seen
        assigned, self._index_assigned = self._index_assigned, False
        if not (self.widget.on_select and len(rows)):
            self._seen = None
            return
        index, is_sure = (0, False) if seen is None else seen.find_in(rows)
        if seen is not None:
            self._top += index - seen.index
        if assigned or seen is None:
            wanted = min(self.widget.index, len(rows) - 1)
            index, is_sure = wanted, is_sure and wanted == index
        self._select(index)
        if not is_sure and self.open_screen.focus in (self, None):
            self.open_screen.focus_was_displaced()

    def _select(self, index: int) -> None:
        selects = self.widget.on_select and len(self._rows)
        self._seen = SeenRow(self._rows, index) if selects else None
        if not self._index_assigned:
            self.widget.__dict__["index"] = index

    def _cells(self, number: int) -> Cells:
        cells = self._sample.get(number)
        return cells or write_cells(self._rows[number], self._font, self.host.language)

    def _measure(self, rows: Iterable[Cells]) -> Columns:
        return with_headers(self.host.theme, measure_columns(self._font, rows), self._header_texts)

    def _plan(self) -> Plan:
        theme, size = self.host.theme, self.rect.size
        return make_plan(theme, self._font, size, self._columns, self._header_texts)

    def _scroll(self, count: int) -> range:
        """The rows in sight. A selection keeps one more row in sight at each side."""
        top, total = self.widget.index, len(self._rows)
        if (seen := self._seen) is not None:
            ahead = int(count > 2)
            top = min(max(self._top, seen.index + ahead + 1 - count), seen.index - ahead)
        self._top = max(min(top, total - count), 0)
        return range(self._top, min(self._top + count, total))

    def _rows_in_sight(self) -> tuple[Plan, list[Cells]]:
        """Columns that have to grow for these rows stay so, until the rows are changed."""
        while True:
            plan = self._plan()
            numbers = self._scroll(plan.in_sight)
            rows = list(map(self._cells, numbers))
            if len(self._sample) == len(self._rows):
                return plan, rows
            columns = self._columns.joined(self._measure(rows))
            if columns == self._columns:
                return plan, rows
            self._columns = columns

    def draw_table(self, canvas: Canvas) -> None:
        self._read()
        (plan, rows), theme, total = self._rows_in_sight(), self.host.theme, len(self._rows)
        line, scrolls = self._columns.line, total > plan.in_sight
        right = canvas.width - (scrollbar_width(canvas.width, theme) if scrolls else 0)
        boxes = place_columns(theme, plan.lines, self._columns, right)
        if plan.head:
            small = theme.font("small")
            headers = write_cells(self._header_texts, small, self.host.language)
            self._draw_row(canvas, boxes, 0, headers, small, plan.header_line)
            canvas.rect((0, plan.head - 2, canvas.width, 1), fill=True)
        selected = self._seen.index - self._top if self._seen and self.selected else None
        for n, row in enumerate(rows):
            y, height = plan.head + n * plan.row_height, line.height * len(plan.lines)
            self._draw_row(canvas, boxes, y, row, self._font, line)
            if len(plan.lines) > 1 and n < len(rows) - 1:
                canvas.rect((0, y + height, right, 1), fill=True, pattern=Pattern.GREY)
            if n == selected:
                draw_selection(canvas, Rect(0, y, right, height), theme)
        if scrolls:
            self.draw_position(canvas, plan.head, at=self._top, span=plan.in_sight, of=total)
        elif not total:
            font = self._font
            text = font.ellipsize(self.host.language.word("Empty"), canvas.width)
            base = plan.head + baseline(font, canvas.height - plan.head, text)
            write(canvas, (canvas.width - font.measure(text)) // 2, base, text, font)

    def _draw_row(
        self,
        canvas: Canvas,
        boxes: list[tuple[int, int, int]],
        y: int,
        cells: Cells,
        font: Font,
        line: LineBox,
    ) -> None:
        sides, numeric = self.widget.align, self._columns.numeric
        for column, text in enumerate(cells.texts):
            (number, x, room), width = boxes[column], cells.widths[column]
            if width > room:
                text = font.ellipsize(text, room)
                width = font.measure(text)
            halves = HALVES[sides[column]] if column < len(sides) else 2 * numeric[column]
            base = y + number * line.height + line.baseline
            x += (room - width) * halves // 2
            canvas.text((x, base), text, font=font, anchor="baseline-left")

    def take_key(self, event: KeyEvent) -> bool:
        self._read()
        if (seen := self._seen) is not None and event.key is Key.OK:
            self._choose(seen)
            return True
        if not event.move:
            return False
        last = max(len(self._rows) - (1 if seen else self._plan().in_sight), 0)
        before = seen.index if seen else min(self.widget.index, last)
        index = max(min(before + event.move * event.speed, last), 0)
        self._select(index)
        self.repaint()
        return index != before or is_held(event)

    def _choose(self, seen: SeenRow) -> None:
        """The rows are read once more, because they may have changed without a `refresh`."""
        rows, on_select = self.widget.rows, self.widget.on_select
        index, is_sure = seen.find_in(rows) if len(rows) else (0, False)
        if (index, is_sure) != (seen.index, True):
            self.widget.refresh()
        if is_sure and on_select is not None and not self.busy:
            self.call(self.host.runner, on_select, rows[index])


class Table(Widget, node=_TableNode):
    """`rows` of cells under optional `headers`. Any sequence serves: only rows in sight are read.

    `rows` and `headers` may be functions. Numbers stand to the right, unless `align` has a side
    for each column. `font` is as for a `Label`.

    With `on_select`, the keys move a selection and ok calls it with the row. `index` is that row,
    or else the top one. When the rows change, the selection stays with its row, which is known by
    its first cell that is not a number.
    """

    flex = 1
    rows = Live(_rows, ())
    headers = Live(_headers, ())
    align = Checked(_aligns)
    font = Checked(font_choice)
    index = Checked(position)
    on_select = Checked(function)

    def __init__(
        self,
        rows: Rows | Callable[[], Rows] = (),
        *,
        headers: Iterable[str] | Callable[[], Iterable[str]] = (),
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
        node.is_stale = True
        node.mark()

    def draw(self, canvas: Canvas) -> None:
        """Draw the headers, the rows in sight, and a scrollbar if there are more."""
        _TableNode.of(self).draw_table(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll or select. At either end the key goes on to move the focus."""
        return _TableNode.of(self).take_key(event)
