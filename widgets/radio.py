"""Options that each have a row, of which one is chosen."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from monogfx.keys import Key, KeyEvent
from monogfx.widgets.editing import Valued
from monogfx.widgets.item import Heading, Item, ItemOptions
from monogfx.widgets.marks import mark
from monogfx.widgets.menu import Menu
from monogfx.widgets.options import FIRST, Options
from monogfx.widgets.row_look import Face, Look

if TYPE_CHECKING:
    from monogfx.widgets.host import Host

T = TypeVar("T")


class _Option(Item):
    def __init__(self, group: RadioGroup[Any], place: int) -> None:
        super().__init__(group._options.names[place])
        self._group = group
        self._place = place

    @property
    def busy(self) -> bool:
        return self._group._place == self._place and self._group.busy

    def on_key(self, event: KeyEvent) -> bool:
        if event.key is Key.OK and not self._group.busy:
            self._group._pick(self._host, self._place)
        return event.key is Key.OK

    def _face(self, look: Look) -> Face:
        name = "chosen" if self._group._place == self._place else "unchosen"
        return Face(self._label, mark=mark(name, look.font))


class RadioGroup(Valued[T], Menu):
    """A `Choice` laid open: a heading, and a row for each option. `ok` on one commits it."""

    flex = 0

    _place = -1
    _inlined: Sequence[Item] = ()

    def __init__(
        self,
        label: str,
        options: Iterable[T] | Mapping[str, T],
        value: T = FIRST,
        *,
        format: Callable[[T], str] | None = None,
        on_change: Callable[[T], object] | None = None,
        on_preview: Callable[[T], object] | None = None,
        save_as: str | None = None,
        **more: Unpack[ItemOptions],
    ) -> None:
        self._options = Options(label, options, format)
        places = range(len(self._options.values))
        # One set of rows for standing alone, and one for lying among another menu's items.
        self._own = [_Option(self, place) for place in places]
        Menu.__init__(self, label, self._own, **more)
        self._inlined = [Heading(label), *(_Option(self, place) for place in places)]
        for row in self._inlined:
            row._entry = self
        self._listen(on_change, on_preview, save_as)
        self.value = self._options.values[0] if value is FIRST else value
        self.index = self._place
        self._assigned("title")

    @property
    def options(self) -> Sequence[T]:
        """What can be chosen."""
        return self._options.values

    @property
    def busy(self) -> bool:
        """Whether an async `on_change` is still running. No other option is taken meanwhile."""
        return self._calls is not None and self._calls.busy

    def refresh(self) -> None:
        """Repaint soon."""
        for row in (*self._own, *self._inlined):
            row.refresh()

    def _pick(self, host: Host, place: int) -> None:
        value = self._options.values[place]
        self._tell(host, self.on_preview, value, passing=True)
        self._commit(host, value)

    def _checked(self, value: object) -> T:
        return self._options.values[self._options.index(value)]

    def _assigned(self, name: str) -> None:
        super()._assigned(name)
        if name == "value":
            self._place = self._options.index(self._value)
            self.refresh()
        elif name in ("title", "icon", "visible", "enabled") and self._inlined:
            heading, *rows = self._inlined
            heading.label, heading.icon = self.title, self.icon
            heading.visible = bool(self.visible and self.title)
            for row in rows:
                row.visible, row.enabled = self.visible, self.enabled

    def _rows(self) -> Sequence[Item]:
        return self._inlined

    def _dump(self) -> object:
        return self._options.dump(self._value)

    def _load(self, value: object, host: Host) -> None:
        self.value = self._options.load(value)
        self.index = self._place
