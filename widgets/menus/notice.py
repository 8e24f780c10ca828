"""What a menu shows in place of rows: that it is busy, has failed or is empty."""

from collections.abc import Sequence

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.style.decorations import (
    button_height,
    draw_button,
    draw_spinner,
    draw_title,
    text_top,
    title_line,
    wrap_lines,
)
from monogfx.widgets.style.lettering import fit_line
from monogfx.widgets.style.theme import Theme


def draw_notice(
    canvas: Canvas,
    theme: Theme,
    title: str,
    text: str,
    *,
    phase: int | None = None,
    buttons: Sequence[str] = (),
    chosen: int | None = None,
) -> None:
    """Centred text over a spinner at `phase`, or over `buttons`. The title shows if it has room."""
    font, (width, height) = theme.font(), canvas.size
    usual = font.cap_height + font.main.descent + 1
    pitch, base = fit_line(font, text, usual, text_top(font, usual) + font.ascent)
    below = 0 if phase is None else font.cap_height + 2
    if buttons:
        below = min(fit_line(font, "".join(buttons), button_height(font)).height, height)
    top = title_line(theme, title).height if title else 0
    if top + pitch + below > height:
        top = 0
    if top:
        draw_title(canvas, theme, title)
    if pitch + below > height and below:
        # On the lowest glass, what goes beneath the text goes beside it.
        side = below if phase is not None else font.measure(buttons[chosen or 0]) + font.cap_height
        box = Rect(width - side, (height - below) // 2, side, below)
        width, below = max(width - side - 1, 1), 0
    else:
        box = Rect(0, 0, width, below)
    lines = wrap_lines(font, text, width, max((height - top - below - 1) // pitch, 1))
    y = top + max(height - top - len(lines) * pitch - below - bool(below), 0) // 2
    for line in lines:
        canvas.text((width // 2, y + base - font.ascent), line, font=font, anchor="top-center")
        y += pitch
    if below:
        box = box._replace(y=min(y + 1, height - below))
    if phase is not None:
        draw_spinner(canvas, box, phase)
    elif buttons:
        _draw_buttons(canvas, theme, box, buttons, chosen)


def _draw_buttons(
    canvas: Canvas, theme: Theme, box: Rect, buttons: Sequence[str], chosen: int | None
) -> None:
    font, gap = theme.font(), theme.padding
    widths = {n: font.measure(text) + 2 * font.cap_height - 1 for n, text in enumerate(buttons)}
    if sum(widths.values()) + gap * (len(widths) - 1) > box.width:
        # They take turns in one place.
        widths = {chosen or 0: min(widths[chosen or 0], box.width)}
    x = box.x + (box.width - sum(widths.values()) - gap * (len(widths) - 1)) // 2
    for n, width in widths.items():
        draw_button(
            canvas, Rect(x, box.y, width, box.height), buttons[n], font, focused=n == chosen
        )
        x += width + gap
