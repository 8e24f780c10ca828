"""Where the title, the text and the keys of the on-screen keyboard go."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from monogfx.fonts import Font
from monogfx.widgets.dialogs.dialog import DialogNode
from monogfx.widgets.dialogs.text_block import line_reach
from monogfx.widgets.style.decorations import scrollbar_width

# Three rows of 14 keys, or six of 7.
_COLUMNS = (14, 7)
# Glass that is larger than this both ways has keys that spread over it.
_SPREAD_FROM = 96


class KeyboardLayout(NamedTuple):
    """The number of columns decides where up and down lead, so programs' tests depend on it."""

    text_font: Font
    # The top of the line of text, which is 0 if there is no room for a title, and its baseline.
    text_top: int
    baseline: int
    rule: int
    key_font: Font
    columns: int
    rows: int
    # How many rows are in sight, where they begin, and how wide and high each key is.
    shown: int
    top: int
    cell: int
    pitch: int
    key_baseline: int
    # The width of the text, where the glass is so low that the keys stand at its right.
    left: int = 0


class _KeySize(NamedTuple):
    """The least that a key needs. `above` is for letters that are taller than capitals, or 0."""

    width: int
    height: int
    above: int


def _is_tall(font: Font, text: str) -> bool:
    """Whether some of the text comes from a fallback, and is higher than the font's own line."""
    above, below = font.reach(text)
    return above > font.main.ascent or below > font.main.descent


def _key_size(font: Font, letters: str, accented: str) -> _KeySize:
    cap = font.cap_height
    if _is_tall(font, letters):
        above, below = font.reach(letters)
        return _KeySize(max(cap + 2, *map(font.measure, letters)), above + below, above)
    width = cap + (2 if cap > 5 else 1) + cap // 5 * (cap > 9)
    height = cap + 2 + cap // 3 * (cap > 9)
    above = font.reach(accented)[0]
    return _KeySize(width, max(height, above + 1), above if above > cap else 0)


def lay_out_keyboard(
    dialog: DialogNode, keys: Sequence[str], text: str, accented: str, *, own_keys: bool
) -> KeyboardLayout:
    """The largest type, and then the title, with which all keys are in sight. Else they scroll.

    `accented` has the letters to keep room for on every page, so that the rows stay in place.
    """
    (width, height), theme = dialog.host.display.size, dialog.host.theme
    count, letters = len(keys), "".join(key for key in keys if len(key) == 1)
    bar = scrollbar_width(width, theme)
    spreads = min(width, height) > _SPREAD_FROM
    small, text_font = theme.font("small"), theme.font()
    if sum(line_reach(text_font, "")) + 1 + small.cap_height + 2 > height:
        text_font = small
    title = dialog.title_line if _is_tall(text_font, dialog.title_line) else ""
    above, below = line_reach(text_font, text + title)

    def made(font: Font, size: _KeySize, line: int, columns: int, shown: int) -> KeyboardLayout:
        rows, cap, field = -(-count // columns), font.cap_height, above + below + 1
        room = height - line - field
        pitch = size.height
        if shown == rows:
            roomy = max(2 * cap + 3 if spreads else cap + 6, size.height + 2)
            pitch = max(min(room // rows, roomy), pitch)
        spare = max(room - shown * pitch, 0)
        spare = spare // 2 if spreads else min(spare, 6) // 2 * (shown == rows)
        usable = width - bar * (shown < rows)
        cell = min((usable + 1) // columns, max(2 * cap + 3, size.width + 2))
        baseline = min((pitch + cap) // 2, max(pitch - font.main.descent, cap))
        if size.above:
            baseline = size.above + (pitch - size.height) // 2
        text_parts = text_font, line, line + above, line + above + below
        top = line + field + spare
        return KeyboardLayout(*text_parts, font, columns, rows, shown, top, cell, pitch, baseline)

    for font in (theme.font(), small):
        size = _key_size(font, letters, accented)
        most = max((width + 1) // size.width, 1)
        columns = next((n for n in _COLUMNS if n <= most), most)
        # A few keys make a pad, which is quicker to get round than a line.
        is_pad = count <= 3 * _COLUMNS[1] or (spreads and width <= height)
        pad = min(most, _COLUMNS[1]) if is_pad else columns
        for across in (pad, columns, min(most, _COLUMNS[0])):
            rows = -(-count // across)
            for line in (dialog.title_height(), 0):
                if (height - line - above - below - 1) // rows >= size.height:
                    return made(font, size, line, -(-count // rows) if own_keys else across, rows)
    if height - above - below - 1 < size.height - 1:
        left = width // 3
        columns = max((width - left - bar) // size.width, 1)
        top = max(height - size.height, 0) // 2
        return made(font, size, 0, columns, 1)._replace(top=top, cell=size.width, left=left)
    columns = max((width - bar) // size.width, 1)
    if not own_keys and size.width <= 2 * font.cap_height and count > 3 * _COLUMNS[0]:
        columns = min(columns, _COLUMNS[0])
    shown = max((height - above - below - 1) // size.height, 1)
    return made(font, size, 0, columns, min(shown, -(-count // columns)))
