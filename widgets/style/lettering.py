"""Choosing fonts, placing text and writing numbers, for the widgets of a screen."""

from typing import Any, NamedTuple, get_args

from monogfx.bitmap import Bitmap
from monogfx.fonts import Font, icon_names, load_font
from monogfx.fonts.builtin import FACE_NAMES
from monogfx.graphics import Canvas
from monogfx.widgets.style.attributes import unknown
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import Role, Theme

# How many halves of the spare room go before the content.
HALVES = {"left": 0, "top": 0, "start": 0, "center": 1, "middle": 1}
HALVES |= {"right": 2, "bottom": 2, "end": 2}
NO_READING = "--"

_ROLES = get_args(Role)


def formatted(value: object, spec: str) -> str:
    """A value by a specification such as ".1f", or in a template such as "{:.1f} V"."""
    return spec.format(value, value=value) if "{" in spec and "}" in spec else format(value, spec)


def font_choice(value: Any) -> Font | Role:
    """The check for a `font` attribute: a role of the theme, a built-in face or a `Font`."""
    if isinstance(value, Font) or value in _ROLES:
        return value  # type: ignore[no-any-return]
    if value in FACE_NAMES:
        return load_font(value)
    raise unknown("a role, a built-in face or a Font", value, dict.fromkeys(_ROLES + FACE_NAMES))


def resolve(font: Font | Role, theme: Theme) -> Font:
    """The font that a `font` attribute stands for."""
    return theme.font(font) if isinstance(font, str) else font


def icon_choice(value: Any) -> str | Bitmap:
    """The check for an icon: a built-in one's name or a `Bitmap`."""
    if isinstance(value, Bitmap) or value in icon_names():
        return value  # type: ignore[no-any-return]
    raise unknown("an icon's name or a Bitmap", value, icon_names())


class LineBox(NamedTuple):
    """The height of a line of text, and its baseline from the top."""

    height: int
    baseline: int


def fit_line(font: Font, text: str, height: int | None = None, base: int | None = None) -> LineBox:
    """The line that shows every glyph of `text` whole, and costs nothing where they fit.

    `height` and `base` are the usual ones, by default those of the font without its fallbacks. For
    ink that would stand out, the baseline moves, and the line grows only if that is not enough.
    """
    if height is None:
        height = font.main.height
    if base is None:
        base = baseline(font, height)
    above, below = font.reach(text)
    height = max(height, above + below)
    return LineBox(height, max(min(base, height - below), above))


def baseline(font: Font, height: int, text: str = "") -> int:
    """The baseline that centres capitals in a fixed height, keeping accents and tails where it can.

    With `text`, it moves as in `fit_line` if that shows all of the text.
    """
    main = font.main
    centred = (height + main.cap_height) // 2
    lowest = max(height - main.descent, min(main.cap_height, height))
    base = min(max(centred, main.ascent) if height >= main.height else centred, lowest)
    if text and (line := fit_line(font, text, height, base)).height == height:
        return line.baseline
    return base


def write(canvas: Canvas, x: int, base: int, text: str, font: Font) -> int:
    """Draw one line from `x` on the baseline `base`, and give its advance."""
    return canvas.text((x, base), one_line(text), font=font, anchor="baseline-left")


def line_font(font: Font, theme: Theme, height: int) -> Font:
    """`font`, or the small one where its capitals would be cut."""
    return font if font.cap_height <= height else theme.font("small")


def number_text(value: Any, decimals: int | None = None) -> str:
    """A reading with so many decimals, or else with up to four digits that matter."""
    if value is None:
        return NO_READING
    if abs(value) >= 1e15:
        return f"{float(value):.3g}"
    if decimals is not None:
        return f"{float(value):z.{decimals}f}"
    return str(round(value)) if abs(value) >= 1000 else f"{float(value):z.4g}"
