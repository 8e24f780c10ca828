"""Splits a line into runs of one direction, in the order in which they are seen."""

import unicodedata
from itertools import groupby
from types import ModuleType
from typing import Any, NamedTuple

# python-bidi gives levels only from its implementation of Unicode 6.2. Isolates are passed to it
# as embeddings, and brackets are paired here.
_KNOWN_AS = {
    "LRI": "LRE",
    "RLI": "RLE",
    "FSI": "ON",
    "PDI": "PDF",
    "B": "WS",
    "S": "WS",
    "BN": "NSM",  # it would drop these, and the joiners among them matter to shaping
    "": "L",
}
_CLOSING = dict(zip("([{（［｛〈《「『【", ")]}）］｝〉》」』】", strict=True))
_DIRECTION = {"L": "L", "R": "R", "EN": "R", "AN": "R"}
_MAX_NESTING = 63


class Run(NamedTuple):
    """Characters in logical order, whether they read from the right, and the index of each."""

    text: str
    backward: bool
    indexes: list[int]


def visual_runs(text: str, algorithm: ModuleType) -> list[Run]:
    """The runs of `text`, the leftmost first."""
    storage = algorithm.get_empty_storage()
    base = storage["base_level"] = algorithm.get_base_level(text)
    storage["base_dir"] = "LR"[base]
    for index, character in enumerate(text):
        kind = unicodedata.bidirectional(character)
        kind = _KNOWN_AS.get(kind, kind)
        item = {"ch": character, "level": base, "type": kind, "orig": kind, "index": index}
        storage["chars"].append(item)
    algorithm.explicit_embed_and_overrides(storage, False)
    algorithm.resolve_weak_types(storage, False)
    for run in storage["runs"]:
        _pair_brackets(storage["chars"][run["start"] : run["start"] + run["length"]], run["sor"])
    algorithm.resolve_neutral_types(storage, False)
    algorithm.resolve_implicit_levels(storage, False)
    runs = [
        (level, [item["index"] for item in items])
        for level, items in groupby(storage["chars"], lambda item: item["level"])
    ]
    for lowest in range(max((level for level, _ in runs), default=0), 0, -1):
        spans = [(high, list(span)) for high, span in groupby(runs, lambda r: r[0] >= lowest)]  # noqa: B023
        runs = [run for high, span in spans for run in (span[::-1] if high else span)]
    return [Run("".join(text[n] for n in run), level % 2 == 1, run) for level, run in runs]


def _pair_brackets(items: list[dict[str, Any]], before_run: str) -> None:
    """Rule N0 of the bidirectional algorithm: both brackets of a pair take one direction."""
    pairs = []
    opened: list[tuple[str, int]] = []
    for position, item in enumerate(items):
        if item["type"] != "ON":
            continue
        if item["ch"] in _CLOSING and len(opened) < _MAX_NESTING:
            opened.append((_CLOSING[item["ch"]], position))
        elif depths := [n for n, (closing, _) in enumerate(opened) if closing == item["ch"]]:
            pairs.append((opened[depths[-1]][1], position))
            del opened[depths[-1] :]
    for first, last in sorted(pairs):
        inside = {_DIRECTION.get(item["type"]) for item in items[first:last]} - {None}
        direction = "LR"[items[first]["level"] % 2]
        if inside and direction not in inside:
            earlier = (_DIRECTION.get(items[n]["type"]) for n in range(first - 1, -1, -1))
            direction = next(filter(None, earlier), before_run)
        if inside:
            items[first]["type"] = items[last]["type"] = direction
