"""Menus, screens and the widgets on them."""

from typing import TYPE_CHECKING

from monogfx.extras import lazy_exports

if TYPE_CHECKING:
    from monogfx.widgets.jobs import Job as Job
    from monogfx.widgets.screen import Screen as Screen
    from monogfx.widgets.theme import Theme as Theme
    from monogfx.widgets.widget import Widget as Widget

# A program pays at start-up only for the widgets that it uses.
_MODULES = {
    "jobs": "Job",
    "screen": "Screen",
    "theme": "Theme",
    "widget": "Widget",
}

__all__ = ["Job", "Screen", "Theme", "Widget"]

if not TYPE_CHECKING:
    __getattr__ = lazy_exports(__name__, _MODULES)
