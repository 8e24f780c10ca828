"""Chooses the type for a large number and its unit, and draws them."""

from functools import lru_cache, reduce
from typing import NamedTuple

import anyio

from monogfx.fonts import Font, load_font
from monogfx.fonts.font import typesetter_of
from monogfx.geometry import Size
from monogfx.graphics import Canvas
from monogfx.graphics.view import raster_of
from monogfx.widgets.style.attributes import optional, whole_number
from monogfx.widgets.style.lettering import baseline, write
from monogfx.widgets.style.theme import Theme

# Heights in pixels. A theme's face looks better than numerals that are hardly larger.
_WORTH_NUMERALS = 3
_SMALLEST_NUMERALS = 12
_SAMPLE_SIZE = 20
_LARGEST_NUMERALS = 200
# A unit's capitals are at most this share of the digits' height.
_UNIT_SHARE = 0.4
_GROW_AFTER_SECONDS = 60
_AS_ZEROS = str.maketrans("123456789", "000000000")

decimal_places = optional(whole_number(0, 12))


def pattern_of(text: str) -> str:
    """The text with zeros for its digits. All digits have one width, so this has the same."""
    return text.translate(_AS_ZEROS)


class ReadingType(NamedTuple):
    """The fonts of a number and its unit, and their baselines in a box of `height` pixels."""

    font: Font
    unit_font: Font
    baseline: int
    unit_baseline: int
    height: int
    # The space before a unit that stands beside its number. None if it stands beneath.
    gap: int | None

    def width_beside(self, unit: str) -> int:
        """The room that the unit takes after the number."""
        return self.gap + self.unit_font.measure(unit) if unit and self.gap is not None else 0

    def with_unit(self, unit: str) -> "ReadingType":
        """The same type for another unit that fits, which may stand higher or lower."""
        if self.gap is None:
            return self
        top = self.baseline - self.font.cap_height
        # Degrees stand high, as they do in print.
        raised = top + max(self.unit_font.cap_height, self.unit_font.reach(unit)[0])
        return self._replace(unit_baseline=raised if unit[:1] == "°" else self.baseline)

    def draw(self, canvas: Canvas, x: int, y: int, text: str, unit: str, halves: int = 1) -> None:
        """Draw the number from `x`, with the box's top at `y`.

        A unit beneath it has `halves` halves of the canvas's spare width before it.
        """
        x += write(canvas, x, y + self.baseline, text, self.font)
        if not unit:
            return
        if self.gap is None:
            x = (canvas.width - self.unit_font.measure(unit) + 1) * halves // 2
            write(canvas, x, y + self.unit_baseline, unit, self.unit_font)
            return
        bitmap, left, top, _ = self.unit_font.render(unit)
        x, raster = x + self.gap, raster_of(canvas)
        raster.stamp(x + left, y + self.unit_baseline - top, bitmap)
        if raster.texts is not None:
            # A raised unit still counts as part of its number's line of text.
            line = y + self.baseline
            raster.record(x, line, unit, (x + left, line - top, *bitmap.size))


@lru_cache(maxsize=128)
def fit_reading(theme: Theme, pattern: str, unit: str, room: Size) -> ReadingType:
    """The largest type in which a number like `pattern` fits, with its unit beside or beneath."""
    large, title = theme.font("large"), theme.font("title")
    body, small = theme.font("body"), theme.font("small")
    # The narrow theme's large face is small, for the sake of long values. A short one fits.
    largest = load_font("large")
    largest = large if large.cap_height >= largest.cap_height else _with_fallback(largest, large)
    for font in (largest, large, title, body):
        unit_font = body if font.cap_height > body.cap_height else small
        if found := _try(font, unit_font, pattern, unit, room):
            break
    else:
        cap = small.cap_height
        found = _try(small, small, pattern, unit, room)
        found = found or ReadingType(small, small, cap, cap, cap, 1)
    least = max(found.font.cap_height + _WORTH_NUMERALS, _SMALLEST_NUMERALS)
    return _fit_numerals(theme, pattern, unit, room, least) or found


