"""The on-screen keyboard."""

from __future__ import annotations

import enum

from monogfx.geometry import Rect
from monogfx.graphics import Canvas, Pattern
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.bindings import SIDEWAYS, STEERING, typed_text
from monogfx.widgets.editors.edit_dialog import EditDialog, EditDialogNode
from monogfx.widgets.editors.forms import BACKSPACE
from monogfx.widgets.editors.key_pages import KeyPages
from monogfx.widgets.editors.keyboard_layout import KeyboardLayout, lay_out_keyboard
from monogfx.widgets.editors.text_line import KANA_MARKS, TextLine, edges_round
from monogfx.widgets.style.decorations import draw_scrollbar, draw_selection, scrollbar_width
from monogfx.widgets.style.language import Language
from monogfx.widgets.style.marks import mark


class _Focus(enum.Enum):
    KEYS = enum.auto()
    # After the caret's key: all directions move the caret, and ok returns to the keys.
    CARET = enum.auto()
    # After a typed character: left and right move the caret, and ok commits.
    TYPED = enum.auto()


class _KeyboardNode(EditDialogNode):
    typing = True
    wraps_title = False
    line: TextLine
    pages: KeyPages
    _focus = _Focus.KEYS
    # The selected key, the first row in sight, and how many pixels the text has scrolled by.
    _at = _first_row = _scrolled = 0

    @property
    def is_overlay(self) -> bool:
        return False

    def dispatch(self, event: KeyEvent) -> bool:
        # A keyboard of the user's own characters has no page with the caret's key.
        on_delete = self._focus is _Focus.KEYS and self.pages.keys()[self._at] == "delete"
        has_text = self.line.characters is not None and self.line.text
        if (event.key, event.stroke) == (Key.OK, Stroke.HOLD) and on_delete and has_text:
            self._focus = _Focus.CARET
            self.mark_all()
            return True
        return super().dispatch(event)

    def take_key(self, event: KeyEvent) -> bool:
        before, character = self.line.text, typed_text(event)
        if character:
            self._focus = _Focus.TYPED
            self._type(character)
        elif event.key is Key.BACK or event.key not in STEERING:
            return False
        elif self._focus is not _Focus.KEYS:
            self._steer_caret(event)
        elif event.key is Key.OK:
            self._press(self.pages.keys()[self._at])
        else:
            self._steer_keys(event)
        if self.line.text != before:
            self.preview(self.line.text)
        self.mark_all()
        return True

    def _type(self, character: str) -> None:
        if character == BACKSPACE:
            self.line.delete()
        else:
            self.line.insert(character)

    def _steer_caret(self, event: KeyEvent) -> None:
        if event.key in SIDEWAYS:
            self.line.move_on_glass(SIDEWAYS[event.key], self._layout().text_font, self._shown())
        elif event.move and self._focus is _Focus.CARET:
            self.line.move(event.move)
        elif event.key is Key.OK and self._focus is _Focus.TYPED:
            self.accept(self.line.text)
        else:
            self._focus = _Focus.KEYS

    def _steer_keys(self, event: KeyEvent) -> None:
        order = list(range(len(self.pages.keys())))
        if event.key in (Key.UP, Key.DOWN):
            columns = self._layout().columns
            order.sort(key=lambda place: place % columns)
        step = event.move or SIDEWAYS[event.key]
        self._at = order[(order.index(self._at) + step) % len(order)]

    def _press(self, key: str) -> None:
        if key == "done":
            self.accept(self.line.text)
        elif key == "caret":
            self._focus = _Focus.CARET
        elif key in KANA_MARKS and self.pages.on_alphabet:
            self.line.mark_kana(key)
        elif len(key) == 1 or key in ("space", "delete"):
            self._type({"space": " ", "delete": BACKSPACE}.get(key, key))
        else:
            self.pages.press(key)

    def _shown(self) -> str:
        """The text as it is drawn, with a character for each of its own."""
        text = self.line.text
        if self.pages.hidden:
            return "•" * len(text)
        return "".join(" " if character < " " else character for character in text)

    def _layout(self) -> KeyboardLayout:
        pages, own_keys = self.pages, self.line.characters is not None
        return lay_out_keyboard(
            self, pages.keys(), self._shown(), pages.accented, own_keys=own_keys
        )

    def draw_keyboard(self, canvas: Canvas) -> None:
        # On large glass, the title and the text keep off the edge as a menu's rows do.
        layout, left = self._layout(), max(self.air - 1, 0)
        if layout.text_top:
            self.draw_title(canvas.view(canvas.bounds.inset(left, 0)), centred=False)
        elif self.widget.title and not (layout.left and self.line.text):
            left = self._draw_title_beside(canvas, layout)
        right = layout.left or canvas.width - self.air
        self._draw_text(canvas.view((left, 0, right - left, layout.rule + 1)), layout)
        self._draw_keys(canvas, layout)

    def _draw_title_beside(self, canvas: Canvas, layout: KeyboardLayout) -> int:
        """Draw the title at the left of the text, and give the width that it takes."""
        theme, text = self.host.theme, layout.text_font.measure(self._shown())
        # It gives way to a long text, but keeps a third.
        room = max(canvas.width - text - 2 * layout.text_font.cap_height, canvas.width // 3)
        room = layout.left - 3 if layout.left else room
        fonts = [theme.font("title"), theme.font("small")]
        if fonts[0].measure(self.title_line) > room:
            fonts.reverse()
        for font in fonts:
            above, below = font.reach(self.title_line)
            if above <= layout.baseline and layout.baseline + below <= layout.rule + 1:
                title = font.ellipsize(self.title_line, room)
                if title == "…":
                    break
                corner = 1, layout.baseline
                return 3 + canvas.text(corner, title, font=font, anchor="baseline-left")
        return 0

    def _draw_text(self, canvas: Canvas, layout: KeyboardLayout) -> None:
        font, text, baseline = layout.text_font, self._shown(), layout.baseline
        caret, width, room = font.caret(text, self.line.caret), font.measure(text), canvas.width - 2
        dots = font.measure("…")
        scrolled = min(max(self._scrolled, caret - room + dots), caret - dots)
        scrolled = self._scrolled = max(min(scrolled, width - room), 0)
        canvas.text((1 - scrolled, baseline), text, font=font, anchor="baseline-left")
        # An ellipsis takes the place of whole characters, so that none is left in part.
        cuts = []
        if scrolled > 0:
            cuts.append((0, edges_round(font, text, scrolled + dots)[1] + 1 - scrolled))
        if width - scrolled > room:
            start = edges_round(font, text, scrolled + room + 1 - dots)[0] + 1 - scrolled
            cuts.append((start, canvas.width))
        for start, end in cuts:
            canvas.clear((start, layout.text_top, end - start, layout.rule - layout.text_top))
            canvas.text((start, baseline), "…", font=font, anchor="baseline-left")
        has_focus = self._focus is not _Focus.KEYS
        at_full_end = self.line.caret >= self.line.max_length
        if has_focus or not at_full_end:
            x = caret - scrolled + (self.line.caret == len(text) and caret == width)
            top = baseline - font.cap_height - has_focus
            canvas.rect((x, top, 1, baseline + 1 - top + has_focus), fill=True)
        rule = (0, layout.rule, canvas.width, 1)
        if has_focus:
            canvas.rect(rule, fill=True)
        else:
            canvas.rect(rule, fill=True, pattern=Pattern.GREY)

    def _draw_keys(self, canvas: Canvas, layout: KeyboardLayout) -> None:
        keys, columns, width = self.pages.keys(), layout.columns, canvas.width
        theme = self.host.theme
        # While typing, ok does what the last key does.
        at = len(keys) - 1 if self._focus is _Focus.TYPED else self._at
        row, last = at // columns, layout.rows - layout.shown
        first = self._first_row = min(max(self._first_row, row - layout.shown + 1), row, last)
        if last:
            width -= scrollbar_width(width, theme)
            top, shown, rows = layout.top, layout.shown, layout.rows
            height = shown * layout.pitch
            draw_scrollbar(canvas, top, height, at=first, span=shown, of=rows, theme=theme)
        left = layout.left + max(width - layout.left - layout.cell * columns, 0) // 2
        selected = None
        for place in range(first * columns, min((first + layout.shown) * columns, len(keys))):
            down, across = divmod(place, columns)
            y = layout.top + (down - first) * layout.pitch
            # An odd width puts the selection evenly round a key.
            box = Rect(left + across * layout.cell, y, layout.cell | 1, layout.pitch)
            self._draw_key(canvas, box, keys[place], layout)
            selected = box if place == at else selected
        if selected is not None and self._focus is not _Focus.CARET:
            draw_selection(canvas, selected, theme)
        self.selected_box = Rect(0, 0, canvas.width, layout.rule + 1)

    def _draw_key(self, canvas: Canvas, box: Rect, key: str, layout: KeyboardLayout) -> None:
        font, baseline = layout.key_font, box.y + layout.key_baseline
        if key == "alphabet":
            fits = font.measure(self.pages.alphabet_sign) <= box.width
            key = self.pages.alphabet_sign if fits else "letters"
        if len(key) == 1:
            x = box.x + (box.width - font.measure(key) + 1) // 2
            canvas.text((x, baseline), key, font=font, anchor="baseline-left")
            return
        names = ("left", "right") if key == "caret" else (key,)
        signs = [mark(name, font) for name in names]
        if self.air and sum(sign.width + 1 for sign in signs) > box.width - 2:
            # In large type, the signs would touch their neighbours.
            signs = [mark(name, self.host.theme.font("small")) for name in names]
        x = box.x + (box.width + 1 - sum(sign.width + 1 for sign in signs)) // 2
        for sign in signs:
            canvas.blit((x, baseline - (font.cap_height + sign.height) // 2), sign)
            x += sign.width + 1


class Keyboard(EditDialog[str], node=_KeyboardNode):
    """Down runs on from column to column, and a knob from row to row, so either reaches any key."""

    def __init__(self, title: str, line: TextLine, language: Language, *, secret: bool) -> None:
        super().__init__(title)
        node = _KeyboardNode.of(self)
        node.line, node.pages = line, KeyPages(language, line.characters, secret=secret)

    def on_key(self, event: KeyEvent) -> bool:
        """Move among the keys, press one with `ok`, or take a typed character."""
        return _KeyboardNode.of(self).take_key(event)

    def draw(self, canvas: Canvas) -> None:
        """Draw the title, the text so far and the keys."""
        _KeyboardNode.of(self).draw_keyboard(canvas)
