"""The base of everything on a screen."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypedDict

from monogfx.errors import ArgumentError, MonogfxError
from monogfx.geometry import Rect, Size

if TYPE_CHECKING:
    from monogfx.graphics import Canvas
    from monogfx.keys import KeyEvent
    from monogfx.widgets.host import Host
    from monogfx.widgets.jobs import Job
    from monogfx.widgets.screen import Screen
    from monogfx.widgets.theme import Theme

_UNSET = object()
# Equal values of these kinds look the same. A list may have been changed in place.
_PLAIN = frozenset({str, int, float, bool, type(None)})
_LAYOUT = frozenset({"visible", "enabled", "size", "flex"})
_SIZES = frozenset({"size", "flex"})


class WidgetOptions(TypedDict, total=False):
    """The keywords that every widget takes."""

    size: int | None
    flex: int | None
    visible: bool
    enabled: bool


class Widget:
    """Something on a screen. Subclass it and write `draw`; the other methods are optional.

    Assigning to any attribute without a leading underscore repaints. In a row or column a widget
    takes `size` pixels, or else a share `flex` of the room left, or else what `measure` asks for.
    """

    # Defaults live on the class, so that a subclass need not call `__init__`.
    visible: bool = True
    enabled: bool = True
    size: int | None = None
    flex: int = 0
    focusable: bool = False

    _parent: Widget | None = None
    _screen: Screen[Any] | None = None
    _rect = Rect(0, 0, 0, 0)
    _view: Canvas | None = None
    # What `measure` gave for each room that the last layout offered.
    _measured: dict[Size, Size] | None = None
    # Whether children lie on top of one another, so that none can be repainted alone.
    _overlaps = False
    # Whether it stands clear of the display's sides, and whether it sees to that for all inside it.
    _keeps_margin = False
    _gives_margin = False
    _animation: Job | None = None

    def __init__(
        self,
        *,
        size: int | None = None,
        flex: int | None = None,
        visible: bool = True,
        enabled: bool = True,
    ) -> None:
        self.size = size
        if flex is not None:
            self.flex = flex
        self.visible = visible
        self.enabled = enabled

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # An inherited short cut knows nothing of what a new `draw` adds.
        if "draw" in vars(cls) and "_update" not in vars(cls):
            cls._update = Widget._update  # type: ignore[method-assign]

    def draw(self, canvas: Canvas) -> None:
        """Draw on a clear canvas of the widget's own size."""

    def measure(self, room: Size) -> Size:
        """The size that the widget would like, given the most that it can have."""
        return room

    def on_key(self, event: KeyEvent) -> bool:
        """Handle a key while the widget has the focus. Return true to keep it from others."""
        return False

    async def run(self) -> None:
        """Work that goes on for as long as the widget is on an open screen."""

    def refresh(self) -> None:
        """Repaint soon. Needed only after changing something in place, such as a list."""
        if self._parent is not None:
            self._parent._child_changed(self)

    def animate(self, seconds: float, step: Callable[[], object]) -> None:
        """From `draw`: have `step` called once, after a delay.

        A step that assigns to the widget brings the next `draw`, so motion goes on for just as
        long as somebody can see it.
        """

        def fire() -> None:
            self._animation = None
            step()

        if self._animation is None and self._screen is not None:
            self._animation = self._screen.after(seconds, fire)

    @property
    def screen(self) -> Screen[Any]:
        """The open screen that the widget is on."""
        if self._screen is None:
            raise MonogfxError(f"this {type(self).__name__} is on no open screen; show it first")
        return self._screen

    @property
    def theme(self) -> Theme:
        """The fonts and spacing in use, while the widget is on an open screen."""
        return self._host.theme

    @property
    def focused(self) -> bool:
        """Whether keys come to this widget first."""
        return self._parent is not None and self._parent._gives_focus_to(self)

    if not TYPE_CHECKING:  # a visible __setattr__ would let type checkers accept any name

        def __setattr__(self, name: str, value: object) -> None:
            if name[0] == "_":
                return object.__setattr__(self, name, value)
            if name in _SIZES:
                _check_size(name, value)
            old = self.__dict__.get(name, _UNSET)
            object.__setattr__(self, name, value)
            if type(old) is not type(value) or type(value) not in _PLAIN or old != value:
                self._assigned(name)
            return None

    def _assigned(self, name: str) -> None:
        if name in _LAYOUT and self._parent is not None:
            self._parent._child_moved(self)
        else:
            self.refresh()

    @property
    def _host(self) -> Host:
        return self.screen._stage

    # The tree. A container overrides `_arrange` and `_members`, and is the `_parent` of its hidden
    # children too. A widget that paints children by itself, as a menu does, overrides the three
    # hooks after them as well.

    def _arrange(self, size: Size) -> Iterable[tuple[Widget, Rect]]:
        """The children on show, back to front, each with its place inside this widget."""
        return ()

    def _members(self) -> Iterable[Widget]:
        """Everything inside, on show or not, so that saved values can be restored at start."""
        return ()

    def _child_changed(self, child: Widget) -> None:
        # Read once: another thread may be here while the screen closes.
        if (screen := self._screen) is not None:
            screen._mark(child)

    def _child_moved(self, child: Widget) -> None:
        self._relayout()

    def _gives_focus_to(self, child: Widget) -> bool:
        return self._screen is not None and self._screen._focus is child

    def _takes_focus(self) -> bool:
        """`focusable`, for widgets where that depends on the layout."""
        return self.focusable

    def _focus_entered(self) -> None:
        """The focus has moved to something inside."""

    def _margin(self) -> int:
        """The space that its container should leave at each side."""
        above = self._parent
        while above is not None and not above._gives_margin:
            above = above._parent
        return self.theme.padding if self._keeps_margin and above is None else 0

    def _relayout(self) -> None:
        if self._screen is not None:
            self._screen._mark_all()

    def _walk(self) -> Iterator[Widget]:
        seen: set[int] = set()
        waiting: list[Widget] = [self]
        while waiting:
            widget = waiting.pop()
            if id(widget) not in seen:
                seen.add(id(widget))
                yield widget
                waiting.extend(reversed(list(widget._members())))

    def _fit(self, room: Size) -> Size:
        """`measure`, remembered so that the screen can tell when a change moves the layout."""
        width, height = self.measure(room)
        size = Size(max(min(width, room.width), 0), max(min(height, room.height), 0))
        if self._measured is None:
            self._measured = {}
        self._measured[room] = size
        return size

    def _update(self, canvas: Canvas) -> None:
        """Repaint over what `draw` or `_update` last left. Override it to do less."""
        canvas.clear()
        self.draw(canvas)

    def _abandon(self) -> None:
        """Cancel an edit in progress: the screen is closing, or the user has walked away."""

    def _detach(self) -> None:
        """The widget has left its screen."""
        self._abandon()
        if self._animation is not None:
            self._animation.cancel()
        self._screen = self._view = self._animation = None

    # Saving. A widget with a `save_as` overrides both methods.

    save_as: str | None = None

    def _dump(self) -> object:
        """The committed value, as TOML can hold it."""
        raise NotImplementedError

    def _load(self, value: object, host: Host) -> None:
        """Take a saved value, or raise `ValueError` or `TypeError` where it no longer fits."""
        raise NotImplementedError


def _check_size(name: str, value: object) -> None:
    if not (isinstance(value, int) and value >= 0) and (name, value) != ("size", None):
        raise ArgumentError(f"a widget's {name} is a whole number from 0 up, not {value!r:.60}")
