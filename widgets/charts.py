"""Samples as a line or as bars."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np

from monogfx.bitmap import BAND, Bitmap, wrap_words
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern, lines
from monogfx.graphics.surface import SET
from monogfx.graphics.words import above, between
from monogfx.widgets.attributes import Checked, Refused, as_text
from monogfx.widgets.lettering import write
from monogfx.widgets.samples import Chart, Samples, to_row, to_rows
from monogfx.widgets.theme import Theme
from monogfx.widgets.widget import WidgetOptions

_PREFIXES = ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"))
_WIDEST_BAR = 24


class _Drawn:
    """A line of one sample a column that fills its view, kept so that the next one can shift it."""

    __slots__ = ("buffer", "end", "rows", "scale", "view", "words")

    def __init__(
        self,
        view: Canvas,
        line: Bitmap,
        rows: Samples,
        state: tuple[Samples, int, int],
        scale: tuple[float, float],
    ) -> None:
        self.view, self.scale = view, scale
        self.buffer, self.end, _ = state
        self.words = line._words.copy()
        self.rows = deque((rows.astype(np.int64) + view._y).tolist(), len(rows))

    def shift(self) -> None:
        """Draw it with the next sample. Only the columns at its two ends are worked out."""
        view, rows, words = self.view, self.rows, self.words[0]
        rows.append(view._y + to_row(self.buffer.item(self.end), *self.scale, view.height))
        self.end += 1
        joined = words.item(-1) | lines.chart_column(rows[-2], rows[-1])
        words[:-1] = words[1:]
        words[-2] = joined
        words[-1] = lines.chart_column(rows[-1], rows[-2])
        words[0] = lines.chart_column(rows[0], rows[1])
        view.clear()
        view._stamp(0, -view._y, wrap_words(self.words, BAND), SET)


class LineChart(Chart):
    """Samples joined by a line. `axes` marks the ends of the scale; `fill` shades the area."""

    flex = 1
    _drawn: _Drawn | None = None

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
        self._drawn, state = None, self._state
        samples, has_gaps = self._samples()
        low, high = self._scale(samples, tidy=self.axes)
        if self.axes:
            canvas = canvas.view(_draw_axes(canvas, self.theme, low, high))
        width, height, count = canvas.width, canvas.height, len(samples)
        if not (count and width and height):
            return
        rows, slots = to_rows(samples, low, high, height), self.history or count
        if slots == width and canvas._band is not None and not (has_gaps or self.fill):
            # One sample a column, which the canvas can draw without looking at any x.
            line = lines.chart(rows.astype(np.int64), canvas._y)
            canvas._stamp(width - count, -canvas._y, line, SET)
            in_band = 0 <= canvas._y <= BAND - height
            # Another thread may have appended meanwhile.
            if count == width > 1 and in_band and state is self._state:
                self._drawn = _Drawn(canvas, line, rows, state, (low, high))
            return
        line = _trace(rows, slots, canvas.size)
        if self.fill:
            pixels = line.to_array()
            tops = np.where(pixels.any(axis=0), pixels.argmax(axis=0), height)
            area = between(tops, np.full(width, height), height)
            canvas._stamp(0, 0, wrap_words(area, height), SET, Pattern.LIGHT)
        canvas.blit((0, 0), line)

    def _update(self, canvas: Canvas) -> None:
        drawn, (buffer, end, gap) = self._drawn, self._state
        if (
            drawn is not None
            and drawn.view._band is canvas._band
            and buffer is drawn.buffer
            and gap < drawn.end == end - 1
            and self._scale(buffer[end - len(drawn.rows) : end], tidy=self.axes) == drawn.scale
        ):
            drawn.shift()
        else:
            super()._update(canvas)

    def _assigned(self, name: str) -> None:
        self._drawn = None
        super()._assigned(name)


class Sparkline(LineChart):
    """A line chart as high as a line of text, with no axes."""

    flex = 0
    _keeps_margin = True
    _usual_count = 32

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


class BarChart(Chart):
    """A bar for each sample, up or down from zero. `labels` go under the bars, from the left.

    Where there are more bars than pixels, the newest show.
    """

    flex = 1
    labels = Checked(_labels)
    _usual_count = 16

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
        samples, font = self._samples()[0], self.theme.font("small")
        low, high = self._scale(samples, tidy=self.axes, zero=True)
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
        bars = _bars(
            to_rows(np.append(shown, 0.0), low, high, box.height), pitch, width, box.height
        )
        canvas.blit((left + first * pitch, box.y), bars)
        if low < 0 < high:
            y = box.y + int(to_rows(np.zeros(1), low, high, box.height)[0])
            canvas.line((box.x, y), (box.right - 1, y), pattern=Pattern.GREY)
        if foot and slots == wanted:
            self._draw_labels(canvas, left + width // 2, pitch, slots)

    def _draw_labels(self, canvas: Canvas, centre: int, pitch: int, slots: int) -> None:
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


def _bars(rows: Samples, pitch: int, width: int, height: int) -> Bitmap:
    """Bars between each of `rows` and the last of them, which is zero's."""
    known, zero = ~np.isnan(rows[:-1]), int(rows[-1])
    ends = np.where(known, rows[:-1], 0).astype(np.intp)
    tops, bottoms = np.minimum(ends, zero), (np.maximum(ends, zero) + 1) * known
    words = between(tops.repeat(pitch), bottoms.repeat(pitch), height)
    words[:, np.arange(words.shape[1]) % pitch >= width] = 0
    return wrap_words(words, height)


def _trace(rows: Samples, slots: int, size: Size) -> Bitmap:
    """The line through `rows`, which are the last of `slots` across `size`."""
    width, height = size
    places = np.arange(slots - len(rows), slots)
    if slots >= width:
        # A column shows the whole reach of its samples, so that no spike is lost.
        columns, firsts = np.unique(places * width // slots, return_index=True)
        joined = rows[np.maximum(firsts - 1, 0)] + 0 * rows[firsts]
        tops = np.fmin(np.fmin.reduceat(rows, firsts), joined + 1)
        bottoms = np.fmax(np.fmax.reduceat(rows, firsts), joined - 1) + 1
        ends = np.zeros((2, width), np.intp)
        ends[:, columns] = np.nan_to_num((tops, bottoms))
        return wrap_words(above(ends[1], height) & ~above(ends[0], height), height)
    sheet = Canvas(width, height)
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
