"""Rows for an IP address, a time and a date."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from ipaddress import IPv4Address
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, Unpack

from monogfx.errors import ArgumentError
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.edit_dialog import EditDialog
from monogfx.widgets.editors.editor import Editor, EditorNode, EditorOptions
from monogfx.widgets.editors.field_dialog import FieldDialog
from monogfx.widgets.editors.formats import Format, checked_format
from monogfx.widgets.editors.forms import AddressForm, DateForm, TimeForm
from monogfx.widgets.style.language import Language
from monogfx.widgets.style.lettering import formatted

_TYPED_TIME = r"(\d{1,2})(?:[:.,h](\d\d)(?:[:.](\d\d))?|(?=\s*[ap]))\s*(?:([ap])\.?m\.?)?"

T = TypeVar("T")


class _OrText(Protocol[T]):
    """Tells type checkers that `value` can also be assigned a string."""

    def __get__(self, row: object, owner: type | None = None) -> T: ...
    def __set__(self, row: object, value: T | str | Callable[[], T | str]) -> None: ...


class _AddressNode(EditorNode):
    inline = False

    def checked(self, value: object) -> IPv4Address:
        try:
            return IPv4Address(str(value).strip())
        except ValueError:
            raise ArgumentError(
                f"{self.widget.label!r} is an address such as '192.168.1.20', not {value!r:.60}"
            ) from None

    def make_dialog(self, language: Language) -> EditDialog[IPv4Address]:
        return FieldDialog(self.widget.label, AddressForm(self.value))

    def dump(self) -> str:
        return str(self.value)


class IPAddress(Editor[IPv4Address], node=_AddressNode):
    """An IPv4 address. Its `value` is an `IPv4Address`, and can be given as a string.

    Raises `ArgumentError` if `value` is not an address.
    """

    if TYPE_CHECKING:
        value: _OrText[IPv4Address]  # type: ignore[override]

    def __init__(
        self,
        label: Text,
        value: IPv4Address | str | Callable[[], object] = "0.0.0.0",
        **options: Unpack[EditorOptions[IPv4Address]],
    ) -> None:
        super().__init__(label, **options)
        _AddressNode.of(self).start_with(value, "0.0.0.0")


class _FormattedNode(EditorNode):
    inline = False
    format: Format[Any] = None

    def text_of(self, value: Any) -> str:
        if callable(self.format):
            return str(self.format(value))
        return formatted(value, self.format) if self.format else self.usual_text(value)

    def usual_text(self, value: Any) -> str:
        raise NotImplementedError


class _TimeNode(_FormattedNode):
    seconds = False

    def checked(self, value: object) -> datetime.time:
        if isinstance(value, datetime.datetime):
            return value.timetz()
        if isinstance(value, datetime.time):
            return value
        text = value.strip().lower() if isinstance(value, str) else ""
        try:
            # First as people write it. ISO would read 07.30 as seven and a fraction of a second.
            if typed := re.fullmatch(_TYPED_TIME, text):
                hour, minute, second = (int(part or 0) for part in typed.groups()[:3])
                if typed[4] and 1 <= hour <= 12:
                    hour = hour % 12 + 12 * (typed[4] == "p")
                return datetime.time(hour, minute, second)
            if not re.match(r"\d\d(:\d\d)?[.,]", text):
                return datetime.time.fromisoformat("0" * (text[1:2] == ":") + text.upper())
        except ValueError:
            pass
        raise ArgumentError(f"{self.widget.label!r} is a time such as '07:30', not {value!r:.60}")

    def from_file(self, saved: Any) -> datetime.time:
        # TOML takes an unquoted 7.30 or 1730 for a number, which still knows how it was written.
        return self.checked(str(saved) if isinstance(saved, int | float) else saved)

    def usual_text(self, value: datetime.time) -> str:
        return f"{value:%H:%M:%S}" if self.seconds else f"{value:%H:%M}"

    def make_dialog(self, language: Language) -> EditDialog[datetime.time]:
        return FieldDialog(self.widget.label, TimeForm(self.value, seconds=self.seconds))

    def dump(self) -> object:
        return self.value.isoformat()


class Time(Editor[datetime.time], node=_TimeNode):
    """A time of day on the 24-hour clock, as a `datetime.time` or a string such as `"07:30"`.

    With `seconds`, those are shown and edited too. `format` is a function of the value, or a
    pattern such as `"%I:%M %p"`, for the row. Raises `ArgumentError` if `value` is not a time.
    """

    if TYPE_CHECKING:
        value: _OrText[datetime.time]  # type: ignore[override]

    def __init__(
        self,
        label: Text,
        value: datetime.time | str | Callable[[], object] = "00:00",
        *,
        seconds: bool = False,
        format: Format[datetime.time] = None,
        **options: Unpack[EditorOptions[datetime.time]],
    ) -> None:
        super().__init__(label, **options)
        node = _TimeNode.of(self)
        node.seconds = seconds
        node.start_with(value, "00:00")
        node.format = checked_format(self.label, format, node.value)


class _DateNode(_FormattedNode):
    first: datetime.date
    last: datetime.date

    def date_of(self, value: Any) -> datetime.date:
        if isinstance(value, datetime.date):
            return datetime.date(value.year, value.month, value.day)
        try:
            text = value.strip()
            # 01/02/2024 is refused: it is January in some countries and February in others.
            if typed := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text):
                return datetime.date(*map(int, typed.groups()))
            if typed := re.fullmatch(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})", text):
                return datetime.date(*map(int, reversed(typed.groups())))
            return datetime.date.fromisoformat(text)
        except (AttributeError, TypeError, ValueError):
            raise ArgumentError(
                f"{self.widget.label!r} is a date such as '2025-12-31', not {value!r:.60}"
            ) from None

    def checked(self, value: object) -> datetime.date:
        date, label = self.date_of(value), self.widget.label
        if not self.first <= date <= self.last:
            raise ArgumentError(f"{label!r} is from {self.first} to {self.last}, not {date}")
        return date

    def usual_text(self, value: datetime.date) -> str:
        return self.host.language.date(value)

    def make_dialog(self, language: Language) -> EditDialog[datetime.date]:
        form = DateForm(self.value, self.first, self.last, language.date_order, language.date_sign)
        return FieldDialog(self.widget.label, form)

    def dump(self) -> object:
        return self.value.isoformat()


class Date(Editor[datetime.date], node=_DateNode):
    """A date from `min` to `max`, as a `datetime.date` or a string such as `"2025-12-31"`.

    Without a `value`, it starts at today. The app's language sets the order of day, month and year.
    `format` is a function of the value, or a pattern such as `"%d %b"`, for the row. Raises
    `ArgumentError` if `value` is not a date within the limits.
    """

    if TYPE_CHECKING:
        value: _OrText[datetime.date]  # type: ignore[override]

    def __init__(
        self,
        label: Text,
        value: datetime.date | str | Callable[[], object] | None = None,
        *,
        min: datetime.date | str = datetime.date.min,
        max: datetime.date | str = datetime.date.max,
        format: Format[datetime.date] = None,
        **options: Unpack[EditorOptions[datetime.date]],
    ) -> None:
        super().__init__(label, **options)
        node = _DateNode.of(self)
        node.first, node.last = first, last = node.date_of(min), node.date_of(max)
        if first > last:
            raise ArgumentError(f"the min of {label!r}, {first}, is after its max; swap them")
        nearest_today = sorted((first, datetime.date.today(), last))[1]
        node.start_with(nearest_today if value is None else value, nearest_today)
        node.format = checked_format(self.label, format, node.value)
