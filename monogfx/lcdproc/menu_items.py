"""The items of a client's menu, and the options that set them."""

import ipaddress
import re
import string
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from monogfx.lcdproc.model import Client
from monogfx.lcdproc.parser import CommandError, encoding_of, quoted, shown_text

ROOT_ID = "_client_menu_"
CHECKBOX_STATES = ("off", "on", "gray")
# The kinds that the user enters. The others act or change in their row.
ENTERED_KINDS = ("menu", "slider", "numeric", "alpha", "ip")
# What `-prev` and `-next` may name in place of an item.
STAY, CLOSE, QUIT = "_none_", "_close_", "_quit_"
_LONGEST_TEXT = 1024


@dataclass(eq=False, slots=True)
class MenuItem:
    """An item of any kind. Its fields are named after the protocol's options.

    `value` is the number of a slider, numeric, ring or checkbox, and `entry` is the text of an
    alpha or ip. `entry` and `allowed_extra` hold the client's bytes. `version` counts changes.
    """

    id: str
    kind: str
    client: Client | None = None
    parent: "MenuItem | None" = None
    children: list["MenuItem"] = field(default_factory=list)
    version: int = 0
    text: str = ""
    is_hidden: bool = False
    prev: str = ""
    next: str = ""
    value: int = 0
    entry: str = ""
    allow_gray: bool = False
    strings: str = ""
    minvalue: int = 0
    maxvalue: int = 100
    stepsize: int = 1
    mintext: str = ""
    maxtext: str = ""
    minlength: int = 0
    maxlength: int = 10
    password_char: str = ""
    allow_caps: bool = True
    allow_noncaps: bool = False
    allow_numbers: bool = True
    allowed_extra: str = ""
    v6: bool = False

    def report(self, event: str, *value: object) -> None:
        """Send a `menuevent` to the item's client."""
        if self.client is not None:
            self.client.send(" ".join(map(str, ("menuevent", event, self.id, *value))))

    def texts(self) -> list[str]:
        """All the text that the item holds."""
        values = (getattr(self, name) for name in self.__slots__)
        return [value for value in values if isinstance(value, str)]

    def is_within(self, other: "MenuItem") -> bool:
        """Whether this is `other`, or somewhere inside it."""
        item: MenuItem | None = self
        while item is not None and item is not other:
            item = item.parent
        return item is other

    @property
    def choices(self) -> list[str]:
        """The texts of a ring."""
        return self.strings.split("\t")

    @property
    def limits(self) -> tuple[int, int]:
        """The lowest and highest `value`."""
        if self.kind == "ring":
            return 0, self.strings.count("\t")
        if self.kind == "checkbox":
            return 0, 2 if self.allow_gray or self.value == 2 else 1
        return self.minvalue, max(self.minvalue, self.maxvalue)

    @property
    def number(self) -> int:
        """`value` within its limits. A client may set the value first and the limits later."""
        low, high = self.limits
        return min(max(self.value, low), high)

    @property
    def length_limit(self) -> int:
        """The most characters that an alpha takes."""
        return min(max(self.maxlength, 1), _LONGEST_TEXT)

    @property
    def characters(self) -> str:
        """What may be typed into an alpha."""
        allowed = (
            string.ascii_uppercase * self.allow_caps
            + string.ascii_lowercase * self.allow_noncaps
            + string.digits * self.allow_numbers
            + shown_text(self.allowed_extra)
        )
        return "".join(filter(str.isprintable, dict.fromkeys(allowed)))

    def encoded(self, text: str) -> str:
        """Typed text as bytes for the client, in the encoding that it has used for this item."""
        encoding = encoding_of(self.entry + self.allowed_extra)
        return text.encode(encoding, "replace").decode("latin-1")


def parse_ip(text: str, *, v6: bool) -> str | None:
    """An address in its usual form, or None if `text` is not one."""
    try:
        if v6:
            return str(ipaddress.IPv6Address(text))
        # LCDd's own editor pads with zeros, so clients may have stored them.
        return str(ipaddress.IPv4Address(re.sub(r"\b0+(?=[0-9])", "", text)))
    except ValueError:
        return None


def _integer(word: str) -> int:
    if not re.fullmatch(r"[+-]?([0-9]{1,10}|0[xX][0-9a-fA-F]{1,8})", word):
        raise CommandError("a whole number")
    return int(word, 16 if "x" in word.lower() else 10)


def _one_of(values: dict[str, Any]) -> Callable[[str], Any]:
    def read(word: str) -> Any:
        if word not in values:
            raise CommandError(" or ".join(values))
        return values[word]

    return read


def _strings(word: str) -> str:
    return "\t".join(map(shown_text, word.split("\t")))


_boolean = _one_of({"true": True, "false": False})
_Options = dict[str, Callable[[str], Any]]
_MENU: _Options = {"text": shown_text, "is_hidden": _boolean, "prev": str}
_ITEM: _Options = {**_MENU, "next": str}
_NUMBER: _Options = {**_ITEM, "value": _integer, "minvalue": _integer, "maxvalue": _integer}

# For each kind of item, its options and how their values are read.
OPTIONS: dict[str, _Options] = {
    "menu": _MENU,
    "action": {**_ITEM, "menu_result": _one_of({"none": STAY, "close": CLOSE, "quit": QUIT})},
    "checkbox": {
        **_ITEM,
        "value": _one_of({state: n for n, state in enumerate(CHECKBOX_STATES)}),
        "allow_gray": _boolean,
    },
    "ring": {**_ITEM, "value": _integer, "strings": _strings},
    "slider": {**_NUMBER, "stepsize": _integer, "mintext": shown_text, "maxtext": shown_text},
    "numeric": _NUMBER,
    "alpha": {
        **_ITEM,
        **dict.fromkeys(("value", "password_char", "allowed_extra"), str),
        **dict.fromkeys(("minlength", "maxlength"), _integer),
        **dict.fromkeys(("allow_caps", "allow_noncaps", "allow_numbers"), _boolean),
    },
    "ip": {**_ITEM, "value": str, "v6": _boolean},
}


def set_options(client: Client, item: MenuItem, arguments: list[str]) -> None:
    """Apply each good option, and send an error for each bad one."""
    item.version += 1
    words = iter(arguments)
    for word in words:
        option = word[1:]
        if not word.startswith("-") or option not in OPTIONS[item.kind]:
            client.refuse(f"{quoted(word)} is not an option of the type {item.kind}")
        elif (text := next(words, None)) is None:
            client.refuse(f"{word} needs a value")
        else:
            try:
                _set_option(client, item, option, text)
            except CommandError as error:
                client.refuse(f"bad value for {word}: {error}")


def _set_option(client: Client, item: MenuItem, option: str, text: str) -> None:
    value = OPTIONS[item.kind][option](text)
    name = "next" if option == "menu_result" else option
    if name == "value" and isinstance(value, str):
        name = "entry"
    old = getattr(item, name)
    setattr(item, name, value)
    try:
        client.store(item, *item.texts())
    except CommandError:
        setattr(item, name, old)
        raise
