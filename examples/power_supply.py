"""A bench power supply. Its settings stand beside its readings, and are edited digit by digit.

F1 to F3 are soft keys, and a second knob trims the current limit. Without them, the focus reaches
everything. The output and its load are simulated; for a real one, replace `Supply`.
"""

import platformdirs

from monogfx import App
from monogfx import widgets as w

PRESETS = [(3.3, 0.5), (5.0, 1.0), (9.0, 1.0), (12.0, 2.0), (24.0, 1.5)]  # volts and amps


class Supply:
    set_volts, set_amps, ohms, on = 5.0, 1.0, 8.2, False

    def volts(self) -> float:
        return min(self.set_volts, self.set_amps * self.ohms) if self.on else 0

    def amps(self) -> float:
        return self.volts() / self.ohms

    def mode(self) -> str:
        """CC while the current limit holds the voltage down, and CV otherwise."""
        return ("CC" if self.volts() < self.set_volts else "CV") if self.on else "OFF"

    def switch(self, on: bool) -> None:
        self.on = on


def trim(step: float) -> None:
    set_amps.value = round(min(max(supply.set_amps + step, 0), 5), 3)


async def recall() -> None:
    if preset := await app.choose("Presets", PRESETS, format=lambda p: f"{p[0]:g} V, {p[1]:g} A"):
        supply.switch(False)  # a new voltage must not surprise the load
        set_volts.value, set_amps.value = preset


def setting(name: str, most: int, step: float, unit: str) -> w.Number[float]:
    return w.Number(
        "",
        bind=(supply, name),
        save_as=name,
        min=0,
        max=most,
        step=step,
        unit=unit,
        digits="inline",
    )


def lay_out() -> None:
    heading = w.StatusBar(supply.mode, watts)
    if app.display.width < app.display.height:
        screen.body = w.Column([heading, volts, set_volts, amps, set_amps, soft_keys])
        return
    set_volts.size = set_amps.size = 54
    pairs = [volts, set_volts], [amps, set_amps]
    lines = [w.Row(pair, align="center", padding=0, gap=2, flex=1) for pair in pairs]
    if app.display.height < 40:
        state = w.Column(
            [w.Label(supply.mode, font="title"), w.Label(watts, font="small")], size=30
        )
        screen.body = w.Column([w.Row([state, w.Column(lines)], padding=0, flex=1), soft_keys])
    else:
        screen.body = w.Column([heading, *lines, soft_keys])


def watts() -> str:
    return f"{supply.volts() * supply.amps():.1f} W"


supply = Supply()
volts = w.BigNumber(supply.volts, "V", decimals=2, align="right")
amps = w.BigNumber(supply.amps, "A", decimals=3, align="right")
set_volts, set_amps = setting("set_volts", 30, 0.01, "V"), setting("set_amps", 5, 0.001, "A")
load = w.Number("Load", bind=(supply, "ohms"), min=0.1, max=99, step=0.1, unit="Ω", live=True)
soft_keys = w.SoftKeys(
    {
        "f1": (lambda: "Off" if supply.on else "On", lambda: supply.switch(not supply.on)),
        "f2": ("Mem", recall),
        "f3": ("Load", lambda: app.push(w.Menu("Simulation", [load]))),
    }
)
screen = w.Screen()
app: App = App(
    screen,
    keys={"cw2": lambda: trim(0.01), "ccw2": lambda: trim(-0.01)},
    settings=platformdirs.user_config_path("monogfx") / "power_supply.toml",
    on_start=lay_out,
    on_stop=lambda: supply.switch(False),
)

if __name__ == "__main__":
    app.run()
