"""Lays a screen's widgets on the grid of cells, where each covers what was there before."""

import unicodedata
from dataclasses import dataclass
from typing import NamedTuple

from monogfx.lcdproc.model import CELL_HEIGHT, CELL_WIDTH, Cells, ClientScreen, ClientWidget

COLON = 10
DIGIT_COLUMNS, DIGIT_ROWS = 3, 4
_HEARTBEAT_TICKS = 8


class Area(NamedTuple):
    """Cells, counted from 0. `right` and `bottom` are just outside."""

    left: int
    top: int
    right: int
    bottom: int

    def within(self, other: "Area") -> "Area":
        """The part that is inside `other`."""
        left, top = max(self.left, other.left), max(self.top, other.top)
        right, bottom = min(self.right, other.right), min(self.bottom, other.bottom)
        return Area(left, top, max(right, left), max(bottom, top))


@dataclass(eq=False, slots=True)
class Placed:
    """A widget on the grid. It asks for `area`, of which `visible` is on the display.

    `track` is set for a bar that has a scale round it: the column where the scale ends.
    """

    widget: ClientWidget
    area: Area
    visible: Area
    track: int | None = None


def steps_taken(speed: int, age: int) -> int:
    """How far something has moved after `age` ticks. A negative speed is steps a tick."""
    return age // speed if speed > 0 else age * -speed


def to_and_fro(steps: int, last: int, rest: int = 1) -> int:
    """A position that goes from 0 to `last` and back, and waits `rest` steps at each end."""
    leg = last + rest
    turns, position = divmod(steps, leg)
    position = max(position - rest + 1, 0)
    return last - position if turns % 2 else position


class Grid:
    """A screen after `age` ticks on show.

    `owners` has what covers each cell, and `characters` has the cell's character if that is text
    that stands in cells. `graphics` lists all else, in drawing order. `moving` says that the grid
    will change as time passes.
    """

    def __init__(self, screen: ClientScreen, cells: Cells, age: int) -> None:
        columns, rows = self.cells = cells
        self.age = age
        self.owners: list[list[Placed | None]] = [[None] * columns for _ in range(rows)]
        self.characters = [[""] * columns for _ in range(rows)]
        self.graphics: list[Placed] = []
        self.moving = screen.heartbeat
        self._whole = whole = Area(0, 0, columns, rows)
        speed = max(screen.duration // screen.height, 1)
        self._add_frame(screen.widgets, whole, whole, screen.height, speed)
        if screen.heartbeat:
            name = "HEART_OPEN" if age // _HEARTBEAT_TICKS % 2 else "HEART_FILLED"
            self._add(ClientWidget("", "icon", x=columns, y=1, text=name), whole, whole)

    def _add_frame(
        self, widgets: list[ClientWidget], box: Area, clip: Area, height: int, speed: int
    ) -> None:
        hidden_rows = height - (box.bottom - box.top)
        if hidden_rows > 0 and speed:
            self.moving = True
            box = box._replace(top=box.top - steps_taken(speed, self.age) % (hidden_rows + 1))
        for widget in widgets:
            self._add(widget, box, clip)

    def _add(self, widget: ClientWidget, box: Area, clip: Area) -> None:
        if (area := _area(widget, box, self._whole)) is None:
            return
        placed = Placed(widget, area, area.within(clip))
        if widget.kind == "frame":
            speed = widget.speed if widget.direction == "v" else 0
            self._add_frame(widget.children, area, placed.visible, widget.number, speed)
        elif widget.kind == "string":
            self._write(placed, area.top, widget.text)
        elif widget.kind == "scroller" and widget.direction == "v":
            self._write_lines(placed)
        elif widget.kind == "scroller" and _fits(widget.text, area.right - area.left):
            self._write(placed, area.top, widget.text)
        else:
            self._cover(placed)

    def _write(self, placed: Placed, row: int, text: str) -> None:
        left, top, right, bottom = placed.visible
        if top <= row < bottom:
            text = text[left - placed.area.left : right - placed.area.left]
            self.characters[row][left : left + len(text)] = text
            self.owners[row][left : left + len(text)] = [placed] * len(text)

    def _write_lines(self, placed: Placed) -> None:
        area, text = placed.area, placed.widget.text
        width = area.right - area.left
        hidden_lines = -(-len(text) // width) - (area.bottom - area.top)
        first = 0
        if hidden_lines > 0 and placed.widget.speed:
            self.moving = True
            first = to_and_fro(steps_taken(placed.widget.speed, self.age), hidden_lines)
        for row in range(placed.visible.top, placed.visible.bottom):
            start = (first + row - area.top) * width
            self._write(placed, row, text[start : start + width])

    def _cover(self, placed: Placed) -> None:
        left, top, right, bottom = placed.visible
        if top == bottom or left >= self.cells.columns:
            return
        if placed.widget.kind == "hbar":
            right = max(right, self._claim_scale(placed))
        for row in range(top, bottom):
            self.characters[row][left:right] = [""] * (right - left)
            self.owners[row][left:right] = [placed] * (right - left)
        if left < right:
            placed.visible = placed.visible._replace(right=right)
            self.graphics.append(placed)

    def _claim_scale(self, bar: Placed) -> int:
        """A bar in the gap of a string such as `E     F` or `[     ]` gets the gap as its track."""
        left, row = bar.visible[:2]
        characters, owners = self.characters[row], self.owners[row]
        if left == 0 or characters[left] != " " or owners[left - 1] is not owners[left]:
            return 0
        end = left
        while end < len(owners) and characters[end] == " " and owners[end] is owners[left]:
            end += 1
        scale = owners[left]
        assert scale is not None
        # Trailing spaces only pad a label. A scale has a mark at its end, perhaps off the display.
        if not scale.widget.text[end - scale.area.left :].strip() or end < bar.visible.right:
            return 0
        if characters[left - 1] + "".join(characters[end : end + 1]) in ("[]", "||"):
            characters[left - 1] = characters[end] = " "
        bar.track = end
        return end


def _fits(text: str, columns: int) -> bool:
    """Whether it is safe to put text in cells. CJK and emoji are far wider than a cell."""
    return len(text) <= columns and "W" not in map(unicodedata.east_asian_width, text)


def _area(widget: ClientWidget, box: Area, whole: Area) -> Area | None:
    """The cells that a widget asks for, in a frame whose content starts at the corner of `box`."""
    kind, number = widget.kind, widget.number
    if kind == "title":
        return Area(box.left, box.top, box.right, box.top + 1) if widget.x else None
    left, top = box.left + widget.x - 1, box.top + widget.y - 1
    if kind == "num":
        if not widget.x or number > COLON:
            return None
        top = max((whole.bottom - DIGIT_ROWS) // 2, 0)
        right = left + (1 if number == COLON else DIGIT_COLUMNS)
        return Area(left, top, right, min(top + DIGIT_ROWS, whole.bottom))
    if not (widget.x and widget.y):
        return None
    if kind == "string":
        left = left if widget.frame else min(left, whole.right - 1)
        return Area(left, top, left + len(widget.text), top + 1)
    if kind == "hbar":
        return Area(left, top, left - max(number, 0) // -CELL_WIDTH, top + 1)
    if kind == "vbar":
        return Area(left, top + 1 + max(number, 0) // -CELL_HEIGHT, left + 1, top + 1)
    if kind == "icon":
        return Area(left, top, left + 1, top + 1)
    bottom = box.top + widget.bottom if kind == "frame" or widget.direction == "v" else top + 1
    right = box.left + widget.right
    return Area(left, top, right, bottom) if right > left and bottom > top else None
