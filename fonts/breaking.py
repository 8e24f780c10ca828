"""Where a line of text may end: the common cases of Unicode's line breaking rules."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from monogfx.fonts.characters import ZERO_WIDTH_JOINER, clings

_LINE_END = re.compile("\r\n|[\n\r\v\f\x85\u2028\u2029]")
_SPACES = " \t\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2008\u2009\u200a\u200b\u205f\u3000"
_SPACE_RUN = re.compile(f"[{_SPACES}]*")
_GLUE = "\u00a0\u2007\u2011\u202f\u2060\ufeff"
_SOFT_HYPHEN = "\u00ad"
_BREAK_AFTER = "-/\u2010\u2013\u2014\u0f0b"
# Beside closing brackets and quotes, these never start a line.
_NEVER_FIRST = frozenset(
    "!%,.:;?°‰′″℃…‥、。，．・：；？！％ー〜～゠々〻ゝゞヽヾ゛゜｡､･ｰﾞﾟ"
    "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶｧｨｩｪｫｬｭｮｯ"
)
_NEVER_LAST = frozenset("$£¥€＄￡￥")


def paragraphs(text: str) -> Iterator[str]:
    """The pieces between line ends. A line end at the very end starts no further piece."""
    start = 0
    for line_end in _LINE_END.finditer(text):
        yield text[start : line_end.start()]
        start = line_end.end()
    if start < len(text) or not text:
        yield text[start:]


def wrap_lines(text: str, width: int, fit: Callable[[str, int, int], int]) -> Iterator[str]:
    """Lines no wider than `width`, except where a single character is.

    `fit(text, start, width)` gives the end of the longest piece from `start` that fits.
    """
    for paragraph in paragraphs(text):
        paragraph = paragraph.rstrip(_SPACES)
        if not paragraph:
            yield ""
        start = 0
        while start < len(paragraph):
            end = fit(paragraph, start, width)
            if end < len(paragraph):
                end = _last_break(paragraph, start, end, width, fit)
            line = paragraph[start:end].rstrip(_SPACES)
            if line.endswith(_SOFT_HYPHEN) and end < len(paragraph) and len(line) > 1:
                hyphenated = line[:-1] + "-"
                line = hyphenated if fit(hyphenated, 0, width) == len(line) else line
            if line:
                yield line
            start = _skip_spaces(paragraph, end)


def _skip_spaces(text: str, start: int) -> int:
    spaces = _SPACE_RUN.match(text, start)
    return spaces.end() if spaces else start


def _last_break(
    text: str, start: int, end: int, width: int, fit: Callable[[str, int, int], int]
) -> int:
    for cut in range(end, start, -1):
        if text[cut - 1] == _SOFT_HYPHEN:
            if fit(text[start : cut - 1] + "-", 0, width) == cut - start:
                return cut
        elif _may_break(text, cut):
            return cut
    if end == start:
        # Even one character is too wide. It gets a line to itself, with its marks.
        end += 1
        while end < len(text) and clings(text[end]):
            end += 1
    return end


def _may_break(text: str, cut: int) -> bool:
    before, after = text[cut - 1], text[cut]
    if clings(after) or before == ZERO_WIDTH_JOINER:
        return False
    if before in _SPACES or after in _SPACES:
        return True
    if before in _GLUE or after in _GLUE or after in _NEVER_FIRST or before in _NEVER_LAST:
        return False
    if unicodedata.category(after) in ("Pe", "Pf") or unicodedata.category(before) in ("Ps", "Pi"):
        return False
    if before in _BREAK_AFTER:
        # Not after a minus sign, nor inside a date, a fraction or "://".
        inside_word = cut > 1 and text[cut - 2] not in _SPACES
        return inside_word and not after.isdigit() and after not in _BREAK_AFTER
    return _is_ideographic(before) or _is_ideographic(after)


def _is_ideographic(character: str) -> bool:
    """Whether its script is written without spaces. Korean has them, and keeps its words."""
    korean = "\uac00" <= character <= "\ud7a3" or "\u1100" <= character <= "\u11ff"
    return not korean and unicodedata.east_asian_width(character) in ("W", "F", "H")
