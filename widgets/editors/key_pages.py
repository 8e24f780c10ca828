"""Which keys the on-screen keyboard has, page by page."""

import string

from monogfx.widgets.style.language import Language

_SIGNS = ".,-_@:/!?'\"#&+=*%$()[]{}<>;\\|~^`°€£§"
# A language with letters of its own gets one more row. These signs fill what is left of it.
_FILLING = ",-_@:/!?'\"()+="
_MORE_SIGNS = "«»„“”‘’–—…¡¿№×"
_FIRST_KANA = "ぁ"
_HIRAGANA_TO_KATAKANA = {code: code + 0x60 for code in range(ord(_FIRST_KANA), ord("ゖ") + 1)}


class KeyPages:
    """A key is the character that it types, or the name of what it does.

    All pages have as many keys, so that delete, shift and the others never move. With
    `characters`, there is one page of just those. A `secret` starts on the Latin page.
    """

    def __init__(self, language: Language, characters: str | None, *, secret: bool) -> None:
        self.hidden = self._secret = secret
        self._characters = characters
        self._shifted = False
        is_wide = bool(language.accents or language.alphabet)
        letters = len(string.ascii_lowercase) + len(_FILLING) * is_wide
        self._pages = {
            name: (own + _FILLING)[:letters] + string.digits
            for name, own in (
                ("alphabet", language.alphabet),
                ("letters", string.ascii_lowercase + language.accents),
            )
            if own
        }
        if len(language.alphabet) > letters:
            self._pages["alphabet"] = language.alphabet
        self._pages["symbols"] = _SIGNS[:26] + _MORE_SIGNS * is_wide + _SIGNS[26:]
        self._page = self._letter_page = "letters" if secret else next(iter(self._pages))
        own_letters = language.accents + language.alphabet if characters is None else ""
        self.accented = "".join(letter for letter in own_letters.upper() if letter < _FIRST_KANA)
        # What the key to the alphabet's page shows.
        self.alphabet_sign = language.alphabet[-1:].upper()

    @property
    def on_alphabet(self) -> bool:
        """Whether the page of the language's own alphabet is on show."""
        return self._characters is None and self._page == "alphabet"

    def keys(self) -> list[str]:
        """The keys on show, row by row."""
        eye = ["reveal" if self.hidden else "conceal"] if self._secret else []
        if self._characters is not None:
            keys = [*dict.fromkeys(self._characters), "delete", *eye, "done"]
            return ["space" if key == " " else key for key in keys]
        page = [_capital(key) if self._shifted else key for key in self._pages[self._page]]
        names = list(self._pages)
        next_page = names[(names.index(self._page) + 1) % len(names)]
        # The page of signs has a point of its own, which leaves a place for the caret's key.
        spare = ["caret"] if self._page == "symbols" else eye or ["."]
        shift = "shifted" if self._shifted else "shift"
        last = [next_page, "space", *spare, "done"]
        return [*page[:13], "delete", *page[13:26], shift, *page[26:], *last]

    def press(self, key: str) -> None:
        """Act on shift, the eye, or a key that turns the page."""
        if key in ("shift", "shifted"):
            self._page, self._shifted = self._letter_page, key == "shift"
        elif key in ("reveal", "conceal"):
            self.hidden = not self.hidden
        else:
            self._page, self._shifted = key, False
            if key != "symbols":
                self._letter_page = key


def _capital(letter: str) -> str:
    return "ẞ" if letter == "ß" else letter.upper().translate(_HIRAGANA_TO_KATAKANA)
