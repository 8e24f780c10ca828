"""Keeps the values of rows with a `save_as` from one run to the next."""

import math
import threading
import weakref
from collections.abc import Callable

import anyio
import anyio.to_thread

from monogfx.errors import ArgumentError, ConfigError
from monogfx.files import PathLike
from monogfx.logs import get_logger
from monogfx.tasks import loop_caller
from monogfx.widgets.core.host import Host
from monogfx.widgets.core.node import Node

log = get_logger()

# What the program assigns is on the disk within a minute, and written at most about once in one.
_DELAY_SECONDS = 55.0


class Settings:
    """The saved values of one run. The disk is touched on a worker thread only."""

    def __init__(self, path: PathLike) -> None:
        from monogfx.app.settings_file import SettingsFile  # slow to import

        self._file = SettingsFile(path, self._note_damage)
        # Both by lower-case name. `_wanted` has only what has changed in this run, with the name as
        # the program spells it, and None for a value to remove.
        self._on_disk: dict[str, object] = {}
        self._wanted: dict[str, tuple[str, object]] = {}
        self._rows: weakref.WeakSet[Node] = weakref.WeakSet()
        self._was_reset = False
        self._notices: list[str] = []
        self._urgent = self._scheduled = False
        self._changed = anyio.Event()
        self._call_soon = loop_caller()
        self._turn = anyio.Lock()
        # Cancellation on asyncio can leave a write running, which the last one must not overtake.
        self._writing = threading.Lock()

    async def load(self, *roots: Node) -> None:
        """Read the file. Only a newer format, or two rows with one name, are errors."""
        owners: dict[str, Node | None] = {"format": None}
        for node in (node for root in roots for node in root.walk()):
            name = node.widget.save_as
            if name is not None and owners.setdefault(name.lower(), node) is not node:
                raise ArgumentError(f"save_as={name!r} is taken; give each row a name of its own")
        try:
            self._on_disk = await anyio.to_thread.run_sync(self._file.load)
        except OSError as error:
            log.error("%s cannot be read: %s; using defaults", self._file.path, error.strerror)
            self._notices.append("Settings not loaded")

    def restore(self, node: Node, name: str, host: Host) -> None:
        """Give a row its saved value, and save its changes from now on."""
        key = name.lower()
        if self._was_reset and key not in self._wanted:
            self._want(name, None, now=True)
        saved = self._wanted[key][1] if key in self._wanted else self._on_disk.get(key)
        self._rows.add(node)
        node.store = self._store
        try:
            node.restore(saved, host)
        except (ValueError, TypeError, ArithmeticError) as error:
            log.warning("%s: %s is ignored, but kept: %s", self._file.path, name, error)

    def reset(self, host: Host) -> None:
        """Give every row its default, and remove its saved value.

        The file may hold other apps' values, so rows that are made later are reset as they come.
        """
        self._was_reset = True
        for node in list(self._rows):
            node.reset(host)
            if node.widget.save_as is not None:
                self._want(node.widget.save_as, None, now=True)
        for name, _ in list(self._wanted.values()):
            self._want(name, None, now=True)

    def read_bindings(self, host: Host) -> None:
        """Take in the values of bound rows, which are otherwise read only while they show."""
        from monogfx.widgets.editors.value import ValueNode  # not every app has such rows

        for node in list(self._rows):
            if isinstance(node, ValueNode):
                node.read_binding(host.runner)

    def _store(self, node: Node, now: bool) -> None:
        """Have a row's value written, at once or within a minute. Safe from any thread."""
        if node.widget.save_as is not None:
            self._want(node.widget.save_as, node.dump(), now=now)

    def _want(self, name: str, value: object, *, now: bool) -> None:
        self._wanted[name.lower()] = name, value
        if now:
            self.save_soon()
        elif not self._scheduled:
            self._scheduled = True
            self._call_soon(lambda: self._changed.set())

    def save_soon(self) -> None:
        """Have all changes written at once, with a toast if that fails. Safe from any thread."""
        self._urgent = True
        self._call_soon(lambda: self._changed.set())

    async def keep(self, tell: Callable[[str], None]) -> None:
        """Write changes as they fall due, and `tell` the user of trouble, until cancelled."""
        due, failing = math.inf, False
        while True:
            while self._notices:
                tell(self._notices.pop(0))
            if self._scheduled and due == math.inf:
                due = anyio.current_time() + _DELAY_SECONDS
            with anyio.CancelScope(deadline=due) as timer:
                await self._changed.wait()
            self._changed = anyio.Event()
            if self._urgent or timer.cancelled_caught:
                # A full disk is tried again and again, but told of only when the user commits.
                quiet = failing and not self._urgent
                due, self._urgent, self._scheduled = math.inf, False, False
                failing = not await self._try_to_save(quiet=quiet)
                self._scheduled = self._scheduled or failing

    async def finish(self) -> None:
        """Write what is left."""
        with anyio.CancelScope(shield=True):
            await self._try_to_save(quiet=False)

    def release_rows(self) -> None:
        """The run has ended."""
        for node in self._rows:
            node.store = None

    async def _try_to_save(self, *, quiet: bool) -> bool:
        try:
            await self.save()
        except ConfigError as error:
            if not quiet:
                log.error("%s", error)
                self._notices.append("Settings not saved")
            return False
        return True

    async def save(self) -> None:
        """Write all changes now. Raises `ConfigError`, and keeps them for the next time."""

        def write() -> None:
            with self._writing:
                self._file.write(batch)

        if not self._unwritten() and not self._turn.locked():
            return
        async with self._turn:
            if batch := self._unwritten():
                try:
                    await anyio.to_thread.run_sync(write)
                except OSError as error:
                    message = f"{self._file.path} cannot be written: {error.strerror or error}"
                    raise ConfigError(message) from error
                except BaseException:
                    # It may have been written or not, so the next save writes it in any case.
                    self._on_disk |= dict.fromkeys(map(str.lower, batch), NotImplemented)
                    raise
                self._on_disk |= {name.lower(): value for name, value in batch.items()}

    def _unwritten(self) -> dict[str, object]:
        return {
            name: value
            for key, (name, value) in list(self._wanted.items())
            if (old := self._on_disk.get(key)) != value
            or isinstance(old, bool) != isinstance(value, bool)
        }

    def _note_damage(self, message: str) -> None:
        log.error("%s", message)
        self._notices.append("Damaged settings")
