"""Every kind of menu row, as the settings of a small appliance."""

from decimal import Decimal

import anyio

from monogfx.app import App
from monogfx.widgets import (
    Action,
    Choice,
    Date,
    Heading,
    IPAddress,
    Item,
    Menu,
    Number,
    Password,
    RadioGroup,
    Readout,
    Slider,
    TextField,
    Time,
    Toggle,
    Widget,
)


def build(app: App) -> Widget:
    async def reset() -> None:
        if await app.confirm("Reset these settings?"):
            menu.items = rows()
            app.toast("Reset")

    def rows() -> list[Item]:
        network = _network(app)
        return [
            Toggle("Wi-Fi", True, on_change=lambda on: setattr(network, "enabled", on)),
            Slider("Volume", 6, max=10),
            Choice("Mode", ["Auto", "Eco", "Boost"]),
            Number("Heat", Decimal("21.5"), min=5, max=30, step=Decimal("0.5"), unit="°C"),
            network,
            _clock(),
            Menu("Units", [RadioGroup("Pressure", ["bar", "kPa", "psi"])], icon="thermometer"),
            Action("Reset", reset, icon="refresh"),
        ]

    menu = Menu("Setup", rows())
    return menu


def _network(app: App) -> Menu:
    def follow(automatic: bool) -> None:
        address.enabled = not automatic

    async def test() -> None:
        await anyio.sleep(1.5)
        signal.value = -48
        app.toast("Link is up")

    address = IPAddress("IP", "192.0.2.10")
    signal = Readout("Signal", -61, unit="dBm")
    return Menu(
        "Network",
        [
            TextField("Name", "Attic"),
            Password("Key", "sesame"),
            signal,
            Heading("Address"),
            Toggle("DHCP", False, on_change=follow),
            address,
            Number("Port", 8080, min=1, max=65535, digits=True),
            Action("Test", test, icon="bolt"),
        ],
        icon="wifi-3",
        back_row=True,
    )


def _clock() -> Menu:
    wake = Time("Wake", "06:45", visible=False)
    return Menu(
        "Clock",
        [
            Time("Time", "12:30"),
            Date("Date", "2030-06-21"),
            Toggle("Alarm", on_change=lambda on: setattr(wake, "visible", on)),
            wake,
            Number("Nap", 10, min=0, max=30, step=5, format=lambda n: f"{n} min" if n else "Off"),
            Number("Radio", 101.3, min=87.5, max=108, step=0.1, unit="MHz", digits="inline"),
        ],
        icon="clock",
    )
