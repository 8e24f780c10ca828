"""Several lines of text in a box."""

from itertools import islice
from typing import Literal, NamedTuple

from monogfx.errors import ArgumentError, suggest
from monogfx.fonts.font import Font, typesetter_of
from monogfx.fonts.typesetter import whole_width

Align = Literal["left", "center", "right"]
VerticalAlign = Literal["top", "middle", "bottom"]

# How many halves of the spare room go before the text.
_ACROSS = {"left": 0, "center": 1, "right": 2}
_DOWN = {"top": 0, "middle": 1, "bottom": 2}


class PlacedLine(NamedTuple):
    """A line, and where its pen starts, counted from the top left corner of the box."""

    text: str
    x: int
    baseline: int


def layout(
    font: Font,
    text: str,
    width: int,
    height: int | None = None,
    *,
    align: Align = "left",
    valign: VerticalAlign = "top",
    spacing: int = 0,
    wrap: bool = True,
    ellipsis: bool = True,
) -> list[PlacedLine]:
    """The lines of `text` that fit in a box; at least one. Text past the box costs nothing.

    `spacing` is extra pixels between lines, and may be negative. Without `wrap`, only line ends
    start a line. With `ellipsis`, one shows wherever text was left out.
    """
    from monogfx.fonts.breaking import paragraphs, wrap_lines

    typesetter = typesetter_of(font)
    text = typesetter.plain(text)
    width = whole_width(width)
    across, down = _share("align", align, _ACROSS), _share("valign", valign, _DOWN)
    if not isinstance(spacing, int) or font.height + spacing < 1:
        raise ArgumentError(
            f"line spacing is a whole number of pixels from {1 - font.height} up, not {spacing!r}"
        )
    pitch = font.height + spacing
    source = wrap_lines(text, width, typesetter.fit) if wrap else paragraphs(text)
    height = None if height is None else whole_width(height)
    lines = list(islice(source, None if height is None else max((height + spacing) // pitch, 1)))
    if ellipsis:
        if any(line.strip() for line in source):
            lines[-1] = typesetter.end_with_ellipsis(lines[-1], width)
        if not wrap:
            lines = [font.ellipsize(line, width) for line in lines]
    spare = 0 if height is None else height - (len(lines) * pitch - spacing)
    first = spare * down // 2 + font.ascent
    return [
        PlacedLine(line, across and (width - font.measure(line)) * across // 2, first + n * pitch)
        for n, line in enumerate(lines)
    ]


def _share(what: str, name: str, shares: dict[str, int]) -> int:
    if not isinstance(name, str) or name not in shares:
        raise ArgumentError(f"unknown {what} {name!r}; {suggest(str(name), shares)}")
    return shares[name]
