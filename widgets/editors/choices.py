"""Rows that take one of a few values."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, Unpack, overload

from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.widget import Flag, Text
from monogfx.widgets.editors.editor import Editor, EditorNode, EditorOptions
from monogfx.widgets.editors.forms import Outcome
from monogfx.widgets.editors.value import SwitchNode, T_co, ValueNode
from monogfx.widgets.menus.options import FIRST, Options
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics
from monogfx.widgets.style.marks import mark

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Host

T = TypeVar("T")

_MEASURED_OPTIONS = 64


class ToggleNode(SwitchNode, EditorNode):
    widget: Editor[bool]

    def begin(self, host: Host) -> None:
        value = not self.value
        self.preview(host, value)
        self.commit(host, value)

    def content(self, metrics: RowMetrics) -> RowContent:
        switch = mark("on" if self.value else "off", metrics.font)
        return RowContent(self.widget.label, self.widget.icon, mark=switch)


class Toggle(Editor[bool], node=ToggleNode):
    """A switch. `ok` flips it and commits at once."""

    def __init__(
        self, label: Text, value: Flag = False, **options: Unpack[EditorOptions[bool]]
    ) -> None:
        super().__init__(label, **options)
        ValueNode.of(self).start_with(value, False)


class OptionsNode(ValueNode):
    """A value that is one of `options`. Any thread may replace those, so read them once."""

    options: Options[Any]

    @property
    def place(self) -> int:
        """Where the value is among the options."""
        return self.options.find(self.value) or 0

    def takes_function(self, name: str, function: object) -> bool:
        # The options themselves may be functions.
        is_option = name == "value" and self.options.find(function) is not None
        return not is_option and super().takes_function(name, function)

    def checked(self, value: object) -> Any:
        options = self.options
        return options.values[options.index(value)]

    def from_file(self, saved: Any) -> Any:
        return self.options.load(saved)

    def dump(self) -> object:
        return self.options.dump(self.value)


class ChoiceNode(OptionsNode, EditorNode):
    widget: Editor[Any]
    format: Callable[[Any], str] | None = None
    wrap = False
    # During an edit: the options that it steps through, and the draft's place among them.
    _stepping: tuple[Options[Any], int] | None = None

    def set_options(self, given: Iterable[Any] | Mapping[str, Any]) -> None:
        options = Options(self.widget.label, given, self.format)
        self.options, self.value = options, options.values[options.find(self.value) or 0]
        self.retry_saved()

    def begin(self, host: Host) -> None:
        self._stepping = None
        super().begin(host)

    def fit_draft(self) -> bool:
        options = self.options
        if self._stepping is not None and self._stepping[0] is options:
            return False
        found = options.find(self.draft)
        place = (options.find(self.value) or 0) if found is None else found
        self._stepping, self.draft = (options, place), options.values[place]
        return found is None

    def edit(self, event: KeyEvent) -> Outcome:
        if event.key is Key.OK:
            return Outcome.FINISHED
        assert self._stepping is not None
        options, old = self._stepping
        count = len(options.values)
        stride = min(event.speed, max(count // 10, 1))
        place = old + event.change * stride
        place = place % count if self.wrap else min(max(place, 0), count - 1)
        self._stepping, self.draft = (options, place), options.values[place]
        return Outcome.SHOWN if place == old else Outcome.STEPPED

    def arrows(self) -> tuple[bool, bool]:
        assert self._stepping is not None
        options, place = self._stepping
        return self.wrap or place > 0, self.wrap or place < len(options.values) - 1

    def text_of(self, value: Any) -> str:
        if self.editing and self._stepping is not None:
            options, place = self._stepping
        else:
            options = self.options
            place = options.find(value) or 0
        return self.host.language.option(options.names[place], options.values[place])

    def widest(self, metrics: RowMetrics) -> int:
        return max(map(metrics.font.measure, self.options.names[:_MEASURED_OPTIONS]))


class Choice(Editor[T_co], node=ChoiceNode):
    """One of `options`, which may be any objects. Its `value` is the option itself.

    `format` gives an option's name. A mapping from names to options does the same. With `wrap`,
    the first option follows the last. Raises `ArgumentError` if there are no options, or if `value`
    is not one of them.
    """

    @overload
    def __init__(
        self: Choice[T],
        label: Text,
        options: Mapping[str, T],
        value: T | Callable[[], T] = ...,
        *,
        format: Callable[[T], str] | None = None,
        wrap: bool = False,
        **more: Unpack[EditorOptions[T]],
    ) -> None: ...
    @overload
    def __init__(
        self: Choice[T],
        label: Text,
        options: Iterable[T],
        value: T | Callable[[], T] = ...,
        *,
        format: Callable[[T], str] | None = None,
        wrap: bool = False,
        **more: Unpack[EditorOptions[T]],
    ) -> None: ...
    def __init__(
        self,
        label: Text,
        options: Iterable[Any] | Mapping[str, Any],
        value: Any = FIRST,
        *,
        format: Callable[[Any], str] | None = None,
        wrap: bool = False,
        **more: Unpack[EditorOptions[Any]],
    ) -> None:
        super().__init__(label, **more)
        node = ChoiceNode.of(self)
        node.format, node.options = format, Options(self.label, options, format)
        node.wrap = wrap
        first = node.options.values[0]
        node.start_with(first if value is FIRST else value, first)

    @property
    def options(self) -> Sequence[T_co]:
        """What can be chosen. If new options lack the value, the first of them takes its place."""
        return ChoiceNode.of(self).options.values

    @options.setter
    def options(self, options: Iterable[T_co] | Mapping[str, T_co]) -> None:
        ChoiceNode.of(self).set_options(options)
