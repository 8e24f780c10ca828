"""The built-in words, and how numbers and dates are written."""

import re
from collections.abc import Mapping

# Digits with separators between them. Only those that are one number are changed.
_DIGITS = re.compile(r"\d+(?:[.,]\d+)*")
_NUMBER = re.compile(r"(\d+|\d{1,3}(,\d{3})+)(\.\d+)?")


class Word(str):
    """A built-in word as an argument's default. The same text from a user is not translated."""

    def __str__(self) -> str:
        return self


class Language:
    """The language of an app. `words` replaces single built-in words, by their English."""

    def __init__(self, code: str = "en", words: Mapping[str, str] | None = None) -> None:
        self.code = code
        self.decimal_sign = "."
        self._signs = str.maketrans(".,", ".,")
        self._words = dict(words or {})

    def word(self, english: str, value: object = "") -> str:
        """A built-in word in this language, with `value` in place of its `{}`."""
        return self._words.get(english, english).replace("{}", str(value))

    def label(self, text: str) -> str:
        """A `Word` in this language. Any other text stays as it is."""
        return self.word(text) if isinstance(text, Word) else text

    def number(self, text: str) -> str:
        """A number that Python has formatted, with this language's decimal and thousands signs."""
        if self.decimal_sign == ".":
            return text
        return _DIGITS.sub(self._with_signs, text)

    def _with_signs(self, digits: re.Match[str]) -> str:
        return digits[0].translate(self._signs) if _NUMBER.fullmatch(digits[0]) else digits[0]
