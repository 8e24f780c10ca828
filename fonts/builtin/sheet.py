"""Reads the text art in this folder.

A sheet is paragraphs between blank lines, and a line that starts with `;` is a comment. The first
paragraph holds settings, one `key value` a line; `extends NAME` starts from another sheet. Every
other paragraph is a strip of pictures side by side under their labels, where `_` in the margin
marks the row that stands on the baseline:

      o     p
      .##.  ###.
      #..#  #..#
    _ .##.  ###.
      ....  #...
"""

import os
from collections.abc import Collection, Mapping
from functools import cache
from typing import NamedTuple

_MARGIN = 2


class Art(NamedTuple):
    """Rows of `#` and `.`, the first of which is `top` above the baseline."""

    rows: tuple[str, ...]
    top: int

    @property
    def width(self) -> int:
        """With the clear columns at either side."""
        return len(self.rows[0])

    @property
    def bottom(self) -> int:
        """How far the last row's lower edge is above the baseline."""
        return self.top - len(self.rows)

    def trimmed(self) -> "Art":
        """Without clear rows above and below. One row remains of a blank, to keep its width."""
        inked = [n for n, row in enumerate(self.rows) if "#" in row] or [0]
        return Art(self.rows[inked[0] : inked[-1] + 1], self.top - inked[0])


class Sheet(NamedTuple):
    """A file's settings, and for each label the lines of its strip and its place among them."""

    settings: Mapping[str, str]
    places: Mapping[str, tuple[list[str], int]]

    def labels(self) -> Collection[str]:
        """The label of each picture."""
        return self.places

    def art(self, label: str) -> Art | None:
        """Cut out one picture, as high as its strip."""
        if label not in self.places:
            return None
        lines, place = self.places[label]
        top = next(n for n, line in enumerate(lines, 1) if line[0] == "_")
        return Art(tuple(line[_MARGIN:].split(None, place + 1)[place] for line in lines), top)


@cache
def read_sheet(name: str) -> Sheet:
    """Index `NAME.txt` by its labels; no picture is decoded yet."""
    with open(os.path.join(os.path.dirname(__file__), f"{name}.txt"), encoding="utf-8") as file:
        head, *strips = (
            [line for line in paragraph.splitlines() if line[0] != ";"]
            for paragraph in file.read().split("\n\n")
        )
    settings = dict(line.split() for line in head)
    places = {
        label: (lines, place)
        for labels, *lines in strips
        for place, label in enumerate(labels.split())
    }
    if "extends" not in settings:
        return Sheet(settings, places)
    parent = read_sheet(settings["extends"])
    return Sheet({**parent.settings, **settings}, {**parent.places, **places})
