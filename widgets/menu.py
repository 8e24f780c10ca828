"""A titled list of rows."""

from __future__ import annotations

import operator
from collections.abc import Awaitable, Callable, Iterable, Sequence
from typing import TYPE_CHECKING, TypeAlias, Unpack

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.actions import Submenu
from monogfx.widgets.item import Item, checked_icon, checked_text, is_on_top
from monogfx.widgets.menu_items import Entry, Items, checked_source
from monogfx.widgets.menu_view import Frame, MenuView
from monogfx.widgets.row_list import RowList
from monogfx.widgets.row_look import look_for
from monogfx.widgets.widget import Widget, WidgetOptions

if TYPE_CHECKING:
    from monogfx.widgets.menu_loading import Loader

Filler: TypeAlias = Callable[[], Iterable[Entry] | Awaitable[Iterable[Entry]]]

# In a list longer than this, a held key speeds up.
_LONG_LIST = 100
# These know best how little has to be painted.
_SELF_MARKING = frozenset({"title", "items", "index"})
_SHOWN_IN_ROW = frozenset({"title", "icon", "visible", "enabled"})


class Menu(Widget):
    """Rows under a title. Among the items of another menu, it is a row that opens it.

    `items` is a list, a lazy `Sequence` of any length, or a plain or async function that gives
    either each time the menu opens. `empty` shows when there are none. With `wrap`, the focus goes
    round from the last row to the first, unless other widgets on the screen take it.
    """

    focusable = True
    flex = 1

    _title = ""
    _loader: Loader | None = None
    _row: Item | None = None
    _painter: MenuView | None = None

    def __init__(
        self,
        title: str = "",
        items: Iterable[Entry] | Filler = (),
        *,
        icon: str | Bitmap | None = None,
        empty: str = "Empty",
        wrap: bool = False,
        **options: Unpack[WidgetOptions],
    ) -> None:
        self._list = RowList(self)
        super().__init__(**options)
        self.title = title
        self.icon = icon
        self.empty = checked_text("empty", empty)
        self.wrap = wrap
        self.items = items

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._title!r}>"

    @property
    def title(self) -> str:
        """The text over the rows, and the label of the row that opens the menu."""
        return self._title

    @title.setter
    def title(self, title: str) -> None:
        if type(title) is not str or title != self._title:
            self.__dict__["_title"] = checked_text("a menu's title", title)
            self._assigned("title")

    @property
    def icon(self) -> Bitmap | None:
        """The picture in the row that opens the menu."""
        return self._icon

    @icon.setter
    def icon(self, icon: str | Bitmap | None) -> None:
        self._icon = checked_icon(icon)

    @property
    def items(self) -> Items:
        """The rows. Assign them, or change them as a list: the focus keeps its row and place."""
        return Items(self._list.source, self.refresh)

    @items.setter
    def items(self, items: Iterable[Entry] | Filler) -> None:
        rows = self._list
        source = None if callable(items) or items is rows.source else checked_source(items)
        if self._loader is not None and not isinstance(items, Items):
            self._loader.stop()
            self._loader = None
            self._repaint()
        if callable(items):
            from monogfx.widgets.menu_loading import Loader

            self._loader = Loader(self, items)
            self.reload()
        elif source is not None or items != rows.rows:
            rows.source = checked_source(items) if source is None else source
            rows.stale = True
            self._mark()

    @property
    def current(self) -> Entry | None:
        """The item that has the focus, if any can. Assign one to move the focus there."""
        self._list.update()
        row = self._list.focus
        return row and (row._entry or row)

    @current.setter
    def current(self, item: Entry) -> None:
        try:
            self._list.wanted = self._list.source.index(item)
        except ValueError:
            raise ArgumentError(f"{item!r:.60} is not in the menu {self._title!r}") from None

    @property
    def index(self) -> int | None:
        """The place of `current` in `items`. Assigning that of a hidden or disabled row is void."""
        item, rows = self.current, self._list
        if item is None:
            return None
        place, source = rows.index, rows.source
        if not isinstance(source, list) or (place < len(source) and source[place] is item):
            return place
        return source.index(item)

    @index.setter
    def index(self, index: int) -> None:
        rows = self._list
        count = len(rows.source)
        if not (hasattr(index, "__index__") and -count <= index < count):
            raise ArgumentError(
                f"the menu {self._title!r} has {count} items, and no item {index!r}"
            )
        index = operator.index(index) % count
        settled = rows.follows and rows.wanted is None and not rows.stale
        if not (settled and index == rows.index and rows.focus is rows.source[index]):
            rows.wanted = index
            self._mark()

    @property
    def busy(self) -> bool:
        """Whether the function that fills the menu has yet to return."""
        return self._loader is not None and self._loader.busy

    def reload(self) -> None:
        """Call the function that fills the menu again. The rows stay until it returns."""
        if self._loader is not None and self._screen is not None:
            self._loader.start()

    def refresh(self) -> None:
        """Read the items again. Needed only after changing a sequence of your own in place."""
        self._list.stale = True
        self._mark()

    def measure(self, room: Size) -> Size:
        """The full width, and the height of the title and rows."""
        theme, rows = self.theme, self._list
        rows.update()
        look = look_for(theme, room.width, theme.row_height)
        height = theme.title_height if self._heading() else 0
        for index in range(min(rows.count, room.height)):
            height += rows.rows[index]._height(look)
        return Size(room.width, height if rows.count else height + 2 * look.height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the title, and the rows that are in sight."""
        self._list.changed = True
        self._paint(canvas, self._settle(canvas.width, canvas.height))

    def on_key(self, event: KeyEvent) -> bool:
        """Offer the key to the focused row, or else move the focus."""
        rows = self._list
        self._settle(self._rect[2], self._rect[3])
        row, step = rows.focus, event.move
        if row is not None and (row._editing or not step):
            taken = rows.top <= rows.index < rows.end and row.on_key(event)
            if taken and row._calls is not None and row.busy:
                rows.working[row._label] = row._calls
            return taken
        if not step:
            retry = event.key is Key.OK and self._loader is not None and self._loader.failed
            if retry:
                self.reload()
            return retry
        held = event.stroke is Stroke.REPEAT
        if held and event.speed > 1 and rows.count > _LONG_LIST and rows.follows:
            rows.jump(rows.index + step * event.speed, step)
        elif not rows.move(step):
            # A held key stops at the end, and neither goes round nor leaves the menu.
            if held or not (self.wrap and rows.count and self.screen._focusable() == [self]):
                return held
            rows.jump(0 if step > 0 else rows.count - 1, step)
        self._mark()
        return True

    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            if name in _SELF_MARKING:
                object.__setattr__(self, name, value)
            else:
                Widget.__setattr__(self, name, value)

    def _settle(self, width: int, height: int) -> MenuView:
        """Bring the rows, the focus and the scroll position up to date."""
        rows, view = self._list, self._painter
        rows.update()
        theme, titled = self.screen._stage.theme, bool(self._heading())
        if view is None or not (
            (frame := view.frame).theme is theme
            and frame.size == (width, height)
            and frame.titled is titled
        ):
            view = self._painter = MenuView(rows, Frame(theme, Size(width, height), titled))
            view.place()
        elif rows.changed or not rows.holds():
            view.place()
        return view

    def _update(self, canvas: Canvas) -> None:
        view = self._settle(canvas.width, canvas.height)
        if view.painted:
            self._select(canvas, view)
        else:
            canvas.clear()
            self._paint(canvas, view)

    def _paint(self, canvas: Canvas, view: MenuView) -> None:
        if self._list.count and (self._loader is None or not self._loader.busy):
            view.paint(canvas, self._heading(), 0)
        else:
            from monogfx.widgets.menu_loading import paint_waiting

            paint_waiting(canvas, self, view)
        self._select(canvas, view)

    def _select(self, canvas: Canvas, view: MenuView) -> None:
        rows, screen = self._list, self._screen
        row = rows.focus
        if not (row and screen and screen._focus is self and is_on_top(screen)) or row._editing:
            return view.select(canvas, -1)
        view.select(canvas, rows.index)
        if row._lively and rows.index in view.slots:
            row._on_show()
        return None

    def _heading(self) -> str:
        return self._title

    def _mark(self) -> None:
        screen = self._screen
        if screen is not None and self not in screen._scene.dirty:
            Widget.refresh(self)

    def _repaint(self) -> None:
        self._list.changed = True
        self._mark()

    def _assigned(self, name: str) -> None:
        if self._row is not None and name in _SHOWN_IN_ROW:
            setattr(self._row, "label" if name == "title" else name, getattr(self, name))
        if name in ("visible", "enabled", "size", "flex") and self._parent is not None:
            self._parent._child_moved(self)
        self._repaint()

    def _as_row(self) -> Item:
        """The row that opens this menu."""
        if self._row is None:
            self._row = Submenu(
                self._title, self, icon=self._icon, visible=self.visible, enabled=self.enabled
            )
            self._row._entry = self
        return self._row

    def _rows(self) -> Sequence[Item]:
        """What stands for this menu among the items of another."""
        return (self._as_row(),)

    def _shows(self, row: Item) -> bool:
        rows = self._list
        rows.update()
        places = range(max(rows.top, 0), min(rows.end, rows.count))
        return any(rows.rows[index] is row for index in places)

    def _arrange(self, size: Size) -> tuple[()]:
        if self._loader is not None and not self._loader.started:
            self._loader.start()
        return ()

    def _members(self) -> Iterable[Widget]:
        source = self._list.source
        return source if isinstance(source, list) else ()

    def _child_changed(self, child: Widget) -> None:
        self._list.changed = True
        if (screen := self._screen) is not None and self not in screen._scene.dirty:
            Widget.refresh(self)

    def _child_moved(self, child: Widget) -> None:
        rows = self._list
        if isinstance(rows.source, list):
            self.refresh()
        else:
            # Asking a lazy sequence again would make the row anew, as it was before.
            rows.recheck = True
            self._repaint()

    def _gives_focus_to(self, child: Widget) -> bool:
        return self._list.focus is child and self.focused

    def _abandon(self) -> None:
        if self._list.focus is not None:
            self._list.focus._abandon()

    def _detach(self) -> None:
        if self._loader is not None:
            self._loader.stop()
        screen = self._screen
        if screen is not None and screen.body is self and self._row and not self.visible:
            # A submenu that is hidden while open would leave a blank screen behind.
            screen.after(0, screen.dismiss)
        super()._detach()
