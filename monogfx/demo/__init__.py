"""The showcase that `monogfx demo` runs."""

import functools
from importlib import import_module

from monogfx.app import App
from monogfx.widgets import Menu, Submenu, Widget

# The label and icon of each chapter, and the module whose `build(app)` makes it.
_CHAPTERS = (
    ("Live", "chart", "live"),
    ("Setup", "sliders", "settings"),
    ("Dialogs", "question", "questions"),
    ("Widgets", "star", "controls"),
    ("Lists", "list", "lists"),
    ("Drawing", "edit", "drawing"),
    ("Display", "contrast", "display"),
    ("About", "info", "about"),
)


def make_app() -> App:
    """A new demo app."""
    menus: dict[str, Widget] = {}

    def chapter(module: str) -> Widget:
        # Imported at the first visit, so that the home screen is up at once.
        built: Widget = menus.get(module) or import_module(f"{__name__}.{module}").build(app)
        # A menu keeps its values. The rest is laid out anew, as the display may have been turned.
        if isinstance(built, Menu):
            menus[module] = built
        return built

    rows = [
        Submenu(label, functools.partial(chapter, module), icon=icon)
        for label, icon, module in _CHAPTERS
    ]
    app = App(Menu("monogfx", rows))
    return app
