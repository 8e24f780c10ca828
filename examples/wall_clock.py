"""A clock as a plain script: no widgets and no async. Run it with `python`."""

import contextlib
import math
import time
from datetime import datetime

from monogfx import Canvas
from monogfx.blocking import open_display


def draw_dial(canvas: Canvas, now: datetime) -> None:
    radius = (min(canvas.size) - 1) // 2
    x, y = middle = canvas.width // 2, canvas.height // 2 - 1 + canvas.height % 2

    def at(turns: float, length: float) -> tuple[float, float]:
        angle = turns * math.tau
        return x + length * radius * math.sin(angle), y - length * radius * math.cos(angle)

    canvas.circle(middle, radius)
    for hour in range(12):
        canvas.line(at(hour / 12, 0.86), at(hour / 12, 0.86 if hour % 3 else 0.74))
    canvas.line(middle, at((now.hour + now.minute / 60) / 12, 0.45), width=3 if radius > 20 else 2)
    canvas.line(middle, at(now.minute / 60, 0.72), width=2 if radius > 20 else 1)
    canvas.circle(at(now.second / 60, 0.86), 1, fill=True)


def draw(canvas: Canvas, now: datetime) -> None:
    """The dial in a square at one end, and the words in the rest."""
    width, height = canvas.size
    side = min(width, height, max(width, height) - 32 if width > height else height - 22)
    if width > height:
        dial, words = (0, 0, side, height), (side, 0, width - side, height)
    else:
        dial, words = (0, 0, width, side), (0, side, width, height - side)
    draw_dial(canvas.view(dial), now)
    text = canvas.view(words)
    x, y = text.width // 2, text.height // 2
    text.text((x, y - 1), f"{now:%H:%M}", font="bold", anchor="baseline-center")
    font = "regular" if text.width >= 40 else "tiny"
    text.text((x, y + 9), f"{now:%a} {now.day}", font=font, anchor="baseline-center")


def main() -> None:
    with open_display() as display:
        while True:
            with display.frame() as canvas:
                draw(canvas, datetime.now())
            time.sleep(1 - time.time() % 1)


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        main()
