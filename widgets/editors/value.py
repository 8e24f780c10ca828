"""What all widgets with an editable value share: preview, commit, binding and saving."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, MutableMapping
from numbers import Integral
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from monogfx.errors import ArgumentError, suggest
from monogfx.widgets.core.node import Node
from monogfx.widgets.core.widget import Widget
from monogfx.widgets.style.attributes import Checked, function

if TYPE_CHECKING:
    from monogfx.widgets.core.host import Host
    from monogfx.widgets.core.runner import Runner
    from monogfx.widgets.editors.forms import Form
    from monogfx.widgets.style.language import Language

# Covariant, so that a list of rows with different values is still a list of rows.
T_co = TypeVar("T_co", covariant=True)

# An object and the name of its attribute, or a mapping and a key.
Bind = tuple[Any, Any]
_BIND = "bind"
_MISFITS = (ValueError, TypeError, ArithmeticError)


class Binding:
    """The place in the program where a value lives."""

    def __init__(self, bind: object) -> None:
        if not (isinstance(bind, tuple) and len(bind) == 2):
            raise ArgumentError(
                f'bind is (object, "attribute") or (mapping, key), not {bind!r:.60}'
            )
        self._owner, self._name = owner, name = bind
        self._by_key = isinstance(owner, MutableMapping)
        if not (self._by_key or (isinstance(name, str) and hasattr(owner, name))):
            names = [known for known in dir(owner) if not known.startswith("_")]
            cure = suggest(str(name), names) if names else "give it one first"
            raise ArgumentError(
                f"bind: {type(owner).__name__} has no attribute {name!r:.60}; {cure}"
            )

    def read(self) -> Any:
        """The value, or None while a mapping does not have the key."""
        return self._owner.get(self._name) if self._by_key else getattr(self._owner, self._name)

    def write(self, value: object) -> None:
        if self._by_key:
            self._owner[self._name] = value
        else:
            setattr(self._owner, self._name, value)


class ValueNode(Node):
    """Holds the committed value.

    `saved` is what the settings file has. Only the user or the program replaces it. While it does
    not fit the options or limits, `value` is something else, and it is tried at each change.
    """

    widget: Valued[Any]
    value: Any
    saved: object = None
    binding: Binding | None = None
    previewed = False
    _default: object = None

    def set_up(
        self,
        on_change: Callable[[Any], object] | None,
        on_preview: Callable[[Any], object] | None,
        save_as: str | None,
        bind: Bind | None,
    ) -> None:
        if save_as is not None and not (isinstance(save_as, str) and save_as.strip()):
            raise ArgumentError(f"save_as is a name such as 'volume', not {save_as!r:.60}")
        widget = self.widget
        widget.on_change, widget.on_preview, widget.save_as = on_change, on_preview, save_as
        if bind is not None:
            self.binding = Binding(bind)
            self.follow(_BIND, self.binding.read)

    def start_with(self, value: object, blank: object) -> None:
        """Take the constructor's value. `blank` shows until a function has been read."""
        if callable(value) and self.takes_function("value", value):
            self.follow("value", value)
            value = blank
        self.value = self.checked(value)
        if self.binding is not None and (bound := self.binding.read()) is not None:
            self.value = self.from_machine(bound)

    def checked(self, value: object) -> Any:
        """An assigned value as it is kept, or an `ArgumentError`."""
        raise NotImplementedError

    def from_machine(self, value: object) -> Any:
        """`checked` for what a function or binding has given."""
        return self.checked(value)

    def from_file(self, saved: Any) -> Any:
        """`checked` for a saved value, which may have been typed into the file."""
        return self.checked(saved)

    def set_value(self, value: Any, *, save_now: bool = False) -> None:
        """Take a checked value from the program or the user. Safe from any thread."""
        # A default that is assigned again stays a default, and follows the program's next version.
        is_news = save_now or self.saved is not None or value is not self.value
        self._put(value)
        if is_news:
            self._save(save_now)

    def _put(self, value: Any) -> None:
        if self.binding is not None:
            self.binding.write(value)
        self.value = value
        self.value_changed()

    def value_changed(self) -> None:
        self.mark()

    def _save(self, now: bool) -> None:
        if (store := self.store) is not None:
            self.saved = self.dump()
            store(self, now)

    def save_steps(self) -> None:
        """A live edit has ended, so what its steps have committed is written now."""
        if self.store is not None and self.saved is not None:
            self.store(self, True)

    def retry_saved(self) -> None:
        """The options or limits have changed, so the saved value may fit now."""
        if self.saved is not None:
            with contextlib.suppress(*_MISFITS):
                if (value := self.from_file(self.saved)) != self.value:
                    self._put(value)

    def takes_function(self, name: str, function: object) -> bool:
        return name == "value" or super().takes_function(name, function)

    def reads_now(self, name: str) -> bool:
        if name not in ("value", _BIND):
            return super().reads_now(name)
        # Until `on_change` has ended, a function would still give the old value.
        return self.widget.visible and not self.in_edit() and not (name == "value" and self.busy)

    def take_live(self, name: str, value: object) -> None:
        if name not in ("value", _BIND):
            super().take_live(name, value)
        elif value is not None and (value := self.from_machine(value)) != self.value:
            self.value = value
            self.value_changed()
            self._save(False)

    def read_binding(self, runner: Runner) -> None:
        """Take in what the program has put in the bound place, even if the row is not on show."""
        if self.binding is not None and not self.in_edit():
            try:
                self.take_live(_BIND, runner.plain(self.binding.read))
            except Exception as error:
                runner.report(error, self.binding.read)

    def in_edit(self) -> bool:
        return False

    def fitted_form(self, form: Form[Any], language: Language) -> Form[Any]:
        """The form of its dialog, or a new one if its limits have changed since."""
        return form

    def preview(self, host: Host, value: object) -> None:
        self.previewed = True
        self._tell(host, self.widget.on_preview, value, coalesce=True)

    def commit(self, host: Host, value: object, *, save_now: bool = True) -> None:
        try:
            self.set_value(self.checked(value), save_now=save_now)
        except Exception:
            # A bound property has refused it, so nothing of the edit may stay.
            self.cancel_edit()
            self.undo(host)
            raise
        self.previewed = False
        self._tell(host, self.widget.on_change, self.value, coalesce=False)

    def undo(self, host: Host) -> None:
        if self.previewed:
            self.previewed = False
            self._tell(host, self.widget.on_preview, self.value, coalesce=True)

    def _tell(
        self, host: Host, callback: Callable[..., object] | None, value: object, *, coalesce: bool
    ) -> None:
        if callback is not None:
            self.call(host.runner, callback, value, coalesce=coalesce)

    def dump(self) -> object:
        return self.value

    def restore(self, saved: Any, host: Host) -> None:
        if self._default is None:
            self._default = self.dump()
        self.saved = saved
        if saved is not None:
            self._put(self.from_file(saved))

    def reset(self, host: Host) -> None:
        self.cancel_edit()
        self.saved = None
        with contextlib.suppress(*_MISFITS):
            self._put(self.from_file(self._default))


class Valued(Widget, Generic[T_co], node=ValueNode):
    """A widget with a value that the user can change."""

    on_change = Checked(function)
    on_preview = Checked(function)

    @property
    def value(self) -> T_co:
        """The committed value, also during an edit. Assigning repaints, and calls nothing."""
        return ValueNode.of(self).value  # type: ignore[no-any-return]

    @value.setter
    def value(self, value: T_co | Callable[[], T_co]) -> None:
        node = ValueNode.of(self)
        node.set_value(node.checked(value))


_YES, _NO = ("true", "yes", "on", "1"), ("false", "no", "off", "0")


class SwitchNode(ValueNode):
    """A value that is on or off."""

    def checked(self, value: object) -> bool:
        # A string such as "off" would count as true.
        if value not in (True, False):
            raise ArgumentError(f"the value of {self.widget!r} is True or False, not {value!r:.60}")
        return bool(value)

    def from_machine(self, value: object) -> bool:
        # Such as the bit of a register.
        return self.checked(bool(value) if isinstance(value, Integral) else value)

    def from_file(self, saved: Any) -> bool:
        word = str(saved).strip().lower()
        return word in _YES if word in _YES + _NO else self.checked(saved)
