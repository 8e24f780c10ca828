"""Rows that take one of a few values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar, Unpack

from monogfx.errors import ArgumentError
from monogfx.keys import KeyEvent
from monogfx.widgets.editing import Editor, EditorOptions
from monogfx.widgets.host import Host
from monogfx.widgets.marks import mark
from monogfx.widgets.options import FIRST, Options
from monogfx.widgets.row_look import Face, Look

T = TypeVar("T")

_MEASURED_OPTIONS = 64


class Toggle(Editor[bool]):
    """A switch. `ok` flips it and commits at once."""

    def __init__(
        self, label: str, value: bool = False, **options: Unpack[EditorOptions[bool]]
    ) -> None:
        super().__init__(label, **options)
        self.value = value

    def _checked(self, value: object) -> bool:
        # A string such as "off" would count as true.
        if value not in (True, False):
            raise ArgumentError(f"{self.label!r} is True or False, not {value!r:.60}")
        return bool(value)

    def _begin(self, host: Host) -> None:
        self._tell(host, self.on_preview, not self._value, passing=True)
        self._commit(host, not self._value)

    def _face(self, look: Look) -> Face:
        return Face(self._label, self._icon, mark=mark("on" if self._value else "off", look.font))

    def _plain_value(self) -> None:
        return None


class Choice(Editor[T]):
    """One of `options`, which may be any objects. Its `value` is the option itself.

    `format` gives an option's name. A mapping from names to options does the same.
    """

    def __init__(
        self,
        label: str,
        options: Iterable[T] | Mapping[str, T],
        value: T = FIRST,
        *,
        format: Callable[[T], str] | None = None,
        **more: Unpack[EditorOptions[T]],
    ) -> None:
        super().__init__(label, **more)
        self._format = format
        self._options = Options(label, options, format)
        self._place = 0
        self.value = self._options.values[0] if value is FIRST else value

    @property
    def options(self) -> Sequence[T]:
        """What can be chosen. If new options lack the value, the first of them takes its place."""
        return self._options.values

    @options.setter
    def options(self, options: Iterable[T] | Mapping[str, T]) -> None:
        new = Options(self.label, options, self._format)
        value = new.values[new.find(self._value) or 0]
        if self._editing:
            place = new.find(self._draft)
            self._place = new.index(value) if place is None else place
            self._draft = new.values[self._place]
        self._options, self._value = new, value

    def _checked(self, value: object) -> T:
        return self._options.values[self._options.index(value)]

    def _begin(self, host: Host) -> None:
        self._place = self._options.index(self._value)
        super()._begin(host)

    def _step(self, event: KeyEvent) -> bool:
        count = len(self._options.values)
        stride = min(event.speed, max(count // 10, 1))
        old, self._place = self._place, min(max(self._place + event.change * stride, 0), count - 1)
        self._draft = self._options.values[self._place]
        return self._place != old

    def _arrows(self) -> tuple[bool, bool]:
        return self._place > 0, self._place < len(self._options.values) - 1

    def _text(self, value: T) -> str:
        return self._options.names[self._place if self._editing else self._options.index(value)]

    def _widest(self, look: Look) -> int:
        return max(map(look.font.measure, self._options.names[:_MEASURED_OPTIONS]))

    def _dump(self) -> object:
        return self._options.dump(self._value)

    def _load(self, value: object, host: Host) -> None:
        self.value = self._options.load(value)
