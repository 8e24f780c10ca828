"""Random keys for any app, with the checks that hold on every screen."""

import random

from monogfx import Key, KeyEvent, Stroke
from tests.app.probes import stage_of

# 128 x 64, 132 x 32 and 42 x 65.
PANELS = ("st7567-128x64", "ea-dogm132", "cfao4265a-ttl")

# Forward keys outweigh the rest, or a walk would hardly leave the home screen.
_WEIGHTS = {
    "down": 16,
    "ok": 16,
    "cw": 8,
    "up": 5,
    "ccw": 3,
    "right": 7,
    "left": 3,
    "back": 5,
    "hold:down": 2,
    "hold:up": 1,
    "hold:ok": 1,
    "hold:back": 0.5,
    "spin": 1,
    **dict.fromkeys(["f1", "f2", "f3", "cw2", "ccw2", "1", "7"], 0.7),
    "wait:0.3": 4,
    "wait:2.1": 1,
}
_SPIN = KeyEvent(Key.CW, Stroke.PRESS, speed=10)
_MOST_BACKS = 20


def open_screens(ui):
    """The screens that are open, home first."""
    return [screen.widget for screen in stage_of(ui._app).screens]


async def walk(ui, seed, steps=100, *, rounds=2, unlock="back"):
    """Press `steps` random keys in `rounds` outings, each of which ends with Back until home.

    On that way, a modal screen gets the script `unlock` in place of Back.

    After each key nothing has raised, and the glass equals a redraw from scratch. A failure gives
    the keys so far, as a script for `--keys`.
    """
    chance, played = random.Random(seed), []

    async def press(key):
        played.append("cw" if key == "spin" else key)
        await ui.press(_SPIN if key == "spin" else key)
        where = f"seed {seed}, after {' '.join(played)!r}"
        if ui.errors:
            raise AssertionError(f"{ui.errors[0]!r} with {where}") from ui.errors[0]
        if not ui._app.display.asleep:
            glass, fresh = ui.glass(), ui.redrawn().to_text()
            assert glass == fresh, f"a missed repaint with {where}:\n{glass}\n\nis not\n\n{fresh}"
        return where

    for _ in range(rounds):
        # Start somewhere down the home screen, so that its last rows get their turn too.
        start = ["up"] * chance.randrange(8) + ["down"] * chance.randrange(8)
        for key in start + chance.choices([*_WEIGHTS], [*_WEIGHTS.values()], k=steps // rounds):
            await press(key)
        for _ in range(_MOST_BACKS):
            where = await press(unlock if open_screens(ui)[-1].modal else "back")
            if len(open_screens(ui)) == 1:
                break
        else:
            raise AssertionError(f"Back does not lead home with {where}:\n{ui.text()}")
