"""What widgets may ask of the app that shows them."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Protocol, TypeVar

if TYPE_CHECKING:
    from monogfx.geometry import Size
    from monogfx.widgets.screen import Screen
    from monogfx.widgets.theme import Theme
    from monogfx.widgets.widget import Widget

T = TypeVar("T")

# Plain or async: a result that can be awaited is awaited.
Callback = Callable[..., object]


class DisplayControls(Protocol):
    """The settings of the display that a user may change."""

    contrast: int
    backlight: float
    invert: bool
    rotation: int

    @property
    def has_backlight(self) -> bool:
        """Whether a backlight is configured."""

    @property
    def size(self) -> Size:
        """The width and height, as turned."""

    @property
    def asleep(self) -> bool:
        """Whether the panel shows nothing."""


class Host(Protocol):
    """The app, as its widgets see it. Only `invalidate` and `is_painting` are thread-safe."""

    theme: Theme
    # The open screens, from the home screen up.
    screens: list[Screen[Any]]
    # To be told of an error that a widget has logged and shown by itself.
    on_error: Callable[[Exception], None]

    @property
    def display(self) -> DisplayControls:
        """The running display."""

    @property
    def max_contrast(self) -> int:
        """The highest contrast within the panel's `max_voltage`."""

    def invalidate(self) -> None:
        """Ask for a frame."""

    def is_painting(self) -> bool:
        """Whether this thread is drawing a frame right now."""

    def push(self, screen: Widget, /) -> Screen[Any]:
        """Open a screen on top. Any other widget gets a screen round it."""

    async def show(self, screen: Screen[T], /) -> T | None:
        """Open a screen and wait for its result. Cancelling the wait closes it."""

    def close(self, screen: Screen[Any], /) -> None:
        """Take a screen off the stack, wherever it is, and end its tasks."""

    def call(
        self, callback: Callback, /, *arguments: object, done: Callable[[], None] | None = None
    ) -> None:
        """Run a user's callback, then `done`. An error is logged and shown.

        An async callback belongs to the app and not the screen: leaving must not cut it short.
        """

    def report(self, error: Exception | SystemExit, /) -> None:
        """Log and show an error from background work, without taking the keys."""

    def toast(self, text: str, /) -> None:
        """Show a short message that goes away by itself."""

    def restore(self, widget: Widget, /) -> None:
        """Give saved values to the widget and all in it that have not had theirs yet."""

    def save(self, widget: Widget, /) -> None:
        """Store the widget's value, if it has a `save_as`. Call it on commit."""
