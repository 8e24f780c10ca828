"""Where the user is in an app, in a form that can be found again in its next version."""

from typing import NamedTuple, TypeVar

import anyio

from monogfx.app.lifetime import Run
from monogfx.app.stage import Stage
from monogfx.cli.reload.pushed import (
    Address,
    Namespaces,
    address_of,
    only_opens_a_screen,
    widget_at,
)
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets import Button
from monogfx.widgets.core.runner import Callback
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.core.widget import Widget
from monogfx.widgets.layout.tabs import Tabs
from monogfx.widgets.menus.actions import Action, Submenu
from monogfx.widgets.menus.menu import Menu
from monogfx.widgets.menus.menu_node import MenuNode

W = TypeVar("W")

# How many rows each way are compared, since a lazy list can have any length.
_REACH = 50
_POLL = 0.01


class _Row(NamedTuple):
    """A menu's focus: its label, place and line on the glass, and the labels round it."""

    label: str
    place: int
    line: int
    neighbours: frozenset[str]


class _Level(NamedTuple):
    """One open screen, and how the next one opened.

    `entered` says that the focused row was a submenu. Otherwise the program pushed the screen that
    it keeps at `address`, or did so at `key`.
    """

    pages: list[int]
    rows: list[_Row | None]
    focus: int | None
    entered: bool
    address: Address | None
    key: KeyEvent | None


Place = list[_Level]


def note_place(stage: Stage, namespaces: Namespaces) -> Place:
    """The open screens, with their tabs, focus and scroll positions."""
    place = []
    for screen, above in zip(stage.screens, [*stage.screens[1:], None], strict=True):
        stops, row = screen.focus_stops(), _submenu_in_focus(screen)
        entered = row is not None and above is not None and not above.is_dialog
        if row and above and isinstance(row.target, Widget):
            entered = row.target in (above.widget, above.widget.body)
        pushed = above if above and not (entered or above.is_dialog) else None
        place.append(
            _Level(
                [tabs.value for tabs in _shown(screen, Tabs)],
                [_note_row(menu) for menu in _shown(screen, Menu)],
                stops.index(screen.focus) if screen.focus in stops else None,
                entered,
                address_of(pushed, namespaces) if pushed else None,
                screen.last_key if pushed else None,
            )
        )
    return place


async def return_to(place: Place, run: Run, namespaces: Namespaces) -> None:
    """Go as far towards `place` as still exists. It opens screens, and runs no action."""
    stage = run.stage
    for depth, level in enumerate(place):
        if depth >= len(stage.screens):
            return
        screen = stage.screens[depth]
        for number, page in enumerate(level.pages):
            # A page may hold tabs of its own.
            for tabs in _shown(screen, Tabs)[number : number + 1]:
                tabs.value = min(page, max(len(tabs.pages) - 1, 0))
                screen.prepare()
        if level.focus is not None and level.focus < len(stops := screen.focus_stops()):
            screen.move_focus_by_key(stops[level.focus])
        lost = []
        for menu, row in zip(_shown(screen, Menu), level.rows, strict=False):
            while menu.busy:
                await anyio.sleep(_POLL)
            if row and not _find_row(menu, row):
                lost.append(MenuNode.of(menu))
        if screen is not stage.screens[-1]:
            continue
        door = _submenu_in_focus(screen)
        if level.entered and door and screen.focus not in lost:
            stage.runner.call(door.on_key, KeyEvent(Key.OK))
            while door.busy:
                await anyio.sleep(_POLL)
        elif level.address and (widget := widget_at(level.address, namespaces)):
            if ScreenNode.of(widget).screen is None:
                stage.push(widget)
        elif level.key and screen.focus not in lost:
            callback = _callback_of(level.key, screen, run)
            if callback is not None and only_opens_a_screen(callback):
                stage.runner.call(callback)
                # An async callback opens its screen in a task.
                await anyio.sleep(_POLL)


def _callback_of(key: KeyEvent, screen: ScreenNode, run: Run) -> Callback | None:
    """What the key would call on the top screen."""
    stroke = Stroke.HOLD if key.stroke is Stroke.HOLD else Stroke.PRESS
    if (key.key, stroke) == (Key.OK, Stroke.PRESS):
        widget = _widget_in_focus(screen)
        if isinstance(widget, Action):
            return widget.callback
        if isinstance(widget, Button):
            return widget.on_press
    bindings = run.keys.binder(key.key, stroke)
    return None if bindings is None else bindings.callback(key.key, stroke)


def _shown(screen: ScreenNode, kind: type[W]) -> list[W]:
    return [node.widget for node in screen.nodes if isinstance(node.widget, kind)]


def _submenu_in_focus(screen: ScreenNode) -> Submenu | None:
    widget = _widget_in_focus(screen)
    return widget if isinstance(widget, Submenu) else None


def _widget_in_focus(screen: ScreenNode) -> object:
    row = screen.focus.list.focus if isinstance(screen.focus, MenuNode) else screen.focus
    return None if row is None else row.widget


def _labels_near(menu: Menu, place: int) -> dict[int, str]:
    """By place, nearest first."""
    rows = MenuNode.of(menu).list
    near = range(max(min(place, rows.count) - _REACH, 0), min(place + _REACH, rows.count))
    return {n: rows.rows[n].widget.label for n in sorted(near, key=lambda n: abs(n - place))}


def _note_row(menu: Menu) -> _Row | None:
    rows = MenuNode.of(menu).list
    if rows.focus is None:
        return None
    neighbours = frozenset(_labels_near(menu, rows.index).values())
    return _Row(rows.focus.widget.label, rows.index, rows.index - rows.top, neighbours)


def _find_row(menu: Menu, row: _Row) -> bool:
    """Focus the row, or else a neighbour. True if it is the row itself, renamed or not."""
    rows = MenuNode.of(menu).list
    rows.update()
    labels = _labels_near(menu, row.place)
    place = next((n for n, label in labels.items() if label == row.label), row.place)
    rows.jump(place, 0)
    rows.top = rows.index - row.line
    MenuNode.of(menu).mark()
    return rows.index == place and labels[place] not in row.neighbours - {row.label}
