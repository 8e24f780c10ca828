"""Several pages in one place."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, Unpack

from monogfx.errors import ArgumentError
from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.keys import Key, KeyEvent, Stroke
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.runner import Callback, Runner
from monogfx.widgets.core.widget import Widget, WidgetOptions
from monogfx.widgets.layout.container import adopt, focus_stops, widget_list
from monogfx.widgets.layout.page_marks import dots_height, draw_dots, draw_strip, strip_line
from monogfx.widgets.style.attributes import Checked, Live, Refused, function, one_of
from monogfx.widgets.style.lettering import LineBox
from monogfx.widgets.style.scrolling import one_line

Pages = Mapping[str, Widget] | Iterable[Widget]
Style = Literal["tabs", "dots", "none"]


def _pages(value: Any) -> dict[str, Widget]:
    if isinstance(value, Mapping):
        return dict(zip(map(str, value), widget_list(value.values()), strict=True))
    return {str(number): page for number, page in enumerate(widget_list(value), 1)}


def _index(value: Any) -> int:
    if not isinstance(value, int) or value < 0:
        raise Refused("the number of a page, from 0")
    return value


def _read_visible(page: Node, runner: Runner) -> bool:
    """Read a page's `visible`. False if that is not a function."""
    if (read := (page.live or {}).get("visible")) is None:
        return False
    try:
        page.take_live("visible", runner.plain(read))
    except (Exception, SystemExit) as error:
        runner.report(error, read)
    return True


class _TabsNode(Node):
    widget: Tabs
    _turning = False

    def take_key(self, event: KeyEvent) -> bool:
        order, focus = self._order(), self.open_screen.focus
        if len(order) < 2:
            return False
        if event.key in (Key.LEFT, Key.RIGHT):
            return self._turn(1 if event.key is Key.RIGHT else -1, event, stay=not self.focused)
        if event.key is Key.BACK:
            leaves = self.widget.focusable and not self.focused and self.widget.style != "none"
            if leaves:
                self.open_screen.set_focus(self)
            return leaves
        if event.key is Key.OK:
            bound = self.open_screen.binds(Key.OK, Stroke.PRESS)
            return self.focused and not bound and self._turn(1, event)
        # A knob has one way to go, so the pages lie end to end along it.
        stops, everywhere = [self, *focus_stops(self)], self.open_screen.focus_stops()
        if event.key in (Key.CW, Key.CCW) or everywhere == [self]:
            end = -1 if event.move > 0 else 0
            leaves = self._current() == order[end] and any(w not in stops for w in everywhere)
            return focus is stops[end] and not leaves and self._turn(event.move, event)
        return False

    def _turn(self, step: int, event: KeyEvent, *, stay: bool = False) -> bool:
        order = self._order()
        place = order.index(self._current()) + step
        # A held key stops at the end.
        if event.stroke is not Stroke.REPEAT or 0 <= place < len(order):
            page, screen = order[place % len(order)], self.open_screen
            # Not an assignment, which would replace a function that gives the page.
            self.take_live("value", page)
            self._turning = True
            screen.prepare()
            self._turning = False
            screen.move_focus_by_key(next(iter(focus_stops(self)), self) if stay else self)
            if (on_change := self.widget.on_change) is not None:
                self.call(self.host.runner, on_change, page)
        return True

    def takes_focus(self) -> bool:
        return self.widget.focusable and len(self._order()) > 1

    def _order(self) -> list[int]:
        return [n for n, page in enumerate(self.widget.pages.values()) if page.visible]

    def _current(self) -> int:
        """The page on show: `value`, or the nearest one that is not hidden."""
        return min(self._order(), key=lambda n: abs(n - self.widget.value), default=-1)

    def members(self) -> Iterable[Widget]:
        return self.widget.pages.values()

    def read_tree(self, runner: Runner) -> bool:
        found = self.read_live(runner)
        pages = list(enumerate(self.widget.pages.values())) if self.widget.visible else []
        has_page = False
        # The first visible page in this order is on show. Of the rest, only `visible` counts.
        for _, page in sorted(pages, key=lambda pair: abs(pair[0] - self.widget.value)):
            node = Node.of(page)
            found |= _read_visible(node, runner) if has_page else node.read_tree(runner)
            has_page = has_page or page.visible
        return found

    def reads_now(self, name: str) -> bool:
        # Until `on_change` has ended, the function would still give the page before.
        return super().reads_now(name) and not (name == "value" and (self._turning or self.busy))

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        pages, current = list(self.widget.pages.values()), self._current()
        for page in pages:
            Node.of(page).parent = self
        style = self._style(size.height)
        top = self._strip(size.height)[1].height + 1 if style == "tabs" else 0
        bottom = dots_height(self.host.theme.font()) if style == "dots" else 0
        box = Rect(0, top, size.width, size.height - top - bottom)
        return [(p, box.inset(p.margin(), 0)) for p in adopt(self, pages[current:][:1])]

    def _style(self, room: int) -> str:
        """Dots stand in for a strip that would leave no room for a line of the page."""
        if (style := self.widget.style) != "tabs":
            return str(style)
        strip = self._strip(room)[1].height
        return (
            "tabs" if room - strip > max(strip - 3, self.host.theme.font().cap_height) else "dots"
        )

    def _strip(self, room: int) -> tuple[Font, LineBox]:
        return strip_line(self.host.theme, "".join(self.widget.pages), room)

    def draw_pages(self, canvas: Canvas) -> None:
        """Draw the strip or the dots."""
        if not (order := self._order()):
            return
        here, titles = order.index(self._current()), list(self.widget.pages)
        if (style := self._style(canvas.height)) == "tabs":
            shown = [one_line(titles[n]) for n in order]
            draw_strip(canvas, *self._strip(canvas.height), shown, here, focused=self.focused)
        elif style == "dots":
            marked = self.focused and len(self.open_screen.focus_stops()) > 1
            draw_dots(canvas, self.host.theme.font(), len(order), here, focused=marked)


class Tabs(Widget, node=_TabsNode):
    """One of several `pages`: a dict of titles and widgets under a strip, or a list over dots.

    Left and right turn the page. So does ok on the strip, where back returns from a page, and a
    knob goes through every page in turn. `value` is the page's index, which `on_change` gets.
    """

    flex = 1
    pages = Checked(_pages)
    value = Live(_index, 0)
    style = Checked(one_of("tabs", "dots", "none"))
    on_change = Checked(function)

    def __init__(
        self,
        pages: Pages,
        value: int | Callable[[], int] = 0,
        *,
        style: Style | None = None,
        on_change: Callback | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.pages = pages
        self.value = value
        if self.value >= max(len(self.pages), 1):
            raise ArgumentError(
                f"Tabs: there is no page {value} of {len(self.pages)}; count from 0"
            )
        self.style = style or ("tabs" if isinstance(pages, Mapping) else "dots")
        self.on_change = on_change
        self.focusable = True

    def refresh(self) -> None:
        """Lay out and repaint soon. Needed only after changing `pages` in place."""
        Node.of(self).relayout()

    def on_key(self, event: KeyEvent) -> bool:
        """Turn the page, or go between the strip and the page."""
        return _TabsNode.of(self).take_key(event)

    def draw(self, canvas: Canvas) -> None:
        """Draw the strip or the dots."""
        _TabsNode.of(self).draw_pages(canvas)
