"""Attributes that are checked as they are assigned, so that an error points at its cause."""

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from monogfx.errors import ArgumentError, suggest

T = TypeVar("T")

# Takes a value, and gives what to store or raises `Refused`.
Check = Callable[[Any], T]


class Refused(Exception):
    """Says what a value should have been, such as "a number"."""


class Checked(Generic[T]):
    """A widget's attribute that goes through `check`. Reading it costs nothing extra."""

    def __init__(self, check: Check[T]) -> None:
        self._check = check

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, widget: object, value: Any) -> None:
        try:
            widget.__dict__[self._name] = self._check(value)
        except Refused as refusal:
            wanted, *cure = refusal.args
            message = f"{type(widget).__name__}: {self._name} is {wanted}, not {value!r:.60}"
            raise ArgumentError("; ".join([message, *cure])) from None

    if TYPE_CHECKING:

        def __get__(self, widget: object, owner: type | None = None) -> T: ...


def optional(check: Check[T]) -> Check[T | None]:
    """`check`, or None."""
    return lambda value: None if value is None else check(value)


def one_of(*names: str) -> Check[Any]:
    """One of a few strings."""

    def check(value: object) -> object:
        if not isinstance(value, str) or value not in names:
            raise Refused(" or ".join(map(repr, names)))
        return value

    return check


def whole_number(least: int, most: int) -> Check[int]:
    """An int within limits."""

    def check(value: object) -> int:
        if not isinstance(value, int) or isinstance(value, bool) or not least <= value <= most:
            raise Refused(f"a whole number from {least} to {most:,}")
        return value

    return check


def as_text(value: object) -> str:
    """A string, or a number or the like as `str` writes it. None is no text."""
    if type(value) is str:
        return value
    if isinstance(value, bytes | bytearray):
        raise Refused("a string", "decode it first")
    if callable(value) or hasattr(value, "draw") or isinstance(value, list):
        raise Refused("a string")
    return "" if value is None else str(value)


def reading(value: Any) -> Any:
    """A number as it is, or None where there is none to show: for None, NaN and infinity."""
    if value is None:
        return None
    if not isinstance(value, Real | Decimal):
        raise Refused("a number or None")
    try:
        return value if math.isfinite(value) else None
    except (OverflowError, ValueError):
        return None


def finite(value: Any) -> float:
    """A number that can be the end of a scale."""
    if not isinstance(value, Real | Decimal) or reading(value) is None:
        raise Refused("a finite number")
    return float(value)


def function(value: Any) -> Callable[..., object] | None:
    """A callback, or None."""
    if value is not None and not callable(value):
        raise Refused("a function", "pass it without calling it")
    return value  # type: ignore[no-any-return]


def unknown(wanted: str, name: object, names: Any) -> Refused:
    """The refusal of a name, with the nearest valid one."""
    return Refused(wanted, suggest(str(name), names))


def check_range(widget: object, low: float | None, high: float | None) -> None:
    """Refuse a scale that is empty or upside down."""
    if low is not None and high is not None and low >= high:
        raise ArgumentError(f"{type(widget).__name__}: min ({low:g}) must be below max ({high:g})")


def share(value: Any, low: float, high: float) -> float:
    """How far `value` is along a scale, from 0 to 1."""
    if value is None or value <= low:
        return 0.0
    return 1.0 if value >= high else (float(value) / 2 - low / 2) / (high / 2 - low / 2)
