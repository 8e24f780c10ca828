"""Everything that the framework knows about one widget."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any, Protocol, Self

from monogfx.errors import ArgumentError, MonogfxError
from monogfx.geometry import Rect, Size
from monogfx.widgets.core.call_queue import CallQueue
from monogfx.widgets.core.jobs import Jobs, ScreenJob, delay
from monogfx.widgets.style.attributes import Live

if TYPE_CHECKING:
    from monogfx.graphics import Canvas
    from monogfx.keys import Key, KeyEvent, Stroke
    from monogfx.widgets.core.bindings import Bindings
    from monogfx.widgets.core.host import Drawable, Host
    from monogfx.widgets.core.runner import Callback, Runner

# Where a widget keeps its node. No subclass would choose this name.
NODE = "__node__"
LAYOUT_NAMES = frozenset({"visible", "enabled", "size", "flex"})

_UNSET = object()
# Equal values of these kinds look the same. A list may have been changed in place.
_PLAIN = frozenset({str, int, float, bool, type(None)})


class OpenScreen(Protocol):
    """What a node may ask of the screen that it is on. `ScreenNode` describes each member."""

    jobs: Jobs
    focus: Node | None
    is_top: bool
    is_on_show: bool
    opened_by: Host
    last_key: KeyEvent | None

    @property
    def widget(self) -> Drawable: ...
    @property
    def host(self) -> Host: ...
    @property
    def nodes(self) -> list[Node]: ...
    @property
    def shows_focus(self) -> bool: ...
    def mark_node(self, node: Node, *, resized: bool) -> None: ...
    def mark_all(self) -> None: ...
    def prepare(self) -> None: ...
    def focus_stops(self) -> list[Node]: ...
    def set_focus(self, node: Node | None) -> None: ...
    def move_focus_by_key(self, node: Node) -> None: ...
    def binds(self, key: Key, stroke: Stroke) -> bool: ...
    def focus_was_displaced(self) -> None: ...
    def edit_was_cancelled(self, oks_left: float) -> None: ...
    def keep_running(self, owner: Node, nodes: Iterable[Node]) -> None: ...
    def poll_live_values(self) -> None: ...


class Node:
    """A widget's place in the tree. Subclasses override the methods under "Hooks"."""

    # Whether children lie on top of one another, so that none can be repainted alone.
    overlaps = False
    # Whether it draws its children itself, as a menu does, so that the screen does not place them.
    paints_children = False
    # Whether it keeps a margin from the display's sides, and whether it keeps one for its children.
    needs_padding = False
    pads_children = False
    # Attributes that never change what the widget's `measure` gives, such as a bar's value.
    paint_only: frozenset[str] = frozenset()
    # Keys that work although another widget has the focus.
    bindings: Bindings | None = None

    parent: Node | None = None
    placed_on: OpenScreen | None = None
    rect = Rect(0, 0, 0, 0)
    # What `measure` gave for each room that the last layout offered.
    sizes: dict[Size, Size] | None = None
    calls: CallQueue | None = None
    animation: ScreenJob | None = None
    # The function of each live attribute. It is replaced, never changed: threads may assign.
    live: dict[str, Callable[[], object]] | None = None
    # Whether it has a `save_as` unless told otherwise, so that an app without settings is no slip.
    saves_by_default = False
    # The host that has offered it its saved value, and how to report a value to be saved.
    restored_by: Host | None = None
    store: Callable[[Node, bool], None] | None = None

    def __init__(self, widget: Drawable) -> None:
        self.widget = widget
        # In a user's subclass, any attribute may count in `measure` or `refresh`.
        self._is_customized = not type(widget).__module__.startswith("monogfx.widgets")

    @classmethod
    def of(cls, widget: Drawable) -> Self:
        """The widget's node."""
        return widget.__dict__[NODE]  # type: ignore[no-any-return]

    @property
    def screen(self) -> OpenScreen | None:
        """The open screen that it is on, if any."""
        parent = self.parent
        return parent.screen if parent is not None and parent.paints_children else self.placed_on

    @property
    def open_screen(self) -> OpenScreen:
        """`screen`, or a `MonogfxError`."""
        if (screen := self.screen) is None:
            name = type(self.widget).__name__
            raise MonogfxError(f"this {name} is on no open screen; show it first")
        return screen

    @property
    def host(self) -> Host:
        return (self.placed_on or self.open_screen).opened_by

    @property
    def focused(self) -> bool:
        return self.parent is not None and self.parent.gives_focus_to(self)

    @property
    def selected(self) -> bool:
        """Whether to draw it as focused. Beneath a dialog, nothing is."""
        return self.focused and self.open_screen.shows_focus

    @property
    def is_usable(self) -> bool:
        """Whether it and all its containers are enabled."""
        return self.widget.enabled and (self.parent is None or self.parent.is_usable)

    @property
    def busy(self) -> bool:
        return self.calls is not None and self.calls.busy

    def has_own_run(self) -> bool:
        """Whether its class overrides `Widget.run`, which does nothing."""
        return type(self.widget).run.__module__ != "monogfx.widgets.core.widget"

    def is_inside(self, container: Node) -> bool:
        """Whether it is the container, or anywhere in it."""
        return self is container or (self.parent is not None and self.parent.is_inside(container))

    def walk(self) -> Iterator[Node]:
        """This node and all its `members`, each once."""
        seen: set[Node] = set()
        waiting: list[Node] = [self]
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                yield node
                waiting.extend(Node.of(member) for member in reversed(list(node.members())))

    def assign(self, name: str, value: object) -> None:
        """Set a public attribute for the program. Safe from any thread."""
        if callable(value) and self.takes_function(name, value):
            self.follow(name, value)
            return
        widget = self.widget
        old, kind = widget.__dict__.get(name, _UNSET), type(value)
        object.__setattr__(widget, name, value)
        if type(old) is not kind or kind not in _PLAIN or old != value:
            self.assigned(name)
        if self.live and name in self.live:
            self.live = {key: read for key, read in self.live.items() if key != name}

    def follow(self, name: str, read: Callable[[], object]) -> None:
        """Have an attribute take its value from a function."""
        if inspect.iscoroutinefunction(read):
            raise ArgumentError(
                f"{type(self.widget).__name__}: {name} takes a plain function, not an async one; "
                "assign to it from a timer instead"
            )
        attribute = getattr(type(self.widget), name, None)
        if isinstance(attribute, Live):
            self.widget.__dict__.setdefault(name, attribute.blank)
        self.live = {**(self.live or {}), name: read}
        self.moved()

    def read_live(self, runner: Runner) -> bool:
        """Read its own live attributes. False if it has none."""
        if not (live := self.live):
            return False
        for name in sorted(live, key=lambda name: name != "visible"):
            if self.reads_now(name):
                try:
                    self.take_live(name, runner.plain(live[name]))
                except (Exception, SystemExit) as error:
                    runner.report(error, live[name])
        return True

    def mark(self) -> None:
        """Have it measured again and repainted. Safe from any thread."""
        if (parent := self.parent) is not None:
            if parent.paints_children:
                parent.child_changed(self)
            elif (screen := self.placed_on) is not None:
                screen.mark_node(self, resized=True)

    def repaint(self) -> None:
        """`mark`, for a change that leaves its size alone. Safe from any thread."""
        if (screen := self.placed_on) is None or self._is_customized:
            self.widget.refresh()
        else:
            screen.mark_node(self, resized=False)

    def moved(self) -> None:
        """Have it placed anew. Safe from any thread."""
        if (parent := self.parent) is not None:
            parent.child_moved(self)

    def relayout(self) -> None:
        """Have its screen placed anew. Safe from any thread."""
        if (screen := self.screen) is not None:
            screen.mark_all()

    def call(
        self, runner: Runner, callback: Callback, *arguments: object, coalesce: bool = False
    ) -> None:
        """Run one of the widget's callbacks, after those that came before it."""
        if self.calls is None:
            self.calls = CallQueue(self.busy_changed)
        self.calls.add(runner, callback, *arguments, coalesce=coalesce)

    def animate(self, seconds: float, step: Callback) -> None:
        """Call `step` after a delay, unless an earlier step is still to come."""
        waiting = self.animation is not None and self.animation.is_running
        if not waiting and (screen := self.screen) is not None:
            self.animation = screen.jobs.add(delay(seconds, step))

    def fit(self, room: Size) -> Size:
        """`measure`, remembered so that the screen can tell when a change moves the layout."""
        runner = self.host.runner
        try:
            width, height = runner.plain(self.widget.measure, room)
            size = Size(max(min(width, room.width), 0), max(min(height, room.height), 0))
        except (Exception, SystemExit) as error:
            # A widget that cannot tell its size must not take its neighbours down with it.
            runner.report(error, self.widget)
            size = room
        if self.sizes is None:
            self.sizes = {}
        self.sizes[room] = size
        return size

    # Hooks. Those down to `child_moved` may be called on any thread.

    def takes_function(self, name: str, function: object) -> bool:
        """Whether a function that is assigned to this attribute is to be read as a live value."""
        attribute = getattr(type(self.widget), name, None)
        return name in ("visible", "enabled") or isinstance(attribute, Live)

    def assigned(self, name: str) -> None:
        """A public attribute has changed."""
        if name in self.paint_only:
            self.repaint()
        elif name in LAYOUT_NAMES:
            self.moved()
        elif name == "save_as":
            self.restored_by = None
            self.moved()
        else:
            self.widget.refresh()

    def child_changed(self, child: Node) -> None:
        """A child that it paints has been marked."""
        self.mark()

    def child_moved(self, child: Node) -> None:
        self.relayout()

    def reads_now(self, name: str) -> bool:
        """Whether to read a live attribute. Its function may fail while the widget is hidden."""
        return name == "visible" or self.widget.visible

    def take_live(self, name: str, value: object) -> None:
        """Show what a live attribute's function has given."""
        if name in ("visible", "enabled"):
            value = bool(value)
        widget = self.widget
        old = widget.__dict__.get(name, _UNSET)
        object.__setattr__(widget, name, value)
        # Compared as it was stored, since a `Decimal` or a date would else repaint at each read.
        if widget.__dict__.get(name) != old:
            self.assigned(name)

    def read_tree(self, runner: Runner) -> bool:
        """Read the live attributes of all that is on its screen in it. False if there are none."""
        found = self.read_live(runner)
        for member in self.members() if self.widget.visible else ():
            found |= Node.of(member).read_tree(runner)
        return found

    def members(self) -> Iterable[Drawable]:
        """Everything inside, on show or not."""
        return ()

    def arrange(self, size: Size) -> Iterable[tuple[Node, Rect]]:
        """The children on show, back to front, each with its place inside this widget."""
        return ()

    def margin(self) -> int:
        """The space that its container should leave at each side."""
        above = self.parent
        while above is not None and not above.pads_children:
            above = above.parent
        return self.host.theme.padding if self.needs_padding and above is None else 0

    def moves_for(self, child: Node, old: Size, new: Size) -> bool:
        """Whether the layout may change because `child` now measures `new` and not `old`."""
        return True

    def update(self) -> None:
        """Take in what was assigned since it was marked. A frame or a key follows."""

    def paint(self, canvas: Canvas) -> None:
        """Draw the widget on a clear canvas of its size."""
        self.host.runner.plain(self.widget.draw, canvas)

    def busy_changed(self) -> None:
        self.mark()

    def takes_focus(self) -> bool:
        return self.widget.focusable

    def gives_focus_to(self, child: Node) -> bool:
        return (screen := self.screen) is not None and screen.focus is child

    def focus_entered(self) -> None:
        """The focus has moved to something inside."""

    def shows(self, child: Node) -> bool:
        """Whether a child is in sight, and not hidden or scrolled away."""
        return child.placed_on is not None and child.rect.height > 0

    def identity(self) -> object:
        """What it has in common with a widget that is made anew to replace it, or else None."""
        label = getattr(self.widget, "label", None)
        return (type(self.widget), label) if isinstance(label, str) else None

    def take_over(self, old: Node) -> None:
        """Carry on the work of the widget that it replaces, so that nothing starts twice."""
        if self.calls is None and old.calls is not None:
            self.calls = old.calls
            self.calls.on_busy = self.busy_changed

    def cancel_edit(self) -> None:
        """The focus or the user has left."""

    def detach(self) -> None:
        """The widget has left its screen."""
        self.cancel_edit()
        if self.animation is not None:
            self.animation.cancel()
        self.placed_on = self.animation = None

    def restore(self, saved: Any, host: Host) -> None:
        """Take the value that the settings file has for its `save_as`, or None.

        Raises `ValueError`, `TypeError` or `ArithmeticError` if that does not fit.
        """
        raise TypeError(f"a {type(self.widget).__name__} has no value to save")

    def dump(self) -> object:
        """The value to save, as TOML can hold it."""
        return None

    def reset(self, host: Host) -> None:
        """Go back to the value that it had before `restore`."""


class PaddedNode(Node):
    """Text or a control, which keeps the theme's margin from the display's sides."""

    needs_padding = True
