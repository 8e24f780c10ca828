"""`visible` and `enabled` in a menu file: true, false, or the "{name}" of a toggle."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from monogfx.errors import ConfigError, suggest
from monogfx.files import PathLike, decode_config, read_bytes
from monogfx.tables import MAX_FILE_SIZE, TomlTable


class _Use(NamedTuple):
    table: TomlTable
    key: str
    text: str
    # How often the file has this key with this text before.
    earlier: int

    @property
    def name(self) -> str:
        return self.text.strip().strip("{}").lower()


class Conditions:
    """A condition may name a toggle that comes later in the file, so `check` comes last."""

    def __init__(self, path: PathLike) -> None:
        # By name, each with the last value that its command has taken.
        self.toggles: dict[str, Any] = {}
        self._path = path
        self._uses: list[_Use] = []
        self._counts: Counter[tuple[str, str]] = Counter()

    def read(self, table: TomlTable, key: str) -> bool | Callable[[], object]:
        """True, false, or a function that follows the toggle."""
        given = table.values.get(key)
        if isinstance(given, bool | None):
            return given is not False
        text = given if isinstance(given, str) else ""
        use = _Use(table, key, text, self._counts[key, text])
        self._counts[key, text] += 1
        if re.fullmatch(r"\s*\{\w+\}\s*", text):
            self._uses.append(use)
            name = use.name
            return lambda: self.toggles[name].value
        cure = 'write true, false, or the "{name}" of one toggle'
        if use.name in ("true", "false"):
            cure = "remove the quotes"
        elif re.fullmatch(r"\w+", use.name):
            cure = f'to follow a toggle, write "{{{use.name}}}"'
        raise self._error(use, f"{key} cannot be {given!r:.60}; {cure}")

    def check(self, names: Collection[str]) -> None:
        """Refuse a condition that follows no toggle. `names` are those of all rows."""
        for use in self._uses:
            name, said = use.name, f"{use.key}: {use.text.strip()}"
            if name not in self.toggles:
                cure = suggest(name, self.toggles) if self.toggles else "give a toggle that name"
                cause = "is not a toggle" if name in names else "names no toggle"
                raise self._error(use, f"{said} {cause}; {cure}")
            if use.table.get("name", str, "").lower() == name:
                cause = "is this toggle, which could never be turned on; name another one"
                raise self._error(use, f"{said} {cause}")

    def _error(self, use: _Use, cause: str) -> ConfigError:
        # The TOML reader keeps no line numbers, so the text is searched on the way to an error.
        source = decode_config(read_bytes(self._path, limit=MAX_FILE_SIZE), str(self._path))
        value = rf"""["']{re.escape(use.text)}["']""" if use.text else r"(?!true|false|.\{)\S"
        pattern = re.compile(rf"""(?:^|[{{,])\s*["']?(?i:{use.key})["']?\s*=\s*{value}""")
        numbers = [
            number
            for number, line in enumerate(source.split("\n"), 1)
            if not line.lstrip().startswith("#")
            for _ in pattern.finditer(line)
        ]
        found = numbers[use.earlier :]
        return use.table.error(f"line {found[0]}: {cause}" if found else cause)
