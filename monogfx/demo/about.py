"""A code to scan, and where to go from here."""

from monogfx.app import App
from monogfx.demo.shape import along, is_low, is_narrow, is_strip
from monogfx.widgets import Column, Label, QRCode, Tabs, TextView, Widget

_NEXT = (
    "Every screen here is a few lines of Python. Six keys steer it, or three buttons, or one "
    "knob: hold ok to go back. Put an App in a file, and start it with: monogfx run FILE.py"
)


def build(app: App) -> Widget:
    name = Label("monogfx", font="title", align="center")
    code = QRCode("monogfx", flex=1)
    card: Widget = name if is_strip(app) else code
    if not (is_strip(app) or (is_low(app) and is_narrow(app))):
        lines = [name, Label("Scan me", align="center")]
        card = along(app, code, Column(lines, justify="center", flex=int(not is_narrow(app))))
    return Tabs([card, TextView(_NEXT)])
