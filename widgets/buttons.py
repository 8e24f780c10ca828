"""Things to press on a screen."""

from typing import Unpack

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.attributes import Checked, as_text, function, optional
from monogfx.widgets.editing import Valued
from monogfx.widgets.host import Callback
from monogfx.widgets.item import is_on_top
from monogfx.widgets.lettering import baseline, icon_bitmap, icon_choice, line_font, write
from monogfx.widgets.marks import mark
from monogfx.widgets.parts import draw_selection
from monogfx.widgets.screen import is_usable
from monogfx.widgets.widget import Widget, WidgetOptions


class Button(Widget):
    """Calls `on_press` at ok. While an async one runs, the button shows it and ignores ok."""

    focusable = True
    label = Checked(as_text)
    icon = Checked(optional(icon_choice))
    on_press = Checked(function)
    _keeps_margin = True
    _busy = False

    def __init__(
        self,
        label: str,
        on_press: Callback | None = None,
        *,
        icon: str | Bitmap | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.label = label
        self.on_press = on_press
        self.icon = icon

    def measure(self, room: Size) -> Size:
        """The label in its frame, with air above and below."""
        width = self.theme.font().measure(self.label) + 2 * self.theme.padding + 3
        if self.icon is not None:
            width += icon_bitmap(self.icon).width + (3 if self.label else 1)
        return Size(width, self._height() + 2 - self.theme.compact)

    def draw(self, canvas: Canvas) -> None:
        """A frame: filled with the focus, dotted while disabled."""
        height = min(self._height(), canvas.height)
        view = canvas.view((0, (canvas.height - height + 1) // 2, canvas.width, height))
        font = line_font(self.theme.font(), self.theme, height - 3)
        icon = None if self.icon is None else icon_bitmap(self.icon)
        if self._busy:
            icon = icon_bitmap("hourglass")
        lead = 0 if icon is None else icon.width + (3 if self.label else 1)
        if lead + font.measure(self.label) > view.width - 3 and not self._busy and self.label:
            icon, lead = None, 0
        text = font.ellipsize(self.label, view.width - 2 - lead)
        x = (view.width - lead - font.measure(text) + 1) // 2
        if icon is not None:
            view.blit((x, (height - icon.height) // 2), icon)
        write(view, x + lead, (height + font.cap_height) // 2, text, font)
        radius = 3 if height > 11 else 2
        if self.focused and is_on_top(self.screen):
            view.rect(view.bounds, fill=True, radius=radius, ink=Ink.XOR)
        else:
            view.rect(view.bounds, radius=radius, pattern=None if is_usable(self) else Pattern.GREY)

    def on_key(self, event: KeyEvent) -> bool:
        """Ok presses it."""
        if event.key is Key.OK and self.on_press is not None and not self._busy:
            self._busy = True
            self.refresh()
            self._host.call(self.on_press, done=self._finish)
        return event.key is Key.OK

    def _finish(self) -> None:
        self._busy = False
        self.refresh()

    def _height(self) -> int:
        font = self.theme.font()
        return font.cap_height + 2 * min(font.descent, 3) + (4 if self.theme.compact else 2)


class Checkbox(Valued[bool]):
    """A box that ok ticks and clears. `on_change` gets the new value, and `save_as` keeps it."""

    focusable = True
    label = Checked(as_text)

    def __init__(
        self,
        label: str,
        value: bool = False,
        *,
        on_change: Callback | None = None,
        save_as: str | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.label = label
        self.value = value
        self._listen(on_change, None, save_as)

    def measure(self, room: Size) -> Size:
        """The box and its label, as high as a menu's row."""
        theme = self.theme
        width = self._side() + theme.font().measure(self.label) + 3 * theme.padding
        return Size(width, theme.row_height)

    def draw(self, canvas: Canvas) -> None:
        """The box, dotted while disabled, and the label."""
        theme, height = self.theme, min(self.theme.row_height, canvas.height)
        view = canvas.view((0, (canvas.height - height) // 2, canvas.width, height))
        font, side = line_font(theme.font(), theme, height), self._side()
        base = baseline(font, height)
        box = Rect(theme.padding, base - (font.cap_height + side) // 2, side, side)
        usable = is_usable(self)
        if self.value and side < 9 and usable:
            # A box this small has room for only a dot, which would pass for a radio button.
            sign = mark("done", font)
            view.blit((box.x + (side - sign.width) // 2, box.bottom - sign.height), sign)
        else:
            self._draw_box(view, box, usable)
        x = box.right + min(theme.padding + 1, 4)
        write(view, x, base, font.ellipsize(self.label, view.width - x), font)
        if self.focused and is_on_top(self.screen):
            draw_selection(view, view.bounds)

    def _draw_box(self, view: Canvas, box: Rect, usable: bool) -> None:
        side = box.width
        view.rect(box, radius=int(side > 7), pattern=None if usable else Pattern.GREY)
        if self.value and side >= 9:
            x, y = box.x + side // 2 - 1, box.bottom - 3
            for lift in (0, 1):
                tick = (box.x + 2, y - (x - box.x - 2)), (x, y), (box.right - 3, y - side + 6)
                view.polyline([(across, down - lift) for across, down in tick])
        elif self.value:
            view.rect(box.inset(2), fill=True)

    def on_key(self, event: KeyEvent) -> bool:
        """Ok ticks or clears it."""
        if event.key is Key.OK:
            self._commit(self._host, not self.value)
        return event.key is Key.OK

    def _side(self) -> int:
        return self.theme.font().cap_height + (0 if self.theme.compact else 2)

    def _checked(self, value: object) -> bool:
        if value not in (True, False):
            raise ArgumentError(f"Checkbox: value is True or False, not {value!r:.60}")
        return bool(value)
