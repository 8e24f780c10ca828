"""Arithmetic on columns of 64 pixels. See `monogfx.bitmap.blank_words` for the layout."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from monogfx.bitmap import BAND, WORD

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from monogfx.graphics.coordinates import Integers

Words: TypeAlias = "NDArray[np.uint64]"

# ABOVE[n] has the rows above row n.
ABOVE = np.array([2**n - 1 for n in range(BAND + 1)], WORD)
# numpy takes an array of no dimensions twice as fast as it takes a number.
SHIFTS = tuple(np.array(n, WORD) for n in range(BAND + 1))


def above(rows: Integers, height: int) -> Words:
    """For each of `rows`, a column `height` high with the pixels above that row set."""
    rows = np.minimum(np.maximum(rows, 0), height).astype(np.intp, copy=False)
    return ABOVE.take(rows - np.arange(0, height, BAND)[:, None], mode="clip")


def between(tops: Integers, bottoms: Integers, height: int) -> Words:
    """Columns `height` high, set from each top up to its bottom."""
    return above(bottoms, height) & ~above(tops, height)


def shifted(words: Words, down: int, bands: int) -> Words:
    """New words, `bands` high, with the picture moved `down` rows (up, if negative)."""
    skip, bits = divmod(down, BAND)
    result = np.zeros((bands, words.shape[1]), WORD)
    first, last = max(skip, 0), min(skip + len(words), bands)
    if first < last:
        result[first:last] = words[first - skip : last - skip] << SHIFTS[bits]
    first, last = max(skip + 1, 0), min(skip + 1 + len(words), bands)
    if bits and first < last:
        result[first:last] |= words[first - skip - 1 : last - skip - 1] >> SHIFTS[BAND - bits]
    return result


def keep_rows(words: Words, top: int, bottom: int) -> None:
    """Clear all but the rows from `top`, in the first band, up to `bottom`, in the last."""
    if top:
        words[0] &= ~ABOVE[top]
    if bottom % BAND:
        words[-1] &= ABOVE[bottom % BAND]
