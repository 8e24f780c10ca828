"""The rows of a menu file that hold a value, and that value as text for a command."""

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal, localcontext
from typing import Any, NamedTuple

from monogfx import widgets
from monogfx.menufile.commands import CommandError, Value
from monogfx.menufile.reading import Reading
from monogfx.tables import TomlTable

_YES = frozenset({"1", "active", "enabled", "on", "true", "up", "yes"})
_NO = frozenset({"0", "disabled", "down", "failed", "false", "inactive", "no", "off"})

# Each type's class, and the keys that are its keywords. Those of type `object` it checks itself.
_ORDERED: dict[str, type] = {"min": object, "max": object, "format": str}
_RANGE: dict[str, type] = {**_ORDERED, "step": object, "unit": str}
_TEXT: dict[str, type] = {"max_length": int, "characters": str}
_CLASSES: dict[str, tuple[str, dict[str, type]]] = {
    "toggle": ("Toggle", {}),
    "choice": ("Choice", {"options": object, "wrap": bool}),
    "radio": ("RadioGroup", {"options": object}),
    "number": ("Number", {**_RANGE, "digits": object, "wrap": bool}),
    "slider": ("Slider", _RANGE),
    "text": ("TextField", _TEXT),
    "password": ("Password", _TEXT),
    "ip": ("IPAddress", {}),
    "time": ("Time", {"seconds": bool, "format": str}),
    "date": ("Date", _ORDERED),
}
_MORE_KEYS = {"toggle": ("on", "off"), **dict.fromkeys(("number", "slider"), ("scale", "decimal"))}
VALUE_TYPES = {
    kind: ("value", *keywords, *_MORE_KEYS.get(kind, ()))
    for kind, (_, keywords) in _CLASSES.items()
}


class ValueRow(NamedTuple):
    """A row, its value for a placeholder, and how it takes a value from a command's output."""

    widget: Any
    value: Value
    parse: Callable[[str], object]


def make_widget(kind: str, label: str, table: TomlTable, **options: Any) -> Any:
    """The widget that a table describes."""
    name, keywords = _CLASSES[kind]
    for key, wanted in {"value": object, **keywords}.items():
        if key in table:
            options[key] = table.values[key] if wanted is object else table.need(key, wanted)
    if "options" in keywords:
        _check_options(table)
    return getattr(widgets, name)(label, **options)


def make_value_row(kind: str, row: Any, table: TomlTable, reading: Reading) -> ValueRow:
    """Join a widget from `make_widget` to its commands."""
    keywords = _CLASSES[kind][1]
    if kind == "toggle":
        return _toggle(row, table, reading)
    if "step" in keywords:
        return _number(row, table, reading)
    if "options" in keywords:
        return _choice(row, table, reading)
    if kind == "time":
        spec = "%H:%M:%S" if table.get("seconds", bool, False) else "%H:%M"
        return ValueRow(row, Value(lambda: format(row.value, spec), typed=False), reading.text)
    value = Value(lambda: str(row.value), "characters" in keywords, secret=kind == "password")
    return ValueRow(row, value, reading.text)


def _check_options(table: TomlTable) -> None:
    given = table.values.get("options")
    options = list(given.values()) if isinstance(given, dict) else table.need("options", list)
    if any(type(option) not in (str, int, float) for option in options):
        raise table.error(f"options are strings or numbers, not {given!r:.80}")


def _toggle(row: widgets.Toggle, table: TomlTable, reading: Reading) -> ValueRow:
    on, off = table.get("on", str, "on"), table.get("off", str, "off")
    words = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)
    words |= {off.lower(): False, on.lower(): True}

    def parse(output: str) -> bool:
        text = reading.text(output)
        if text.lower() not in words:
            raise CommandError(f"{text!r:.60} is neither {on!r} nor {off!r}")
        return words[text.lower()]

    return ValueRow(row, Value(lambda: on if row.value else off, typed=False), parse)


def _choice(row: widgets.Choice[Any], table: TomlTable, reading: Reading) -> ValueRow:
    given = table.values["options"]
    known = [(str(option), option) for option in row.options]
    known += given.items() if isinstance(given, dict) else ()

    def parse(output: str) -> object:
        text = reading.text(output)
        found = [option for name, option in known if name == text]
        found += [option for name, option in known if name.lower() == text.lower()]
        if not found:
            raise CommandError(f"{text!r:.60} is not one of the options")
        return found[0]

    return ValueRow(row, Value(lambda: str(row.value), typed=False), parse)


def _number(row: widgets.Number, table: TomlTable, reading: Reading) -> ValueRow:
    # A command gets as many decimal places as the row shows, and always a decimal point.
    places = max(
        min(_places(table.values.get("value", 0)), 3),
        *(_places(table.values.get(key, 0)) for key in ("min", "max", "step")),
    )

    def text(number: Decimal) -> str:
        with localcontext(rounding=ROUND_HALF_UP):
            return f"{number:z.{places}f}"

    def parse(output: str) -> object:
        number = Decimal(text(reading.number(output)))
        if row.min is not None and number <= Decimal(str(row.min)):
            return row.min
        if row.max is not None and number >= Decimal(str(row.max)):
            return row.max
        return number

    return ValueRow(row, Value(lambda: text(Decimal(str(row.value))), typed=False), parse)


def _places(number: float) -> int:
    return max(-int(Decimal(f"{number:.15g}").normalize().as_tuple().exponent), 0)
