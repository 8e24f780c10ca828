"""The text of a settings file. Each line is read alone, so that a bad one costs only itself."""

import re
from dataclasses import dataclass

from monogfx.app.settings_values import (
    from_toml,
    key_for,
    name_for,
    parse_toml,
    quote_key,
    read_typed,
    to_toml,
    with_spelling,
)
from monogfx.files import STRING_OR_COMMENT
from monogfx.slips import CURLY_QUOTES
from monogfx.tables import FORMAT

_KEY = re.compile(r"""[ \t]*+((?:"(?:[^"\\\n]|\\.)*"|'[^'\n]*+'|[^=#\n\["'])+)=[ \t]*""")
_TOKEN = re.compile(STRING_OR_COMMENT.pattern + r"|[\[\]{}=\n]")
_IGNORED = "# ignored: "
# Typed values whose end is clear: text in curly quotes, a truth value, a number with a comma.
_WHOLE_VALUE = re.compile(
    rf"(?:[{CURLY_QUOTES}].*?[{CURLY_QUOTES}]|(?i:true|false)|-?\d+,\d+)(?=[ \t]*+(?:#|$))"
)
_COMMENT = re.compile(r"[ \t]*+#.*")
_SPACED_COMMENT = re.compile(r"(?<![ \t])[ \t]++#.*")


@dataclass
class _Entry:
    """A line, or a value of several lines. Only a setting has a `key`."""

    before: str
    key: str | None = None
    value: object = None
    text: str = ""
    after: str = ""


class SettingsText:
    """Settings to read and change. `str` gives them as TOML, with all else left as it was."""

    def __init__(self, text: str) -> None:
        # The lines that cannot be read, by number.
        self.bad_lines: dict[int, str] = {}
        # Whether `str` differs from the text because something in it was not TOML.
        self.mended = False
        self.version = FORMAT
        self._entries: list[_Entry] = []
        self._settings: dict[str, _Entry] = {}
        self._versioned = False
        # Keys that a setting cannot have, because the file would then not be TOML.
        self._reserved = {"format"}
        # The place of the first table. What follows it is not ours.
        self._tables_at: int | None = None
        start, number = 0, 1
        while start < len(text):
            end = self._read(text, start, number)
            number += text.count("\n", start, end) + 1
            start = end + 1
        self.had_settings = bool(self._settings)

    def __str__(self) -> str:
        return "".join(f"{entry.before}{entry.text}{entry.after}\n" for entry in self._entries)

    def values(self) -> dict[str, object]:
        """The settings, by lower-case name."""
        return {name: entry.value for name, entry in self._settings.items()}

    def set(self, name: str, value: object) -> None:
        """Change or add a setting. None removes it."""
        if value is None:
            if (old := self._settings.pop(name.lower(), None)) is not None:
                self._remove(old)
            return
        if not self._versioned:
            self._versioned = True
            self._add(_Entry(f"format = {FORMAT}"))
        if (entry := self._settings.get(name.lower())) is None:
            entry = self._settings[name.lower()] = _Entry(f"{key_for(name, self._reserved)} = ")
            self._add(entry)
        entry.value, entry.text = value, to_toml(value)

    def _add(self, entry: _Entry) -> None:
        if self._tables_at is None:
            self._entries.append(entry)
        else:
            self._entries.insert(self._tables_at, entry)
            self._tables_at += 1

    def _remove(self, entry: _Entry) -> None:
        place = next(n for n, other in enumerate(self._entries) if other is entry)
        if entry.after.strip():
            self._entries[place] = _Entry(entry.after.lstrip())
        else:
            del self._entries[place]
            self._tables_at = self._tables_at and self._tables_at - 1

    def _read(self, text: str, start: int, number: int) -> int:
        """Take in the entry at `start`, and return where it ends."""
        end = text.find("\n", start)
        end = len(text) if end < 0 else end
        line = text[start:end]
        if line.lstrip(" \t")[:1] in ("", "#"):
            self._entries.append(_Entry(line))
            return end
        if key := _KEY.match(text, start):
            value_end, whole_end = _value_end(text, key.end()) or (end, end)
            value = text[key.end() : value_end].rstrip(" \t")
            if parsed := parse_toml(f"v = {value}"):
                after = text[key.end() + len(value) : whole_end]
                saved = with_spelling(from_toml(parsed["v"]), value)
                if self._take(key, _Entry(key[0], None, saved, value, after)):
                    return whole_end
            elif (entry := _typed_entry(key[0], text[key.end() : end])) and self._take(key, entry):
                self.mended = True
                return end
        elif table := parse_toml(line):
            self._start_table(line, next(iter(table)))
            return end
        self.bad_lines[number] = line
        self.mended = True
        if line.replace("\t", " ").isprintable():
            self._entries.append(_Entry(_IGNORED + line))
        return end

    def _start_table(self, line: str, name: str) -> None:
        if self._tables_at is None:
            self._tables_at = len(self._entries)
            # The comments and blank lines above a table belong to it.
            while self._tables_at and not self._entries[self._tables_at - 1].text:
                self._tables_at -= 1
        self._reserved.add(name.lower())
        self._entries.append(_Entry(line))

    def _take(self, match: re.Match[str], entry: _Entry) -> bool:
        """Add an entry with the key that `match` found, unless it makes no sense."""
        parts = _key_parts(match[1])
        if parts is None:
            if not re.fullmatch(r"\w[\w .-]*", key := match[1].strip()):
                return False
            parts, entry.before, self.mended = [key], f"{quote_key(key)} = ", True
        if self._tables_at is None:
            entry.key = ".".join(parts)
            if entry.key.lower() == "format":
                version = to_toml(entry.value).strip('"')
                if self._versioned or not re.fullmatch("[1-9][0-9]{0,17}", version):
                    return False
                self.version, self._versioned = int(version), True
            else:
                self._note_setting(name_for(entry.key), entry)
            if len(parts) > 1:
                self._reserved.add(parts[0].lower())
        self._entries.append(entry)
        return True

    def _note_setting(self, name: str, entry: _Entry) -> None:
        if (earlier := self._settings.get(name)) is not None:
            # People add a line at the end to change a value, so the last one counts.
            earlier.before, earlier.text = _IGNORED + earlier.before, to_toml(earlier.value)
            self.mended = True
        self._settings[name] = entry


