"""A menu of the files under a folder."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple, Unpack

import anyio.to_thread

from monogfx.errors import ArgumentError, MonogfxError, printable
from monogfx.files import PathLike
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.widget import Text
from monogfx.widgets.menus.actions import Action, OpenerNode
from monogfx.widgets.menus.entries import MadeRows
from monogfx.widgets.menus.item import ItemOptions
from monogfx.widgets.menus.menu import Menu
from monogfx.widgets.menus.menu_node import MenuNode
from monogfx.widgets.style.attributes import check_function
from monogfx.widgets.style.language import Language, Word


class _Entry(NamedTuple):
    name: str
    is_folder: bool


class _Visit(NamedTuple):
    """A folder that was entered, and where the list stood that it was entered from."""

    name: str
    place: int
    top: int


class _Folder(Action, node=OpenerNode):
    pass


class _PickerNode(MenuNode):
    root: Path
    on_pick: Callable[[Path], object]
    suffixes: tuple[str, ...]
    hidden: bool
    trail: Sequence[_Visit] = ()
    _return_to: _Visit | None = None
    # For the worker thread, which cannot ask the screen.
    _language: Language

    def heading(self) -> str:
        return printable(self.trail[-1].name) if self.trail else super().heading()

    def go(self, trail: Sequence[_Visit], return_to: _Visit | None) -> None:
        self.trail, self._return_to = trail, return_to
        self.list.clear()
        self.reload()

    def detach(self) -> None:
        super().detach()
        if self.trail:
            self.go([], None)

    async def list_folder(self) -> MadeRows:
        names = [visit.name for visit in self.trail]
        language = self._language = self.host.language
        try:
            entries = await anyio.to_thread.run_sync(self._read, names, abandon_on_cancel=True)
        except OSError as error:
            if language.code == "en":
                raise
            # The system's own words for it are English.
            gone = isinstance(error, FileNotFoundError)
            name = printable(names[-1] if names else self.root.name or str(self.root))
            said = language.word("{} is gone" if gone else "{} cannot be read", name)
            raise MonogfxError(said) from error
        if (visit := self._return_to) and entries and names == [v.name for v in self.trail]:
            left = _Entry(visit.name, is_folder=True)
            place = entries.index(left) if left in entries else min(visit.place, len(entries) - 1)
            self.list.wanted, self.list.top = place, visit.top + place - visit.place
            self._return_to = None
        return MadeRows(entries, lambda entry: self._make_row(names, entry))

    def _make_row(self, folder: list[str], entry: _Entry) -> Action:
        runner = self.host.runner

        def enter() -> None:
            self.go([*self.trail, _Visit(entry.name, self.list.index, self.list.top)], None)

        async def pick() -> None:
            # Checked again, because a link may have been changed since it was listed.
            path = await anyio.to_thread.run_sync(self._resolve_file, [*folder, entry.name])
            await runner.invoke(self.on_pick, path)

        if entry.is_folder:
            return _Folder(printable(entry.name), enter, icon="folder")
        return Action(printable(entry.name), pick, icon="file")

    # The rest touches the disk, and runs on a worker thread.

    def _resolve(self, names: list[str]) -> Path:
        root = os.path.realpath(self.root.expanduser())
        path = Path(os.path.realpath(os.path.join(root, *names)))
        if not path.is_relative_to(root):
            raise MonogfxError(
                self._language.word("{} leads out of the folder", printable(names[-1]))
            )
        return path

    def _resolve_file(self, names: list[str]) -> Path:
        path = self._resolve(names)
        if not path.is_file():
            raise MonogfxError(self._language.word("{} is gone", printable(names[-1])))
        return path

    def _read(self, names: list[str]) -> list[_Entry]:
        entries = []
        with os.scandir(self._resolve(names)) as found:
            for entry in found:
                name = entry.name
                if name.startswith(".") and not self.hidden:
                    continue
                try:
                    if entry.is_symlink():
                        self._resolve([*names, name])
                    wanted = not self.suffixes or name.lower().endswith(self.suffixes)
                    if entry.is_dir() or (wanted and entry.is_file()):
                        entries.append(_Entry(name, entry.is_dir()))
                except (OSError, MonogfxError):
                    continue
        return sorted(entries, key=_order)


class FilePicker(Menu, node=_PickerNode):
    """Browses `root`, and calls `on_pick` with a file's real `Path`. `back` goes up a folder.

    Nothing outside `root` is listed or picked, whatever the links in it say. `suffixes` such as
    `".mp3"` narrow the files down, and names that begin with a dot show only with `hidden`.
    """

    def __init__(
        self,
        title: Text,
        root: PathLike,
        on_pick: Callable[[Path], object],
        *,
        suffixes: Iterable[str] = (),
        hidden: bool = False,
        **options: Unpack[ItemOptions],
    ) -> None:
        if not isinstance(root, str | os.PathLike):
            raise ArgumentError(f"the root of {title!r} is a folder's path, not {root!r:.60}")
        check_function("on_pick", on_pick, optional=True)
        node = _PickerNode.of(self)
        node.root, node.on_pick, node.hidden = Path(root), on_pick, hidden
        suffixes = [suffixes] if isinstance(suffixes, str) else suffixes
        node.suffixes = tuple("." + suffix.lstrip("*.").lower() for suffix in suffixes)
        super().__init__(title, node.list_folder, empty=Word("No files"), **options)

    def on_key(self, event: KeyEvent) -> bool:
        """`back` leaves a folder, and at the root the picker."""
        node = _PickerNode.of(self)
        if event.key is Key.BACK and node.trail:
            node.go(node.trail[:-1], node.trail[-1])
            return True
        return super().on_key(event)


def _order(entry: _Entry) -> tuple[bool, list[int | str], str]:
    """Folders first, in any letter case, and track 2 before track 10."""
    parts = re.split(r"([0-9]+)", entry.name.casefold())
    return not entry.is_folder, [int(p) if n % 2 else p for n, p in enumerate(parts)], entry.name
