"""The widgets that screens are made of, a few to a page."""

import itertools
from functools import partial

import anyio

from monogfx.app import App
from monogfx.demo.shape import is_low, is_narrow, is_strip
from monogfx.widgets import (
    Action,
    BigNumber,
    Blink,
    Button,
    Checkbox,
    Column,
    Frame,
    Grid,
    Icon,
    KeyHints,
    Label,
    LineChart,
    Log,
    Marquee,
    Menu,
    ProgressBar,
    Row,
    Screen,
    SoftKeys,
    Spinner,
    Stack,
    Submenu,
    Table,
    Tabs,
    TextView,
    Widget,
)

_TRACK_SECONDS = 200
_EVENTS = ("pump on", "flow ok", "fan on", "tank 81%", "pump off", "fan off")
_PARTS = (("Pump", 22), ("Fan", 4), ("Valve", 12), ("Lamp", 1), ("Heat", 90))
_APPS = ("Music", "Clock", "Mail", "Chart", "Fan", "Lock", "Bell", "Save", "Info")
_LOAD_OHMS = 8
_MOST_AMPS = 1.5
_PRICES = (3, 4, 3.5, 5, 4.2, 4.6, 6.5, 5.8, 7, 6.4, 8.2, 9)
_STORY = (
    "Text wraps between words and scrolls a line at a key. Letters are kerned, digits are of one "
    "width, and accents are built in: café, Größe, mañana, 21.5 °C ± 2%."
)


def build(app: App) -> Widget:
    return Menu(
        "Widgets",
        [
            Submenu("Player", lambda: _player(app), icon="music"),
            Submenu("Form", lambda: _form(app), icon="check"),
            Submenu("Busy", _busy, icon="hourglass"),
            Submenu("Tabs", lambda: _tabs(app), icon="folder"),
            Submenu("Log", _log, icon="file"),
            Submenu("Grid", lambda: _grid(app), icon="home"),
            _carousel(app),
            Submenu("Supply", lambda: _supply(app), icon="bolt"),
        ],
    )


def _player(app: App) -> Widget:
    def toggle() -> None:
        playing = hints.ok == "Play"
        hints.ok, state.icon = ("Pause", "play") if playing else ("Play", "pause")

    def seek(seconds: int) -> None:
        place = bar.value = ((bar.value or 0) + seconds) % _TRACK_SECONDS
        clock.text = f"{place // 60}:{place % 60:02}"

    state, clock = Icon("play"), Label()
    bar = ProgressBar(70, max=_TRACK_SECONDS, flex=1)
    title = Marquee("Nocturne for Eight Pages of Liquid Crystal", font="title")
    artist = Label("The Charge Pumps", visible=not is_low(app), wrap=True)
    if is_narrow(app):
        hints, place = KeyHints(ok="Pause"), [Row([state, clock], justify="between"), Row([bar])]
    else:
        hints, place = KeyHints(left="-10", ok="Pause", right="+10"), [Row([state, bar, clock])]
    keys = {"ok": toggle, "left": lambda: seek(-10), "right": lambda: seek(10)}
    hints.visible = not is_strip(app)
    page = Column([title, artist, *place], gap=2 * hints.visible, justify="center", flex=1)
    screen: Screen[None] = Screen(Column([page, hints]), keys=keys)
    screen.every(1, lambda: seek(hints.ok == "Pause"))
    return screen


def _form(app: App) -> Widget:
    async def brew() -> None:
        await anyio.sleep(1.5)
        extras = [box.label.lower() for box in boxes if box.value]
        app.toast(f"Tea with {' and '.join(extras)}" if extras else "Plain tea")

    boxes = [Checkbox("Milk", True), Checkbox("Sugar")]
    buttons = [Button("Brew", brew, icon="flame"), Button("Close", app.back)]
    if is_narrow(app):
        form = Column([*boxes, *buttons])
    else:
        for widget in (*boxes, *buttons):
            widget.flex = 1
        form = Column([Row(boxes), Row(buttons)], gap=4, justify="center")
    return Screen(form, title="" if is_low(app) else "Tea")


def _busy() -> Widget:
    known = ProgressBar(20, max=100, label="Copy", percent=True)
    unknown = Row([Spinner(), ProgressBar(None, flex=1)])
    screen: Screen[None] = Screen(Column([known, unknown], gap=6, justify="center"))
    screen.every(0.3, lambda: setattr(known, "value", ((known.value or 0) + 2) % 102))
    return screen


def _tabs(app: App) -> Widget:
    def describe(part: tuple[str, int]) -> None:
        app.toast("{} takes {} W".format(*part))

    badge = Stack([Label("+200%", invert=True)], align="start", valign="start", padding=2)
    pages: dict[str, Widget] = {
        "Table": Table(_PARTS, headers=[] if is_strip(app) else ["Part", "W"], on_select=describe),
        "Text": TextView(_STORY),
        "Stack": Stack([LineChart(_PRICES, axes=False, fill=True), badge]),
    }
    return Tabs(list(pages.values()) if is_strip(app) else pages)


def _log() -> Widget:
    log, events = Log(), enumerate(itertools.cycle(_EVENTS), 1)

    def report() -> None:
        print(*next(events), file=log)

    for _ in _EVENTS:
        report()
    screen: Screen[None] = Screen(log)
    screen.every(0.8, report)
    return screen


def _grid(app: App) -> Widget:
    return Grid([Button(name, partial(app.toast, name), icon=name.lower()) for name in _APPS])


def _carousel(app: App) -> Menu:
    rows = [Action(name, partial(app.toast, name), icon=name.lower()) for name in _APPS]
    return Menu("Carousel", rows, icon="repeat", style="carousel", wrap=True, back_row=True)


def _supply(app: App) -> Widget:
    def turn(step: float) -> None:
        volts.value = min(max(volts.value + step, 0), 30)

    volts = BigNumber(12, "V", decimals=2, align="right")
    amps = BigNumber(lambda: volts.value / _LOAD_OHMS, "A", decimals=3, align="right")
    alarm = Blink(amps, active=lambda: volts.value / _LOAD_OHMS > _MOST_AMPS, flex=1)
    readings = Column([volts, alarm], flex=1)
    keys = SoftKeys({"f1": ("-1", lambda: turn(-1)), "f2": ("+1", lambda: turn(1))})
    if is_strip(app):
        return Screen(Row([volts, alarm]), keys={"up": lambda: turn(1), "down": lambda: turn(-1)})
    return Column([Frame(readings, title="" if is_low(app) else "Out", flex=1), keys])
