"""A toast: a short message or a widget that floats over any screen, and takes no keys."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Ink
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.core.widget import Screen, Widget
from monogfx.widgets.dialogs.dialog import clear_behind
from monogfx.widgets.dialogs.text_block import TextBlock, text_block
from monogfx.widgets.style.decorations import OVERLAY_BORDER, draw_overlay
from monogfx.widgets.style.icons import scale_beside
from monogfx.widgets.style.theme import NARROW

_MOST_LINES = 6
_FRAME = 2 * OVERLAY_BORDER + 1
# From this width, a widget that takes all that it is offered gets two thirds of it.
_WIDE_FROM = 160
_FRAMED_FROM = 96
_HALVED_FROM = 32
_SHORTEST_PAGE_SECONDS = 1.0


class ToastNode(ScreenNode):
    """Lies at the bottom, or at the top if it would hide the selection there."""

    text = ""
    seconds = 0.0
    # Gives the box of what is selected on the screen beneath, in the frame that is being drawn.
    selection: Callable[[], Rect | None]
    _box = Rect(0, 0, 0, 0)
    _framed = True
    _page = 0

    def focus_stops(self) -> list[Node]:
        return []

    def _free_heights(self, height: int) -> tuple[int, int]:
        """The room above and below the selection."""
        box = self.selection()
        if box is None or box.height > height * 2 // 3:
            return height, height
        return max(box.y, 0), max(height - box.bottom, 0)

    def _place(self, display: Size, width: int, height: int, *, framed: bool = True) -> Rect:
        # The cleared ground round a frame may lie off the glass.
        above, below = self._free_heights(display.height)
        at_top = below < height - framed and above > below
        y = -framed if at_top else display.height - height + framed
        return Rect((display.width - width) // 2, y, width, height)

    def _side_margin(self) -> int:
        return OVERLAY_BORDER + max(self.host.theme.padding, 2)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        if (body := self.widget.body) is None or not body.visible:
            return
        node = Node.of(body)
        node.parent, node.placed_on = self, self
        side = self._side_margin()
        top = OVERLAY_BORDER + (size.height >= 48) + size.height // 64 * (size.height > 64)
        width = size.width * 2 // 3 if size.width >= _WIDE_FROM else size.width - 2 * side
        width, height = self._body_size(node, width, size.height)
        room = min(max(self._free_heights(size.height)) + 1, size.height)
        self._framed = size.width >= _FRAMED_FROM and height + 2 * top + 1 <= room
        if self._framed:
            box = self._box = self._place(size, width + 2 * side + 1, height + 2 * top + 1)
            yield node, Rect(box.x + side, box.y + top, width, height)
            return
        # On narrow or low glass, every pixel goes to the widget, and a line sets it apart.
        width, height = self._body_size(node, size.width - 2 * node.margin(), size.height)
        box = self._box = self._place(size, size.width, min(height + 2, size.height), framed=False)
        y = box.bottom - height if box.y else 0
        if box.height == size.height:
            y = (box.height - height) // 2
        yield node, Rect((size.width - width) // 2, y, width, height)

    @staticmethod
    def _body_size(node: Node, width: int, height: int) -> Size:
        wanted = node.fit(Size(width, height))
        if node.widget.size is not None:
            return wanted._replace(height=min(node.widget.size, height))
        if wanted.height < height or height < _HALVED_FROM:
            return wanted
        # It would fill the glass, as a chart or a gauge does.
        return node.fit(Size(width, height // 2))

    def draw_toast(self, canvas: Canvas) -> None:
        body, box = self.widget.body, self._box
        if body is None:
            self._draw_text(canvas)
        elif body.visible and self._framed:
            self._draw_frame(canvas, box)
        elif body.visible:
            self._clear(canvas, box)
            canvas.clear(box)
            if box.height < canvas.height:
                canvas.rect((0, box.y or box.bottom - 1, canvas.width, 1), fill=True)

    def _draw_frame(self, canvas: Canvas, box: Rect) -> None:
        self._clear(canvas, box)
        draw_overlay(canvas, box)

    def _clear(self, canvas: Canvas, box: Rect) -> None:
        """Clear the rows that the box touches, but never the selected one."""
        kept = self.selection()
        if kept is None or (kept.y < box.bottom - 1 and kept.bottom > box.y + 1):
            clear_behind(canvas, self.host.theme, box.y, box.bottom)
            return
        top, bottom = (kept.bottom, canvas.height) if kept.y < box.y else (0, kept.y)
        side = canvas.view((0, top, canvas.width, bottom - top))
        clear_behind(side, self.host.theme, box.y - top, box.bottom - top)

    def _draw_text(self, canvas: Canvas) -> None:
        font, margin, narrow = self.host.theme.font(), self._side_margin(), canvas.width < NARROW
        block = text_block(font, self.text, canvas.width + (0 if narrow else 3 - 2 * margin))
        usual = min(max((2 * canvas.height // 3 - _FRAME) // block.pitch, 2), _MOST_LINES)
        free = max(self._free_heights(canvas.height))
        # Large type gets air above and below it.
        air = 2 * (scale_beside(font) - 1)
        most = min(usual, (free + 1 - _FRAME - 2 * air) // block.pitch)
        if most < min(len(block.lines), 2) or most < 1:
            self._draw_strip(canvas, free)
            return
        first, count = self._turn_pages(block, most)
        width = (canvas.width + 2 if narrow else block.width - 1) + 2 * margin
        box = self._place(canvas.size, width, count * block.pitch + _FRAME + 2 * air)
        self._draw_frame(canvas, box)
        # The shadow takes a pixel at the right.
        inside = Rect(box.x, box.y + OVERLAY_BORDER + air, width - 1 + narrow, count * block.pitch)
        block.draw(canvas.view(inside), first, count)

    def _draw_strip(self, canvas: Canvas, free: int) -> None:
        """Where a frame would leave too little room: light text on a dark strip."""
        theme = self.host.theme
        for font in (theme.font(), theme.font("small")):
            block = text_block(font, self.text, canvas.width - 2)
            if min(len(block.lines), 2) * block.pitch <= free:
                break
        if block.pitch > free + 1:
            # Tall glyphs come before the selection.
            block = text_block(theme.font(), self.text, canvas.width - 2)
        first, count = self._turn_pages(block, max(free // block.pitch, 1))
        box = self._place(canvas.size, canvas.width, max(count, 1) * block.pitch, framed=False)
        self._clear(canvas, box)
        canvas.clear(box)
        block.draw(canvas.view(box), first, count)
        canvas.rect(box, fill=True, ink=Ink.XOR)

    def _turn_pages(self, block: TextBlock, most: int) -> tuple[int, int]:
        """The first line to show and how many. Text that is too long comes a page at a time."""
        pages = -(-len(block.lines) // most)
        if self._page < pages - 1:
            self.animate(max(self.seconds / pages, _SHORTEST_PAGE_SECONDS), self._next_page)
        return max(min(self._page, pages - 1), 0) * most, max(min(len(block.lines), most), 1)

    def _next_page(self) -> None:
        self._page += 1
        self.mark_all()


class Toast(Screen[Any], node=ToastNode):
    """A screen that is never on the stack. It shows `content` in a frame."""

    def __init__(self, content: str | Widget) -> None:
        super().__init__(content if isinstance(content, Widget) else None)
        ToastNode.of(self).text = "" if isinstance(content, Widget) else content

    def draw(self, canvas: Canvas) -> None:
        """Draw the frame, and the text if it has no widget."""
        ToastNode.of(self).draw_toast(canvas)
