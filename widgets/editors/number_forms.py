"""The ways to edit a number: in one piece or digit by digit, by steps or by typing."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from monogfx.keys import Key, KeyEvent
from monogfx.widgets.editors.forms import BACKSPACE, Field, Form, Outcome
from monogfx.widgets.editors.scale import Numeric, Scale, Stepper

# A number with no limit gets this many digits before the point, or one more than it has.
_FREE_DIGITS = 4
_MOST_TYPED_DIGITS = 15


class NumericForm(Form[Any]):
    """A number that can also be typed, as on a calculator. `point` is the decimal sign."""

    def __init__(self, scale: Scale, value: Numeric, unit: str, point: str) -> None:
        self.scale, self.unit, self._point = scale, unit, point
        self._units = self._start = scale.units(value)
        self._signed = scale.low is None or scale.low < 0
        # What has been typed, with a point and perhaps a minus sign.
        self._entry = ""

    def _stepped_fields(self) -> list[Field]:
        raise NotImplementedError

    def _show(self, units: int) -> None:
        self._units = units

    def _widest(self) -> str:
        scale = self.scale
        ends = [scale.text(end) for end in (scale.low, scale.high, self._units) if end is not None]
        return max(ends, key=len)

    def _whole_digits(self, free: int) -> int:
        """How many digits there can be before the point. `free` stands in for a missing limit."""
        scale = self.scale
        ends = (scale.low, scale.high)
        return max(1, *(free if n is None else len(str(abs(n))) - scale.places for n in ends))

    def _valid(self, units: int) -> int:
        """The nearest value that is on a step and within the limits."""
        scale = self.scale
        if units in (self._start, scale.high):
            return units
        # The default step of 1 must not put the decimals on show out of reach.
        step = 1 if scale.step == 10**scale.places else scale.step
        base = scale.low or 0
        return scale.clamp(base + (2 * (units - base) + step) // (2 * step) * step)

    def carry_on(self, old: NumericForm) -> None:
        """Stay on the digit, or keep the typed text, of a form that had other limits."""
        self.typing, self._entry = old.typing, old._entry
        count = len(self.fields())
        self.place = min(max(old.place + count - len(old.fields()), 0), count - 1)

    def fields(self) -> list[Field]:
        if not self.typing:
            return self._stepped_fields()
        return [Field(self._entry.replace(".", self._point), "", self._widest(), False, False)]

    def value(self) -> Any:
        return self.scale.number(self._units)

    def type(self, character: str) -> None:
        scale, entry = self.scale, self._entry if self.typing else ""
        sign = "-" * entry.startswith("-")
        whole, point, decimals = entry.lstrip("-").partition(".")
        if character.isdecimal():
            if not entry and scale.high is not None and scale.high <= 0 and self._signed:
                sign = "-"
            if not point and len(whole) < self._whole_digits(_MOST_TYPED_DIGITS):
                whole += character
            elif len(decimals) < scale.places:
                point, decimals = ".", decimals + character
        elif character in ".," and scale.places:
            whole, point = whole or "0", "."
        elif character in "+-" and self._signed:
            sign = character.strip("+")
        entry = sign + whole + point + decimals
        self._entry = entry[:-1].rstrip("-") if character == BACKSPACE else entry
        self.typing = bool(self._entry)
        if self.typing:
            # What is typed is one field.
            self.place = 0

    def steer(self, event: KeyEvent) -> Outcome:
        if not self.typing:
            return super().steer(event)
        if event.key in (Key.LEFT, Key.RIGHT):
            self.type(BACKSPACE if event.key is Key.LEFT else ".")
        elif event.key is not Key.OK and self._signed:
            self.type("+" if event.change > 0 else "-")
        else:
            return self._end_typing(event)
        return Outcome.SHOWN

    def _end_typing(self, event: KeyEvent) -> Outcome:
        if self._entry == "-":
            self.typing = False
            return Outcome.SHOWN
        typed = self.scale.units(Decimal(self._entry))
        valid = self._valid(typed)
        self._show(valid)
        self.typing = False
        if event.key is Key.OK and valid == typed:
            return Outcome.FINISHED
        # The user sees what the limits have made of it, before it can reach the machine.
        self.place = len(self.fields()) - 1
        return Outcome.SHOWN


class NumberForm(NumericForm):
    """A number in one piece."""

    def __init__(
        self, scale: Scale, value: Numeric, unit: str, point: str, stepper: Stepper
    ) -> None:
        super().__init__(scale, value, unit, point)
        self._stepper = stepper

    def _stepped_fields(self) -> list[Field]:
        scale, units, wrap = self.scale, self._units, self._stepper.wrap
        text = scale.text(units).replace(".", self._point)
        return [
            Field(text, "", self._widest(), wrap or units != scale.low, wrap or units != scale.high)
        ]

    def change(self, event: KeyEvent) -> None:
        self._units = self._stepper.move(self.scale, self._units, event)


class DigitsForm(NumericForm):
    """A sign, if it can be negative, and each digit. On the way they may pass the limits."""

    def __init__(self, scale: Scale, value: Numeric, unit: str, point: str) -> None:
        super().__init__(scale, value, unit, point)
        free = max(len(str(abs(self._units))) + 1 - scale.places, _FREE_DIGITS)
        self._length = self._whole_digits(free) + scale.places
        self._negative = self._units < 0
        # The field that a digit was typed into last. The next digit goes after it.
        self._overwritten: int | None = None
        # Typing replaces the whole number, unless the user has gone to one of its later digits.
        self._has_moved = False

    def _show(self, units: int) -> None:
        self._units, self._negative = units, units < 0
        self._length = max(self._length, len(str(abs(units))))

    def _weight(self) -> int:
        """What one of the current digit is worth."""
        return int(10 ** (self._length - 1 - self.place + self._signed))

    def _digit(self) -> int:
        return abs(self._units) // self._weight() % 10

    def _set_digit(self, digit: int) -> None:
        size = abs(self._units) + (digit - self._digit()) * self._weight()
        self._units = -size if self._negative else size

    def _stepped_fields(self) -> list[Field]:
        digits, places = str(abs(self._units)).zfill(self._length), self.scale.places
        point = len(digits) - places - 1 if places else -1
        sign = [Field("-" if self._negative else "+", widest="+")] if self._signed else []
        return sign + [Field(d, self._point * (n == point)) for n, d in enumerate(digits)]

    def type(self, character: str) -> None:
        if self.place == 0 or not self._has_moved:
            super().type(character)
        elif character.isdecimal():
            if self._overwritten == self.place:
                self.place = min(self.place + 1, len(self.fields()) - 1)
            self._set_digit(int(character))
            self._overwritten = self.place

    def steer(self, event: KeyEvent) -> Outcome:
        self._overwritten, self._has_moved = None, not self.typing
        return super().steer(event)

    def change(self, event: KeyEvent) -> None:
        if self._signed and self.place == 0:
            self._units, self._negative = -self._units, not self._negative
        else:
            self._change_digit(event.change)

    def _change_digit(self, change: int) -> None:
        self._set_digit((self._digit() + change) % 10)

    def value(self) -> Any:
        return self.scale.number(self._valid(self._units))

    def settle(self) -> bool:
        shown = self._units
        self._show(self._valid(shown))
        return shown == self._units


class CarryingForm(DigitsForm):
    """Digits that carry into their neighbours, and so always show a valid value."""

    def __init__(self, scale: Scale, value: Numeric, unit: str, point: str, *, wrap: bool) -> None:
        super().__init__(scale, value, unit, point)
        self._wrap = wrap

    def change(self, event: KeyEvent) -> None:
        super().change(event)
        self.settle()

    def _change_digit(self, change: int) -> None:
        scale, old, length = self.scale, self._valid(self._units), self._length
        new = self._valid(old + change * self._weight())
        if new == old:
            # The digit is worth less than a step, or a limit is reached.
            new = scale.moved(old, change, wrap=self._wrap)
        self._show(new)
        self.place += self._length - length
