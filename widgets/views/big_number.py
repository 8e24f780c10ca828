"""A reading in the largest type that fits."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple, Unpack

from monogfx.fonts import Font, load_font
from monogfx.fonts.enlarged import EnlargedFace
from monogfx.fonts.font import typesetter_of
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.graphics.view import raster_of
from monogfx.widgets.core.widget import Text, Widget, WidgetOptions
from monogfx.widgets.style.attributes import Checked, Live, as_text, optional, reading, whole_number
from monogfx.widgets.style.lettering import NO_READING, number_text, write
from monogfx.widgets.style.scrolling import one_line
from monogfx.widgets.style.theme import Theme

_LARGEST_FACTOR = 4

decimal_places = optional(whole_number(0, 12))


@lru_cache(maxsize=16)
def _enlarged(font: Font, factor: int) -> Font:
    return Font(
        [s._replace(face=EnlargedFace(s.face, factor)) for s in typesetter_of(font).chain.sources]
    )


def _faces(theme: Theme, height: int, most: int) -> Iterator[tuple[Font, Font, int]]:
    """Largest first: the faces that fit this height, each with its unit's and the air it needs."""
    large, title = theme.font("large"), theme.font("title")
    body, small = theme.font("body"), theme.font("small")
    # The narrow theme's large face is small, for the sake of long values. A short one fits.
    largest = load_font("large") if large is load_font("bold") else large
    for factor in range(min(height // (largest.cap_height + 1), most), 1, -1):
        yield _enlarged(largest, factor), largest if factor > 2 else title, 2 * factor
    for font in (largest, large, title, body):
        if font.cap_height <= height:
            yield font, body if font.cap_height > body.cap_height else small, 0
    yield small, small, 0


class Reading(NamedTuple):
    """A number and its unit, each as text, font, x and baseline, in a box of `height`."""

    parts: tuple[tuple[str, Font, int, int], ...]
    height: int

    def draw(self, canvas: Canvas, x: int, y: int) -> None:
        """Draw it with the box's corner at `x`, `y`."""
        line = self.parts[0][3]
        for text, font, left, base in self.parts:
            if base >= line:
                write(canvas, x + left, y + base, text, font)
            else:
                # A raised unit still counts as part of its number's line of text.
                drawn = font.render(text)
                canvas.blit((x + left + drawn.left, y + base - drawn.top), drawn.bitmap)
                ink = x + left + drawn.left, y + line - drawn.top, *drawn.bitmap.size
                raster_of(canvas).record(x + left, y + line, text, ink)


def fit_reading(theme: Theme, text: str, unit: str, room: Size) -> Reading:
    """A number as large as fits, centred across, with its unit beside it or else beneath."""
    width, height = room
    small = theme.font("small")
    for font, unit_font, air in _faces(theme, height, 1 if text == NO_READING else _LARGEST_FACTOR):
        # The last advance ends in a blank column, which may hang over the edge.
        number, beside, cap = font.measure(text) - 1, unit_font.measure(unit), font.cap_height
        gap = 1 + cap // 20 if unit else 0
        if number + gap + beside + air <= width:
            x = (width - number - gap - beside) // 2
            # Degrees stand high, as they do in print.
            base = unit_font.cap_height if unit[:1] == "°" else cap
            return Reading(
                ((text, font, x, cap), (unit, unit_font, x + number + gap + 1, base)), cap
            )
        base = cap + 2 + cap // 12 + unit_font.cap_height
        if max(number, beside) + air <= width and base + unit_font.descent + air <= height:
            parts = (
                (text, font, (width - number) // 2, cap),
                (unit, unit_font, (width - beside + 1) // 2, base),
            )
            return Reading(parts, base)
    text = small.ellipsize(text, width + 1)
    x = (width - small.measure(text) + 1) // 2
    return Reading(((text, small, x, small.cap_height),), small.cap_height)


def draw_labelled(canvas: Canvas, theme: Theme, label: str, text: str, unit: str) -> None:
    """A reading under its label, together in the middle. The label goes if room is short."""
    width, height = canvas.size
    font = theme.font("body")
    if height < 3 * font.height - 4 or font.measure(label) > width:
        font = theme.font("small")
    head = font.cap_height + font.descent + 2 + height // 32
    head *= bool(label) and height >= head + 7
    # A pixel above and below keeps the digits off their neighbours.
    reading = fit_reading(theme, text, unit, Size(width, height - head - 2 * (height > 8)))
    y = (height - head - reading.height) // 2
    if head:
        label = font.ellipsize(label, width + 1)
        write(canvas, (width - font.measure(label) + 1) // 2, y + font.cap_height, label, font)
    reading.draw(canvas, 0, y + head)


def _value(value: Any) -> Any:
    return one_line(value) if isinstance(value, str) else reading(value)


class BigNumber(Widget):
    """A read-out as large as its room allows, with its `unit`, under an optional `label`.

    `value` is a number, a string such as "12:30", or None while there is no reading.
    """

    flex = 1
    value = Live(_value, None)
    unit = Checked(as_text)
    label = Live(as_text)
    decimals = Checked(decimal_places)

    def __init__(
        self,
        value: float | str | Callable[[], object] | None = None,
        unit: str = "",
        *,
        label: Text = "",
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
        width = large.measure(self.__text()) + body.measure(self.unit) + 4
        height = large.cap_height + 4 + (body.height + 1 if self.label else 0)
        return Size(max(width, body.measure(self.label)), height)

    def draw(self, canvas: Canvas) -> None:
        """Draw the label and the reading."""
        draw_labelled(canvas, self.theme, self.label, self.__text(), self.unit)

    def __text(self) -> str:
        value = self.value
        return value if isinstance(value, str) else number_text(value, self.decimals)
