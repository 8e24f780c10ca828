"""Reads strokes.txt, the glyph designs that can be drawn at any size.

A line is a label, then strokes between ` | `. A line that starts with `;` is a comment, so that
sign's own label is `\\;`. A stroke is the name of a pen, if it is not the usual one, then a path:

    0,8               the start, or a straight line to here; a start alone is a dot
    h6,5    v3,0      a quarter of an ellipse to here, which sets off horizontally or vertically
    (6,7) 4,5         a curve that sets off towards 6,7 and arrives at 4,5 from there
    use C 6 0 0.5     in place of a path: the strokes of C, moved by x and y after scaling

The other pens are `medium`, `thin`, `light` (thin, but a pixel wider than high), `dot` (for full
stops) and `fill` (thin, and the inside is filled).
"""

import os
from functools import cache
from typing import NamedTuple

Point = tuple[float, float]
# A line's two ends, or a curve's start, corner and end.
Piece = tuple[Point, ...]

_PENS = ("light", "medium", "thin", "dot", "fill")


class Stroke(NamedTuple):
    """A path, and the name of its pen, which is empty for the usual one."""

    pen: str
    pieces: list[Piece]


@cache
def designs() -> dict[str, str]:
    """The unparsed design for each label."""
    with open(os.path.join(os.path.dirname(__file__), "strokes.txt"), encoding="utf-8") as file:
        lines = [line.split(None, 1) for line in file if line[0] not in ";\n"]
    return {";" if label == "\\;" else label: design for label, design in lines}


def strokes_of(label: str) -> list[Stroke]:
    """The strokes of one of `designs`."""
    strokes = []
    for text in designs()[label].split(" | "):
        words = text.split()
        pen = words.pop(0) if words[0] in _PENS else ""
        if words[0] == "use":
            used = strokes_of(words[1])
            strokes += [_moved(stroke, pen, *map(float, words[2:])) for stroke in used]
        else:
            strokes.append(Stroke(pen, _pieces(words)))
    return strokes


def _moved(stroke: Stroke, pen: str, dx: float = 0, dy: float = 0, scale: float = 1) -> Stroke:
    # Rounded, so that coordinates that are meant to be equal are.
    pieces = [
        tuple((round(x * scale + dx, 3), round(y * scale + dy, 3)) for x, y in piece)
        for piece in stroke.pieces
    ]
    return Stroke(pen or stroke.pen, pieces)


def _pieces(words: list[str]) -> list[Piece]:
    pieces: list[Piece] = []
    points = [_point(words[0])]
    for word in words[1:]:
        point = _point(word)
        if word[0] == "h":
            points.append((point[0], points[0][1]))
        elif word[0] == "v":
            points.append((points[0][0], point[1]))
        points.append(point)
        if word[0] != "(":
            pieces.append(tuple(points))
            points = [point]
    return pieces or [(points[0], points[0])]


def _point(word: str) -> Point:
    x, y = word.strip("hv()").split(",")
    return float(x), float(y)
