"""Containers, and the widgets that show text or take keys."""

from collections.abc import Callable

from monogfx import Canvas, Size
from monogfx import widgets as w
from tools.pictures.exhibits import Exhibit, State
from tools.pictures.rows import forever

_STORY = (
    "Hold the button on the back for five seconds. When the lamp blinks, pick the unit in your "
    "phone's list and enter the code. The lamp stays on once it is paired."
)


class _Box(w.Widget):
    """Shows the room that a container gives it."""

    def __init__(self, text: str, *, size: int | None = None, flex: int = 0) -> None:
        super().__init__(size=size, flex=flex)
        self.text = text

    def measure(self, room: Size) -> Size:
        font = self.theme.font("small")
        return Size(font.measure(self.text) + 3, font.cap_height + 4)

    def draw(self, canvas: Canvas) -> None:
        font = self.theme.font("small")
        canvas.rect(canvas.bounds, radius=1)
        x = (canvas.width - font.measure(self.text) + 1) // 2
        baseline = (canvas.height + font.cap_height) // 2
        canvas.text((x, baseline), self.text, font=font, anchor="baseline-left")


class _Rating(w.Widget):
    def draw(self, canvas: Canvas) -> None:
        pitch = min(canvas.width // 5, 16)
        for n in range(5):
            centre = canvas.width // 2 + (n - 2) * pitch, canvas.height // 2
            canvas.circle(centre, pitch * 3 // 8, fill=n < 3)


def centred(*children: w.Widget) -> w.Column:
    """A few widgets in the middle of the glass."""
    return w.Column(children, justify="center")


def _boxes() -> list[w.Widget]:
    return [_Box("A"), _Box("B", size=11), _Box("C", flex=1)]


def _fitted() -> list[w.Widget]:
    return [_Box(letter) for letter in "ABC"]


def _stack() -> w.Widget:
    badge = w.Stack([w.Label("LIVE", font="small", invert=True)], align="start", valign="start")
    return w.Stack([w.Sparkline([1, 2, 2, 4, 3, 5, 7, 6, 8], fill=True), badge])


def _tabs() -> w.Widget:
    sound = w.Menu("", [w.Toggle("Beep", True), w.Toggle("Click")])
    return w.Tabs({"Air": w.BigNumber(21.5, "°C"), "Keys": sound, "Log": w.Log()})


def _dots() -> w.Widget:
    return w.Tabs([w.BigNumber(value, "%", label="Tank") for value in (80, 45, 12)], 1)


def _labels() -> w.Widget:
    return centred(
        w.Label("Title", font="title"),
        w.Label("Body", align="center"),
        w.Label("Small", font="small", align="right"),
    )


def _long_labels() -> w.Widget:
    return centred(w.Label("Inverted", invert=True, align="center"), w.Label(_STORY))


def _marquee() -> w.Widget:
    return centred(w.Marquee("Now playing: Prelude and Fugue in C major"), w.Marquee("It fits"))


def _icons() -> w.Widget:
    small = w.Row([w.Icon(name) for name in ("wifi-3", "bell", "sun")], justify="center")
    return centred(small, w.Icon("thermometer", scale=2))


def _buttons() -> w.Widget:
    return centred(w.Button("Start", forever, icon="play"), w.Button("Stop"))


def _disabled_button() -> w.Widget:
    return centred(w.Button("Start", icon="play"), w.Button("Stop", enabled=False))


def _checkboxes() -> w.Widget:
    return centred(
        w.Checkbox("Beep", True), w.Checkbox("Blink"), w.Checkbox("Mail", True, enabled=False)
    )


def _table(on_select: Callable[..., object] | None = None) -> w.Widget:
    rows = [("Hall", 19.5), ("Attic", 24.0), ("Cellar", 11.2), ("Bath", 22.8), ("Shed", -3.5)]
    return w.Table([*rows, ("Porch", 4.1)], headers=["Room", "°C"], on_select=on_select)


def _log() -> w.Widget:
    log = w.Log()
    for line in ("boot", "link up", "dhcp ok", "ntp ok", "pump on", "2.1 bar", "2.4 bar") * 2:
        log.append(line)
    return log


def _status(*, invert: bool = False) -> w.Widget:
    bar = w.StatusBar("Boiler", "12:30", icons=["wifi-3", "battery-3"], invert=invert)
    return w.Column([bar, w.BigNumber(58, "°C")])


def _hinted(hints: w.KeyHints) -> w.Widget:
    return w.Column([w.BigNumber("04:30"), hints])


def _launcher() -> w.Widget:
    names = ("Music", "Clock", "Mail", "Chart", "Fan", "Lock", "Bell", "Save")
    return w.Grid([w.Button(name, icon=name.lower()) for name in names])


def _soft_keys() -> w.Widget:
    keys = w.SoftKeys({"f1": ("Set", print), "f2": ("Max", print), "f3": ("Off", print)})
    return w.Column([w.BigNumber(12.5, "V", decimals=2), keys])


def _alarm() -> w.Widget:
    alarm = w.Blink(w.Label("Too hot", invert=True, align="center"))
    return w.Column([w.BigNumber(96, "°C"), alarm])


LAYOUT = [
    Exhibit(
        "Screen", [State("With a title", lambda: w.Screen(w.BigNumber(2.4, "bar"), title="Pump"))]
    ),
    Exhibit(
        "Row",
        [
            State("Fitted, fixed, flexible", lambda: w.Row(_boxes())),
            State("Centred, spread", lambda: w.Row(_fitted(), align="center", justify="between")),
        ],
    ),
    Exhibit(
        "Column",
        [
            State("Fitted, fixed, flexible", lambda: w.Column(_boxes(), gap=2)),
            State(
                "Scrolled to the focus",
                lambda: w.Column([w.Checkbox(f"Zone {n}", n % 3 == 0) for n in range(1, 13)]),
                "down " * 8,
            ),
        ],
    ),
    Exhibit(
        "Grid",
        [
            State("Buttons with icons", _launcher, "right"),
            State("Three columns", lambda: w.Grid(map(w.Button, "123456789*0#"), columns=3)),
        ],
    ),
    Exhibit("Frame", [State("With a title", lambda: w.Frame(w.BigNumber(48, "%"), title="Tank"))]),
    Exhibit("Blink", [State("On", _alarm), State("Off", _alarm, "wait:0.6")]),
    Exhibit("Stack", [State("A label over a chart", _stack)]),
    Exhibit(
        "Tabs",
        [
            State("Focus on the strip", _tabs),
            State("Focus on the page", _tabs, "right down"),
            State("Dots", _dots),
        ],
    ),
    Exhibit(
        "StatusBar", [State("Plain", _status), State("Inverted", lambda: _status(invert=True))]
    ),
    Exhibit(
        "KeyHints",
        [
            State("Back and ok", lambda: _hinted(w.KeyHints(back="End", ok="Go"))),
            State("Left, ok, right", lambda: _hinted(w.KeyHints(left="-", ok="Set", right="+"))),
        ],
    ),
    Exhibit(
        "SoftKeys", [State("At rest", _soft_keys), State("With the focus", _soft_keys, "down")]
    ),
    Exhibit("Widget", [State("A subclass that draws five circles", _Rating)]),
]

CONTROLS = [
    Exhibit(
        "Label",
        [
            State("Fonts and alignment", _labels),
            State("Inverted, too long", _long_labels),
            State("Wrapped", lambda: w.Label(_STORY[:45], wrap=True, align="center")),
        ],
    ),
    Exhibit("Marquee", [State("At rest", _marquee), State("Scrolling", _marquee, "wait:3")]),
    Exhibit("Icon", [State("Plain, and enlarged", _icons)]),
    Exhibit(
        "Button",
        [
            State("Focused, normal", _buttons),
            State("Busy", _buttons, "ok"),
            State("Disabled", _disabled_button),
        ],
    ),
    Exhibit("Checkbox", [State("Focused, normal, disabled", _checkboxes)]),
    Exhibit(
        "Table",
        [
            State("Plain", _table),
            State("With a selection", lambda: _table(print), "down"),
            State("Empty", lambda: w.Table(headers=["Room", "°C"])),
        ],
    ),
    Exhibit(
        "TextView",
        [
            State("At the top", lambda: w.TextView(_STORY)),
            State("At the end", lambda: w.TextView(_STORY), "down " * 20),
        ],
    ),
    Exhibit("Log", [State("Following the end", _log), State("Scrolled back", _log, "up up")]),
]
