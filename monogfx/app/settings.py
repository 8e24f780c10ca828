"""Keeps the values of rows with a `save_as` from one run to the next."""

import logging
import threading
import weakref
from collections.abc import Callable

import anyio
import anyio.to_thread

from monogfx.errors import ArgumentError, ConfigError
from monogfx.files import PathLike
from monogfx.widgets.host import Host
from monogfx.widgets.widget import Widget

log = logging.getLogger("monogfx")


class Settings:
    """The saved values of one run. The disk is touched on a worker thread only."""

    def __init__(self, path: PathLike) -> None:
        from monogfx.app.settings_file import SettingsFile  # tomlkit is slow to import

        self._file = SettingsFile(path, self._note_damage)
        self._values: dict[str, object] = {}
        self._unwritten: dict[str, object] = {}
        # Each row, with its value when it was last restored or stored.
        self._rows: weakref.WeakKeyDictionary[Widget, object] = weakref.WeakKeyDictionary()
        self._notices: list[str] = []
        self._changed = anyio.Event()
        # Cancellation on asyncio can leave a write running, which the last one must not overtake.
        self._writing = threading.Lock()

    async def load(self, *roots: Widget) -> None:
        """Read the file. Only a newer format, or names that cannot be told apart, are errors."""
        owners: dict[str, Widget | None] = {"format": None}
        for widget in (widget for root in roots for widget in root._walk()):
            name = widget.save_as
            if name is not None and owners.setdefault(name.lower(), widget) is not widget:
                raise ArgumentError(f"save_as={name!r} is taken; give each row a name of its own")
        try:
            self._values = await anyio.to_thread.run_sync(self._file.load)
        except OSError as error:
            log.error("%s cannot be read: %s; using defaults", self._file.path, error.strerror)
            self._notices.append("Settings not loaded")

    def restore(self, root: Widget, host: Host) -> None:
        """Give each row under `root` its saved value, once."""
        for widget in root._walk():
            if widget.save_as is None or widget in self._rows:
                continue
            self._rows[widget] = None
            saved = self._values.get(widget.save_as.lower())
            if saved is not None:
                try:
                    widget._load(saved, host)
                except (ValueError, TypeError, ArithmeticError) as error:
                    log.warning("%s: %s is ignored: %s", self._file.path, widget.save_as, error)
            self._rows[widget] = widget._dump()

    def store(self, widget: Widget) -> None:
        """Have a row's value written soon."""
        if widget.save_as is not None:
            value = self._rows[widget] = widget._dump()
            if self._values.get(widget.save_as.lower()) != value:
                self._values[widget.save_as.lower()] = self._unwritten[widget.save_as] = value
            self._changed.set()

    async def keep(self, tell: Callable[[str], None]) -> None:
        """Write changes as they come, and `tell` the user of trouble, until cancelled."""
        while True:
            while self._notices:
                tell(self._notices.pop(0))
            await self._changed.wait()
            self._changed = anyio.Event()
            await self._write()

    async def finish(self) -> None:
        """Write what is left, with the values that the program has assigned."""
        for widget, value in list(self._rows.items()):
            if widget._dump() != value:
                self.store(widget)
        with anyio.CancelScope(shield=True):
            await self._write()

    async def _write(self) -> None:
        def write() -> None:
            with self._writing:
                self._file.write(batch)

        if not (batch := dict(self._unwritten)):
            return
        try:
            await anyio.to_thread.run_sync(write)
        except (OSError, ConfigError) as error:
            # The values stay unwritten, and go with the next commit.
            log.error("%s cannot be written: %s", self._file.path, error)
            self._notices.append("Settings not saved")
        else:
            self._unwritten = {
                name: value for name, value in self._unwritten.items() if batch.get(name) != value
            }

    def _note_damage(self, message: str) -> None:
        log.error("%s", message)
        self._notices.append("Damaged settings set aside")
