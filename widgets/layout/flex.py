"""How a row or column divides its length among its children."""

from collections.abc import Sequence
from typing import NamedTuple


class Share(NamedTuple):
    """What a child asks for: its `length`, or with a `flex` the least that is of use to it."""

    length: int
    flex: int = 0
    fixed: bool = False


def divide(shares: Sequence[Share], room: int) -> list[int]:
    """Each child's length. Together they never pass `room`."""
    lengths = [share.length for share in shares]
    if sum(lengths) > room:
        return _squeeze(shares, room)
    flexible = [n for n, share in enumerate(shares) if share.flex]
    while flexible:
        left = room - sum(length for n, length in enumerate(lengths) if n not in flexible)
        weight = sum(shares[n].flex for n in flexible)
        # One whose part is less than its least keeps that, and the rest divide again.
        content = [n for n in flexible if left * shares[n].flex // weight >= lengths[n]]
        if content == flexible:
            for n in flexible:
                lengths[n] = left * shares[n].flex // weight
                left, weight = left - lengths[n], weight - shares[n].flex
            break
        flexible = content
    return lengths


def _squeeze(shares: Sequence[Share], room: int) -> list[int]:
    """Fixed sizes come first. Of the rest the longest give way, so an icon outlasts its label."""
    lengths = [0] * len(shares)
    for n, share in enumerate(shares):
        if share.fixed:
            lengths[n] = min(share.length, room)
            room -= lengths[n]
    others = sorted((share.length, n) for n, share in enumerate(shares) if not share.fixed)
    for done, (length, n) in enumerate(others):
        lengths[n] = min(length, room // (len(others) - done))
        room -= lengths[n]
    return lengths


def starts(lengths: Sequence[int], room: int, gap: int, justify: str) -> list[int]:
    """Where each child begins."""
    spare = max(room - sum(lengths) - gap * (len(lengths) - 1), 0)
    at = {"center": spare // 2, "end": spare}.get(justify, 0)
    places = []
    for n, length in enumerate(lengths):
        spread = spare * n // (len(lengths) - 1) if n and justify == "between" else 0
        places.append(at + spread)
        at += length + gap
    return places
