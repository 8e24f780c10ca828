"""Values that are edited one field at a time. Pure: keys in, text and values out."""

from __future__ import annotations

import calendar
import datetime
import enum
from ipaddress import IPv4Address
from typing import Generic, NamedTuple, TypeVar

from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.bindings import SIDEWAYS, STEERING, typed_text

T_co = TypeVar("T_co", covariant=True)

BACKSPACE = "\b"
_SEPARATORS = ".,:/- "
# A year that is typed with two digits lies in this century.
_CENTURY = 2000


class Field(NamedTuple):
    """One part that can be changed, the fixed text after it, and the widest that it gets."""

    text: str
    after: str = ""
    widest: str = ""
    can_fall: bool = True
    can_rise: bool = True


class Outcome(enum.Enum):
    """What a key has done to a form."""

    UNUSED = enum.auto()
    # Only the look has changed. A value that is half typed is neither previewed nor committed.
    SHOWN = enum.auto()
    STEPPED = enum.auto()
    FINISHED = enum.auto()


class Form(Generic[T_co]):
    """Up and down change the field at `place`. `ok` goes to the next or, on the last, finishes."""

    unit = ""
    place = 0
    # Whether the last key was typed, so that a real keyboard's signs are wanted too.
    typing = False

    def fields(self) -> list[Field]:
        """The parts, from left to right."""
        raise NotImplementedError

    def value(self) -> T_co:
        """The valid value nearest to what the fields say."""
        raise NotImplementedError

    def change(self, event: KeyEvent) -> None:
        """Raise or lower the current field."""
        raise NotImplementedError

    def type(self, character: str) -> None:
        """Take a digit, a sign or `BACKSPACE`."""
        raise NotImplementedError

    def settle(self) -> bool:
        """Make the fields say `value`. False if they did not, and the user has yet to see it."""
        return True

    def oks_to_finish(self) -> int:
        return len(self.fields()) - self.place

    def take(self, event: KeyEvent) -> Outcome:
        """Act on a key."""
        if character := typed_text(event):
            self.type(character)
            return Outcome.SHOWN
        if event.key is Key.BACK or event.key not in STEERING:
            return Outcome.UNUSED
        return self.steer(event)

    def steer(self, event: KeyEvent) -> Outcome:
        """Act on an arrow, the knob or `ok`."""
        self.typing, last = False, len(self.fields()) - 1
        if event.key is Key.OK and self.place == last:
            return Outcome.FINISHED if self.settle() else Outcome.SHOWN
        if event.key is Key.OK or (last and event.key in SIDEWAYS):
            self.place = min(max(self.place + SIDEWAYS.get(event.key, 1), 0), last)
            return Outcome.SHOWN
        before = self.value()
        self.change(event)
        return Outcome.SHOWN if self.value() == before else Outcome.STEPPED


class _PartsForm(Form[T_co]):
    """A few whole numbers. Once the current one is full, the next digit starts the next one."""

    _parts: list[int]
    # The digits that were typed into the current field.
    _typed = ""

    def _limits(self) -> tuple[int, int]:
        """The least and the most that the current field can be."""
        raise NotImplementedError

    def _plain_fields(self) -> list[Field]:
        raise NotImplementedError

    def fields(self) -> list[Field]:
        fields = self._plain_fields()
        if self.typing and self._typed:
            field = fields[self.place]
            fields[self.place] = field._replace(text=self._typed, widest=field.widest or field.text)
        return fields

    def type(self, character: str) -> None:
        typed, last = self._typed if self.typing else "", len(self._parts) - 1
        if character.isdecimal():
            if typed and self._is_full(typed):
                typed, self.place = "", min(self.place + 1, last)
            typed += character
        elif character == BACKSPACE:
            self.place -= not typed and self.place > 0
            typed = typed[:-1]
        elif character in _SEPARATORS and typed and self.place < last:
            typed, self.place = "", self.place + 1
        self._typed, self.typing = typed, self.typing or bool(typed)
        if typed:
            least, most = self._limits()
            self._parts[self.place] = min(max(self._number(typed), least), most)

    def steer(self, event: KeyEvent) -> Outcome:
        typed = self._typed if self.typing else ""
        if event.key is Key.OK and typed and self._number(typed) != self._parts[self.place]:
            # It was out of range. The user sees what it has become before going on.
            self.typing = False
            return Outcome.SHOWN
        return super().steer(event)

    def _is_full(self, typed: str) -> bool:
        most = self._limits()[1]
        return len(typed) >= len(str(most)) or 10 * int(typed) > most

    def _number(self, typed: str) -> int:
        return int(typed)

    def _go_round(self, step: int) -> None:
        least, most = self._limits()
        offset = self._parts[self.place] - least + step
        self._parts[self.place] = least + offset % (most - least + 1)


