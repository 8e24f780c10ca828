"""A widget in its states, and what the glass shows of each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from monogfx import App, Bitmap
from monogfx.testing import drive
from monogfx.widgets import Widget

PANELS = ("st7567-128x64", "ea-dogm132", "cfao4265a-tfk")


@dataclass(frozen=True)
class State:
    """What `make` gives, after a script of keys.

    With `fails`, a callback is meant to raise. `lit` adds a backlight, whose thread lets real time
    pass, so it does not go with anything that moves.
    """

    caption: str
    make: Callable[[], Widget | App]
    keys: str = ""
    fails: bool = False
    lit: bool = False


@dataclass(frozen=True)
class Exhibit:
    """One picture of the gallery. `name` is that of a widget, or of a method of `App`."""

    name: str
    states: Sequence[State]


class _Lamp:
    """A backlight, so that the display menu has all its rows."""

    def open(self) -> None:
        pass

    def close(self, *, hold: bool) -> None:
        pass

    def set_level(self, level: float, /) -> None:
        pass


async def shoot(state: State, panel: str, rotation: int = 0) -> Bitmap:
    """The glass of a panel in this state."""
    made = state.make()
    app = made if isinstance(made, App) else App(made)
    lamp = _Lamp() if state.lit else None
    async with drive(app, panel=panel, rotation=rotation, backlight=lamp, reinit_every=0) as ui:
        await ui.press(state.keys)
        glass = ui.bitmap()
    if bool(ui.errors) != state.fails:
        raise AssertionError(f"{state.caption!r} on {panel} raised {ui.errors or 'nothing'}")
    return glass
