"""A dial."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple, Unpack

from monogfx.bitmap import Bitmap
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import (
    Checked,
    Live,
    as_text,
    check_range,
    finite,
    reading,
    share,
)
from monogfx.widgets.style.lettering import number_text, write
from monogfx.widgets.views.readings import (
    NO_CAPTION,
    Caption,
    ReadingType,
    WidestPattern,
    decimal_places,
    draw_labelled,
    fit_caption,
    fit_labelled,
    fit_reading,
)

# The arc, in degrees.
_START, _SWEEP = 150, 240
# The share of its circle's height that the arc takes.
_TALL = 0.76
# A smaller dial is a blot.
_SMALLEST = 13


class _Plan(NamedTuple):
    """The places of the dial and of the reading. The label is `above` that, or `below` the dial."""

    dial: Rect
    words: Rect
    above: Caption
    reading: ReadingType
    below: Caption = NO_CAPTION


class _GaugeNode(Node):
    widget: Gauge
    paint_only = frozenset({"value", "min", "max", "unit", "label", "decimals"})

    def __init__(self, widget: Gauge) -> None:
        super().__init__(widget)
        self._widest: WidestPattern | None = None
        self._plan: _Plan | None = None

    def assigned(self, name: str) -> None:
        if name in ("min", "max", "decimals"):
            self._widest = None
        if name != "value":
            self._plan = None
        super().assigned(name)

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        self._plan = None
        return ()

    def draw_gauge(self, canvas: Canvas) -> None:
        gauge, plan = self.widget, self._plan
        value, widest = gauge.value, self._widest or self._start_widest()
        text = self.host.language.number(number_text(value, gauge.decimals))
        if (value is not None and widest.note(text)) or plan is None:
            plan = self._plan = self._make_plan(widest.pattern, canvas.size)
        dial, below = plan.dial, plan.below
        if dial.width:
            degrees = round(_SWEEP * share(value, gauge.min, gauge.max))
            x, y, across, _ = dial
            canvas.blit((x, y), _track(across))
            canvas.arc((x, y, across, across), _START, _START + degrees, width=_thickness(across))
        words = canvas.view(plan.words)
        draw_labelled(words, plan.above, plan.reading, text, gauge.unit, widest=widest.pattern)
        if below.height:
            x = (canvas.width - below.font.measure(below.text) + 1) // 2
            write(canvas, x, dial.bottom + 2 + below.baseline, below.text, below.font)

    def _start_widest(self) -> WidestPattern:
        """The type has room for every value on the scale."""
        gauge, number = self.widget, self.host.language.number
        ends = (number(number_text(end, gauge.decimals)) for end in (gauge.min, gauge.max))
        widest = self._widest = WidestPattern(*ends)
        return widest

    def _make_plan(self, pattern: str, room: Size) -> _Plan:
        theme, gauge, (width, height) = self.host.theme, self.widget, room
        body = theme.font().main
        is_low = height < 6 * body.cap_height + 2
        below = fit_caption(theme, gauge.label, room, small=is_low)
        foot = below.height and below.height - height // 32
        across = _odd(min(width - 2, int((height - foot - 4) / _TALL)))
        # Only a dial of about four capitals across has room inside for a number.
        if across >= max(4 * body.cap_height - 1, 27) and not (is_low and width >= 3 * height):
            tall = round(across * _TALL)
            dial = Rect((width - across) // 2, (height - tall - foot + 1) // 2, across, tall)
            side, top = _thickness(across) + 1 + across // 20, _thickness(across) + 1 + across // 6
            words = Rect(dial.x + side, dial.y + top, across - 2 * side, tall - top)
            type_ = fit_reading(theme, pattern, gauge.unit, words.size)
            return _Plan(dial, words, NO_CAPTION, type_, below)
        dial, words = _place_apart(room, Size(9 * body.cap_height, 3 * body.cap_height))
        return _Plan(
            dial, words, *fit_labelled(theme, gauge.label, pattern, gauge.unit, words.size)
        )


def _place_apart(room: Size, words: Size) -> tuple[Rect, Rect]:
    """The places of a dial that is too small to hold its reading, and of the reading."""
    width, height = room
    if width >= height and (size := _odd(min(width // 2, int((height - 3) / _TALL)))) >= _SMALLEST:
        gap, tall = 2 + size // 8, round(size * _TALL)
        wide = min(width - size - gap, words.width)
        x = (width - size - gap - wide) // 2
        return Rect(x, (height - tall) // 2, size, tall), Rect(x + size + gap, 0, wide, height)
    size = _odd(min(width - 2, int((height - words.height) / _TALL)))
    if size < _SMALLEST:
        return Rect(0, 0, 0, 0), Rect(0, 0, width, height)
    tall = round(size * _TALL)
    y = (height - tall - words.height) // 2
    return Rect((width - size) // 2, y, size, tall), Rect(0, y + tall, width, words.height)


def _thickness(across: int) -> int:
    return max(across // 11, 2) + 1


@lru_cache(maxsize=8)
def _track(across: int) -> Bitmap:
    """The thin arc of the whole scale."""
    canvas = Canvas(across, round(across * _TALL) + 1)
    canvas.arc((0, 0, across, across), _START, _START + _SWEEP)
    return canvas.to_bitmap()


def _odd(number: int) -> int:
    return number - 1 + number % 2


class Gauge(Widget, node=_GaugeNode):
    """An arc that fills from `min` to `max`, round the value and its `unit`, over a `label`.

    `value` is None while there is no reading, and `decimals` is as for a `BigNumber`. Raises
    `ArgumentError` unless `min` is below `max`.
    """

    flex = 1
    value = Live(reading, None)
    min = Checked(finite)
    max = Checked(finite)
    unit = Live(as_text)
    label = Live(as_text)
    decimals = Checked(decimal_places)

    def __init__(
        self,
        value: float | Callable[[], float | None] | None = None,
        *,
        min: float = 0,
        max: float = 100,
        unit: Text = "",
        label: Text = "",
        decimals: int | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.value = value
        self.min = min
        self.max = max
        check_range(self, self.min, self.max)
        self.unit = unit
        self.label = label
        self.decimals = decimals

    def measure(self, room: Size) -> Size:
        """The largest square."""
        return Size(min(room), min(room))

    def draw(self, canvas: Canvas) -> None:
        """Draw the dial with the reading inside it, or beside it where the room is low."""
        _GaugeNode.of(self).draw_gauge(canvas)
