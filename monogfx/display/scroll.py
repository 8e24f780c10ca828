"""Notices that a new picture is the one in RAM, moved along the axis that the chip can scroll.

It runs on every large change, so it looks at only eight pixels of each line. They make one byte
a line, and finding a move then means finding a short string in another.
"""

from monogfx.display.rings import Ring

_NEEDLES = 5
# Blank space, rules and the strokes of a chart have fewer kinds of line, and match anywhere.
_VARIETY = 4
# Fewer lines than this gained are chance, or not worth a second plan.
_MIN_GAIN = 5


class ScrollFinder:
    """Guesses a better position in the ring. The chip moves in steps of `step` lines."""

    def __init__(self, ring: Ring, step: int) -> None:
        self._ring, self._step, self._extent = ring, step, ring.extent
        # Larger glass has larger type, and more space between its rows.
        self._needle = needle = max(ring.extent // 8, 8)
        apart = max((ring.extent - needle - 2) // (_NEEDLES - 1), 1)
        self._tops = range(1, ring.extent - needle + 1, apart)
        # This frame's new RAM is usually the next frame's old RAM.
        self._last: tuple[bytes | None, bytes] = None, b""

    def guess(self, old: bytes, new: bytes, position: int) -> int:
        """`old` and `new` are RAM with their pictures at `position`, the default answer."""
        ring = self._ring
        # Each is there twice, since the ring wraps.
        held = self._last[1] if self._last[0] is old else ring.sample(old) * 2
        lines = ring.sample(new) * 2
        self._last = new, lines
        guesses = []
        for y in self._tops:
            needle = lines[position + y : position + y + self._needle]
            if (found := held.find(needle)) >= 0:
                guess = (found - y) % ring.size
                if guess != position and guess not in guesses and len(set(needle)) >= _VARIETY:
                    guesses.append(guess)
        if guesses:
            wanted = int.from_bytes(lines[position : position + self._extent])
            best = self._equal_lines(wanted, held, position) + _MIN_GAIN - 1
            for guess in guesses:
                equal = self._equal_lines(wanted, held, guess)
                if equal > best and (guess - ring.home) % self._step == 0:
                    position, best = guess, equal
        return position

    def _equal_lines(self, wanted: int, held: bytes, top: int) -> int:
        there = int.from_bytes(held[top : top + self._extent])
        return (wanted ^ there).to_bytes(self._extent).count(0)
