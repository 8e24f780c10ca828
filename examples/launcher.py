"""The launcher of a pocket tool: a carousel of apps, a grid of tools, and a lock. PIN: 1234.

After a minute without a key it shows a clock, and is locked. The radio and battery are simulated.
"""

import random
import time
from types import SimpleNamespace

import anyio

from monogfx import App
from monogfx import widgets as w

PIN = "1234"
device = SimpleNamespace(locked=False, torch=False, battery=0.82)


def lock() -> None:
    if not device.locked:
        device.locked = True
        app.push(lock_screen)


async def unlock() -> None:
    if (pin := await app.ask_pin("PIN")) == PIN:
        device.locked = False
        lock_screen.dismiss()
    elif pin is not None:
        app.toast("Wrong PIN")


def clock() -> w.BigNumber:
    return w.BigNumber(lambda: time.strftime("%H:%M"))


async def scan() -> list[w.Item]:
    await anyio.sleep(1)
    names = ["Attic", "Garden", "Shed"]
    return [w.Readout(name, random.randint(-85, -40), unit="dBm") for name in names]


def stopwatch() -> None:
    start = anyio.current_time()
    seconds = w.BigNumber(lambda: int(anyio.current_time() - start), "s")
    app.push(w.Screen(seconds, keep_awake=True))


def torch() -> None:
    device.torch = not device.torch
    app.toast("Torch on" if device.torch else "Torch off")


battery = w.Gauge(lambda: 100 * device.battery, unit="%", decimals=0, label="Battery")
notes = [w.TextField(f"{number}.") for number in (1, 2, 3)]
tools = [
    w.Button("Timer", stopwatch, icon="hourglass"),
    w.Button("Torch", torch, icon="bulb"),
    w.Button("Dice", lambda: app.toast(f"You threw {random.randint(1, 6)}"), icon="shuffle"),
    w.Button("Clock", lambda: app.push(clock()), icon="clock"),
    w.Button("Power", lambda: app.push(battery), icon="bolt"),
    w.Button("Card", lambda: app.push(w.QRCode("MECARD:N:Pocket tool;;")), icon="user"),
    w.Button("Notes", lambda: app.push(w.Menu("Notes", notes)), icon="edit"),
    w.Button("Info", lambda: app.alert("Pocket tool 1.0", picture="info"), icon="info"),
]
apps = [
    w.Submenu("Tools", w.Grid(tools), icon="sliders"),
    w.Menu("Radio", scan, icon="wifi-3"),
    w.Menu("Setup", [w.DisplayMenu(save_as=None)], icon="settings"),
    w.Action("Lock", lock, icon="lock"),
]
locked = w.Column([w.StatusBar("Locked", icons=["lock"]), clock(), w.KeyHints(ok="Unlock")])
lock_screen = w.Screen(locked, keys={"ok": unlock}, modal=True)
app: App = App(
    w.Menu("", apps, style="carousel", wrap=True),
    screensaver=w.Screen(clock(), on_hide=lock),
    screensaver_after=60,
)

if __name__ == "__main__":
    app.run()
