"""The on-screen keyboard."""

from __future__ import annotations

from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.bindings import STEERING
from monogfx.widgets.editors.edit_dialog import EditDialog, EditDialogNode
from monogfx.widgets.style.decorations import (
    draw_scrollbar,
    draw_selection,
    scrollbar_width,
    text_top,
)
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import one_line

# Each page fills the same 36 places, so that the other keys never move.
_PAGES = {
    "lower": "abcdefghijklmnopqrstuvwxyz0123456789",
    "upper": "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789",
    "signs": ".,-_@:/!?'\"#&+=*%$()[]{}<>;\\|~^`°€£§",
}
# Three rows of 14 keys, or six of 7.
_COLUMNS = (14, 7)


class _Grid(NamedTuple):
    font: Font
    columns: int
    rows: int
    shown: int
    pitch: int
    # Where the line of text begins, and the keys.
    line: int
    keys: int


class _KeyboardNode(EditDialogNode):
    typing = True

    @property
    def is_overlay(self) -> bool:
        return False


class Keyboard(EditDialog[str], node=_KeyboardNode):
    """Down runs on from column to column, and a knob from row to row, so either reaches any key."""

    def __init__(
        self, title: str, text: str, max_length: int, characters: str | None, *, secret: bool
    ) -> None:
        super().__init__(title)
        self._text = text
        self._max_length = max_length
        self._characters = None if characters is None else list(dict.fromkeys(characters))
        self._secret = self._hidden = secret
        self._page = "lower"
        self._at = self._top = 0

    def _keys(self) -> list[str]:
        """A character for each key that types one, and the name of its mark for the others."""
        eye = ["reveal" if self._hidden else "conceal"] if self._secret else []
        if self._characters is not None:
            keys = [*self._characters, "delete", *eye, "done"]
            return ["space" if key == " " else key for key in keys]
        page = _PAGES[self._page]
        shift = "shifted" if self._page == "upper" else "shift"
        signs = "letters" if self._page == "signs" else "symbols"
        last = [signs, "space", *(eye or "."), "done"]
        return [*page[:13], "delete", *page[13:26], shift, *page[26:], *last]

    def on_key(self, event: KeyEvent) -> bool:
        """Move among the keys, or with `ok` press one."""
        keys = self._keys()
        if event.key is Key.BACK or event.key not in STEERING:
            return False
        if event.key is Key.OK:
            self._press(keys[self._at])
        else:
            order = list(range(len(keys)))
            if event.key in (Key.UP, Key.DOWN):
                columns = self._grid().columns
                order.sort(key=lambda place: place % columns)
            step = event.move or (1 if event.key is Key.RIGHT else -1)
            self._at = order[(order.index(self._at) + step) % len(order)]
        self.refresh()
        return True

    def _press(self, key: str) -> None:
        if key == "done":
            self.dialog.accept(self._text)
        elif key in ("shift", "symbols"):
            self._page = "upper" if key == "shift" else "signs"
        elif key in ("shifted", "letters"):
            self._page = "lower"
        elif key in ("reveal", "conceal"):
            self._hidden = not self._hidden
        else:
            text = self._text[:-1] if key == "delete" else self._text + key.replace("space", " ")
            if text != self._text and len(text) <= self._max_length:
                self._text = text
                self.dialog.preview(text)

    def _grid(self) -> _Grid:
        """The largest type, and then the title, with which all keys are in sight."""
        width, height = self.dialog.host.display.size
        count, theme = len(self._keys()), self.theme
        field = theme.font().cap_height + theme.font().descent + 2
        for font in (theme.font(), theme.font("small")):
            cell = font.cap_height + (2 if font.cap_height > 5 else 1)
            most = max((width + 1) // cell, 1)
            columns = next((n for n in _COLUMNS if n <= most), most)
            # A few keys make a pad, which is quicker to get round than a line.
            pad = min(most, _COLUMNS[1]) if count <= 3 * _COLUMNS[1] else columns
            for across in (pad, columns, min(most, _COLUMNS[0])):
                rows = -(-count // across)
                for line in (self.dialog.title_height(), 0):
                    room = height - line - field
                    if room // rows >= font.cap_height + 2:
                        pitch = min(room // rows, font.cap_height + 6)
                        spare = min(room - rows * pitch, 6) // 2
                        across = -(-count // rows) if self._characters else across
                        return _Grid(font, across, rows, rows, pitch, line, line + field + spare)
        columns = max((width - scrollbar_width(width)) // cell, 1)
        pitch = font.cap_height + 2
        shown = max((height - field) // pitch, 1)
        return _Grid(font, columns, -(-count // columns), shown, pitch, 0, field)

    def draw(self, canvas: Canvas) -> None:
        """Draw the title, the text so far and the keys."""
        grid = self._grid()
        font, columns = grid.font, grid.columns
        if grid.line:
            self.dialog.draw_title(canvas, centred=False)
        self._draw_text(canvas, grid.line)
        row, width = self._at // columns, canvas.width
        top = self._top = min(max(self._top, row - grid.shown + 1), row, grid.rows - grid.shown)
        if grid.shown < grid.rows:
            width -= scrollbar_width(width)
            height = grid.shown * grid.pitch
            draw_scrollbar(canvas, grid.keys, height, at=top, span=grid.shown, of=grid.rows)
        cell = min((width + 1) // columns, 2 * font.cap_height + 3)
        left = max(width - cell * columns, 0) // 2
        # An odd width puts the selection evenly round a key.
        wide = cell | 1
        for place, key in enumerate(self._keys()):
            down, across = divmod(place, columns)
            if top <= down < top + grid.shown:
                y = grid.keys + (down - top) * grid.pitch
                box = Rect(left + across * cell, y, wide, grid.pitch)
                self._draw_key(canvas, box, key, font)
                if place == self._at:
                    draw_selection(canvas, box)

    def _draw_key(self, canvas: Canvas, box: Rect, key: str, font: Font) -> None:
        top = box.y + text_top(font, box.height)
        if len(key) == 1:
            canvas.text((box.x + (box.width - font.measure(key) + 1) // 2, top), key, font=font)
        else:
            sign = mark(key, font)
            y = top + font.ascent - (font.cap_height + sign.height) // 2
            canvas.blit((box.x + (box.width - sign.width) // 2, y), sign)

    def _draw_text(self, canvas: Canvas, top: int) -> None:
        font = self.theme.font()
        baseline, room = top + font.cap_height + 1, canvas.width - 4
        text = "•" * len(self._text) if self._hidden else one_line(self._text)
        if font.measure(text) > room:
            # The end is where the typing goes on.
            text = text[-room:]
            while text and font.measure("…" + text) > room:
                text = text[1:]
            text = "…" + text
        x = 1 + canvas.text((1, baseline), text, font=font, anchor="baseline-left")
        if len(self._text) < self._max_length:
            canvas.rect((x, top + 1, 1, font.cap_height + 1), fill=True)
        if not top and not text:
            hint = font.ellipsize(one_line(self.title), room)
            canvas.text((canvas.width, baseline), hint, font=font, anchor="baseline-right")
        rule = (0, baseline + font.descent, canvas.width, 1)
        canvas.rect(rule, fill=True, pattern=Pattern.GREY)
