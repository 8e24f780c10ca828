"""The two classes that programs build on: a widget, and a screen of widgets."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Generic, Never, Self, TypedDict, cast

from monogfx.errors import ArgumentError
from monogfx.widgets.core.bindings import Bindings
from monogfx.widgets.core.jobs import Job, delay, task, ticker
from monogfx.widgets.core.mistakes import attributes_of, warn_if_mistaken, wrong_keyword
from monogfx.widgets.core.node import NODE, Node
from monogfx.widgets.core.screen import ScreenNode
from monogfx.widgets.style.attributes import (
    Checked,
    Live,
    Refused,
    as_text,
    check_function,
    not_a_widget,
    optional,
)
from monogfx.widgets.style.decorations import draw_title

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    from monogfx.geometry import Size
    from monogfx.graphics import Canvas
    from monogfx.keys import KeyEvent
    from monogfx.widgets.core.runner import Callback
    from monogfx.widgets.style.theme import Theme

    T = TypeVar("T", default=Any)
else:
    from typing import TypeVar

    T = TypeVar("T")

# A value, or a plain function that gives it.
Flag = bool | Callable[[], object]
Text = str | Callable[[], object]


class WidgetOptions(TypedDict, total=False):
    """The keywords that every widget takes."""

    size: int | None
    flex: int | None
    visible: Flag
    enabled: Flag


class Widget:
    """Something on a screen. Subclass it and write `draw`; the other methods are optional.

    Assigning to an attribute without a leading underscore repaints, and any thread may do it.

    In a row or column, a widget takes `size` pixels, or else a share `flex` of the room that is
    left, or else what `measure` asks for. A widget that is not `visible` takes no room, and the
    focus passes over one that is not `enabled`; both may be functions. A `focusable` one gets keys.
    """

    __node_type__: type[Node] = Node

    # Defaults live on the class, so that a subclass need not call `__init__`.
    size: int | None = None
    flex: int = 0
    focusable: bool = False
    save_as: str | None = None
    if TYPE_CHECKING:
        visible: Live[bool]
        enabled: Live[bool]
    else:
        visible = enabled = True

    def __init_subclass__(cls, node: type[Node] | None = None, **options: Any) -> None:
        super().__init_subclass__(**options)
        if node is not None:
            cls.__node_type__ = node

    def __new__(cls, *arguments: Any, **keywords: Any) -> Self:
        widget = super().__new__(cls)
        widget.__dict__[NODE] = cls.__node_type__(widget)
        return widget

    def __copy__(self) -> Self:
        twin, node = super().__new__(type(self)), copy.copy(Node.of(self))
        node.widget = twin
        twin.__dict__.update({**self.__dict__, NODE: node})
        return twin

    def __init__(
        self,
        *,
        size: int | None = None,
        flex: int | None = None,
        visible: Flag = True,
        enabled: Flag = True,
        **unknown: Never,
    ) -> None:
        for name in unknown:
            raise wrong_keyword(type(self), name)
        self.size = size
        if flex is not None:
            self.flex = flex
        self.visible = visible
        self.enabled = enabled

    def draw(self, canvas: Canvas) -> None:
        """Draw on a clear canvas of the widget's own size. It may be called at any time."""

    def measure(self, room: Size) -> Size:
        """The size in pixels that the widget would like, given the most that it can have."""
        return room

    def on_key(self, event: KeyEvent) -> bool:
        """Handle a key while the widget has the focus. Return true to keep it from others."""
        return False

    async def run(self) -> None:
        """Work that goes on for as long as the widget is on an open screen."""

    def refresh(self) -> None:
        """Repaint soon. Needed only after changing something in place, such as a list."""
        Node.of(self).mark()

    def animate(self, seconds: float, step: Callable[[], object]) -> None:
        """From `draw`: have `step` called once, after so many seconds.

        A step that assigns to the widget brings the next `draw`, so motion goes on for just as
        long as somebody can see it.
        """
        Node.of(self).animate(seconds, step)

    @property
    def screen(self) -> Screen[Any]:
        """The open screen that the widget is on. Raises `MonogfxError` if there is none."""
        return cast("Screen[Any]", Node.of(self).open_screen.widget)

    @property
    def theme(self) -> Theme:
        """The fonts and spacing in use. Raises `MonogfxError` unless it is on an open screen."""
        return Node.of(self).host.theme

    @property
    def focused(self) -> bool:
        """Whether keys come to this widget first."""
        return Node.of(self).focused

    if not TYPE_CHECKING:  # a visible __setattr__ would let type checkers accept any name

        def __setattr__(self, name: str, value: object) -> None:
            if name[0] == "_":
                return object.__setattr__(self, name, value)
            state = self.__dict__
            if name in ("size", "flex"):
                _check_size(name, value)
            elif name not in state and (known := attributes_of(type(self))) and name not in known:
                warn_if_mistaken(type(self), name, known)
            return state[NODE].assign(name, value)


