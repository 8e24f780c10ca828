"""The framework's side of a menu: its rows, its keys, and the row that opens it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, cast

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import KeyEvent, Stroke
from monogfx.widgets.core.bindings import SIDEWAYS
from monogfx.widgets.core.jobs import delay
from monogfx.widgets.core.node import LAYOUT_NAMES, Node
from monogfx.widgets.menus.actions import Submenu
from monogfx.widgets.menus.back_row import BackRow, can_leave, screen_of
from monogfx.widgets.menus.carousel import CarouselView
from monogfx.widgets.menus.entries import LazyRows
from monogfx.widgets.menus.item import Item, ItemNode
from monogfx.widgets.menus.loading import Filler, Loader
from monogfx.widgets.menus.menu_view import MenuView
from monogfx.widgets.menus.notice import Notice
from monogfx.widgets.menus.row_layout import metrics_for
from monogfx.widgets.menus.row_list import RowList
from monogfx.widgets.style.attributes import Checked, as_text, one_of, string
from monogfx.widgets.style.decorations import SPINNER_SECONDS, draw_spinner, title_line
from monogfx.widgets.style.language import Word
from monogfx.widgets.style.theme import underlines_titles

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Drawable
    from monogfx.widgets.core.runner import Runner

# In a list longer than this, a held key speeds up.
_LONG_LIST = 100
_SHOWN_IN_OPENER = frozenset({"title", "icon", "visible", "enabled"})


class MenuBase(Item):
    """The attributes of a `Menu` that its node reads."""

    empty = Checked(string)
    style: Checked[Literal["list", "carousel"]] = Checked(one_of("list", "carousel"))
    wrap: bool
    back_row: bool | None


class MenuNode(ItemNode):
    """A menu. Among the items of another menu, its `single_row` stands for it."""

    widget: MenuBase
    paints_children = True
    # The focused row as it was last painted, from the menu's corner. Toasts keep clear of it.
    selected_box: Rect | None = None

    def __init__(self, widget: Drawable) -> None:
        super().__init__(widget)
        self.list = RowList(self)
        # Any thread may replace it. `update` then stops the old one and starts the new.
        self.loader: Loader | None = None
        self._running_loader: Loader | None = None
        self._opener: ItemNode | None = None
        self._is_open = False
        # Whether the scroll position has taken in every change.
        self._is_placed = False
        # Decided once each time that it opens.
        self._inherits_back_row: bool | None = None
        self._notice = Notice(self.list)

    def heading(self) -> str:
        """The text over the rows."""
        title = self.widget.label
        return self.host.language.word(title) if isinstance(title, Word) else title

    def fill_from(self, fill: Filler) -> None:
        """Take the items from a function. Safe from any thread."""
        self.loader = Loader(fill, self._loaded)

    def _loaded(self, loader: Loader, source: Sequence[Item]) -> None:
        if loader is self.loader:
            self.list.source = source
            self.read_items()

    def reload(self) -> None:
        if (screen := self.screen) is not None:
            screen.host.runner.check_thread("Menu.reload")
            if (loader := self.loader) is not None:
                loader.start(screen)
                self.mark()

    def read_items(self) -> None:
        """Have the items read again. Safe from any thread."""
        self.list.stale = True
        self.mark()

    def update(self) -> None:
        rows, screen, loader = self.list, self.screen, self.loader
        if screen is not None:
            if not screen.host.runner.on_app_thread():
                return
            if self._running_loader not in (None, loader):
                self._running_loader.stop()
            self._running_loader = loader
            if loader is not None and not loader.started:
                loader.start(screen)
            if not self._is_open:
                self._is_open = True
                self._on_open()
        rows.update()

    def _on_open(self) -> None:
        """Rows get their saved values, and start their work, only on an open screen."""
        rows = self.list.rows
        if isinstance(rows, LazyRows):
            for row in rows.kept.values():
                self.host.restore(row.widget)
        else:
            self.list.stale = True

    def wants_back_row(self) -> bool:
        """Whether it, or else the menu that opened it, asks for a back row."""
        if self._inherits_back_row is None:
            screen = screen_of(self)
            opener = screen.beneath and screen.beneath.focus
            self._inherits_back_row = (
                self.parent is screen and isinstance(opener, MenuNode) and opener.wants_back_row()
            )
        wanted = self.widget.back_row
        return self._inherits_back_row if wanted is None else wanted

    def _review_back_row(self) -> None:
        rows = self.list
        wanted = self.wants_back_row() and can_leave(screen_of(self))
        if wanted != (rows.back is not None):
            rows.back = ItemNode.of(BackRow(Word("Back"))) if wanted else None
            rows.stale, rows.top = True, -2
        if rows.back is not None:
            rows.back.parent = self

    def view(self, size: Size) -> MenuView | CarouselView:
        """Bring the rows, the focus and the scroll position up to date."""
        # Set first, so that a mark from another thread meanwhile is not lost.
        self._is_placed = True
        self.update()
        rows, theme, title, icon = self.list, self.host.theme, self.heading(), self.list.widest_icon
        if self.widget.style == "carousel":
            return CarouselView(rows, theme, size, title, wrap=self.widget.wrap)
        view = MenuView(rows, theme, size, title)
        # A lazy sequence may just have made a row with a wider icon.
        return view if rows.widest_icon is icon else self.view(size)

    def mark(self) -> None:
        self._is_placed = False
        Node.mark(self)

    def fit(self, room: Size) -> Size:
        return Node.fit(self, room)

    def wanted_height(self, room: Size) -> int:
        theme, rows, title = self.host.theme, self.list, self.heading()
        self.update()
        height = title_line(theme, title).height if title else 0
        if self.widget.style == "carousel":
            return height + 3 * theme.row_height
        metrics = metrics_for(theme, room.width, theme.row_height, rows.widest_icon, room.height)
        height += sum(rows.rows[n].height(metrics) for n in range(min(rows.count, room.height)))
        return height if rows.count else height + 2 * metrics.height

    def paint(self, canvas: Canvas) -> None:
        Node.paint(self, canvas)

    def draw_rows(self, canvas: Canvas) -> None:
        view, loader = self.view(canvas.size), self.loader
        phase = loader.phase if loader is not None and loader.busy else None
        if phase is not None and self.open_screen.is_top:
            self.animate(SPINNER_SECONDS, self._turn_spinner)
        if not self.list.count:
            self.selected_box = None
            self._notice.draw(canvas, self.heading(), self.widget.empty, loader)
        elif phase is None:
            self.selected_box = view.paint(canvas, selected=self.selected)
        else:
            theme, head, size = view.theme, view.title_box, view.theme.font().cap_height
            self.selected_box = view.paint(canvas, selected=self.selected, spare=size + 2)
            height = head.height - 2 * underlines_titles(theme)
            draw_spinner(canvas, Rect(head.width - theme.padding - size, 0, size, height), phase)

    def _turn_spinner(self) -> None:
        if self.loader is not None:
            self.loader.phase += 1
        self.mark()

    def take_key(self, event: KeyEvent) -> bool:
        rows, menu = self.list, self.widget
        if not self._is_placed or rows.is_outdated():
            self.update()
            # An edit is always in sight, and measuring its row would count as having shown it.
            if rows.focus is None or not rows.focus.editing:
                self.view(self.rect.size)
        rows.keeper.forget_vacancy()
        if not rows.count:
            return self._notice.take_key(event, self.loader, retry=self.reload)
        row, step, is_carousel = rows.focus, event.move, menu.style == "carousel"
        if row is not None and (row.editing or not step):
            seen = row.editing or self.shows(row)
            taken = seen and self.host.runner.plain(row.widget.on_key, event)
            rows.note_busy(row)
            if taken or row.editing:
                return bool(taken)
        if is_carousel:
            step = step or SIDEWAYS.get(event.key, 0)
        if not step:
            return False
        held = event.stroke is Stroke.REPEAT
        if held and event.speed > 1 and rows.count > _LONG_LIST and rows.follows:
            rows.jump(rows.index + step * event.speed, step)
        elif not (rows.skip(step) if is_carousel else rows.move(step)):
            # A held key stops at the end, and neither goes round nor leaves the menu.
            if held or not (menu.wrap and self.open_screen.focus_stops() == [self]):
                return held
            rows.jump(0 if step > 0 else rows.count - 1, step)
        self.mark()
        return True

    def assigned(self, name: str) -> None:
        if self._opener is not None and name in _SHOWN_IN_OPENER:
            shown = "label" if name == "title" else name
            setattr(self._opener.widget, shown, getattr(self.widget, name))
        if name in LAYOUT_NAMES or name == "save_as":
            super().assigned(name)
        if name == "back_row":
            self.relayout()
        self.mark()

    def moved(self) -> None:
        super().moved()
        if self._opener is not None:
            self._opener.moved()

    def take_live(self, name: str, value: object) -> None:
        super().take_live(name, as_text(value) if name == "title" else value)

    def read_tree(self, runner: Runner) -> bool:
        found = self.read_live(runner)
        for entry in self.list.live_entries() if self.widget.visible else ():
            found |= entry.read_live(runner)
        return found

    def single_row(self) -> ItemNode:
        if self._opener is None:
            menu = self.widget
            row = Submenu(
                menu.label, menu, icon=menu.icon, visible=menu.visible, enabled=menu.enabled
            )
            self._opener = ItemNode.of(row)
            self._opener.entry = self
        return self._opener

    def rows(self) -> Sequence[ItemNode]:
        return (self.single_row(),)

    def shows(self, child: Node) -> bool:
        rows = self.list
        places = range(max(rows.top, 0), min(rows.end, rows.count))
        return self.rect.height > 0 and any(rows.rows[index] is child for index in places)

    def arrange(self, size: Size) -> tuple[()]:
        self._is_placed = False
        self._review_back_row()
        self.update()
        return ()

    def members(self) -> Iterable[Drawable]:
        source = self.list.source
        return source if isinstance(source, list) else ()

    def child_changed(self, child: Node) -> None:
        self.list.note_icon(cast(ItemNode, child))
        self.mark()

    def child_moved(self, child: Node) -> None:
        if isinstance(self.list.source, list):
            self.list.stale = True
        else:
            # Asking a lazy sequence again would make the row anew, as it was before.
            self.list.recheck = True
        self.mark()

    def gives_focus_to(self, child: Node) -> bool:
        return self.list.focus is child and self.focused

    def identity(self) -> object:
        # A new menu has a focus of its own, so it never carries on where an old one was.
        return None

    def cancel_edit(self) -> None:
        if self.list.focus is not None:
            self.list.focus.cancel_edit()

    def detach(self) -> None:
        if self._running_loader is not None:
            self._running_loader.stop()
        self._is_open, self._inherits_back_row, rows = False, None, self.list
        if rows.back is not None and rows.focus is rows.back:
            # Whoever opens it again has not come to leave it.
            rows.set_focus(-1, 0)
            rows.stale = True
        screen, parent = self.screen, self.parent
        is_body = screen is not None and parent is not None and parent.widget is screen.widget
        if screen is not None and is_body and self._opener and not self.widget.visible:
            # A submenu that is hidden while open would leave a blank screen behind.
            screen.jobs.add(delay(0, lambda: screen.host.close(screen.widget)))
        super().detach()
