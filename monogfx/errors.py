"""The exceptions that monogfx raises. Each message is one line: the cause, then the cure."""

from collections.abc import Iterable


class MonogfxError(Exception):
    """Base of every error that monogfx reports."""


class ArgumentError(MonogfxError, ValueError):
    """A value passed to monogfx is impossible or past a limit."""


class ConfigError(MonogfxError):
    """A panel, device, menu, trace or configuration is wrong."""


class DeviceError(MonogfxError):
    """Hardware could not be opened, or failed in use."""


class FontError(MonogfxError):
    """A font cannot be read."""


class ImageError(MonogfxError):
    """An image cannot be read."""


class MissingExtraError(MonogfxError):
    """A feature needs an optional package that is not installed."""


def suggest(wrong: str, valid: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest valid one, or a few of them."""
    import difflib  # slow to import, and needed only on the way to an error

    names = list(valid)
    if nearest := difflib.get_close_matches(wrong.lower(), names, n=1, cutoff=0.5):
        return f"did you mean {nearest[0]!r}?"
    more = ", ..." if len(names) > 16 else ""
    return f"choose from {', '.join(names[:16])}{more}"


def printable(text: str) -> str:
    """`text` on one line, with what a terminal would obey written out as escapes."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
