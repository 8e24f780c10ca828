"""A dial."""

from collections.abc import Callable
from typing import Unpack

from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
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
from monogfx.widgets.views.big_number import decimal_places, draw_labelled, fit_reading

_START, _SWEEP = 150, 240
# The share of its circle's height that the arc takes.
_TALL = 0.76
# A smaller dial has no room inside for a number, and one under the least is a blot.
_SMALLEST_WITH_TEXT, _LEAST = 27, 13
# The room for the label and the reading, where they stand outside the dial.
_WORDS = Size(60, 20)


class Gauge(Widget):
    """An arc that fills from `min` to `max`, round the value and its `unit`, over a `label`."""

    flex = 1
    value = Live(reading, None)
    min = Checked(finite)
    max = Checked(finite)
    unit = Checked(as_text)
    label = Live(as_text)
    decimals = Checked(decimal_places)

    def __init__(
        self,
        value: float | Callable[[], float | None] | None = None,
        *,
        min: float = 0,
        max: float = 100,
        unit: str = "",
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
        theme, (width, height) = self.theme, canvas.size
        text = number_text(self.value, self.decimals)
        font = theme.font("body" if height >= 44 else "small")
        font = font if font.measure(self.label) <= width else theme.font("small")
        foot = font.cap_height + font.descent + 2 if self.label else 0
        across = _odd(min(width - 2, int((height - foot - 4) / _TALL)))
        if across >= _SMALLEST_WITH_TEXT and not (height < 44 and width >= 3 * height):
            tall = round(across * _TALL)
            dial = Rect((width - across) // 2, (height - tall - foot + 1) // 2, across, across)
            thick = self.__draw_dial(canvas, dial)
            side, top = thick + 1 + across // 24, thick + 1 + across // 7
            reading = fit_reading(theme, text, self.unit, Size(across - 2 * side, tall - top))
            reading.draw(canvas, dial.x + side, dial.y + (top + tall - reading.height) // 2)
            label = font.ellipsize(self.label, width)
            x = (width - font.measure(label) + 1) // 2
            write(canvas, x, dial.y + tall + 2 + font.cap_height, label, font)
        else:
            draw_labelled(
                canvas.view(self.__draw_apart(canvas)), theme, self.label, text, self.unit
            )

    def __draw_apart(self, canvas: Canvas) -> Rect:
        """Draw a dial too small to hold its reading, and give the box that is left for that."""
        width, height = canvas.size
        if width >= height and (size := _odd(min(width // 2, int((height - 3) / _TALL)))) >= _LEAST:
            gap = 2 + size // 8
            words = min(width - size - gap, _WORDS.width)
            x, y = (width - size - gap - words) // 2, (height - round(size * _TALL)) // 2
            self.__draw_dial(canvas, Rect(x, y, size, size))
            return Rect(x + size + gap, 0, words, height)
        size = _odd(min(width - 2, int((height - _WORDS.height) / _TALL)))
        if size < _LEAST:
            return canvas.bounds
        tall = round(size * _TALL)
        y = (height - tall - _WORDS.height) // 2
        self.__draw_dial(canvas, Rect((width - size) // 2, y, size, size))
        return Rect(0, y + tall, width, _WORDS.height)

    def __draw_dial(self, canvas: Canvas, box: Rect) -> int:
        """Draw the thin track and the thick part that the value has reached; give its width."""
        thick = max(box.width // 11, 2) + 1
        canvas.arc(box, _START, _START + _SWEEP)
        if reached := round(_SWEEP * share(self.value, self.min, self.max)):
            canvas.arc(box, _START, _START + reached, width=thick)
        return thick


def _odd(number: int) -> int:
    return number - 1 + number % 2
