"""A reading in the largest type that fits."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Unpack

from monogfx.fonts import Font, load_font
from monogfx.fonts.enlarged import EnlargedFace
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas
from monogfx.widgets.attributes import Checked, as_text, optional, reading, whole_number
from monogfx.widgets.lettering import baseline, number_text, write
from monogfx.widgets.scrolling import one_line
from monogfx.widgets.theme import Theme
from monogfx.widgets.widget import Widget, WidgetOptions

_LARGEST_FACTOR = 4

decimal_places = optional(whole_number(0, 12))


@lru_cache(maxsize=16)
def _enlarged(font: Font, factor: int) -> Font:
    return Font([s._replace(face=EnlargedFace(s.face, factor)) for s in font._chain.sources])


def _fonts(theme: Theme, height: int) -> Iterator[Font]:
    """The faces whose digits fit in this height, largest first."""
    large = theme.font("large")
    # The narrow theme's large face is small, for the sake of long values. A short one fits.
    largest = load_font("large") if large is load_font("bold") else large
    for factor in range(min(height // largest.cap_height, _LARGEST_FACTOR), 1, -1):
        yield _enlarged(largest, factor)
    for font in (largest, large, theme.font("title"), theme.font("body")):
        if font.cap_height <= height:
            yield font
    yield theme.font("small")


def draw_reading(canvas: Canvas, theme: Theme, text: str, unit: str, *, halves: int = 1) -> None:
    """Draw a number as large as fits, with its unit beside it or else beneath."""
    width, height = canvas.size
    small = theme.font("small")
    for font in _fonts(theme, height):
        unit_font = theme.font("title" if font.cap_height > 16 else "body")
        unit_font = unit_font if font.cap_height > unit_font.cap_height else small
        # The last advance ends in a blank column, which may hang over the edge.
        number, beside = font.measure(text) - 1, unit_font.measure(unit)
        gap = 1 + font.cap_height // 12 if unit else 0
        below = font.cap_height + unit_font.cap_height + unit_font.descent + 2
        if number + gap + beside <= width:
            base = (height + font.cap_height) // 2
            x = (width - number - gap - beside) * halves // 2
            write(canvas, x, base, text, font)
            # Degrees stand high, as they do in print.
            raised = font.cap_height - unit_font.cap_height if unit[:1] == "°" else 0
            write(canvas, x + number + gap + 1, base - raised, unit, unit_font)
            return
        if max(number, beside) <= width and below <= height and font is not small:
            base = (height - below + 1) // 2 + font.cap_height
            write(canvas, (width - number) * halves // 2, base, text, font)
            x = (width - beside + 1) * halves // 2
            write(canvas, x, base + 2 + unit_font.cap_height, unit, unit_font)
            return
    text = small.ellipsize(text, width + 1)
    x = max(width - small.measure(text) + 1, 0) * halves // 2
    write(canvas, x, baseline(small, height), text, small)


def _value(value: Any) -> Any:
    return one_line(value) if isinstance(value, str) else reading(value)


class BigNumber(Widget):
    """A read-out as large as its room allows, with its `unit`, under an optional `label`.

    `value` is a number, a string such as "12:30", or None while there is no reading.
    """

    flex = 1
    value = Checked(_value)
    unit = Checked(as_text)
    label = Checked(as_text)
    decimals = Checked(decimal_places)

    def __init__(
        self,
        value: float | str | None = None,
        unit: str = "",
        *,
        label: str = "",
        decimals: int | None = None,
        **options: Unpack[WidgetOptions],
    ) -> None:
        super().__init__(**options)
        self.value = value
        self.unit = unit
        self.label = label
        self.decimals = decimals

    def measure(self, room: Size) -> Size:
        """Enough for the theme's large face."""
        large, body = self.theme.font("large"), self.theme.font()
        width = large.measure(self._text()) + body.measure(self.unit) + 4
        height = large.cap_height + 4 + (body.height if self.label else 0)
        return Size(max(width, body.measure(self.label)), height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the label and the reading."""
        box, theme = canvas.bounds, self.theme
        font = theme.font("body" if canvas.height >= 3 * theme.font().height - 4 else "small")
        if font.measure(self.label) > box.width:
            font = theme.font("small")
        if self.label and box.height >= font.height + 7:
            label = font.ellipsize(self.label, box.width)
            write(canvas, (box.width - font.measure(label) + 1) // 2, font.ascent, label, font)
            box = Rect(0, font.height, box.width, box.height - font.height)
        # Air above and below grows with the room, so that large digits touch nothing.
        box = box.inset(int(box.width > 48), box.height // 16)
        draw_reading(canvas.view(box), theme, self._text(), self.unit)

    def _text(self) -> str:
        value = self.value
        return value if isinstance(value, str) else number_text(value, self.decimals)
