"""Text that is too long for its place, and moves to show its end."""

from monogfx.fonts import Font
from monogfx.graphics import Canvas

# The glass takes up to 300 ms to respond, so text moves in few steps and rests at each end.
TICK_SECONDS = 0.3
_REST = 4


class Scroller:
    """How far some text has scrolled. It knows no clock: call `step` every `TICK_SECONDS`.

    At rest the text ends in an ellipsis, as it does where it never moves.
    """

    __slots__ = ("ticks",)

    def __init__(self) -> None:
        self.ticks = 0

    def step(self) -> None:
        """Move on by one tick."""
        self.ticks += 1

    def reset(self) -> None:
        """Go back to the start."""
        self.ticks = 0

    def offset(self, overflow: int, stride: int) -> int:
        """The pixels hidden at the left, for text that is `overflow` too wide."""
        tick = self.ticks % (-(-overflow // stride) + 2 * _REST)
        return min(max(tick - _REST + 1, 0) * stride, overflow)

    def draw(self, canvas: Canvas, xy: tuple[int, int], width: int, text: str, font: Font) -> bool:
        """Draw `text` in `width` pixels from `xy`, its top left. True if it needs to scroll."""
        x, y = xy
        text = one_line(text)
        # The last column of a letter is the gap after it.
        overflow = font.measure(text) - 1 - width
        if overflow <= 0:
            canvas.text(xy, text, font=font)
        elif offset := self.offset(overflow, max(font.cap_height - 2, 1)):
            canvas.clipped((x, y, width, font.height)).text((x - offset, y), text, font=font)
        else:
            canvas.text(xy, font.ellipsize(text, width + 1), font=font)
        return overflow > 0


def one_line(text: str) -> str:
    """`text` with spaces for its line ends and tabs."""
    return text if text.isprintable() else " ".join(text.replace("\t", " ").splitlines())
