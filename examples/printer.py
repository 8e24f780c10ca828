"""A 3D printer: a status screen, a menu whose rows follow the job, and a jog. Ok opens the menu.

The machine is simulated. For a real one, replace `Printer`, and make its axes properties.
"""

from functools import partial

from monogfx import App
from monogfx import widgets as w

FILES = {"Bracket": 240, "Gear 32T": 1800, "Vase": 5400}  # and the seconds that each takes


class Printer:
    nozzle = bed = 22.0
    nozzle_target = bed_target = fan = 0
    x, y, z = 0, 0, 0.0
    state, file, seconds = "Ready", "", 0  # or "Printing", "Paused" or "Done"

    def start(self, file: str) -> None:
        self.state, self.file, self.seconds = "Printing", file, 0
        self.nozzle_target, self.bed_target, self.fan = 215, 60, 100

    def pause(self) -> None:
        self.state = "Paused"

    def resume(self) -> None:
        self.state = "Printing"

    def stop(self, state: str = "Ready") -> None:
        self.state, self.file = state, ""
        self.nozzle_target = self.bed_target = self.fan = 0

    def simulate(self) -> None:
        self.nozzle += (max(self.nozzle_target, 22) - self.nozzle) / 3
        self.bed += (max(self.bed_target, 22) - self.bed) / 4
        if self.state == "Printing" and self.nozzle > self.nozzle_target - 2:
            self.seconds += 1
            if self.seconds == FILES[self.file]:
                self.stop("Done")


def start(file: str) -> None:
    printer.start(file)
    app.home()


async def stop() -> None:
    if await app.confirm(f"Stop {printer.file}?"):
        printer.stop()


def time_left() -> str:
    minutes = (FILES.get(printer.file, 0) - printer.seconds + 59) // 60
    return f"{minutes // 60}:{minutes % 60:02}" if printer.file else ""


printer = Printer()
files = [w.Action(file, partial(start, file), icon="file") for file in FILES]
axes = [  # With `live`, each step reaches the machine at once, and back does not undo it.
    w.Number("X", bind=(printer, "x"), min=0, max=250, unit="mm", live=True),
    w.Number("Y", bind=(printer, "y"), min=0, max=210, unit="mm", live=True),
    w.Number("Z", bind=(printer, "z"), min=0, max=200, step=0.1, unit="mm", live=True),
]
heat = [
    w.Number("Nozzle", bind=(printer, "nozzle_target"), min=0, max=280, step=5, unit="°C"),
    w.Number("Bed", bind=(printer, "bed_target"), min=0, max=110, step=5, unit="°C"),
    w.Slider("Fan", bind=(printer, "fan"), step=10, format=lambda n: f"{n}%" if n else "Off"),
]
rows = [
    w.Menu("Print", files, icon="sd-card", visible=lambda: not printer.file),
    w.Action("Pause", printer.pause, icon="pause", visible=lambda: printer.state == "Printing"),
    w.Action("Resume", printer.resume, icon="play", visible=lambda: printer.state == "Paused"),
    w.Action("Stop", stop, icon="stop", visible=lambda: printer.file),
    w.Menu("Move", axes, icon="location", visible=lambda: printer.state != "Printing"),
    w.Menu("Heat", heat, icon="thermometer"),
]
menu = w.Menu("Printer", rows)
nozzle = w.BigNumber(lambda: round(printer.nozzle), "°C", label="Nozzle")
bed = w.BigNumber(lambda: round(printer.bed), "°C", label="Bed")
done = w.ProgressBar(lambda: printer.seconds / FILES.get(printer.file, 1), percent=True)
place = w.Label(lambda: f"X{printer.x}  Y{printer.y}  Z{printer.z:.1f}", align="center", wrap=True)
done.visible, place.visible = lambda: printer.file, lambda: not printer.file
bar = w.StatusBar(lambda: printer.file if printer.state == "Printing" else printer.state, time_left)
status = w.Column([bar, w.Grid([nozzle, bed]), done, place])
app: App = App(w.Screen(status, keys={"ok": lambda: app.push(menu)}), home_after=30)
app.every(1, printer.simulate)

if __name__ == "__main__":
    app.run()
