"""A room thermostat that remembers its settings, in the user's config folder.

The room is simulated. For a real one, give `Room` a sensor and a relay.
"""

import platformdirs

from monogfx import App
from monogfx.widgets import (
    BigNumber,
    Choice,
    Column,
    DisplayMenu,
    Menu,
    Number,
    Row,
    Screen,
    StatusBar,
)

FROST_GUARD = 5.0


class Room:
    heating = False
    _celsius = 19.4

    def temperature(self) -> float:
        self._celsius += 0.04 * self.heating - (self._celsius - 4) / 1000
        return self._celsius


def regulate() -> None:
    reading.value = now = room.temperature() + offset.value
    wanted = {"Heat": target.value, "Eco": target.value - drop.value, "Off": FROST_GUARD}
    # Inside the band the heater stays as it is, so that its relay does not chatter.
    if abs(error := now - wanted[mode.value]) > band.value / 2:
        room.heating = error < 0
    status.icons = ["flame" if room.heating else None]


def start() -> None:
    if app.display.height < 40:
        reading.flex = 1
        screen.body = Row([reading, Column([status, controls], gap=0, flex=1)])
    app.every(1, regulate)


room = Room()
status, reading = StatusBar("Room"), BigNumber(unit="°C", decimals=1, flex=2)
target = Number("Set", 21.0, min=FROST_GUARD, max=30, step=0.5, unit="°", save_as="target")
mode = Choice("Mode", ["Heat", "Eco", "Off"], save_as="mode")
drop = Number("Eco by", 3.0, min=1, max=8, step=0.5, unit="°", save_as="eco_drop")
band = Number("Band", 0.4, min=0.2, max=2, step=0.2, unit="°", save_as="band")
offset = Number("Offset", 0.0, min=-3, max=3, step=0.1, unit="°", save_as="offset")
controls = Menu("", [target, mode, Menu("Setup", [drop, band, offset, DisplayMenu()])])
screen: Screen[None] = Screen(Column([status, reading, controls]))

app = App(
    screen,
    settings=platformdirs.user_config_path("monogfx") / "thermostat.toml",
    on_start=start,
    home_after=30,
    dim_after=60,
)

if __name__ == "__main__":
    app.run()
