"""What all rows with a value share: preview, commit, cancel and saving."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, TypeVar, Unpack

from monogfx.errors import ArgumentError
from monogfx.keys import Key, KeyEvent
from monogfx.widgets.item import Calls, Item, ItemOptions, checked_callback
from monogfx.widgets.row_look import Face, Look
from monogfx.widgets.widget import Widget

if TYPE_CHECKING:
    from monogfx.widgets.dialog import EditDialog
    from monogfx.widgets.host import Host

T = TypeVar("T")


class EditorOptions(ItemOptions, Generic[T], total=False):
    """The keywords that every row with a value takes."""

    on_change: Callable[[T], object] | None
    on_preview: Callable[[T], object] | None
    save_as: str | None


class Valued(Widget, Generic[T]):
    """A widget with a value that the user can change."""

    on_change: Callable[[T], object] | None = None
    on_preview: Callable[[T], object] | None = None

    _value: T
    _calls: Calls | None = None
    _previewed = False
    # False where `on_change` may refuse the value, and saves it by itself.
    _saves_on_commit = True

    @property
    def value(self) -> T:
        """The committed value, also during an edit. Assigning repaints, and calls nothing."""
        return self._value

    @value.setter
    def value(self, value: T) -> None:
        self._value = self._checked(value)

    def _checked(self, value: object) -> T:
        """The value as it is kept, or an `ArgumentError`."""
        raise NotImplementedError

    def _listen(
        self,
        on_change: Callable[[T], object] | None,
        on_preview: Callable[[T], object] | None,
        save_as: str | None,
    ) -> None:
        if save_as is not None and not (isinstance(save_as, str) and save_as.strip()):
            raise ArgumentError(f"save_as is a name such as 'volume', not {save_as!r:.60}")
        self.on_change = checked_callback("on_change", on_change)
        self.on_preview = checked_callback("on_preview", on_preview)
        self.save_as = save_as

    def _preview(self, host: Host, value: T) -> None:
        self._previewed = True
        self._tell(host, self.on_preview, value, passing=True)

    def _commit(self, host: Host, value: T) -> None:
        self.value = value
        self._previewed = False
        if self._saves_on_commit:
            host.save(self)
        self._tell(host, self.on_change, self._value, passing=False)

    def _undo(self, host: Host) -> None:
        if self._previewed:
            self._previewed = False
            self._tell(host, self.on_preview, self._value, passing=True)

    def _tell(
        self, host: Host, callback: Callable[[T], object] | None, value: T, *, passing: bool
    ) -> None:
        if callback is not None:
            self._calls = self._calls or Calls(self)
            self._calls.add(host, callback, value, passing=passing)

    def _dump(self) -> object:
        return self._value

    def _load(self, value: object, host: Host) -> None:
        self.value = self._checked(value)


class Editor(Valued[T], Item):
    """A row whose value is edited in the row, or else in a dialog that it opens."""

    _inline = True
    _draft: T
    _edit_host: Host

    def __init__(
        self,
        label: str,
        *,
        on_change: Callable[[T], object] | None = None,
        on_preview: Callable[[T], object] | None = None,
        save_as: str | None = None,
        **options: Unpack[ItemOptions],
    ) -> None:
        Item.__init__(self, label, **options)
        self._listen(on_change, on_preview, save_as)

    def on_key(self, event: KeyEvent) -> bool:
        """`ok` starts an edit and commits it, and `back` cancels it."""
        if not self._editing:
            if event.key is Key.OK and not self.busy:
                self._begin(self._host)
            return event.key is Key.OK
        if event.key is Key.OK:
            self._editing = False
            self._commit(self._edit_host, self._draft)
        elif event.key is Key.BACK:
            self._abandon()
        elif self._step(event):
            self._scroller = None
            self.refresh()
            self._preview(self._edit_host, self._draft)
        return True

    def _begin(self, host: Host) -> None:
        if self._inline:
            self._draft, self._editing, self._edit_host = self._value, True, host
            self._scroller = None
            self.refresh()
        else:
            dialog = self._dialog()
            dialog._row = self
            host.push(dialog)

    def _abandon(self) -> None:
        super()._abandon()
        if self._editing:
            self._editing = False
            self.refresh()
            self._undo(self._edit_host)

    def _face(self, look: Look) -> Face:
        return Face(
            self._label,
            self._icon,
            self._text(self._draft if self._editing else self._value),
            self._widest(look),
            arrows=self._arrows() if self._editing else None,
            inline=self._inline,
        )

    def _plain_value(self) -> str | None:
        return None if self._editing else self._text(self._value)

    def _text(self, value: T) -> str:
        return str(value)

    def _widest(self, look: Look) -> int:
        return 0

    def _step(self, event: KeyEvent) -> bool:
        """Move `_draft`, and say whether it changed."""
        raise NotImplementedError

    def _arrows(self) -> tuple[bool, bool]:
        raise NotImplementedError

    def _dialog(self) -> EditDialog[T]:
        raise NotImplementedError
