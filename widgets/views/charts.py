"""Samples as a line or as bars."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np

from monogfx.bitmap import Bitmap
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.graphics.plots import draw_bars, draw_spans, trace_spans
from monogfx.widgets.core.widget import WidgetOptions
from monogfx.widgets.style.attributes import Checked, Refused, as_text
from monogfx.widgets.style.lettering import write
from monogfx.widgets.style.theme import Theme
from monogfx.widgets.views.samples import Chart, ChartNode, Samples, to_rows

_PREFIXES = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))
_WIDEST_BAR = 24


class LineChart(Chart):
    """Samples joined by a line. `axes` marks the ends of the scale; `fill` shades the area."""

    flex = 1
    axes: bool
    fill: bool

    def __init__(
        self,
        values: Iterable[float | None] = (),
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
        node = ChartNode.of(self)
        samples, has_gaps = node.samples()
        low, high = node.scale(samples, tidy=self.axes)
        if self.axes:
            canvas = canvas.view(_draw_axes(canvas, self.theme, low, high))
        width, height, count = canvas.width, canvas.height, len(samples)
        if not (count and width and height):
            return
        rows, slots = to_rows(samples, low, high, height), self.history or count
        if slots == width and not (has_gaps or self.fill):
            # One sample a column, so no x has to be worked out.
            draw_spans(canvas, width - count, *trace_spans(rows.astype(np.intp)))
            return
        line = _trace(rows, slots, canvas.size)
        if self.fill:
            pixels = line.to_array()
            tops = np.where(pixels.any(axis=0), pixels.argmax(axis=0), height)
            draw_spans(canvas, 0, tops, np.full(width, height), pattern=Pattern.LIGHT)
        canvas.blit((0, 0), line)


class _SparklineNode(ChartNode):
    needs_padding = True
    usual_count = 32


class Sparkline(LineChart, node=_SparklineNode):
    """A line chart as high as a line of text, with no axes."""

    flex = 0

    def __init__(
        self,
        values: Iterable[float | None] = (),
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
        return Size(room.width, self.theme.font().height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the line, clear of its neighbours above and below."""
        super().draw(canvas.view(canvas.bounds.inset(0, int(canvas.height > 4))))


def _labels(value: Any) -> tuple[str, ...]:
    if not isinstance(value, Iterable):
        raise Refused("a list of strings")
    return tuple(map(as_text, value))


class _BarsNode(ChartNode):
    usual_count = 16


