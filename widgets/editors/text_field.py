"""Rows whose text is typed on the on-screen keyboard."""

from __future__ import annotations

from typing import Any, Unpack

from monogfx.errors import ArgumentError
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.edit_dialog import EditDialog
from monogfx.widgets.editors.editor import Editor, EditorNode, EditorOptions
from monogfx.widgets.style.language import Language

_LONGEST = 4096


class _TextNode(EditorNode):
    inline = False
    secret = False
    max_length: int
    characters: str | None

    def checked(self, value: object) -> str:
        # These messages reach the log, so they never quote what may be a password.
        label = self.widget.label
        if not isinstance(value, str):
            raise ArgumentError(f"{label!r} holds a str, not {type(value).__name__}")
        if len(value) > self.max_length:
            raise ArgumentError(
                f"{label!r} holds up to {self.max_length} characters, not {len(value)}; "
                "raise max_length"
            )
        return value

    def from_file(self, saved: Any) -> str:
        # Without quotes, TOML takes a PIN for a number, and other text for a date or a truth value.
        if isinstance(saved, bool):
            saved = str(saved).lower()
        return self.checked(saved if isinstance(saved, list | dict) else str(saved))

    def text_of(self, value: str) -> str:
        if self.secret:
            return "••••" if value else "-"
        return value if value.strip() else "-"

    def make_dialog(self, language: Language) -> EditDialog[str]:
        from monogfx.widgets.editors.keyboard import Keyboard
        from monogfx.widgets.editors.text_line import TextLine

        line = TextLine(self.value, self.max_length, self.characters)
        return Keyboard(self.widget.label, line, language, secret=self.secret)


class _PasswordNode(_TextNode):
    secret = True


class TextField(Editor[str], node=_TextNode):
    """A line of up to `max_length` characters.

    The keyboard has all of printable ASCII, or else just `characters`, such as `"0123456789"`.
    It also has the letters of the app's language. Raises `ArgumentError` if `value` is too long.
    """

    def __init__(
        self,
        label: Text,
        value: Text = "",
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
        node = _TextNode.of(self)
        node.max_length, node.characters = max_length, characters
        node.start_with(value, "")


class Password(TextField, node=_PasswordNode):
    """A `TextField` that shows dots, unless the eye on the keyboard is pressed."""
