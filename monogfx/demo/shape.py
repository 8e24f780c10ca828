"""How the chapters fit one layout to wide, low and narrow glass."""

from monogfx.app import App
from monogfx.widgets import Column, Row, Widget


def is_low(app: App) -> bool:
    """Whether there is no height to spare for a title."""
    return app.display.height < 48


def is_strip(app: App) -> bool:
    """Whether there is room for no more than a line or two."""
    return app.display.height < 24


def is_narrow(app: App) -> bool:
    """Whether things cannot stand side by side."""
    return app.display.width < 96


def along(app: App, *children: Widget) -> Widget:
    """The children in a line down the display's longer side."""
    return Row(children) if app.display.width > app.display.height else Column(children)
