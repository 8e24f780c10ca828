"""A music player. Ok pauses, left and right skip, and back (or holding ok) opens the playlist.

F1 and F2 set the volume on every screen. So do up, down and a knob, where no list takes them.
The sound is simulated; for a real player, replace `Player`.
"""

import os
import random
from functools import partial

from monogfx import App
from monogfx import widgets as w

UNIFONT = "/usr/share/unifont/unifont.hex"  # for the titles; on Debian, apt install unifont
TRACKS = [  # title, artist, seconds
    ("さくらさくら", "Koto solo", 154),
    ("茉莉花 Jasmine Flower", "Folk song", 187),
    ("Für Elise", "Beethoven", 175),
    ("아리랑 Arirang", "Folk song", 201),
]
TICK = 0.2  # seconds; the glass cannot follow a faster spectrum


class Player:
    track, seconds, volume, playing = 0, 0.0, 60, True

    def play(self, track: int) -> None:
        self.track, self.seconds, self.playing = track % len(TRACKS), 0, True

    def skip(self, step: int) -> None:
        self.play(self.track + step)

    def toggle(self) -> None:
        self.playing = not self.playing

    def simulate(self) -> None:
        self.seconds += TICK * self.playing
        if self.seconds >= TRACKS[self.track][2]:
            self.skip(1)
        bands = 16 if app.display.height >= 40 and app.display.width >= 64 else 8
        levels = (random.uniform(0.3, 1) * (1 - 0.6 * band / bands) for band in range(bands))
        spectrum.values = [level * self.playing for level in levels]


def change_volume(step: int) -> None:
    player.volume = min(max(player.volume + step, 0), 100)
    app.toast(overlay)


def pick(track: int) -> None:
    player.play(track)
    app.home()


def lay_out() -> None:
    if app.display.height < 40:
        screen.body = w.Row([spectrum, w.Column([title, progress], gap=3, flex=3, justify="end")])
    else:
        screen.body = w.Column([title, artist, spectrum, progress], gap=1)


player = Player()
title = w.Marquee(lambda: TRACKS[player.track][0], font="title", align="center")
artist = w.Label(lambda: TRACKS[player.track][1], font="small", align="center")
spectrum = w.BarChart(min=0, max=1, axes=False)
bar = w.ProgressBar(lambda: player.seconds / TRACKS[player.track][2], flex=1)
clock = w.Label(lambda: "{}:{:02}".format(*divmod(int(player.seconds), 60)))
progress = w.Row([bar, w.Blink(clock, active=lambda: not player.playing)])
overlay = w.ProgressBar(lambda: player.volume, max=100, label=lambda: f"Volume {player.volume}")
playlist = w.Menu("Playlist", [w.Action(t[0], partial(pick, n)) for n, t in enumerate(TRACKS)])
screen = w.Screen(
    keys={
        "ok": player.toggle,
        "left": partial(player.skip, -1),
        "right": partial(player.skip, 1),
        "back": lambda: app.push(playlist),
    }
)
louder, softer = partial(change_volume, 5), partial(change_volume, -5)
app: App = App(
    screen,
    keys={"f2": louder, "up": louder, "cw": louder, "f1": softer, "down": softer, "ccw": softer},
    theme=w.Theme("auto", fallback=UNIFONT if os.path.exists(UNIFONT) else None),
    on_start=lay_out,
    home_after=30,
)
app.every(TICK, player.simulate)

if __name__ == "__main__":
    app.run()
