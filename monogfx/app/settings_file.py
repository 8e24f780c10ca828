"""The TOML file of saved values. Every method blocks on the disk."""

import contextlib
import itertools
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from monogfx.errors import ConfigError
from monogfx.files import PathLike, decode_text, remove_leftovers, replace_file
from monogfx.tables import FORMAT, check_format

_LIMIT = 2**20
# In seconds. Whoever holds the folder for longer is no app that saves.
_PATIENCE = 2.0
_POLL = 0.005


class SettingsFile:
    """Keeps the user's comments and unknown keys, and never writes over what it cannot read."""

    def __init__(self, path: PathLike, on_damage: Callable[[str], None]) -> None:
        self.path = Path(path).expanduser().absolute()
        self._on_damage = on_damage

    def load(self) -> dict[str, Any]:
        """The saved values by lower-case name. Raises `OSError`, or `ConfigError` if too new."""
        with _taking_turns(self.path):
            remove_leftovers(self.path)
            return {key.lower(): value for key, value in self._read().unwrap().items()}

    def write(self, values: Mapping[str, object]) -> None:
        """Change these values and no others. Raises as `load` does."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _taking_turns(self.path):
            self._merge(values)

    def _merge(self, values: Mapping[str, object]) -> None:
        # Read anew, so that an edit made while the app ran is kept.
        document = self._read()
        spelling = {key.lower(): key for key in document}
        for name, value in {"format": FORMAT, **values}.items():
            document[spelling.get(name.lower(), name)] = value
        # Private, because a row may hold a password.
        replace_file(self.path, tomlkit.dumps(document).encode(errors="replace"), mode=0o600)

    def _read(self) -> tomlkit.TOMLDocument:
        try:
            with open(self.path, "rb") as file:
                content = file.read(_LIMIT + 1)
        except FileNotFoundError:
            return tomlkit.document()
        try:
            if len(content) > _LIMIT:
                raise ValueError("larger than 1 MiB")
            document = tomlkit.parse(decode_text(content, self.path.name))
            values = document.unwrap()
            version = next((v for key, v in values.items() if key.lower() == "format"), FORMAT)
            if type(version) is not int or version < 1:
                raise ValueError(f"format = {version!r} is no version number")
        except (ConfigError, TOMLKitError, ValueError, RecursionError) as cause:
            self._on_damage(f"{self.path} is damaged ({cause}); kept as {self._set_aside().name}")
            return tomlkit.document()
        check_format(version, str(self.path))
        return document

    def _set_aside(self) -> Path:
        real = Path(os.path.realpath(self.path))
        names = (real.with_name(f"{real.name}.damaged-{n}") for n in itertools.count(1))
        return real.rename(next(name for name in names if not os.path.lexists(name)))


@contextlib.contextmanager
def _taking_turns(path: Path) -> Iterator[None]:
    """Keep apps that share a file from undoing each other's saves, where the system has locks."""
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                # The folder is locked, because each save makes a new file.
                folder = os.open(os.path.dirname(os.path.realpath(path)), os.O_RDONLY)
                stack.callback(os.close, folder)
                for _ in range(round(_PATIENCE / _POLL)):
                    with contextlib.suppress(BlockingIOError):
                        fcntl.flock(folder, fcntl.LOCK_EX | fcntl.LOCK_NB)
                        break
                    time.sleep(_POLL)
        yield
