"""The rows of a menu."""

from collections.abc import Callable

import anyio

from monogfx import widgets as w
from monogfx.widgets import Item
from tools.pictures.exhibits import Exhibit, State


async def forever(*_: object) -> None:
    """Work that is still going on when the picture is taken."""
    await anyio.sleep_forever()


def _actions() -> w.Menu:
    return w.Menu(
        "System",
        [
            w.Action("Update", forever, icon="download"),
            w.Action("Reboot", icon="refresh"),
            w.Action("Erase", icon="trash", enabled=False),
        ],
    )


def _long_labels() -> w.Menu:
    labels = "Restore the factory settings and restart", "Export all measurements to the USB stick"
    return w.Menu("System", [w.Action(label) for label in labels])


def _submenus() -> w.Menu:
    return w.Menu(
        "Info",
        [
            w.Submenu("About", w.Screen(w.Label("Version 2.1"), title="About"), icon="info"),
            w.Submenu("Logs", w.Log, icon="list"),
            w.Submenu("Debug", w.Log, enabled=False),
        ],
    )


def _toggles() -> w.Menu:
    return w.Menu(
        "Radios",
        [
            w.Toggle("Wi-Fi", True),
            w.Toggle("GPS", on_change=forever),
            w.Toggle("NFC", True, enabled=False),
        ],
    )


def _choices() -> w.Menu:
    return w.Menu(
        "Climate",
        [
            w.Choice("Mode", ["Auto", "Eco", "Boost"], "Eco"),
            w.Choice("Fan", ["Low", "High"]),
            w.Choice("Unit", ["°C", "°F"], enabled=False),
        ],
    )


def _radio() -> w.RadioGroup[str]:
    return w.RadioGroup("Source", ["Radio", "USB", "Line in"], "USB")


def _numbers() -> w.Menu:
    return w.Menu(
        "Heating",
        [
            w.Number("Target", 21.5, min=5, max=22, step=0.5, unit="°C"),
            w.Number("Offset", -1.25, min=-9.99, max=9.99, step=0.01, digits=True),
            w.Number("Zones", 2, min=1, max=4, enabled=False),
        ],
    )


def _supply() -> w.Menu:
    return w.Menu(
        "Supply",
        [
            w.Number("Set", 12.5, min=0, max=30, step=0.01, unit="V", digits="inline"),
            w.Number("Fan", min=0, max=100, format=lambda n: f"{n} %" if n else "Off"),
        ],
    )


def _sliders() -> w.Menu:
    return w.Menu(
        "Sound",
        [
            w.Slider("Volume", 60, step=20, unit="%"),
            w.Slider("Bass", 0, min=-6, max=6),
            w.Slider("Gain", 3, max=9, enabled=False),
        ],
    )


def _readouts() -> w.Menu:
    return w.Menu(
        "Status",
        [
            w.Readout("CPU", 47.2, unit="°C", icon="chip"),
            w.Readout("Fan", 1200, unit="rpm", icon="fan"),
            w.Readout("Ping", forever, icon="globe"),
        ],
    )


def _network() -> w.Menu:
    return w.Menu(
        "Wi-Fi",
        [
            w.TextField("Name", "attic"),
            w.Password("Key", "sesame"),
            w.TextField("PIN", max_length=4, characters="1234567890"),
        ],
    )


def _addresses() -> w.Menu:
    return w.Menu(
        "Network",
        [
            w.IPAddress("Host", "192.168.1.20"),
            w.IPAddress("Mask", "255.255.255.0"),
            w.IPAddress("DNS", "10.0.0.1", enabled=False),
        ],
    )


def _times() -> w.Menu:
    return w.Menu("Clock", [w.Time("Alarm", "7:30"), w.Time("Now", "23:59:08", seconds=True)])


def _dates() -> w.Menu:
    last = w.Date("To", "2030-01-06", max="2030-12-31")
    return w.Menu("Holiday", [w.Date("From", "2029-12-24"), last])


def _headed() -> w.Menu:
    rows: list[Item] = [w.Heading("Sound"), w.Toggle("Beep", True)]
    return w.Menu("", [*rows, w.Heading("Power", icon="bolt"), w.Number("Sleep", 5, unit="min")])


def _exhibit(name: str, make: Callable[[], w.Widget], scripts: dict[str, str]) -> Exhibit:
    return Exhibit(name, [State(caption, make, keys) for caption, keys in scripts.items()])


_THREE = "Focused, normal, disabled"

ROWS = [
    Exhibit(
        "Action",
        [
            State(_THREE, _actions),
            State("Busy", _actions, "ok"),
            State("Long labels, before the first one scrolls", _long_labels),
        ],
    ),
    _exhibit("Submenu", _submenus, {_THREE: "", "Opened": "ok"}),
    _exhibit("Toggle", _toggles, {"On, off, disabled": "", "Off, busy": "ok down ok"}),
    _exhibit("Choice", _choices, {_THREE: "", "Editing": "ok", "At the last option": "ok up"}),
    Exhibit(
        "RadioGroup",
        [
            State("By itself", _radio),
            State("Among other rows", lambda: w.Menu("", [w.Toggle("Mute"), _radio()]), "down"),
        ],
    ),
    Exhibit(
        "Number",
        [
            State(_THREE, _numbers),
            State("Editing", _numbers, "ok"),
            State("At its max", _numbers, "ok up"),
            State("Digit by digit", _numbers, "down ok ok"),
            State("Digits in the row, and a format", _supply, "ok ok"),
        ],
    ),
    _exhibit("Slider", _sliders, {_THREE: "", "Editing": "ok", "At its max": "ok up up"}),
    _exhibit("Readout", _readouts, {"Focused, normal, waiting for a value": ""}),
    _exhibit(
        "TextField",
        _network,
        {
            "Text, password, empty": "",
            "Editing": "ok down right",
            "Signs": "ok left left left left ok",
            "Its own characters": "down down ok ok right ok",
        },
    ),
    _exhibit("Password", _network, {"Editing": "down ok", "Revealed": "down ok left left ok"}),
    _exhibit("IPAddress", _addresses, {_THREE: "", "Editing": "ok ok"}),
    _exhibit(
        "Time", _times, {"Focused, normal": "", "Editing": "ok", "With seconds": "down ok ok"}
    ),
    _exhibit(
        "Date", _dates, {"Focused, normal": "", "Editing": "ok ok", "In its last year": "down ok"}
    ),
    _exhibit("Heading", _headed, {"Plain, and with an icon": ""}),
]
