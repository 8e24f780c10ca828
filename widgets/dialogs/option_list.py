"""The screen on which `App.choose` has an option picked."""

import contextlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.core.widget import Screen, Text
from monogfx.widgets.menus.actions import Action
from monogfx.widgets.menus.entries import MadeRows
from monogfx.widgets.menus.menu import Menu
from monogfx.widgets.menus.options import check_options, name_of
from monogfx.widgets.style.attributes import check_function
from monogfx.widgets.style.language import Language

T = TypeVar("T")


def option_screen(
    title: Text,
    options: Iterable[T] | Mapping[str, T],
    value: T | None,
    format: Callable[[T], str] | None,
    language: Language,
) -> Screen[T]:
    """A list that closes with the option picked. Only those in sight are given rows."""
    check_options(title, options)
    check_function("format", format, optional=True)
    name = format or name_of
    names: list[Any] = []
    values: Sequence[T]
    if isinstance(options, Mapping):
        names, values = list(options), list(options.values())
    else:
        # A copy, since the program may change its list while the user thinks.
        values = options if isinstance(options, range | tuple) else list(options)
    screen: Screen[T] = Screen()
    ScreenNode.of(screen).is_dialog = True

    def make(place: int) -> Action:
        option = values[place]
        label = names[place] if names else name(option)
        return Action(language.option(str(label), option), lambda: screen.dismiss(option))

    menu = screen.body = Menu(title, MadeRows(range(len(values)), make))
    if value is not None:
        with contextlib.suppress(ValueError):
            menu.index = values.index(value)
    return screen
