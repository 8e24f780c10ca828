"""A line of text with a caret. Pure: it draws nothing."""

import bisect
import unicodedata

from monogfx.fonts import Font

# The keys of the kana page that change the letter before the caret.
_VOICING = {"゛": "\u3099", "゜": "\u309a"}
_SMALL = "小"
KANA_MARKS = (*_VOICING, _SMALL)


class TextLine:
    """Up to `max_length` characters, of `characters` only unless that is None."""

    def __init__(self, text: str, max_length: int, characters: str | None) -> None:
        self.text = text
        self.caret = len(text)
        self.max_length = max_length
        self.characters = characters

    def insert(self, character: str) -> None:
        """Put a character at the caret, if it is allowed in either letter case."""
        if self.characters is not None and character not in self.characters:
            character = character.swapcase()
            if character not in self.characters:
                return
        if character.isprintable() and len(self.text + character) <= self.max_length:
            self._replace(self.caret, character)

    def delete(self) -> None:
        """Remove the letter before the caret, with its accents."""
        self._replace(self._neighbour(-1), "")

    def mark_kana(self, mark: str) -> None:
        """Voice the kana before the caret, or make it small, if it has such a form."""
        if not self.caret:
            return
        letter = self.text[self.caret - 1]
        if mark != _SMALL:
            new = unicodedata.normalize("NFC", letter + _VOICING[mark])
        else:
            name = unicodedata.name(letter, "")
            try:
                new = unicodedata.lookup(name.replace("ANA LETTER ", "ANA LETTER SMALL "))
            except KeyError:
                return
        if len(new) == 1:
            self._replace(self.caret - 1, new)

    def move(self, step: int) -> None:
        """Move the caret one letter towards the end, or with -1 towards the start."""
        self.caret = self._neighbour(step)

    def move_on_glass(self, step: int, font: Font, shown: str) -> None:
        """Move to the right, or with -1 to the left. In right-to-left text, that is backwards."""
        before, after = (font.caret(shown, self._neighbour(side)) for side in (-1, 1))
        self.move(step if after >= before else -step)

    def _neighbour(self, step: int) -> int:
        text, index = self.text, self.caret + step
        while 0 < index < len(text) and unicodedata.category(text[index]) == "Mn":
            index += step
        return min(max(index, 0), len(text))

    def _replace(self, start: int, new: str) -> None:
        self.text = self.text[:start] + new + self.text[self.caret :]
        self.caret = start + len(new)


def edges_round(font: Font, text: str, x: int) -> tuple[int, int]:
    """The nearest edges between characters at the left and right of `x`, in pixels."""
    places = range(len(text) + 1)
    if font.caret(text, 0) > font.caret(text, len(text)):
        places = places[::-1]
    found = min(bisect.bisect_left(places, x, key=lambda at: font.caret(text, at)), len(text))
    right = font.caret(text, places[found])
    return right if right <= x else font.caret(text, places[max(found - 1, 0)]), right
