"""Widgets side by side, and one above another."""

from collections.abc import Iterable
from typing import Literal, Unpack

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.attributes import Checked, one_of, optional
from monogfx.widgets.container import (
    Align,
    Container,
    Padding,
    aligned,
    focus_stops,
    is_inside,
    pixels,
    wanted_size,
)
from monogfx.widgets.parts import draw_scrollbar, scrollbar_width
from monogfx.widgets.screen import is_usable
from monogfx.widgets.sharing import Claim, divide, starts
from monogfx.widgets.widget import Widget, WidgetOptions

Justify = Literal["start", "center", "end", "between"]

# With less than this, a flexible child shows nothing worth seeing.
_LEAST = 7
_NOWHERE = Rect(0, 0, 0, 0)


class _Line(Container):
    gap = Checked(optional(pixels))
    justify = Checked(one_of("start", "center", "end", "between"))

    def __init__(
        self,
        children: Iterable[Widget] = (),
        *,
        gap: int | None = None,
        padding: Padding = None,
        align: Align = "stretch",
        justify: Justify = "start",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(children, padding, align, **options)
        self.gap = gap
        self.justify = justify


class Row(_Line):
    """Children side by side, `gap` pixels apart. Short of room, the widest give way first.

    `align` places each child up or down. `justify` places them all along the row, when none is
    flexible. `padding` is one number or (sides, top and bottom); by default it is the theme's.
    """

    def measure(self, room: Size) -> Size:
        """As wide as the children together, and as high as the highest."""
        inside = self._inside(room)
        children, widths, gap = self._divide(inside.size)
        heights = [
            wanted_size(child, Size(width, inside.height)).height
            for child, width in zip(children, widths, strict=True)
        ]
        width = sum(widths) + gap * max(len(children) - 1, 0)
        return Size(width + 2 * inside.x, max(heights, default=0) + 2 * inside.y)

    def on_key(self, event: KeyEvent) -> bool:
        """Left and right move the focus along the row."""
        step = {Key.LEFT: -1, Key.RIGHT: 1}.get(event.key)
        stops, focus = focus_stops(self) if step else [], self.screen._focus
        if step and focus in stops and 0 <= (place := stops.index(focus) + step) < len(stops):
            self.screen._set_focus(stops[place])
            return True
        return False

    def _margin(self) -> int:
        self._keeps_margin = self.padding is None
        return super()._margin()

    def _shown(self) -> list[Widget]:
        self._keeps_margin = self.padding is None
        return super()._shown()

    def _divide(self, room: Size) -> tuple[list[Widget], list[int], int]:
        children = self._shown()
        claims = [self._claim(child, room) for child in children]
        gaps = max(len(children) - 1, 1)
        gap = max(self.theme.padding, 2) if self.gap is None else self.gap
        # The gaps close before any child gives way.
        spare = room.width - sum(claim.length for claim in claims)
        gap = min(gap, max(spare // gaps, min(room.width // (8 * gaps), 2)))
        return children, divide(claims, room.width - gap * max(len(children) - 1, 0)), gap

    def _claim(self, child: Widget, room: Size) -> Claim:
        if child.size is not None:
            return Claim(child.size, fixed=True)
        if not child.flex and (width := wanted_size(child, room).width) < room.width:
            return Claim(width)
        return Claim(_LEAST, child.flex or 1)

    def _arrange(self, size: Size) -> Iterable[tuple[Widget, Rect]]:
        box = self._inside(size)
        children, widths, gap = self._divide(box.size)
        places = starts(widths, box.width, gap, self.justify)
        for child, x, width in zip(children, places, widths, strict=True):
            y, height = 0, box.height
            if self.align != "stretch":
                y, height = aligned(self.align, wanted_size(child, Size(width, height))[1], height)
            yield child, Rect(box.x + x, box.y + y, width, height)


class Column(_Line):
    """Children from the top down, `gap` pixels apart. Short of room, it scrolls.

    `align` places each child left or right. `justify` places them all up or down, when none is
    flexible. `padding` is one number or (sides, top and bottom); by default it is the theme's.
    """

    # While it scrolls: the children's heights, the room for them, and those in sight.
    _heights: tuple[int, ...] = ()
    _room = 0
    _first = _end = 0
    _revealed: tuple[Widget | None, tuple[int, ...], int] | None = None

    def measure(self, room: Size) -> Size:
        """As high as the children together, and as wide as the widest."""
        inside = self._inside(room)
        children = self._shown()
        claims = [self._claim(child, inside) for child in children]
        height = sum(claim.length for claim in claims) + (self.gap or 0) * max(len(claims) - 1, 0)
        if any(claim.flex for claim in claims):
            height = inside.height
        widths = [
            wanted_size(child, inside.inset(child._margin(), 0).size).width + 2 * child._margin()
            for child in children
        ]
        width = max(widths, default=0) + scrollbar_width(room.width) * (height > inside.height)
        return Size(width + 2 * inside.x, height + 2 * inside.y)

    def draw(self, canvas: Canvas) -> None:
        """Draw the scrollbar, if there is more than fits."""
        if heights := self._heights:
            at, last = sum(heights[: self._first]), sum(heights[: self._first_for(len(heights))])
            draw_scrollbar(canvas, 0, canvas.height, at=at, span=self._room, of=last + self._room)

    def on_key(self, event: KeyEvent) -> bool:
        """Scroll past what cannot take the focus, so that everything can be seen."""
        step, focus = event.move, self.screen._focus
        if not self._heights:
            return False
        children, stops = self._shown(), focus_stops(self)
        here = _place(focus, children)
        if event.key is Key.OK and here is not None and not self._first <= here < self._end:
            self._focus_entered()
            return True
        if not step:
            return False
        more = self._first > 0 if step < 0 else self._end < len(children)
        if focus in stops and 0 <= (place := stops.index(focus) + step) < len(stops):
            there = _place(stops[place], children) or 0
            more = there < self._first - 1 if step < 0 else there > self._end
        if here is not None and (here < self._first if step < 0 else here >= self._end):
            more = True
        if more:
            self._first += step
            self._relayout()
        return more

    def _takes_focus(self) -> bool:
        """Something has to get the keys that scroll it."""
        if not (self._heights or (self.focused and not self._rect.height)):
            return False
        inside = (w for w in self.screen._scene.widgets if is_inside(w._parent, self))
        return not any(is_usable(widget) and widget._takes_focus() for widget in inside)

    def _focus_entered(self) -> None:
        self._revealed = None
        if self._heights:
            self._relayout()

    def _claim(self, child: Widget, box: Rect) -> Claim:
        if child.size is not None:
            return Claim(child.size, fixed=True)
        if not child.flex:
            height = wanted_size(child, box.inset(child._margin(), 0).size).height
            if height < box.height:
                return Claim(height)
        least = self.theme.row_height if child.focusable else _LEAST
        return Claim(min(least, box.height), child.flex or 1)

    def _arrange(self, size: Size) -> Iterable[tuple[Widget, Rect]]:
        box = self._inside(size)
        children = self._shown()
        claims = [self._claim(child, box) for child in children]
        needed = sum(claim.length for claim in claims)
        if needed > box.height:
            box = box._replace(y=0, height=size.height)
            claims = [self._claim(child, box) for child in children]
            needed = sum(claim.length for claim in claims)
        if needed > box.height > 0 and len(children) > 1:
            return self._scroll(children, box, size.width - scrollbar_width(size.width))
        self._heights = ()
        gaps = max(len(children) - 1, 0)
        gap = min(self.gap or 0, max(box.height - needed, 0) // max(gaps, 1))
        heights = divide(claims, box.height - gap * gaps)
        places = starts(heights, box.height, gap, self.justify)
        return [
            (child, self._across(child, Rect(box.x, box.y + y, box.width, height)))
            for child, y, height in zip(children, places, heights, strict=True)
        ]

    def _across(self, child: Widget, box: Rect) -> Rect:
        box = box.inset(child._margin(), 0)
        if self.align == "stretch":
            return box
        x, width = aligned(self.align, wanted_size(child, box.size).width, box.width)
        return box._replace(x=box.x + x, width=width)

    def _scroll(self, children: list[Widget], box: Rect, right: int) -> list[tuple[Widget, Rect]]:
        """Whole children only. Those out of sight stay on the screen, with no room."""
        box = box._replace(width=max(min(box.right, right) - box.x, 0))
        claims = [self._claim(child, box) for child in children]
        tall = 2 * self.theme.row_height
        heights = [max(claim.length, tall) if claim.flex else claim.length for claim in claims]
        self._heights, self._room = tuple(min(h, box.height) for h in heights), box.height
        self._follow_focus(children)
        self._first = self._end = max(min(self._first, self._first_for(len(children))), 0)
        places, y = [_NOWHERE] * len(children), 0
        for n in range(self._first, len(children)):
            if y + self._heights[n] > box.height:
                break
            places[n] = self._across(children[n], box._replace(y=y, height=self._heights[n]))
            y += self._heights[n]
            self._end = n + 1
        return list(zip(children, places, strict=True))

    def _follow_focus(self, children: list[Widget]) -> None:
        state = self.screen._focus, self._heights, self._room
        if state != self._revealed and (here := _place(state[0], children)) is not None:
            # Its neighbours come into sight too, where there is room for them.
            self._first = min(max(self._first, self._first_for(here + 2)), max(here - 1, 0))
            self._first = max(self._first, self._first_for(here + 1))
        self._revealed = state

    def _first_for(self, end: int) -> int:
        """The earliest child to start from and still see all of those before `end`."""
        first, left = min(end, len(self._heights)), self._room
        while first and self._heights[first - 1] <= left:
            first -= 1
            left -= self._heights[first]
        return first


def _place(widget: Widget | None, children: list[Widget]) -> int | None:
    return next((n for n, child in enumerate(children) if is_inside(widget, child)), None)
