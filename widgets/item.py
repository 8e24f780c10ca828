"""The base of menu rows."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeVar, Unpack

from monogfx.bitmap import Bitmap
from monogfx.errors import ArgumentError
from monogfx.fonts import icon as named_icon
from monogfx.geometry import Rect, Size
from monogfx.graphics import Canvas, Pattern
from monogfx.widgets.marks import mark
from monogfx.widgets.parts import draw_selection, spinner, text_top
from monogfx.widgets.row_look import Face, Look, draw_row, look_for, row_height
from monogfx.widgets.scrolling import TICK_SECONDS, Scroller, one_line
from monogfx.widgets.widget import Widget, WidgetOptions

if TYPE_CHECKING:
    from monogfx.widgets.host import Callback, Host
    from monogfx.widgets.menu import Menu
    from monogfx.widgets.screen import Screen

C = TypeVar("C")

# A row's columns as a bitmap stores them, how far down they go, and the row's height.
Picture = tuple[bytes, int, int]

_assign = object.__setattr__


class ItemOptions(WidgetOptions, total=False):
    """The keywords that every row takes."""

    icon: str | Bitmap | None


def checked_text(name: str, text: object) -> str:
    """Refuse what is no string now, and not when it is first drawn."""
    if not isinstance(text, str):
        raise ArgumentError(f"{name} is a str, not {text!r:.60}")
    return text


def checked_callback(name: str, callback: C) -> C:
    """Refuse what cannot be called, such as the result of calling the function that was meant."""
    if callback is not None and not callable(callback):
        raise ArgumentError(f"{name} is a function, not {callback!r:.60}; pass it without ()")
    return callback


def checked_icon(icon: object) -> Bitmap | None:
    """The bitmap of an icon given by name or as itself."""
    if isinstance(icon, str):
        return named_icon(icon)
    if icon is None or isinstance(icon, Bitmap):
        return icon
    raise ArgumentError(f"an icon is a name such as 'home', or a Bitmap, not {icon!r:.60}")


class Calls:
    """One row's callbacks, run one after another so that a slow one cannot be overtaken."""

    def __init__(self, owner: Widget) -> None:
        self.owner = owner
        self._queue: deque[tuple[Host, Callback, tuple[object, ...], bool]] = deque()

    @property
    def busy(self) -> bool:
        return any(not passing for *_, passing in list(self._queue))

    def add(
        self, host: Host, callback: Callback, *arguments: object, passing: bool = False
    ) -> None:
        """Call soon. A `passing` call is dropped if another such comes before its turn."""
        queue = self._queue
        if passing and len(queue) > 1 and queue[-1][3]:
            queue.pop()
        queue.append((host, callback, arguments, passing))
        if len(queue) > 1:
            self.owner.refresh()
        elif host.is_painting():
            # What a callback assigns in the middle of a frame would never be painted.
            host.call(self._start_later)
        else:
            self._start()

    async def _start_later(self) -> None:
        self._start()

    def _start(self) -> None:
        host, callback, arguments, _ = self._queue[0]
        host.call(callback, *arguments, done=self._done)
        self.owner.refresh()

    def _done(self) -> None:
        self._queue.popleft()
        self.owner.refresh()
        if self._queue:
            self._start()


