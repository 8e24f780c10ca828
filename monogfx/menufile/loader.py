"""From a menu file to an app. Every mistake is found here, before anything runs."""

import contextlib
import re
from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from monogfx.app import App
from monogfx.errors import ArgumentError
from monogfx.files import PathLike, on_disk
from monogfx.menufile.behaviour import Binding, Performer
from monogfx.menufile.commands import Command, Runner, Value, check_names, read_command, seconds
from monogfx.menufile.conditions import Conditions
from monogfx.menufile.look import LOOK_KEYS, look_options
from monogfx.menufile.process import run_process
from monogfx.menufile.reading import Reading, decimal_sign
from monogfx.menufile.rows import VALUE_TYPES, make_value_row, make_widget
from monogfx.tables import TomlTable, read_table
from monogfx.widgets import Action, DisplayMenu, Heading, Menu, Readout, Screen, Submenu
from monogfx.widgets.menus.row_layout import with_unit

_DEEPEST = 16
_EVERY = 5.0
_IDLE = ("home_after", "dim_after", "sleep_after")
_APP = ("settings", *LOOK_KEYS, *_IDLE, "dim_level")
_TOP = ("title", "items", *_APP, "on_start", "timeout", "decimal")
_COMMON = ("label", "type", "icon", "enabled", "visible")
_RUNNING = ("command", "input", "confirm", "timeout")
_VALUED = ("name", "save_as", *_RUNNING, "read", "pattern", "every")
_NEEDS = {
    **dict.fromkeys(("confirm", "input"), ("command",)),
    **dict.fromkeys(("every", "pattern", "scale", "decimal"), ("read",)),
    "timeout": ("command", "read"),
}
_READING = ("timeout", "every", "pattern", "scale", "decimal")
_READOUT_NEEDS = dict.fromkeys(_READING, ("command",))
_KEYS = {
    "menu": ("items",),
    "action": (*_RUNNING, "output"),
    "readout": ("value", "command", *_READING, "format", "unit"),
    "heading": (),
    "display": (),
    **{kind: (*_VALUED, *keys) for kind, keys in VALUE_TYPES.items()},
}


def load_menu(path: PathLike, *, runner: Runner | None = None) -> App:
    """The app that a TOML menu describes. A mistake in it raises `ConfigError`.

    In a test, `runner` stands in for real processes: an async function of the argument list and
    the input, which gives a `subprocess.CompletedProcess` of text.
    """
    return _Loader(path, runner).app


