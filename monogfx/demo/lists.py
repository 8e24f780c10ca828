"""Menus that are huge, slow to fill, or changing while they are open."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import anyio

from monogfx.app import App
from monogfx.widgets import Action, FilePicker, Menu, Screen, Submenu, TextView, Widget

# Files that come with the demo, so that it shows nothing of the machine.
CARD = Path(__file__).with_name("static")

_NETWORKS = (("Attic", 3), ("Garden", 3), ("Shed", 2), ("Garage", 1), ("Guest", 1))
_MOST_JOBS = 6


class Numbered(Sequence[Action]):
    """A row is made only when it comes into sight."""

    def __init__(self, app: App) -> None:
        self._app = app

    def __len__(self) -> int:
        return 100_000

    def __getitem__(self, index: Any) -> Any:
        label = f"{range(1, len(self) + 1)[index]:,}"
        return Action(label, lambda: self._app.toast(f"Row {label}"))


def build(app: App) -> Widget:
    def network(name: str, bars: int) -> Action:
        return Action(name, lambda: app.toast(f"Joined {name}"), icon=f"wifi-{bars}")

    async def scan() -> list[Action]:
        await anyio.sleep(1.2)
        return list(itertools.starmap(network, _NETWORKS))

    async def read(path: Path) -> None:
        text = await anyio.Path(path).read_text(encoding="utf-8")
        await app.show(Screen(TextView(text.strip()), title=path.stem))

    return Menu(
        "Lists",
        [
            Menu("Long", Numbered(app), icon="list", wrap=True),
            Menu("Scan", scan, icon="search"),
            Submenu("Queue", _queue, icon="repeat"),
            FilePicker("Files", CARD, read, icon="sd-card"),
        ],
    )


def _queue() -> Widget:
    """Jobs come and go, and the focus stays with its own. `ok` removes one."""
    menu, numbers = Menu("Queue"), itertools.count(1)

    def arrive() -> None:
        job = Action(f"Job {next(numbers)}", lambda: menu.items.remove(job), icon="file")
        menu.items = [job, *menu.items[: _MOST_JOBS - 1]]

    screen: Screen[None] = Screen(menu)
    screen.every(1.5, arrive)
    return screen
