"""Fills a menu from a function, and shows that it is busy, has failed or is empty."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.item import is_on_top
from monogfx.widgets.jobs import invoke
from monogfx.widgets.menu_items import checked_source
from monogfx.widgets.parts import (
    SPINNER_SECONDS,
    button_height,
    draw_button,
    draw_spinner,
    draw_title,
    text_top,
    wrap_lines,
)

if TYPE_CHECKING:
    from monogfx.widgets.jobs import Job
    from monogfx.widgets.menu import Filler, Menu
    from monogfx.widgets.menu_view import MenuView

log = logging.getLogger("monogfx")


class Loader:
    """Runs a menu's function, one call at a time and only while the menu is open."""

    def __init__(self, menu: Menu, fill: Filler) -> None:
        self._menu = menu
        self._fill = fill
        self._job: Job | None = None
        self.busy = False
        self.error = ""
        self.phase = 0

    @property
    def started(self) -> bool:
        return self._job is not None

    @property
    def failed(self) -> bool:
        return bool(self.error)

    def start(self) -> None:
        self.stop()
        self.busy, self.error = True, ""
        self._job = self._menu.screen.start(self._load)
        self._menu._repaint()

    def stop(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job, self.busy = None, False

    def turn(self) -> None:
        self.phase += 1
        self._menu._repaint()

    async def _load(self) -> None:
        menu, job = self._menu, self._job
        host = menu._host
        error = ""
        try:
            source = checked_source(await invoke(self._fill))
        except Exception as cause:
            log.error("the menu %r could not be filled", menu.title, exc_info=cause)
            host.on_error(cause)
            source = []
            error = str(getattr(cause, "strerror", None) or cause)[:500] or type(cause).__name__
        # A call that was overtaken may still come to its end, such as one in a thread.
        if job is self._job:
            self.busy, self.error = False, error
            menu._list.source = source
            menu.refresh()


def paint_waiting(canvas: Canvas, menu: Menu, view: MenuView) -> None:
    """Draw a menu that is busy, or has no rows."""
    theme, loader, title = menu.theme, menu._loader, menu._heading()
    font = theme.font()
    on_top = is_on_top(menu.screen)
    if loader is not None and loader.busy and on_top:
        menu.animate(SPINNER_SECONDS, loader.turn)
    size = font.cap_height
    if loader is not None and menu._list.count:
        view.paint(canvas, title, size + 2)
        if title and (view.frame.pinned or menu._list.top < 0):
            right = canvas.width if view.frame.pinned else view.look.width
            height = theme.title_height - 2 * theme._rules_titles
            draw_spinner(canvas, Rect(right - theme.padding - size, 0, size, height), loader.phase)
        return
    view.slots, view.selection = {}, None
    pitch = font.cap_height + font.descent + 1
    text, below = menu.empty, 0
    if loader is not None and loader.busy:
        text, below = "Loading", size + 2
    elif loader is not None and loader.failed:
        text, below = loader.error, button_height(font)
    top = theme.title_height if title else 0
    if top + pitch + below > canvas.height:
        top = 0
    if top:
        draw_title(canvas, theme, title)
    box = Rect(0, top, canvas.width, canvas.height - top)
    lines = wrap_lines(font, text, box.width, max((box.height - below - 1) // pitch, 1))
    y = box.y + max(box.height - len(lines) * pitch - below - bool(below), 0) // 2
    for line in lines:
        canvas.text(
            (box.center[0], y + text_top(font, pitch)), line, font=font, anchor="top-center"
        )
        y += pitch
    if loader is not None and below and y + below <= box.bottom:
        y = min(y + 1, box.bottom - below)
        if loader.busy:
            draw_spinner(canvas, Rect(box.x, y, box.width, below), loader.phase)
        else:
            width = min(font.measure("Retry") + 2 * size - 1, box.width)
            button = Rect((canvas.width - width) // 2, y, width, below)
            draw_button(canvas, button, "Retry", font, focused=menu.focused and on_top)
