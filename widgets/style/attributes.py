"""Attributes that are checked as they are assigned, so that an error points at its cause."""

import math
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from monogfx.errors import ArgumentError, suggest

T = TypeVar("T")

_NOT_CALLED = "pass it without calling it, so without ()"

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


class Live(Checked[T]):
    """An attribute that also takes a function to read. It is `blank` until the first reading."""

    def __init__(self, check: Check[T], blank: object = "") -> None:
        super().__init__(check)
        self.blank = blank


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


def string(value: object) -> str:
    """A string and nothing else, where another type is a sign of a forgotten argument."""
    if not isinstance(value, str):
        raise Refused("a str")
    return value


def reading(value: Any) -> Any:
    """A number as it is, or None where there is none to show: for None, NaN and infinity."""
    if value is None:
        return None
    # The check against an abstract class is slow, and every frame has readings.
    if type(value) not in (float, int) and not isinstance(value, Real | Decimal):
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
        raise Refused("a function", _NOT_CALLED)
    return value  # type: ignore[no-any-return]


def check_function(name: str, callback: object, *, optional: bool = False) -> None:
    """`function` for an argument, which is refused while the traceback points at the mistake."""
    if not (callable(callback) or (optional and callback is None)):
        raise ArgumentError(f"{name}: a function is needed, not {callback!r:.60}; {_NOT_CALLED}")


def check_text(name: str, text: object) -> None:
    """`string` for an argument."""
    if not isinstance(text, str):
        raise ArgumentError(f"{name} is a str, not {text!r:.60}")


def check_interval(name: str, seconds: object) -> None:
    """Refuse what is not a length of time."""
    if not (isinstance(seconds, int | float) and 0 < seconds < math.inf):
        raise ArgumentError(f"{name} is a number of seconds above 0, not {seconds!r:.60}")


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


def not_a_widget(value: object) -> str:
    """The cure for something that stands where a widget should."""
    if isinstance(value, type) and hasattr(value, "draw"):
        return f"that is the class, so write {value.__name__}()"
    if isinstance(value, str):
        return "text goes in a Label"
    if isinstance(value, list | tuple):
        return "several widgets go in a Column, and rows in a Menu"
    return f"{value!r:.40} is not a widget"
