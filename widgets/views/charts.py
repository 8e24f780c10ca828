"""Samples as a line or as bars."""

from __future__ import annotations

import math
from array import array
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Any, Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.graphics.plots import GAP, Trace, draw_bars, draw_trace
from monogfx.widgets.core.widget import WidgetOptions
from monogfx.widgets.style.attributes import Live, Refused, as_text
from monogfx.widgets.style.lettering import fit_line, write
from monogfx.widgets.views.axes import draw_axes, fit_scale
from monogfx.widgets.views.samples import Chart, ChartNode, Values

# In heights of the small capitals.
_WIDEST_BAR = 5
# Added to a row, it makes truncating round, with a tie going up the screen.
_HALF = 0.499999
_NAN = array("d", [math.nan])

_ToRows = Callable[[Iterable[float]], list[int]]


class _LineNode(ChartNode):
    widget: LineChart

    def draw_line(self, canvas: Canvas, margin: int = 0) -> None:
        """`margin` is the number of rows to leave free above and below a chart without axes."""
        chart, samples = self.widget, self.samples()
        has_gaps = math.isnan(sum(samples))
        known = _without_gaps(samples) if has_gaps else samples
        least, most = (min(known), max(known)) if known else (0, 1)
        low, high = fit_scale(least, most, chart.min, chart.max, tidy=chart.axes)
        x, y, width, height = 0, margin, canvas.width, canvas.height - 2 * margin
        if chart.axes:
            x, y, width, height = draw_axes(canvas, self.host, low, high, canvas.height)
        if not (known and width and height):
            return
        if least < low or most > high:
            # Values past the scale stay at its ends.
            samples = array("d", [low if v < low else high if v > high else v for v in samples])
        # A lone sample stands at the right.
        slots = max(chart.history or len(samples), 2)
        if len(samples) != slots:
            samples, has_gaps = _NAN * (slots - len(samples)) + samples[-slots:], True
        top, step = y + _HALF, (height - 1) / (high - low)

        def rows(values: Iterable[float]) -> list[int]:
            return [int(top + (high - v) * step) if v == v else GAP for v in values]

        if slots > width:
            trace = _squeezed(samples, width, rows, has_gaps=has_gaps)
        else:
            trace = _stretched(samples, width, rows)
        draw_trace(canvas, x, trace, y + height if chart.fill else 0)


def _without_gaps(samples: array[float]) -> array[float]:
    return array("d", filter(math.isfinite, samples))


def _stretched(samples: array[float], width: int, rows: _ToRows) -> Trace:
    """The line through samples that have a column each, or more."""
    before, between = _spread(len(samples), width)
    values = [samples[n] for n in before]
    for column, after, part in between:
        values[column] += (samples[after] - values[column]) * part
    line = rows(values)
    return Trace(line, line, line, line)


@lru_cache(maxsize=16)
def _spread(count: int, width: int) -> tuple[list[int], list[tuple[int, int, float]]]:
    """Each column's sample. Then the columns that lie past theirs: the next one, and how near."""
    places = [(2 * n * (width - 1) + count - 1) // (2 * count - 2) for n in range(count)]
    before, between = [], []
    for n, (start, stop) in enumerate(pairwise([*places, width])):
        before += [n] * (stop - start)
        between += [(x, n + 1, (x - start) / (stop - start)) for x in range(start + 1, stop)]
    return before, between


def _squeezed(samples: array[float], width: int, rows: _ToRows, *, has_gaps: bool) -> Trace:
    """The line through more samples than columns. A column shows them all, so no spike is lost."""
    starts, shared = _shares(len(samples), width)
    firsts = rows([samples[n] for n in starts])
    tops, bottoms, lasts = firsts.copy(), firsts.copy(), firsts.copy()
    for x, share in shared:
        if part := _without_gaps(samples[share]) if has_gaps else samples[share]:
            firsts[x], tops[x], bottoms[x], lasts[x] = rows(
                (part[0], max(part), min(part), part[-1])
            )
    return Trace(firsts, tops, bottoms, lasts)


@lru_cache(maxsize=16)
def _shares(count: int, width: int) -> tuple[list[int], list[tuple[int, slice]]]:
    """Each column's first sample. Then the columns that have several, and which."""
    ends = [-(-x * count // width) for x in range(width + 1)]
    return ends[:-1], [(x, slice(a, b)) for x, (a, b) in enumerate(pairwise(ends)) if b - a > 1]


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
