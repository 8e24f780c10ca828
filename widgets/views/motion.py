"""Widgets that move by themselves, for as long as they are in sight."""

from collections.abc import Callable
from typing import Unpack

from monogfx.fonts import Font
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.core.node import PaddedNode
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import (
    Checked,
    Live,
    as_text,
    check_range,
    finite,
    one_of,
    reading,
    share,
)
from monogfx.widgets.style.decorations import SPINNER_SECONDS, draw_progress, draw_spinner
from monogfx.widgets.style.lettering import HALVES, baseline, font_choice, line_font, resolve, write
from monogfx.widgets.style.scrolling import TICK_SECONDS, Scroller, one_line

# The places that a block of unknown progress stops at, each way.
_STOPS = 6
_SHORTEST_BAR = 24
_LARGEST_SPINNER = 21


class _MarqueeNode(PaddedNode):
    scroller: Scroller

    def assigned(self, name: str) -> None:
        if name == "text":
            self.scroller.reset()
        super().assigned(name)


class Marquee(Widget, node=_MarqueeNode):
    """One line of `text`, which scrolls when it is too long. `font` is as for a Label."""

    text = Live(as_text)
    font = Checked(font_choice)
    align = Checked(one_of("left", "center", "right"))

    def __init__(
        self,
        text: Text = "",
        *,
        font: Font | str = "body",
        align: str = "left",
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        _MarqueeNode.of(self).scroller = Scroller()
        self.text = text
        self.font = font
        self.align = align

    def measure(self, room: Size) -> Size:
        """The text on one line."""
        font = resolve(self.font, self.theme)
        return Size(font.measure(one_line(self.text)), font.height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the part that is in sight."""
        font = line_font(resolve(self.font, self.theme), self.theme, canvas.height)
        x = max(canvas.width - font.measure(one_line(self.text)), 0) * HALVES[self.align] // 2
        y = baseline(font, canvas.height) - font.ascent
        scroller = _MarqueeNode.of(self).scroller
        if scroller.draw(canvas, (x, y), canvas.width - x, self.text, font):
            self.animate(TICK_SECONDS, self.__advance)

    def __advance(self) -> None:
        _MarqueeNode.of(self).scroller.step()
        self.refresh()


class _TurningNode(PaddedNode):
    phase = 0

    def advance(self) -> None:
        self.phase += 1
        self.mark()


class Spinner(Widget, node=_TurningNode):
    """A ring that turns while something is under way, before an optional `label`."""

    label = Live(as_text)

    def __init__(self, label: Text = "", **options: Unpack[WidgetOptions]) -> None:
        super().__init__(**options)
        self.label = label

    def measure(self, room: Size) -> Size:
        """One line of text."""
        font = self.theme.font()
        side = self.__side(font.height)
        return Size(side + (font.measure(self.label) + 3 if self.label else 0), font.height)

    def draw(self, canvas: Canvas) -> None:
        """Draw both in the middle. Given the height, the ring is larger and above the label."""
        font, (width, height) = line_font(self.theme.font(), self.theme, canvas.height), canvas.size
        if self.label and height >= 3 * font.height - 2:
            side, label = self.__side(min(height - font.height - 3, width)), self.label
            y = (height - side - font.height) // 2
            draw_spinner(canvas, Rect(0, y, width, side), _TurningNode.of(self).phase)
            box = (0, y + side + 2, width + 1, height - y - side - 2)
            whole_words = max(map(font.measure, label.split()), default=0) <= width
            canvas.paragraph(box, label, font=font, align="center", wrap=whole_words)
        else:
            side = min(self.__side(min(height, font.height) if self.label else height), width)
            label = font.ellipsize(self.label, width - side - 2)
            x = (width - side - (font.measure(label) + 2 if label else 0)) // 2
            base = baseline(font, height)
            y = min(base - (font.cap_height + side) // 2, height - side)
            draw_spinner(canvas, Rect(x, max(y, 0), side, side), _TurningNode.of(self).phase)
            write(canvas, x + side + 3, base, label, font)
        self.animate(SPINNER_SECONDS, _TurningNode.of(self).advance)

    def __side(self, room: int) -> int:
        side = min(max(room - 2, min(room, 7)), _LARGEST_SPINNER)
        return side - 1 + side % 2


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
        line, bar = self.theme.font().height, self.__thickness()
        return Size(room.width, line + bar + 2 if self.label else max(bar + 2, line * self.percent))

    def draw(self, canvas: Canvas) -> None:
        """Draw the bar and its words."""
        font, (width, height) = line_font(self.theme.font(), self.theme, canvas.height), canvas.size
        done, thick = share(self.value, self.min, self.max), min(self.__thickness(), height)
        # Rounded down, so that 100% means finished.
        percent = f"{int(done * 100 + 1e-9)}%" if self.percent and self.value is not None else ""
        if self.label and height >= font.height + 5:
            line = min(font.height + self.theme.compact, height - 5)
            thick = min(thick, height - line)
            y = (height - line - thick) // 2
            base, bar = y + line - font.descent - 1, Rect(0, y + line, width, thick)
            label = font.ellipsize(self.label, width - font.measure(percent and " " + percent) + 1)
        else:
            base, tail = baseline(font, height), (font.measure("100%") + 2) * bool(self.percent)
            if width - tail < _SHORTEST_BAR - 4:
                percent, tail = "", 0
            label = font.ellipsize(self.label, width - tail - _SHORTEST_BAR)
            x = font.measure(label) + 2 if label else 0
            y = min(max(base - (font.cap_height + thick) // 2, 0), height - thick)
            bar = Rect(x, y, width - tail - x, thick)
        write(canvas, 0, base, label, font)
        write(canvas, width - font.measure(percent) + 1, base, percent, font)
        draw_progress(canvas, bar, done)
        if self.value is None:
            self.__draw_block(canvas, bar.inset(2 if thick >= 7 else 1))

    def __draw_block(self, canvas: Canvas, track: Rect) -> None:
        length = max(track.width // 4, 1)
        stop = _STOPS - abs(_TurningNode.of(self).phase % (2 * _STOPS) - _STOPS)
        x = track.x + (track.width - length) * stop // _STOPS
        canvas.rect(track._replace(x=x, width=length), fill=True)
        self.animate(SPINNER_SECONDS, _TurningNode.of(self).advance)

    def __thickness(self) -> int:
        return 7 if self.theme.font().cap_height > 5 else 5
