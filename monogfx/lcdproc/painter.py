"""Draws a client's screen in the look of monogfx."""

from itertools import groupby

from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Ink
from monogfx.lcdproc.columns import Run, find_runs
from monogfx.lcdproc.grid import COLON, Area, Grid, Placed, steps_taken
from monogfx.lcdproc.icons import BLOCK, icon_bitmap
from monogfx.lcdproc.metrics import Metrics
from monogfx.lcdproc.model import CELL_HEIGHT, CELL_WIDTH, ClientScreen
from monogfx.lcdproc.text import Line, draw_line, draw_looping, draw_sliding, place_runs

_TITLE_SPEED, _TITLE_REST = 3, 4
_CURSOR_TICKS = 4


def paint(canvas: Canvas, metrics: Metrics, screen: ClientScreen, age: int) -> bool:
    """Draw a screen as it is after `age` ticks on show. True if it will move by itself."""
    painter = _Painter(canvas, metrics, Grid(screen, metrics.cells, age))
    painter.draw_graphics()
    painter.draw_text()
    if screen.cursor != "off":
        painter.draw_cursor(screen.cursor, screen.cursor_x - 1, screen.cursor_y - 1)
    return painter.moving


class _Painter:
    def __init__(self, canvas: Canvas, metrics: Metrics, grid: Grid) -> None:
        self.moving = grid.moving
        self._canvas, self._metrics, self._grid = canvas, metrics, grid
        self._lines: dict[int, list[Line]] = {}
        # For each row, the pixels from side to side that graphics take, by their first column.
        self._taken: list[dict[int, tuple[int, int]]] = [{} for _ in range(grid.cells.rows)]
        self._title_rows: set[int] = set()
        # The cells of each graphic that nothing has covered, as stretches of one row.
        self._uncovered: dict[Placed | None, list[Area]] = {}
        for row, owners in enumerate(grid.owners):
            left = 0
            for owner, cells in groupby(owners):
                right = left + len(list(cells))
                self._uncovered.setdefault(owner, []).append(Area(left, row, right, row + 1))
                left = right

    def draw_graphics(self) -> None:
        """Everything but the text that stands in cells."""
        for placed in self._grid.graphics:
            if areas := self._uncovered.get(placed):
                kind = placed.widget.kind
                if kind == "title":
                    self._draw_title(placed, areas)
                elif kind == "icon" and placed.widget.text != BLOCK:
                    self._draw_icon(placed)
                else:
                    self._draw_in_cells(placed, areas)

    def draw_text(self) -> None:
        """The text that stands in cells, in the room that the graphics have left."""
        metrics = self._metrics
        for row, runs in enumerate(find_runs(self._grid)):
            fonts = metrics.title_fonts if row in self._title_rows else metrics.fonts
            taken = self._taken[row]

            def room(run: Run, taken: dict[int, tuple[int, int]] = taken) -> tuple[int, int]:
                before = [right for column, (_, right) in taken.items() if column < run.start]
                after = [left for column, (left, _) in taken.items() if column >= run.end]
                return max(before, default=0), min(after, default=metrics.size.width + 1) - 1

            for (left, right), group in groupby(runs, room):
                for line in place_runs(metrics, list(group), fonts, left, right):
                    self._lines.setdefault(row, []).append(line)
                    draw_line(self._canvas, line, metrics.baseline(row))

    def draw_cursor(self, style: str, column: int, row: int) -> None:
        """The cursor, at its character wherever the text has flowed."""
        metrics, font = self._metrics, self._metrics.font
        if column >= metrics.cells.columns or row >= metrics.cells.rows:
            return
        x, width = metrics.x(column), font.measure("0")
        for line in self._lines.get(row, ()):
            if line.run.start <= column <= line.run.end:
                x = line.x_of(column)
                width = line.x_of(column + 1) - x or width
        self.moving = True
        if self._grid.age // _CURSOR_TICKS % 2 == 0:
            baseline = metrics.baseline(row)
            height = font.cap_height + 2 if style == "block" else 1
            box = (x - 1, baseline + 1 - height, width + 1, height)
            self._canvas.rect(box, fill=True, ink=Ink.XOR)

    def _draw_title(self, placed: Placed, areas: list[Area]) -> None:
        # Clients write over the ends of a title, where a character display has only blocks.
        area = max(areas, key=lambda area: (area.left <= 3 < area.right, area.right - area.left))
        metrics, row = self._metrics, area.top
        font, box = metrics.title_fonts[0], metrics.box(area)
        gap = font.measure(" ")
        if area.left > placed.visible.left:
            box = Rect(box.x + gap, box.y, box.width - gap, box.height)
        if area.right < placed.visible.right:
            box = box._replace(width=box.width - gap)
        if box.width > 0:
            text = placed.widget.text.strip()
            view, baseline = self._canvas.view(box), metrics.baseline(row) - box.y
            steps = steps_taken(_TITLE_SPEED, self._grid.age)
            self.moving |= draw_sliding(view, baseline, text, font, steps, rest=_TITLE_REST)
            self._taken[row][area.left] = box.x, box.x + min(font.measure(text), box.width) + gap
        self._title_rows.add(row)

    def _draw_icon(self, placed: Placed) -> None:
        metrics, (column, row) = self._metrics, placed.area[:2]
        box = metrics.box(placed.area)
        bitmap = icon_bitmap(placed.widget.text, large=metrics.is_large)
        # An icon is a little wider than a cell. Text beside it makes way.
        x = box.x + (box.width - bitmap.width) // 2
        x = max(min(x, metrics.size.width - bitmap.width), 0)
        y = metrics.baseline(row) - (metrics.font.cap_height + bitmap.height) // 2
        self._canvas.blit((x, max(y, 0)), bitmap)
        self._taken[row][column] = x, x + bitmap.width + 1

    def _draw_in_cells(self, placed: Placed, areas: list[Area]) -> None:
        """Draw a graphic that keeps to its cells, and only in those that are not covered."""
        metrics = self._metrics
        draw = {
            "hbar": self._draw_hbar,
            "vbar": self._draw_vbar,
            "icon": self._draw_block,
            "num": self._draw_digit,
            "scroller": self._draw_scroller,
        }[placed.widget.kind]
        for area in areas:
            box = metrics.box(area)
            self._taken[area.top][area.left] = box.x, box.right
        left, top, right, bottom = placed.visible
        if areas == [Area(left, row, right, row + 1) for row in range(top, bottom)]:
            areas = [placed.visible]
        for area in areas:
            draw(self._canvas.clipped(metrics.box(area)), placed)

    def _bar_band(self, row: int) -> tuple[int, int]:
        """The top and height of a bar: those of the capitals beside it."""
        height = self._metrics.font.cap_height
        return self._metrics.baseline(row) - height, height

    def _draw_hbar(self, canvas: Canvas, placed: Placed) -> None:
        metrics, column = self._metrics, placed.area.left
        top, height = self._bar_band(placed.area.top)
        cells = min(max(placed.widget.number, 0) / CELL_WIDTH, placed.visible.right - column)
        left = metrics.x(column)
        if placed.track is None:
            # The last column of a cell is the gap before the next.
            width = max(metrics.x(column + cells) - left - 1, 1)
            canvas.rect((left, top, width, height), fill=True, radius=1 if width > 2 else 0)
            return
        # The marks at the ends of the scale may be a little wider than their cells.
        row, gap = placed.area.top, metrics.font.measure(" ")
        frame = Rect(left + gap, top, metrics.x(placed.track) - left - 2 * gap - 1, height)
        if metrics.row_height >= height + 5:
            frame = frame.inset(0, -metrics.stroke)
        self._taken[row][column] = frame.x - 1, frame.right + 2
        inside = frame.inset(2 * metrics.stroke if frame.height >= 7 else 1)
        filled = round(inside.width * cells / (placed.track - column))
        if inside.width > 0:
            radius = 1 if frame.height < 9 else 2 * metrics.stroke
            canvas.rect(frame, radius=radius, width=metrics.stroke)
            canvas.rect(inside._replace(width=max(filled, int(cells > 0))), fill=True)

    def _draw_vbar(self, canvas: Canvas, placed: Placed) -> None:
        metrics, area = self._metrics, placed.area
        box = metrics.box(placed.visible)
        top = max(metrics.y(area.bottom - placed.widget.number / CELL_HEIGHT), box.y)
        canvas.rect((box.x, top, max(box.width - metrics.stroke, 1), box.bottom - top), fill=True)

    def _draw_block(self, canvas: Canvas, placed: Placed) -> None:
        box = self._metrics.box(placed.area)
        top, height = self._bar_band(placed.area.top)
        canvas.rect((box.x, top, max(box.width - 1, 1), height), fill=True)

    def _draw_digit(self, canvas: Canvas, placed: Placed) -> None:
        box = self._metrics.box(placed.area)
        text = ":" if placed.widget.number == COLON else str(placed.widget.number)
        font = self._metrics.digit_font
        line = font.render(text)
        # A colon's spacing would not fit its one cell, so centre the ink.
        x = box.x + (box.width - line.bitmap.width) // 2 - line.left
        baseline = box.y + (box.height + font.cap_height) // 2
        canvas.text((x, baseline), text, font=font, anchor="baseline-left")

    def _draw_scroller(self, canvas: Canvas, placed: Placed) -> None:
        metrics, widget = self._metrics, placed.widget
        area = placed.area._replace(right=min(placed.area.right, metrics.cells.columns))
        box = metrics.box(area)
        view, baseline = canvas.view(box), metrics.baseline(area.top) - box.y
        steps = steps_taken(widget.speed, self._grid.age)
        if widget.direction == "m":
            gap = max((area.right - area.left) // 2, 1)
            moves = draw_looping(view, baseline, widget.text, metrics.font, steps, gap)
        else:
            moves = draw_sliding(view, baseline, widget.text, metrics.font, steps)
        self.moving |= moves and widget.speed != 0
