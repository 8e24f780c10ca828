"""The questions that any async callback can put to the user."""

from __future__ import annotations

import contextlib
from collections.abc import AsyncIterator, Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar, overload

import anyio

from monogfx.app.lifetime import Lifetime
from monogfx.app.must_await import must_await
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.core.widget import Screen, Text
from monogfx.widgets.style.language import Word

if TYPE_CHECKING:
    from decimal import Decimal
    from pathlib import Path

    from monogfx.bitmap import Bitmap
    from monogfx.files import PathLike
    from monogfx.graphics.images import ImageSource
    from monogfx.widgets.dialogs.progress import Progress
    from monogfx.widgets.editors.editor import Editor
    from monogfx.widgets.editors.scale import Numeric

T = TypeVar("T")

_YES, _NO, _FILES = Word("Yes"), Word("No"), Word("Files")


class Dialogs:
    """The dialogs of `App`. Back, or the idle timeout, answers with False or None."""

    @must_await
    async def alert(
        self,
        text: Text,
        *,
        title: Text = "",
        picture: Bitmap | ImageSource | None = None,
        seconds: float | None = None,
    ) -> None:
        """Show a message until it is dismissed, or for at most so many `seconds`.

        `picture` is an icon's name, a `Bitmap` or an image, and is shrunk if it does not fit.
        Raises `ImageError` if it cannot be read.
        """
        from monogfx.widgets.dialogs.message import alert

        shown = None
        if picture is not None:
            from monogfx.widgets.dialogs.message_picture import MessagePicture

            shown = MessagePicture(picture)
        await _ask(self, alert(text, title, shown, seconds))

    @must_await
    async def confirm(
        self, text: Text, *, title: Text = "", yes: str = _YES, no: str = _NO, default: bool = False
    ) -> bool:
        """Ask for yes or no. The focus starts on `default`, so a double press does no harm."""
        from monogfx.widgets.dialogs.message import message

        dialog = message(text, title, [(no, False), (yes, True)], int(bool(default)))
        return bool(await _ask(self, dialog))

    @overload
    async def choose(
        self,
        title: Text,
        options: Mapping[str, T],
        *,
        value: T | None = None,
        format: Callable[[T], str] | None = None,
    ) -> T | None: ...
    @overload
    async def choose(
        self,
        title: Text,
        options: Iterable[T],
        *,
        value: T | None = None,
        format: Callable[[T], str] | None = None,
    ) -> T | None: ...
    @must_await
    async def choose(
        self,
        title: Text,
        options: Iterable[T] | Mapping[str, T],
        *,
        value: T | None = None,
        format: Callable[[T], str] | None = None,
    ) -> T | None:
        """Have one of `options` picked from a list that starts at `value`.

        `format` gives an option's name. A mapping from names to options does the same.
        """
        from monogfx.widgets.dialogs.option_list import option_screen

        language = Lifetime.of(self).preferences.language
        return await _ask(self, option_screen(title, options, value, format, language))

    @must_await
    async def choose_file(
        self, root: PathLike, *, title: Text = _FILES, suffixes: Iterable[str] = ()
    ) -> Path | None:
        """Have a file under `root` picked, as with `FilePicker`."""
        from monogfx.widgets.dialogs.file_picker import FilePicker

        screen: Screen[Path] = Screen()
        ScreenNode.of(screen).is_dialog = True
        screen.body = FilePicker(title, root, screen.dismiss, suffixes=suffixes)
        return await _ask(self, screen)

    @overload
    async def ask_number(
        self,
        title: Text,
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
        title: Text,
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
        title: Text,
        value: Decimal,
        *,
        min: Numeric | None = None,
        max: Numeric | None = None,
        step: Numeric = 1,
        unit: str = "",
        digits: bool = False,
    ) -> Decimal | None: ...
    @must_await
    async def ask_number(
        self,
        title: Text,
        value: Numeric | None = None,
        *,
        min: Numeric | None = None,
        max: Numeric | None = None,
        step: Numeric = 1,
        unit: str = "",
        digits: bool = False,
    ) -> Numeric | None:
        """Ask for a number. The arguments are those of the `Number` row."""
        from monogfx.widgets.editors.numbers import Number

        numbers: dict[str, Any] = {"value": value, "min": min, "max": max, "step": step}
        row = Number(title, **numbers, unit=unit, digits=digits)
        return await _edit(self, row, title)

    @must_await
    async def ask_text(
        self,
        title: Text,
        value: str = "",
        *,
        password: bool = False,
        max_length: int = 64,
        characters: str | None = None,
    ) -> str | None:
        """Ask for text on the on-screen keyboard. The arguments are those of `TextField`."""
        from monogfx.widgets.editors.text_field import Password, TextField

        kind = Password if password else TextField
        row = kind(title, value, max_length=max_length, characters=characters)
        return await _edit(self, row, title)

    @must_await
    async def ask_pin(self, title: Text, length: int = 4) -> str | None:
        """Ask for `length` digits, which are hidden, and give them as soon as the last is in.

        Raises `ArgumentError` unless `length` is from 1 to 16.
        """
        from monogfx.widgets.dialogs.pin import PinDialog

        return await _ask(self, PinDialog(title, length))

    @contextlib.asynccontextmanager
    async def progress(
        self, text: Text, *, title: Text = "", total: float | None = None, cancellable: bool = True
    ) -> AsyncIterator[Progress]:
        """Show a bar, or with no `total` a spinner, for the length of the block.

        Cancel ends the block at its next `await`, and the program goes on after it with
        `cancelled` true.
        """
        from monogfx.widgets.dialogs.progress import Progress, ProgressNode

        stage = Lifetime.of(self).running.stage
        with anyio.CancelScope() as scope:
            dialog = Progress(text, title, total, scope.cancel if cancellable else None)
            stage.push(dialog)
            try:
                yield dialog
            finally:
                ProgressNode.of(dialog).cancel = None
                if not stage.keeps_dialogs:
                    stage.close(dialog)


async def _edit(app: Dialogs, row: Editor[T], title: Text) -> T | None:
    from monogfx.widgets.editors.editor import EditorNode

    language = Lifetime.of(app).running.stage.language
    dialog = EditorNode.of(row).make_dialog(language)
    dialog.title = title
    return await _ask(app, dialog)


async def _ask(app: Dialogs, dialog: Screen[T]) -> T | None:
    result: T | None = await Lifetime.of(app).running.stage.show(dialog)
    return result
