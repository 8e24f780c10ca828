"""Names and values of the settings file, to and from TOML."""

import datetime
import re
import tomllib
from collections.abc import Mapping
from typing import Any

from monogfx.slips import CURLY_QUOTES

# Starts the key of a name that cannot be a key itself, such as "format" or the name of a table.
_PREFIX = "save_as:"
_SURROGATE = re.compile("[\ud800-\udfff]")
_SHORT_ESCAPES = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}
_ESCAPE = re.compile(r"\\.")
_QUOTED = re.compile(f"[\"'{CURLY_QUOTES}](.*)[\"'{CURLY_QUOTES}]")


class TypedFloat(float):
    """A float whose `str` is what was typed, so that a row can tell the time 7.30 from 7.3."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


class TypedInt(int):
    """An int whose `str` is what was typed, so that the phone number +4930 keeps its plus."""

    text: str

    def __str__(self) -> str:
        return self.text


def parse_toml(text: str) -> dict[str, Any] | None:
    """The table in `text`, or None if it is not valid TOML."""
    try:
        return tomllib.loads(text, parse_float=TypedFloat)
    except (ValueError, RecursionError):
        return None


def with_spelling(value: object, text: str) -> object:
    """`value`, which was written as `text`. A whole number keeps an unusual spelling."""
    if type(value) is int and not re.fullmatch("-?[0-9]+", text):
        value = TypedInt(value)
        value.text = text
    return value


def read_typed(text: str) -> str | None:
    """What somebody meant by a value that is not TOML, or None if that is not clear."""
    if text.startswith('"') and (table := parse_toml(f"v = {_ESCAPE.sub(_as_toml_1_0, text)}")):
        return str(table["v"])
    if quoted := _QUOTED.fullmatch(text):
        # The quotes are curly, or the text has backslashes as a Windows path does.
        return None if '"' in quoted[1] or text.startswith("''") else quoted[1]
    unclear = not text or text[0] in f"[{{='{CURLY_QUOTES}" or re.search(r'"|\s=\s', text)
    return None if unclear or not text.replace("\t", " ").isprintable() else text


def _as_toml_1_0(escape: re.Match[str]) -> str:
    """The first release also read TOML 1.1's escapes, `\\e` and `\\xHH`."""
    return r"\u001b" if escape[0] == r"\e" else escape[0].replace(r"\x", r"\u00")


def key_for(name: str, reserved: set[str]) -> str:
    """The TOML key for a row's name. `reserved` has the lower-case keys that are in other use."""
    if name.lower() in reserved or name.lower().startswith(_PREFIX) or _SURROGATE.search(name):
        return _quoted(_PREFIX + _escaped(name))
    return quote_key(name)


def name_for(key: str) -> str:
    """The lower-case name of the row that a key stands for."""
    return (_unescaped(key[len(_PREFIX) :]) if key.lower().startswith(_PREFIX) else key).lower()


def quote_key(key: str) -> str:
    """A key, in quotes if TOML needs them."""
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else _quoted(key)


def to_toml(value: object) -> str:
    """A value as TOML on one line."""
    match value:
        case bool():
            return "true" if value else "false"
        case int():
            return int.__repr__(value)
        case float():
            return float.__repr__(value)
        case str() if _SURROGATE.search(value):
            # A file name that is not UTF-8. TOML's own escapes cannot spell it.
            return f"{{ escaped = {_quoted(_escaped(value))} }}"
        case str():
            return _quoted(value)
        case datetime.date() | datetime.time():
            return value.isoformat()
        case list() | tuple():
            return f"[{', '.join(map(to_toml, value))}]"
        case Mapping():
            pairs = (f"{quote_key(str(key))} = {to_toml(item)}" for key, item in value.items())
            return f"{{{', '.join(pairs)}}}"
    return to_toml(str(value))


def from_toml(value: object) -> object:
    """Undo what `to_toml` did to strings that TOML cannot spell."""
    match value:
        case {"escaped": str(text), **rest} if not rest:
            return _unescaped(text)
        case list():
            return [from_toml(item) for item in value]
    return value


def _quoted(text: str) -> str:
    def escape(character: str) -> str:
        if character in _SHORT_ESCAPES or character.isprintable():
            return _SHORT_ESCAPES.get(character, character)
        code = ord(character)
        return f"\\u{code:04x}" if code < 0x10000 else f"\\U{code:08x}"

    return f'"{"".join(map(escape, text))}"'


def _escaped(text: str) -> str:
    return re.sub("[%\ud800-\udfff]", lambda match: f"%{ord(match[0]):04x}", text)


def _unescaped(text: str) -> str:
    return re.sub("%([0-9a-fA-F]{4})", lambda match: chr(int(match[1], 16)), text)
