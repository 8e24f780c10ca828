"""A row that shows a value, and can fetch it by itself."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple, Unpack

import anyio

from monogfx.errors import ArgumentError
from monogfx.graphics import Canvas
from monogfx.widgets.core.jobs import ScreenJob, task
from monogfx.widgets.core.node import OpenScreen
from monogfx.widgets.core.widget import Text
from monogfx.widgets.menus.item import Item, ItemNode, ItemOptions
from monogfx.widgets.menus.row_layout import RowContent, RowMetrics, with_unit
from monogfx.widgets.style.attributes import check_function, check_interval, check_text
from monogfx.widgets.style.lettering import formatted

_WAITING, _FAILED, _NOTHING = "…", "?", "-"
_EVERY = 1.0
_KEY = "last key"


class _Shown(NamedTuple):
    """Replaced as a whole, so that a frame never sees half of another thread's assignment."""

    value: Any
    text: str
    read: Callable[[], object] | None


class _ReadoutNode(ItemNode):
    unit = ""
    format: str | Callable[[Any], str] = ""
    every = _EVERY
    shown = _Shown(None, "", None)
    _poller: tuple[Callable[[], object], ScreenJob] | None = None
    _pause: anyio.CancelScope | None = None
    _last_key: object = None
    _widest = 0

    def text_of(self, value: object) -> str:
        if value is None:
            return _NOTHING
        if not isinstance(self.format, str):
            return with_unit(str(self.format(value)), self.unit)
        try:
            # Plain `str` would show the noise in a float's last bits.
            text = formatted(value, self.format or (".10g" if isinstance(value, float) else ""))
        except (TypeError, ValueError, LookupError):
            if not isinstance(value, str):
                raise ArgumentError(
                    f"{self.widget.label!r} cannot show {value!r:.60} with format={self.format!r}"
                ) from None
            return value
        return with_unit(text, self.unit)

    def content(self, metrics: RowMetrics) -> RowContent:
        value, text, _ = self.shown
        if isinstance(self.format, str) and isinstance(value, Real | Decimal):
            text = self.host.language.number(text.removesuffix(self.unit)) + self.unit
        # A value that has once needed its own line keeps it, or the rows below would jump about.
        self._widest = max(self._widest, metrics.font.measure(text[:64])) if metrics.stacks else 0
        return RowContent(self.widget.label, self.widget.icon, text, self._widest)

    def draw_content(self, canvas: Canvas) -> None:
        super().draw_content(canvas)
        self.needs_timer |= self.shown.read is not None or self._poller is not None

    def on_show(self) -> None:
        super().on_show()
        read = self.shown.read
        if self._poller is not None:
            polled, job = self._poller
            if polled == read and job.is_running:
                return
            job.cancel()
        screen = self.open_screen
        self._poller = read and (read, screen.jobs.add(task(self._poll, screen, read)))

    async def _poll(self, screen: OpenScreen, read: Callable[[], object]) -> None:
        """Ends once the row is out of sight. The next frame that shows the row starts it again."""
        runner = screen.host.runner
        while self.shown.read == read and self._is_seen(screen):
            due = anyio.current_time() + self.every
            try:
                value = await runner.invoke(read)
                text = self.text_of(value)
            except Exception as error:
                runner.report(error, read)
                value, text = None, _FAILED
            if (old := self.shown).read == read:
                self.shown = _Shown(value, text, read)
                if text != old.text:
                    self.mark()
            with anyio.CancelScope() as self._pause:
                await anyio.sleep_until(due)

    def follow_keys(self, read: Callable[[], object]) -> None:
        """Read after a key's callback too, unless the function is async or has a long interval."""
        if self.every <= _EVERY and not inspect.iscoroutinefunction(read):
            self.follow(_KEY, lambda: self.screen and self.screen.last_key)

    def take_live(self, name: str, value: object) -> None:
        if name != _KEY:
            super().take_live(name, value)
        elif value is not self._last_key:
            self._last_key = value
            if self._pause is not None:
                self._pause.cancel()

    def _is_seen(self, screen: OpenScreen) -> bool:
        on_show = self.screen is screen and screen.is_on_show and self.widget.visible
        return on_show and self.parent is not None and self.parent.shows(self)


class Readout(Item, node=_ReadoutNode):
    """A value that the user cannot change. Assign to `value`, or give a function for it.

    A plain or async function is called `every` so many seconds, but only while the row is on show.
    A plain one is also called after a key, unless `every` is over a second. `format` is a function
    of the value, or a specification such as `".1f"`. `unit` follows it.
    """

    def __init__(
        self,
        label: Text,
        value: object = "",
        *,
        unit: str = "",
        format: str | Callable[[Any], str] = "",
        every: float = _EVERY,
        **options: Unpack[ItemOptions],
    ) -> None:
        super().__init__(label, **options)
        check_interval("every", every)
        check_text("a unit", unit)
        if not isinstance(format, str):
            check_function("format", format)
        node = _ReadoutNode.of(self)
        node.unit, node.format, node.every = unit, format, every
        self.value = value

    @property
    def value(self) -> Any:
        """What was last assigned or read. It is None until a function has given something."""
        return _ReadoutNode.of(self).shown.value

    @value.setter
    def value(self, value: object) -> None:
        node = _ReadoutNode.of(self)
        if not callable(value):
            node.shown = _Shown(value, node.text_of(value), None)
        elif value != node.shown.read:
            node.shown = _Shown(None, _WAITING, value)
            node.follow_keys(value)
