"""Small widgets that show what the app does to them."""

from monogfx.app.lifetime import Lifetime
from monogfx.keys import Key
from monogfx.widgets import Widget


def stage_of(app):
    return Lifetime.of(app).running.stage


class Probe(Widget):
    """Shows its text, counts its draws and logs its keys. It keeps every key but Back."""

    focusable = True

    def __init__(self, text="probe"):
        self.text = text
        self.keys = []
        self.draws = 0

    def draw(self, canvas):
        self.draws += 1
        canvas.text((0, 0), self.text)

    def on_key(self, event):
        self.keys.append(event.key)
        return event.key is not Key.BACK


class Passive(Probe):
    """A probe that leaves all keys to its screen."""

    def on_key(self, event):
        return False


class Light:
    """A backlight that remembers its levels."""

    def __init__(self):
        self.levels = []

    def open(self):
        pass

    def set_level(self, level):
        self.levels.append(level)

    def close(self, *, hold):
        pass
