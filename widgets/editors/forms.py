"""Values that are edited one field at a time. Pure: keys in, text and values out."""

from __future__ import annotations

import datetime
from ipaddress import IPv4Address
from typing import Any, NamedTuple, Protocol, TypeVar

from monogfx.keys import KeyEvent
from monogfx.widgets.editors.scale import Numeric, Scale, Stepper

T_co = TypeVar("T_co", covariant=True)

# A number with no limit gets this many digits before the point, or one more than it has.
_FREE_DIGITS = 4
_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class Field(NamedTuple):
    """One part that can be changed, the fixed text after it, and the widest that it gets."""

    text: str
    after: str = ""
    widest: str = ""
    can_fall: bool = True
    can_rise: bool = True


class Form(Protocol[T_co]):
    """What a `FieldDialog` edits."""

    unit: str = ""

    def fields(self) -> list[Field]:
        """The parts, from left to right."""

    def change(self, place: int, event: KeyEvent) -> None:
        """Raise or lower one field."""

    def value(self) -> T_co:
        """The valid value nearest to what the fields say."""

    def settle(self) -> bool:
        """Make the fields say `value`. False if they did not, and the user has yet to see it."""
        return True


class NumberForm(Form[Any]):
    """A number in one piece."""

    def __init__(self, scale: Scale, value: Numeric, unit: str, stepper: Stepper) -> None:
        self.unit = unit
        self._scale, self._stepper = scale, stepper
        self._units = scale.units(value)

    def fields(self) -> list[Field]:
        scale, units = self._scale, self._units
        ends = [scale.text(end) for end in (scale.low, scale.high, units) if end is not None]
        widest = max(ends, key=len)
        return [Field(scale.text(units), "", widest, units != scale.low, units != scale.high)]

    def change(self, place: int, event: KeyEvent) -> None:
        self._units = self._stepper.move(self._scale, self._units, event)

    def value(self) -> Any:
        return self._scale.number(self._units)


class DigitsForm(Form[Any]):
    """A sign, if it can be negative, and each digit. On the way they may pass the limits."""

    def __init__(self, scale: Scale, value: Numeric, unit: str) -> None:
        self.unit = unit
        self._scale = scale
        self._start = units = scale.units(value)
        free = max(len(str(abs(units))) + 1, scale.places + _FREE_DIGITS)
        lengths = (free if end is None else len(str(abs(end))) for end in (scale.low, scale.high))
        self._length = max(*lengths, scale.places + 1)
        self._signed = scale.low is None or scale.low < 0
        self._show(units)

    def _show(self, units: int) -> None:
        self._negative = units < 0
        self._digits = [int(digit) for digit in str(abs(units)).zfill(self._length)]

    def _typed(self) -> int:
        return int("".join(map(str, self._digits))) * (-1 if self._negative else 1)

    def _valid(self) -> int:
        scale, typed = self._scale, self._typed()
        if typed in (self._start, scale.high):
            return typed
        # The default step of 1 must not put the decimals on show out of reach.
        step = 1 if scale.step == 10**scale.places else scale.step
        base = scale.low or 0
        return scale.clamp(base + (2 * (typed - base) + step) // (2 * step) * step)

    def fields(self) -> list[Field]:
        point = len(self._digits) - self._scale.places - 1 if self._scale.places else -1
        sign = [Field("-" if self._negative else "+", widest="+")] if self._signed else []
        return sign + [Field(str(d), "." * (n == point)) for n, d in enumerate(self._digits)]

    def change(self, place: int, event: KeyEvent) -> None:
        place -= self._signed
        if place < 0:
            self._negative = not self._negative
        else:
            self._digits[place] = (self._digits[place] + event.change) % 10

    def value(self) -> Any:
        return self._scale.number(self._valid())

    def settle(self) -> bool:
        typed, valid = self._typed(), self._valid()
        self._show(valid)
        return typed == valid


class AddressForm(Form[IPv4Address]):
    """Four numbers that go round from 255 to 0."""

    def __init__(self, address: IPv4Address) -> None:
        self._parts = list(address.packed)

    def fields(self) -> list[Field]:
        return [Field(str(part), "." * (n < 3), "000") for n, part in enumerate(self._parts)]

    def change(self, place: int, event: KeyEvent) -> None:
        self._parts[place] = (self._parts[place] + event.change * min(event.speed, 10)) % 256

    def value(self) -> IPv4Address:
        return IPv4Address(bytes(self._parts))


class TimeForm(Form[datetime.time]):
    """Hours, minutes and perhaps seconds, which go round without carrying."""

    def __init__(self, time: datetime.time, *, seconds: bool) -> None:
        self._zone = time.tzinfo
        self._parts = [time.hour, time.minute, time.second][: 3 if seconds else 2]

    def fields(self) -> list[Field]:
        last = len(self._parts) - 1
        return [Field(f"{part:02}", ":" * (n < last)) for n, part in enumerate(self._parts)]

    def change(self, place: int, event: KeyEvent) -> None:
        step = event.change * min(event.speed, 5 if place else 1)
        self._parts[place] = (self._parts[place] + step) % (60 if place else 24)

    def value(self) -> datetime.time:
        hour, minute, second, *_ = *self._parts, 0
        return datetime.time(hour, minute, second, tzinfo=self._zone)


class DateForm(Form[datetime.date]):
    """Year, month and day. Passing through a short month does not lose the 31st."""

    def __init__(self, date: datetime.date, first: datetime.date, last: datetime.date) -> None:
        self._year, self._month, self._day = date.year, date.month, date.day
        self._first, self._last = first, last

    def _days(self) -> int:
        leap = self._year % 4 == 0 and (self._year % 100 != 0 or self._year % 400 == 0)
        return _DAYS[self._month - 1] + (leap and self._month == 2)

    def _typed(self) -> datetime.date:
        return datetime.date(self._year, self._month, min(self._day, self._days()))

    def fields(self) -> list[Field]:
        year, month, day = self._typed().isoformat().split("-")
        limits = self._year > self._first.year, self._year < self._last.year
        return [Field(year, "-", "", *limits), Field(month, "-"), Field(day)]

    def change(self, place: int, event: KeyEvent) -> None:
        if place == 0:
            year = self._year + event.change * event.speed
            self._year = min(max(year, self._first.year), self._last.year)
        elif place == 1:
            self._month = (self._month - 1 + event.change) % 12 + 1
        else:
            self._day = (self._typed().day - 1 + event.change) % self._days() + 1

    def value(self) -> datetime.date:
        return min(max(self._typed(), self._first), self._last)

    def settle(self) -> bool:
        typed, valid = self._typed(), self.value()
        self._year, self._month, self._day = valid.year, valid.month, valid.day
        return typed == valid
