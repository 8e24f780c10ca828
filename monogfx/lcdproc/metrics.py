"""Where the cells are on the glass, and which fonts fit them."""

from functools import cached_property

from monogfx.fonts import Font, load_font
from monogfx.geometry import Rect, Size
from monogfx.lcdproc.grid import DIGIT_COLUMNS, DIGIT_ROWS, Area
from monogfx.lcdproc.model import Cells
from monogfx.widgets import Theme

# What most clients are written for.
_USUAL = Cells(20, 4)
_LOWEST_ROW = 8
_LEAST_MARGIN = 2
# A font with digits this narrow is for glass that has no room for a margin.
_NARROW_DIGIT = 4
_SMOOTH_SIZES = (32, 26, 22, 19, 16)
_SMALLEST_NUMERALS = 8
_LARGE_CAPITALS = 12


def fitting_cells(size: Size, theme: Theme) -> Cells:
    """Cells as wide as a digit, in rows like a menu's, but four rows where they can be read.

    Large glass gets larger text before it gets more cells, since most clients leave those empty.
    """
    for font in (load_font("sans", height) for height in _SMOOTH_SIZES):
        width = size.width - 4 * _LEAST_MARGIN
        cells = Cells(width // font.measure("0"), size.height // (2 * font.cap_height + 2))
        if cells.columns >= _USUAL.columns and cells.rows >= _USUAL.rows:
            return cells
    width = theme.font().measure("0")
    margin = _LEAST_MARGIN if width > _NARROW_DIGIT else 0
    rows = max(size.height // theme.row_height, min(size.height // _LOWEST_ROW, _USUAL.rows))
    return Cells(max((size.width - 2 * margin) // width, 1), max(rows, 1))


class Metrics:
    """`fonts` are those that fit a cell: the one to use, then narrower ones for a tight place.

    `title_fonts` are the same, after a bold one if that fits. All of them take the characters that
    they lack from `fallback`.
    """

    def __init__(
        self, size: Size, cells: Cells, theme: Theme, fallback: Font | None = None
    ) -> None:
        self.size, self.cells, self.theme = size, cells, theme
        cell_width, self.row_height = size.width // cells.columns, size.height // cells.rows
        pairs = [
            *((load_font("sans", size), load_font("sans-bold", size)) for size in _SMOOTH_SIZES),
            (theme.font().main, theme.font("title").main),
            (load_font("regular"), load_font("bold")),
            (load_font("compact"), load_font("bold")),
        ]
        # A row may cut off the space above the capitals, but no descender.
        fitting = [
            (font, bold)
            for font, bold in pairs
            if font.cap_height + font.descent <= self.row_height and font.measure("0") <= cell_width
        ]
        fitting.sort(key=lambda pair: -pair[0].cap_height)
        self.fonts = [font for font, _ in fitting]
        if fitting and self.fonts[0].cap_height >= load_font("mono").cap_height:
            self.fonts.append(load_font("mono"))
        self.fonts.append(load_font("tiny"))
        self.font = self.fonts[0]
        self.title_fonts = [bold for _, bold in fitting[:1]] + self.fonts
        self._ascent = 0
        if fallback is not None:
            self.fonts = [font.with_fallback(fallback) for font in self.fonts]
            self.title_fonts = [font.with_fallback(fallback) for font in self.title_fonts]
            self.font, self._ascent = self.fonts[0], self.fonts[0].ascent
        self.is_large = self.font.cap_height >= _LARGE_CAPITALS
        # The width of lines, and of the gaps between bars.
        self.stroke = 2 if self.is_large else 1
        spare = size.width - cells.columns * self.font.measure("0")
        self._margin = max(min(theme.padding, spare // 2), 0)

    @cached_property
    def digit_font(self) -> Font:
        """The largest numerals that fit the cells of a big digit."""
        room = self.box(Area(0, 0, DIGIT_COLUMNS, min(DIGIT_ROWS, self.cells.rows)))
        # A digit with its spacing is about 0.7 times as wide as it is high.
        for size in range(min(room.width * 3 // 2, room.height - 2), _SMALLEST_NUMERALS - 1, -1):
            if (font := load_font("numerals", size)).measure("0") <= room.width:
                return font
        return self.font

    def x(self, column: float) -> int:
        """The left edge of a column."""
        width = self.size.width - 2 * self._margin
        return self._margin + int(column * width / self.cells.columns)

    def y(self, row: float) -> int:
        """The top edge of a row."""
        return int(row * self.size.height / self.cells.rows)

    def box(self, area: Area) -> Rect:
        """The pixels of some cells."""
        x, y = self.x(area.left), self.y(area.top)
        return Rect(x, y, self.x(area.right) - x, self.y(area.bottom) - y)

    def baseline(self, row: int) -> int:
        """The y just under the capitals of a row."""
        font = self.font
        # Text is centred, unless the glyphs of a fallback need more room above.
        wanted = max((self.row_height + font.cap_height) // 2, self._ascent)
        return self.y(row) + max(min(wanted, self.row_height - font.main.descent), font.cap_height)