class BarChart(Chart, node=_BarsNode):
    """A bar for each sample, up or down from zero. `labels` go under the bars, from the left.

    Where there are more bars than pixels, the newest show.
    """

    flex = 1
    labels = Checked(_labels)
    axes: bool

    def __init__(
        self,
        values: Iterable[float | None] = (),
        *,
        labels: Iterable[str] = (),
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
        node = ChartNode.of(self)
        samples, font = node.samples()[0], self.theme.font("small")
        low, high = node.scale(samples, tidy=self.axes, zero=True)
        foot = font.cap_height + font.descent + 1
        foot *= bool(self.labels) and canvas.height >= 2 * foot
        box = Rect(0, 0, canvas.width, canvas.height - foot)
        if self.axes:
            box = _draw_axes(canvas.view(box), self.theme, low, high)
        wanted = self.history or max(len(samples), len(self.labels))
        if not (slots := min(wanted, box.width)) or not box.height:
            return
        pitch = min(box.width // slots, _WIDEST_BAR)
        width = pitch - (pitch > 1) - pitch // 6
        left = box.x + (box.width - slots * pitch + pitch - width) // 2
        shown = samples[-slots:]
        first = slots - len(shown) if self.history else 0
        *ends, zero = to_rows(np.append(shown, 0.0), low, high, box.height).tolist()
        spans = [_bar(end, int(zero), box.y) for end in ends]
        draw_bars(canvas, left + first * pitch, spans, width, pitch - width)
        if low < 0 < high:
            y = box.y + int(to_rows(np.zeros(1), low, high, box.height)[0])
            canvas.line((box.x, y), (box.right - 1, y), pattern=Pattern.GREY)
        if foot and slots == wanted:
            self.__draw_labels(canvas, left + width // 2, pitch, slots)

    def __draw_labels(self, canvas: Canvas, centre: int, pitch: int, slots: int) -> None:
        font, labels = self.theme.font("small"), self.labels[:slots]
        # Where they would touch, every second or third one stands for the rest.
        every = -(-(max(map(font.measure, labels)) + 1) // pitch)
        end = 0
        for n in range(0, len(labels), every):
            text = font.ellipsize(labels[n], canvas.width)
            width = font.measure(text)
            x = max(min(centre + n * pitch - (width - 1) // 2, canvas.width - width), 0)
            if x >= end:
                end = x + write(canvas, x, canvas.height - font.descent, text, font)


def _bar(end: float, zero: int, y: int) -> tuple[int, int]:
    """The top and bottom of a bar from zero's row to the row `end`, which is NaN for a gap."""
    if math.isnan(end):
        return 0, 0
    return y + min(int(end), zero), y + max(int(end), zero) + 1


def _trace(rows: Samples, slots: int, size: Size) -> Bitmap:
    """The line through `rows`, which are the last of `slots` across `size`."""
    width, height = size
    sheet, places = Canvas(width, height), np.arange(slots - len(rows), slots)
    if slots >= width:
        # A column shows the whole reach of its samples, so that no spike is lost.
        columns, firsts = np.unique(places * width // slots, return_index=True)
        joined = rows[np.maximum(firsts - 1, 0)] + 0 * rows[firsts]
        tops = np.fmin(np.fmin.reduceat(rows, firsts), joined + 1)
        bottoms = np.fmax(np.fmax.reduceat(rows, firsts), joined - 1) + 1
        ends = np.zeros((2, width), np.intp)
        ends[:, columns] = np.nan_to_num((tops, bottoms))
        draw_spans(sheet, 0, ends[0], ends[1])
        return sheet.to_bitmap()
    xs = (2 * places * (width - 1) + slots - 1) // (2 * slots - 2) if slots > 1 else [width - 1]
    points = np.column_stack((xs, np.nan_to_num(rows))).astype(np.intp)
    edges = np.flatnonzero(np.diff(~np.isnan(rows), prepend=False, append=False))
    for start, end in edges.reshape(-1, 2).tolist():
        if end - start > 1:
            sheet.polyline(points[start:end])
        else:
            x, y = points[start].tolist()
            sheet.line((x - 1, y), (x + 1, y))
    return sheet.to_bitmap()


def _draw_axes(canvas: Canvas, theme: Theme, low: float, high: float) -> Rect:
    """Draw the scale where there is room for it, and give the box that is left for the data."""
    font, (width, height) = theme.font("small"), canvas.size
    marks = [_mark(value, high - low) for value in (high, low)]
    x, top = max(map(font.measure, marks)) + 2, int(height > 8)
    if height >= 2 * font.cap_height + 3 and x <= width * 2 // 5:
        for mark, base in zip(marks, (top + font.cap_height, height - 1), strict=True):
            write(canvas, x - 1 - font.measure(mark), base, mark, font)
    else:
        x = 0
    floor = height - 1 - top
    canvas.line((x, top), (x, floor))
    canvas.line((x, floor), (width - 1, floor), pattern=Pattern.GREY)
    return Rect(x + 1, top, max(width - x - 1, 0), max(floor - top - 1, 0))


def _mark(value: float, span: float) -> str:
    """An end of the scale, in as few characters as tell it from the other end."""
    if abs(value) < span * 1e-9:
        return "0"
    digits = min(max(math.ceil(math.log10(abs(value) / span)) + 2, 3), 9)
    unit, prefix = next(((u, p) for u, p in _PREFIXES if abs(value) >= u), (1, ""))
    if abs(value) >= 1e15 or (abs(value) < 1e4 and digits > 3):
        unit, prefix = 1, ""
    return f"{value / unit:.{digits}g}{prefix}"
