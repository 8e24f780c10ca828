"""Puts an accent on a letter, within a face's ascent."""

from itertools import groupby

from monogfx.fonts.builtin.sheet import Art

# Combining characters, and the labels of their pictures in a sheet.
MARKS = {
    "\u0300": "grave",
    "\u0301": "acute",
    "\u0302": "circumflex",
    "\u0303": "tilde",
    "\u0304": "macron",
    "\u0306": "breve",
    "\u0307": "dot",
    "\u0308": "diaeresis",
    "\u030a": "ring",
    "\u030b": "double-acute",
    "\u030c": "caron",
    "\u0326": "comma",
    "\u0327": "cedilla",
    "\u0328": "ogonek",
}
BELOW = frozenset({"comma", "cedilla", "ogonek"})


def shortened(letter: Art, top: int) -> Art:
    """`letter` lowered to `top`, as far as dropping rows that repeat can do it."""
    runs = [list(run) for _, run in groupby(letter.rows)]
    for _ in range(letter.top - top):
        longest = max(runs, key=len)
        if len(longest) > 1:
            longest.pop()
    rows = tuple(row for run in runs for row in run)
    return Art(rows, letter.bottom + len(rows))


def above(letter: Art, mark: Art, ascent: int, gap: int) -> Art:
    """`mark` over `letter`, with `gap` clear rows between them where `ascent` leaves room."""
    top = min(letter.top + gap + len(mark.rows), ascent)
    return _overlaid(letter, Art(mark.rows, top), _centre(letter, mark))


def below(letter: Art, mark: Art, *, at_right: bool) -> Art:
    """`mark` under `letter`, at the depth at which it is drawn."""
    foot = letter.rows[-1].rindex("#") + 1
    return _overlaid(letter, mark, foot - mark.width if at_right else _centre(letter, mark))


def before(letter: Art, mark: Art, gap: int) -> Art:
    """`mark` at the upper left of `letter`, as Greek capitals carry their tonos."""
    return _overlaid(letter, Art(mark.rows, letter.top), -mark.width - gap)


def _centre(letter: Art, mark: Art) -> int:
    # Half a pixel is rounded the way that the mark leans: a grave goes left, an acute right.
    leans_left = mark.rows[0].endswith(".") and mark.rows[0].startswith("#")
    return (letter.width - mark.width + (not leans_left)) // 2


def _overlaid(letter: Art, mark: Art, x: int) -> Art:
    left, top = min(x, 0), max(letter.top, mark.top)
    width = max(letter.width, x + mark.width) - left
    cells = [["."] * width for _ in range(top - min(letter.bottom, mark.bottom))]
    for art, start in ((letter, -left), (mark, x - left)):
        for y, row in enumerate(art.rows, top - art.top):
            for column, cell in enumerate(row, start):
                if cell == "#":
                    cells[y][column] = cell
    return Art(tuple(map("".join, cells)), top)
