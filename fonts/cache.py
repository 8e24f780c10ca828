"""A cache whose hits cost one dictionary look-up."""

from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

# Roughly what the objects around a cached picture weigh.
OVERHEAD = 512


class Cache(dict[Key, Value]):
    """A dictionary that is emptied when it has grown to `budget` bytes.

    Keeping an order of use would tax every hit, whereas what is in use comes back at the cost of
    one miss. Threads need no lock: at worst two of them compute the same value.
    """

    __slots__ = ("_budget", "_room")

    def __init__(self, budget: int) -> None:
        self._budget = self._room = budget

    def keep(self, key: Key, value: Value, weight: int = 0) -> Value:
        """Store `value`, which holds `weight` bytes of pixels or text, and hand it back."""
        self._room -= weight + OVERHEAD
        if self._room < 0:
            self.clear()
            self._room = self._budget - weight - OVERHEAD
        self[key] = value
        return value
