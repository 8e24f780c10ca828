"""What the core needs of a widget, and what widgets may ask of the app that shows them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from monogfx.geometry import Size
    from monogfx.graphics import Canvas
    from monogfx.keys import Key, KeyEvent, Stroke
    from monogfx.widgets.core.runner import Runner
    from monogfx.widgets.style.language import Language
    from monogfx.widgets.style.theme import Theme


class Drawable(Protocol):
    """A `Widget`, for the modules that `Widget` itself is built on."""

    focusable: bool
    flex: int
    size: int | None
    save_as: str | None

    @property
    def visible(self) -> bool: ...
    @property
    def enabled(self) -> bool: ...
    def draw(self, canvas: Canvas) -> None: ...
    def measure(self, room: Size) -> Size: ...
    def on_key(self, event: KeyEvent) -> bool: ...
    async def run(self) -> None: ...
    def refresh(self) -> None: ...


class PanelFacts(Protocol):
    """What widgets need to know of the panel."""

    @property
    def min_contrast(self) -> int: ...
    @property
    def max_contrast(self) -> int: ...
    @property
    def is_oled(self) -> bool: ...
    @property
    def negative(self) -> bool: ...


class DisplayControls(Protocol):
    """The running display, with the settings that a user may change."""

    contrast: int
    backlight: float
    invert: bool
    rotation: int

    @property
    def panel(self) -> PanelFacts: ...
    @property
    def has_backlight(self) -> bool: ...
    @property
    def size(self) -> Size: ...


class Host(Protocol):
    """The app, as its widgets see it. Only `invalidate` and `is_drawing` are thread-safe."""

    theme: Theme
    language: Language
    runner: Runner
    # True while a key is handled. What happens then is the user's doing, and no surprise.
    in_key: bool

    @property
    def display(self) -> DisplayControls: ...

    def invalidate(self) -> None:
        """Ask for a frame."""

    def is_drawing(self) -> bool:
        """Whether this thread is placing or drawing widgets right now."""

    def app_binds(self, key: Key, stroke: Stroke, /) -> bool:
        """Whether the app's own `keys` have that stroke."""

    def push(self, screen: Drawable, /) -> object:
        """Open a screen on top. Any other widget gets a screen round it."""

    def close(self, screen: Drawable, /) -> None:
        """Take a screen off the stack, wherever it is, and end its tasks."""

    def review(self) -> None:
        """Take in that a screen's `keep_awake` has changed. Safe from any thread."""

    def restore(self, widget: Drawable, /) -> None:
        """Give saved values to the widget and all in it that have not had theirs yet."""
