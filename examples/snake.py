"""Snake. Steer with the arrows or a knob; ok starts and pauses. The edges lead round.

The key that points backwards turns right, so that up and down alone are enough.
"""

import random

import anyio

from monogfx import App, Canvas, Key, KeyEvent, Size
from monogfx.widgets import Column, KeyHints, Stack, StatusBar, Widget

PITCH = 4
ARROWS = {Key.UP: (0, -1), Key.DOWN: (0, 1), Key.LEFT: (-1, 0), Key.RIGHT: (1, 0)}


class Snake(Widget):
    focusable = True
    flex = 1
    _grid = Size(0, 0)

    def __init__(self) -> None:
        super().__init__()
        self.best = 0
        self.reset()

    def reset(self) -> None:
        self.body, self.food = [(3, 2), (2, 2), (1, 2)], (6, 2)
        self.ways = [(1, 0)]  # the present one, then the turns that wait
        self.playing, self.score = False, 0

    def on_key(self, event: KeyEvent) -> bool:
        x, y = self.ways[-1]
        if event.key in (Key.OK, Key.BACK):
            self.playing = event.key is Key.OK and not self.playing
            hints.visible = not self.playing
        elif self.playing and len(self.ways) < 3:
            way = ARROWS.get(event.key, (-y, x) if event.key is Key.CW else (y, -x))
            if way != (x, y):
                self.ways.append((-y, x) if way == (-x, -y) else way)
        return True

    async def run(self) -> None:
        while True:
            await anyio.sleep(max(0.25 - 0.005 * self.score, 0.12))
            if self.playing and not self.step():
                self.best = max(self.best, self.score)
                await app.alert(f"Score {self.score}\nBest {self.best}", title="Game over")
                self.reset()
            status.text, hints.visible = str(self.score), not self.playing

    def step(self) -> bool:
        """Move by one cell. False ends the game."""
        self.ways = self.ways[1:] or self.ways
        (x, y), (dx, dy), (columns, rows) = self.body[0], self.ways[0], self._grid
        head = (x + dx) % columns, (y + dy) % rows
        if head in self.body[:-1]:
            return False
        self.body = [head, *(self.body if head == self.food else self.body[:-1])]
        if head == self.food:
            self.score += 1
            free = [(x, y) for x in range(columns) for y in range(rows) if (x, y) not in self.body]
            if not free:
                return False
            self.food = random.choice(free)
        return True

    def draw(self, canvas: Canvas) -> None:
        self._grid = Size(canvas.width // PITCH, canvas.height // PITCH)
        field = canvas.translated((canvas.width % PITCH + 1) // 2, (canvas.height % PITCH + 1) // 2)
        for (x, y), (u, v) in zip(self.body, [self.body[0], *self.body], strict=False):
            # Each cell is joined to the one before, unless an edge lies between.
            u, v = (u, v) if abs(u - x) + abs(v - y) == 1 else (x, y)
            size = abs(u - x) * PITCH + 3, abs(v - y) * PITCH + 3
            field.rect((min(x, u) * PITCH, min(y, v) * PITCH, *size), fill=True)
        field.circle((self.food[0] * PITCH + 1, self.food[1] * PITCH + 1), 1, fill=True)


status, snake, hints = StatusBar("Snake", "0"), Snake(), KeyHints(ok="Play")
app = App(Column([status, Stack([snake, Column([hints], justify="end")], flex=1)], gap=1))

if __name__ == "__main__":
    app.run()
