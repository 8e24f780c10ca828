"""Lines of text that are as high as their own glyphs need, whatever fallbacks the font has."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.graphics import Canvas


def line_reach(font: Font, text: str) -> tuple[int, int]:
    """The pixels that a line of `text` takes above and below its baseline."""
    above, below = font.reach(text)
    return max(above, font.cap_height + 1), max(below, font.main.descent)


class TextBlock(NamedTuple):
    """Wrapped text. `pitch` is the height of each line, and `baseline` is measured from its top."""

    font: Font
    lines: list[str]
    pitch: int
    baseline: int

    @property
    def width(self) -> int:
        return max(map(self.font.measure, self.lines), default=0)

    def draw(self, canvas: Canvas, first: int, count: int, *, centred: bool = True) -> None:
        """Draw `count` lines from the top of the canvas."""
        font = self.font
        for number, line in enumerate(self.lines[first : first + count]):
            x = (canvas.width - font.measure(line) + 1) // 2 if centred else 1
            y = number * self.pitch + self.baseline
            canvas.text((x, y), line, font=font, anchor="baseline-left")


@lru_cache(maxsize=16)
def text_block(font: Font, text: str, width: int) -> TextBlock:
    """`text` in lines of at most `width` pixels."""
    lines = font.wrap(text, max(width, 1)) if text else []
    above, below = line_reach(font, "".join(sorted(set("".join(lines)))))
    gap = (font.main.descent < 2) + font.cap_height // 10 * 2
    return TextBlock(font, lines, above + max(below, font.main.descent + gap), above)
