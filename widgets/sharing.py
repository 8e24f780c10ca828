"""How a row or column divides its length among its children."""

from collections.abc import Sequence
from typing import NamedTuple


class Claim(NamedTuple):
    """A child's `length`, or with a `flex` the least that is of use to it."""

    length: int
    flex: int = 0
    fixed: bool = False


def divide(claims: Sequence[Claim], room: int) -> list[int]:
    """Each child's length. Together they never pass `room`."""
    lengths = [claim.length for claim in claims]
    if sum(lengths) > room:
        return _squeeze(claims, room)
    flexible = [n for n, claim in enumerate(claims) if claim.flex]
    while flexible:
        left = room - sum(length for n, length in enumerate(lengths) if n not in flexible)
        weight = sum(claims[n].flex for n in flexible)
        # One whose share is less than its least keeps that, and the rest divide again.
        content = [n for n in flexible if left * claims[n].flex // weight >= lengths[n]]
        if content == flexible:
            for n in flexible:
                lengths[n] = left * claims[n].flex // weight
                left, weight = left - lengths[n], weight - claims[n].flex
            break
        flexible = content
    return lengths


def _squeeze(claims: Sequence[Claim], room: int) -> list[int]:
    """Fixed sizes come first. Of the rest the longest give way, so an icon outlasts its label."""
    lengths = [0] * len(claims)
    for n, claim in enumerate(claims):
        if claim.fixed:
            lengths[n] = min(claim.length, room)
            room -= lengths[n]
    others = sorted((claim.length, n) for n, claim in enumerate(claims) if not claim.fixed)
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
