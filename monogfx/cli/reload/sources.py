"""The files that an app is made of, and the wait for one of them to be saved."""

import contextlib
import importlib
import os
import sys
import threading
from collections.abc import Iterator, Sequence
from importlib.machinery import PathFinder
from pathlib import Path
from typing import NamedTuple

import anyio
import anyio.to_thread

from monogfx.extras import require
from monogfx.tasks import background

# In milliseconds: the quiet that ends a save, the longest save, and how often to look regardless.
_QUIET = 40
_LONGEST_SAVE = 300
_RECHECK = 400
_INSTALLED = {"site-packages", "dist-packages"}


class _Stamp(NamedTuple):
    modified: int
    size: int
    inode: int


def _stamp(path: Path) -> _Stamp | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return _Stamp(status.st_mtime_ns, status.st_size, status.st_ino)


class Sources:
    """A file, and the modules in or under its folder that are imported while `tracking`.

    Each is stamped before it is read, so a save is never missed, not even one during a load.
    """

    def __init__(self, path: Path) -> None:
        self._watchfiles = require("watchfiles", extra="web", purpose="--reload")
        self._path = path.absolute()
        self._folder = path.resolve().parent
        self._stamps: dict[Path, _Stamp | None] = {}
        self.modules: set[str] = set()

    @contextlib.contextmanager
    def tracking(self) -> Iterator[None]:
        """Note imports for the length of the block."""
        # Cached bytecode goes by whole seconds and size, and would hide a quick second save.
        before, sys.dont_write_bytecode = sys.dont_write_bytecode, True
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            sys.dont_write_bytecode = before

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> None:
        """As a finder, it sees modules that fail to load too. It leaves the finding to Python."""
        spec = PathFinder.find_spec(name, path)
        if spec is None:
            # The user may be about to write it.
            homes = [Path(home) for home in path or [str(self._folder)]]
            places = [home / f"{name.rpartition('.')[2]}.py" for home in homes]
        else:
            found = [spec.origin] if spec.origin else spec.submodule_search_locations or []
            places = [Path(place).absolute() for place in found]
        for place in places:
            if self.owns(place) and name.partition(".")[0] != "monogfx":
                self.modules.add(name)
                if place.suffix == ".py":
                    self._stamps.setdefault(place, _stamp(place))

    def owns(self, path: Path) -> bool:
        """Whether a file is the user's, and no part of Python or of a library installed nearby."""
        library = Path(os.__file__).parent
        if path.is_relative_to(library) and not self._folder.is_relative_to(library):
            return False
        if not path.is_relative_to(self._folder):
            return path == self._path
        return not _INSTALLED & set(path.relative_to(self._folder).parts)

    def start_over(self) -> None:
        """Forget the modules, so that the next load runs them anew."""
        for name in self.modules:
            sys.modules.pop(name, None)
        self.modules.clear()
        importlib.invalidate_caches()
        self._stamps = {self._path: _stamp(self._path)}

    async def changed(self) -> None:
        """Return once a file differs from what was loaded."""
        stop = threading.Event()

        async def watch() -> None:
            await anyio.to_thread.run_sync(self._wait, stop)
            await self._let_save_finish()
            saved.set()

        saved = anyio.Event()
        async with background() as tasks:
            tasks.start_soon(watch)
            try:
                await saved.wait()
            finally:
                stop.set()

    async def _let_save_finish(self) -> None:
        # A save can begin by emptying or moving the file, which is not worth an error.
        with anyio.move_on_after(_LONGEST_SAVE / 1000):
            while not all(stamp and stamp.size for stamp in self._changes()):
                await anyio.sleep(_QUIET / 1000)

    def _wait(self, stop: threading.Event) -> None:
        while not (stop.is_set() or self._changes()):
            files = {name for path in list(self._stamps) for name in (path, path.resolve())}
            count = len(self._stamps)
            # Folders are watched, because an editor that saves by renaming makes a new file.
            events = self._watchfiles.watch(
                *{file.parent for file in files if file.parent.is_dir()},
                watch_filter=lambda change, name, files=files: Path(name) in files,
                recursive=False,
                step=_QUIET,
                debounce=_LONGEST_SAVE,
                rust_timeout=_RECHECK,
                yield_on_timeout=True,
                stop_event=stop,
            )
            try:
                for _ in events:
                    if self._changes() or len(self._stamps) != count:
                        break
            except (OSError, RuntimeError):
                # The system has no watches to spare, or a folder has just gone.
                stop.wait(_RECHECK / 1000)

    def _changes(self) -> list[_Stamp | None]:
        stamps = list(self._stamps.items())
        return [new for path, old in stamps if (new := _stamp(path)) != old]