def _typed_entry(before: str, rest: str) -> _Entry | None:
    """The entry for a value that is not TOML, such as a word with no quotes."""
    whole = _WHOLE_VALUE.match(rest)
    # In other text, as in a shell, only a # after a space starts a comment.
    comment = _COMMENT.match(rest, whole.end()) if whole else _SPACED_COMMENT.search(rest)
    text = rest[: comment.start()] if comment else rest.rstrip()
    value = None if text.startswith("#") else read_typed(text)
    if value is None:
        return None
    written = value.lower() if text in ("True", "TRUE", "False", "FALSE") else to_toml(value)
    return _Entry(before, None, value, written, comment[0] if comment else "")


def _key_parts(text: str) -> list[str] | None:
    """The parts of a key that may be dotted, or None if it is not a TOML key."""
    if re.fullmatch(r"[A-Za-z0-9_-]+[ \t]*", text):
        return [text.rstrip()]
    # The parser's time grows with the square of the number of parts.
    table: object = parse_toml(f"{text} = 0") if text.count(".") < 1000 else None
    parts = []
    while isinstance(table, dict):
        ((part, table),) = table.items()
        parts.append(part)
    return parts or None


def _value_end(text: str, start: int) -> tuple[int, int] | None:
    """Where the value at `start` ends and where its last line does. None if it is left open."""
    brackets: list[str] = []
    for match in _TOKEN.finditer(text, start):
        token = match[0]
        if token in ("[", "{"):
            brackets.append(token)
        elif token in ("]", "}"):
            del brackets[-1:]
        elif not brackets and (token == "\n" or match["comment"]):
            return match.start(), match.end() if match["comment"] else match.start()
        elif (token, brackets[-1:]) in (("=", ["["]), ("\n", ["{"])):
            return None
    return None if brackets else (len(text), len(text))
