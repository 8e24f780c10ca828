"""The built-in words, how numbers and dates are written, and the keyboard's letters.

Each language but English is a file in `languages/`, which is read when an app asks for it.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from numbers import Number
from pathlib import Path
from typing import TYPE_CHECKING, Any

from monogfx.errors import ArgumentError, suggest

if TYPE_CHECKING:
    import datetime

# Each code, and the names that are also taken for it.
LANGUAGES = {
    "en": ("english", "c", "posix"),
    "de": ("german", "deutsch"),
    "fr": ("french", "français"),
    "es": ("spanish", "español"),
    "it": ("italian", "italiano"),
    "pt": ("portuguese", "português"),
    "nl": ("dutch", "nederlands"),
    "pl": ("polish", "polski"),
    "ru": ("russian", "русский"),
    "uk": ("ukrainian", "українська", "ua"),
    "zh": ("chinese", "中文", "cn"),
    "ja": ("japanese", "日本語", "jp"),
}
WORDS = (
    "OK",
    "Yes",
    "No",
    "Cancel",
    "Back",
    "Error",
    "Empty",
    "Loading",
    "Retry",
    "QR needs {} px",
    "Files",
    "No files",
    "{} is gone",
    "{} cannot be read",
    "{} leads out of the folder",
    "Display",
    "Contrast",
    "Backlight",
    "Invert",
    "Rotation",
    "Settings not loaded",
    "Settings not saved",
    "Damaged settings",
    "Done",
    "No output",
    "{}: no such command",
    "{} cannot be started",
    "{} timed out after {} s",
    "{} failed with status {}",
    "{} was ended by signal {}",
    'Text that starts with "-" would be taken for an option',
)

# Digits with separators between them. Only those that are one number are changed.
_DIGITS = re.compile(r"\d+(?:[.,]\d+)*")
_NUMBER = re.compile(r"(\d+|\d{1,3}(,\d{3})+)(\.\d+)?")


class Word(str):
    """A built-in word as an argument's default. The same text from a user is not translated."""

    def __str__(self) -> str:
        return self


class Language:
    """The language of an app. `words` replaces single built-in words, by their English.

    `date_order` has the letters y, m and d. The keyboard adds `accents` to the Latin letters, and
    gives an `alphabet` a page of its own.
    """

    def __init__(self, code: str = "en", words: Mapping[str, str] | None = None) -> None:
        self.code = _known_code(code)
        data = {} if self.code == "en" else _read(self.code)
        self.decimal_sign: str = data.get("decimal", ".")
        date: str = data.get("date", "y-m-d")
        self.date_order, self.date_sign = date[::2], date[1]
        self.accents: str = data.get("accents", "")
        self.alphabet: str = data.get("alphabet", "")
        self._signs = str.maketrans(".,", self.decimal_sign + data.get("thousands", ","))
        self._words: dict[str, str] = data.get("words", {}) | _checked_words(words)

    def word(self, english: str, *values: object) -> str:
        """A built-in word in this language, with `values` in place of each `{}`."""
        rest = iter(values)
        return re.sub(r"\{\}", lambda _: str(next(rest, "")), self._words.get(english, english))

    def label(self, text: str) -> str:
        """A `Word` in this language. Any other text stays as it is."""
        return self.word(text) if isinstance(text, Word) else text

    def number(self, text: str) -> str:
        """A number that Python has formatted, with this language's decimal and thousands signs."""
        if self.decimal_sign == ".":
            return text
        return _DIGITS.sub(self._with_signs, text)

    def option(self, name: str, option: object) -> str:
        """An option's name. A number that has no other name gets the decimal sign."""
        is_number = isinstance(option, Number) and name == str(option)
        return self.number(name) if is_number else name

    def date(self, date: datetime.date) -> str:
        """A date in digits."""
        parts = {"y": f"{date.year:04}", "m": f"{date.month:02}", "d": f"{date.day:02}"}
        return self.date_sign.join(parts[name] for name in self.date_order)

    def _with_signs(self, digits: re.Match[str]) -> str:
        return digits[0].translate(self._signs) if _NUMBER.fullmatch(digits[0]) else digits[0]


def _known_code(given: object) -> str:
    """The two letters for a name or locale, such as "de_DE.UTF-8"."""
    if not isinstance(given, str):
        raise ArgumentError(f'language is a code such as "de", not {given!r:.60}')
    name = re.split(r"[-_.@ ]", given.strip().lower())[0]
    codes = {other: code for code, names in LANGUAGES.items() for other in (code, *names)}
    if name in codes:
        return codes[name]
    import difflib  # slow to import, and needed only on the way to an error

    nearest = difflib.get_close_matches(name[:60], codes, n=1, cutoff=0.5)
    guess = f"did you mean {codes[nearest[0]]!r}? " if nearest else ""
    raise ArgumentError(
        f"unknown language {given!r:.60}; {guess}choose from {', '.join(LANGUAGES)}, "
        "or give your own words"
    )


def _read(code: str) -> dict[str, Any]:
    import tomllib

    return tomllib.loads((Path(__file__).parent / "languages" / f"{code}.toml").read_text("utf-8"))


def _checked_words(words: object) -> dict[str, str]:
    if not isinstance(words, Mapping | None):
        raise ArgumentError(f'words is a dict such as {{"Cancel": "Stop"}}, not {words!r:.60}')
    known = {word.lower(): word for word in WORDS}
    checked = {}
    for english, text in (words or {}).items():
        if (word := known.get(str(english).strip().lower())) is None:
            cure = suggest(str(english)[:80], WORDS)
            raise ArgumentError(f"words: {english!r:.60} is not a built-in word; {cure}")
        if not isinstance(text, str):
            raise ArgumentError(f"words: the text for {word!r} is a str, not {text!r:.60}")
        checked[word] = text
    return checked
