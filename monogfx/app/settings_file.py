"""The TOML file of saved values. Every method blocks on the disk."""

import contextlib
import errno
import itertools
import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from monogfx.app.settings_text import SettingsText
from monogfx.files import PathLike, decode_config, on_disk, remove_leftovers, replace_file
from monogfx.slips import slip_in_line
from monogfx.tables import MAX_FILE_SIZE, check_format

# In seconds. Whoever holds the folder for longer is no app that saves.
_PATIENCE = 2.0
_POLL = 0.005


class SettingsFile:
    """Keeps the user's comments and unknown keys, and keeps a copy of what it cannot read.

    Any string can be a name, also "format". Names match in any letter case. `on_damage` gets a
    message when lines of the file are lost.
    """

    def __init__(self, path: PathLike, on_damage: Callable[[str], None]) -> None:
        self.path = Path(on_disk(path)).expanduser().absolute()
        self._on_damage = on_damage

    def load(self) -> dict[str, Any]:
        """The saved values by lower-case name. Raises `OSError`, or `ConfigError` if too new.

        A value that is not TOML, such as `True` or `21,5`, comes as the string that was typed.
        """
        with _taking_turns(self.path):
            remove_leftovers(self.path)
            content, text = self._read()
            if _is_damaged(content, text):
                try:
                    self._replace(content, text)
                except OSError as error:
                    # The lines that could be read still count on a full or read-only disk.
                    outcome = f"it cannot be repaired: {error.strerror}"
                    self._report(content, text, outcome)
            return text.values()

    def write(self, values: Mapping[str, object]) -> None:
        """Change these values and no others. None removes one. Raises as `load` does."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _taking_turns(self.path):
            # Read anew, so that an edit made while the app ran is kept.
            content, text = self._read()
            for name, value in values.items():
                text.set(name, value)
            self._replace(content, text)

    def _read(self) -> tuple[bytes, SettingsText]:
        try:
            with open(self.path, "rb") as file:
                content = file.read(MAX_FILE_SIZE + 1)
        except FileNotFoundError:
            content = b""
        fits = len(content) <= MAX_FILE_SIZE
        text = SettingsText(decode_config(content, str(self.path)) if fits else "")
        check_format(text.version, str(self.path))
        return content, text

    def _replace(self, old: bytes, text: SettingsText) -> None:
        """Write `text` in place of `old`, which is kept if it was not TOML."""
        windows = b"\r\n" in old.replace(b"\0", b"")
        new = str(text).replace("\n", "\r\n" if windows else "\n").encode()
        if len(new) > MAX_FILE_SIZE:
            raise OSError(errno.EFBIG, "the settings would be larger than the limit of 1 MiB")
        damaged = _is_damaged(old, text)
        copy = None
        if damaged or text.mended:
            copy = self._keep_copy(old, move=not text.had_settings)
        # A new file is private, because a row may hold a password.
        replace_file(self.path, new, mode=0o600, like=copy)
        if copy and damaged:
            self._report(old, text, f"kept as {copy.name}")

    def _keep_copy(self, content: bytes, *, move: bool) -> Path:
        real = Path(os.path.realpath(self.path))
        for number in itertools.count(1):
            copy = real.with_name(f"{real.name}.damaged-{number}")
            if not os.path.lexists(copy):
                break
            with contextlib.suppress(OSError):
                if copy.stat().st_size == len(content) and copy.read_bytes() == content:
                    return copy
        if move:
            return real.rename(copy)
        # The file itself stays in place, so that a power cut now cannot cost its good lines.
        replace_file(copy, content, mode=0o600, like=real)
        return copy

    def _report(self, content: bytes, text: SettingsText, outcome: str) -> None:
        first = list(text.bad_lines.items())[:5]
        lines = ", ".join(str(number) for number, _ in first) + ", ..." * (len(text.bad_lines) > 5)
        cause = f"cannot read line{'s' * (len(first) > 1)} {lines}"
        for number, line in first:
            if slip := slip_in_line(line):
                cause += f"; line {number} {slip}"
        if len(content) > MAX_FILE_SIZE:
            cause = "larger than 1 MiB"
        self._on_damage(f"{self.path} is damaged ({cause}); {outcome}")


def _is_damaged(content: bytes, text: SettingsText) -> bool:
    return bool(text.bad_lines) or len(content) > MAX_FILE_SIZE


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
