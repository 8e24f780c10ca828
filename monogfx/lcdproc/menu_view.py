"""Shows where the user is in the clients' menus, and turns keys into moves there."""

from collections.abc import Callable

from monogfx.app import App
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.lcdproc.menu_items import MenuItem, parse_ip
from monogfx.lcdproc.menu_rows import make_row, slider_page
from monogfx.lcdproc.menus import Menus
from monogfx.lcdproc.parser import shown_text
from monogfx.widgets import DisplayMenu, IPAddress, Item, Job, Menu, Screen, Widget
from monogfx.widgets.core.bindings import SIDEWAYS
from monogfx.widgets.editors.editor import EditorNode
from monogfx.widgets.style.language import Language

_STEPPED_KINDS = ("checkbox", "ring", "slider")
# A numeric with more values than this is edited digit by digit.
_FEW_VALUES = 20
_IPV6_LENGTH = 45
_IPV6_CHARACTERS = "0123456789abcdef:."


class MenuView:
    """Follows `menus`, which alone says what is open. `on_change` is called after an edit."""

    def __init__(
        self, app: App, home: Screen[None], menus: Menus, on_change: Callable[[], None]
    ) -> None:
        self._app, self._home, self._menus, self._on_change = app, home, menus, on_change
        self._display_menu = DisplayMenu(save_as=None)
        self._moves = 0
        self._list = Menu()
        # For each item in the list, its row and the version that the row shows.
        self._rows: dict[MenuItem, tuple[Item, int]] = {}
        self._slider: tuple[Widget, int] | None = None
        self._editing: Job | None = None

    def update(self) -> Widget | None:
        """Catch up with the menus. Gives the widget to show, or None if the menu is closed."""
        menus, item = self._menus, self._menus.current
        moved, self._moves = self._moves != menus.moves, menus.moves
        if moved:
            if self._editing is not None:
                self._editing.cancel()
            self._app.home()
            self._list, self._rows, self._slider, self._editing = Menu(), {}, None, None
        if item is None:
            return None
        if item.kind == "slider":
            if self._slider is None or self._slider[1] != item.version:
                self._slider = slider_page(item, self._home.theme), item.version
            return self._slider[0]
        if item.kind == "menu":
            self._fill(item, menus.arrival if moved else self._focused())
        else:
            assert item.parent is not None
            self._fill(item.parent, item)
            if moved:
                self._editing = self._home.start(self._edit, item)
        return self._list

    def on_key(self, event: KeyEvent) -> bool:
        """Act on a key that the widget on show has left alone. False if it means nothing here."""
        menus, item, focused = self._menus, self._menus.current, self._focused()
        if item is None:
            return False
        if event.key is Key.BACK:
            menus.back(focused if item.kind == "menu" else None)
        elif item.kind == "slider" and event.key is Key.OK:
            menus.confirm(item)
        elif item.kind == "slider" and event.change:
            menus.step(item, event.change * event.speed)
        elif item.kind != "menu" or focused is None or focused not in item.children:
            return bool(event.move)
        elif event.key is Key.OK:
            menus.choose(focused)
        elif event.key in SIDEWAYS and focused.kind in _STEPPED_KINDS:
            if focused.kind == "slider" or event.stroke is Stroke.PRESS:
                menus.step(focused, SIDEWAYS[event.key])
        else:
            return bool(event.move or event.change)
        return True

    def _focused(self) -> MenuItem | None:
        current = self._list.current
        return next((item for item, (row, _) in self._rows.items() if row is current), None)

    def _fill(self, menu: MenuItem, focus: MenuItem | None) -> None:
        old = self._rows
        rows = {
            item: old[item]
            if item in old and old[item][1] == item.version
            else (make_row(item), item.version)
            for item in menu.children
            if not item.is_hidden
        }
        own = [self._display_menu] if menu is self._menus.root else []
        self._list.title = menu.text
        if list(rows.items()) != list(old.items()) or not len(self._list.items):
            is_new = not len(self._list.items)
            self._rows = rows
            self._list.items = [*own, *(row for row, _ in rows.values())]
            if focus is not None and focus in rows:
                self._list.current = rows[focus][0]
            elif is_new and rows:
                self._list.index = len(own)

    async def _edit(self, item: MenuItem) -> None:
        moves = self._menus.moves
        value: int | str | None = item.number if item.kind == "numeric" else shown_text(item.entry)
        while self._menus.moves == moves:
            assert value is not None
            answer = await self._ask(item, value)
            if self._menus.moves != moves:
                break
            if answer is None:
                self._menus.back()
            elif problem := self._menus.confirm(item, value := answer):
                self._app.toast(problem)
            self._on_change()

    async def _ask(self, item: MenuItem, value: int | str) -> int | str | None:
        app = self._app
        if isinstance(value, int):
            low, high = item.limits
            digits = high - low > _FEW_VALUES
            return await app.ask_number(item.text, item.number, min=low, max=high, digits=digits)
        if item.kind == "alpha":
            return await app.ask_text(
                item.text,
                value[: item.length_limit],
                password=bool(item.password_char),
                max_length=item.length_limit,
                characters=item.characters or None,
            )
        if item.v6:
            value = parse_ip(value, v6=True) or value[:_IPV6_LENGTH]
            return await app.ask_text(
                item.text, value, max_length=_IPV6_LENGTH, characters=_IPV6_CHARACTERS
            )
        # The app has no `ask_` method for an address, so this borrows the dialog of a row.
        row = IPAddress(item.text, parse_ip(value, v6=False) or "0.0.0.0")
        address = await app.show(EditorNode.of(row).make_dialog(Language()))
        return None if address is None else str(address)
