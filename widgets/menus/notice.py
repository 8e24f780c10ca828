"""What a menu shows in place of rows: that it is busy, has failed or is empty."""

from collections.abc import Callable, Sequence

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.bindings import SIDEWAYS
from monogfx.widgets.menus.back_row import leave, screen_of
from monogfx.widgets.menus.loading import Loader
from monogfx.widgets.menus.row_list import RowList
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


class Notice:
    """Stands in for a menu's rows while it has none. Its buttons are Retry and Back."""

    def __init__(self, rows: RowList) -> None:
        self._rows = rows
        self._chosen = 0

    def _buttons(self, loader: Loader | None) -> list[str]:
        """Those that are on offer, in English. One of them has the focus."""
        buttons = []
        if loader is None or not loader.busy:
            buttons = ["Retry"] * bool(loader and loader.error) + ["Back"] * self._rows.offset
        self._chosen = min(self._chosen, max(len(buttons) - 1, 0))
        return buttons

    def draw(self, canvas: Canvas, title: str, empty: str, loader: Loader | None) -> None:
        """Show that the loader is busy or has failed, or else the text `empty`."""
        menu = self._rows.menu
        theme, language = menu.host.theme, menu.host.language
        if loader is not None and loader.busy:
            _draw(canvas, theme, title, language.word("Loading"), phase=loader.phase)
        else:
            text = (loader and loader.error) or language.label(empty)
            buttons = [language.word(button) for button in self._buttons(loader)]
            chosen = self._chosen if menu.selected else None
            _draw(canvas, theme, title, text, buttons=buttons, chosen=chosen)

    def take_key(self, event: KeyEvent, loader: Loader | None, retry: Callable[[], None]) -> bool:
        """Press a button, or move between them."""
        menu, buttons = self._rows.menu, self._buttons(loader)
        if buttons and event.key is Key.OK:
            pressed, self._chosen = buttons[self._chosen], 0
            if pressed == "Retry":
                retry()
            else:
                leave(screen_of(menu))
            return True
        step = event.move or SIDEWAYS.get(event.key, 0)
        if not (step and 0 <= self._chosen + step < len(buttons)):
            return False
        self._chosen += step
        menu.mark()
        return True


def _draw(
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
