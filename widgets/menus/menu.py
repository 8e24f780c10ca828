"""A titled list of rows."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from typing import Literal, Unpack

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.keys import KeyEvent
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.menus.entries import Items, checked_source
from monogfx.widgets.menus.item import Item
from monogfx.widgets.menus.loading import Filler
from monogfx.widgets.menus.menu_node import MenuBase, MenuNode
from monogfx.widgets.style.attributes import Live, string
from monogfx.widgets.style.language import Word

_EMPTY = Word("Empty")


class Menu(MenuBase, node=MenuNode):
    """Rows under a `title`. Among the items of another menu, it is a row that opens it.

    `items` is a list, a lazy `Sequence` of any length, or a plain or async function that gives
    either each time the menu opens. `empty` shows when there are none. With `wrap`, the focus goes
    round from the last row to the first, unless other widgets on the screen take it. `icon` is for
    the row that opens the menu.

    `back_row` puts a row at the top that does what the back key does. With None, a menu has one if
    the menu that opened it asks for one. The `style` `"carousel"` shows large icons side by side.
    """

    flex = 1
    title = Live(string)

    def __init__(
        self,
        title: Text = "",
        items: Iterable[Item] | Filler = (),
        *,
        icon: str | Bitmap | None = None,
        empty: str = _EMPTY,
        wrap: bool = False,
        back_row: bool | None = None,
        style: Literal["list", "carousel"] = "list",
        **options: Unpack[WidgetOptions],
    ) -> None:
        Widget.__init__(self, **options)
        self.title = title
        self.icon = icon
        self.empty = empty
        self.wrap = wrap
        self.back_row = back_row
        self.style = style
        self.items = items

    @property
    def label(self) -> str:
        """The `title`, under the name that all rows have for their text."""
        return self.title

    @label.setter
    def label(self, label: Text) -> None:
        self.title = label

    @property
    def items(self) -> Items:
        """The rows. Assign them, or change them as a list: the focus keeps its row and place."""
        return Items(MenuNode.of(self).list.source, self.refresh)

    @items.setter
    def items(self, items: Iterable[Item] | Filler) -> None:
        node = MenuNode.of(self)
        if callable(items):
            node.fill_from(items)
            return
        source = checked_source(items)
        if not isinstance(items, Items):
            node.loader = None
        node.list.source, node.list.stale = source, True

    @property
    def current(self) -> Item | None:
        """The item that has the focus, if any can. Assign one to move the focus there."""
        node = MenuNode.of(self)
        node.update()
        row = node.list.focus
        return None if row is None or row is node.list.back else (row.entry or row).widget

    @current.setter
    def current(self, item: Item) -> None:
        rows = MenuNode.of(self).list
        try:
            rows.wanted = rows.source.index(item)
        except ValueError:
            raise ArgumentError(f"{item!r:.60} is not in the menu {self.title!r}") from None

    @property
    def index(self) -> int | None:
        """The place of `current` in `items`. Assigning that of a hidden or disabled row is void."""
        item, rows = self.current, MenuNode.of(self).list
        place, source = rows.index - rows.offset, rows.source
        if item is None:
            return None
        if not isinstance(source, list) or (place < len(source) and source[place] is item):
            return place
        # On another thread, the focus may not have followed a change of the items yet.
        return source.index(item) if item in source else None

    @index.setter
    def index(self, index: int) -> None:
        rows = MenuNode.of(self).list
        count = len(rows.source)
        if not (hasattr(index, "__index__") and -count <= index < count):
            raise ArgumentError(f"the menu {self.title!r} has {count} items, and no item {index!r}")
        rows.wanted = operator.index(index) % count

    @property
    def busy(self) -> bool:
        """Whether the function that fills the menu has yet to return."""
        node = MenuNode.of(self)
        loader = node.loader
        return loader is not None and (loader.busy or bool(node.screen and not loader.started))

    def reload(self) -> None:
        """Call the function that fills the menu again. The rows stay until it returns."""
        MenuNode.of(self).reload()

    def refresh(self) -> None:
        """Read the items again. Needed only after changing a sequence of your own in place."""
        MenuNode.of(self).read_items()

    def measure(self, room: Size) -> Size:
        """The full width, and the height of the title and rows."""
        return Size(room.width, MenuNode.of(self).wanted_height(room))

    def draw(self, canvas: Canvas) -> None:
        """Draw the title, and the rows that are in sight."""
        MenuNode.of(self).draw_rows(canvas)

    def on_key(self, event: KeyEvent) -> bool:
        """Offer the key to the focused row, or else move the focus."""
        return MenuNode.of(self).take_key(event)
