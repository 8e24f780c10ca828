"""Reads the strings on an app's screen, for tests and for the browser's screen reader."""

from monogfx.bitmap import Bitmap
from monogfx.fonts.escapes import without_escapes
from monogfx.graphics import Canvas
from monogfx.graphics.view import raster_of


def strings_shown(drawn: Canvas, shown: Bitmap) -> str:
    """The strings that were noted on `drawn` and look the same in `shown`, from the top down.

    Strings side by side share a line.
    """
    if drawn.size != shown.size:
        return ""
    wrong = drawn.to_bitmap().to_array() != shown.to_array()
    lines: dict[int, list[str]] = {}
    for _, y, text, (left, top, right, bottom) in sorted(raster_of(drawn).texts or ()):
        if not wrong[top:bottom, left:right].any():
            lines.setdefault(y, []).append(without_escapes(text))
    return "\n".join(" ".join(lines[y]) for y in sorted(lines))
