"""The base of menu rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Unpack

from monogfx.bitmap import Bitmap
from monogfx.fonts import icon as named_icon
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.scene import paint
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.menus.row_drawing import (
    RowContent,
    RowMetrics,
    draw_row,
    metrics_for,
    row_height,
)
from monogfx.widgets.style.attributes import Checked, Live, Refused, as_text, string
from monogfx.widgets.style.decorations import draw_selection, spinner, text_top
from monogfx.widgets.style.marks import mark
from monogfx.widgets.style.scrolling import TICK_SECONDS, Scroller, one_line

if TYPE_CHECKING:
    from monogfx.widgets.core.runner import Runner

_STILL = Scroller()


class ItemOptions(WidgetOptions, total=False):
    """The keywords that every row takes."""

    icon: str | Bitmap | None


class ItemNode(Node):
    """A row. A menu draws it through `picture`; alone on a screen, it is placed like any widget."""

    widget: Item
    # What stands for this row in a menu's `items`, where that is not the row itself.
    entry: ItemNode | None = None
    # The measures that it is being drawn or measured with.
    metrics: RowMetrics
    scroller: Scroller | None = None
    editing = False
    # Whether `on_show` has something to do, such as to scroll a long label.
    needs_timer = False

    _too_long = False
    _phase = 0
    _picture: tuple[RowMetrics, Bitmap | None] | None = None

    def rows(self) -> Sequence[ItemNode]:
        """The rows that it comes to among a menu's items."""
        return (self,)

    def single_row(self) -> ItemNode:
        """The row that it comes to in a lazy sequence, which has one for each item."""
        return self

    def mark(self) -> None:
        self._picture = None
        super().mark()

    def moved(self) -> None:
        self._picture = None
        super().moved()

    def take_live(self, name: str, value: object) -> None:
        super().take_live(name, as_text(value) if name == "label" else value)

    def read_tree(self, runner: Runner) -> bool:
        # What a row opens is on another screen.
        return self.read_live(runner)

    def take_over(self, old: Node) -> None:
        super().take_over(old)
        self._picture = None

    def content(self, metrics: RowMetrics) -> RowContent:
        """What the row shows while it is enabled and not busy."""
        return RowContent(self.widget.label, self.widget.icon)

    def full_content(self) -> RowContent:
        """`content`, with the signs for being busy or disabled."""
        font, content = self.metrics.font, self.content(self.metrics)
        if self.widget.busy:
            content = content._replace(mark=spinner(min(font.cap_height, 7), self._phase))
        if not self.widget.enabled:
            content = content._replace(icon=mark("locked", font), needs_icon=True)
        return content

    def height(self, metrics: RowMetrics) -> int:
        """Its height in a menu."""
        if not self.widget.visible:
            return 0
        if type(self.widget).measure is Item.measure and not metrics.stacks:
            return metrics.height
        self.metrics = metrics
        return max(super().fit(Size(metrics.width, self.host.display.size.height)).height, 1)

    def fit(self, room: Size) -> Size:
        theme = self.host.theme
        self.metrics = metrics_for(theme, room.width, theme.row_height)
        return super().fit(room)

    def picture(self, metrics: RowMetrics, *, negative: bool) -> Bitmap:
        """The row without its selection, kept until something about it changes."""
        kept = self._picture
        if kept is not None and kept[0] is metrics and kept[1] is not None:
            return kept[1]
        # Set first, so that an assignment from another thread meanwhile is not lost.
        self._picture = making = metrics, None
        canvas = Canvas(metrics.width, self.height(metrics), negative=negative)
        self.draw_in_menu(canvas, metrics)
        bitmap = canvas.to_bitmap()
        # A user's own `draw` may depend on the focus, or on the time.
        if self._picture is making and type(self.widget).draw is Item.draw:
            self._picture = metrics, bitmap
        return bitmap

    def draw_in_menu(self, canvas: Canvas, metrics: RowMetrics) -> None:
        self.metrics = metrics
        paint(self, canvas)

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
            draw_selection(view, view.bounds)
        return self.on_show() if self.needs_timer else None

    def draw_content(self, canvas: Canvas) -> None:
        """What `Item.draw` does."""
        scroller = self.scroller or _STILL
        self._too_long = draw_row(canvas, self.metrics, self.full_content(), scroller)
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
        return Size(room.width, row_height(node.metrics, node.full_content()))

    def draw(self, canvas: Canvas) -> None:
        """Draw the icon, the label and the value."""
        ItemNode.of(self).draw_content(canvas)


class _HeadingNode(ItemNode):
    def draw_content(self, canvas: Canvas) -> None:
        metrics, label, icon = self.metrics, self.widget.label, self.widget.icon
        font = metrics.theme.font("small")
        x, right = metrics.padding, metrics.width - metrics.padding
        if icon and metrics.has_icons:
            canvas.blit((x, metrics.centred(icon.height)), icon)
            x += icon.width + metrics.gap
        top = text_top(font, metrics.height)
        x += canvas.text((x, top), font.ellipsize(one_line(label), right - x + 1), font=font)
        x += 2 if label else 0
        rule = Rect(x, top + font.ascent - (font.cap_height + 1) // 2, right - x, 1)
        # Drawn apart, so that the dots fall alike wherever the row is.
        dots = Canvas(max(rule.width, 0), 1)
        dots.fill(pattern=Pattern.GREY)
        canvas.blit(rule[:2], dots.to_bitmap())


class Heading(Item, node=_HeadingNode):
    """A caption over the rows that follow. The focus passes over it."""

    focusable = False
