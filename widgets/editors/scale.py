"""Exact steps between limits. Values are counted in units of their last decimal place."""

from __future__ import annotations

import numbers
from decimal import Decimal
from typing import Any, TypeAlias

from monogfx.errors import ArgumentError
from monogfx.keys import KeyEvent, Stroke

Numeric: TypeAlias = int | float | Decimal

_MOST_DIGITS = 30
_MOST_FLOAT_PLACES = 3
# After so many repeats of a held key, the steps that each one makes.
_REPEAT_STRIDES = ((70, 1000), (50, 100), (30, 10), (20, 5), (10, 2), (0, 1))


def exact(name: str, number: object) -> Decimal:
    """A number as it was written, without the noise in a float's last bits."""
    if isinstance(number, Decimal):
        result = number
    elif isinstance(number, bool) or not isinstance(number, numbers.Real):
        raise ArgumentError(f"{name} is an int, float or Decimal, not {number!r:.60}")
    elif isinstance(number, numbers.Integral):
        result = Decimal(int(number))
    else:
        result = Decimal(f"{float(number):.15g}")
    if not result.is_finite() or (result and abs(result.adjusted()) >= _MOST_DIGITS):
        raise ArgumentError(f"{name} is a number of up to {_MOST_DIGITS} digits, not {result:.6}")
    return result


def places_of(number: Decimal) -> int:
    """How many decimal places a number has."""
    return min(max(-int(number.as_tuple().exponent), 0), _MOST_DIGITS)


class Scale:
    """The values that a number can take, of one type: `int`, `float` or `Decimal`."""

    def __init__(
        self,
        owner: str,
        example: Numeric,
        low: Numeric | None,
        high: Numeric | None,
        step: Numeric,
    ) -> None:
        self.given = {"example": example, "low": low, "high": high, "step": step}
        self._owner = owner
        named = {"value": example, "step": step, "min": low, "max": high}
        parts = {
            name: exact(f"the {name} of {owner!r}", number)
            for name, number in named.items()
            if number is not None or name in ("value", "step")
        }
        places = {name: places_of(number) for name, number in parts.items()}
        if not isinstance(example, Decimal):
            # A measured or computed float has more places than anybody wants to see.
            places["value"] = min(places["value"], _MOST_FLOAT_PLACES)
        self.places = max(places.values())
        # A whole number takes the type of whatever brings decimals in.
        whole = isinstance(example, numbers.Integral)
        model = next((named[n] for n in parts if whole and places[n]), example)
        self._kind: Any = Decimal if isinstance(model, Decimal) else float
        if isinstance(model, numbers.Integral):
            self._kind = int
        self.step = self.units(step)
        self.low = None if low is None else self.units(low)
        self.high = None if high is None else self.units(high)
        if self.step <= 0:
            raise ArgumentError(f"the step of {owner!r} is above 0, not {step!r}")
        if self.low is not None and self.high is not None and self.low > self.high:
            raise ArgumentError(f"the min of {owner!r}, {low}, is above its max, {high}; swap them")

    def has_values_of(self, other: Scale) -> bool:
        """Whether both have the same limits and step."""
        return all(self.given[name] == other.given[name] for name in ("low", "high", "step"))

    def changed(self, **changes: Numeric | None) -> Scale:
        """With another `low`, `high` or `step`."""
        given: dict[str, Any] = {**self.given, **changes}
        return Scale(self._owner, **given)

    def units(self, number: Numeric) -> int:
        """The nearest count of the last decimal place."""
        if type(number) is int:
            return number * int(10**self.places)
        top, bottom = self._exact(number).as_integer_ratio()
        size = (2 * abs(top) * int(10**self.places) + bottom) // (2 * bottom)
        return -size if top < 0 else size

    def number(self, units: int) -> Any:
        """The value of so many units, in the user's type."""
        return self._kind(self.text(units))

    def text(self, units: int) -> str:
        """The value with all its decimal places, so that it keeps its width."""
        if not self.places:
            return str(units)
        digits = str(abs(units)).zfill(self.places + 1)
        return f"{'-' * (units < 0)}{digits[: -self.places]}.{digits[-self.places :]}"

    def clamp(self, units: int) -> int:
        """The nearest value within the limits."""
        most = int(10 ** (_MOST_DIGITS + self.places - 1))
        low = -most if self.low is None else self.low
        return min(max(units, low), most if self.high is None else self.high)

    def moved(self, units: int, steps: int, *, wrap: bool) -> int:
        """The value so many steps on. With `wrap`, the step after a limit is the other limit."""
        new = self.clamp(units + steps * self.step)
        other = self.low if steps > 0 else self.high
        return other if wrap and new == units and other is not None else new

    def nearest(self, value: Numeric) -> Any:
        """The value in the user's type, or else the nearest valid one."""
        try:
            return self.checked(value)
        except ArgumentError:
            return self.number(self.clamp(self.units(value)))

    def checked(self, value: Any) -> Any:
        """An assigned value in the user's type, or an `ArgumentError`."""
        number = self._exact(value)
        if self._kind is int and number != int(number):
            raise ArgumentError(
                f"{self._owner!r} holds whole numbers, not {value!r}; give it a step such as 0.1"
            )
        for name, side, word in (("low", -1, "at least"), ("high", 1, "at most")):
            limit = self.given[name]
            if limit is not None and number.compare(self._exact(limit)) == side:
                raise ArgumentError(f"{self._owner!r} is {word} {limit}, not {value!r}")
        return value if type(value) is self._kind else self._kind(number)

    def _exact(self, number: object) -> Decimal:
        # What is left of a sum that should be 0 is noise, and not a number with many digits.
        if isinstance(number, float) and abs(number) < 10**-_MOST_DIGITS:
            return Decimal(0)
        return exact(f"the value of {self._owner!r}", number)


class Stepper:
    """Turns keys into steps, which grow while a key is held or a knob spins."""

    def __init__(self, *, accelerate: bool, wrap: bool) -> None:
        self.wrap = wrap
        self._accelerate = accelerate
        self._repeats = 0

    def move(self, scale: Scale, units: int, event: KeyEvent) -> int:
        """The value after a key."""
        self._repeats = self._repeats + 1 if event.stroke is Stroke.REPEAT else 0
        stride = 1
        if self._accelerate:
            stride = max(event.speed, next(s for n, s in _REPEAT_STRIDES if self._repeats >= n))
        if scale.low is not None and scale.high is not None:
            # However fast, a short range takes ten keys to cross.
            stride = min(stride, max((scale.high - scale.low) // scale.step // 10, 1))
        return scale.moved(units, event.change * stride, wrap=self.wrap)
