"""A font: measures, draws, shortens and wraps text."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate

import numpy as np

from monogfx.bitmap import BAND, WORD, wrap_words
from monogfx.errors import ArgumentError
from monogfx.fonts.cache import Cache
from monogfx.fonts.chain import Chain, Role, Source
from monogfx.fonts.characters import clings, needs_shaping, normalize, stands_alone
from monogfx.fonts.limits import MAX_LINE_CHARACTERS, MAX_LINE_WIDTH, MAX_MARKS
from monogfx.fonts.line import Line, compose
from monogfx.fonts.pen import Pen

_LINE_BUDGET = 2**20
_CHARACTER_BUDGET = 4 * 2**20
# A text longer than this is checked against the limits of a line.
_LONG = 256
_new_tuple = tuple.__new__


class Font:
    """A typeface at one size, with its fallbacks. Get one from `load_font`.

    `ascent` and `descent` are the rows above and below the baseline, and `height` is their sum.
    Any string can be drawn, and a font can be used from several threads at once.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self._chain = Chain(sources)
        self.name = sources[0].face.name
        self.ascent = self._chain.ascent
        self.descent = self._chain.descent
        self.height = self.ascent + self.descent
        self._bands = -(-self.height // BAND)
        self._lines: Cache[str, Line] = Cache(_LINE_BUDGET)
        self._widths: Cache[str, int] = Cache(_LINE_BUDGET)
        # Characters that no neighbour affects have an advance here. Those whose ink also stays
        # in its own box have a cell: its columns as bytes, so that a line is a single join.
        self._advances: Cache[str, int] = Cache(_CHARACTER_BUDGET)
        self._cells: Cache[str, bytes] = Cache(_CHARACTER_BUDGET)
        self._seen: Cache[str, None] = Cache(_CHARACTER_BUDGET)
        self._advance_of = self._advances.__getitem__
        self._cell_of = self._cells.__getitem__

    def __repr__(self) -> str:
        return f"<Font {self.name!r}, {self.height} px high>"

    @cached_property
    def cap_height(self) -> int:
        """The height of a capital letter, by which text is centred."""
        return self._chain.cap_height()

    def with_fallback(self, *fonts: "Font") -> "Font":
        """A font that takes what this one lacks from `fonts`, in order. It is as high as any."""
        for font in fonts:
            if not isinstance(font, Font):
                raise ArgumentError(f"a fallback is a Font, not {font!r}; use load_font")
        return Font([source for font in (self, *fonts) for source in font._chain.sources])

    def measure(self, text: str) -> int:
        """How far `text` moves the pen, in pixels."""
        try:
            return sum(map(self._advance_of, text))
        except (KeyError, TypeError):
            _check_text(text)
        width = self._widths.get(text)
        if width is None:
            self._learn(text)
            try:
                return sum(map(self._advance_of, text))
            except KeyError:
                width = self._place(text).x
            if len(text) <= MAX_LINE_CHARACTERS:
                self._widths.keep(text, width, 4 * len(text))
        return width

    def render(self, text: str) -> Line:
        """Draw `text` on one line. Ink past 16,384 characters or 65,536 pixels is left out."""
        try:
            line = self._lines.get(text)
            if line is not None:
                return line
            if len(text) <= _LONG:
                return self._lines.keep(text, *self._join(text))
        except (KeyError, TypeError):
            pass
        _check_text(text)
        line = self._draw(text)
        if len(text) <= MAX_LINE_CHARACTERS:
            self._lines.keep(text, line, line.bitmap._words.nbytes + 4 * len(text))
        return line

    def ellipsize(self, text: str, width: int) -> str:
        """`text` if it fits in `width` pixels, else as much of it as fits with an ellipsis."""
        if type(width) is not int:
            width = _whole_width(width)
        if isinstance(text, str) and len(text) > _LONG:
            if self._fit(text, 0, width) == len(text):
                return text
        elif self.measure(text) <= width:
            return text
        return self._end_with_ellipsis(text, width)

    def wrap(self, text: str, width: int) -> list[str]:
        """Break `text` into lines of at most `width` pixels: at line ends, then between words."""
        from monogfx.fonts.breaking import wrap_lines

        _check_text(text)
        return list(wrap_lines(text, _whole_width(width), self._fit))

    @cached_property
    def _ellipsis(self) -> str:
        # The first face's own full stops look better than a fallback's ellipsis.
        face = self._chain.sources[0].face
        return "…" if face.glyph("…") or not self._chain.has(".") else "..."

    def _end_with_ellipsis(self, text: str, width: int) -> str:
        ellipsis = self._ellipsis
        room = width - self.measure(ellipsis)
        while room >= 0:
            short = text[: self._fit(text, 0, room)].rstrip() + ellipsis
            # Kerning or a changed letter form can make the whole wider than its parts.
            if self.measure(short) <= width:
                return short
            room -= 1
        return ""

    def _fit(self, text: str, start: int, width: int) -> int:
        """Where the longest piece from `start` that fits in `width` ends. Costs what it covers."""
        try:
            # Each of these characters is at least a pixel wide, so the last try is long enough.
            for length in (64, width + 1):
                ends = list(accumulate(map(self._advance_of, text[start : start + length])))
                count = bisect_right(ends, width)
                if count < length:
                    break
            return start + count
        except KeyError:
            pass
        fits, step = start, 16
        while (end := min(start + step, len(text))) > fits:
            if self.measure(text[start:end]) > width:
                break
            fits, step = end, step * 2
        while end - fits > 1:
            middle = (fits + end) // 2
            if self.measure(text[start:middle]) > width:
                end = middle
            else:
                fits = middle
        for cut in range(fits, max(start, fits - 4 * MAX_MARKS), -1):
            if cut == len(text) or not clings(text[cut]):
                return cut
        return start if fits - start <= 4 * MAX_MARKS else fits

    def _join(self, text: str) -> tuple[Line, int]:
        """The line and its bytes, from cells alone. KeyError where a character has no cell."""
        columns = b"".join(map(self._cell_of, text))
        size = len(columns)
        if self._bands == 1:
            width = size >> 3
            words = np.ndarray((1, width), WORD, columns)
        else:
            width = size // (8 * self._bands)
            words = np.ndarray((width, self._bands), WORD, columns).T.copy()
        return _new_tuple(Line, (wrap_words(words, self.height), 0, self.ascent, width)), size

    def _draw(self, text: str) -> Line:
        self._learn(text)
        with suppress(KeyError):
            if sum(map(self._advance_of, text)) <= MAX_LINE_WIDTH:
                return self._join(text)[0]
        pen = self._place(text)
        line = compose(pen.placed, min(pen.x, MAX_LINE_WIDTH), self.ascent, self.descent)
        return line._replace(advance=pen.x)

    def _learn(self, text: str) -> None:
        """Give the characters of `text` their advances and cells, where they can have them."""
        for character in set(text[:MAX_LINE_CHARACTERS]):
            if character in self._seen or (
                character in self._cells and character in self._advances
            ):
                continue
            role, shape = self._chain.entry(character)
            alone = role is Role.SPACING and shape.advance > 0 and stands_alone(character)
            if alone and shape.face not in self._chain.kerned:
                self._advances.keep(character, shape.advance)
                placed = [(shape, shape.left, shape.top)]
                cell = compose(placed, shape.advance, self.ascent, self.descent).bitmap
                if cell.size == (shape.advance, self.height):
                    self._cells.keep(character, cell._words.T.tobytes(), cell._words.nbytes)
                    continue
            self._seen.keep(character, None)

    def _place(self, text: str) -> Pen:
        text = normalize(text)
        text, rest = text[:MAX_LINE_CHARACTERS], text[MAX_LINE_CHARACTERS:]
        pen = Pen(self._chain)
        if not text.isascii() and any(map(needs_shaping, set(text))):
            from monogfx.fonts.shaping import write_shaped

            write_shaped(pen, text)
        else:
            pen.write(text)
        if rest:
            # No glass shows this far, so it is only counted, without kerning or shaping.
            for character, count in Counter(rest).items():
                role, shape = self._chain.entry(character)
                pen.move(count * shape.advance if role is Role.SPACING else 0)
        return pen


def _check_text(text: object) -> None:
    if not isinstance(text, str):
        raise ArgumentError(f"text is a str, not {type(text).__name__}; convert it with str()")


def _whole_width(width: float) -> int:
    try:
        return int(min(width, 2**62) // 1)
    except (TypeError, ValueError):
        raise ArgumentError(f"a width is a number of pixels, not {width!r}") from None
