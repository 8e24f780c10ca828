"""The questions that any async callback can put to the user."""

from __future__ import annotations

import contextlib
from collections.abc import AsyncIterator, Callable, Iterable
from typing import TYPE_CHECKING, TypeVar, overload

import anyio

if TYPE_CHECKING:
    from decimal import Decimal
    from pathlib import Path

    from monogfx.app.stage import Stage
    from monogfx.files import PathLike
    from monogfx.widgets.progress_dialog import Progress
    from monogfx.widgets.scale import Numeric

T = TypeVar("T")


class Dialogs:
    """The dialogs of `App`. Back, or the idle timeout, answers with False or None."""

    @property
    def _stage(self) -> Stage:
        raise NotImplementedError

    async def alert(self, text: str, *, title: str = "") -> None:
        """Show a message until it is dismissed."""
        from monogfx.widgets.dialogs import Alert

        await self._stage.show(Alert(text, title=title))

    async def confirm(
        self, text: str, *, title: str = "", yes: str = "Yes", no: str = "No", default: bool = False
    ) -> bool:
        """Ask for yes or no. The focus starts on `default`, so a double press does no harm."""
        from monogfx.widgets.dialogs import Confirm

        dialog = Confirm(text, title=title, yes=yes, no=no, default=default)
        return bool(await self._stage.show(dialog))

    async def choose(
        self,
        title: str,
        options: Iterable[T],
        *,
        value: T | None = None,
        format: Callable[[T], str] | None = None,
    ) -> T | None:
        """Have one of `options` picked from a list that starts at `value`. `format` names them."""
        from monogfx.widgets.option_list import option_screen

        return await self._stage.show(option_screen(title, options, value, format))

    async def choose_file(
        self, root: PathLike, *, title: str = "Files", suffixes: Iterable[str] = ()
    ) -> Path | None:
        """Have a file under `root` picked, as with `FilePicker`."""
        from monogfx.widgets.file_picker import FilePicker
        from monogfx.widgets.screen import Screen

        screen: Screen[Path] = Screen()
        screen.body = FilePicker(title, root, screen.dismiss, suffixes=suffixes)
        return await self._stage.show(screen)

    @overload
    async def ask_number(
        self,
        title: str,
        value: int | None = None,
        *,
        min: int | None = None,
        max: int | None = None,
        step: int = 1,
        unit: str = "",
        digits: bool = False,
    ) -> int | None: ...
    @overload
    async def ask_number(
        self,
        title: str,
        value: float | None = None,
        *,
        min: float | None = None,
        max: float | None = None,
        step: float = 1,
        unit: str = "",
        digits: bool = False,
    ) -> float | None: ...
    @overload
    async def ask_number(
        self,
        title: str,
        value: Decimal,
        *,
        min: Numeric | None = None,
        max: Numeric | None = None,
        step: Numeric = 1,
        unit: str = "",
        digits: bool = False,
    ) -> Decimal | None: ...
    async def ask_number(
        self,
        title: str,
        value: Numeric | None = None,
        *,
        min: Numeric | None = None,
        max: Numeric | None = None,
        step: Numeric = 1,
        unit: str = "",
        digits: bool = False,
    ) -> Numeric | None:
        """Ask for a number. The arguments are those of the `Number` row."""
        from monogfx.widgets.numbers import Number

        row = Number(title, value, min=min, max=max, step=step, unit=unit, digits=digits)
        return await self._stage.show(row._dialog())

    async def ask_text(
        self,
        title: str,
        value: str = "",
        *,
        password: bool = False,
        max_length: int = 64,
        characters: str | None = None,
    ) -> str | None:
        """Ask for text on the on-screen keyboard. The arguments are those of `TextField`."""
        from monogfx.widgets.text_field import Password, TextField

        kind = Password if password else TextField
        row = kind(title, value, max_length=max_length, characters=characters)
        return await self._stage.show(row._dialog())

    @contextlib.asynccontextmanager
    async def progress(
        self, text: str, *, title: str = "", total: float | None = None, cancellable: bool = True
    ) -> AsyncIterator[Progress]:
        """Show a bar, or with no `total` a spinner, for the length of the block.

        Cancel ends the block at its next `await`, and the program goes on after it with
        `cancelled` true.
        """
        from monogfx.widgets.progress_dialog import Progress

        stage = self._stage
        with anyio.CancelScope() as scope:
            dialog = Progress(text, title, total, scope.cancel if cancellable else None)
            stage.push(dialog)
            try:
                yield dialog
            finally:
                dialog._finish()
