"""The base of menu rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Unpack

from monogfx.bitmap import Bitmap
from monogfx.fonts import icon as named_icon
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.graphics.view import raster_of
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.scene import paint
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.menus.row_layout import RowContent, RowLayout, RowMetrics, metrics_for
from monogfx.widgets.menus.row_painter import draw_row
from monogfx.widgets.style.attributes import Checked, Live, Refused, as_text, string
from monogfx.widgets.style.decorations import draw_selection, spinner, text_top
from monogfx.widgets.style.language import Word
from monogfx.widgets.style.lettering import fit_line
from monogfx.widgets.style.scrolling import TICK_SECONDS, Scroller, one_line

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Drawable
    from monogfx.widgets.core.runner import Runner

_STILL = Scroller()
_KEPT_HEIGHTS = 4


class ItemOptions(WidgetOptions, total=False):
    """The keywords that every row takes."""

    icon: str | Bitmap | None


class ItemNode(Node):
    """A row. A menu draws it with `show_in_menu`. Alone, it is placed like any widget."""

    widget: Item
    # What stands for this row in a menu's `items`, where that is not the row itself.
    entry: ItemNode | None = None
    # The measures that it is being drawn or measured with.
    metrics: RowMetrics
    scroller: Scroller | None = None
    editing = False
    # Whether `on_show` has something to do, such as to scroll a long label.
    needs_timer = False
    # Whether its icon makes the labels of the other rows move aside.
    in_icon_column = True
    # Whether its value was last drawn on lines of its own.
    is_stacked = False

    _too_long = False
    _phase = 0

    def __init__(self, widget: Drawable) -> None:
        super().__init__(widget)
        self._forget()

    def _forget(self) -> None:
        # Replaced and not cleared, so that what is being made on another thread is dropped too.
        self._heights: dict[RowMetrics, int] = {}
        self._pictures: dict[RowMetrics, Bitmap] = {}

    def rows(self) -> Sequence[ItemNode]:
        """The rows that it comes to among a menu's items."""
        return (self,)

    def single_row(self) -> ItemNode:
        """The row that it comes to in a lazy sequence, which has one for each item."""
        return self

    def mark(self) -> None:
        self._forget()
        super().mark()

    def moved(self) -> None:
        self._forget()
        super().moved()

    def take_live(self, name: str, value: object) -> None:
        super().take_live(name, as_text(value) if name == "label" else value)

    def read_tree(self, runner: Runner) -> bool:
        # What a row opens is on another screen.
        return self.read_live(runner)

    def take_over(self, old: Node) -> None:
        super().take_over(old)
        self._forget()

    def content(self, metrics: RowMetrics) -> RowContent:
        """What the row shows while it is enabled and not busy."""
        return RowContent(self.widget.label, self.widget.icon)

    def tile_icon(self) -> str | Bitmap | None:
        """What stands for the row in a carousel."""
        return self.widget.icon

    def full_content(self) -> RowContent:
        """`content` in the app's language, with the signs for being busy or disabled."""
        content = self.content(self.metrics)
        if isinstance(content.label, Word):
            content = content._replace(label=self.host.language.word(content.label))
        if self.widget.busy:
            content = content._replace(mark=spinner(self.metrics.font.cap_height, self._phase))
        return content if self.widget.enabled else content._replace(locked=True)

    def height(self, metrics: RowMetrics) -> int:
        """Its height in a menu, kept until something about it changes."""
        heights = self._heights
        if (height := heights.get(metrics)) is not None:
            return height
        if not self.widget.visible:
            return 0
        self.metrics = metrics
        if type(self.widget).measure is not Item.measure:
            return max(super().fit(Size(metrics.width, self.host.display.size.height)).height, 1)
        try:
            height = RowLayout(metrics, self.full_content()).height
        except (Exception, SystemExit):
            height = metrics.height  # drawing it reports the error
        if len(heights) >= _KEPT_HEIGHTS:
            heights.clear()
        heights[metrics] = height
        return height

    def fit(self, room: Size) -> Size:
        theme = self.host.theme
        self.metrics = metrics_for(theme, room.width, theme.row_height)
        return super().fit(room)

    def show_in_menu(self, canvas: Canvas, x: int, y: int, metrics: RowMetrics) -> int:
        """Draw the row without its selection, and give its height."""
        pictures = self._pictures
        # A canvas that notes its strings serves tests, which also check the kept pictures by it.
        if raster_of(canvas).texts is not None:
            height, self.metrics = self.height(metrics), metrics
            paint(self, canvas.view((x, y, metrics.width, height)))
        else:
            if (picture := pictures.get(metrics)) is None:
                own = Canvas(metrics.width, self.height(metrics), negative=canvas.negative)
                self.metrics = metrics
                paint(self, own)
                picture = own.to_bitmap()
                # A user's own `draw` may depend on the focus, or on the time.
                if type(self.widget).draw is Item.draw:
                    pictures.clear()
                    pictures[metrics] = picture
            canvas.blit((x, y), picture)
            height = picture.height
        if self.needs_timer:
            self.on_show()
        return height

    def paint(self, canvas: Canvas) -> None:
        if self.parent is not None and self.parent.paints_children:
            return super().paint(canvas)
        # Alone, it stands in the middle of the height that it has.
        theme = self.host.theme
        metrics = self.metrics = metrics_for(theme, canvas.width, theme.row_height)
        height = self.widget.measure(canvas.size).height
        if height > canvas.height:
            line = max(metrics.height + canvas.height - height, 1)
            self.metrics, height = metrics_for(theme, canvas.width, line), canvas.height
        view = canvas.view((0, (canvas.height - height) // 2, canvas.width, height))
        super().paint(view)
        if self.selected and not self.editing:
            draw_selection(view, view.bounds, theme)
        return self.on_show() if self.needs_timer else None

    def draw_content(self, canvas: Canvas) -> None:
        """What `Item.draw` does."""
        layout = RowLayout(self.metrics, self.full_content())
        self._too_long = draw_row(canvas, layout, self.scroller or _STILL)
        self.is_stacked = bool(layout.own_lines)
        self.needs_timer = self._too_long or self.widget.busy

    def on_show(self) -> None:
        """The row has been painted."""
        if (self.widget.busy or (self._too_long and self.focused)) and self.open_screen.is_top:
            self.animate(TICK_SECONDS, self._tick)

    def _tick(self) -> None:
        self._phase += 1
        if self._too_long and self.focused:
            self.scroller = self.scroller or Scroller()
            self.scroller.step()
        self.mark()

    def cancel_edit(self) -> None:
        if self.scroller is not None:
            self.scroller = None
            self.mark()


def _icon(icon: object) -> Bitmap | None:
    if isinstance(icon, str):
        return named_icon(icon)
    if icon is None or isinstance(icon, Bitmap):
        return icon
    raise Refused("a name such as 'home', or a Bitmap")


class Item(Widget, node=ItemNode):
    """The base of all rows of a menu. A row also works alone on a screen.

    `label` is the text at the left, or a function that gives it. `icon` is a built-in icon's name
    or a `Bitmap`. A row that is not `enabled` shows a padlock, and the focus passes over it.

    For a row of your own, subclass it. Override `draw` to add to the label, `on_key` for ok, left
    and right, and `measure` for another height. The selection is drawn over it afterwards.
    """

    focusable = True
    label = Live(string)
    icon = Checked(_icon)

    def __init__(
        self, label: Text, *, icon: str | Bitmap | None = None, **options: Unpack[WidgetOptions]
    ) -> None:
        super().__init__(**options)
        self.label = label
        self.icon = icon

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.label!r}>"

    @property
    def busy(self) -> bool:
        """Whether the row's async callback is still running. It cannot start again meanwhile."""
        return Node.of(self).busy

    def measure(self, room: Size) -> Size:
        """The full width, and the height of a row."""
        node = ItemNode.of(self)
        if not hasattr(node, "metrics"):
            node.metrics = metrics_for(self.theme, room.width, self.theme.row_height)
        return Size(room.width, RowLayout(node.metrics, node.full_content()).height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the icon, the label and the value."""
        ItemNode.of(self).draw_content(canvas)


class _HeadingNode(ItemNode):
    in_icon_column = False

    def draw_content(self, canvas: Canvas) -> None:
        metrics, label = self.metrics, one_line(self.host.language.label(self.widget.label))
        font = metrics.theme.font("small")
        x, right = metrics.padding, metrics.width - metrics.padding
        if icon := metrics.icon(self.widget.icon):
            canvas.blit((x, (canvas.height - icon.height) // 2), icon)
            x += icon.width + metrics.gap
        base = text_top(font, canvas.height) + font.ascent
        top = fit_line(font, label, canvas.height, base).baseline - font.ascent
        x += canvas.text((x, top), font.ellipsize(label, right - x + 1), font=font)
        x += 2 if label else 0
        rule = Rect(x, top + font.ascent - (font.cap_height + 1) // 2, right - x, 1)
        # Drawn apart, so that the dots fall alike wherever the row is.
        dots = Canvas(max(rule.width, 0), 1)
        dots.fill(pattern=Pattern.GREY)
        canvas.blit(rule[:2], dots.to_bitmap())


class Heading(Item, node=_HeadingNode):
    """A caption over the rows that follow. The focus passes over it."""

    focusable = False
