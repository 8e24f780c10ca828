"""A code to scan, and where to go from here."""

from monogfx.app import App
from monogfx.demo.shape import along, is_narrow
from monogfx.widgets import Column, Label, QRCode, Tabs, TextView, Widget

_NEXT = (
    "Every screen here is a few lines of Python. Six keys steer it, or three buttons, or one "
    "knob: hold ok to go back. Put an App in a file, and start it with: monogfx run FILE.py"
)


def build(app: App) -> Widget:
    lines = [Label("monogfx", font="title", align="center"), Label("Scan me", align="center")]
    wide = not is_narrow(app)
    card = along(app, QRCode("monogfx", flex=1), Column(lines, justify="center", flex=int(wide)))
    return Tabs([card, TextView(_NEXT)])
