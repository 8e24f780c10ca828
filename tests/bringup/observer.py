"""A stand-in for the person at `monogfx setup`, who has the seller's page and a pair of eyes."""

import itertools
import math
import re

import numpy as np

from monogfx.fonts import load_font
from monogfx.viewers.picture import photograph


class Observer:
    """Answers from the glass alone. The module's wiring and registers are never looked up.

    The glass responds to the RMS voltage on its pixels, and is clear within 3 % of `clear_at`.
    """

    def __init__(self, emulator, *, clear_at=None, glass=None, sold_as=None):
        self._emulator = emulator
        self._glass = glass or emulator.glass
        built = emulator.panel
        self.label = sold_as or built.controller, f"{built.width} x {built.height}"
        self.clear_at = clear_at or built.is_oled or rms(built.voltage(), built.duty, built.bias)
        self.questions, self.told = [], []
        self.highest_voltage = 0
        emulator.observers.append(self._measure)

    def say(self, text):
        self.told.append(text)

    def ask(self, question, default):
        self.questions.append(question)
        assert len(self.questions) < 40, "setup does not come to an end"
        pixels = self._glass().to_array()
        for words, answer in [
            ("Which controller", lambda: self.label[0]),
            ("How many pixels", lambda: self.label[1]),
            ("Which duty", lambda: default),
            ("chequerboard|And now", lambda: self._contrast(pixels)),
            ("light up", lambda: "y" if pixels.any() else "n"),
            ("bright line", lambda: 1 if pixels[:, [0, -1]].all(axis=0).any() else 2),
            ("Which is it", lambda: default),
            ("as tall as", lambda: "y" if _longest(pixels[:, 0]) == _longest(pixels[0]) else "n"),
            ("top edge to the bottom", lambda: "y" if pixels.any(axis=1).all() else "n"),
            ("letters F", lambda: _which_way(pixels)),
            ("Which digit", lambda: _first_whole(pixels, "0123456789", axis=0)),
            ("Which letter", lambda: _first_whole(pixels, "ABCDEFGHJKLMNOPQRSTUVWXYZ", axis=1)),
            ("dashes are at the top", lambda: _dashes(pixels)),
            ("dashes are at the left", lambda: pixels.any(axis=0).sum()),
            ("thin frame", lambda: "y" if _framed(pixels) else "n"),
            ("darker or lighter", self._shade),
        ]:
            if re.search(words, question):
                return str(answer())
        raise AssertionError(f"a question that cannot be answered: {question}")

    def drive(self):
        """The RMS voltage on a driven pixel, as a share of what the glass needs."""
        chip = self._emulator.chips[0]
        duty = getattr(chip, "duty", self._emulator.panel.duty)  # a register, or else strapped
        return rms(chip.voltage, duty, chip.bias) / self.clear_at

    def _measure(self, operations):
        if (chip := self._emulator.chips[0]).regulating:
            self.highest_voltage = max(self.highest_voltage, chip.voltage)

    def _contrast(self, pixels):
        if not pixels.any() or self.drive() < 0.9:
            return 1
        return 2 if self.drive() < 0.97 else 3 if self.drive() < 1.03 else 4

    def _shade(self):
        photo = np.asarray(photograph(self._glass(), self._emulator.panel, scale=1).convert("L"))
        margin, frame = photo[2, 2], photo[4, 4]
        return "darker" if frame < margin else "lighter"


def rms(volts, duty, bias):
    return math.sqrt((volts**2 + (duty - 1) * (volts / bias) ** 2) / duty)


def _places(pixels, shape):
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(pixels, 1), np.add(shape.shape, 2))
    return np.argwhere((windows == np.pad(shape, 1)).all(axis=(2, 3)))


def _which_way(pixels):
    rows = ["#########"] * 2 + ["##......."] * 3 + ["######..."] * 2 + ["##......."] * 5
    if len(pixels) < 32:
        rows = ["#####", "#....", "###..", "#....", "#....", "#...."]
    letter = np.array([[cell == "#" for cell in row] for row in rows])
    ways = [letter, letter[:, ::-1], letter[::-1], letter[::-1, ::-1]]
    (way,) = (n for n, shape in enumerate(ways, 1) if len(_places(pixels, shape)))
    return way


def _first_whole(pixels, alphabet, axis):
    found = []
    for character in alphabet:
        ink = load_font("mono").render(character).bitmap.to_array()
        rows, columns = np.nonzero(ink)
        shape = ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
        found += [(place[axis], character) for place in _places(pixels, shape)]
    return min(found)[1]


def _dashes(pixels):
    """Those of the staircase that starts at the top edge."""
    return np.argmin(pixels.any(axis=1))


def _longest(line):
    """The longest run of pixels that are alike."""
    return max(len(list(run)) for _, run in itertools.groupby(line))


def _framed(pixels):
    edges = [pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]]
    word = load_font("bold").render("Hello").bitmap.to_array()
    return all(edge.all() for edge in edges) and len(_places(pixels, word)) == 1
