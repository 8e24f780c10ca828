"""The sizes and weights of the built-in faces that are drawn from strokes."""

from monogfx.fonts.builtin.drawn import DrawnFace, Metrics
from monogfx.fonts.builtin.stroked import StrokedPictures, Style

# Below these heights in pixels, strokes run into each other.
SMALLEST_DIGITS = 8
SMALLEST_CAPITALS = 9


def numerals(height: int) -> DrawnFace:
    """A face for readings, whose digits and capitals fill an ascent of `height` pixels."""
    cap = max(height, SMALLEST_DIGITS)
    stem = round(cap / 7.5)
    unit = (round(cap * 0.6) - stem) / 7
    style = Style(cap, _x_height(cap), round(cap * 3 / 14), stem, stem, unit)
    spacing = max(round(cap / 10), 1 + (cap > 11))
    metrics = Metrics(cap, style.descent, round(cap * 0.3), spacing, 0, *_accent(cap))
    return DrawnFace("numerals", metrics, StrokedPictures(style))


def sans(height: int, *, bold: bool) -> DrawnFace:
    """A text face whose lines are `height` pixels high."""
    cap = SMALLEST_CAPITALS
    while _line_height(cap + 1) <= height:
        cap += 1
    bar = (cap + 3) // 8
    stem = bar + (cap + 4) // 12 * bold
    # A full stop of one pixel is lost between the feet of digits.
    style = Style(cap, _x_height(cap), _descent(cap), stem, bar + cap // 24 * bold, cap / 13, 2)
    ascent = max(height, _line_height(cap)) - style.descent
    metrics = Metrics(ascent, style.descent, round(cap * 0.4), (cap + 2) // 7, 0, *_accent(cap))
    return DrawnFace("sans-bold" if bold else "sans", metrics, StrokedPictures(style))


def _x_height(cap: int) -> int:
    return round(cap * 0.732)


def _descent(cap: int) -> int:
    return round(cap * 0.27)


def _accent(cap: int) -> tuple[int, int]:
    """The rows that an accent takes above its letter, and how many of them are clear."""
    gap = max(cap // 12, 1)
    return gap + round(cap * 0.22), gap


def _line_height(cap: int) -> int:
    return _accent(cap)[0] + cap + _descent(cap)