class _Loader:
    def __init__(self, path: PathLike, runner: Runner | None) -> None:
        self._source = str(path)
        self._path = Path(on_disk(path)).absolute()
        self._runner = runner or partial(run_process, folder=self._path.parent)
        self._values: dict[str, Value] = {}
        self._conditions = Conditions(path)
        self._saved_as: set[str] = set()
        self._bindings: list[Binding] = []
        # A placeholder may name a row that comes later in the file.
        self._last_checks: list[Callable[[], None]] = []
        self._top = read_table(path)
        self._decimal = decimal_sign(self._top)
        self.app = self._app(self._top)
        for check in self._last_checks:
            check()
        self._conditions.check(self._values)

    def _app(self, top: TomlTable) -> App:
        top.allow(_TOP)
        title = top.get("title", str, "")
        home = self._screen(top, title, ())
        performer = self._performer(top, title)
        command = self._command(top, "on_start", performer)
        _check_needs(top, {"timeout": ("on_start",)})

        def on_start() -> object:
            for binding in self._bindings:
                binding.show_accepted()
            return command and performer.perform(command)

        options: dict[str, Any] = {key: seconds(top, key) for key in _IDLE}
        options["restore"] = [binding.accepted for binding in self._bindings]
        options |= look_options(top, self._path.parent)
        if "dim_level" in top:
            options["dim_level"] = top.need("dim_level", float)
        with _naming(top):
            return App(home, settings=self._settings(top), on_start=on_start, **options)

    def _settings(self, top: TomlTable) -> Path | None:
        if "settings" not in top:
            return None
        name = top.need("settings", str)
        with contextlib.suppress(RuntimeError, ValueError):
            path = self._path.parent / Path(on_disk(name)).expanduser()
            if not path.is_dir() and path.resolve() != self._path.resolve():
                return path
        raise top.error(f'settings is a file of its own, such as "saved.toml", not {name!r}')

    def _screen(self, table: TomlTable, title: str, trail: tuple[str, ...]) -> Screen[Any]:
        if len(trail) > _DEEPEST:
            raise table.error(f"menus are nested deeper than the limit of {_DEEPEST}")
        items = table.values.get("items")
        items = [items] if isinstance(items, dict) else items
        if not (items and isinstance(items, list) and all(type(i) is dict for i in items)):
            heading = ".".join(["items"] * (len(trail) + 1))
            raise table.error(f"a menu needs items; start each with a line [[{heading}]]")
        screen: Screen[Any] = Screen()
        rows = []
        for number, item in enumerate(items, 1):
            label = next((value for key, value in item.items() if key.lower() == "label"), None)
            here = (*trail, f"{label!r:.40}" if isinstance(label, str) else f"item {number}")
            entry = TomlTable(item, f"{self._source}: {' > '.join(here)}")
            with _naming(entry):
                rows.append(self._row(entry, screen, here))
        screen.body = Menu(title, rows)
        return screen

    def _row(self, table: TomlTable, screen: Screen[Any], trail: tuple[str, ...]) -> Any:
        if "type" not in table:
            table.allow({*_COMMON, *(key for keys in _KEYS.values() for key in keys)})
        implied = "menu" if "items" in table else "action" if "command" in table else None
        if implied is None and "type" not in table:
            raise table.error(f"give it a command, items, or a type: {', '.join(_KEYS)}")
        kind = table.choose("type", _KEYS, implied)
        for key in sorted(table.values.keys() - {*_COMMON, *_KEYS[kind]}):
            if owners := [name for name, keys in _KEYS.items() if key in keys]:
                raise table.error(f"{key!r} is not for type {kind}, but for {', '.join(owners)}")
        table.allow((*_COMMON, *_KEYS[kind]))
        label = table.need("label", str)
        icon = table.get("icon", str, "").strip().lower() or None
        options: dict[str, Any] = {"icon": icon}
        options |= {key: self._conditions.read(table, key) for key in ("enabled", "visible")}
        match kind:
            case "menu":
                return Submenu(label, self._screen(table, label, trail), **options)
            case "heading":
                return Heading(label, **options)
            case "display":
                menu = DisplayMenu(label, **options)
                for row in menu.items:
                    self._claim(table, getattr(row, "save_as", None))
                return menu
            case "action":
                return Action(label, self._action(table, label), **options)
            case "readout":
                return self._readout(table, label, options)
        return self._value_row(table, kind, screen, label, options)

    def _action(self, table: TomlTable, label: str) -> Callable[[], object]:
        performer = self._performer(table, label)
        command = self._command(table, "command", performer)
        if command is None:
            raise table.error('an action needs a command, such as ["uptime", "-p"]')
        output = table.get("output", bool, False)
        return partial(performer.act, command, self._question(table, performer), output)

    def _readout(self, table: TomlTable, label: str, options: dict[str, Any]) -> Readout:
        performer, reading = self._performer(table, label), Reading(table, self._decimal)
        command = self._command(table, "command", performer)
        unit, spec = table.get("unit", str, ""), table.get("format", str, "")
        if (command is None) != ("value" in table):
            raise table.error("a readout has either a command or a value")
        if not re.fullmatch(r"[-+ ]?0?\d?[,_]?(\.\d)?[efg%]?", spec):
            raise table.error(f'format is one for a number, such as ".1f", not {spec!r}')
        if command is None:
            _check_needs(table, _READOUT_NEEDS)
            if isinstance(value := table.values["value"], list | dict):
                raise table.error(f"value is a string or a number, not {value!r:.60}")
            return Readout(label, value, unit=unit, format=spec, **options)

        def parse(output: str) -> str:
            if not (spec or "scale" in table or "decimal" in table):
                text = reading.text(output)
            else:
                text = format(float(reading.number(output)), spec or ".10g")
                text = performer.language.number(text)
            return with_unit(text, unit) if text else "-"

        async def read() -> object:
            return await performer.read(command, parse) or "?"

        return Readout(label, read, every=seconds(table, "every") or _EVERY, **options)

    def _value_row(
        self, table: TomlTable, kind: str, screen: Screen[Any], label: str, options: dict[str, Any]
    ) -> object:
        save_as = table.get("save_as", str, None)
        if save_as is not None and "settings" not in self._top:
            raise table.error('save_as needs a file; put settings = "saved.toml" at the top')
        self._claim(table, save_as)
        guarded = "command" in table
        widget = make_widget(kind, label, table, save_as=None if guarded else save_as, **options)
        row = make_value_row(kind, widget, table, Reading(table, self._decimal))
        if "name" in table:
            name = table.need("name", str).lower()
            if not re.fullmatch(r"[^\W\d]\w*", name) or name == "value" or name in self._values:
                raise table.error(f"name {name!r} is taken or no word; use one such as 'ssid'")
            self._values[name] = row.value
        performer = self._performer(table, label, value=row.value)
        accepted = make_widget(kind, label, table, save_as=save_as) if guarded else widget
        binding = Binding(performer, row, accepted)
        if kind == "toggle" and "name" in table:
            self._conditions.toggles[name] = accepted
        if command := self._command(table, "command", performer):
            self._bindings.append(binding)
            binding.guard(command, self._question(table, performer))
        if reader := self._command(table, "read", performer):
            if every := seconds(table, "every"):
                screen.every(every, partial(binding.read, reader))
            else:
                screen.start(binding.read, reader)
        _check_needs(table, _NEEDS)
        return row.widget

    def _claim(self, table: TomlTable, save_as: str | None) -> None:
        if save_as is not None:
            if save_as.lower() in self._saved_as:
                raise table.error(f"save_as {save_as!r} is taken; give each row a name of its own")
            self._saved_as.add(save_as.lower())

    def _performer(self, table: TomlTable, label: str, **own: Value) -> Performer:
        values = ChainMap(own, self._values)
        return Performer(lambda: self.app, self._runner, values, label, table.where)

    def _command(self, table: TomlTable, key: str, performer: Performer) -> Command | None:
        if key not in table:
            return None
        command = read_command(table, key, table.get("input", str, "") if key == "command" else "")
        templates = [*command.arguments, command.stdin]
        self._last_checks.append(partial(check_names, table, templates, performer.values))
        return command

    def _question(self, table: TomlTable, performer: Performer) -> str:
        given = table.values.get("confirm", False)
        if isinstance(given, bool):
            label = re.sub(r"\{\w+\}", r"{\g<0>}", performer.label)
            return f"{label}?" if given else ""
        if not isinstance(given, str):
            raise table.error(f"confirm is true, or a question in quotes, not {given!r}")
        self._last_checks.append(partial(check_names, table, [given], performer.values))
        return given


def _check_needs(table: TomlTable, needs: Mapping[str, tuple[str, ...]]) -> None:
    for key, others in needs.items():
        if key in table and not any(other in table for other in others):
            needed = " or ".join(others)
            raise table.error(f"{key} does nothing without {needed}; add it, or remove {key}")


@contextlib.contextmanager
def _naming(table: TomlTable) -> Iterator[None]:
    """Give what a widget refuses its file and item."""
    try:
        yield
    except ArgumentError as error:
        raise table.error(str(error)) from None
