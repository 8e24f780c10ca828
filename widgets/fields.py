"""Rows for an IP address, a time and a date."""

from __future__ import annotations

import datetime
from ipaddress import IPv4Address
from typing import Any, Unpack

from monogfx.errors import ArgumentError
from monogfx.widgets.dialog import EditDialog
from monogfx.widgets.editing import Editor, EditorOptions
from monogfx.widgets.field_dialog import FieldDialog
from monogfx.widgets.forms import AddressForm, DateForm, TimeForm


class IPAddress(Editor[IPv4Address]):
    """An IPv4 address. Its `value` is an `IPv4Address`, and can be given as a string."""

    _inline = False

    def __init__(
        self,
        label: str,
        value: IPv4Address | str = "0.0.0.0",
        **options: Unpack[EditorOptions[IPv4Address]],
    ) -> None:
        super().__init__(label, **options)
        self.value = self._checked(value)

    def _checked(self, value: object) -> IPv4Address:
        try:
            return IPv4Address(str(value).strip())
        except ValueError:
            raise ArgumentError(
                f"{self.label!r} is an address such as '192.168.1.20', not {value!r:.60}"
            ) from None

    def _dialog(self) -> EditDialog[IPv4Address]:
        return FieldDialog(self.label, AddressForm(self._value))

    def _dump(self) -> str:
        return str(self._value)


class Time(Editor[datetime.time]):
    """A time of day on the 24-hour clock, as a `datetime.time` or a string such as `"07:30"`."""

    _inline = False

    def __init__(
        self,
        label: str,
        value: datetime.time | str = "00:00",
        *,
        seconds: bool = False,
        **options: Unpack[EditorOptions[datetime.time]],
    ) -> None:
        super().__init__(label, **options)
        self._seconds = seconds
        self.value = self._checked(value)

    def _checked(self, value: object) -> datetime.time:
        if isinstance(value, datetime.datetime):
            return value.timetz()
        if isinstance(value, datetime.time):
            return value
        # People write 7:30, which is no ISO time.
        text = value.strip() if isinstance(value, str) else ""
        try:
            return datetime.time.fromisoformat("0" * (text[1:2] == ":") + text)
        except ValueError:
            raise ArgumentError(
                f"{self.label!r} is a time such as '07:30', not {value!r:.60}"
            ) from None

    def _text(self, value: datetime.time) -> str:
        return f"{value:%H:%M:%S}" if self._seconds else f"{value:%H:%M}"

    def _dialog(self) -> EditDialog[datetime.time]:
        return FieldDialog(self.label, TimeForm(self._value, seconds=self._seconds))

    def _dump(self) -> str:
        return self._value.isoformat()


class Date(Editor[datetime.date]):
    """A date, as a `datetime.date` or a string such as `"2025-12-31"`. It defaults to today."""

    _inline = False

    def __init__(
        self,
        label: str,
        value: datetime.date | str | None = None,
        *,
        min: datetime.date | str = datetime.date.min,
        max: datetime.date | str = datetime.date.max,
        **options: Unpack[EditorOptions[datetime.date]],
    ) -> None:
        super().__init__(label, **options)
        self._first, self._last = first, last = self._date(min), self._date(max)
        if first > last:
            raise ArgumentError(f"the min of {label!r}, {first}, is after its max; swap them")
        nearest_today = sorted((first, datetime.date.today(), last))[1]
        self.value = nearest_today if value is None else self._checked(value)

    def _date(self, value: Any) -> datetime.date:
        if isinstance(value, datetime.date):
            return datetime.date(value.year, value.month, value.day)
        try:
            return datetime.date.fromisoformat(value.strip())
        except (AttributeError, TypeError, ValueError):
            raise ArgumentError(
                f"{self.label!r} is a date such as '2025-12-31', not {value!r:.60}"
            ) from None

    def _checked(self, value: object) -> datetime.date:
        date = self._date(value)
        if not self._first <= date <= self._last:
            raise ArgumentError(f"{self.label!r} is from {self._first} to {self._last}, not {date}")
        return date

    def _dialog(self) -> EditDialog[datetime.date]:
        return FieldDialog(self.label, DateForm(self._value, self._first, self._last))

    def _dump(self) -> str:
        return self._value.isoformat()
