"""Samples as a line or as bars."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, TypeAlias, Unpack

import numpy as np

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.graphics.plots import draw_bars, draw_spans
from monogfx.widgets.core.widget import WidgetOptions
from monogfx.widgets.style.attributes import Live, Refused, as_text
from monogfx.widgets.style.lettering import fit_line, write
from monogfx.widgets.views.axes import draw_axes, fit_scale
from monogfx.widgets.views.samples import Chart, ChartNode, Values

if TYPE_CHECKING:
    from numpy.typing import NDArray

_Floats: TypeAlias = "NDArray[np.float64]"

# In heights of the small capitals.
_WIDEST_BAR = 5
# Added to a row, it makes truncating round, with a tie going up the screen.
_HALF = 0.499999


class _LineNode(ChartNode):
    widget: LineChart

    def draw_line(self, canvas: Canvas, margin: int = 0) -> None:
        """`margin` is the number of rows to leave free above and below a chart without axes."""
        chart, samples = self.widget, np.frombuffer(self.samples())
        least, most, count = math.nan, math.nan, len(samples)
        if count and (chart.min is None or chart.max is None):
            least, most = float(np.fmin.reduce(samples)), float(np.fmax.reduce(samples))
        if math.isnan(least):
            least, most = 0, 1
        low, high = fit_scale(least, most, chart.min, chart.max, tidy=chart.axes)
        x, y, width, height = 0, margin, canvas.width, canvas.height - 2 * margin
        if chart.axes:
            x, y, width, height = draw_axes(canvas, self.host, low, high, canvas.height)
        if not (count and width and height):
            return
        # Values past the scale stay at its ends.
        rows = np.interp(samples, (low, high), (y + height - 1 + _HALF, y + _HALF))
        left, tops, bottoms = _trace(rows, chart.history or count, width)
        # A gap becomes a span of no height.
        top, bottom = np.fmax(tops, 0).astype(np.intp), np.fmax(bottoms, 0).astype(np.intp)
        if chart.fill:
            floor = (bottom > 0) * (y + height)
            draw_spans(canvas, x + left, bottom, floor, pattern=Pattern.LIGHT)
        draw_spans(canvas, x + left, top, bottom)


def _trace(rows: _Floats, slots: int, width: int) -> tuple[int, _Floats, _Floats]:
    """The line through `rows`, the last of `slots`: its first column, and each column's span."""
    places, steps, left, starts = _columns(min(len(rows), slots), slots, width)
    rows = np.floor(np.interp(steps, places, rows[-slots:]))
    # Two neighbours share the rows between them, and the upper one has the middle row.
    meet = (rows[:-1] + rows[1:]) * 0.5 + 1
    before, here, after = meet[:-1], rows[1:-1], meet[1:]
    tops = np.fmin(np.fmin(before, after), here)
    bottoms = np.fmax(np.fmax(before, after), here + 1)
    if starts is None:
        return left, tops, bottoms
    # A column shows the whole reach of its samples, so that no spike is lost.
    return left, np.fmin.reduceat(tops, starts), np.fmax.reduceat(bottoms, starts)


