"""Options that each have a row, of which one is chosen."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, Unpack, overload

from monogfx.keys import Key, KeyEvent
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Text
from monogfx.widgets.editors.choices import OptionsNode
from monogfx.widgets.editors.value import Bind, T_co, Valued
from monogfx.widgets.menus.item import Heading, Item, ItemNode, ItemOptions
from monogfx.widgets.menus.menu import Menu
from monogfx.widgets.menus.menu_node import MenuNode
from monogfx.widgets.menus.options import FIRST, Options
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics
from monogfx.widgets.style.marks import mark

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Host

T = TypeVar("T")


class _OptionNode(ItemNode):
    group: _GroupNode
    place: int

    @property
    def busy(self) -> bool:
        return self.group.place == self.place and self.group.busy

    def content(self, metrics: RowMetrics) -> RowContent:
        name = "chosen" if self.group.place == self.place else "unchosen"
        label = self.host.language.option(self.widget.label, self.group.options.values[self.place])
        return RowContent(label, mark=mark(name, metrics.font))

    def identity(self) -> object:
        return type(self.widget), self.group.widget.title, self.widget.label

    def take_over(self, old: Node) -> None:
        if isinstance(old, _OptionNode):
            self.group.take_over(old.group)


class _Option(Item, node=_OptionNode):
    def on_key(self, event: KeyEvent) -> bool:
        node = _OptionNode.of(self)
        if event.key is Key.OK and not node.group.busy:
            value = node.group.options.values[node.place]
            node.group.preview(node.host, value)
            node.group.commit(node.host, value)
        return event.key is Key.OK


class _GroupNode(OptionsNode, MenuNode):
    widget: RadioGroup[Any]
    # One set of rows for standing alone, and one for lying among another menu's items.
    own: Sequence[Item] = ()
    inlined: Sequence[Item] = ()

    def make_rows(self) -> list[Item]:
        rows: list[Item] = [_Option(name) for name in self.options.names]
        for place, row in enumerate(rows):
            node = _OptionNode.of(row)
            node.group, node.place = self, place
        return rows

    def value_changed(self) -> None:
        for row in (*self.own, *self.inlined):
            row.refresh()

    def busy_changed(self) -> None:
        self.value_changed()

    def assigned(self, name: str) -> None:
        super().assigned(name)
        if name in ("title", "icon", "visible", "enabled") and self.inlined:
            group, (heading, *rows) = self.widget, self.inlined
            heading.label, heading.icon = group.title, group.icon
            heading.visible = bool(group.visible and group.title)
            for row in rows:
                row.visible, row.enabled = group.visible, group.enabled

    def moved(self) -> None:
        super().moved()
        if self.inlined:
            ItemNode.of(self.inlined[0]).moved()

    def rows(self) -> Sequence[ItemNode]:
        return [ItemNode.of(row) for row in self.inlined]

    def restore(self, saved: Any, host: Host) -> None:
        super().restore(saved, host)
        self.list.wanted = self.place


class RadioGroup(Valued[T_co], Menu, node=_GroupNode):
    """A group of radio buttons: a heading, and a row for each option. `ok` on one commits it.

    The arguments are those of `Choice`.
    """

    flex = 0

    @overload
    def __init__(
        self: RadioGroup[T],
        label: Text,
        options: Mapping[str, T],
        value: T | Callable[[], T] = ...,
        *,
        format: Callable[[T], str] | None = None,
        on_change: Callable[[T], object] | None = None,
        on_preview: Callable[[T], object] | None = None,
        save_as: str | None = None,
        bind: Bind | None = None,
        **more: Unpack[ItemOptions],
    ) -> None: ...
    @overload
    def __init__(
        self: RadioGroup[T],
        label: Text,
        options: Iterable[T],
        value: T | Callable[[], T] = ...,
        *,
        format: Callable[[T], str] | None = None,
        on_change: Callable[[T], object] | None = None,
        on_preview: Callable[[T], object] | None = None,
        save_as: str | None = None,
        bind: Bind | None = None,
        **more: Unpack[ItemOptions],
    ) -> None: ...
    def __init__(
        self,
        label: Text,
        options: Iterable[Any] | Mapping[str, Any],
        value: Any = FIRST,
        *,
        format: Callable[[Any], str] | None = None,
        on_change: Callable[[Any], object] | None = None,
        on_preview: Callable[[Any], object] | None = None,
        save_as: str | None = None,
        bind: Bind | None = None,
        **more: Unpack[ItemOptions],
    ) -> None:
        node = _GroupNode.of(self)
        node.options = Options(label if isinstance(label, str) else "", options, format)
        node.own = node.make_rows()
        Menu.__init__(self, label, node.own, **more)
        node.inlined = [Heading(""), *node.make_rows()]
        for row in node.rows():
            row.entry = node
        node.set_up(on_change, on_preview, save_as, bind)
        first = node.options.values[0]
        node.start_with(first if value is FIRST else value, first)
        self.index = node.place
        node.assigned("title")

    @property
    def options(self) -> Sequence[T_co]:
        """What can be chosen."""
        return _GroupNode.of(self).options.values

    @property
    def busy(self) -> bool:
        """Whether an async `on_change` is still running. No other option is taken meanwhile."""
        return Node.of(self).busy
