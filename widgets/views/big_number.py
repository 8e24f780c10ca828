"""A reading in the largest type that fits."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, Unpack

from monogfx.fonts.escapes import without_escapes
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Live, as_text, one_of, reading
from monogfx.widgets.style.lettering import HALVES, fit_line, number_text
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.views.readings import (
    Caption,
    ReadingType,
    WidestPattern,
    decimal_places,
    draw_labelled,
    fit_labelled,
    split_number,
)


class _Plan(NamedTuple):
    """`tail` is the room from the decimal sign to the right edge, where readings line up."""

    caption: Caption
    reading: ReadingType
    tail: int


class _NumberNode(Node):
    widget: BigNumber

    def __init__(self, widget: BigNumber) -> None:
        super().__init__(widget)
        self.text = ""
        self.widest = WidestPattern()
        self._plan: _Plan | None = None

    @property
    def needs_padding(self) -> bool:  # type: ignore[override]
        return bool(self.widget.align != "center")

    def assigned(self, name: str) -> None:
        if name in ("unit", "decimals"):
            self.widest = WidestPattern()
        if name == "value":
            self.repaint()
        else:
            self.moved()

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        self._plan = None
        self.read_value()
        return ()

    def update(self) -> None:
        if self.read_value():
            # Those that line up with it have to follow.
            self.relayout()

    def read_value(self) -> bool:
        """Format the value. True if the type has to be chosen again."""
        value, decimals = self.widget.value, self.widget.decimals
        if isinstance(value, str):
            self.text = value
            return self.widest.note(value)
        number = self.host.language.number
        self.text = number(number_text(value, decimals))
        # While there is no reading, the dashes have the size that a number will have.
        return self.widest.note(number(number_text(10, decimals)) if value is None else self.text)

    def draw_reading(self, canvas: Canvas) -> None:
        caption, reading, tail = self._plan = self._plan or self._make_plan()
        text, unit, halves = self.text, self.widget.unit, HALVES[self.widget.align]
        after = tail and max(tail - _tail(reading, text, unit), 0)
        draw_labelled(canvas, caption, reading, text, unit, halves, after, self.widest.pattern)

    def _make_plan(self) -> _Plan:
        if self.widget.align != "right":
            return _Plan(*self._fit(self.widest.pattern, self.widget.unit, self.rect.size), 0)
        stack = [node for node in self.open_screen.nodes if self._lines_up_with(node)]
        peers = [node for node in stack if isinstance(node, _NumberNode)] or [self]
        parts = zip(*(split_number(node.widest.pattern) for node in peers), strict=True)
        pattern = "".join(max(part, key=len) for part in parts)
        unit = max((node.widget.unit for node in peers), key=self.host.theme.font().measure)
        plans, tail = {}, 0
        for node in peers:
            # A column's equal shares may differ by a pixel.
            alike = [peer.rect for peer in peers if abs(peer.rect.height - node.rect.height) <= 1]
            room = Size(min(rect.width for rect in alike), min(rect.height for rect in alike))
            caption, shared = node._fit(pattern, unit, room)
            own = shared.with_unit(node.widget.unit)
            plans[node] = caption, own
            tail = max(tail, _tail(own, node.widest.pattern, node.widget.unit))
        return _Plan(*plans[self], tail)

    def _fit(self, pattern: str, unit: str, room: Size) -> tuple[Caption, ReadingType]:
        theme, label = self.host.theme, one_line(self.widget.label)
        fits = (fit_labelled(theme, label, p, unit, room) for p in (pattern, self.widest.latest))
        return min(fits, key=lambda fit: fit[1].font.cap_height)

    def _lines_up_with(self, node: Node) -> bool:
        is_right = isinstance(node.widget, BigNumber) and node.widget.align == "right"
        return node is self or (is_right and node.rect.right == self.rect.right)


def _tail(reading: ReadingType, text: str, unit: str) -> int:
    return reading.font.measure(split_number(text)[1]) + reading.width_beside(unit)


def _value(value: Any) -> Any:
    return one_line(without_escapes(value)) if isinstance(value, str) else reading(value)


class BigNumber(Widget, node=_NumberNode):
    """A read-out as large as its room allows, with its `unit`, under an optional `label`.

    `value` is a number, a string such as "12:30", or None while there is no reading. `decimals`
    is the number of digits after the decimal sign; with None, up to four digits matter. The type
    stays as small as the widest value of the last minute needed, so it does not jump.

    `align` is "left", "center" or "right". Readings that stand above one another with "right"
    line up their decimal signs.
    """

    flex = 1
    value = Live(_value, None)
    unit = Live(as_text)
    label = Live(as_text)
    decimals = Checked(decimal_places)
    align = Checked(one_of("left", "center", "right"))

    def __init__(
        self,
        value: float | str | Callable[[], object] | None = None,
        unit: Text = "",
        *,
        label: Text = "",
        decimals: int | None = None,
        align: Literal["left", "center", "right"] = "center",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.value = value
        self.unit = unit
        self.label = label
        self.decimals = decimals
        self.align = align

    def measure(self, room: Size) -> Size:
        """Enough for the theme's large face."""
        node, large, body = _NumberNode.of(self), self.theme.font("large"), self.theme.font()
        node.read_value()
        width = large.measure(node.widest.pattern) + body.measure(self.unit) + 4
        height = large.cap_height + 4 + (fit_line(body, self.label).height + 3 if self.label else 0)
        return Size(max(width, body.measure(self.label)), height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the label and the reading."""
        _NumberNode.of(self).draw_reading(canvas)
