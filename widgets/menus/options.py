"""A fixed set of values of any kind, with their names."""

import enum
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, TypeVar

from monogfx.errors import ArgumentError
from monogfx.widgets.style.attributes import check_function

T = TypeVar("T")

# Stands for an argument that was left out, since None can be an option.
FIRST: Any = object()


def name_of(option: object) -> str:
    """What an option is called where no `format` is given."""
    if isinstance(option, enum.Enum):
        named = isinstance(option.value, str)
        return str(option.value) if named else option.name.replace("_", " ").capitalize()
    return str(option)


def check_options(owner: object, options: object) -> None:
    """Refuse what would be taken apart by mistake, or cannot be."""
    if isinstance(options, str | bytes) or not isinstance(options, Iterable):
        raise ArgumentError(f"the options of {owner!r} are a list, not {options!r:.60}")


class Options(Generic[T]):
    """The options of a choice. A mapping gives each its name: `{"Slow": 9600}`."""

    def __init__(
        self, owner: str, options: Iterable[T] | Mapping[str, T], format: Callable[[T], str] | None
    ) -> None:
        check_options(owner, options)
        self._owner = owner
        self.values: tuple[T, ...]
        if isinstance(options, Mapping):
            self.values, self.names = tuple(options.values()), tuple(map(str, options))
        else:
            check_function("format", format, optional=True)
            name = format or name_of
            self.values = tuple(options)
            self.names = tuple(str(name(option)) for option in self.values)
        if not self.values:
            raise ArgumentError(f"{owner!r} has no options; give at least one, or hide the row")

    def find(self, value: object) -> int | None:
        """Where `value` is. The very object goes before an equal one, as 1 and True are equal."""
        for index, option in enumerate(self.values):
            if option is value:
                return index
        for index, option in enumerate(self.values):
            try:
                if option == value:
                    return index
            except ValueError:
                continue  # arrays have no single truth
        return None

    def index(self, value: object) -> int:
        """Where `value` is, or an `ArgumentError`."""
        index = self.find(value)
        if index is None:
            some = ", ".join(f"{option!r:.30}" for option in self.values[:8])
            more = ", ..." if len(self.values) > 8 else ""
            raise ArgumentError(
                f"{value!r:.60} is not an option of {self._owner!r}; choose from {some}{more}"
            )
        return index

    def dump(self, value: T) -> object:
        """What to save. It is never a position, so options can be added and moved."""
        return self._saved(self.index(value))

    def load(self, saved: object) -> T:
        """The option that was saved as `saved`. A name typed into the file will do as well."""
        for index, option in enumerate(self.values):
            key = self._saved(index)
            if key == saved and isinstance(key, bool) == isinstance(saved, bool):
                return option
        typed = str(saved).strip().lower()
        for text in (typed, typed.replace(",", ".")):
            for index, option in enumerate(self.values):
                if text in (self.names[index].lower(), str(self._saved(index)).lower()):
                    return option
        raise ArgumentError(f"{saved!r:.60} is not an option of {self._owner!r}")

    def _saved(self, index: int) -> object:
        option = self.values[index]
        if isinstance(option, enum.Enum):
            return option.name
        return option if type(option) in (str, int, float, bool) else self.names[index]
