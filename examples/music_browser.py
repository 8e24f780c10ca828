"""Browse and play a library laid out as Artist/Album/Track, in $MUSIC or your music folder.

The sound is mpv's. Where there is no music, a silent sample library stands in.
"""

import os
import shutil
from functools import partial
from pathlib import Path
from subprocess import CalledProcessError

import anyio
import platformdirs

from monogfx import App
from monogfx.widgets import Action, Column, Job, KeyHints, Marquee, Menu, Screen, Submenu

LIBRARY = Path(os.environ.get("MUSIC") or platformdirs.user_music_path()).absolute()
SUFFIXES = {".flac", ".m4a", ".mp3", ".ogg", ".opus", ".wav"}
SAMPLES = {
    "Bach/Cello Suite 1": ["1 Prelude", "2 Allemande", "3 Courante", "4 Sarabande"],
    "Debussy/Suite bergamasque": ["1 Prélude", "2 Menuet", "3 Clair de lune", "4 Passepied"],
    "Holst/The Planets": ["1 Mars, the Bringer of War", "2 Venus, the Bringer of Peace"],
    "Vivaldi/The Four Seasons": ["1 Spring", "2 Summer", "3 Autumn", "4 Winter"],
}


def scan() -> list[Path]:
    """Every track, as a path inside the library."""
    files = [path for path in LIBRARY.rglob("*") if path.suffix.lower() in SUFFIXES]
    samples = [Path(album, f"{name}.ogg") for album, names in SAMPLES.items() for name in names]
    return sorted(path.relative_to(LIBRARY) for path in files) or samples


async def sound(path: Path) -> None:
    """Play a file to its end. Cancelling this stops it."""
    if not path.exists():
        await anyio.sleep(30)
    elif shutil.which("mpv"):
        await anyio.run_process(["mpv", "--no-video", "--no-terminal", "--", path])
    else:
        raise FileNotFoundError("Install mpv for sound")


class Player:
    """Plays an album. The task is the app's, so it goes on while you browse."""

    def __init__(self) -> None:
        self.album: list[Path] = []
        self.place = 0
        self.job: Job | None = None
        self.title, self.by = (
            Marquee(font="title", align="center"),
            Marquee(align="center"),
        )
        self.hints = KeyHints(up="Prev", ok="Stop", down="Next")
        keys = {key: partial(self.skip, -1) for key in ("up", "left", "ccw")}
        keys |= {key: partial(self.skip, 1) for key in ("down", "right", "cw")}
        body = Column([Column([self.title, self.by], justify="center", flex=1), self.hints])
        self.screen: Screen[None] = Screen(body, keys={**keys, "ok": self.toggle})
        self.row = Submenu("Playing", self.screen, icon="play", visible=False)

    def open(self, album: list[Path], track: Path) -> None:
        self.album, self.place, self.row.visible = album, album.index(track), True
        self.skip(0)
        app.push(self.screen)

    def skip(self, step: int) -> None:
        self.stop()
        self.place = (self.place + step) % len(self.album)
        self.job, self.hints.ok = app.start(self.play), "Stop"

    def stop(self) -> None:
        if self.job is not None:
            self.job.cancel()
        self.job, self.hints.ok = None, "Play"

    def toggle(self) -> None:
        if self.job is None:
            self.skip(0)
        else:
            self.stop()

    async def play(self) -> None:
        try:
            for place, track in enumerate(self.album[self.place :], self.place):
                self.place, self.title.text, self.by.text = place, track.stem, track.parent.name
                await sound(LIBRARY / track)
        except (OSError, CalledProcessError) as error:
            app.toast(str(error), seconds=4)
        self.stop()


def rows(tracks: list[Path], depth: int = 0) -> list[Menu | Action]:
    """The folders and tracks at one level. A folder's own rows are made when it opens."""
    folders: dict[str, list[Path]] = {}
    album: list[Path] = []
    for track in tracks:
        inside = len(track.parts) > depth + 1
        (folders.setdefault(track.parts[depth], []) if inside else album).append(track)
    icon = "folder" if depth else "user"
    return [
        *(Menu(name, partial(rows, them, depth + 1), icon=icon) for name, them in folders.items()),
        *(Action(track.stem, partial(player.open, album, track), icon="music") for track in album),
    ]


async def artists() -> list[Menu | Action | Submenu]:
    return [player.row, *rows(await anyio.to_thread.run_sync(scan, abandon_on_cancel=True))]


player = Player()
app = App(Menu("Music", artists))

if __name__ == "__main__":
    app.run()