@lru_cache(maxsize=16)
def _columns(
    count: int, slots: int, width: int
) -> tuple[_Floats, _Floats, int, NDArray[np.intp] | None]:
    """How the last `count` of `slots` samples lie across `width` columns.

    The line is traced in steps of a column or of a sample, whichever is finer. This gives each
    sample's step, all steps with one more at each end, the first column, and the step at which
    each column starts, or None where they are the same.
    """
    places, starts = np.arange(slots - count, slots), None
    if slots > width:
        columns, starts = np.unique(places * width // slots, return_index=True)
    elif slots > 1:
        columns = places = (2 * places * (width - 1) + slots - 1) // (2 * slots - 2)
    else:
        columns = places = places + width - 1
    return (
        places.astype(np.float64),
        np.arange(places[0] - 1.0, places[-1] + 2),
        int(columns[0]),
        starts,
    )


class LineChart(Chart, node=_LineNode):
    """Samples joined by a line. `axes` marks the ends of the scale; `fill` shades the area."""

    flex = 1
    axes: bool
    fill: bool

    def __init__(
        self,
        values: Values = (),
        *,
        history: int | None = None,
        min: float | None = None,
        max: float | None = None,
        axes: bool = True,
        fill: bool = False,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(values, history=history, min=min, max=max, **options)
        self.axes = axes
        self.fill = fill

    def draw(self, canvas: Canvas) -> None:
        """Draw the axes and the line."""
        _LineNode.of(self).draw_line(canvas)


class _SparklineNode(_LineNode):
    needs_padding = True
    usual_count = 32


class Sparkline(LineChart, node=_SparklineNode):
    """A line chart as high as a line of text, with no axes."""

    flex = 0

    def __init__(
        self,
        values: Values = (),
        *,
        history: int | None = None,
        min: float | None = None,
        max: float | None = None,
        fill: bool = False,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(values, history=history, min=min, max=max, fill=fill, **options)
        self.axes = False

    def measure(self, room: Size) -> Size:
        """Any width, and one line of text."""
        return Size(room.width, self.theme.font().main.height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the line, clear of its neighbours above and below."""
        _LineNode.of(self).draw_line(canvas, int(canvas.height > 4))


def _labels(value: Any) -> tuple[str, ...]:
    if not isinstance(value, Iterable):
        raise Refused("a list of strings")
    return tuple(map(as_text, value))


class _BarsNode(ChartNode):
    widget: BarChart
    usual_count = 16

    def draw_chart(self, canvas: Canvas) -> None:
        chart, host, samples = self.widget, self.host, self.samples()
        font, labels = host.theme.font("small"), chart.labels
        known = [value for value in samples[-canvas.width :] if value == value]
        least, most = min(0, 0, *known), max(0, 0, *known)
        # Bars of no height stand at the bottom, not in the middle.
        bottom = 0 if chart.min is None and chart.max is None and least == most else chart.min
        low, high = fit_scale(least, most, bottom, chart.max, tidy=chart.axes)
        box, base = Rect(0, 0, canvas.width, canvas.height), 0
        if labels:
            line = fit_line(font, "".join(labels[: canvas.width]))
            if canvas.height >= 2 * line.height:
                box = box._replace(height=canvas.height - line.height)
                base = canvas.height - line.height + line.baseline
        if chart.axes:
            box = draw_axes(canvas, host, low, high, box.height)
        wanted = chart.history or max(len(samples), len(labels))
        if not (slots := min(wanted, box.width)) or not box.height:
            return
        pitch = min(box.width // slots, _WIDEST_BAR * font.cap_height)
        width = pitch - (pitch > 1) - pitch // 6
        left = box.x + (box.width - slots * pitch + pitch - width) // 2
        shown = samples[-slots:]
        first = slots - len(shown) if chart.history else 0
        zero, spans = _bar_spans(shown, low, high, box.y, box.height)
        draw_bars(canvas, left + first * pitch, spans, width, pitch - width)
        if low < 0 < high:
            canvas.rect((box.x, zero, box.width, 1), fill=True, pattern=Pattern.GREY)
        if base and slots == wanted:
            _draw_labels(canvas, font, labels[:slots], left + width // 2, pitch, base)


def _bar_spans(
    values: Iterable[float], low: float, high: float, top: int, height: int
) -> tuple[int, list[tuple[int, int]]]:
    """The row of zero, and each bar's top and bottom. For so few, numpy would be slower."""
    step, middle = (height - 1) / (high - low), top + 0.5
    zero = int(middle + (high - min(max(0, low), high)) * step)
    spans = []
    for value in values:
        if value == value:
            end = int(middle + (high - (low if value < low else min(value, high))) * step)
            spans.append((end, zero + 1) if end < zero else (zero, end + 1))
        else:
            spans.append((0, 0))
    return zero, spans


def _draw_labels(
    canvas: Canvas, font: Font, labels: tuple[str, ...], centre: int, pitch: int, base: int
) -> None:
    # Where they would touch, every second or third one stands for the rest.
    every = -(-(max(map(font.measure, labels)) + 1) // pitch)
    end = 0
    for n in range(0, len(labels), every):
        text = font.ellipsize(labels[n], canvas.width)
        width = font.measure(text)
        x = max(min(centre + n * pitch - (width - 1) // 2, canvas.width - width), 0)
        if x >= end:
            end = x + write(canvas, x, base, text, font)


class BarChart(Chart, node=_BarsNode):
    """A bar for each sample, up or down from zero. `labels` go under the bars, from the left.

    Where there are more bars than pixels, the newest show.
    """

    flex = 1
    labels = Live(_labels, ())
    axes: bool

    def __init__(
        self,
        values: Values = (),
        *,
        labels: Iterable[str] | Callable[[], Iterable[str]] = (),
        history: int | None = None,
        min: float | None = None,
        max: float | None = None,
        axes: bool = True,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(values, history=history, min=min, max=max, **options)
        self.labels = labels
        self.axes = axes

    def draw(self, canvas: Canvas) -> None:
        """Draw the axes, the bars and their labels."""
        _BarsNode.of(self).draw_chart(canvas)
