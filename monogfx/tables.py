"""Checked reading of the TOML files that users write."""

import math
import re
import tomllib
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from monogfx.errors import ConfigError, suggest
from monogfx.files import PathLike, decode_config, read_bytes

T = TypeVar("T")
D = TypeVar("D")

FORMAT = 1
MAX_FILE_SIZE = 2**20
_KINDS = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    str: "a string in quotes",
    list: "a list in brackets",
    dict: "a table",
}


class TomlTable:
    """A TOML table whose errors say where it is. Keys match in any letter case."""

    def __init__(self, values: Mapping[str, Any], where: str) -> None:
        self.where = where
        self.values: dict[str, Any] = {}
        for key, value in values.items():
            if key.lower() in self.values:
                raise self.error(f"{key!r} is given twice; remove one")
            self.values[key.lower()] = value

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def error(self, cause: str) -> ConfigError:
        """An error that names this table's place."""
        return ConfigError(f"{self.where}: {cause}")

    def allow(self, keys: Collection[str]) -> None:
        """Refuse every key but these."""
        for key in self.values:
            if key not in keys:
                raise self.error(f"unknown key {key!r}; {suggest(key, keys)}")

    def get(self, key: str, kind: type[T], default: D) -> T | D:
        """The value of an optional key."""
        return self.need(key, kind) if key in self.values else default

    def need(self, key: str, kind: type[T]) -> T:
        """The value of a required key."""
        if key not in self.values:
            raise self.error(f"{key!r} is missing; add it as {_KINDS[kind]}")
        value = self.values[key]
        if kind is float and type(value) is int and abs(value) < 2**63:
            value = float(value)
        if type(value) is not kind or (isinstance(value, float) and not math.isfinite(value)):
            raise self.error(f"{key} must be {_KINDS[kind]}, not {value!r}{_cure(value, kind)}")
        return value

    def choose(self, key: str, names: Collection[str], default: str | None = None) -> str:
        """The one of `names` that the key gives, in any letter case. Required without a default."""
        given = self.need(key, str) if default is None else self.get(key, str, default)
        for name in names:
            if name.lower() == given.strip().lower():
                return name
        raise self.error(f"unknown {key} {given!r}; {suggest(given, names)}")

    def table(self, key: str) -> "TomlTable":
        """A required table inside this one."""
        return TomlTable(self.need(key, dict), f"{self.where}: [{key}]")

    def tables(self, key: str) -> list["TomlTable"]:
        """An optional array of tables. A single table counts as an array of one."""
        found = self.values.get(key, [])
        entries = [found] if isinstance(found, dict) else found
        if not isinstance(entries, list) or not all(isinstance(e, dict) for e in entries):
            raise self.error(f"{key} must be tables written as [[{key}]], not {found!r}")
        return [TomlTable(e, f"{self.where}: [[{key}]] {n}") for n, e in enumerate(entries, 1)]


def _cure(value: object, kind: type) -> str:
    """How to mend a number or a truth value that was put in quotes."""
    if not isinstance(value, str):
        return ""
    if kind is float and re.fullmatch(r"[-+]?\d+,\d+", value):
        return f"; write {value.replace(',', '.')}, with no quotes and no decimal comma"
    plain = {bool: "true|false", int: r"-?\d+", float: r"-?\d+(\.\d+)?"}.get(kind)
    return "; remove the quotes" if plain and re.fullmatch(plain, value) else ""


def parse_table(text: str, source: str) -> TomlTable:
    """A TOML document, with its optional `format` checked and taken out."""
    try:
        table = TomlTable(tomllib.loads(text), source)
    except ValueError as cause:
        from monogfx.slips import name_slip  # needed only on the way to an error

        slip = name_slip(text, str(cause)) or cause
        raise ConfigError(f"{source}: not valid TOML: {slip}") from None
    except RecursionError:
        raise ConfigError(f"{source}: not valid TOML: nested too deeply") from None
    check_format(table.get("format", int, FORMAT), source)
    table.values.pop("format", None)
    return table


def check_format(version: int, source: str) -> None:
    """Refuse a file format that this release does not know."""
    if version > FORMAT:
        raise ConfigError(
            f"{source}: format {version} is newer than format {FORMAT}; upgrade monogfx"
        )
    if version < 1:
        raise ConfigError(f"{source}: format {version} does not exist; use format = {FORMAT}")


def read_table(path: PathLike) -> TomlTable:
    """A user's TOML file."""
    content = read_bytes(path, limit=MAX_FILE_SIZE)
    return parse_table(decode_config(content, str(path)), str(path))
