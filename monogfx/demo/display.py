"""The panel's own settings."""

from monogfx.app import App
from monogfx.widgets import DisplayMenu, Widget


def build(app: App) -> Widget:
    return DisplayMenu(save_as=None)
