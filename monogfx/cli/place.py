"""Where the user is in an app, in a form that can be found again in its next version."""

from typing import Any, NamedTuple, TypeVar

import anyio

from monogfx.app.stage import Stage
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.actions import Submenu
from monogfx.widgets.menu import Menu
from monogfx.widgets.screen import Screen
from monogfx.widgets.tabs import Tabs
from monogfx.widgets.widget import Widget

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
    """One open screen. `entered` says that its focused row opened the next."""

    pages: list[int]
    rows: list[_Row | None]
    focus: int | None
    entered: bool


Place = list[_Level]


def note_place(stage: Stage) -> Place:
    """The open screens, with their tabs, focus and scroll positions."""
    place = []
    for screen, above in zip(stage.screens, [*stage.screens[1:], None], strict=True):
        stops, row = screen._focusable(), _submenu_in_focus(screen)
        entered = row is not None and above is not None and not above._overlay
        if row and above and isinstance(row.target, Widget):
            entered = row.target in (above, above.body)
        place.append(
            _Level(
                [tabs.value for tabs in _shown(screen, Tabs)],
                [_note_row(menu) for menu in _shown(screen, Menu)],
                stops.index(screen._focus) if screen._focus in stops else None,
                entered,
            )
        )
    return place


async def return_to(place: Place, stage: Stage) -> None:
    """Go as far towards `place` as still exists. It opens submenus, and runs no action."""
    for depth, level in enumerate(place):
        if depth >= len(stage.screens):
            return
        screen = stage.screens[depth]
        for number, page in enumerate(level.pages):
            # A page may hold tabs of its own.
            for tabs in _shown(screen, Tabs)[number : number + 1]:
                tabs.value = min(page, max(len(tabs.pages) - 1, 0))
                screen._lay_out(stage.display.size)
        if level.focus is not None and level.focus < len(stops := screen._focusable()):
            screen._set_focus(stops[level.focus])
        lost = []
        for menu, row in zip(_shown(screen, Menu), level.rows, strict=False):
            while menu.busy:
                await anyio.sleep(_POLL)
            if row and not _find_row(menu, row):
                lost.append(menu)
        door = _submenu_in_focus(screen)
        if level.entered and door and screen is stage.screens[-1] and screen._focus not in lost:
            stage.call(door.on_key, KeyEvent(Key.OK))
            while door.busy:
                await anyio.sleep(_POLL)


def _shown(screen: Screen[Any], kind: type[W]) -> list[W]:
    return [widget for widget in screen._scene.widgets if isinstance(widget, kind)]


def _submenu_in_focus(screen: Screen[Any]) -> Submenu | None:
    row = screen._focus._list.focus if isinstance(screen._focus, Menu) else screen._focus
    return row if isinstance(row, Submenu) else None


def _labels_near(menu: Menu, place: int) -> dict[int, str]:
    """By place, nearest first."""
    rows = menu._list
    near = range(max(min(place, rows.count) - _REACH, 0), min(place + _REACH, rows.count))
    return {n: rows.rows[n].label for n in sorted(near, key=lambda n: abs(n - place))}


def _note_row(menu: Menu) -> _Row | None:
    rows = menu._list
    if rows.focus is None:
        return None
    neighbours = frozenset(_labels_near(menu, rows.index).values())
    return _Row(rows.focus.label, rows.index, rows.index - rows.top, neighbours)


def _find_row(menu: Menu, row: _Row) -> bool:
    """Focus the row, or else a neighbour. True if it is the row itself, renamed or not."""
    rows = menu._list
    rows.update()
    labels = _labels_near(menu, row.place)
    place = next((n for n, label in labels.items() if label == row.label), row.place)
    rows.jump(place, 0)
    rows.top = rows.index - row.line
    menu._repaint()
    return rows.index == place and labels[place] not in row.neighbours - {row.label}
