"""Whole menus."""

from pathlib import Path
from typing import NoReturn

import anyio

from monogfx import App
from monogfx import widgets as w
from tools.pictures.exhibits import Exhibit, State

_FILES = "Jazz/Intro.mp3", "Jazz/Solo.mp3", "Rain.mp3", "Waves.mp3"


def first_example() -> w.Menu:
    """The menu that the tutorial begins with."""
    return w.Menu(
        "Settings",
        [
            w.Toggle("Wi-Fi", True),
            w.Number("Volume", 5, min=0, max=10, step=1),
            w.Choice("Mode", ["Auto", "Eco", "Boost"]),
            w.Menu("System", [w.Action("Reboot")]),
        ],
    )


def make_files(root: Path) -> None:
    """Give the file pickers something to show."""
    (root / "New").mkdir(parents=True)
    (root / "Jazz").mkdir()
    for name in _FILES:
        (root / name).touch()


def _long() -> w.Menu:
    menu = w.Menu("Tracks", [w.Action(f"No. {number}") for number in range(1, 61)])
    menu.index = 29
    return menu


def _with_back_row() -> w.Menu:
    motion = w.Menu("Motion", [w.Action("Home all"), w.Action("Park")])
    return w.Menu("Printer", [motion], back_row=True)


def _carousel() -> w.Menu:
    rows = [w.Action(name.title(), icon=name) for name in ("clock", "music", "mail", "settings")]
    return w.Menu("Apps", rows, style="carousel")


async def _scan() -> list[w.Action]:
    await anyio.sleep(5)
    return []


def _fail() -> NoReturn:
    raise OSError("No radio")


def menus(root: Path) -> list[Exhibit]:
    """The exhibits, with files from `root`."""

    def picker() -> w.Widget:
        return w.FilePicker("Music", root, print)

    return [
        Exhibit(
            "Menu",
            [
                State("At the top", first_example),
                State("In the middle of 60 rows", _long),
                State("Busy", lambda: w.Menu("Wi-Fi", _scan)),
                State("Failed to fill", lambda: w.Menu("Wi-Fi", _fail), fails=True),
                State("Empty", lambda: w.Menu("Alarms", empty="None set")),
                State("With a back row", _with_back_row, "ok"),
                State("As a carousel", _carousel, "right"),
            ],
        ),
        Exhibit(
            "FilePicker",
            [
                State("At its root", picker),
                State("In a folder", picker, "ok"),
                State("Empty", picker, "down ok"),
            ],
        ),
        Exhibit(
            "DisplayMenu",
            [
                State("Opened", w.DisplayMenu, lit=True),
                State("Editing", w.DisplayMenu, "ok", lit=True),
                State("Inverted", w.DisplayMenu, "down down ok", lit=True),
            ],
        ),
        Exhibit(
            "Theme",
            [
                State("Roomy", lambda: App(first_example(), theme="roomy")),
                State("Compact", lambda: App(first_example(), theme="compact")),
            ],
        ),
    ]
