"""Decides who gets the focus when the program replaces, hides or disables widgets."""

from collections import defaultdict
from typing import NamedTuple

from monogfx.widgets.core.node import Node


class Heir(NamedTuple):
    """Who has the focus now. `is_same` is true for the old widget itself, or its replacement."""

    node: Node | None
    is_same: bool


class FocusKeeper:
    """Follows the focus through changes to the `stops`, the widgets that can take it.

    The focus goes to the first of these: the widget itself; a new one of the same class and label;
    a new one in its place; the next widget; the one before. The place is remembered until the
    user's next key, because a program may hide one widget now and show another a moment later.
    """

    def __init__(self) -> None:
        self.stops: list[Node] = []
        self._vacancy: tuple[list[Node], Node] | None = None

    def forget_vacancy(self) -> None:
        self._vacancy = None

    def follow(self, focus: Node | None, stops: list[Node]) -> Heir:
        """Take in the new stops, and give the heir of `focus`."""
        before, self.stops = self.stops, stops
        if stops == before and focus in stops:
            return Heir(focus, True)
        same = neighbour = stops[0] if stops else None
        if focus is not None and focus in stops:
            same = focus
        elif focus is not None and focus in before:
            same, newcomer, neighbour = _candidates(before, focus, stops)
            if same is None and self._vacancy is None:
                self._vacancy = before, focus
        else:
            same = None
        if self._vacancy is not None:
            returned, newcomer, _ = _candidates(*self._vacancy, stops)
            if (heir := returned or newcomer) is not None:
                self._vacancy = None
                return Heir(heir, heir is same)
        return Heir(same or neighbour, same is not None)


def hand_over(old: Node | None, heir: Heir) -> None:
    """Let a replacement carry on, or else cancel the old widget's edit."""
    if old is not None and old is not heir.node:
        if heir.is_same and heir.node is not None:
            heir.node.take_over(old)
        old.cancel_edit()


def _candidates(
    before: list[Node], focus: Node, after: list[Node]
) -> tuple[Node | None, Node | None, Node | None]:
    """The focused widget or its replacement, a new one in its place, and its neighbour."""
    places = _places(before, after)
    if focus in places:
        return after[places[focus]], None, None
    here = before.index(focus)
    earlier = next((n for n in range(here - 1, -1, -1) if before[n] in places), -1)
    later = next((node for node in before[here:] if node in places), None)
    start = places[before[earlier]] + 1 if earlier >= 0 else 0
    end = len(after) if later is None else places[later]
    taken = set(places.values())
    new = [after[n] for n in range(start, end) if n not in taken]
    newcomer = new[min(here - earlier - 1, len(new) - 1)] if new else None
    neighbour = after[end if later is not None else max(start - 1, 0)] if after else None
    return None, newcomer, neighbour


def _places(before: list[Node], after: list[Node]) -> dict[Node, int]:
    """Where each old widget, or its replacement, is now."""
    old = set(before)
    places = {node: place for place, node in enumerate(after) if node in old}
    gone, come = defaultdict(list), defaultdict(list)
    for node in before:
        if node not in places:
            gone[node.identity()].append(node)
    for place, node in enumerate(after):
        if node not in old:
            come[node.identity()].append(place)
    for identity, nodes in gone.items():
        # Of three rows called "Speed" that became two, nobody can tell which has gone.
        if identity is not None and len(nodes) == len(come[identity]):
            places.update(zip(nodes, come[identity], strict=True))
    return places
