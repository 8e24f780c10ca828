"""Names a misspelt keyword or attribute of a widget, where the mistake is made."""

import inspect
import warnings
from functools import cache

from monogfx.errors import ArgumentError, suggest

# Each kind of widget calls its text by one of these names.
_TEXT_NAMES = ("text", "label", "title")
# Past this file, `Widget.__setattr__`.
_CALLER = 3


class KeywordError(ArgumentError, TypeError):
    """A widget was given a keyword that it does not have. Python's own error is a `TypeError`."""


def wrong_keyword(kind: type, name: str) -> KeywordError:
    """The error for a keyword that none of the class's constructors took."""
    cure = suggest(name, [known for known in _keywords_of(kind) if known != name])
    return KeywordError(f"{kind.__name__}() has no keyword {name!r}; {cure}")


@cache
def _keywords_of(kind: type) -> tuple[str, ...]:
    """What the constructors of a class and of its bases take."""
    constructors = (vars(base)["__init__"] for base in kind.__mro__ if "__init__" in vars(base))
    names = (
        parameter.name
        for constructor in constructors
        for parameter in list(inspect.signature(constructor).parameters.values())[1:]
        if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
    )
    return tuple(dict.fromkeys(names))


@cache
def attributes_of(kind: type) -> frozenset[str] | None:
    """The public attributes of a built-in widget. None for a user's class, which may have any."""
    if not kind.__module__.startswith("monogfx.widgets"):
        return None
    declared = (name for base in kind.__mro__ for name in vars(base).get("__annotations__", ()))
    return frozenset(name for name in (*dir(kind), *declared) if name[0] != "_")


def warn_if_mistaken(kind: type, name: str, known: frozenset[str]) -> None:
    """Warn of a keyword, or a name close to a real one. Any other is the program's own data."""
    if name in _keywords_of(kind):
        message = f"assigning {name!r} does not change a {kind.__name__}; give it when you make one"
        warnings.warn(message, stacklevel=_CALLER)
        return
    import difflib  # slow to import, and needed only on the way to a warning

    settable = [n for n in sorted(known) if not inspect.isfunction(getattr(kind, n, None))]
    meant = difflib.get_close_matches(name.lower(), settable, n=1, cutoff=0.75)
    meant = meant or [n for n in _TEXT_NAMES if n in known and name in _TEXT_NAMES]
    if meant:
        message = f"{kind.__name__} has no attribute {name!r}; did you mean {meant[0]!r}?"
        warnings.warn(message, stacklevel=_CALLER)
