"""Rows whose text is typed on the on-screen keyboard."""

from __future__ import annotations

from typing import Unpack

from monogfx.errors import ArgumentError
from monogfx.widgets.dialog import EditDialog
from monogfx.widgets.editing import Editor, EditorOptions

_LONGEST = 4096


class TextField(Editor[str]):
    """A line of up to `max_length` characters.

    The keyboard has all of printable ASCII, or else just `characters`, such as `"0123456789"`.
    """

    _inline = False
    _secret = False

    def __init__(
        self,
        label: str,
        value: str = "",
        *,
        max_length: int = 64,
        characters: str | None = None,
        **options: Unpack[EditorOptions[str]],
    ) -> None:
        super().__init__(label, **options)
        if type(max_length) is not int or not 1 <= max_length <= _LONGEST:
            raise ArgumentError(f"max_length is from 1 to {_LONGEST}, not {max_length!r:.60}")
        usable = isinstance(characters, str) and characters and characters.isprintable()
        if characters is not None and not usable:
            raise ArgumentError(f"characters is a string such as '0123', not {characters!r:.60}")
        self._max_length = max_length
        self._characters = characters
        self.value = value

    def _checked(self, value: object) -> str:
        # These messages reach the log, so they never quote what may be a password.
        if not isinstance(value, str):
            raise ArgumentError(f"{self.label!r} holds a str, not {type(value).__name__}")
        if len(value) > self._max_length:
            raise ArgumentError(
                f"{self.label!r} holds up to {self._max_length} characters, not {len(value)}; "
                "raise max_length"
            )
        return value

    def _text(self, value: str) -> str:
        return value if value.strip() else "-"

    def _dialog(self) -> EditDialog[str]:
        from monogfx.widgets.keyboard import Keyboard

        return Keyboard(
            self.label, self._value, self._max_length, self._characters, secret=self._secret
        )


class Password(TextField):
    """A `TextField` that shows dots, unless the eye on the keyboard is pressed."""

    _secret = True

    def _text(self, value: str) -> str:
        return "••••" if value else "-"
