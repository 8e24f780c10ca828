"""Time, date, load and disk at a glance, with no keys. Made for 42 × 65 glass:

monogfx run examples/status_display.py --panel cfao4265a-ttl
"""

import os
import shutil
from datetime import datetime

from monogfx import App
from monogfx.widgets import Column, Gauge, Icon, Label, ProgressBar, Row, Screen

NEARLY_FULL = 0.9


def tell_time() -> None:
    # Only what changes is sent to the panel, so once a second costs nothing.
    now = datetime.now()
    clock.text, date.text = f"{now:%H:%M}", f"{now:%a} {now.day}"


def measure() -> None:
    if hasattr(os, "getloadavg"):  # Windows has none
        load.value = 100 * os.getloadavg()[0] / (os.cpu_count() or 1)
    space = shutil.disk_usage("/")
    disk.value = full = space.used / (space.used + space.free)
    disk_icon.icon = "warning" if full >= NEARLY_FULL else "sd-card"


def lay_out() -> None:
    clock.font = "bold" if app.display.width >= 40 else "body"
    space = Row([disk_icon, disk])
    if app.display.width > app.display.height:
        screen.body = Row([load, Column([clock, date, space], justify="center", flex=1)])
    else:
        screen.body = Column([clock, date, load, space], gap=1)


clock, date = Label(align="center", invert=True), Label(align="center")
load = Gauge(unit="%", decimals=0)
disk, disk_icon = ProgressBar(flex=1), Icon("sd-card", size=9)
screen: Screen[None] = Screen()
screen.every(1, tell_time)
screen.every(5, measure)
app = App(screen, on_start=lay_out)

if __name__ == "__main__":
    app.run()