def _fit_numerals(
    theme: Theme, pattern: str, unit: str, room: Size, least: int
) -> ReadingType | None:
    """The largest smooth numerals that fit, if they are at least `least` pixels high."""
    if room.height < least:
        return None
    sample = load_font("numerals", _SAMPLE_SIZE)
    if not all(map(typesetter_of(sample).chain.has, pattern)):
        return None
    # A glyph has to be drawn to be measured, so only sizes that should fit are tried.
    across = max(sample.measure(pattern) - 2, 1) / _SAMPLE_SIZE
    down = 1 + sample.reach(pattern)[1] / _SAMPLE_SIZE
    most = int(min(room.height / down, room.width / across, _LARGEST_NUMERALS))
    for size in range(most, least - 1, -1):
        unit_font = _unit_font(theme, size)
        beside = across * size + unit_font.measure(unit) + bool(unit) <= room.width
        beneath = down * size + unit_font.main.height + size // 4 <= room.height
        if (beside or beneath) and (
            found := _try(load_font("numerals", size), unit_font, pattern, unit, room)
        ):
            return found
    return None


def _unit_font(theme: Theme, size: int) -> Font:
    large, most = theme.font("large"), size * _UNIT_SHARE
    if most >= 2 * large.cap_height:
        return _with_fallback(load_font("numerals", 2 * large.cap_height), large)
    if most >= large.cap_height:
        return large
    title = theme.font("title")
    return title if size >= 1.5 * title.cap_height else theme.font("small")


_with_fallback = lru_cache(maxsize=8)(Font.with_fallback)


