"""Lines of text in a box, each only as high as its own glyphs need."""

from collections.abc import Iterator
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.fonts.breaking import paragraphs, wrap_lines
from monogfx.fonts.font import typesetter_of
from monogfx.graphics import Canvas
from monogfx.widgets.style.lettering import HALVES, baseline, fit_line


class TextLine(NamedTuple):
    """A line with its advance, its height, and its baseline from its top, all in pixels."""

    text: str
    width: int
    height: int
    baseline: int


def fit_lines(
    font: Font, text: str, width: int, height: int, *, wrap: bool, ellipsis: bool = True
) -> list[TextLine]:
    """The lines of `text` that fit; at least one. With `ellipsis`, one shows where text is cut."""
    lines: list[TextLine] = []
    rest = _break(font, text, width, wrap)
    for line in rest:
        placed = _line(font, font.ellipsize(line, width) if ellipsis and not wrap else line)
        height -= placed.height
        if height < 0 and lines:
            if ellipsis and (line.strip() or any(map(str.strip, rest))):
                cut = typesetter_of(font).end_with_ellipsis(lines[-1].text.rstrip("…"), width)
                lines[-1] = _line(font, cut)
            break
        lines.append(placed)
    return lines or [_line(font, "")]


def draw_lines(
    canvas: Canvas, font: Font, lines: list[TextLine], align: str, valign: str, margin: int = 0
) -> None:
    """Draw them `margin` pixels from the sides. Each clears its ground, to show over a picture."""
    spare = canvas.height
    for line in lines:
        spare -= line.height
    y, room, halves = spare * HALVES[valign] // 2, canvas.width - 2 * margin, HALVES[align]
    if len(lines) == 1 and (valign == "middle" or spare < 0):
        y = baseline(font, canvas.height, lines[0].text) - lines[0].baseline
    for text, width, height, base in lines:
        if text:
            x = margin + (room - width) * halves // 2
            canvas.clear((x - 1, y, width + 2, height))
            canvas.text((x, y + base), text, font=font, anchor="baseline-left")
        y += height


def _break(font: Font, text: str, width: int, wrap: bool) -> Iterator[str]:
    if text.isprintable() and not wrap:
        return iter((text,))
    typesetter = typesetter_of(font)
    text = typesetter.plain(text)
    return wrap_lines(text, max(width, 0), typesetter.fit) if wrap else paragraphs(text)


def _line(font: Font, text: str) -> TextLine:
    main = font.main
    return TextLine(text, font.measure(text), *fit_line(font, text, main.height, main.ascent))
