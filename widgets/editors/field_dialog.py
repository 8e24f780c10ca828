"""The dialog that edits a number, an address, a time or a date, field by field."""

from __future__ import annotations

from typing import NamedTuple, TypeVar

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.bindings import STEERING
from monogfx.widgets.dialogs.digit_boxes import (
    ARROWS_FROM,
    arrow_room,
    box_height,
    box_width,
    digit_fonts,
    draw_box,
)
from monogfx.widgets.editors.edit_dialog import EditDialog
from monogfx.widgets.editors.forms import Field, Form, Outcome

T = TypeVar("T")


class _Cell(NamedTuple):
    # The field's number, or -1 for the unit.
    place: int
    # The width of the field's box, and of that with what follows it.
    box: int
    width: int


class FieldDialog(EditDialog[T]):
    """Shows a `Form`, gives it the keys, and closes with its value."""

    def __init__(self, title: str, form: Form[T]) -> None:
        super().__init__(title)
        self._form = form
        self.dialog.oks_to_finish = form.oks_to_finish()

    def on_key(self, event: KeyEvent) -> bool:
        """Change, type into or move between the fields."""
        if self._fit_form() and event.key in STEERING - {Key.BACK}:
            # The user sees what new limits have made of the value, before it can be committed.
            self.refresh()
            return True
        form = self._form
        outcome = form.take(event)
        self.dialog.typing, self.dialog.oks_to_finish = form.typing, form.oks_to_finish()
        if outcome is Outcome.FINISHED:
            self.dialog.accept(form.value())
        elif outcome is Outcome.STEPPED:
            self.dialog.preview(form.value())
        self.refresh()
        return outcome is not Outcome.UNUSED

    def _fit_form(self) -> bool:
        """Take in the row's new limits. True if they have changed the value on show."""
        old, row = self._form, self.dialog.row
        if row is not None:
            self._form = row.fitted_form(old, self.dialog.host.language)
        return self._form.value() != old.value() and not old.typing

    def draw(self, canvas: Canvas) -> None:
        """Draw the fields in the largest type that there is room for."""
        dialog, fields = self.dialog, self._form.fields()
        room, choices = dialog.room(), []
        for head, left, is_whole in dialog.title_places(box_height(self.theme.font("small"))):
            font, lines = self._arrange(fields, Size(room.width - left, room.height - head))
            fits = len(lines) == 1 and _width(lines[0]) <= room.width - left
            choices.append(((fits, is_whole, font.cap_height), head, left, font, lines))
        _, head, left, font, lines = max(choices, key=lambda choice: choice[0])
        gap, high = arrow_room(font), box_height(font)
        width = dialog.fitted_width(max(map(_width, lines)))
        height = head + len(lines) * (high + gap) + gap + 2 + dialog.air
        canvas = dialog.open_box(canvas, width, height)
        dialog.draw_title_at(canvas, left)
        body = Rect(left, head, canvas.width - left, canvas.height - head)
        # Where even the smallest type is too much, the lines round the current field show.
        most, place = max((body.height - gap) // (high + gap), 1), self._form.place
        current = next(n for n, line in enumerate(lines) if place in [c.place for c in line])
        lines = lines[max(current - most + 1, 0) :][:most]
        y = body.y + (body.height - len(lines) * (high + gap) + gap) // 2
        has_arrows = y - body.y >= gap
        for line in lines:
            x = body.x + max(body.width - _width(line), 0) // 2
            for cell in line:
                box = Rect(x, y, min(cell.box, body.width), high)
                if cell.place < 0:
                    self._draw_unit(canvas, box, font)
                else:
                    field = fields[cell.place]
                    arrows = field.can_fall and has_arrows, field.can_rise and has_arrows
                    _draw_field(canvas, box, field, font, arrows if cell.place == place else None)
                if cell.place == place:
                    dialog.note_selection(box)
                x += cell.width
            y += high + gap

    def _arrange(self, fields: list[Field], room: Size) -> tuple[Font, list[list[_Cell]]]:
        fonts = digit_fonts(self.theme, self.dialog.host.display.size)
        body = self.theme.font().cap_height
        readable = [font for font in fonts if font.cap_height >= body]
        # A value in one piece counts most, then a selection with a wide rim, then large type.
        # With a thin rim, the signs between fields would run into the selection.
        rims = (2,) if any(field.after for field in fields) else (2, 1)
        whole = [(font, rim, True) for rim in rims for font in readable]
        for font, rim, in_one_piece in [*whole, *((font, 2, False) for font in fonts)]:
            lines = self._break(fields, font, rim, room.width)
            gap = arrow_room(font) if self.dialog.room().height >= ARROWS_FROM else 0
            height = len(lines) * (box_height(font) + gap) + gap
            fits = max(map(_width, lines)) <= room.width and height <= room.height
            # The unit goes under the value only on narrow glass.
            needed = len(fields) if font.cap_height <= 2 * body else sum(map(len, lines))
            if fits and (len(lines[0]) >= needed or not in_one_piece):
                return font, lines
        return font, self._break(fields, font, 1, room.width)

    def _break(self, fields: list[Field], font: Font, rim: int, width: int) -> list[list[_Cell]]:
        cells = []
        for place, field in enumerate(fields):
            box = max(box_width(font, text, rim) for text in (field.text, field.widest))
            after = font.measure(field.after) + 1 if field.after else 0
            cells.append(_Cell(place, box, box + after))
        if unit := self._form.unit.strip():
            box = self._unit_font(font).measure(unit) + 1 + font.cap_height // 12
            cells.append(_Cell(-1, box, box))
        lines: list[list[_Cell]] = [[]]
        for cell in cells:
            if lines[-1] and _width(lines[-1]) + cell.width > width:
                lines.append([])
            lines[-1].append(cell)
        if [len(line) for line in lines] == [3, 1] and not unit:
            # An address reads better as two and two.
            halves = [cells[:2], cells[2:]]
            return halves if _width(halves[1]) <= width else lines
        return lines

    def _unit_font(self, font: Font) -> Font:
        large = self.theme.font("large")
        return large if font.cap_height >= 2 * large.cap_height else self.theme.font()

    def _draw_unit(self, canvas: Canvas, box: Rect, font: Font) -> None:
        own, gap = self._unit_font(font), 2 + font.cap_height // 12
        unit = own.ellipsize(self._form.unit.strip(), box.width - gap + 1)
        baseline = max(_baseline(box, font), own.reach(unit)[0])
        canvas.text((box.x + gap, baseline), unit, font=own, anchor="baseline-left")


def _width(line: list[_Cell]) -> int:
    return sum(cell.width for cell in line)


def _baseline(box: Rect, font: Font) -> int:
    return box.bottom - (box.height - font.cap_height) // 2


def _draw_field(
    canvas: Canvas, box: Rect, field: Field, font: Font, arrows: tuple[bool, bool] | None
) -> None:
    draw_box(canvas, box, field.text, font, arrows)
    canvas.text(
        (box.right + 1, _baseline(box, font)), field.after, font=font, anchor="baseline-left"
    )