class Item(Widget):
    """A row of a menu, which also works alone on a screen.

    `icon` is a built-in icon's name or a `Bitmap`. A row that is not `enabled` shows a padlock, and
    the focus passes over it.
    """

    focusable = True

    _icon: Bitmap | None = None
    # What stands for this row in a menu's `items`, where that is not the row itself.
    _entry: Menu | None = None
    _calls: Calls | None = None
    _scroller: Scroller | None = None
    _editing = False
    # Whether the row has work to do while on show, which `_on_show` starts.
    _lively = False
    _long = False
    _phase = 0
    _ticking_on: object = None
    _picture_for: Look | None = None
    _picture: Picture

    def __init__(
        self, label: str, *, icon: str | Bitmap | None = None, **options: Unpack[WidgetOptions]
    ) -> None:
        if options:
            super().__init__(**options)
        self._label = checked_text("a label", label)
        if icon is not None:
            self.icon = icon

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._label!r}>"

    @property
    def label(self) -> str:
        """The text at the left."""
        return self._label

    @label.setter
    def label(self, label: str) -> None:
        self.__dict__["_label"] = label if type(label) is str else checked_text("a label", label)

    @property
    def icon(self) -> Bitmap | None:
        """The picture before the label."""
        return self._icon

    @icon.setter
    def icon(self, icon: str | Bitmap | None) -> None:
        self._icon = checked_icon(icon)

    @property
    def busy(self) -> bool:
        """Whether the row's async callback is still running. It cannot start again meanwhile."""
        return self._calls is not None and self._calls.busy

    @property
    def screen(self) -> Screen[Any]:
        """The open screen that the row, or its menu, is on."""
        return super().screen if self._parent is None else self._parent.screen

    def refresh(self) -> None:
        """Repaint soon."""
        self.__dict__["_picture_for"] = None
        super().refresh()

    def measure(self, room: Size) -> Size:
        """The full width, and the height of a row."""
        return Size(room.width, self._height(self._look_alone(room.width)))

    def draw(self, canvas: Canvas) -> None:
        """Draw the row by itself, in the middle of the height that it has."""
        look = self._look_alone(canvas.width)
        height = self._height(look)
        if height > canvas.height:
            look = look_for(look.theme, look.width, max(look.height + canvas.height - height, 1))
            height = canvas.height
        view = canvas.view((0, (canvas.height - height) // 2, canvas.width, height))
        self._paint(view, look)
        if self.focused and not self._editing and is_on_top(self.screen):
            draw_selection(view, view.bounds)
        if self._lively:
            self._on_show()

    if not TYPE_CHECKING:

        def __setattr__(self, name: str, value: object) -> None:
            # Live data comes this way many times a frame, so it takes a short cut.
            if name == "value" or name == "label":
                state = self.__dict__
                if name == "label" and type(value) is str:
                    state["_label"] = value
                else:
                    _assign(self, name, value)
                state["_picture_for"] = None
                if (parent := self._parent) is not None:
                    parent._child_changed(self)
            else:
                Widget.__setattr__(self, name, value)

    def _look_alone(self, width: int) -> Look:
        return look_for(self.theme, width, self.theme.row_height)

    def _assigned(self, name: str) -> None:
        self.__dict__["_picture_for"] = None
        super()._assigned(name)

    def _rows(self) -> Sequence[Item]:
        return (self,)

    def _face(self, look: Look) -> Face:
        """What the row shows while it is enabled and not busy."""
        return Face(self._label, self._icon)

    def _plain_value(self) -> str | None:
        """The value, if it and the label are all that `_face` has."""
        return None

    def _has_work(self) -> bool:
        """Whether `_on_show` has something to start, other than motion."""
        return False

    def _dressed_face(self, look: Look) -> Face:
        face = self._face(look)
        if self.busy:
            face = face._replace(mark=spinner(min(look.font.cap_height, 7), self._phase))
        if not self.enabled:
            face = face._replace(icon=mark("locked", look.font), needs_icon=True)
        return face

    def _height(self, look: Look) -> int:
        if not look.stacks:
            return look.height
        if self._picture_for is look:
            return self._picture[2]
        return row_height(look, self._dressed_face(look))

    def _paint(self, canvas: Canvas, look: Look) -> None:
        self._long = draw_row(canvas, look, self._dressed_face(look), self._scroller or _STILL)
        self._lively = self._long or self.busy or self._has_work()

    def _render(self, look: Look) -> Picture:
        """The row without its selection, kept until something about it changes."""
        state = self.__dict__
        # This comes first, so that an assignment from another thread meanwhile is not lost.
        state["_picture_for"] = look
        try:
            if self._icon is None and self.enabled and not (look.stacks or self._lively):
                value = self._plain_value()
                if value is not None and (self._calls is None or not self._calls.busy):
                    columns = look.join(self._label, value)
                    if columns is not None:
                        picture = state["_picture"] = columns, look.top, look.height
                        return picture
            height = row_height(look, self._dressed_face(look)) if look.stacks else look.height
            canvas = Canvas(look.width, height)
            self._paint(canvas, look)
        except BaseException:
            state["_picture_for"] = None
            raise
        picture = state["_picture"] = canvas._words.tobytes(), 0, height
        return picture

    def _call(self, host: Host, callback: Callback, *arguments: object) -> None:
        if self._calls is None:
            self._calls = Calls(self)
        self._calls.add(host, callback, *arguments)

    def _on_show(self) -> None:
        """The row has been painted, or has got the focus."""
        screen = self.screen
        moving = self.busy or (self._long and self.focused)
        # A screen drops its timers when it closes, and has a new event each time that it opens.
        if moving and self._ticking_on is not screen._closed and is_on_top(screen):
            self._ticking_on = screen._closed
            screen.after(TICK_SECONDS, self._tick)

    def _tick(self) -> None:
        self._ticking_on = None
        self._phase += 1
        if self._long and self.focused:
            self._scroller = self._scroller or Scroller()
            self._scroller.step()
        self.refresh()

    def _abandon(self) -> None:
        if self._scroller is not None:
            self._scroller = None
            self.refresh()


_STILL = Scroller()


def is_on_top(screen: Screen[Any]) -> bool:
    """Whether the screen gets the keys. Beneath a dialog nothing is selected and nothing moves."""
    return screen._stage.screens[-1] is screen


class Heading(Item):
    """A caption over the rows that follow. The focus passes over it."""

    focusable = False

    def _paint(self, canvas: Canvas, look: Look) -> None:
        font = look.theme.font("small")
        x, right = look.padding, look.width - look.padding
        if self._icon and look.has_icons:
            canvas.blit((x, look.centred(self._icon.height)), self._icon)
            x += self._icon.width + look.gap
        top = text_top(font, look.height)
        x += canvas.text((x, top), font.ellipsize(one_line(self._label), right - x + 1), font=font)
        x += 2 if self._label else 0
        rule = Rect(x, top + font.ascent - (font.cap_height + 1) // 2, right - x, 1)
        # Drawn apart, so that the dots fall alike wherever the row is.
        dots = Canvas(max(rule.width, 0), 1)
        dots.fill(pattern=Pattern.GREY)
        canvas.blit(rule[:2], dots.to_bitmap())
