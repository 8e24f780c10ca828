"""Seeded drawings through the public API alone, so that any release can draw them.

`python tests/graphics/scribbles.py COUNT` prints a digest of each, for comparing two releases.
"""

import random
import sys
import zlib

import numpy as np

from monogfx import Bitmap, Canvas, Ink, Pattern

SIZES = [(128, 64), (128, 64), (132, 32), (42, 65), (256, 128), (160, 240), (9, 7), (40, 700)]
PATTERNS = [None] * 5 + [Pattern.GREY, Pattern.LIGHT, Pattern.grey(0.7)]
KINDS = ["pixel", "points", "line", "polyline", "chart", "polygon", "triangle", "rect", "circle"]
KINDS += ["ellipse", "arc", "pie", "blit", "sprite", "clear", "fill", "scroll", "copy"]


class Scribble:
    """One random call on a random view of a patterned canvas."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.root = self.canvas = Canvas(*rng.choice(SIZES))
        self.root.fill(pattern=Pattern.grey(rng.choice([0, 0.3, 0.6])))
        self.far = 0
        for _ in range(rng.choice([0, 0, 1, 1, 2])):
            how = rng.choice(["view", "clipped", "translated"])
            place = (self.number(-20, 20), self.number(-70, 70)) if how[0] == "t" else (self.box(),)
            self.canvas = getattr(self.canvas, how)(*place)
        self.far = rng.choice([0] * 9 + [500, 2**20, 2**29, 10**12, 10**30])
        self.ink = rng.choice(list(Ink))
        self.style = {"ink": self.ink, "pattern": rng.choice(PATTERNS)}
        self.width = rng.choice([1, 1, 1, 1, 0, 2, 2, 3, 4, 5, 8, 21])
        self.closed = {"fill": rng.random() < 0.4, "width": self.width, **self.style}

    def number(self, low, high):
        return self.rng.randint(low, high) + self.rng.choice([0] * 12 + [0.5, 0.25])

    def point(self):
        x, y = (self.number(-side // 6, side + side // 6) for side in self.canvas.size)
        if self.far and self.rng.random() < 0.4:
            return tuple(int(n) + self.rng.randint(-self.far, self.far) for n in (x, y))
        return x, y

    def path(self, count):
        points = [self.point()]
        while len(points) < count:
            x, y = map(int, points[-1])
            near = x + self.rng.randint(-6, 6), y + self.rng.randint(-6, 6)
            # The last choice takes a line from far away through the canvas.
            choices = [self.point(), self.point(), near, (x, near[1]), (40 - x, 40 - y)]
            points.append(self.rng.choice(choices))
        return points

    def box(self):
        rng, (width, height) = self.rng, self.canvas.size
        x, y = (self.number(-side // 4, side * 2 // 3) for side in (width, height))
        wide, high = (self.number(0, rng.choice([6, side, side + 30])) for side in (width, height))
        if self.far:
            # In sight is the curve at (-3/5, -4/5) of the radius, its far side, or the centre.
            r = self.far // 5
            across, down = rng.choice([(2, 1), (8, 9), (5, 5), (0, 5), (10, 5)])
            return int(x) - across * r, int(y) - down * r, 10 * r + int(wide), 10 * r + int(high)
        return x, y, wide, high

    def angles(self):
        rng = self.rng
        start = rng.choice([rng.randrange(-8, 16) * 45, rng.uniform(-400, 400)])
        return start, start + rng.choice([rng.randrange(-2, 10) * 45, rng.uniform(-20, 380), 0.01])

    def bitmap(self, size):
        bits = np.frombuffer(self.rng.randbytes(size[0] * size[1]), np.uint8) & 1
        return Bitmap.from_array(bits.reshape(size[::-1]))

    def draw(self, kind):
        rng, canvas, pen = self.rng, self.canvas, {"width": self.width, **self.style}
        count = rng.choice([1, 2, 3, 4, 5, 7, 8, 9, 30])
        size = rng.randint(0, 40), rng.choice([rng.randint(0, 20), 64, rng.randint(50, 200)])
        x, y = map(int, self.point())
        calls = {
            "pixel": lambda: canvas.pixel(self.point(), ink=self.ink),
            "points": lambda: canvas.points(self.path(count), **self.style),
            "line": lambda: canvas.line(*self.path(2), **pen),
            "polyline": lambda: canvas.polyline(self.path(count), **pen),
            "chart": lambda: canvas.polyline(
                [(x - 20 + n, y + rng.randint(-20, 20)) for n in range(count * 3)], **pen
            ),
            "polygon": lambda: canvas.polygon(self.path(count), **self.closed),
            "triangle": lambda: canvas.triangle(*self.path(3), **self.closed),
            "rect": lambda: canvas.rect(
                self.box(), radius=rng.choice([0, 0, 1, 2, 3, 9, 40, self.far * 2]), **self.closed
            ),
            "circle": lambda: canvas.circle(self.point(), self.number(0, 40), **self.closed),
            "ellipse": lambda: canvas.ellipse(self.box(), **self.closed),
            "arc": lambda: canvas.arc(self.box(), *self.angles(), **pen),
            "pie": lambda: canvas.pie(self.box(), *self.angles(), **self.closed),
            "blit": lambda: canvas.blit((x, y - size[1] // 2), self.bitmap(size), ink=self.ink),
            "sprite": lambda: canvas.blit(
                (x, y), self.bitmap(size), ink=self.ink, mask=self.bitmap(size)
            ),
            "clear": lambda: canvas.clear(rng.choice([None, self.box()])),
            "fill": lambda: canvas.fill(**self.style),
            "scroll": lambda: canvas.scroll(self.number(-9, 9), self.number(-70, 70)),
            "copy": lambda: self.root.blit((1, 3), canvas.to_bitmap(), ink=Ink.XOR),
        }
        calls[kind]()
        return self.root.to_bitmap()


def digest(kind, seeds):
    """A checksum of what these seeds draw with one kind of call."""
    total = 0
    for seed in seeds:
        total = zlib.crc32(Scribble(f"{kind} {seed}").draw(kind).to_array().tobytes(), total)
    return total


if __name__ == "__main__":
    for kind in KINDS:
        for seed in range(int(sys.argv[1])):
            print(kind, seed, digest(kind, [seed]))
