"""Six small apps, each written twice: with monogfx's widgets, and as a luma user would draw it."""

import math
from collections import deque
from collections.abc import Callable
from functools import cache
from itertools import product
from typing import NamedTuple

from PIL import ImageFont
from PIL.ImageDraw import ImageDraw

from monogfx import App, Canvas, Size
from monogfx.widgets import (
    BarChart,
    BigNumber,
    Column,
    Gauge,
    Label,
    Menu,
    Number,
    ProgressBar,
    Row,
    Sparkline,
    StatusBar,
    Table,
    Widget,
)

Point = tuple[int, int]
_ON, _OFF = 255, 0


class Pair(NamedTuple):
    """`change(n)` brings `app` to frame n, and `draw(pen, n)` draws that frame with Pillow."""

    app: App
    change: Callable[[int], object]
    draw: Callable[[ImageDraw, int], None]


class _Animation(Widget):
    """A user's own widget, which draws frame `number` with a function."""

    def __init__(self, picture: Callable[[Canvas, int], None]) -> None:
        super().__init__()
        self.picture = picture
        self.number = 0

    def draw(self, canvas: Canvas) -> None:
        self.picture(canvas, self.number)


def _animated(ours: Callable[[Canvas, int], None], draw: Callable[[ImageDraw, int], None]) -> Pair:
    widget = _Animation(ours)
    return Pair(App(widget), lambda n: setattr(widget, "number", n), draw)


@cache
def _font() -> ImageFont.ImageFont:
    """A bitmap font, which is the fastest text that Pillow has."""
    return ImageFont.load_default_imagefont()


def menu(size: Size) -> Pair:
    """The selection moves down a long list of numbers, which scrolls."""
    width, height = size
    labels = [f"Channel {n}" for n in range(24)]
    app = App(Menu("Mixer", [Number(label, n) for n, label in enumerate(labels)], wrap=True))

    def draw(pen: ImageDraw, n: int) -> None:
        rows, thumb = height // 16 - 1, 16 + n % 24 * (height - 24) // 24
        pen.text((4, 2), "Mixer", _ON, _font())
        pen.rectangle((width - 3, thumb, width - 1, thumb + 8), _ON)
        pen.rounded_rectangle((1, height - 32, width - 7, height - 17), 2, _ON)
        for row in range(rows):
            item, y = (n + row) % 24, 18 + 16 * row
            ink = _OFF if row == rows - 2 else _ON
            pen.text((4, y), labels[item], ink, _font())
            pen.text((width - 22, y), str(item), ink, _font())

    return Pair(app, lambda n: app.press("down"), draw)


