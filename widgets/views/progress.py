"""Signs that work is under way: a turning ring, and a bar."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple, Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.layout.text_lines import draw_lines, fit_lines
from monogfx.widgets.style.attributes import (
    Checked,
    Live,
    as_text,
    check_range,
    finite,
    reading,
    share,
)
from monogfx.widgets.style.decorations import SPINNER_SECONDS, draw_progress, draw_spinner
from monogfx.widgets.style.lettering import baseline, fit_line, line_font, write
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import Theme

# The places that a block of unknown progress stops at, each way.
_STOPS = 6
_SHORTEST_BAR = 24


class _TurningNode(PaddedNode):
    paint_only = frozenset({"value", "min", "max"})
    phase = 0

    def advance(self) -> None:
        self.phase += 1
        self.repaint()


def _ring_size(font: Font, room: int) -> int:
    """An odd size, of at most three capitals."""
    size = min(max(room - 2, min(room, 7)), 3 * max(font.cap_height, 7))
    return size - 1 + size % 2


class Spinner(Widget, node=_TurningNode):
    """A ring that turns while something is under way, before an optional `label`."""

    label = Live(as_text)

    def __init__(self, label: Text = "", **options: Unpack[WidgetOptions]) -> None:
        super().__init__(**options)
        self.label = label

    def measure(self, room: Size) -> Size:
        """One line of text."""
        font, label = self.theme.font(), one_line(self.label)
        words = font.measure(label) + _gap(font) + 1 if label else 0
        return Size(_ring_size(font, font.main.height) + words, fit_line(font, label).height)

    def draw(self, canvas: Canvas) -> None:
        """Draw both in the middle. Given the height, the ring is larger and above the label."""
        node, label, (width, height) = _TurningNode.of(self), one_line(self.label), canvas.size
        font = line_font(self.theme.font(), self.theme, height)
        line, gap = fit_line(font, label).height, _gap(font)
        if label and height >= line + 2 * font.main.height - 2:
            side = _ring_size(font, min(height - line - gap - 1, width))
            y = (height - side - line) // 2
            draw_spinner(canvas, Rect(0, y, width, side), node.phase)
            below = canvas.view((0, y + side + gap, width + 1, height - y - side - gap))
            whole_words = max(map(font.measure, label.split()), default=0) <= width
            lines = fit_lines(font, label, *below.size, wrap=whole_words)
            draw_lines(below, font, lines, "center", "top")
        else:
            side = min(_ring_size(font, min(height, font.main.height) if label else height), width)
            label = font.ellipsize(label, width - side - gap)
            x = (width - side - (font.measure(label) + gap if label else 0)) // 2
            base = baseline(font, height, label)
            y = min(base - (font.cap_height + side) // 2, height - side)
            draw_spinner(canvas, Rect(x, max(y, 0), side, side), node.phase)
            write(canvas, x + side + gap + 1, base, label, font)
        self.animate(SPINNER_SECONDS, node.advance)


def _gap(font: Font) -> int:
    return max(font.cap_height // 3, 2)


class _BarPlan(NamedTuple):
    """`percent_x` is where the percentage starts beside the bar, or ends above it. 0 for none."""

    bar: Rect
    font: Font
    baseline: int
    label: str
    percent_x: int
    is_above: bool


def _thickness(theme: Theme) -> int:
    return min(max(theme.font().cap_height, 5) | 1, 15)


@lru_cache(maxsize=32)
def _plan_bar(theme: Theme, label: str, digits: int, width: int, height: int) -> _BarPlan:
    """`digits` is how many the percentage has, or 0 without one."""
    font, label = line_font(theme.font(), theme, height), one_line(label)
    thick, gap, line = min(_thickness(theme), height), _gap(font), fit_line(font, label)
    tail = font.measure("100%") + gap if digits else 0
    if label and height >= line.height + 5:
        above = min(line.height + 1, height - 5)
        thick = min(thick, height - above)
        y = (height - above - thick) // 2
        tail = font.measure("0" * digits + "%") + gap if digits else 0
        bar, label = Rect(0, y + above, width, thick), font.ellipsize(label, width - tail + 1)
        return _BarPlan(bar, font, y + line.baseline, label, width + 1 if digits else 0, True)
    if width - tail < _SHORTEST_BAR - 4:
        tail = 0
    label = font.ellipsize(label, width - tail - _SHORTEST_BAR)
    base, x = baseline(font, height, label), font.measure(label) + gap if label else 0
    y = min(max(base - (font.cap_height + thick) // 2, 0), height - thick)
    bar = Rect(x, y, width - tail - x, thick)
    return _BarPlan(bar, font, base, label, bar.right + gap + 1 if tail else 0, False)


class ProgressBar(Widget, node=_TurningNode):
    """How far `value` is from `min` to `max`. While it is None, a block goes to and fro.

    `label` goes above the bar, or beside it where there is no height; so does the `percent`.
    """

    value = Live(reading, None)
    min = Checked(finite)
    max = Checked(finite)
    percent: bool
    label = Live(as_text)

    def __init__(
        self,
        value: float | Callable[[], float | None] | None = 0,
        *,
        min: float = 0,
        max: float = 1,
        label: Text = "",
        percent: bool = False,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.value = value
        self.min = min
        self.max = max
        check_range(self, self.min, self.max)
        self.label = label
        self.percent = percent

    def measure(self, room: Size) -> Size:
        """Any width, and the bar with a line above it for a label."""
        bar, line = _thickness(self.theme) + 2, fit_line(self.theme.font(), one_line(self.label))
        if self.label:
            return Size(room.width, line.height + bar)
        return Size(room.width, max(bar, line.height) if self.percent else bar)

    def draw(self, canvas: Canvas) -> None:
        """Draw the bar and its words."""
        done = share(value := self.value, self.min, self.max)
        # Rounded down, so that 100% means finished.
        percent = str(int(done * 100 + 1e-9)) if self.percent else ""
        plan = _plan_bar(self.theme, self.label, len(percent), canvas.width, canvas.height)
        if plan.label:
            write(canvas, 0, plan.baseline, plan.label, plan.font)
        if plan.percent_x and value is not None:
            text = percent + "%"
            x = plan.percent_x - plan.font.measure(text) * plan.is_above
            write(canvas, x, plan.baseline, text, plan.font)
        draw_progress(canvas, plan.bar, done)
        if value is None:
            node, track = _TurningNode.of(self), plan.bar.inset(2 if plan.bar.height >= 7 else 1)
            length, stop = (
                max(track.width // 4, 1),
                _STOPS - abs(node.phase % (2 * _STOPS) - _STOPS),
            )
            x = track.x + (track.width - length) * stop // _STOPS
            canvas.rect((x, track.y, length, track.height), fill=True)
            self.animate(SPINNER_SECONDS, node.advance)
