"""The dialogs of `App`, each over a menu."""

from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

import anyio

from monogfx import App
from monogfx.widgets import Slider
from tools.pictures.exhibits import Exhibit, State
from tools.pictures.menus import first_example

_LONG = (
    "The filter has run for 2000 hours. Switch the unit off, take out the old filter, "
    "put in a new one and reset the counter."
)


def _asked(
    caption: str, ask: Callable[[App], object], keys: str = "", *, fails: bool = False
) -> State:
    def make() -> App:
        app: App = App(first_example(), on_start=lambda: ask(app))
        return app

    return State(caption, make, keys, fails)


def _fail(app: App) -> NoReturn:
    raise OSError("No reply from the pump")


async def _work(app: App, total: int | None, *, cancellable: bool = True) -> None:
    async with app.progress("Copying", total=total, cancellable=cancellable) as progress:
        progress.value = 6
        await anyio.sleep_forever()


async def _erase(app: App) -> None:
    await app.confirm("All data will be lost.", title="Reset", yes="Erase", no="Keep")


def dialogs(root: Path) -> list[Exhibit]:
    """The exhibits, with files from `root`."""
    states = {
        "alert": [
            _asked("With a title", lambda app: app.alert("Up to date", title="Update")),
            _asked("With a picture", lambda app: app.alert("Paper jam", picture="warning")),
            _asked("For some seconds", lambda app: app.alert("Saved", picture="check", seconds=3)),
            _asked("Long text scrolls", lambda app: app.alert(_LONG)),
            _asked("A callback has raised", _fail, fails=True),
        ],
        "confirm": [
            _asked("Opened", lambda app: app.confirm("Reboot now?")),
            _asked("Its own title and buttons", _erase, "right"),
        ],
        "choose": [
            _asked("Opened", lambda app: app.choose("Baud", [9600, 19200, 115200], value=19200))
        ],
        "choose_file": [_asked("Opened", lambda app: app.choose_file(root))],
        "ask_number": [
            _asked("Opened", lambda app: app.ask_number("Target", 21.5, step=0.5, unit="°C")),
            _asked("At its min", lambda app: app.ask_number("Copies", 1, min=1, max=99)),
            _asked(
                "Digit by digit",
                lambda app: app.ask_number("Port", 8080, min=0, max=65535, digits=True),
                "ok",
            ),
        ],
        "ask_text": [
            _asked("Empty", lambda app: app.ask_text("Name")),
            _asked(
                "Capitals, long text",
                lambda app: app.ask_text("Note", _LONG[:33]),
                "cw " * 27 + "ok",
            ),
        ],
        "ask_pin": [
            _asked("Opened", lambda app: app.ask_pin("Service PIN")),
            _asked("At the third digit", lambda app: app.ask_pin("Service PIN"), "1 2 up"),
        ],
        "progress": [
            _asked("With a total", lambda app: _work(app, 10)),
            _asked("Without one", lambda app: _work(app, None)),
            _asked("Not cancellable", lambda app: _work(app, 10, cancellable=False)),
        ],
        "toast": [
            _asked("Short", lambda app: app.toast("Saved")),
            _asked("Long", lambda app: app.toast("The battery is low. Plug in the charger.")),
            _asked("A widget", lambda app: app.toast(Slider("Volume", 40, unit="%"))),
        ],
    }
    return [Exhibit(f"App.{name}", shown) for name, shown in states.items()]