def dashboard(size: Size) -> Pair:
    """A status bar, and a large number, a sparkline and a progress bar that all change."""
    width, height = size

    def celsius(n: int) -> float:
        return 60 + 8 * math.sin(n / 6)

    past = deque(map(celsius, range(8 - width, 0)), width - 8)
    number, trend = BigNumber(0, "°C", decimals=1), Sparkline(past, history=len(past))
    bar = ProgressBar(0)

    def change(n: int) -> None:
        number.value, bar.value = celsius(n), n % 80 / 80
        trend.append(celsius(n))

    def draw(pen: ImageDraw, n: int) -> None:
        past.append(celsius(n))
        pen.text((2, 0), "Boiler", _ON, _font())
        pen.text((width - 32, 0), "08:15", _ON, _font())
        pen.text((width // 2 - 20, height // 3), f"{past[-1]:.1f} °C", _ON, _font())
        pen.line([(4 + x, height + 12 - value / 2) for x, value in enumerate(past)], _ON)
        pen.rectangle((2, height - 8, width - 3, height - 2), outline=_ON)
        pen.rectangle((4, height - 6, 4 + n % 80 * (width - 9) // 80, height - 4), _ON)

    return Pair(App(Column([StatusBar("Boiler", "08:15"), number, trend, bar])), change, draw)


def spectrum(size: Size) -> Pair:
    """A title over 16 bars that all change."""
    width, height = size
    bars, pitch = BarChart([0] * 16, min=0, max=1, axes=False), width // 16

    def levels(n: int) -> list[float]:
        return [0.5 + 0.45 * math.sin(n / 3 + band * band) for band in range(16)]

    def draw(pen: ImageDraw, n: int) -> None:
        pen.text((2, 0), "Now playing", _ON, _font())
        for band, level in enumerate(levels(n)):
            top = height - 1 - level * (height - 16)
            pen.rectangle((pitch * band, top, pitch * (band + 1) - 3, height - 1), _ON)

    app = App(Column([Label("Now playing"), bars]))
    return Pair(app, lambda n: setattr(bars, "values", levels(n)), draw)


def dial(size: Size) -> Pair:
    """A widget of the user's own: a clock face with three hands, drifting dots and a counter."""
    width, height = size
    middle, radius = height // 2, height // 2 - 2
    left, wide = height + 4, width - height - 6

    def at(turns: float, share: float) -> Point:
        angle, reach = turns * math.tau, share * radius
        return middle + round(reach * math.sin(angle)), middle - round(reach * math.cos(angle))

    def strokes(n: int) -> list[tuple[Point, Point]]:
        marks = [(at(hour / 12, 0.85), at(hour / 12, 0.97)) for hour in range(12)]
        hands = ((n / 30, 0.85), (n / 360, 0.7), (n / 4320, 0.45))
        return marks + [((middle, middle), at(*hand)) for hand in hands]

    def dots(n: int) -> list[Point]:
        return [(left + (11 * dot + n) % wide, middle + 4 + dot) for dot in range(20)]

    def ours(canvas: Canvas, n: int) -> None:
        canvas.circle((middle, middle), radius)
        for a, b in strokes(n):
            canvas.line(a, b)
        for dot in dots(n):
            canvas.pixel(dot)
        canvas.rect((left, 2, wide, 26), radius=3)
        canvas.text((left + 5, 9), f"{n:05}")

    def draw(pen: ImageDraw, n: int) -> None:
        pen.circle((middle, middle), radius, outline=_ON)
        for stroke in strokes(n):
            pen.line(stroke, _ON)
        for dot in dots(n):
            pen.point(dot, _ON)
        pen.rounded_rectangle((left, 2, left + wide - 1, 27), 3, outline=_ON)
        pen.text((left + 5, 9), f"{n:05}", _ON, _font())

    return _animated(ours, draw)


def gauge_and_table(size: Size) -> Pair:
    """A gauge beside a table of three rows. Every number changes."""
    width, height = size

    def load(n: int) -> int:
        return round(50 + 45 * math.sin(n / 8))

    def rows(n: int) -> list[tuple[str, str]]:
        return [(name, str((n + 3) * k % 97)) for name, k in (("In", 7), ("Out", 11), ("Err", 1))]

    gauge, table = Gauge(0, unit="%", label="Load"), Table(rows(0), flex=1)

    def change(n: int) -> None:
        gauge.value, table.rows = load(n), rows(n)

    def draw(pen: ImageDraw, n: int) -> None:
        box = (3, 3, height - 6, height - 6)
        pen.arc(box, 150, 390, _ON)
        pen.arc(box, 150, 150 + 2.4 * load(n), _ON, height // 11)
        pen.text((height // 2 - 10, height // 2 - 8), f"{load(n)}%", _ON, _font())
        pen.text((height // 2 - 12, height - 12), "Load", _ON, _font())
        for row, (name, value) in enumerate(rows(n)):
            pen.text((width // 2 + 4, 4 + 14 * row), name, _ON, _font())
            pen.text((width - 16, 4 + 14 * row), value, _ON, _font())

    return Pair(App(Row([gauge, table])), change, draw)


def cube(size: Size) -> Pair:
    """A widget of the user's own: the twelve edges of a turning cube."""
    width, height = size
    corners = list(product((-1, 1), repeat=3))
    pairs = [(a, a | bit) for a in range(8) for bit in (1, 2, 4) if not a & bit]

    def edges(n: int) -> list[tuple[Point, Point]]:
        turn, tilt = (complex(math.cos(n * speed), math.sin(n * speed)) for speed in (0.11, 0.07))
        points = []
        for x, y, z in corners:
            turned = complex(x, z) * turn
            down = (complex(y, turned.imag) * tilt).real
            across, down = width / 2 + 0.28 * height * turned.real, height * (0.5 + 0.28 * down)
            points.append((round(across), round(down)))
        return [(points[a], points[b]) for a, b in pairs]

    def ours(canvas: Canvas, n: int) -> None:
        for a, b in edges(n):
            canvas.line(a, b)

    def draw(pen: ImageDraw, n: int) -> None:
        for edge in edges(n):
            pen.line(edge, _ON)

    return _animated(ours, draw)


APPS: dict[str, Callable[[Size], Pair]] = {
    "menu": menu,
    "dashboard": dashboard,
    "spectrum": spectrum,
    "dial": dial,
    "gauge and table": gauge_and_table,
    "cube": cube,
}
