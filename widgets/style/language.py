"""The built-in words, and how numbers and dates are written."""

from collections.abc import Mapping


class Language:
    """The language of an app. `words` replaces single built-in words, by their English."""

    def __init__(self, code: str = "en", words: Mapping[str, str] | None = None) -> None:
        self.code = code
        self._words = dict(words or {})

    def word(self, english: str) -> str:
        """A built-in word in this language. Any other text stays as it is."""
        return self._words.get(english, english)
