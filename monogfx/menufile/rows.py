"""The rows of a menu file that hold a value, and that value as text for a command."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

from monogfx import widgets
from monogfx.menufile.commands import CommandError, Value
from monogfx.menufile.reading import Reading
from monogfx.tables import Table
from monogfx.widgets.editing import Valued

_YES = frozenset({"1", "active", "enabled", "on", "true", "up", "yes"})
_NO = frozenset({"0", "disabled", "down", "failed", "false", "inactive", "no", "off"})

# Each type's class, and the keys that are its keywords. Those of type `object` it checks itself.
_RANGE: dict[str, type] = {"min": object, "max": object, "step": object, "unit": str}
_TEXT: dict[str, type] = {"max_length": int, "characters": str}
_CLASSES: dict[str, tuple[str, dict[str, type]]] = {
    "toggle": ("Toggle", {}),
    "choice": ("Choice", {"options": object}),
    "radio": ("RadioGroup", {"options": object}),
    "number": ("Number", {**_RANGE, "digits": bool}),
    "slider": ("Slider", _RANGE),
    "text": ("TextField", _TEXT),
    "password": ("Password", _TEXT),
    "ip": ("IPAddress", {}),
    "time": ("Time", {"seconds": bool}),
    "date": ("Date", {"min": object, "max": object}),
}
_MORE_KEYS = {"toggle": ("on", "off"), "number": ("scale",), "slider": ("scale",)}
VALUE_TYPES = {
    kind: ("value", *keywords, *_MORE_KEYS.get(kind, ()))
    for kind, (_, keywords) in _CLASSES.items()
}


class ValueRow(NamedTuple):
    """A row, its value for a placeholder, and how it takes a value from a command's output."""

    widget: Valued[Any]
    value: Value
    parse: Callable[[str], object]


def make_value_row(kind: str, label: str, table: Table, **options: Any) -> ValueRow:
    """The row that a table describes."""
    name, keywords = _CLASSES[kind]
    for key, wanted in {"value": object, **keywords}.items():
        if key in table:
            options[key] = table.values[key] if wanted is object else table.need(key, wanted)
    if "options" in keywords:
        _check_options(table)
    row = getattr(widgets, name)(label, **options)
    reading = Reading(table)
    if kind == "toggle":
        return _toggle(row, table, reading)
    if "step" in keywords:
        value = Value(lambda: row._scale.text(row._scale.units(row.value)), typed=False)
        return ValueRow(row, value, lambda output: _nearest(row, reading.number(output)))
    if "options" in keywords:
        value = Value(lambda: str(row.value), typed=False)
        return ValueRow(row, value, lambda output: row._options.load(reading.text(output)))
    if kind == "time":
        return ValueRow(row, Value(lambda: row._text(row.value), typed=False), reading.text)
    return ValueRow(row, Value(lambda: str(row.value), "characters" in keywords), reading.text)


def _check_options(table: Table) -> None:
    given = table.values.get("options")
    options = list(given.values()) if isinstance(given, dict) else table.need("options", list)
    if any(type(option) not in (str, int, float) for option in options):
        raise table.error(f"options are strings or numbers, not {given!r:.80}")


def _toggle(row: Valued[bool], table: Table, reading: Reading) -> ValueRow:
    on, off = table.get("on", str, "on"), table.get("off", str, "off")
    words = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
    words |= {off.lower(): False, on.lower(): True}

    def parse(output: str) -> bool:
        text = reading.text(output)
        if text.lower() not in words:
            raise CommandError(f"{text!r:.60} is neither {on!r} nor {off!r}")
        return words[text.lower()]

    return ValueRow(row, Value(lambda: on if row.value else off, typed=False), parse)


def _nearest(row: widgets.Number, number: Decimal) -> object:
    scale = row._scale
    return scale.number(scale.clamp(scale.units(number)))
