"""How a column or a grid scrolls when its children do not fit."""

from __future__ import annotations

from collections.abc import Sequence

from monogfx.geometry import Rect
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.layout.container import ContainerNode
from monogfx.widgets.style.decorations import draw_scrollbar
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.marks import mark

# The place of a child that has scrolled out of sight. It stays on the screen, and keeps its focus.
NOWHERE = Rect(0, 0, 0, 0)


class RestingNode(Node):
    """Holds the focus without showing it, so nothing scrolls to it."""


class ScrollingNode(ContainerNode):
    """Shows whole lines of children, as many as fit, and follows the focus."""

    # While it scrolls: the lines, their heights, the room for them, and the range in sight.
    _lines: Sequence[Sequence[Node]] = ()
    _heights: tuple[int, ...] = ()
    _room = 0
    _first = _end = 0
    # The focus, heights and room for which it last scrolled to the focus.
    _followed: tuple[Node | None, tuple[int, ...], int] | None = None

    def bar_width(self) -> int:
        """The room to leave at the right while it scrolls."""
        return mark("down", self.host.theme.font()).width + 1

    def stop_scrolling(self) -> None:
        self._lines, self._heights = (), ()

    def scroll(
        self, lines: Sequence[Sequence[Node]], heights: Sequence[int], room: int
    ) -> list[int | None]:
        """The y of each line, or None for one that is out of sight."""
        self._lines, self._room = lines, room
        self._heights = tuple(min(height, room) for height in heights)
        self._follow_focus()
        self._first = self._end = max(min(self._first, self._first_for(len(lines))), 0)
        tops: list[int | None] = [None] * len(lines)
        y = 0
        while self._end < len(lines) and y + self._heights[self._end] <= room:
            tops[self._end] = y
            y += self._heights[self._end]
            self._end += 1
        return tops

    def draw_bar(self, canvas: Canvas) -> None:
        """A scrollbar, with an arrow at each end that has more beyond it."""
        if not (heights := self._heights):
            return
        theme = self.host.theme
        up, down = (mark(name, theme.font()) for name in ("up", "down"))
        x, inset = canvas.width - down.width, down.height + 1
        if self._first:
            canvas.blit((x, 0), up)
        if self._end < len(heights):
            canvas.blit((x, canvas.height - down.height), down)
        thumb = 1 + 2 * scale_beside(theme.font())
        track = canvas.view((0, 0, canvas.width - (down.width - thumb) // 2, canvas.height))
        at, last = sum(heights[: self._first]), sum(heights[: self._first_for(len(heights))])
        height = canvas.height - 2 * inset
        room = self._room
        draw_scrollbar(track, inset, height, at=at, span=room, of=last + room, theme=theme)

    def scroll_by_key(self, event: KeyEvent, target: Node | None) -> bool:
        """Scroll past lines that cannot take the focus. `target` would get the focus otherwise."""
        if not self._heights:
            return False
        step, here = event.move, self._line_of(self.open_screen.focus)
        if event.key is Key.OK and here is not None and not self._first <= here < self._end:
            # What is out of sight must not be pressed, so ok only brings it back.
            self.focus_entered()
            return True
        if not step:
            return False
        more = self._first > 0 if step < 0 else self._end < len(self._heights)
        if (there := self._line_of(target)) is not None:
            more = there < self._first - 1 if step < 0 else there > self._end
        if here is not None and (here < self._first if step < 0 else here >= self._end):
            more = True
        if more:
            self._first += step
            self.relayout()
        return more

    def takes_focus(self) -> bool:
        """Something has to get the keys that scroll it."""
        if not (self._heights or (self.focused and not self.rect.height)):
            return False
        inside = (n for n in self.open_screen.nodes if n is not self and n.is_inside(self))
        return not any(node.is_usable and node.takes_focus() for node in inside)

    def focus_entered(self) -> None:
        self._followed = None
        if self._heights:
            self.relayout()

    def _line_of(self, node: Node | None) -> int | None:
        """The number of the line that the node is in, however deep."""
        if isinstance(node, RestingNode):
            return None
        while node is not None and node.parent is not self:
            node = node.parent
        return next((n for n, line in enumerate(self._lines) if node in line), None)

    def _follow_focus(self) -> None:
        state = self.open_screen.focus, self._heights, self._room
        if state != self._followed and (here := self._line_of(state[0])) is not None:
            # Its neighbours come into sight too, where there is room for them.
            self._first = min(max(self._first, self._first_for(here + 2)), max(here - 1, 0))
            self._first = max(self._first, self._first_for(here + 1))
        self._followed = state

    def _first_for(self, end: int) -> int:
        """The earliest line to start from and still see all of those before `end`."""
        first, left = min(end, len(self._heights)), self._room
        while first and self._heights[first - 1] <= left:
            first -= 1
            left -= self._heights[first]
        return first
