"""Bytes into lines, and lines into words.

A word is a `str` with one character for each byte, so an id goes back to its client exactly as it
came. Only text that is to be shown is decoded, by `shown_text`.
"""

import re
import unicodedata

from monogfx.lcdproc import limits

_LINE_END = re.compile(rb"[\n\r\0]")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
# Plain characters, then perhaps a quoted part, which ends the word.
_WORD = re.compile(
    r"""(?P<plain>(?:[^ \t"{\\]|\\.)*+)
        (?: "(?P<quoted>(?:[^"\\]|\\.)*+)" | \{(?P<braced>(?:[^}\\]|\\.)*+)\} | (?=[ \t]|\Z) )
        [ \t]*""",
    re.VERBOSE | re.DOTALL,
)
_NUMBER = re.compile(r"\s*([+-]?)0*([0-9]{1,10})")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")


class CommandError(Exception):
    """The command is refused. The client gets the message after `huh?`."""


class LineReader:
    """Joins reads into lines, and never holds more than the longest line that is allowed."""

    def __init__(self) -> None:
        self._partial = b""
        self._skipping = False

    def feed(self, data: bytes) -> list[str | None]:
        """The lines that `data` completes. None stands for one that is too long."""
        lines: list[str | None] = []
        *complete, self._partial = _LINE_END.split(self._partial + data)
        for line in complete:
            if self._skipping:
                self._skipping = False
            elif line:
                lines.append(line.decode("latin-1") if len(line) <= limits.LINE_BYTES else None)
        if len(self._partial) > limits.LINE_BYTES:
            if not self._skipping:
                lines.append(None)
            self._partial, self._skipping = b"", True
        return lines


def split_words(line: str) -> list[str]:
    """The words of a line, without their quotes and backslashes."""
    line = line.lstrip(" \t")
    words: list[str] = []
    position = 0
    while position < len(line):
        if not (match := _WORD.match(line, position)):
            raise CommandError("a quote is not closed, or the line ends with a backslash")
        if len(words) == limits.WORDS:
            raise CommandError(f"a command has at most {limits.WORDS} words; put text in quotes")
        word = match["plain"] + (match["quoted"] or match["braced"] or "")
        words.append(_ESCAPE.sub(lambda escape: _ESCAPES.get(escape[1], escape[1]), word))
        position = match.end()
    return words


def leading_number(word: str) -> int:
    """The number that a word starts with, or 0, as C's `atoi` reads it."""
    match = _NUMBER.match(word)
    return int(match[1] + match[2]) if match else 0


def encoding_of(word: str) -> str:
    """UTF-8 if the word's bytes are valid as that, or else Latin-1."""
    try:
        word.encode("latin-1").decode()
    except UnicodeDecodeError:
        return "latin-1"
    return "utf-8"


def shown_text(word: str) -> str:
    """A word as text for the display. A control character becomes a space."""
    if not word.isascii():
        word = unicodedata.normalize("NFC", word.encode("latin-1").decode(encoding_of(word)))
    return _CONTROL.sub(" ", word)


def quoted(word: str) -> str:
    """A client's word, made short and harmless for an error message."""
    return ascii(word[:40])


def expect(arguments: list[str], least: int, most: int | None, usage: str) -> None:
    """Refuse a command with too few or too many arguments."""
    if len(arguments) < least or (most is not None and len(arguments) > most):
        raise CommandError(f"wrong number of arguments; write {usage}")
