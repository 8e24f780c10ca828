"""A font: measures, draws, shortens and wraps text."""

from collections.abc import Sequence
from functools import cached_property

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.fonts.cache import Cache
from monogfx.fonts.chain import Source
from monogfx.fonts.limits import MAX_LINE_CHARACTERS
from monogfx.fonts.line import Line
from monogfx.fonts.typesetter import LINE_BUDGET, Typesetter, whole_width

# A text longer than this is checked against the limits of a line.
_LONG = 256


class Font:
    """A typeface at one size, with its fallbacks. Get one from `load_font`.

    `ascent` and `descent` are the rows above and below the baseline, and `height` is their sum.
    Any string can be drawn, and a font can be used from several threads at once. Colour codes and
    other terminal sequences are dropped. Text that is not a string raises `ArgumentError`.
    """

    def __init__(self, sources: Sequence[Source]) -> None:
        self._typesetter = typesetter = Typesetter(sources)
        self.name = sources[0].face.name
        self.ascent = typesetter.chain.ascent
        self.descent = typesetter.chain.descent
        self.height = self.ascent + self.descent
        self._lines: Cache[str, Line] = Cache(LINE_BUDGET)
        self._reaches: Cache[str, tuple[int, int]] = Cache(LINE_BUDGET)
        self._glyphs: Cache[str | int, Bitmap] = Cache(LINE_BUDGET)
        self._advance_of = typesetter.advance_of
        self._join = typesetter.join

    def __repr__(self) -> str:
        return f"<Font {self.name!r}, {self.height} px high>"

    @cached_property
    def cap_height(self) -> int:
        """The height of a capital letter in pixels, by which text is centred."""
        return self._typesetter.chain.cap_height()

    @cached_property
    def main(self) -> "Font":
        """This font without its fallbacks, which may be higher. One that has none gives itself."""
        first, *others = self._typesetter.chain.sources
        return Font([first]) if others else self

    def with_fallback(self, *fonts: "Font") -> "Font":
        """A font that takes what this one lacks from `fonts`, in order. It is as high as any.

        Raises `ArgumentError` if one of them is not a `Font`.
        """
        for font in fonts:
            if not isinstance(font, Font):
                raise ArgumentError(f"a fallback is a Font, not {font!r}; use load_font")
        chains = (typesetter_of(font).chain for font in (self, *fonts))
        first, *others = (source for chain in chains for source in chain.sources)
        return Font([first, *(source.fitted_to(first.face) for source in others)])

    def glyph(self, name: str | int) -> Bitmap:
        """One glyph as a picture, for icon fonts.

        `name` is the glyph's name, its number in the font's own charset, or its character, which
        may be written like "U+F015". Raises `ArgumentError` if no font of the chain has it.
        """
        bitmap = self._glyphs.get(name) if isinstance(name, str | int) else None
        if bitmap is None:
            from monogfx.fonts.naming import find_glyph

            faces = [source.face for source in self._typesetter.chain.sources]
            bitmap = find_glyph(faces, name).bitmap
            self._glyphs.keep(name, bitmap, bitmap.width * (bitmap.height // 8 + 8))
        return bitmap

    def measure(self, text: str) -> int:
        """How far `text` moves the pen, in pixels."""
        try:
            return sum(map(self._advance_of, text))
        except (KeyError, TypeError):
            pass
        return self._typesetter.measure(text)

    def reach(self, text: str) -> tuple[int, int]:
        """How many pixels the ink of `text` reaches above and below the baseline; 0 at least."""
        try:
            if (reach := self._reaches.get(text)) is not None:
                return reach
            if isinstance(text, str) and len(text) <= _LONG:
                tops, bottoms = zip((0, 0), *map(self._typesetter.reach_of, text), strict=True)
                return self._reaches.keep(text, (max(tops), max(bottoms)), 4 * len(text))
        except (KeyError, TypeError):
            pass
        placed = self._typesetter.place(self._typesetter.plain(text)).placed
        above = max([0, *(top for _, _, top in placed)])
        below = max([0, *(shape.height - top for shape, _, top in placed)])
        if len(text) <= MAX_LINE_CHARACTERS:
            self._reaches.keep(text, (above, below), 4 * len(text))
        return above, below

    def caret(self, text: str, index: int) -> int:
        """Where a caret after `text[:index]` stands, in pixels from the left end of the line.

        In right-to-left text it moves to the left as `index` grows. Raises `ArgumentError` if
        `index` is not a whole number.
        """
        if not isinstance(index, int):
            raise ArgumentError(f"a caret's index is a whole number, not {index!r}")
        return self._typesetter.caret(text, index)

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
        line = self._typesetter.draw(text)
        if len(text) <= MAX_LINE_CHARACTERS:
            width, height = line.bitmap.size
            self._lines.keep(text, line, width * (height // 8 + 8) + 4 * len(text))
        return line

    def ellipsize(self, text: str, width: int) -> str:
        """`text` if it fits in `width` pixels, else as much of it as fits with an ellipsis."""
        if type(width) is not int:
            width = whole_width(width)
        try:
            if len(text) <= _LONG and sum(map(self._advance_of, text)) <= width:
                return text
        except (KeyError, TypeError):
            pass
        typesetter = self._typesetter
        text = typesetter.plain(text)
        if len(text) > _LONG:
            if typesetter.fit(text, 0, width) == len(text):
                return text
        elif self.measure(text) <= width:
            return text
        return typesetter.end_with_ellipsis(text, width)

    def wrap(self, text: str, width: int) -> list[str]:
        """Break `text` into lines of at most `width` pixels: at line ends, then between words."""
        from monogfx.fonts.breaking import wrap_lines

        typesetter = self._typesetter
        return list(wrap_lines(typesetter.plain(text), whole_width(width), typesetter.fit))


def typesetter_of(font: Font) -> Typesetter:
    """The inside of a font, for the other modules of monogfx."""
    return font._typesetter
