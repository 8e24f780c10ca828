"""The `format` of an editor: a function of the value, or a specification such as ".1f"."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from monogfx.errors import ArgumentError
from monogfx.widgets.style.attributes import check_function
from monogfx.widgets.style.lettering import formatted

T = TypeVar("T")

Format: TypeAlias = str | Callable[[T], str] | None


def checked_format(label: str, given: Format[Any], example: object) -> Format[Any]:
    """The format, or None for an empty one. Raises `ArgumentError` if it cannot show `example`."""
    if not isinstance(given, str):
        check_function("format", given, optional=True)
        return given
    try:
        text = formatted(example, given)
    except (TypeError, ValueError, LookupError, AttributeError):
        text = given
    # A date takes any text for a format, and gives it back as it is.
    if given and text == given and not given.isdigit():
        sample = '".1f"' if not hasattr(example, "strftime") else '"%d.%m. %H:%M"'
        raise ArgumentError(
            f"{label!r} cannot show {example} with format={given!r:.60}; "
            f"give a function, or a specification such as {sample}"
        )
    return given or None
