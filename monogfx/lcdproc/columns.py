"""Finds the columns in text that was laid out for a character display.

Proportional text is narrower than its cells, so a row cannot be drawn in one piece without losing
its columns. It is cut into runs. Each run stays at its own cells, and flows freely inside them.
"""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

from monogfx.lcdproc.grid import Grid

T = TypeVar("T")
Align = Literal["left", "center", "right"]

# Clocks blink their colons by sending spaces, which must not move the digits.
BLINKING_CLOCK = re.compile(
    r"(?<!\S)([0-2][0-9]|[0-9] [0-5][0-9])( [0-5][0-9]){1,2}(?=$|\s|[AaPp][Mm])"
)
_NUMBER = re.compile(r"[-+]?\.?[0-9]")
_DIGITS_ALIKE = str.maketrans("123456789", "0" * 9)


@dataclass(slots=True)
class Run:
    """Text in the cells from `start` up to `end`. `align` is the side that keeps its place."""

    text: str
    start: int
    end: int
    align: Align = "left"


class _Word(NamedTuple):
    text: str
    start: int
    end: int
    # The words that lead up to it with single spaces, with all digits as 0. Empty for a word that
    # is set apart, by more spaces or by being in another widget.
    lead: str
    is_first: bool
    is_prose: bool

    @property
    def follows_number(self) -> bool:
        return bool(_NUMBER.match(self.lead.rpartition(" ")[2]))


def find_runs(grid: Grid) -> list[list[Run]]:
    """For each row, its runs from left to right."""
    words = [_words(grid, row) for row in range(grid.cells.rows)]
    starts = [{word.start: word for word in line} for line in words]
    rows: list[list[Run]] = [[] for _ in words]
    for row, runs in enumerate(rows):
        ends = [(word.end, word) for word in _beside(words, row)]
        for word in words[row]:
            same_end = [other for end, other in ends if end == word.end]
            same_start = [line.get(word.start) for line in starts]
            if not word.lead or _is_in_column(word, row, same_start, same_end):
                runs.append(Run(word.text, word.start, word.end))
            else:
                runs[-1].text += f" {word.text}"
                runs[-1].end = word.end
    for row, runs in enumerate(rows):
        beside = _beside(rows, row)
        for run in runs:
            run.align = _align(run, beside, grid.cells.columns, alone=len(runs) == 1)
    return rows


def _words(grid: Grid, row: int) -> list[_Word]:
    characters, owners = grid.characters[row], grid.owners[row]
    line = "".join(character or "\n" for character in characters)
    in_clocks = {n for clock in BLINKING_CLOCK.finditer(line) for n in range(*clock.span())}
    words: list[_Word] = []
    for column, (character, owner) in enumerate(zip(characters, owners, strict=True)):
        last = words[-1] if words and owners[words[-1].end - 1] is owner else None
        if last and last.end == column and (character != " " or column in in_clocks):
            words[-1] = last._replace(text=last.text + character, end=column + 1)
        elif owner is not None and character not in ("", " "):
            lead = ""
            if last and last.end == column - 1 and characters[last.end] == " ":
                lead = f"{last.lead} {last.text.translate(_DIGITS_ALIKE)}"
            is_prose = owner.widget.kind == "scroller"
            words.append(_Word(character, column, column + 1, lead, not words, is_prose))
    is_phrase = words and all(word.lead for word in words[1:])
    if is_phrase and words[0].start > 1 and _is_centred(words[0].start, words[-1].end, len(owners)):
        return [word._replace(is_prose=True) for word in words]
    return words


def _is_centred(start: int, end: int, columns: int) -> bool:
    return start > 0 and abs(start - (columns - end)) <= 1


def _beside(rows: list[list[T]], row: int) -> list[T]:
    """What is in the rows above and below."""
    return [part for other in (row - 1, row + 1) if 0 <= other < len(rows) for part in rows[other]]


def _is_in_column(
    word: _Word, row: int, same_start: list[_Word | None], same_end: list[_Word]
) -> bool:
    """Words in two rows often line up by chance, so that alone does not make a column."""
    if word.is_prose:
        return False
    top = bottom = row
    while top > 0 and same_start[top - 1]:
        top -= 1
    while bottom + 1 < len(same_start) and same_start[bottom + 1]:
        bottom += 1
    column = [other for other in same_start[top : bottom + 1] if other]
    amounts = [other for other in same_end if _are_alike_numbers(word, other)]
    # Different words after numbers are labels. The same word is a unit, and stays with its number.
    after_numbers = {other.text for other in column if other.follows_number}
    if word.follows_number and len(after_numbers) > 1:
        return True
    # After leads of the same width, words line up by themselves.
    if all(other.lead == word.lead for other in (*column, *amounts)):
        return False
    return (
        bool(amounts)
        or len(column) >= 3
        or any(not other.lead and not other.is_first for other in column)
        or sum(other.lead.endswith(":") for other in column) >= 2
    )


def _are_alike_numbers(word: _Word, other: _Word) -> bool:
    """Whether both are numbers, and the other is set apart or has the same decimals and unit."""
    if not (_NUMBER.match(word.text) and _NUMBER.match(other.text)):
        return False
    tails = {w.text.translate(_DIGITS_ALIKE).lstrip("+-0") for w in (word, other)}
    return not other.lead or len(tails) == 1


def _align(run: Run, beside: list[Run], columns: int, *, alone: bool) -> Align:
    if run.start == 0:
        return "left"
    if alone and _is_centred(run.start, run.end, columns):
        lined_up = [other for other in beside if other.start == run.start or other.end == run.end]
        if all(_is_centred(other.start, other.end, columns) for other in lined_up):
            return "center"
    starts = any(other.start == run.start and other.end != run.end for other in beside)
    ends = any(other.end == run.end and other.start != run.start for other in beside)
    if starts != ends:
        return "left" if starts else "right"
    is_amount = _NUMBER.match(run.text) and BLINKING_CLOCK.sub("0", run.text).count(" ") <= 1
    return "right" if is_amount or run.end == columns else "left"
