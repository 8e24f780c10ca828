"""The dialog that edits a number, an address, a time or a date, field by field."""

from __future__ import annotations

from typing import NamedTuple, TypeVar

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.bindings import SIDEWAYS, STEERING
from monogfx.widgets.editors.edit_dialog import EditDialog
from monogfx.widgets.editors.forms import Field, Form
from monogfx.widgets.style.decorations import draw_selection
from monogfx.widgets.style.marks import mark

T = TypeVar("T")


class _Cell(NamedTuple):
    # The field's number, or -1 for the unit.
    place: int
    # The width of the field's box, and of that with what follows it.
    box: int
    width: int


class FieldDialog(EditDialog[T]):
    """Up and down change a field, and `ok` goes to the next or, on the last, commits."""

    def __init__(self, title: str, form: Form[T]) -> None:
        super().__init__(title)
        self._form = form
        self._place = 0

    def on_key(self, event: KeyEvent) -> bool:
        """Left and right move between fields, where there is more than one."""
        form = self._form
        last = len(form.fields()) - 1
        if event.key is Key.BACK or event.key not in STEERING:
            return False
        if event.key is Key.OK and self._place == last:
            if form.settle():
                self.dialog.accept(form.value())
        elif event.key is Key.OK or (last and event.key in SIDEWAYS):
            self._place = min(max(self._place + SIDEWAYS.get(event.key, 1), 0), last)
        else:
            before = form.value()
            form.change(self._place, event)
            if form.value() != before:
                self.dialog.preview(form.value())
        self.refresh()
        return True

    def draw(self, canvas: Canvas) -> None:
        """Draw the fields in the largest type that there is room for."""
        fields, head = self._form.fields(), self.dialog.title_height()
        room = self.dialog.room()
        font, lines = self._arrange_fields(fields, Size(room.width, room.height - head))
        gap, pitch = self._spacing(font)
        canvas = self.dialog.open_box(canvas, head + len(lines) * pitch + gap + 2)
        self.dialog.draw_title(canvas)
        body = canvas.view((0, head, canvas.width, canvas.height - head))
        # Where even the smallest type is too much, the lines round the current field show.
        most = max((body.height - gap) // pitch, 1)
        current = next(n for n, line in enumerate(lines) if self._place in [c.place for c in line])
        lines = lines[max(current - most + 1, 0) :][:most]
        y = (body.height - len(lines) * pitch - gap) // 2 + gap
        for line in lines:
            x = (body.width - sum(cell.width for cell in line)) // 2
            for cell in line:
                box = Rect(max(x, 0), y, min(cell.box, body.width), pitch - gap)
                self._draw_cell(body, box, font, cell.place, fields)
                x += cell.width
            y += pitch

    def _spacing(self, font: Font) -> tuple[int, int]:
        """The room for an arrow, and from one line to the next."""
        gap = mark("up", font).height + 1
        return gap, font.cap_height + 4 + gap

    def _arrange_fields(self, fields: list[Field], room: Size) -> tuple[Font, list[list[_Cell]]]:
        theme = self.theme
        fonts = theme.font("large"), theme.font("title"), theme.font(), theme.font("small")
        # A value in one piece counts most, then a selection with a wide rim, then large type.
        # With a thin rim, the signs between fields would run into the selection.
        rims = (2,) if any(field.after for field in fields) else (2, 1)
        whole = [(font, rim, True) for rim in rims for font in fonts[:3]]
        for font, rim, in_one_piece in [*whole, *((font, 2, False) for font in fonts)]:
            lines = self._break(fields, font, rim, room.width)
            gap, pitch = self._spacing(font)
            wide = max(sum(cell.width for cell in line) for line in lines)
            fits = wide <= room.width and len(lines) * pitch + gap <= room.height
            if fits and (len(lines[0]) >= len(fields) or not in_one_piece):
                return font, lines
        return font, self._break(fields, font, 1, room.width)

    def _break(self, fields: list[Field], font: Font, rim: int, width: int) -> list[list[_Cell]]:
        cells = []
        for place, field in enumerate(fields):
            box = max(font.measure(field.text), font.measure(field.widest)) + 2 * rim - 1
            after = font.measure(field.after) + 1 if field.after else 0
            cells.append(_Cell(place, box, box + after))
        if unit := self._form.unit.strip():
            box = self.theme.font().measure(unit) + 1
            cells.append(_Cell(-1, box, box))
        lines: list[list[_Cell]] = [[]]
        for cell in cells:
            if lines[-1] and sum(c.width for c in lines[-1]) + cell.width > width:
                lines.append([])
            lines[-1].append(cell)
        if [len(line) for line in lines] == [3, 1] and not unit:
            # An address reads better as two and two.
            halves = [cells[:2], cells[2:]]
            return halves if sum(cell.width for cell in halves[1]) <= width else lines
        return lines

    def _draw_cell(
        self, canvas: Canvas, box: Rect, font: Font, place: int, fields: list[Field]
    ) -> None:
        baseline = box.bottom - (box.height - font.cap_height) // 2
        if place < 0:
            small = self.theme.font()
            unit = small.ellipsize(self._form.unit.strip(), box.width - 1)
            canvas.text((box.x + 2, baseline), unit, font=small, anchor="baseline-left")
            return
        field = fields[place]
        text = font.ellipsize(field.text, box.width)
        x = box.x + (box.width - font.measure(text) + 1) // 2
        canvas.text((x, baseline), text, font=font, anchor="baseline-left")
        canvas.text((box.right + 1, baseline), field.after, font=font, anchor="baseline-left")
        if place == self._place:
            draw_selection(canvas, box)
            up, down = mark("up", font), mark("down", font)
            x = box.x + (box.width - up.width) // 2
            if field.can_rise:
                canvas.blit((x, box.y - up.height - 1), up)
            if field.can_fall:
                canvas.blit((x, box.bottom + 1), down)