class AddressForm(_PartsForm[IPv4Address]):
    """Four numbers that go round from 255 to 0."""

    def __init__(self, address: IPv4Address) -> None:
        self._parts = list(address.packed)

    def _limits(self) -> tuple[int, int]:
        return 0, 255

    def _plain_fields(self) -> list[Field]:
        return [Field(str(part), "." * (n < 3), "000") for n, part in enumerate(self._parts)]

    def change(self, event: KeyEvent) -> None:
        self._go_round(event.change * min(event.speed, 10))

    def value(self) -> IPv4Address:
        return IPv4Address(bytes(self._parts))


class TimeForm(_PartsForm[datetime.time]):
    """Hours, minutes and perhaps seconds, which go round without carrying."""

    def __init__(self, time: datetime.time, *, seconds: bool) -> None:
        self._zone = time.tzinfo
        self._parts = [time.hour, time.minute, time.second][: 3 if seconds else 2]

    def _limits(self) -> tuple[int, int]:
        return 0, 59 if self.place else 23

    def _plain_fields(self) -> list[Field]:
        last = len(self._parts) - 1
        return [Field(f"{part:02}", ":" * (n < last)) for n, part in enumerate(self._parts)]

    def change(self, event: KeyEvent) -> None:
        self._go_round(event.change * min(event.speed, 5 if self.place else 1))

    def value(self) -> datetime.time:
        hour, minute, second, *_ = *self._parts, 0
        return datetime.time(hour, minute, second, tzinfo=self._zone)


class DateForm(_PartsForm[datetime.date]):
    """Year, month and day in some `order`, such as "dmy", with `sign` between them.

    Passing through a short month does not lose the 31st. A day that comes before its month goes
    up to 31, because with three buttons there is no way back to it.
    """

    def __init__(
        self, date: datetime.date, first: datetime.date, last: datetime.date, order: str, sign: str
    ) -> None:
        self._first, self._last, self._order, self._sign = first, last, order, sign
        self._day_is_last = order.endswith("d")
        self._show(date)

    def _show(self, date: datetime.date) -> None:
        parts = {"y": date.year, "m": date.month, "d": date.day}
        self._parts = [parts[name] for name in self._order]

    def _part(self, name: str) -> int:
        return self._parts[self._order.index(name)]

    def _month_days(self) -> int:
        return calendar.monthrange(self._part("y"), self._part("m"))[1]

    def _most_days(self) -> int:
        return self._month_days() if self._day_is_last else 31

    def _shown_day(self) -> int:
        return min(self._part("d"), self._most_days())

    def _limits(self) -> tuple[int, int]:
        name = self._order[self.place]
        if name == "y":
            return self._first.year, self._last.year
        return 1, 12 if name == "m" else self._most_days()

    def _is_full(self, typed: str) -> bool:
        return len(typed) == 4 if self._order[self.place] == "y" else super()._is_full(typed)

    def _number(self, typed: str) -> int:
        is_short_year = self._order[self.place] == "y" and len(typed) <= 2
        return int(typed) + _CENTURY * is_short_year

    def _plain_fields(self) -> list[Field]:
        year = self._part("y")
        fields = {
            "y": Field(f"{year:04}", "", "", year > self._first.year, year < self._last.year),
            "m": Field(f"{self._part('m'):02}"),
            "d": Field(f"{self._shown_day():02}"),
        }
        return [
            fields[name]._replace(after=self._sign * (n < 2)) for n, name in enumerate(self._order)
        ]

    def change(self, event: KeyEvent) -> None:
        name = self._order[self.place]
        if name == "y":
            least, most = self._limits()
            year = self._part("y") + event.change * event.speed
            self._parts[self.place] = min(max(year, least), most)
            return
        if name == "d":
            self._parts[self.place] = self._shown_day()
        self._go_round(event.change)

    def value(self) -> datetime.date:
        day = min(self._part("d"), self._month_days())
        date = datetime.date(self._part("y"), self._part("m"), day)
        return min(max(date, self._first), self._last)

    def settle(self) -> bool:
        valid, shown = self.value(), (self._part("y"), self._part("m"), self._shown_day())
        self._show(valid)
        return shown == (valid.year, valid.month, valid.day)