def _try(font: Font, unit_font: Font, pattern: str, unit: str, room: Size) -> ReadingType | None:
    cap, (above, below) = font.cap_height, font.reach(pattern)
    unit_above, unit_below = unit_font.reach(unit)
    base = max(cap, above, unit_above)
    # The last advance ends in a blank column, which may hang over the edge.
    number, unit_width = font.measure(pattern) - 1, unit_font.measure(unit)
    gap = 1 + cap // 20
    if base + below > room.height + 1:
        return None
    if number + (gap + unit_width if unit else 0) <= room.width:
        beside = ReadingType(font, unit_font, base, base, 0, gap).with_unit(unit)
        height = max(base + below, beside.unit_baseline + unit_below)
        if height <= room.height + 1:
            return beside._replace(height=min(height, room.height))
    unit_base = base + max(below, 1 + cap // 12) + 1 + max(unit_font.cap_height, unit_above)
    if max(number, unit_width) <= room.width and unit_base + unit_below <= room.height:
        return ReadingType(font, unit_font, base, unit_base, unit_base + unit_below, None)
    return None


class Caption(NamedTuple):
    """A reading's label. It takes `height` pixels above the reading, or `width` at its left."""

    text: str
    font: Font
    baseline: int
    height: int
    width: int = 0


NO_CAPTION = Caption("", load_font(), 0, 0)


def fit_caption(theme: Theme, label: str, room: Size, *, small: bool = False) -> Caption:
    """How to write a reading's label in the room that the two share."""
    font = theme.font("body")
    if small or room.height < 3 * font.main.height - 4 or font.measure(label) > room.width:
        font = theme.font("small")
    above, below = font.reach(label)
    base = max(font.cap_height, above)
    height = base + max(font.main.descent, below) + 2 + room.height // 32
    if not label or room.height < height + theme.font().cap_height:
        return NO_CAPTION
    return Caption(font.ellipsize(label, room.width + 1), font, base, height)


def fit_labelled(
    theme: Theme, label: str, pattern: str, unit: str, room: Size
) -> tuple[Caption, ReadingType]:
    """The types of a label and of the reading under it."""
    caption = fit_caption(theme, label, room)
    # A tall unit needs its rows more than the label does.
    if label and not 0 < caption.height <= room.height - sum(theme.font("small").reach(unit)):
        caption = _fit_caption_beside(theme, label, pattern + unit, room)
    width, height = room.width - caption.width, room.height - caption.height
    # Air round the digits keeps them off their neighbours.
    height -= 2 * (room.height > 8) + 2 * (height // 16)
    width -= max(width // 24, min(2 * theme.padding, width // 10))
    return caption, fit_reading(theme, pattern, unit, Size(width, height))


def _fit_caption_beside(theme: Theme, label: str, reading: str, room: Size) -> Caption:
    """In a low room, the label gets the width that the reading can spare."""
    font = theme.font("small")
    width = room.width - theme.padding - font.measure(reading) - 4
    text = font.ellipsize(label, width)
    if sum(font.reach(text)) > room.height or (text != label and len(text) < 3):
        return NO_CAPTION
    return Caption(text, font, baseline(font, room.height, text), 0, font.measure(text) + 2)


def draw_labelled(
    canvas: Canvas,
    caption: Caption,
    reading: ReadingType,
    text: str,
    unit: str,
    halves: int = 1,
    after: int = 0,
    widest: str = "",
) -> None:
    """Draw a reading under its label, halfway down.

    Each has `halves` halves of the spare width before it. `after` pixels are kept free at the
    reading's right. A label beside it leaves room for the `widest` text.
    """
    if caption.width:
        width = caption.width + reading.font.measure(widest or text) + reading.width_beside(unit)
        # Centred, the label stays near its reading. Else it stands at the left edge.
        x = max(canvas.width - width - 2, 0) // 2 if halves == 1 else 0
        write(canvas, x, caption.baseline, caption.text, caption.font)
        canvas = canvas.view(
            (x + caption.width, 0, canvas.width - 2 * x - caption.width, canvas.height)
        )
    width, y = canvas.width, (canvas.height - caption.height - reading.height) // 2
    if caption.height:
        x = (width - caption.font.measure(caption.text) + 1) * halves // 2
        write(canvas, x, y + caption.baseline, caption.text, caption.font)
    spare = width - reading.font.measure(text) - reading.width_beside(unit) + 1
    if spare < 0:
        text, unit = reading.font.ellipsize(text, width + 1), ""
        spare = width - reading.font.measure(text) + 1
    x = max(spare - after, 0) * halves // 2
    reading.draw(canvas, x, y + caption.height, text, unit, halves)


class WidestPattern:
    """The widest text of late, by which a changing reading keeps one size.

    It is never narrower than the texts that it starts with.
    """

    def __init__(self, *texts: str) -> None:
        self.pattern = self._least = reduce(_wider, map(pattern_of, texts), "")
        self.latest = ""
        self._narrower_since: float | None = None

    def note(self, text: str) -> bool:
        """Take in the text that is to be shown. True if the type has to be chosen again."""
        pattern = text.translate(_AS_ZEROS)
        if pattern == self.latest and self._narrower_since is None:
            return False
        # Which of two words is wider depends on the font.
        is_new_word = pattern != self.latest and not _is_number(pattern)
        self.latest, old = pattern, self.pattern
        needed = _wider(self._least, pattern)
        self.pattern = _wider(old, needed)
        if self.pattern == needed:
            self._narrower_since = None
        elif self._narrower_since is None:
            self._narrower_since = anyio.current_time()
        elif anyio.current_time() - self._narrower_since > _GROW_AFTER_SECONDS:
            self.pattern, self._narrower_since = needed, None
        return is_new_word or self.pattern != old


@lru_cache(maxsize=64)
def _wider(one: str, other: str) -> str:
    """A pattern with room for both. Numbers get room on each side of the decimal sign."""
    if _is_number(one) and _is_number(other):
        parts = zip(split_number(one), split_number(other), strict=True)
        return "".join(max(pair, key=_rough_width) for pair in parts)
    return max(other, one, key=_rough_width)


def split_number(text: str) -> tuple[str, str]:
    """The part before the decimal sign, and the rest."""
    at = max(text.rfind("."), text.rfind(","))
    return (text, "") if at < 0 else (text[:at], text[at:])


def _is_number(pattern: str) -> bool:
    return not pattern.strip("-0.,")


def _rough_width(pattern: str) -> int:
    return load_font().measure(pattern)
