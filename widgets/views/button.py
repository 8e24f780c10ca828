"""A button, which in a grid is a tile with a large icon."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple, Unpack

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font
from monogfx.geometry import Size
from monogfx.graphics import Canvas, Ink, Pattern
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node, PaddedNode
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.layout.grid import GridNode
from monogfx.widgets.style.attributes import Checked, Live, as_text, function, optional
from monogfx.widgets.style.decorations import corner_radius
from monogfx.widgets.style.icons import SMALL, icon_beside, scale_beside, scaled_icon
from monogfx.widgets.style.lettering import icon_choice, line_font, write
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.views.icon import IconChoice


class _Tile(NamedTuple):
    """An icon above a label: the icon's scale and y, the label's font and y, and their room."""

    scale: int
    top: int
    font: Font
    baseline: int
    size: Size


def _gap(font: Font, label: str) -> int:
    """The space after an icon that stands before the label."""
    return 3 * scale_beside(font) if label else 1


class _ButtonNode(PaddedNode):
    widget: Button

    @property
    def is_tile(self) -> bool:
        """Whether it is a grid's cell, which it fills."""
        return isinstance(self.parent, GridNode)

    def height(self) -> int:
        """The height of its frame, unless it is a tile."""
        theme = self.host.theme
        font = theme.font().main
        usual = font.cap_height + 2 * font.descent + (4 if theme.compact else 2)
        icon = 0 if self.widget.icon is None else icon_beside(self.widget.icon, font).height
        return max(usual, sum(theme.font().reach(self.widget.label)) + 3, icon + 2)

    def wanted(self, room: Size) -> Size:
        theme, choice, label = self.host.theme, self.widget.icon, one_line(self.widget.label)
        if self.is_tile and choice is not None and (tile := self._fit_tile(choice, room)):
            # A smaller label is better than a row less.
            least = self._fit_tile(choice, room._replace(height=tile.size.height - 1))
            if least is not None and least.scale == tile.scale:
                return Size((least if theme.compact else tile).size.width, least.size.height)
            return tile.size
        width = theme.font().measure(label) + 2 * theme.padding + 3
        if choice is not None:
            width += icon_beside(choice, theme.font()).width + _gap(theme.font(), label)
        return Size(width, self.height() + (0 if self.is_tile else 2 - theme.compact))

    def draw_button(self, canvas: Canvas) -> None:
        choice = self.widget.icon
        tile = self._fit_tile(choice, canvas.size) if self.is_tile and choice is not None else None
        if tile is not None or not self.is_tile:
            # In a tall cell, a tile stays nearly square.
            most = self.height() if tile is None else max(tile.size.height, canvas.width * 5 // 4)
            height = min(most, canvas.height)
            canvas = canvas.view((0, (canvas.height - height + 1) // 2, canvas.width, height))
        if tile is None:
            self._draw_line(canvas)
        else:
            self._draw_tile(canvas, tile)
        radius = corner_radius(canvas.height, self.host.theme) + 1
        if self.selected:
            canvas.rect(canvas.bounds, fill=True, radius=radius, ink=Ink.XOR)
        elif not self.is_usable:
            canvas.rect(canvas.bounds, radius=radius, pattern=Pattern.GREY)
        elif tile is None:
            canvas.rect(canvas.bounds, radius=radius)

    def _draw_line(self, canvas: Canvas) -> None:
        (width, height), label = canvas.size, one_line(self.widget.label)
        font = line_font(self.host.theme.font(), self.host.theme, height - 3)
        choice = "hourglass" if self.busy else self.widget.icon
        icon = None if choice is None else icon_beside(choice, font)
        lead = 0 if icon is None else icon.width + _gap(font, label)
        if lead + font.measure(label) > width - 3 and label and not self.busy:
            icon, lead = None, 0
        text = font.ellipsize(label, width - 2 - lead)
        x = (width - lead - font.measure(text) + 1) // 2
        if icon is not None:
            canvas.blit((x, (height - icon.height) // 2), icon)
        above, below = font.reach(text)
        base = max(min((height + font.cap_height) // 2, height - below - 1), above + 1)
        write(canvas, x + lead, base, text, font)

    def _fit_tile(self, choice: str | Bitmap, room: Size) -> _Tile | None:
        """The largest icon that fits above the label. None if they have to share a line."""
        theme, label = self.host.theme, one_line(self.widget.label)
        fonts = [theme.font(), theme.font("small")]
        labels = self._grid_labels()
        if max(map(fonts[0].measure, labels)) > room.width - 1:
            del fonts[0]
        most = 2 * scale_beside(theme.font()) if isinstance(choice, str) else 1
        for scale, font in product(range(most, 0, -1), fonts):
            icon, (above, below) = scaled_icon(choice, scale), font.reach("".join(labels))
            air = 1 + (font.cap_height + scale) // 9
            base = air + icon.height + (max(font.cap_height, above) + air + 1) * bool(label)
            height = base + (max(font.main.descent, below) + 1 if label else air)
            # Icons differ in width, and those of one grid must not differ in size.
            wide = icon.height * 3 // 2 if isinstance(choice, str) else icon.width
            if height <= room.height and wide <= room.width:
                size = Size(max(wide + 2, font.measure(label) + 3), height)
                return _Tile(scale, air, font, base, size)
        return None

    def _grid_labels(self) -> list[str]:
        """Those of all the buttons in its grid, which share a font and an icon size."""
        others = self.parent.members() if self.parent is not None else ()
        return [self.widget.label, *(b.label for b in others if isinstance(b, Button))]

    def _draw_tile(self, canvas: Canvas, tile: _Tile) -> None:
        choice = self.widget.icon or "hourglass"
        icon = scaled_icon(choice, tile.scale)
        y = (canvas.height - tile.size.height + 1) // 2
        middle = y + tile.top + icon.height // 2
        if self.busy:
            icon = scaled_icon("hourglass", max(icon.height // SMALL, 1))
        canvas.blit(((canvas.width - icon.width) // 2, middle - icon.height // 2), icon)
        text = tile.font.ellipsize(one_line(self.widget.label), canvas.width - 1)
        x = (canvas.width - tile.font.measure(text) + 1) // 2
        write(canvas, x, y + tile.baseline, text, tile.font)

    def assigned(self, name: str) -> None:
        if self.is_tile and name == "label":
            self.relayout()
        super().assigned(name)


class Button(Widget, node=_ButtonNode):
    """A `label` that calls `on_press` at ok. `icon` is a built-in icon's name or a `Bitmap`.

    While an async `on_press` runs, the button shows an hourglass and ignores ok. In a `Grid` it
    fills its cell, with a large icon above the label.
    """

    focusable = True
    label = Live(as_text)
    icon = Live(optional(icon_choice), None)
    on_press = Checked(function)

    def __init__(
        self,
        label: Text,
        on_press: Callback | None = None,
        *,
        icon: IconChoice = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.label = label
        self.on_press = on_press
        self.icon = icon

    def measure(self, room: Size) -> Size:
        """The label in its frame, with air above and below."""
        return _ButtonNode.of(self).wanted(room)

    def draw(self, canvas: Canvas) -> None:
        """A frame: filled with the focus, dotted while disabled."""
        _ButtonNode.of(self).draw_button(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Ok presses it."""
        node = Node.of(self)
        if event.key is Key.OK and (on_press := self.on_press) is not None and not node.busy:
            node.call(node.host.runner, on_press)
        return event.key is Key.OK
