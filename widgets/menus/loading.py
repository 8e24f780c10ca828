"""Fills a menu from a function, and shows that it is busy, has failed or is empty."""

from __future__ import annotations

from collections.abc import Awaitable, Callable, Iterable, Sequence
from typing import TypeAlias

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.widgets.core.jobs import ScreenJob, task
from monogfx.widgets.core.node import OpenScreen
from monogfx.widgets.menus.entries import checked_source
from monogfx.widgets.menus.item import Item
from monogfx.widgets.menus.menu_view import MenuView
from monogfx.widgets.style.decorations import (
    SPINNER_SECONDS,
    button_height,
    draw_button,
    draw_spinner,
    draw_title,
    text_top,
    wrap_lines,
)
from monogfx.widgets.style.theme import underlines_titles

Filler: TypeAlias = Callable[[], Iterable[Item] | Awaitable[Iterable[Item]]]


class Loader:
    """Runs a menu's function, one call at a time and only while the menu is open."""

    def __init__(self, fill: Filler, on_done: Callable[[Loader, Sequence[Item]], None]) -> None:
        self._fill = fill
        self._on_done = on_done
        self._job: ScreenJob | None = None
        self.busy = False
        self.error = ""
        self.phase = 0

    @property
    def started(self) -> bool:
        return self._job is not None

    def start(self, screen: OpenScreen) -> None:
        self.stop()
        self.busy, self.error = True, ""
        self._job = screen.jobs.add(task(self._load, screen))

    def stop(self) -> None:
        if self._job is not None:
            self._job.cancel()
        self._job, self.busy = None, False

    async def _load(self, screen: OpenScreen) -> None:
        job, runner, error = self._job, screen.host.runner, ""
        try:
            source = checked_source(await runner.invoke(self._fill))
        except Exception as cause:
            runner.report(cause, self._fill, show=False)
            source = []
            error = str(getattr(cause, "strerror", None) or cause)[:500] or type(cause).__name__
        # A call that was overtaken may still come to its end, such as one in a thread.
        if job is self._job:
            self.busy, self.error = False, error
            self._on_done(self, source)


def paint_waiting(canvas: Canvas, view: MenuView, loader: Loader | None, empty: str) -> None:
    """Draw a menu that is busy, or has no rows and so shows the text `empty`."""
    menu, theme, title = view.rows.menu, view.layout.theme, view.title
    font, word = theme.font(), menu.host.language.word

    def turn() -> None:
        if loader is not None:
            loader.phase += 1
        menu.mark()

    if loader is not None and loader.busy and menu.open_screen.is_top:
        menu.animate(SPINNER_SECONDS, turn)
    size = font.cap_height
    if loader is not None and view.rows.count:
        view.paint(canvas, selected=menu.selected, spare=size + 2)
        if title and (view.layout.pinned or view.rows.top < 0):
            right = canvas.width if view.layout.pinned else view.metrics.width
            height = theme.title_height - 2 * underlines_titles(theme)
            draw_spinner(canvas, Rect(right - theme.padding - size, 0, size, height), loader.phase)
        return
    pitch = font.cap_height + font.descent + 1
    text, below = word(empty), 0
    if loader is not None and loader.busy:
        text, below = word("Loading"), size + 2
    elif loader is not None and loader.error:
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
            width = min(font.measure(word("Retry")) + 2 * size - 1, box.width)
            button = Rect((canvas.width - width) // 2, y, width, below)
            draw_button(canvas, button, word("Retry"), font, focused=menu.selected)
