"""How a transport, input or backlight says which pins it takes, and what can be checked."""

from collections.abc import Hashable, Sequence
from typing import Protocol, runtime_checkable


class Wire(Protocol):
    """One pin with one job."""

    @property
    def job(self) -> str:
        """What the pin is for, such as "reset" or "the ok button"."""

    @property
    def pin(self) -> str:
        """The pin as messages name it, such as "GPIO line 24"."""

    @property
    def identity(self) -> Hashable:
        """A value that is equal for two wires on the same pin."""


@runtime_checkable
class Wired(Protocol):
    """A part that takes pins."""

    def wires(self) -> Sequence[Wire]:
        """The pins that `open` would take. This touches no hardware."""


@runtime_checkable
class Checkable(Protocol):
    """A part that `monogfx doctor` can check without opening it."""

    def check(self) -> Sequence[str]:
        """Raise the error that `open` would, or return lines that say what is in order."""


def wires_of(part: object) -> Sequence[Wire]:
    """The pins that a part takes. None, and a part that does not say, take none."""
    return part.wires() if isinstance(part, Wired) else ()
