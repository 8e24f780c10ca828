"""A row that shows a value, and can fetch it by itself."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Unpack

import anyio

from monogfx.errors import ArgumentError, MonogfxError
from monogfx.widgets.item import Item, ItemOptions, checked_callback, checked_text
from monogfx.widgets.jobs import check_interval, invoke
from monogfx.widgets.row_look import Face, Look, with_unit

if TYPE_CHECKING:
    from monogfx.widgets.screen import Screen

_WAITING, _FAILED, _NOTHING = "…", "?", "-"


class Readout(Item):
    """A value that the user cannot change. Assign to `value`, or give a function for it.

    A plain or async function is called `every` so many seconds, but only while the row is on show.
    `format` is a function of the value, or a specification such as `".1f"`.
    """

    _value: Any = None
    _read: Callable[[], object] | None = None
    _polled_on: object = None
    _shown = ""
    _most = 0

    def __init__(
        self,
        label: str,
        value: object = "",
        *,
        unit: str = "",
        format: str | Callable[[Any], str] = "",
        every: float = 1.0,
        **options: Unpack[ItemOptions],
    ) -> None:
        super().__init__(label, **options)
        check_interval("every", every)
        self._unit = checked_text("a unit", unit)
        self._format = format if isinstance(format, str) else checked_callback("format", format)
        self._every = every
        self.value = value

    @property
    def value(self) -> Any:
        """What was last assigned or read. It is None until a function has given something."""
        return self._value

    @value.setter
    def value(self, value: object) -> None:
        state = self.__dict__
        if callable(value):
            state.update(_read=value, _value=None, _shown=_WAITING)
            state["_polled_on"] = None
        else:
            plain = type(value) is str and not (self._format or self._unit)
            state["_shown"] = value if plain else self._text(value)
            state["_value"], state["_read"] = value, None

    def _text(self, value: object) -> str:
        if value is None:
            return _NOTHING
        if not isinstance(self._format, str):
            return with_unit(str(self._format(value)), self._unit)
        try:
            # Plain `str` would show the noise in a float's last bits.
            text = format(value, self._format or (".10g" if isinstance(value, float) else ""))
        except (TypeError, ValueError):
            if not isinstance(value, str):
                raise ArgumentError(
                    f"{self.label!r} cannot show {value!r:.60} with format={self._format!r}"
                ) from None
            return value
        return with_unit(text, self._unit)

    def _face(self, look: Look) -> Face:
        # A value that has once needed its own line keeps it, or the rows below would jump about.
        self._most = max(self._most, look.font.measure(self._shown[:64])) if look.stacks else 0
        return Face(self._label, self._icon, self._shown, self._most)

    def _plain_value(self) -> str | None:
        return None if self._read else self._shown

    def _has_work(self) -> bool:
        return self._read is not None

    def _on_show(self) -> None:
        super()._on_show()
        screen = self.screen
        if self._read is not None and self._polled_on is not screen._closed:
            self._polled_on = screen._closed
            screen.start(self._poll, screen, self._read)

    async def _poll(self, screen: Screen[Any], read: Callable[[], object]) -> None:
        while self._read is read and self._is_seen(screen):
            due = anyio.current_time() + self._every
            try:
                value = await invoke(read)
                text = self._text(value)
            except Exception as error:
                screen._stage.report(error)
                value, text = None, _FAILED
            if self._read is read:
                self._value = value
                if text != self._shown:
                    self._shown = text
                    self.refresh()
            await anyio.sleep_until(due)
        if self._read is read:
            self._polled_on = None
            # Whatever paints the row next, such as the panel's waking, starts this again.
            self.refresh()

    def _is_seen(self, screen: Screen[Any]) -> bool:
        host, parent = screen._stage, self._parent
        try:
            if self.screen is not screen or host.display.asleep or not self.visible:
                return False
        except MonogfxError:
            return False
        if not all(above._overlay for above in host.screens[host.screens.index(screen) + 1 :]):
            return False
        if (shows := getattr(parent, "_shows", None)) is not None:
            return bool(shows(self))
        return self._screen is screen and self._rect.height > 0
