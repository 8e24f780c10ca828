"""Read-outs and charts of a simulated solar roof."""

import math
import random

from monogfx.app import App
from monogfx.demo.shape import along, is_low
from monogfx.widgets import (
    BarChart,
    BigNumber,
    Column,
    Gauge,
    Job,
    LineChart,
    Screen,
    Sparkline,
    StatusBar,
    Tabs,
    Widget,
)

_SECONDS = 0.4
_HISTORY = 48
_PEAK_KW = 5
_YIELDS = (18, 24, 11, 27, 31, 22, 14)
_TITLES = ("Solar", "Power", "Week")


class Roof:
    """Sunshine with passing clouds, the same at every run."""

    def __init__(self) -> None:
        self._chance = random.Random(7565)
        self._step = 0

    def kilowatts(self) -> float:
        self._step += 1
        sun = 2.9 + 1.2 * math.sin(self._step / 6) + 0.5 * math.sin(self._step / 2.3)
        return sun + self._chance.uniform(-0.15, 0.15)


def build(app: App) -> Widget:
    roof = Roof()
    past = [roof.kilowatts() for _ in range(_HISTORY)]
    power, load = BigNumber(unit="kW", decimals=1), Gauge(unit="%", decimals=0)
    spark = Sparkline(past, history=_HISTORY, fill=True)
    line = LineChart(past, history=_HISTORY, min=0, max=_PEAK_KW, fill=True)
    bars = BarChart(_YIELDS, labels=list("MTWTFSS"), min=0, max=35)
    status = StatusBar(_TITLES[0], icons=["sun"])

    def measure() -> None:
        power.value = now = roof.kilowatts()
        load.value = 100 * now / _PEAK_KW
        spark.append(now)
        line.append(now)
        status.icons = ["sun" if now > _PEAK_KW / 2 else "cloud"]

    timer: Job | None

    def pause() -> None:
        nonlocal timer
        if timer is None:
            timer = screen.every(_SECONDS, measure)
        else:
            timer.cancel()
            timer, status.icons = None, ["pause"]

    overview = along(app, load, Column([power, spark], flex=1))
    pages = Tabs([overview, line, bars], on_change=lambda n: setattr(status, "title", _TITLES[n]))
    status.visible = not is_low(app)
    screen: Screen[None] = Screen(Column([status, pages], gap=2), keys={"ok": pause})
    timer = screen.every(_SECONDS, measure)
    return screen
