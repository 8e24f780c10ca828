"""Turns the screens on show, and a toast over them, into frames."""

from __future__ import annotations

from threading import get_ident

from monogfx.display import Display
from monogfx.graphics import Canvas
from monogfx.widgets.core.runner import Runner
from monogfx.widgets.core.screen import ScreenNode


class Painter:
    """Repaints what changed, or everything when screens overlap or the layout has moved.

    `screens` are those on show, from the back. `toast` lies over them, if it is set.
    """

    def __init__(self, display: Display, runner: Runner) -> None:
        self.screens: list[ScreenNode] = []
        self.toast: ScreenNode | None = None
        # Whether the top screen has changed without a key, and no frame has shown that yet.
        self.top_unseen = False
        self._display = display
        self._runner = runner
        self._canvas: Canvas | None = None
        self._stale = True
        self._drawing_thread: int | None = None

    def redraw(self) -> None:
        """Have the next frame drawn from scratch."""
        self._stale = True
        self._display.invalidate()

    def layers(self) -> list[ScreenNode]:
        """The screens on show and the toast, from the back."""
        return self.screens if self.toast is None else [*self.screens, self.toast]

    def is_drawing(self) -> bool:
        return self._drawing_thread is not None and self._drawing_thread == get_ident()

    def paint(self, canvas: Canvas) -> None:
        """Bring the display's canvas up to date."""
        # Nobody sees a sleeping panel, and without draws its animations rest too.
        if self._display.asleep:
            return
        try:
            screens = self._begin_frame()
            top = self.screens[-1]
            whole = self._stale or canvas is not self._canvas or top.needs_layout or top.needs_draw
            if len(screens) > 1:
                whole = whole or _has_changes(screens)
            if whole or not top.scene.repaint(canvas):
                self._stale, self._canvas = False, canvas
                self._draw(canvas, screens)
            top.focus_unseen = False
            self.top_unseen = self.top_unseen and self._stale
        finally:
            self._runner.in_frame, self._drawing_thread = False, None

    def draw_copy(self, canvas: Canvas) -> None:
        """Draw everything from scratch on some other canvas."""
        try:
            screens = self._begin_frame()
            # This uses up the marks of a frame that is still to come.
            if _has_changes(screens):
                self.redraw()
            self._draw(canvas, screens)
        finally:
            self._runner.in_frame, self._drawing_thread = False, None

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

    def _draw(self, canvas: Canvas, screens: list[ScreenNode]) -> None:
        canvas.clear()
        for screen in screens:
            if screen.placed_on is not None:
                screen.scene.due.clear()
                screen.lay_out()
                screen.needs_draw = False
                screen.scene.draw(canvas)


def _has_changes(screens: list[ScreenNode]) -> bool:
    return any(s.scene.due or s.needs_layout or s.needs_draw for s in screens)