def _check_size(name: str, value: object) -> None:
    if not (isinstance(value, int) and value >= 0) and (name, value) != ("size", None):
        raise ArgumentError(f"a widget's {name} is a whole number from 0 up, not {value!r:.60}")


def _body(value: object) -> Widget:
    if not isinstance(value, Widget):
        raise Refused("a widget, such as a Menu or Column", not_a_widget(value))
    return value


class _Hook:
    """A screen's callback. Its node keeps it, so that a subclass may have a method of that name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, screen: Widget | None, owner: type | None = None) -> Callback | None:
        found = self if screen is None else getattr(ScreenNode.of(screen), self._name)
        return cast("Callback | None", found)

    def __set__(self, screen: Widget, callback: Callback | None) -> None:
        check_function(self._name, callback, optional=True)
        setattr(ScreenNode.of(screen), self._name, callback)


class Screen(Widget, Generic[T], node=ScreenNode):
    """One `body` under an optional `title`. `await app.show(screen)` gives what `dismiss` got.

    `keys` maps names such as `"ok"`, `"hold:ok"` or `"release:up"` to callbacks, for keys that the
    focused widget leaves alone. `on_show` is called each time that it becomes the top screen, and
    `on_hide` when it is covered or closed. A timer or task that `on_show` adds replaces its like.

    With `keep_open`, the idle timeout does not close it. With `keep_awake`, the display neither
    dims, sleeps nor shows the screensaver while it is on show. With `modal`, only `dismiss` closes
    it or the screens beneath, and the app's `keys` do not reach through it.
    """

    body = Checked(optional(_body))
    title = Live(as_text)
    on_show = _Hook()
    on_hide = _Hook()
    keep_open: bool
    keep_awake: bool
    modal: bool

    def __init__(
        self,
        body: Widget | None = None,
        *,
        title: Text = "",
        keys: Mapping[str, Callback] | None = None,
        keep_open: bool = False,
        keep_awake: bool = False,
        modal: bool = False,
        on_show: Callback | None = None,
        on_hide: Callback | None = None,
    ) -> None:
        Node.of(self).bindings = Bindings(keys)
        self.body = body
        self.title = title
        self.keep_open = keep_open
        self.keep_awake = keep_awake
        self.modal = modal
        vars(Screen)["on_show"].__set__(self, on_show)
        vars(Screen)["on_hide"].__set__(self, on_hide)

    def dismiss(self, result: T | None = None) -> None:
        """Close the screen, and hand `result` to whoever waits for it."""
        node = ScreenNode.of(self)
        if node.placed_on is not None:
            node.host.runner.check_thread("Screen.dismiss")
            node.result = result
            node.host.close(self)

    def focus(self, widget: Widget) -> None:
        """Give the keys to a focusable widget on this screen."""
        if not isinstance(widget, Widget):
            raise ArgumentError(f"the focus goes to a widget, not to {widget!r:.60}")
        ScreenNode.of(self).wanted_focus = Node.of(widget)
        self.refresh()

    def start(self, function: Callback, *arguments: object) -> Job:
        """Run an async function with these arguments, until it returns or the screen closes."""
        return ScreenNode.of(self).add_job(task(function, *arguments))

    def after(self, seconds: float, callback: Callback) -> Job:
        """Call once after so many seconds, unless the screen has closed."""
        return ScreenNode.of(self).add_job(delay(seconds, callback))

    def every(self, seconds: float, callback: Callback) -> Job:
        """Call when the screen opens, and then every so many seconds until it closes."""
        return ScreenNode.of(self).add_job(ticker(seconds, callback))

    def draw(self, canvas: Canvas) -> None:
        """Draw the title."""
        if self.title:
            draw_title(canvas, self.theme, self.title)

    def refresh(self) -> None:
        """Lay out and repaint everything soon."""
        ScreenNode.of(self).mark_all()


def as_screen(widget: object) -> Screen[Any]:
    """A screen as it is, and any other widget with a screen round it."""
    return widget if isinstance(widget, Screen) else Screen(cast(Widget, widget))
