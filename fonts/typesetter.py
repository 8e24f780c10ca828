"""The inside of a `Font`: turns text into placed glyphs, and finds how much of it fits."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate

import numpy as np

from monogfx.bitmap import BAND, WORD, words_of, wrap_bits, wrap_words
from monogfx.errors import ArgumentError
from monogfx.fonts.cache import Cache
from monogfx.fonts.chain import Chain, Role, Source
from monogfx.fonts.characters import clings, needs_shaping, normalize, stands_alone
from monogfx.fonts.limits import MAX_LINE_CHARACTERS, MAX_LINE_WIDTH, MAX_MARKS
from monogfx.fonts.line import Line, compose
from monogfx.fonts.pen import Pen

LINE_BUDGET = 2**20
_CHARACTER_BUDGET = 4 * 2**20
_new_tuple = tuple.__new__


class Typesetter:
    """Lays out text in a chain of faces.

    A character that no neighbour affects has an advance in `advance_of`, and its rows above and
    below the baseline in `reach_of`. If its ink also stays in its own box, `cell_of` gives its
    columns as bytes, so that a line is a single join. They raise KeyError for any other character,
    and for one that has not been measured or drawn yet.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self.chain = Chain(sources)
        self._ascent, self._descent = self.chain.ascent, self.chain.descent
        self._height = self._ascent + self._descent
        self._bands = -(-self._height // BAND)
        self._widths: Cache[str, int] = Cache(LINE_BUDGET)
        self._advances: Cache[str, int] = Cache(_CHARACTER_BUDGET)
        self._reaches: Cache[str, tuple[int, int]] = Cache(_CHARACTER_BUDGET)
        self._cells: Cache[str, bytes] = Cache(_CHARACTER_BUDGET)
        self._seen: Cache[str, None] = Cache(_CHARACTER_BUDGET)
        self.advance_of = self._advances.__getitem__
        self.reach_of = self._reaches.__getitem__
        self.cell_of = self._cells.__getitem__

    def plain(self, text: str) -> str:
        """`text` without a terminal's sequences. Raises `ArgumentError` if it is not a string."""
        if not isinstance(text, str):
            raise ArgumentError(f"text is a str, not {type(text).__name__}; convert it with str()")
        # In an icon font, the codes that start a sequence may be pictures.
        if ("\x1b" in text and not self.chain.has("\x1b")) or (
            "\x9b" in text and not self.chain.has("\x9b")
        ):
            from monogfx.fonts.escapes import without_escapes

            # Composed first, or a sequence could end in the letter under an accent.
            return without_escapes(normalize(text))
        return text

    def measure(self, text: str) -> int:
        """How far `text` moves the pen."""
        width = self._widths.get(text) if isinstance(text, str) else None
        if width is None:
            plain = self.plain(text)
            self._learn(plain)
            try:
                width = sum(map(self.advance_of, plain))
                if plain is text:
                    return width
            except KeyError:
                width = self.place(plain).x
            if len(text) <= MAX_LINE_CHARACTERS:
                self._widths.keep(text, width, 4 * len(text))
        return width

    def join(self, text: str) -> tuple[Line, int]:
        """The line and its bytes, from cells alone. KeyError where a character has no cell."""
        columns = b"".join(map(self.cell_of, text))
        size = len(columns)
        if self._bands == 1:
            width = size >> 3
            bitmap = wrap_bits(int.from_bytes(columns, "little"), width, self._height)
        else:
            width = size // (8 * self._bands)
            words = np.ndarray((width, self._bands), WORD, columns).T.copy()
            bitmap = wrap_words(words, self._height)
        return _new_tuple(Line, (bitmap, 0, self._ascent, width)), size

    def draw(self, text: str) -> Line:
        """The line of any text."""
        text = self.plain(text)
        self._learn(text)
        with suppress(KeyError):
            if sum(map(self.advance_of, text)) <= MAX_LINE_WIDTH:
                return self.join(text)[0]
        pen = self.place(text)
        line = compose(pen.placed, min(pen.x, MAX_LINE_WIDTH), self._ascent, self._descent)
        return line._replace(advance=pen.x)

    def place(self, text: str) -> Pen:
        """A pen that has written plain `text`."""
        text = normalize(text)
        text, rest = text[:MAX_LINE_CHARACTERS], text[MAX_LINE_CHARACTERS:]
        pen = Pen(self.chain)
        if _is_shaped(text):
            from monogfx.fonts.shaping import write_shaped

            write_shaped(pen, text)
        else:
            pen.write(text)
        if rest:
            # No glass shows this far, so it is only counted, without kerning or shaping.
            for character, count in Counter(rest).items():
                role, shape = self.chain.entry(character)
                pen.move(count * shape.advance if role is Role.SPACING else 0)
        return pen

    def caret(self, text: str, index: int) -> int:
        """The x of a caret that stands before `text[index]`."""
        whole = normalize(self.plain(text))[:MAX_LINE_CHARACTERS]
        before = normalize(self.plain(text[:index]))
        if _is_shaped(whole):
            from monogfx.fonts.shaping import write_shaped

            if clusters := write_shaped(Pen(self.chain), whole):
                # The caret follows what was typed last, so it is at that character's far edge.
                if passed := [cluster for cluster in clusters if cluster.start < len(before)]:
                    return max(passed).exit
                return min(clusters).entry
        return self.measure(before)

    def fit(self, text: str, start: int, width: int) -> int:
        """Where the longest piece of plain `text` from `start` that fits in `width` ends.

        The time that it takes depends on the piece, not on the whole text.
        """
        try:
            # Each of these characters is at least a pixel wide, so the last try is long enough.
            for length in (64, width + 1):
                ends = list(accumulate(map(self.advance_of, text[start : start + length])))
                count = bisect_right(ends, width)
                if count < length:
                    break
            return start + count
        except KeyError:
            pass
        fits, step = start, 16
        while (end := min(start + step, len(text))) > fits:
            if self._width(text[start:end]) > width:
                break
            fits, step = end, step * 2
        while end - fits > 1:
            middle = (fits + end) // 2
            if self._width(text[start:middle]) > width:
                end = middle
            else:
                fits = middle
        for cut in range(fits, max(start, fits - 4 * MAX_MARKS), -1):
            if cut == len(text) or not clings(text[cut]):
                return cut
        return start if fits - start <= 4 * MAX_MARKS else fits

    def end_with_ellipsis(self, text: str, width: int) -> str:
        """As much of plain `text` as fits in `width` with an ellipsis, which is always added."""
        ellipsis = self._ellipsis
        room = width - self._width(ellipsis)
        while room >= 0:
            short = text[: self.fit(text, 0, room)].rstrip() + ellipsis
            # Kerning or a changed letter form can make the whole wider than its parts.
            if self._width(short) <= width:
                return short
            room -= 1
        return ""

    def _width(self, text: str) -> int:
        try:
            return sum(map(self.advance_of, text))
        except KeyError:
            return self.measure(text)

    @cached_property
    def _ellipsis(self) -> str:
        # The first face's own full stops look better than a fallback's ellipsis.
        face = self.chain.sources[0].face
        return "…" if face.glyph("…") or not self.chain.has(".") else "..."

    def _learn(self, text: str) -> None:
        """Give the characters of `text` their advances and cells, where they can have them."""
        new = [
            character
            for character in set(text[:MAX_LINE_CHARACTERS])
            if character not in self._seen
            and not (character in self._cells and character in self._advances)
        ]
        for character in new:
            role, shape = self.chain.entry(character)
            alone = role is Role.SPACING and shape.advance > 0 and stands_alone(character)
            if alone and shape.face not in self.chain.kerned:
                self._advances.keep(character, shape.advance)
                self._reaches.keep(character, (shape.top, shape.height - shape.top))
                placed = [(shape, shape.left, shape.top)]
                cell = compose(placed, shape.advance, self._ascent, self._descent).bitmap
                if cell.size == (shape.advance, self._height):
                    columns = words_of(cell).T.tobytes()
                    self._cells.keep(character, columns, len(columns))
                    continue
            self._seen.keep(character, None)
        if any(map(self.chain.lacks, new)):
            from monogfx.fonts.missing import log_missing

            # A mark that the font lacks may still be drawn as part of its letter.
            drawn = dict.fromkeys(normalize(text[:MAX_LINE_CHARACTERS]))
            log_missing(self.chain.sources[0].face.name, filter(self.chain.lacks, drawn))


def whole_width(width: float) -> int:
    """`width` rounded down to pixels. Raises `ArgumentError` if it is not a number."""
    try:
        return int(min(width, 2**62) // 1)
    except (TypeError, ValueError):
        raise ArgumentError(f"a width is a number of pixels, not {width!r}") from None


def _is_shaped(text: str) -> bool:
    return not text.isascii() and any(map(needs_shaping, set(text)))
