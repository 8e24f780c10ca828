"""Turns the screens on show, and a toast over them, into frames."""

from __future__ import annotations

from collections.abc import Callable
from threading import get_ident

from monogfx.display import Display
from monogfx.graphics import Canvas
from monogfx.widgets.core.runner import Runner
from monogfx.widgets.core.screen import ScreenNode


class Painter:
    """Repaints what changed, or everything when screens overlap or the layout has moved.

    `visible` gives the screens on show, from the back. `toast` lies over them, if it is set.
    """

    def __init__(
        self, display: Display, runner: Runner, visible: Callable[[], list[ScreenNode]]
    ) -> None:
        self.toast: ScreenNode | None = None
        # Whether the top screen has changed without a key, and no frame has shown that yet.
        self.top_unseen = False
        self._display = display
        self._runner = runner
        self._visible = visible
        self._canvas: Canvas | None = None
        self._stale = True
        self._drawing_thread: int | None = None

    def invalidate(self) -> None:
        """Ask for a frame, unless the one that is being made will have the change."""
        if not (self._runner.in_frame and self._runner.on_app_thread()):
            self._display.invalidate()

    def redraw(self) -> None:
        """Have the next frame drawn from scratch."""
        self._stale = True
        self._display.invalidate()

    def layers(self) -> list[ScreenNode]:
        """The screens on show and the toast, from the back."""
        return self._visible() if self.toast is None else [*self._visible(), self.toast]

    def is_drawing(self) -> bool:
        return self._drawing_thread is not None and self._drawing_thread == get_ident()

    def paint(self, canvas: Canvas) -> None:
        """Bring the display's canvas up to date."""
        # Nobody sees a sleeping panel, and without draws its animations rest too.
        if self._display.asleep:
            return
        try:
            screens = self._begin_frame()
            top = self._visible()[-1]
            whole = self._stale or canvas is not self._canvas or top.needs_layout or top.needs_draw
            if len(screens) > 1:
                whole = whole or _has_changes(screens)
            if whole or not top.scene.repaint(canvas):
                self._stale, self._canvas = False, canvas
                self._draw(canvas, screens)
            top.focus_unseen = False
            self.top_unseen = self.top_unseen and self._stale
        finally:
            self._end_frame()

    def draw_copy(self, canvas: Canvas) -> None:
        """Draw everything from scratch on some other canvas."""
        try:
            screens = self._begin_frame()
            # This uses up the marks of a frame that is still to come.
            if _has_changes(screens):
                self.redraw()
            self._draw(canvas, screens)
        finally:
            self._end_frame()

    def _begin_frame(self) -> list[ScreenNode]:
        self._runner.in_frame = True
        prepared, screens = None, self.layers()
        # Taking a row away closes the dialog that edits it.
        while screens != prepared:
            for screen in screens:
                if screen.placed_on is not None:
                    screen.prepare()
            prepared, screens = screens, self.layers()
        self._drawing_thread = get_ident()
        return screens

    def _end_frame(self) -> None:
        self._runner.in_frame, self._drawing_thread = False, None

    def _draw(self, canvas: Canvas, screens: list[ScreenNode]) -> None:
        canvas.clear()
        for screen in screens:
            if screen.placed_on is not None:
                screen.scene.dirty.clear()
                screen.lay_out()
                screen.needs_draw = False
                screen.scene.draw(canvas)


def _has_changes(screens: list[ScreenNode]) -> bool:
    return any(s.scene.dirty or s.needs_layout or s.needs_draw for s in screens)
